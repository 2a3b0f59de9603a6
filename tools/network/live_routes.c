/* Toward each destination, a change can alter only the nodes upstream of it on a cheapest path. Their costs and hops
 * are found anew from the nodes around them, and the difference in traffic is then passed downstream until it cancels.
 * All traffic is rounded to a grain of about 2^-52 of its matrix's total, which makes every sum exact. */
#include "network/live_routes.h"

#include "net/routes.h"

typedef struct {
    double cost, hops; /* INFINITY if there is no route */
} Distance;

/* Eight bytes as they were before a change. */
typedef struct {
    void *place;
    uint64_t bits;
} SavedWord;

/* The part of the tables that is about one destination. */
typedef struct {
    uint32_t destination;
    Distance *distances; /* by node */
    uint64_t *used;      /* a bit for each arc */
    double *passing;     /* by node and matrix */
} Toward;

struct LiveRoutes {
    const Network *network;
    Arena *arena;
    bool ecmp;
    size_t width; /* the number of matrices */
    const Neighbours *entering, *leaving;
    double *costs, *loads;
    double *ceilings; /* by matrix: a power of two above its total */
    Toward *toward;
    uint64_t unrouted; /* pairs of nodes */
    VECTOR(SavedWord) saved;
    double work;

    /* While one destination is mended. */
    Toward at;
    VECTOR(ArcCost) lowest; /* each changed arc, with the lower of its two costs */
    VECTOR(uint32_t) touched;
    bool *is_touched, *is_waiting;
    double *arriving; /* by node and matrix: what it has yet to pass on */
    double *portions; /* by matrix */
    uint32_t *next;
    NodeHeap heap;
};

/* ---- What searches share ---- */

static int by_node(const void *first, const void *second)
{
    const Neighbour *a = first, *b = second;
    return (a->node > b->node) - (a->node < b->node);
}

const Neighbours *neighbours_find(const Network *network, bool leaving, Arena *arena)
{
    SCRATCH_ARENA(scratch);
    VECTOR(Neighbour) *lists = arena_alloc(&scratch, network->node_count, sizeof *lists);
    for (uint32_t i = 0; i < network->arc_count; i++) {
        const Arc *arc = &network->arcs[i];
        PUSH(&scratch, lists[leaving ? arc->from : arc->to], (Neighbour){i, leaving ? arc->to : arc->from});
    }
    Neighbours *all = ARENA_NEW(arena, Neighbours, network->node_count);
    for (size_t node = 0; node < network->node_count; node++) {
        sort(lists[node].items, lists[node].count, sizeof(Neighbour), by_node);
        all[node].first = arena_copy(arena, lists[node].items, lists[node].count, sizeof(Neighbour));
        all[node].end = all[node].first + lists[node].count;
    }
    return all;
}

static bool has_lower_key(const WaitingNode *a, const WaitingNode *b)
{
    return a->key < b->key;
}

DEFINE_HEAP(waiting_nodes, WaitingNode, has_lower_key)

void node_heap_add(Arena *arena, NodeHeap *heap, double key, uint32_t node)
{
    RESERVE(arena, *heap);
    waiting_nodes_insert(heap->items, &heap->count, (WaitingNode){key, node});
}

WaitingNode node_heap_take(NodeHeap *heap)
{
    return waiting_nodes_take(heap->items, &heap->count);
}

/* ---- Distances ---- */

static inline void save(LiveRoutes *self, void *place)
{
    SavedWord word = {place};
    memcpy(&word.bits, place, sizeof word.bits);
    PUSH(self->arena, self->saved, word);
}

static inline bool is_cheapest(const LiveRoutes *self, uint32_t from, uint32_t arc, uint32_t to)
{
    return is_least_cost(self->at.distances[to].cost + self->costs[arc], self->at.distances[from].cost);
}

