/* Give each arc any price. Every routing pays at least the cheapest path for each demand, and at most its highest
 * utilization times the price of all capacity; so the ratio of the two is a bound (the dual of the linear program).
 * Good prices are found by multiplicative weights, as in Garg and Koenemann's method: traffic takes the cheapest paths,
 * and raises their prices. The mean of those routings is a real flow, and shows when little is left to gain. */
#include "network/flow_bound.h"

enum { FIRST_EPOCH = 8, LAST_EPOCH = 2048 };
static const double close_enough = 1.002, usual_work = 2e7, least_weight = 1e-7;

struct FlowBound {
    Offered *offered;
    Outages outages;
    const Network *network;
    const Neighbours *entering;
    LineFactors least_factors;
    double value, work, most_work;

    /* A case is one period in one outage. */
    double *reached; /* by case: the highest utilization of some routing */
    size_t *epochs;  /* by case: the length of its longest so far, in rounds */
    size_t surveyed; /* outages whose cases have been given a routing */

    /* The case at hand. By arc, but for the demands. */
    size_t current, rounds, epoch;
    double *demands, *rates;
    double *weights; /* the price of all an arc's rate */
    double *mean_weights, *mean_loads, *trial;

    /* Toward one destination. By node, but for the order. */
    double *distances, *passing;
    uint32_t *next, *order;
    NodeHeap heap;
};

/* Gives how many nodes reach the destination; `order` has them, the nearest first. */
static size_t find_tree(FlowBound *self, const double *weights, uint32_t destination)
{
    const Network *network = self->network;
    for (size_t node = 0; node < network->node_count; node++) {
        self->distances[node] = node == destination ? 0 : INFINITY;
        self->passing[node] = self->demands[flow_index(network, node, destination)];
    }
    size_t count = 0;
    for (node_heap_add(network->arena, &self->heap, 0, destination); self->heap.count;) {
        WaitingNode best = node_heap_take(&self->heap);
        if (best.key > self->distances[best.node])
            continue;
        self->order[count++] = best.node;
        for (const Neighbour *in = self->entering[best.node].first; in < self->entering[best.node].end; in++) {
            double distance = self->rates[in->arc] > 0 ? best.key + weights[in->arc] / self->rates[in->arc] : INFINITY;
            if (distance < self->distances[in->node]) {
                self->distances[in->node] = distance;
                self->next[in->node] = in->arc;
                node_heap_add(network->arena, &self->heap, distance, in->node);
            }
        }
    }
    self->work += (double)network->node_count;
    return count;
}

static void try_prices(FlowBound *self, const double *weights)
{
    double paid = 0, capacity = 0;
    for (uint32_t destination = 0; destination < self->network->node_count; destination++)
        for (size_t i = find_tree(self, weights, destination); i-- > 1;)
            paid += self->passing[self->order[i]] * self->distances[self->order[i]];
    for (size_t arc = 0; arc < self->network->arc_count; arc++)
        capacity += self->rates[arc] > 0 ? weights[arc] : 0;
    if (capacity > 0)
        self->value = fmax(self->value, paid / capacity);
}

/* The best prices are often one price on the arcs of a cut, which rounding finds exactly. */
static void try_rounded_prices(FlowBound *self, double threshold, bool levels)
{
    const double *weights = self->mean_weights;
    double least = threshold * weights[largest_index(weights, self->network->arc_count)];
    for (size_t arc = 0; arc < self->network->arc_count; arc++)
        self->trial[arc] = weights[arc] < least                   ? 0
                           : levels && isfinite(self->rates[arc]) ? self->rates[arc]
                                                                  : weights[arc];
    try_prices(self, self->trial);
}

/* Or the cut is all that enters or leaves a node, at an end of the dearest arc. */
static void try_node_prices(FlowBound *self, bool entering)
{
    const Arc *arcs = self->network->arcs;
    const Arc *dearest = &arcs[largest_index(self->mean_weights, self->network->arc_count)];
    for (size_t arc = 0; arc < self->network->arc_count; arc++)
        self->trial[arc] =
            (entering ? arcs[arc].to == dearest->to : arcs[arc].from == dearest->from) && isfinite(self->rates[arc])
                ? self->rates[arc]
                : 0;
    try_prices(self, self->trial);
}

static void route_a_round(FlowBound *self)
{
    const Network *network = self->network;
    double pace = 2 / sqrt((double)self->epoch) / self->reached[self->current], total = 0;
    for (uint32_t destination = 0; destination < network->node_count; destination++)
        for (size_t i = find_tree(self, self->weights, destination); i-- > 1;) {
            uint32_t node = self->order[i], arc = self->next[node];
            double load = self->passing[node] / self->rates[arc];
            self->passing[network->arcs[arc].to] += self->passing[node];
            self->mean_loads[arc] += load / (double)self->epoch;
            self->weights[arc] = fmin(self->weights[arc] * exp(fmin(pace * load, 20)), 1e100);
        }
    for (size_t arc = 0; arc < network->arc_count; arc++)
        total += self->weights[arc];
    for (size_t arc = 0; arc < network->arc_count; arc++) {
        self->weights[arc] = fmax(self->weights[arc] / total, least_weight);
        self->mean_weights[arc] += self->weights[arc] / (double)self->epoch;
    }
    self->rounds++;
}

