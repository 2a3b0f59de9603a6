/* The stand-ins for Sink and Probe. */
#include "stand_in.h"
#include "theory/queues/counting.h"
#include "theory/queues/job_stream.h"

/* ---- Sink ---- */

typedef struct {
    OrrAnswer count, throughput, bit_rate, latency, latency_percentiles[ORR_PERCENTILES];
} Received;

typedef struct {
    Received all; /* first, so that one list of metrics fits the star and each class */
    Received *classes;
} AnalyticSink;

/* clang-format off */
#define SINK_METRICS ORR_METRICS( \
    {"count", ORR_FIELD(Received, count), .doc = "Jobs expected"}, \
    {"throughput", ORR_FIELD(Received, throughput), .unit = "1/s", .doc = "Jobs received per second"}, \
    {"bit_rate", ORR_FIELD(Received, bit_rate), .unit = "bit/s", .detail = true, .doc = "Bits received per second"}, \
    {"latency", ORR_FIELD(Received, latency), .unit = "s", .doc = "Mean time since creation"}, \
    PERCENTILE_METRICS(Received, latency_percentiles, "latency", "time since creation", false))
/* clang-format on */

static void report_sink(OrrNode *node)
{
    AnalyticSink *self = node->star;
    OrrBasis basis = orr_rate_basis(node, &node->history);
    for (size_t i = 0; i < orr_symbol_count(self, "job_class"); i++) {
        Received *received = i > 0 ? &self->classes[i] : &self->all;
        Sums sums = sum_visits(node, i > 0 ? i : ALL_CLASSES);
        received->count = orr_answer(sums.served * orr_measured_seconds(self), basis);
        received->throughput = orr_answer(sums.served, basis);
        received->bit_rate = orr_answer(sums.bits, basis);
        answer_ages(node, i > 0 ? i : ALL_CLASSES, &received->latency, received->latency_percentiles);
    }
}

static const OrrMetrics class_metrics = SINK_METRICS;

static void setup_sink(void *star)
{
    static const OrrNodeClass node_class = {.report = report_sink};
    AnalyticSink *self = star;
    orr_join_network(star, &node_class);
    size_t classes = orr_symbol_count(star, "job_class");
    self->classes = orr_alloc(star, classes, sizeof *self->classes);
    for (size_t i = 1; i < classes; i++)
        orr_add_metrics(star, &class_metrics, &self->classes[i], orr_symbol_name(star, "job_class", i));
}

const OrrStarClass analytic_sink = {
    .name = "AnalyticSink",
    .doc = "A Sink by queueing theory: the rate and the mean age of the flows that end here.",
    .size = sizeof(AnalyticSink),
    .inputs = ORR_INPUTS({"in", orr_release}),
    .metrics = SINK_METRICS,
    .setup = setup_sink,
    STANDS_IN_FOR("Sink"),
};

/* ---- Probe ---- */

enum { MOST_COUNTS = 1000 };

typedef struct {
    OrrAnswer probability;
} MeterCount;

typedef struct {
    double window_seconds;
    OrrOutput out;
    OrrAnswer count, rate, bit_rate, interval, interval_cv, window, dispersion, hurst;
} AnalyticProbe;

static const OrrMetrics count_metrics =
    ORR_METRICS({"count_probability", ORR_FIELD(MeterCount, probability), .unit = "%", .detail = true,
                 .doc = "Chance of so many arrivals in a window"});

static void report_counts(AnalyticProbe *self, Scratch *scratch, const Mmpp *mmpp, OrrBasis basis)
{
    double mean = self->rate.value * self->window_seconds;
    double limit = ceil(mean + 8 * sqrt(mean * self->dispersion.value)) + 4;
    const double *chances =
        limit <= MOST_COUNTS ? counting_distribution(scratch, mmpp, mmpp->shares, self->window_seconds, (size_t)limit)
                             : NULL;
    MeterCount *counts = chances ? orr_alloc(self, (size_t)limit, sizeof *counts) : NULL;
    for (size_t k = 0; counts && k < (size_t)limit; k++) {
        orr_add_metrics(self, &count_metrics, &counts[k], orr_format(self, "%zu", k));
        counts[k].probability = orr_answer(chances[k], basis);
    }
}

