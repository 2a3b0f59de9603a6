/* TfaSource: a Source as an application model. Each arrival, with its whole batch, is one transaction. */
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
        orr_fail(star, NULL, "TFA needs a finite mean rate of jobs and of bytes; use simulation");
    double variability = orr_variance(&self->interval) / (interval * interval);
    if (isfinite(interval) && fabs(variability - 1) > 1e-6)
        orr_warn(star, "interval", "TFA takes arrivals as Poisson, but these intervals have a cv of %.3g, not 1",
                 sqrt(variability));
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
    .params = ORR_PARAMS({"interval", ORR_FIELD(TfaSource, interval), "s", NULL, "[0, inf]",
                          "Time between arrivals; only its mean counts"},
                         {"start", ORR_FIELD(TfaSource, start), "s", NULL, "[0, inf)",
                          "Has no bearing on the steady state", .optional = true},
                         {"batch", ORR_FIELD(TfaSource, batch), NULL, "1", "[0, inf)", "Jobs in each transaction"},
                         {"size", ORR_FIELD(TfaSource, size), "B", "0B", "[0, inf)", "Size of each job"},
                         {"priority", ORR_FIELD(TfaSource, priority), NULL, "0", "[-2147483648, 2147483647]",
                          "For a Switch to route by"},
                         {"job_class", ORR_FIELD(TfaSource, job_class), .family = "job_class", .optional = true,
                          .doc = "For a Switch to route by"},
                         {"source", ORR_FIELD(TfaSource, source), .family = "address", .optional = true,
                          .doc = "Address that the traffic comes from"},
                         {"destination", ORR_FIELD(TfaSource, destination), .family = "address", .optional = true,
                          .doc = "Address that routers take it to"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(TfaSource, out), .delayed = true, .doc = "Routing units"}),
    .metrics =
        ORR_METRICS({"count", ORR_FIELD(TfaSource, count), .doc = "Jobs expected between the warm-up and the stop"},
                    {"rate", ORR_FIELD(TfaSource, rate), .unit = "1/s", .doc = "Jobs sent per second"}),
    .setup = setup,
    .start = start,
    .methods = ORR_TFA,
    .replaces = "Source",
    .symbol = "source",
};
