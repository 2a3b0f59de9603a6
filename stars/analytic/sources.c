/* The stand-ins for Source, BurstySource, MmppSource and Population. */
#include "methods/late_start.h"
#include "stand_in.h"
#include "theory/queues/job_stream.h"

#include <string.h>

/* The first member of its star. */
typedef struct {
    OrrNode *node;
    OrrRandom size, batch, start;
    int64_t priority, limit;
    OrrSymbol job_class, destination;
    OrrOutput out;
    OrrJobStream stream;
    double circulating; /* the jobs that it sends into a closed loop */
    OrrAnswer count, rate;
} Origin;

/* clang-format off */
#define JOB_BINDINGS \
    {"size", ORR_FIELD(Origin, size)}, \
    {"priority", ORR_FIELD(Origin, priority)}, \
    {"job_class", ORR_FIELD(Origin, job_class)}, \
    ORR_IRRELEVANT("source"), \
    {"destination", ORR_FIELD(Origin, destination)}

#define STREAM_BINDINGS \
    {"batch", ORR_FIELD(Origin, batch), .range = "[0, inf)"}, \
    JOB_BINDINGS, \
    {"limit", ORR_FIELD(Origin, limit), .note = "they must go round a loop for ever, as a closed network"}

#define START_BINDING \
    {"start", ORR_FIELD(Origin, start), .note = "one that falls after the warm-up draws a warning"}

#define STREAM_METRICS \
    {"count", ORR_FIELD(Origin, count), .doc = "Jobs expected to be sent"}, \
    {"rate", ORR_FIELD(Origin, rate)}
#define STREAM_OUTPUTS ORR_OUTPUTS({"out", ORR_FIELD(Origin, out)})
/* clang-format on */

static OrrJobKind kind_of(Origin *origin)
{
    return (OrrJobKind){origin->job_class.number, origin->destination.number, origin->priority,
                        orr_mixture(origin, &origin->size)};
}

static void solve_origin(OrrNode *node, bool is_last_round)
{
    (void)is_last_round;
    node->departures = ((const Origin *)node->star)->stream;
}

static void report_origin(OrrNode *node)
{
    Origin *origin = node->star;
    OrrBasis basis =
        node_has_trait(node, TRAIT_UNSETTLED) ? UNSETTLED_BASIS : (OrrBasis){ORR_EXACT, "the mean rate of the source"};
    origin->rate = orr_answer(origin->stream.rate, basis);
    origin->count = orr_answer(origin->stream.rate * orr_measured_seconds(origin), basis);
    /* With no warm-up, the jobs that fill a loop are counted too. */
    if (origin->circulating > 0 && fabs(warmup_seconds(origin)) < 1e-9 * orr_measured_seconds(origin)) {
        origin->count.value = origin->circulating;
        origin->rate.value = origin->circulating / orr_measured_seconds(origin);
    }
}

static const OrrNodeClass origin_node = {.solve = solve_origin, .report = report_origin};

static const OrrRandom *start_of(const Origin *origin)
{
    return origin->start.sampler && orr_given(origin, "start") ? &origin->start : NULL;
}

/* Makes a closed chain of so many jobs, which take `seconds` from the start to come. */
static void fill_loop(Origin *origin, double jobs, double seconds)
{
    OrrJobKind kind = kind_of(origin);
    kind.population = (size_t)jobs;
    kind.circulates = true;
    origin->circulating = jobs;
    origin->stream = job_stream_poisson(0);
    orr_inject(origin->node, &kind, 0);
    double filling = jobs > 0 ? share_before(origin, start_of(origin), seconds) : 0;
    if (filling <= NEGLIGIBLE_TRANSIENT)
        return;
    node_add_trait(origin->node, TRAIT_UNSETTLED);
    orr_warn_as(origin, "not-modelled", start_of(origin) ? "start" : "limit",
                "from its start it has not sent all its 'limit' for %.3g%% of the measured time, but theory answers as "
                "if those jobs had always been there; let the warm-up end later, or use simulation",
                100 * filling);
}

/* `arrivals` come one at a time. */
static void emit(Origin *origin, OrrJobStream arrivals)
{
    OrrMixture batch = orr_mixture(origin, &origin->batch);
    origin->stream = job_stream_batched(node_lasting(origin->node), arrivals, &batch);
    double rate = origin->stream.rate, limit = (double)origin->limit;
    if (origin->limit != INT64_MAX) {
        fill_loop(origin, rate > 0 ? limit : 0, limit / rate);
        return;
    }
    bool can_come_alone = orr_cdf(&origin->batch, nextafter(2, 0)) > orr_cdf(&origin->batch, 0);
    if (!can_come_alone || arrivals.least_gap > 0)
        node_add_trait(origin->node, TRAIT_RHYTHM);
    if (rate > 0 && start_of(origin) && warn_if_late(origin, "start", &origin->start, 1 / arrivals.rate))
        node_add_trait(origin->node, TRAIT_UNSETTLED);
    OrrJobKind kind = kind_of(origin);
    orr_inject(origin->node, &kind, rate);
}

