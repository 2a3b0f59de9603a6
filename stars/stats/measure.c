/* Measure: keeps statistics of any formula over the particles that pass. */
#include <orrery/formula.h>
#include <orrery/star.h>

#include <string.h>

typedef struct {
    OrrFormula value;
    bool percentiles;
    OrrOutput out;
    OrrTally signed_values;
    OrrHistogram values;
    OrrLevel latest;
    OrrMetrics metrics;
} Measure;

#define PERCENTILE(percent)                                                                     \
    {                                                                                           \
        "p" #percent, ORR_FIELD(Measure, values), ORR_QUANTILE, .quantile = (percent) / 100.0,  \
                                                                .doc = #percent "th percentile" \
    }

/* They take the formula's unit, so they are added in setup. */
static const OrrMetric value_metrics[] = {
    {"mean", ORR_FIELD(Measure, signed_values), .doc = "Mean over the particles"},
    {"min", ORR_FIELD(Measure, signed_values), ORR_MIN, .doc = "Least value"},
    {"max", ORR_FIELD(Measure, signed_values), ORR_MAX, .doc = "Greatest value"},
    {"time_mean", ORR_FIELD(Measure, latest), .detail = true, .doc = "Mean over time of the latest value, at first 0"},
    PERCENTILE(50),
    PERCENTILE(95),
    PERCENTILE(99),
};
enum { PERCENTILES = 3, VALUE_METRICS = sizeof value_metrics / sizeof *value_metrics };
static const OrrMetrics all_metrics = {value_metrics, VALUE_METRICS, sizeof *value_metrics};

static void setup(void *star)
{
    Measure *self = star;
    size_t count = VALUE_METRICS - (self->percentiles ? 0 : PERCENTILES);
    OrrMetric *metrics = memcpy(orr_alloc(star, count, sizeof *metrics), value_metrics, count * sizeof *metrics);
    for (size_t i = 0; i < count; i++)
        metrics[i].unit = orr_formula_unit(&self->value);
    self->metrics = (OrrMetrics){metrics, count, sizeof *metrics};
    orr_add_metrics(star, &self->metrics, star, NULL);
}

static void receive(void *star, OrrParticle *particle)
{
    Measure *self = star;
    double value = orr_evaluate(&self->value, particle);
    if (self->percentiles && value < 0)
        orr_fail_as(star, "out-of-range", "value",
                    "'value' came to %g, and percentiles need values from 0 up; set percentiles=\"false\"", value);
    if (self->percentiles)
        orr_observe(&self->values, value);
    orr_tally(&self->signed_values, value);
    orr_level_set(&self->latest, orr_now(star), value);
    orr_send(&self->out, particle);
}

const OrrStarClass measure_star = {
    .name = "Measure",
    .doc = "Reports mean, min, max, time_mean, p50, p95 and p99 of a formula over the particles that pass.",
    .size = sizeof(Measure),
    .params = ORR_PARAMS({"value", ORR_FIELD(Measure, value), .value = "job.value", .range = "(-inf, inf)",
                          .doc = "What to measure, in any unit, as in now - job.admitted"},
                         {"percentiles", ORR_FIELD(Measure, percentiles), .value = "true",
                          .doc = "Whether to keep a histogram, which takes no negative values"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Particles to measure"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Measure, out), .optional = true, .doc = "The same, unchanged"}),
    .metrics = ORR_METRICS({"count", ORR_FIELD(Measure, signed_values), ORR_NUMBER, .doc = "Particles measured"}),
    .added_metrics = ORR_ADDITIONS({&all_metrics, "*", "in the unit of `value`", "value"}),
    .setup = setup,
};