static void touch(LiveRoutes *self, uint32_t node)
{
    if (self->is_touched[node] || node == self->at.destination)
        return;
    self->is_touched[node] = true;
    PUSH(self->arena, self->touched, node);
    Distance *distance = &self->at.distances[node];
    save(self, &distance->cost);
    save(self, &distance->hops);
    self->unrouted -= distance->hops == INFINITY;
    distance->hops = INFINITY;
}

static void touch_upstream(LiveRoutes *self)
{
    for (size_t i = 0; i < self->touched.count; i++) {
        uint32_t node = self->touched.items[i];
        for (const Neighbour *in = self->entering[node].first; in < self->entering[node].end; in++)
            if (!self->is_touched[in->node] && is_cheapest(self, in->node, in->arc, node))
                touch(self, in->node);
    }
    for (size_t i = 0; i < self->touched.count; i++)
        self->at.distances[self->touched.items[i]].cost = INFINITY;
}

/* Dijkstra's method. Where a cost has fallen, it touches more nodes. */
static void mend_costs(LiveRoutes *self)
{
    Distance *distances = self->at.distances;
    for (size_t i = 0; i < self->touched.count; i++) {
        uint32_t node = self->touched.items[i];
        double least = INFINITY;
        for (const Neighbour *out = self->leaving[node].first; out < self->leaving[node].end; out++)
            if (!self->is_touched[out->node] && distances[out->node].cost + self->costs[out->arc] < least)
                least = distances[out->node].cost + self->costs[out->arc];
        distances[node].cost = least;
        if (least < INFINITY)
            node_heap_add(self->arena, &self->heap, least, node);
    }
    while (self->heap.count) {
        WaitingNode best = node_heap_take(&self->heap);
        if (best.key > distances[best.node].cost)
            continue;
        for (const Neighbour *in = self->entering[best.node].first; in < self->entering[best.node].end; in++) {
            double cost = best.key + self->costs[in->arc], *known = &distances[in->node].cost;
            bool matters = self->is_touched[in->node] ? cost < *known : is_least_cost(cost, *known);
            if (!matters || in->node == self->at.destination)
                continue;
            touch(self, in->node);
            *known = cost < *known ? cost : *known;
            node_heap_add(self->arena, &self->heap, *known, in->node);
        }
    }
}

static void mend_hops(LiveRoutes *self)
{
    Distance *distances = self->at.distances;
    for (size_t i = 0; i < self->touched.count; i++) {
        uint32_t node = self->touched.items[i];
        for (const Neighbour *out = self->leaving[node].first; out < self->leaving[node].end; out++)
            if (!self->is_touched[out->node] && distances[out->node].hops + 1 < distances[node].hops &&
                is_cheapest(self, node, out->arc, out->node))
                distances[node].hops = distances[out->node].hops + 1;
        if (distances[node].hops < INFINITY)
            node_heap_add(self->arena, &self->heap, distances[node].hops, node);
    }
    while (self->heap.count) {
        WaitingNode best = node_heap_take(&self->heap);
        for (const Neighbour *in = self->entering[best.node].first; in < self->entering[best.node].end; in++)
            if (best.key + 1 < distances[in->node].hops && is_cheapest(self, in->node, in->arc, best.node)) {
                distances[in->node].hops = best.key + 1;
                node_heap_add(self->arena, &self->heap, best.key + 1, in->node);
            }
    }
}

/* ---- Traffic ---- */

static inline double to_grain(const LiveRoutes *self, size_t matrix, double traffic)
{
    return (traffic + self->ceilings[matrix]) - self->ceilings[matrix];
}

static inline bool has_bit(const uint64_t *bits, size_t index)
{
    return bits[index / 64] >> index % 64 & 1;
}

/* The farthest node comes first, so each is visited once. */
static inline void wake(LiveRoutes *self, uint32_t node)
{
    if (!self->is_waiting[node])
        node_heap_add(self->arena, &self->heap, -self->at.distances[node].hops, node);
    self->is_waiting[node] = true;
}