static void report_probe(OrrNode *node)
{
    AnalyticProbe *self = node->star;
    Scratch *scratch = node_work(node);
    Sums sums = sum_visits(node, ALL_CLASSES);
    OrrBasis basis = orr_rate_basis(node, &node->history);
    self->count = orr_answer(sums.served * orr_measured_seconds(self), basis);
    self->rate = orr_answer(sums.served, basis);
    self->bit_rate = orr_answer(sums.bits, basis);
    self->window = orr_answer(self->window_seconds, (OrrBasis){ORR_EXACT, "as given"});
    if (sums.served == 0)
        return;
    self->interval = orr_answer(1 / sums.served, basis);
    if (node->is_closed)
        return;
    /* Inside a loop, a stream that stations take for Poisson is not. */
    bool is_fed_back = node->in_loop || node_has_trait(node, TRAIT_AFTER_CLOSED);
    const Mmpp *mmpp = is_fed_back ? NULL : job_stream_mmpp(scratch, &node->arrivals);
    if (!mmpp) {
        bool is_renewal = node->arrivals.shape == ORR_RENEWAL;
        self->interval_cv = orr_answer(
            node->arrivals.scv < GREATEST_REAL_SCV ? sqrt(node->arrivals.scv) : INFINITY,
            no_better_than(basis_of(is_renewal, is_renewal ? "a renewal stream" : "two-moment decomposition"), basis));
        return;
    }
    ScratchMark mark = scratch->top;
    basis = basis_of(node->history.rates_exact, "the counting process of an MMPP (Zvironiene)");
    self->interval_cv = orr_answer(sqrt(counting_gap_scv(scratch, mmpp)), basis);
    self->hurst = orr_answer(0.5, basis);
    if (!isnan(self->window_seconds)) {
        self->dispersion = orr_answer(counting_dispersion(scratch, mmpp, self->window_seconds), basis);
        report_counts(self, scratch, mmpp, basis);
    }
    scratch_rewind(scratch, mark);
}

static void carry(OrrNode *node, OrrTcpLine *line)
{
    (void)node;
    (void)line;
}

static void report_carried(OrrNode *node, const OrrTcpLine *line)
{
    AnalyticProbe *self = node->star;
    self->count = orr_answer(line->packet_rate * orr_measured_seconds(self), line->basis);
    self->rate = orr_answer(line->packet_rate, line->basis);
    self->bit_rate = orr_answer(line->throughput, line->basis);
    self->interval = orr_answer(line->packet_rate > 0 ? 1 / line->packet_rate : NAN, line->basis);
}

static void setup_probe(void *star)
{
    static const OrrNodeClass node_class = {.report = report_probe, .carry = carry, .report_carried = report_carried};
    orr_join_network(star, &node_class);
}

const OrrStarClass analytic_probe = {
    .name = "AnalyticProbe",
    .doc =
        "A Probe by queueing theory. With a window, it gives an MMPP's counting distribution as count_probability[k].",
    .size = sizeof(AnalyticProbe),
    .bindings = ORR_BINDINGS(
        {"window", ORR_FIELD(AnalyticProbe, window_seconds), .note = "without it, no arrivals are counted"},
        ORR_IRRELEVANT("least_scale", .note = "the Hurst parameter is that of the longest time scales")),
    .inputs = ORR_INPUTS({"in", orr_release}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(AnalyticProbe, out), .optional = true}),
    .metrics = ORR_METRICS(
        {"count", ORR_FIELD(AnalyticProbe, count), .detail = true, .doc = "Jobs expected to pass"},
        {"rate", ORR_FIELD(AnalyticProbe, rate)}, {"bit_rate", ORR_FIELD(AnalyticProbe, bit_rate), .detail = true},
        {"interval", ORR_FIELD(AnalyticProbe, interval)}, {"interval_cv", ORR_FIELD(AnalyticProbe, interval_cv)},
        {"window", ORR_FIELD(AnalyticProbe, window), .detail = true},
        {"dispersion", ORR_FIELD(AnalyticProbe, dispersion), .detail = true},
        {"hurst", ORR_FIELD(AnalyticProbe, hurst), .doc = "Hurst parameter; 0.5 for any MMPP"}),
    .setup = setup_probe,
    STANDS_IN_FOR("Probe"),
};