static void begin_epoch(FlowBound *self, size_t length)
{
    self->epoch = length;
    self->rounds = 0;
    memset(self->mean_weights, 0, self->network->arc_count * sizeof(double));
    memset(self->mean_loads, 0, self->network->arc_count * sizeof(double));
}

static bool is_open(const FlowBound *self, size_t index)
{
    return self->epochs[index] < LAST_EPOCH && self->reached[index] > self->value * close_enough;
}

/* A case goes on until its epochs are four times as long as in its last turn, so that all have turns. */
static void end_epoch(FlowBound *self)
{
    try_prices(self, self->mean_weights);
    try_rounded_prices(self, 0.02, false);
    try_rounded_prices(self, 0.2, true);
    try_node_prices(self, true);
    try_node_prices(self, false);
    double *reached = &self->reached[self->current];
    *reached = fmin(*reached, self->mean_loads[largest_index(self->mean_loads, self->network->arc_count)]);
    bool goes_on = self->epoch < 4 * self->epochs[self->current] || self->epoch < 4 * (size_t)FIRST_EPOCH;
    if (!goes_on || self->epoch == LAST_EPOCH)
        self->epochs[self->current] = self->epoch;
    begin_epoch(self, goes_on && is_open(self, self->current) ? 2 * self->epoch : 0);
}

/* The open case that may give most, among those that have had least work. False if none is open. */
static bool begin_case(FlowBound *self)
{
    const Offered *offered = self->offered;
    size_t periods = offered->periods.count, cases = self->outages.count * periods, best = cases;
    for (size_t i = 0; i < cases; i++)
        if (is_open(self, i) && (best == cases || self->epochs[i] < self->epochs[best] ||
                                 (self->epochs[i] == self->epochs[best] && self->reached[i] > self->reached[best])))
            best = i;
    if (best == cases)
        return false;
    self->current = best;
    self->work += 0.05 * (double)cases;
    outage_shares(&self->outages.items[best / periods], self->network, self->rates);
    for (size_t arc = 0; arc < self->network->arc_count; arc++) {
        const Arc *link = &self->network->arcs[arc];
        self->rates[arc] = link->down || self->rates[arc] == 0 ? 0 : self->rates[arc] * link->rate;
        self->weights[arc] = 1 / (double)self->network->arc_count;
    }
    const double *const *matrices = offered->matrices + best % periods;
    for (size_t i = 0; i < flow_count(self->network); i++)
        self->demands[i] =
            line_load(self->least_factors, matrices[0][i], offered->matrix_count > periods ? matrices[periods][i] : 0);
    begin_epoch(self, FIRST_EPOCH);
    return true;
}

static void survey_outage(FlowBound *self)
{
    Offered *offered = self->offered;
    double *reached = &self->reached[self->surveyed * offered->periods.count];
    offered_begin(offered, &self->outages.items[self->surveyed++]);
    for (size_t arc = 0; arc < self->network->arc_count; arc++)
        for (size_t k = 0; k < offered->periods.count; k++)
            reached[k] = fmax(reached[k], offered_utilization(offered, arc, k));
    offered_end(offered);
}

FlowBound *flow_bound_create(Offered *offered, Outages outages, double effort)
{
    const Network *network = &offered->loaded->network;
    Arena *arena = network->arena;
    size_t cases = outages.count * offered->periods.count, arcs = network->arc_count, nodes = network->node_count;
    FlowBound *self = ARENA_NEW(arena, FlowBound, 1);
    *self = (FlowBound){offered,
                        outages,
                        network,
                        neighbours_find(network, false, arena),
                        offered->factors[0],
                        .most_work = effort * usual_work,
                        .reached = ARENA_NEW(arena, double, cases),
                        .epochs = ARENA_NEW(arena, size_t, cases),
                        .demands = ARENA_NEW(arena, double, flow_count(network)),
                        .rates = ARENA_NEW(arena, double, arcs),
                        .weights = ARENA_NEW(arena, double, arcs),
                        .mean_weights = ARENA_NEW(arena, double, arcs),
                        .mean_loads = ARENA_NEW(arena, double, arcs),
                        .trial = ARENA_NEW(arena, double, arcs),
                        .distances = ARENA_NEW(arena, double, nodes),
                        .passing = ARENA_NEW(arena, double, nodes),
                        .next = ARENA_NEW(arena, uint32_t, nodes),
                        .order = ARENA_NEW(arena, uint32_t, nodes)};
    for (size_t arc = 0; arc < arcs; arc++)
        self->least_factors = (LineFactors){fmin(self->least_factors.down, offered->factors[arc].down),
                                            fmin(self->least_factors.up, offered->factors[arc].up)};
    return self;
}

double flow_bound_advance(FlowBound *bound)
{
    if (bound->surveyed < bound->outages.count) {
        survey_outage(bound);
        return 0;
    }
    if (!bound->epoch && !begin_case(bound))
        return 1;
    route_a_round(bound);
    if (bound->rounds < bound->epoch)
        return fmin(bound->work / bound->most_work, 0.99);
    end_epoch(bound);
    return fmin(bound->work / bound->most_work, 1);
}

double flow_bound_value(const FlowBound *bound)
{
    return bound->value;
}