/* For a source that sends only at its start, as `param` is inf. */
static void emit_once(Origin *origin, const char *param)
{
    warn_of_single_spell(origin, param);
    node_add_trait(origin->node, TRAIT_UNSETTLED);
    emit(origin, job_stream_poisson(0));
}

/* ---- Source and BurstySource ---- */

typedef struct {
    Origin origin;
    OrrRandom interval, on, off;
    OrrAnswer on_share;
} AnalyticSource;

static bool never_starts(const Origin *origin)
{
    return start_of(origin) && isinf(orr_mean(&origin->start));
}

static OrrJobStream renewal_arrivals(AnalyticSource *self)
{
    OrrMixture gap = orr_mixture(self, &self->interval);
    if (gap.mean == 0 && self->origin.limit == INT64_MAX)
        orr_fail(self, "interval", "'interval' is 0, so the rate has no bound; make it positive, or set a 'limit'");
    return never_starts(&self->origin) || gap.mean == 0 ? job_stream_poisson(0) : job_stream_renewal(gap);
}

/* Answers for an interval of 0 or inf, with which all its jobs come at its start. False for any other. */
static bool emit_at_start(AnalyticSource *self)
{
    Origin *origin = &self->origin;
    double gap = orr_mean(&self->interval), batch = orr_mean(&origin->batch), limit = (double)origin->limit;
    if (never_starts(origin) || batch == 0 || limit == 0 || (gap > 0 && (isfinite(gap) || !start_of(origin))))
        return false;
    bool is_fixed_batch = orr_variance(&origin->batch) == 0 && batch == floor(batch);
    if (origin->limit == INT64_MAX)
        emit_once(origin, "interval");
    else if (gap == 0 || orr_least(&origin->batch) >= limit)
        fill_loop(origin, limit, 0);
    else if (is_fixed_batch)
        fill_loop(origin, batch, 0);
    else {
        fill_loop(origin, fmin(limit, ceil(batch)), 0);
        node_add_trait(origin->node, TRAIT_UNSETTLED);
        orr_warn_as(
            self, "not-modelled", "batch",
            "its one batch is of a random size, which theory takes as %g; give a whole number, or use simulation",
            origin->circulating);
    }
    return true;
}

static void setup_source(void *star)
{
    AnalyticSource *self = star;
    self->origin.node = orr_join_network(star, &origin_node);
    OrrJobStream arrivals = renewal_arrivals(self);
    if (!emit_at_start(self))
        emit(&self->origin, arrivals);
}

const OrrStarClass analytic_source = {
    .name = "AnalyticSource",
    .doc = "A Source by queueing theory: a Poisson, batch Poisson or renewal stream.",
    .size = sizeof(AnalyticSource),
    .bindings = ORR_BINDINGS({"interval", ORR_FIELD(AnalyticSource, interval)}, START_BINDING, STREAM_BINDINGS),
    .outputs = STREAM_OUTPUTS,
    .metrics = ORR_METRICS(STREAM_METRICS),
    .setup = setup_source,
    STANDS_IN_FOR("Source"),
};

/* Where the gated stream is no MMPP, its long-run dispersion adds the variance of the time that the gate is on. */
static OrrJobStream gated(Scratch *scratch, OrrJobStream arrivals, const OrrMixture *on, const OrrMixture *off)
{
    const Mmpp *mmpp = arrivals.shape == ORR_POISSON ? mmpp_gated(scratch, arrivals.rate, on, off) : NULL;
    if (mmpp)
        return job_stream_modulated(scratch, mmpp);
    double cycle = on->mean + off->mean, share = on->mean / cycle;
    double spread = (pow(1 - share, 2) * on->variance + share * share * off->variance) / cycle;
    OrrJobStream stream = job_stream_general(arrivals.rate * share, arrivals.scv + arrivals.rate * spread / share);
    stream.least_gap = arrivals.least_gap;
    return stream;
}

