/* TfaSource: a Source as an application model. Each arrival, with its whole batch, is one transaction. */
#include "methods/late_start.h"
#include "methods/tfa/applications.h"

#include <math.h>

typedef struct {
    OrrOutput out;
    OrrRandom interval, start, batch, size;
    int64_t priority;
    OrrSymbol job_class, source, destination;
    const OrrTfa *tfa;
    const OrrTfaMix *mix;
    OrrAnswer count, rate;
} TfaSource;

static void setup(void *star)
{
    TfaSource *self = star;
    self->tfa = orr_tfa(star);
    double interval = orr_mean(&self->interval);
    if (interval == 0 || !isfinite(orr_mean(&self->size) * orr_mean(&self->batch)))
        orr_fail_as(star, "wrong-method", NULL, "TFA needs a finite mean rate of jobs and of bytes; use simulation");
    double variability = orr_variance(&self->interval) / (interval * interval);
    if (isfinite(interval) && fabs(variability - 1) > 1e-6)
        orr_warn_as(star, "not-modelled", "interval",
                    "TFA takes arrivals as Poisson, but these intervals have a cv of %.3g, not 1", sqrt(variability));
    if (isfinite(interval))
        warn_if_late(star, "start", &self->start, interval);
    else if (orr_given(star, "start"))
        warn_of_single_spell(star, "interval");
    self->mix = batch_mix(star, &self->batch, &self->size);
    self->rate = orr_tfa_answer(orr_mean(&self->batch) / interval);
    self->count = orr_tfa_count(star, self->rate.value);
}

static void start(void *star)
{
    TfaSource *self = star;
    double rate = 1 / orr_mean(&self->interval);
    if (rate == 0)
        return;
    OrrParticle *particle = orr_tfa_unit_new(star, self->source.number, self->destination.number, self->mix, rate);
    particle->priority = (int32_t)self->priority;
    particle->job_class = (uint16_t)self->job_class.number;
    orr_tfa_send(star, &self->out, particle, self->tfa->units_per_flow);
}

const OrrStarClass tfa_source_star = {
    .name = "TfaSource",
    .doc = "A Source under traffic-flow analysis: a Poisson stream of transactions, sent as a routing unit.",
    .size = sizeof(TfaSource),
    .implements = "Source",
    .bindings =
        ORR_BINDINGS({"interval", ORR_FIELD(TfaSource, interval), .note = "only its mean counts"},
                     {"start", ORR_FIELD(TfaSource, start), .range = "[0, inf)",
                      .note = "one that falls after the warm-up draws a warning"},
                     {"batch", ORR_FIELD(TfaSource, batch), .range = "[0, inf)", .note = "they make one transaction"},
                     {"size", ORR_FIELD(TfaSource, size)}, {"priority", ORR_FIELD(TfaSource, priority)},
                     {"job_class", ORR_FIELD(TfaSource, job_class)}, {"source", ORR_FIELD(TfaSource, source)},
                     {"destination", ORR_FIELD(TfaSource, destination)}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(TfaSource, out), .delayed = true, .doc = "Routing units"}),
    .metrics =
        ORR_METRICS({"count", ORR_FIELD(TfaSource, count), .doc = "Jobs expected between the warm-up and the stop"},
                    {"rate", ORR_FIELD(TfaSource, rate)}),
    .setup = setup,
    .start = start,
    .methods = ORR_TFA,
};