/* Adds what has arrived to what passes the node, and sends the difference on to its next hops. */
static void pass_on(LiveRoutes *self, uint32_t node)
{
    size_t count = 0, width = self->width;
    for (const Neighbour *out = self->leaving[node].first; out < self->leaving[node].end; out++)
        if (has_bit(self->at.used, out->arc))
            self->next[count++] = out->arc;
    double *passing = &self->at.passing[node * width], *arriving = &self->arriving[node * width];
    for (size_t k = 0; k < width; k++) {
        double before = passing[k], portion = arriving[k];
        if (portion == 0)
            continue;
        save(self, &passing[k]);
        passing[k] += portion;
        arriving[k] = 0;
        if (count > 1)
            portion = to_grain(self, k, passing[k] / (double)count) - to_grain(self, k, before / (double)count);
        for (size_t i = 0; i < count; i++) {
            uint32_t to = self->network->arcs[self->next[i]].to;
            self->loads[self->next[i] * width + k] += portion;
            self->arriving[to * width + k] += portion;
            wake(self, to);
        }
    }
    self->work += 0.25 + 0.05 * (double)width;
}

/* Takes the node's traffic off its next hops, to be sent anew. */
static void withdraw(LiveRoutes *self, uint32_t node)
{
    double *arriving = &self->arriving[node * self->width];
    for (size_t k = 0; k < self->width; k++) {
        double passing = self->at.passing[node * self->width + k];
        self->portions[k] = arriving[k] + passing;
        arriving[k] = -passing;
    }
    pass_on(self, node);
    memcpy(arriving, self->portions, self->width * sizeof *arriving);
    wake(self, node);
}

static void choose_next_hops(LiveRoutes *self, uint32_t node)
{
    const Distance *distances = self->at.distances;
    bool may_add = true, is_withdrawn = false;
    for (const Neighbour *out = self->leaving[node].first; out < self->leaving[node].end; out++) {
        bool is_next = may_add && distances[out->node].hops + 1 == distances[node].hops &&
                       is_cheapest(self, node, out->arc, out->node);
        may_add &= self->ecmp || !is_next;
        if (is_next == has_bit(self->at.used, out->arc))
            continue;
        if (!is_withdrawn)
            withdraw(self, node);
        is_withdrawn = true;
        save(self, &self->at.used[out->arc / 64]);
        self->at.used[out->arc / 64] ^= UINT64_C(1) << out->arc % 64;
    }
}

/* Of the nodes that have been touched, and all that depend on them. */
static void mend(LiveRoutes *self)
{
    touch_upstream(self);
    mend_costs(self);
    mend_hops(self);
    for (size_t i = 0; i < self->touched.count; i++) {
        uint32_t node = self->touched.items[i];
        self->is_touched[node] = false;
        self->unrouted += self->at.distances[node].hops == INFINITY;
        choose_next_hops(self, node);
    }
    self->work += (double)self->touched.count;
    self->touched.count = 0;
    while (self->heap.count) {
        uint32_t node = node_heap_take(&self->heap).node;
        self->is_waiting[node] = false;
        pass_on(self, node);
    }
}

/* ---- The whole table ---- */

static void add_destination(LiveRoutes *self, uint32_t destination, const double *const *matrices)
{
    const Network *network = self->network;
    self->at = self->toward[destination] = (Toward){destination, ARENA_NEW(self->arena, Distance, network->node_count),
                                                    ARENA_NEW(self->arena, uint64_t, network->arc_count / 64 + 1),
                                                    ARENA_NEW(self->arena, double, network->node_count * self->width)};
    for (uint32_t node = 0; node < network->node_count; node++) {
        for (size_t k = 0; k < self->width; k++)
            self->at.passing[node * self->width + k] =
                to_grain(self, k, matrices[k][flow_index(network, node, destination)]);
        touch(self, node);
    }
    mend(self);
    live_routes_keep(self);
}

