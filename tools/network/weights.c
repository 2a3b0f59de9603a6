#include "network/weights.h"

#include "model/store.h"
#include "network/cost_search.h"
#include "network/flow_bound.h"

const char *weights_store(const Network *network, const double *costs)
{
    Text text = {network->arena};
    text_add(&text,
             "# Link costs from orrery weights, in the order of the links in network.cfg. Give them to --config.\n");
    for (size_t arc = 0; arc < network->arc_count; arc++)
        text_format(&text, "double cost.%zu %s # %s\n", arc, number_text(costs[arc]).text,
                    store_quote(network->arena, arc_label(network, arc)));
    return text_string(&text);
}

bool weights_can_apply(const LoadedNetwork *loaded)
{
    const Network *network = &loaded->network;
    SCRATCH_ARENA(scratch);
    SCRATCH_DIAGNOSTICS(repeated);
    double *costs = ARENA_NEW(&scratch, double, network->arc_count);
    for (size_t arc = 0; arc < network->arc_count; arc++)
        costs[arc] = (double)arc + 1234.5;
    LoadOptions options = loaded->options;
    options.overlay = weights_store(network, costs);
    LoadedNetwork probe;
    if (!network_load(&probe, &options, &scratch, &repeated)) {
        diagnostics_merge(network->diagnostics, &repeated);
        return false;
    }
    Cases deaf = {0};
    for (size_t arc = 0; arc < network->arc_count; arc++)
        if (!network->arcs[arc].is_absent && probe.network.arcs[arc].cost != costs[arc])
            cases_add(&deaf, (Place){0}, arc_label(network, arc));
    if (!deaf.count)
        return true;
    for (size_t i = 0; i < options.sets.count; i++)
        if (glob_matches("*.cost*=*", options.sets.items[i]))
            return report_error(
                network->diagnostics, CODE_PARAMETER_CONFLICT, (Place){OPTION("set")},
                "this would override the costs that are found, on %s; give the present costs with " OPTION("config"),
                cases_text(&scratch, &deaf));
    return report_error(
        network->diagnostics, CODE_WRONG_NETWORK, (Place){network->path},
        "this network cannot take costs from " OPTION("config") ", as an older release generated it; "
                                                                "generate it again, or add cost=\"has(cfg.cost[i][0]) "
                                                                "? cfg.cost[i][0] : none\" to its routerPort");
}

/* With no outage. */
static double mean_delay(const Offered *offered)
{
    const Network *network = &offered->loaded->network;
    double in_flight = 0, traffic = 0;
    for (size_t k = 0; k < offered->periods.count; k++) {
        for (size_t arc = 0; arc < network->arc_count; arc++)
            in_flight += offered_ip(offered, arc, k) * network->arcs[arc].delay;
        for (size_t i = 0; i < flow_count(network); i++)
            if (isfinite(live_routes_distance(offered->routes, i / network->node_count, i % network->node_count)))
                traffic += offered->matrices[k][i];
    }
    return in_flight / traffic;
}

static Weighting present_weighting(const WeightSearch *weights)
{
    Offered *offered = weights->offered;
    const Network *network = &offered->loaded->network;
    double *costs = arena_copy(network->arena, live_routes_costs(offered->routes), network->arc_count, sizeof *costs);
    double dearest = 0;
    for (size_t arc = 0; arc < network->arc_count; arc++)
        dearest = fmax(dearest, network->arcs[arc].down ? 0 : costs[arc]);
    for (size_t arc = 0; arc < network->arc_count; arc++)
        costs[arc] = network->arcs[arc].down ? dearest : costs[arc];
    const Peak *peaks = find_peaks(offered, weights->outages);
    size_t busiest = largest_index(peak_utilizations(network, peaks), network->arc_count);
    const double *intact = peak_utilizations(network, find_peaks(offered, (Outages){weights->outages.items, 1}));
    return (Weighting){costs,
                       peaks,
                       busiest,
                       peaks[busiest].utilization,
                       intact[largest_index(intact, network->arc_count)],
                       mean_delay(offered)};
}

typedef struct {
    Scheduler *scheduler;
    WeightSearch *weights;
    CostSearch *search;
    FlowBound *bound;
    uint64_t shown; /* of the progress */
} WeightsWork;

enum { PROGRESS_OF_THE_SEARCH = PROGRESS_OF_A_RUN * 4 / 5 };

/* Gives whether the step has time for more. If not, it is scheduled again. */
static bool goes_on(WeightsWork *self, Step *step, double progress)
{
    self->scheduler->progress->done += (uint64_t)progress - self->shown;
    self->shown = (uint64_t)progress;
    if (wall_seconds() < self->scheduler->deadline)
        return true;
    schedule(self->scheduler, step, self);
    return false;
}

static void find_bound(void *context)
{
    WeightsWork *self = context;
    for (double done; !self->scheduler->progress->is_cancelled && (done = flow_bound_advance(self->bound)) < 1;)
        if (!goes_on(self, find_bound, PROGRESS_OF_THE_SEARCH + done * (PROGRESS_OF_A_RUN - PROGRESS_OF_THE_SEARCH)))
            return;
    self->scheduler->progress->done += PROGRESS_OF_A_RUN - self->shown;
    self->weights->bound = fmin(flow_bound_value(self->bound), self->weights->after.highest); /* despite rounding */
}

static void find_costs(void *context)
{
    WeightsWork *self = context;
    WeightSearch *weights = self->weights;
    for (double done; !self->scheduler->progress->is_cancelled && (done = cost_search_advance(self->search)) < 1;)
        if (!goes_on(self, find_costs, done * PROGRESS_OF_THE_SEARCH))
            return;
    cost_search_finish(self->search);
    weights->tries = cost_search_tries(self->search);
    weights->after = present_weighting(weights);
    self->bound = flow_bound_create(weights->offered, weights->outages, weights->effort);
    schedule(self->scheduler, find_bound, self);
}

void weights_schedule(Scheduler *scheduler, WeightSearch *weights)
{
    const LoadedNetwork *loaded = weights->offered->loaded;
    weights->before = present_weighting(weights);
    WeightsWork *self = ARENA_NEW(loaded->network.arena, WeightsWork, 1);
    *self = (WeightsWork){scheduler, weights,
                          cost_search_create(weights->offered, weights->outages, weights->effort, loaded->seed)};
    scheduler->progress->planned += PROGRESS_OF_A_RUN;
    schedule(scheduler, find_costs, self);
}
