/* Routes for all pairs of nodes. For each destination Dijkstra's method finds the costs, and a breadth-first search
 * over the links that lie on a cheapest path finds the fewest hops. Hops fall along a route, so none has a loop. */
#include "net/routes.h"

#define UNREACHED UINT32_MAX

/* Node n's links are links[starts[n]] up to, but without, links[starts[n + 1]]. */
typedef struct {
    uint32_t *starts, *links;
} LinksByNode;

/* A node that only one link enters, such as a host, is reached by way of its neighbour. It shares that one's routes, so
 * that time and memory go with the switches. */
typedef struct {
    LinksByNode next;
    uint32_t neighbour, last_link; /* UNREACHED unless it is such a node */
} RoutesToward;

struct RouteTable {
    RoutesToward *toward; /* for each destination */
};

/* A way from a node to the destination. */
typedef struct {
    double cost;
    uint32_t node;
} Reach;

static bool is_cheaper(const Reach *a, const Reach *b)
{
    return a->cost < b->cost;
}

DEFINE_HEAP(reaches, Reach, is_cheaper)

typedef struct {
    size_t node_count, link_count;
    const RouteLink *links;
    NetMemory memory;
    LinksByNode entering, leaving;

    /* Toward the present destination. */
    double *costs;
    uint32_t *hops;
    uint32_t *frontier, *chosen;
    Reach *heap;
    size_t heap_size;
} RouteSearch;

static uint32_t *numbers(const RouteSearch *search, size_t count)
{
    return NET_NEW(search->memory, uint32_t, count + 1);
}

/* A counting sort, which keeps the order of `order` among one node's links. */
static LinksByNode group_links(const RouteSearch *search, const uint32_t *order, bool by_sender)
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

static void find_costs(RouteSearch *search, uint32_t destination)
{
    for (size_t node = 0; node < search->node_count; node++)
        search->costs[node] = INFINITY;
    search->costs[destination] = 0;
    reaches_insert(search->heap, &search->heap_size, (Reach){0, destination});
    while (search->heap_size > 0) {
        Reach best = reaches_take(search->heap, &search->heap_size);
        if (best.cost > search->costs[best.node])
            continue;
        for (uint32_t i = search->entering.starts[best.node]; i < search->entering.starts[best.node + 1]; i++) {
            const RouteLink *link = &search->links[search->entering.links[i]];
            double cost = best.cost + link->cost;
            if (cost < search->costs[link->from]) {
                search->costs[link->from] = cost;
                reaches_insert(search->heap, &search->heap_size, (Reach){cost, link->from});
            }
        }
    }
}

static bool is_on_a_cheapest_path(const RouteSearch *search, const RouteLink *link)
{
    return is_least_cost(search->costs[link->to] + link->cost, search->costs[link->from]);
}

static void count_hops(RouteSearch *search, uint32_t destination)
{
    for (size_t node = 0; node < search->node_count; node++)
        search->hops[node] = UNREACHED;
    search->hops[destination] = 0;
    search->frontier[0] = destination;
    for (size_t done = 0, count = 1; done < count; done++) {
        uint32_t node = search->frontier[done];
        for (uint32_t i = search->entering.starts[node]; i < search->entering.starts[node + 1]; i++) {
            const RouteLink *link = &search->links[search->entering.links[i]];
            if (search->hops[link->from] == UNREACHED && is_on_a_cheapest_path(search, link)) {
                search->hops[link->from] = search->hops[node] + 1;
                search->frontier[count++] = link->from;
            }
        }
    }
}

static LinksByNode choose_links(const RouteSearch *search)
{
    LinksByNode next = {.starts = numbers(search, search->node_count)};
    uint32_t count = 0;
    for (size_t node = 0; node < search->node_count; node++) {
        for (uint32_t i = search->leaving.starts[node]; i < search->leaving.starts[node + 1]; i++) {
            const RouteLink *link = &search->links[search->leaving.links[i]];
            if (is_on_a_cheapest_path(search, link) && search->hops[link->to] + 1 == search->hops[node])
                search->chosen[count++] = search->leaving.links[i];
        }
        next.starts[node + 1] = count;
    }
    next.links = memcpy(numbers(search, count), search->chosen, count * sizeof(uint32_t));
    return next;
}

/* UNREACHED unless exactly one link enters the node, and is up. */
static uint32_t only_way_in(const RouteSearch *search, uint32_t node)
{
    const uint32_t *start = &search->entering.starts[node];
    uint32_t link = start[1] - start[0] == 1 ? search->entering.links[start[0]] : UNREACHED;
    return link != UNREACHED && isfinite(search->links[link].cost) ? link : UNREACHED;
}

const RouteTable *route_table_find(size_t node_count, const RouteLink *links, size_t link_count, NetMemory memory)
{
    RouteSearch search = {node_count, link_count, links, memory};
    search.entering = group_links(&search, NULL, false);
    search.leaving = group_links(&search, search.entering.links, true);
    search.costs = NET_NEW(memory, double, node_count + 1);
    search.hops = numbers(&search, node_count);
    search.frontier = numbers(&search, node_count);
    search.chosen = numbers(&search, link_count);
    search.heap = NET_NEW(memory, Reach, link_count + 1);

    RouteTable *table = NET_NEW(memory, RouteTable, 1);
    table->toward = NET_NEW(memory, RoutesToward, node_count + 1);
    for (uint32_t destination = 0; destination < node_count; destination++) {
        uint32_t last = only_way_in(&search, destination);
        if (last != UNREACHED && only_way_in(&search, links[last].from) == UNREACHED) {
            table->toward[destination] = (RoutesToward){.neighbour = links[last].from, .last_link = last};
            continue;
        }
        find_costs(&search, destination);
        count_hops(&search, destination);
        table->toward[destination] = (RoutesToward){choose_links(&search), UNREACHED, UNREACHED};
    }
    return table;
}

OrrNextHops route_table_next(const RouteTable *table, size_t node, size_t destination)
{
    const RoutesToward *toward = &table->toward[destination];
    if (toward->neighbour != UNREACHED) {
        if (node == toward->neighbour || node == destination)
            return (OrrNextHops){&toward->last_link, node != destination};
        toward = &table->toward[toward->neighbour];
    }
    const LinksByNode *next = &toward->next;
    return (OrrNextHops){next->links + next->starts[node], next->starts[node + 1] - next->starts[node]};
}