static void setup_bursty(void *star)
{
    AnalyticSource *self = star;
    OrrNode *node = self->origin.node = orr_join_network(star, &origin_node);
    OrrMixture on = orr_mixture(self, &self->on), off = orr_mixture(self, &self->off);
    if (on.mean + off.mean == 0)
        orr_fail(star, "on", "'on' and 'off' are both 0; at least one must last some time");
    OrrJobStream arrivals = renewal_arrivals(self);
    double share = isinf(on.mean) ? 1 : on.mean / (on.mean + off.mean);
    if (share > 0 && share < 1 && arrivals.shape == ORR_RENEWAL && mixture_is_discrete(&arrivals.gap) &&
        mixture_is_discrete(&on) && mixture_is_discrete(&off))
        orr_no_formula(star, "interval", "fixed gaps behind fixed windows, whose rate depends on how they line up");
    if (share < 1)
        arrivals = share > 0 ? gated(node_lasting(node), arrivals, &on, &off) : job_stream_poisson(0);
    if (on.mean == 0 || !emit_at_start(self)) {
        if (share == 0 && on.mean > 0 && !never_starts(&self->origin))
            emit_once(&self->origin, "off");
        else
            emit(&self->origin, arrivals);
    }
    /* The gate shuts for good once the limit is reached. */
    bool is_shut = never_starts(&self->origin) || self->origin.circulating > 0 || self->origin.limit == 0;
    OrrBasis basis =
        node_has_trait(node, TRAIT_UNSETTLED) ? UNSETTLED_BASIS : (OrrBasis){ORR_EXACT, "the mean windows"};
    self->on_share = orr_answer(is_shut ? 0 : share, basis);
}

const OrrStarClass analytic_bursty_source = {
    .name = "AnalyticBurstySource",
    .doc = "A BurstySource by queueing theory: an MMPP if its gaps are exponential and its windows Erlang mixtures.",
    .size = sizeof(AnalyticSource),
    .bindings = ORR_BINDINGS({"interval", ORR_FIELD(AnalyticSource, interval)}, {"on", ORR_FIELD(AnalyticSource, on)},
                             {"off", ORR_FIELD(AnalyticSource, off)}, START_BINDING, STREAM_BINDINGS),
    .outputs = STREAM_OUTPUTS,
    .metrics = ORR_METRICS(STREAM_METRICS, {"on_share", ORR_FIELD(AnalyticSource, on_share), .unit = "%",
                                            .detail = true, .doc = "Share of the time that the gate is on"}),
    .setup = setup_bursty,
    STANDS_IN_FOR("BurstySource"),
};

/* ---- MmppSource ---- */

typedef struct {
    Origin origin;
    OrrList rates;
    OrrMatrix transitions;
    int64_t initial;
} AnalyticMmppSource;

static void doubt_initial_state(AnalyticMmppSource *self, const Mmpp *mmpp)
{
    if ((uint64_t)self->initial >= mmpp->phases) {
        orr_warn_as(self, "out-of-range", "initial", "'initial' is left out, as it is no state from 0 to %zu",
                    mmpp->phases - 1);
        return;
    }
    double warmup = warmup_seconds(self);
    if (isnan(warmup))
        return;
    double bias =
        mmpp_start_bias(node_work(self->origin.node), mmpp, (size_t)self->initial, warmup, orr_measured_seconds(self));
    if (!(bias > NEGLIGIBLE_TRANSIENT))
        return;
    node_add_trait(self->origin.node, TRAIT_UNSETTLED);
    orr_warn_as(
        self, "not-modelled", "initial",
        "its 'initial' state is still felt after the warm-up, but theory answers for the long run; lengthen the "
        "warm-up, leave 'initial' out, or use simulation");
}

static void setup_mmpp(void *star)
{
    AnalyticMmppSource *self = star;
    self->origin.node = orr_join_network(star, &origin_node);
    Scratch *scratch = node_lasting(self->origin.node);
    size_t states = self->rates.count;
    if (states > MMPP_MAX_PHASES)
        orr_no_formula(star, "rates", orr_format(star, "more than %d states", MMPP_MAX_PHASES));
    bool is_square = states > 0 && self->transitions.count == states;
    double *transitions = scratch_numbers(scratch, states * states);
    for (size_t i = 0; is_square && i < states * states; i++) {
        const OrrList *row = &self->transitions.rows[i / states];
        is_square = row->count == states && ((transitions[i] = row->items[i % states]) >= 0 || i % (states + 1) == 0);
    }
    if (!is_square)
        orr_fail(
            star, "transitions",
            "'transitions' needs a row and a column for each of the %zu 'rates', and no negative rate off its diagonal",
            states);
    const Mmpp *mmpp = mmpp_create(scratch, self->rates.items, transitions, states);
    if (!mmpp)
        orr_no_formula(star, "transitions", "states that never lead to one another");
    if (orr_given(star, "initial"))
        doubt_initial_state(self, mmpp);
    emit(&self->origin, job_stream_modulated(scratch, mmpp));
}

