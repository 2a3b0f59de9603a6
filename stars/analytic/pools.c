/* The stand-ins for Pool, and for a resource that is taken at one Acquire and given back at Releases. */
#include "methods/analytic/pools.h"
#include "station.h"

#include <string.h>

/* ---- Pool ---- */

typedef struct {
    Station station;
    OrrNode *release;
    OrrOutput released;
} AnalyticPool;

static OrrNode *pool_entry(OrrNode *node, const char *input)
{
    return strcmp(input, "release") == 0 ? ((AnalyticPool *)node->star)->release : node;
}

static double share_of_outputs(OrrNode *node, const OrrJobKind *kind, const char *output, size_t slot)
{
    (void)kind, (void)slot;
    return (strcmp(output, "released") == 0) == (node == ((AnalyticPool *)node->star)->release);
}

static void setup_pool(void *star)
{
    static const OrrNodeClass taking = {
        .solve = pool_solve, .report = station_report, .share = share_of_outputs, .entry = pool_entry};
    static const OrrNodeClass giving = {.share = share_of_outputs};
    AnalyticPool *self = star;
    pool_declare(star, &taking, orr_block(star), (double)self->station.servers);
    self->release = orr_join_network(star, &giving);
    release_declare(self->release, orr_block(star));
    station_add_metrics(star, false);
}

const OrrStarClass analytic_pool = {
    .name = "AnalyticPool",
    .doc = "A Pool by queueing theory, approximately: with all that its jobs pass, it is one flow-equivalent server.",
    .size = sizeof(AnalyticPool),
    .bindings = ORR_BINDINGS({"units", ORR_FIELD(Station, servers)}, {"buffer", ORR_FIELD(Station, buffer)}),
    .inputs = ORR_INPUTS({"release", orr_release}, {"in", orr_release}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Station, out), .delayed = true},
                           {"released", ORR_FIELD(AnalyticPool, released), .delayed = true, .optional = true},
                           {"dropped", ORR_FIELD(Station, dropped), .optional = true}),
    .metrics = ORR_METRICS({"utilization", ORR_FIELD(Figures, utilization)}, {"in_use", ORR_FIELD(Figures, busy)},
                           QUEUE_METRICS),
    .setup = setup_pool,
    STANDS_IN_FOR("Pool"),
};

/* ---- Resource ---- */

typedef struct {
    int64_t units;
    OrrAnswer utilization, in_use, queue_length;
} AnalyticResource;

static void prepare_resource(OrrNode *node)
{
    pool_of_resource(node);
}

static void report_resource(OrrNode *node)
{
    AnalyticResource *self = node->star;
    const Station *taker = pool_of_resource(node);
    Sums sums = taker ? sum_visits(taker->node, ALL_CLASSES) : (Sums){0};
    OrrBasis basis = taker ? POOL_BASIS : (OrrBasis){ORR_EXACT, "no job takes it"};
    self->in_use = orr_answer(sums.busy, basis);
    self->utilization = orr_answer(sums.busy / (double)self->units, basis);
    basis.accuracy = isinf(sums.queue_length) ? ORR_UNSTABLE : basis.accuracy;
    self->queue_length = orr_answer(sums.queue_length, basis);
}

static void setup_resource(void *star)
{
    static const OrrNodeClass node_class = {.prepare = prepare_resource, .report = report_resource};
    orr_join_network(star, &node_class);
}

const OrrStarClass analytic_resource = {
    .name = "AnalyticResource",
    .doc = "A resource by queueing theory: it has the figures of the one Acquire that takes it.",
    .size = sizeof(AnalyticResource),
    .bindings = ORR_BINDINGS({"units", ORR_FIELD(AnalyticResource, units)}),
    .metrics = ORR_METRICS({"utilization", ORR_FIELD(AnalyticResource, utilization)},
                           {"in_use", ORR_FIELD(AnalyticResource, in_use)},
                           {"queue_length", ORR_FIELD(AnalyticResource, queue_length)}),
    .setup = setup_resource,
    STANDS_IN_FOR("Resource"),
};

/* ---- Acquire and Release ---- */

static const OrrBlock *sole_resource(void *star, const char *param, const OrrResources *list)
{
    bool is_one = list->count == 1;
    const OrrRandom *amounts = is_one ? list->items[0].amount.of : NULL;
    for (size_t i = 0; amounts && i < orr_symbol_count(star, "job_class"); i++)
        is_one &= orr_mean(&amounts[i]) == 1 && orr_variance(&amounts[i]) == 0;
    if (!is_one)
        orr_no_formula(star, param, orr_format(star, "'%s' other than one unit of one resource for every job", param));
    return list->items[0].resource;
}

typedef struct {
    Station station;
    OrrResources needs;
} AnalyticAcquire;

static void setup_acquire(void *star)
{
    static const OrrNodeClass node_class = {.solve = pool_solve, .report = station_report};
    const OrrBlock *resource = sole_resource(star, "needs", &((AnalyticAcquire *)star)->needs);
    pool_declare(star, &node_class, resource, orr_block_number(resource, "units"));
    station_add_metrics(star, false);
}

const OrrStarClass analytic_acquire = {
    .name = "AnalyticAcquire",
    .doc = "An Acquire by queueing theory, approximately, as for a Pool.",
    .size = sizeof(AnalyticAcquire),
    .bindings = ORR_BINDINGS(
        {"needs", ORR_FIELD(AnalyticAcquire, needs), .note = "one unit of one resource", .per_particle = true},
        {"buffer", ORR_FIELD(Station, buffer)}),
    .inputs = ORR_INPUTS({"in", orr_release}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Station, out), .delayed = true},
                           {"dropped", ORR_FIELD(Station, dropped), .delayed = true, .optional = true}),
    .metrics = ORR_METRICS(QUEUE_METRICS),
    .setup = setup_acquire,
    STANDS_IN_FOR("Acquire"),
};

typedef struct {
    OrrResources gives;
    OrrOutput out;
} AnalyticRelease;

static void setup_release(void *star)
{
    static const OrrNodeClass node_class = {0};
    const AnalyticRelease *self = star;
    release_declare(orr_join_network(star, &node_class),
                    orr_given(star, "gives") ? sole_resource(star, "gives", &self->gives) : NULL);
}

const OrrStarClass analytic_release = {
    .name = "AnalyticRelease",
    .doc = "A Release by queueing theory: it ends the subnetwork that an Acquire began.",
    .size = sizeof(AnalyticRelease),
    .bindings = ORR_BINDINGS(
        {"gives", ORR_FIELD(AnalyticRelease, gives), .note = "the last unit that was taken", .per_particle = true}),
    .inputs = ORR_INPUTS({"in", orr_release}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(AnalyticRelease, out), .optional = true}),
    .setup = setup_release,
    STANDS_IN_FOR("Release"),
};
