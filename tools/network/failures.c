#include "network/failures.h"

#include "network/variant.h"

static Failure route_round(Offered *offered, const FailureCase *outage)
{
    offered_begin(offered, outage);
    Failure failure = {outage, offered_cut(offered, 0), .worst_value = NAN, .loss = NAN, .throughput = NAN};
    for (size_t arc = 0; arc < offered->loaded->network.arc_count; arc++) {
        double utilization = offered_utilization(offered, arc, 0);
        failure.overloaded += utilization > 1;
        if (utilization > failure.offered) {
            failure.offered = utilization;
            failure.busiest = arc;
        }
    }
    offered_end(offered);
    return failure;
}

Failures failures_list(Offered *offered, Outages outages)
{
    const Network *network = &offered->loaded->network;
    Failures failures = {ARENA_NEW(network->arena, Failure, outages.count), outages.count, .rank_unit = ""};
    Cases cuts = {0};
    for (size_t i = 0; i < outages.count; i++) {
        failures.items[i] = route_round(offered, &outages.items[i]);
        if (failures.items[i].cut.bystanders > failures.items[0].cut.bystanders)
            cases_add(&cuts, (Place){network->path}, outages.items[i].name);
    }
    cases_warn(network->diagnostics, &cuts, "the failure of some links cuts the network");
    return failures;
}

/* Gives whether any metric matches. */
static bool read_run(Failures *failures, Failure *failure, const Results *results, const char *rank, Arena *arena)
{
    Text path = {arena};
    bool matched = false;
    for (size_t i = 0; i < catalog_count(results->catalog); i++) {
        Metric metric = catalog_metric(results->catalog, i);
        double value = results->values[metric.slot];
        if (metric.hidden && strchr(rank, '*'))
            continue;
        const char *name = metric_path(&metric, &path);
        if (glob_matches("link[*].loss", name))
            failure->loss = fmax(failure->loss, value);
        if (!glob_matches(rank, name))
            continue;
        matched = true;
        if (!isnan(value) && !(value <= failure->worst_value)) {
            failure->worst_metric = arena_string(arena, name);
            failure->worst_value = value;
            failures->rank_unit = arena_string(arena, metric.info->unit ? metric.info->unit : "");
        }
    }
    failure->throughput = results_value(results, "traffic.throughput");
    return matched;
}

typedef struct {
    Scheduler *scheduler;
    Failures *failures;
    const LoadedNetwork *loaded;
    StudyOptions study;
    const char *rank;
    Variant variant;
    size_t current;
} FailureRuns;

/* A method may have no answer for one failure, such as a cut; that does not end the others. */
static bool take_in_run(FailureRuns *self)
{
    const Network *network = &self->loaded->network;
    const Variant *variant = &self->variant;
    Failure *failure = &self->failures->items[self->current];
    bool goes_on = variant->results || (self->current > 0 && !self->scheduler->progress->is_cancelled);
    if (self->current == 0 || !goes_on) {
        diagnostics_merge(network->diagnostics, variant->messages);
    } else if (variant->messages->errors) {
        escape_if_out_of_memory(variant->messages);
        report_warning(network->diagnostics, CODE_NO_ANSWER, (Place){network->path},
                       "there is no answer with %s down: %s", failure->outage->name,
                       first_error(variant->messages)->text);
    }
    if (variant->results && !read_run(self->failures, failure, variant->results, self->rank, network->arena))
        return report_error(network->diagnostics, CODE_UNKNOWN_METRIC, (Place){OPTION("rank")},
                            "no metric matches '%s'", self->rank);
    return goes_on;
}

static void after_run(void *context);

static void run_current(FailureRuns *self)
{
    LoadOptions options =
        outage_options(self->failures->items[self->current].outage, &self->loaded->network, self->loaded->options);
    variant_schedule(self->scheduler, &self->variant, options, options.overlay, &self->study);
    schedule(self->scheduler, after_run, self);
}

static void after_run(void *context)
{
    FailureRuns *self = context;
    if (!take_in_run(self))
        return;
    self->failures->were_run = ++self->current == self->failures->count;
    if (!self->failures->were_run)
        run_current(self);
}

void failures_schedule(Scheduler *scheduler, Failures *failures, const LoadedNetwork *loaded, const StudyOptions *study,
                       const char *rank)
{
    Arena *arena = loaded->network.arena;
    FailureRuns *self = ARENA_NEW(arena, FailureRuns, 1);
    *self = (FailureRuns){scheduler, failures, loaded, *study, rank, {arena_child(arena)}};
    scheduler->progress->expected =
        failures->count * (study->replications ? study->replications : 1) * PROGRESS_OF_A_RUN;
    run_current(self);
}

/* Two digits of a run's value count, so that all full links tie and the offered load decides among them. A run with
 * no answer counts as the worst. */
static double coarse(double value)
{
    double step = pow(10, floor(log10(fabs(value))) - 1);
    if (isnan(value))
        return INFINITY;
    return isnormal(step) ? round(value / step) * step : value;
}

static int compare_failures(const void *first, const void *second)
{
    const Failure *a = first, *b = second;
    const double keys[][2] = {
        {a->cut.traffic, b->cut.traffic},
        {(double)a->cut.flows, (double)b->cut.flows},
        {coarse(a->worst_value), coarse(b->worst_value)},
        {a->offered, b->offered},
        {0, (double)(a->outage - b->outage)},
    };
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] > keys[i][1] ? -1 : 1;
    return 0;
}

void failures_rank(const Failures *failures)
{
    sort(failures->items + 1, failures->count - 1, sizeof *failures->items, compare_failures);
}

const Failure *failures_heaviest(const Failures *failures)
{
    const Failure *heaviest = &failures->items[failures->count > 1];
    for (const Failure *failure = heaviest; failure < failures->items + failures->count; failure++)
        heaviest = failure->offered > heaviest->offered ? failure : heaviest;
    return heaviest;
}