const OrrStarClass analytic_mmpp_source = {
    .name = "AnalyticMmppSource",
    .doc = "An MmppSource by queueing theory.",
    .size = sizeof(AnalyticMmppSource),
    .bindings = ORR_BINDINGS({"rates", ORR_FIELD(AnalyticMmppSource, rates)},
                             {"transitions", ORR_FIELD(AnalyticMmppSource, transitions)},
                             {"initial", ORR_FIELD(AnalyticMmppSource, initial),
                              .note = "one that is still felt after the warm-up draws a warning"},
                             STREAM_BINDINGS),
    .outputs = STREAM_OUTPUTS,
    .metrics = ORR_METRICS(STREAM_METRICS),
    .setup = setup_mmpp,
    STANDS_IN_FOR("MmppSource"),
};

/* ---- Population: its jobs start at one node and end at two others ---- */

typedef struct {
    Origin origin;
    OrrNode *done, *failed;
    int64_t users;
    OrrRandom think;
    OrrAnswer response, response_percentiles[ORR_PERCENTILES], failures, thinking, waiting;
} AnalyticPopulation;

static OrrNode *population_entry(OrrNode *node, const char *input)
{
    AnalyticPopulation *self = node->star;
    return strcmp(input, "failed") == 0 ? self->failed : self->done;
}

static void solve_population(OrrNode *node, bool is_last_round)
{
    (void)is_last_round;
    node->departures = job_stream_general(sum_visits(node, ALL_CLASSES).arriving, 1);
}

static void report_population(OrrNode *node)
{
    AnalyticPopulation *self = node->star;
    OrrBasis basis = orr_rate_basis(node, &node->history);
    double done = sum_visits(self->done, ALL_CLASSES).arriving, failed = sum_visits(self->failed, ALL_CLASSES).arriving;
    double thinking = node->is_closed ? (done + failed) * orr_mean(&self->think) : (double)self->users;
    if (!node->is_closed && done + failed > 0)
        orr_no_formula(self, NULL, "a Population that receives jobs other than its own");
    self->origin.rate = orr_answer(done, basis);
    self->origin.count = orr_answer(done * orr_measured_seconds(self), basis);
    self->failures = orr_answer(failed * orr_measured_seconds(self), basis);
    self->thinking = orr_answer(thinking, basis);
    self->waiting = orr_answer((double)self->users - thinking, basis);
    answer_ages(self->done, ALL_CLASSES, &self->response, self->response_percentiles);
}

static void setup_population(void *star)
{
    static const OrrNodeClass sending = {
        .entry = population_entry, .solve = solve_population, .report = report_population};
    static const OrrNodeClass receiving = {.absorbs = true};
    AnalyticPopulation *self = star;
    self->origin.node = orr_join_network(star, &sending);
    self->done = orr_join_network(star, &receiving);
    self->failed = orr_join_network(star, &receiving);
    OrrJobKind kind = kind_of(&self->origin);
    kind.population = (size_t)self->users;
    kind.think_time = orr_mean(&self->think);
    kind.thinks_in_step = orr_variance(&self->think) == 0;
    if (self->users > 0 && isfinite(kind.think_time))
        orr_inject(self->origin.node, &kind, 0);
}

const OrrStarClass analytic_population = {
    .name = "AnalyticPopulation",
    .doc = "A Population by queueing theory: one chain of a closed network.",
    .size = sizeof(AnalyticPopulation),
    .bindings =
        ORR_BINDINGS({"users", ORR_FIELD(AnalyticPopulation, users)},
                     {"think", ORR_FIELD(AnalyticPopulation, think), .note = "only its mean matters"}, JOB_BINDINGS),
    .inputs = ORR_INPUTS({"in", orr_release}, {"failed", orr_release}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Origin, out), .delayed = true}),
    .metrics = ORR_METRICS(
        {"count", ORR_FIELD(Origin, count), .doc = "Jobs expected to come back done"},
        {"throughput", ORR_FIELD(Origin, rate)}, {"response", ORR_FIELD(AnalyticPopulation, response)},
        PERCENTILE_METRICS(AnalyticPopulation, response_percentiles, "response", "response time", true),
        {"failed", ORR_FIELD(AnalyticPopulation, failures), .detail = true, .doc = "Jobs expected to come back failed"},
        {"thinking", ORR_FIELD(AnalyticPopulation, thinking)}, {"waiting", ORR_FIELD(AnalyticPopulation, waiting)}),
    .setup = setup_population,
    STANDS_IN_FOR("Population"),
};