LiveRoutes *live_routes_create(const Network *network, bool ecmp, const double *const *matrices, size_t count,
                               Arena *arena)
{
    LiveRoutes *self = ARENA_NEW(arena, LiveRoutes, 1);
    *self = (LiveRoutes){network,
                         arena,
                         ecmp,
                         count,
                         neighbours_find(network, false, arena),
                         neighbours_find(network, true, arena),
                         .costs = ARENA_NEW(arena, double, network->arc_count),
                         .loads = ARENA_NEW(arena, double, network->arc_count *count),
                         .ceilings = ARENA_NEW(arena, double, count),
                         .toward = ARENA_NEW(arena, Toward, network->node_count),
                         .is_touched = ARENA_NEW(arena, bool, network->node_count),
                         .is_waiting = ARENA_NEW(arena, bool, network->node_count),
                         .arriving = ARENA_NEW(arena, double, network->node_count *count),
                         .portions = ARENA_NEW(arena, double, count),
                         .next = ARENA_NEW(arena, uint32_t, network->arc_count)};
    for (size_t i = 0; i < network->arc_count; i++)
        self->costs[i] = network->arcs[i].down ? INFINITY : link_cost(network->arcs[i].cost, network->arcs[i].delay);
    for (size_t k = 0; k < count; k++) {
        double total = 0;
        for (size_t i = 0; i < flow_count(network); i++)
            total += matrices[k][i];
        self->ceilings[k] = total > 0 && isfinite(total) ? ldexp(2, ilogb(total)) : 0;
    }
    for (uint32_t destination = 0; destination < network->node_count; destination++)
        add_destination(self, destination, matrices);
    return self;
}

size_t live_routes_change(LiveRoutes *routes, const ArcCost *changes, size_t count)
{
    const Network *network = routes->network;
    size_t mark = routes->saved.count;
    routes->lowest.count = 0;
    for (const ArcCost *change = changes; change < changes + count; change++) {
        double *cost = &routes->costs[change->arc];
        if (*cost == change->cost)
            continue;
        PUSH(routes->arena, routes->lowest, (ArcCost){change->arc, fmin(*cost, change->cost)});
        save(routes, cost);
        *cost = change->cost;
    }
    if (!routes->lowest.count)
        return mark;
    save(routes, &routes->unrouted);
    for (size_t i = 0; i < network->arc_count * routes->width; i++)
        save(routes, &routes->loads[i]);
    for (size_t destination = 0; destination < network->node_count; destination++) {
        routes->at = routes->toward[destination];
        for (size_t i = 0; i < routes->lowest.count; i++) {
            const Arc *arc = &network->arcs[routes->lowest.items[i].arc];
            const Distance *distances = routes->at.distances;
            if (is_least_cost(distances[arc->to].cost + routes->lowest.items[i].cost, distances[arc->from].cost))
                touch(routes, arc->from);
        }
        if (routes->touched.count)
            mend(routes);
    }
    routes->work += 0.04 * (double)(network->arc_count * routes->width + network->node_count * routes->lowest.count);
    return mark;
}

void live_routes_undo(LiveRoutes *routes, size_t mark)
{
    for (size_t i = routes->saved.count; i-- > mark;)
        memcpy(routes->saved.items[i].place, &routes->saved.items[i].bits, sizeof(uint64_t));
    routes->saved.count = mark;
}

void live_routes_keep(LiveRoutes *routes)
{
    routes->saved.count = 0;
}

const double *live_routes_loads(const LiveRoutes *routes)
{
    return routes->loads;
}

const double *live_routes_costs(const LiveRoutes *routes)
{
    return routes->costs;
}

double live_routes_distance(const LiveRoutes *routes, size_t from, size_t to)
{
    return routes->toward[to].distances[from].cost;
}

bool live_routes_use(const LiveRoutes *routes, size_t arc, size_t destination)
{
    return has_bit(routes->toward[destination].used, arc);
}

bool live_routes_are_whole(const LiveRoutes *routes)
{
    return routes->unrouted == 0;
}

double live_routes_work(const LiveRoutes *routes)
{
    return routes->work;
}
