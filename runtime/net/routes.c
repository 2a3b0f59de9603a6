/* Routes for all pairs of nodes. For each destination Dijkstra's method finds the costs, and a breadth-first search
 * over the links that lie on a cheapest path finds the fewest hops. Hops fall along a route, so none has a loop. */
#include <orrery/network.h>

#include <math.h>
#include <string.h>

#define COST_TOLERANCE 1e-9
#define UNREACHED UINT32_MAX

/* Node n's links are links[starts[n]] up to, but without, links[starts[n + 1]]. */
typedef struct {
    uint32_t *starts, *links;
} LinksByNode;

struct OrrRoutes {
    LinksByNode *toward; /* for each destination */
};

typedef struct {
    double cost;
    uint32_t node;
} Candidate;

typedef struct {
    size_t node_count, link_count;
    const OrrRouteLink *links;
    OrrAllocate *allocate;
    void *owner;
    LinksByNode entering, leaving;

    /* Toward the present destination. */
    double *costs;
    uint32_t *hops;
    uint32_t *frontier, *chosen;
    Candidate *heap;
    size_t heap_size;
} Search;

static uint32_t *numbers(const Search *search, size_t count)
{
    return search->allocate(search->owner, count + 1, sizeof(uint32_t));
}

/* A counting sort, which keeps the order of `order` among one node's links. */
static LinksByNode group_links(const Search *search, const uint32_t *order, bool by_sender)
{
    LinksByNode groups = {numbers(search, search->node_count + 1), numbers(search, search->link_count)};
    for (size_t i = 0; i < search->link_count; i++)
        groups.starts[(by_sender ? search->links[i].from : search->links[i].to) + 2]++;
    for (size_t node = 0; node < search->node_count; node++)
        groups.starts[node + 2] += groups.starts[node + 1];
    for (uint32_t i = 0; i < search->link_count; i++) {
        uint32_t link = order ? order[i] : i;
        groups.links[groups.starts[(by_sender ? search->links[link].from : search->links[link].to) + 1]++] = link;
    }
    return groups;
}

static void push(Search *search, Candidate candidate)
{
    size_t at = search->heap_size++;
    for (; at > 0 && candidate.cost < search->heap[(at - 1) / 2].cost; at = (at - 1) / 2)
        search->heap[at] = search->heap[(at - 1) / 2];
    search->heap[at] = candidate;
}

static Candidate pop(Search *search)
{
    Candidate *heap = search->heap;
    Candidate best = heap[0], last = heap[--search->heap_size];
    size_t at = 0;
    for (size_t child = 1; child < search->heap_size; at = child, child = 2 * at + 1) {
        child += child + 1 < search->heap_size && heap[child + 1].cost < heap[child].cost;
        if (last.cost <= heap[child].cost)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return best;
}

static void find_costs(Search *search, uint32_t destination)
{
    for (size_t node = 0; node < search->node_count; node++)
        search->costs[node] = INFINITY;
    search->costs[destination] = 0;
    push(search, (Candidate){0, destination});
    while (search->heap_size > 0) {
        Candidate best = pop(search);
        if (best.cost > search->costs[best.node])
            continue;
        for (uint32_t i = search->entering.starts[best.node]; i < search->entering.starts[best.node + 1]; i++) {
            const OrrRouteLink *link = &search->links[search->entering.links[i]];
            double cost = best.cost + link->cost;
            if (cost < search->costs[link->from]) {
                search->costs[link->from] = cost;
                push(search, (Candidate){cost, link->from});
            }
        }
    }
}

static bool is_on_a_cheapest_path(const Search *search, const OrrRouteLink *link)
{
    double cost = search->costs[link->to] + link->cost;
    return isfinite(cost) && cost <= search->costs[link->from] * (1 + COST_TOLERANCE);
}

static void count_hops(Search *search, uint32_t destination)
{
    for (size_t node = 0; node < search->node_count; node++)
        search->hops[node] = UNREACHED;
    search->hops[destination] = 0;
    search->frontier[0] = destination;
    for (size_t done = 0, count = 1; done < count; done++) {
        uint32_t node = search->frontier[done];
        for (uint32_t i = search->entering.starts[node]; i < search->entering.starts[node + 1]; i++) {
            const OrrRouteLink *link = &search->links[search->entering.links[i]];
            if (search->hops[link->from] == UNREACHED && is_on_a_cheapest_path(search, link)) {
                search->hops[link->from] = search->hops[node] + 1;
                search->frontier[count++] = link->from;
            }
        }
    }
}

static LinksByNode choose_links(const Search *search)
{
    LinksByNode next = {.starts = numbers(search, search->node_count)};
    uint32_t count = 0;
    for (size_t node = 0; node < search->node_count; node++) {
        for (uint32_t i = search->leaving.starts[node]; i < search->leaving.starts[node + 1]; i++) {
            const OrrRouteLink *link = &search->links[search->leaving.links[i]];
            if (is_on_a_cheapest_path(search, link) && search->hops[link->to] + 1 == search->hops[node])
                search->chosen[count++] = search->leaving.links[i];
        }
        next.starts[node + 1] = count;
    }
    next.links = memcpy(numbers(search, count), search->chosen, count * sizeof(uint32_t));
    return next;
}

const OrrRoutes *orr_routes_find(size_t node_count, const OrrRouteLink *links, size_t link_count, OrrAllocate *allocate,
                                 void *owner)
{
    Search search = {node_count, link_count, links, allocate, owner};
    search.entering = group_links(&search, NULL, false);
    search.leaving = group_links(&search, search.entering.links, true);
    search.costs = allocate(owner, node_count + 1, sizeof(double));
    search.hops = numbers(&search, node_count);
    search.frontier = numbers(&search, node_count);
    search.chosen = numbers(&search, link_count);
    search.heap = allocate(owner, link_count + 1, sizeof(Candidate));

    OrrRoutes *routes = allocate(owner, 1, sizeof *routes);
    routes->toward = allocate(owner, node_count + 1, sizeof *routes->toward);
    for (uint32_t destination = 0; destination < node_count; destination++) {
        find_costs(&search, destination);
        count_hops(&search, destination);
        routes->toward[destination] = choose_links(&search);
    }
    return routes;
}

OrrNextHops orr_routes_next(const OrrRoutes *routes, size_t node, size_t destination)
{
    const LinksByNode *next = &routes->toward[destination];
    return (OrrNextHops){next->links + next->starts[node], next->starts[node + 1] - next->starts[node]};
}
