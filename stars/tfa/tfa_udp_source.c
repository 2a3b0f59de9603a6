/* TfaUdpSource: UDP flows as an application model. Each packet is a transaction. */
#include "methods/tfa/applications.h"

#include <orrery/wiring.h>

#include <math.h>

enum { POISSON = 1 };

typedef struct {
    OrrOutput out;
    OrrSymbol source, job_class;
    OrrSymbols destinations;
    OrrList rates;
    double size;
    unsigned pattern;
    const OrrTfa *tfa;
    const OrrTfaMix *mix;
    OrrTimer timer;
    OrrAnswer throughput;
} TfaUdpSource;

static double rate_of(const TfaUdpSource *self, size_t flow)
{
    return self->rates.items[self->rates.count == 1 ? 0 : flow];
}

static const void *warn_of_pattern(void *star)
{
    orr_warn_as(star, "not-modelled", "pattern",
                "TFA takes UDP packets as Poisson, which gets their load right but not their waits");
    return star;
}

static void setup(void *star)
{
    TfaUdpSource *self = star;
    self->tfa = orr_tfa(star);
    if (self->rates.count != 1 && self->rates.count != self->destinations.count)
        orr_fail(star, "rate", "give one rate, or one for each of the %zu destinations", self->destinations.count);
    self->mix = packet_mix(star, self->size);
    self->throughput = orr_tfa_answer(0);
    for (size_t flow = 0; flow < self->destinations.count; flow++)
        self->throughput.value += rate_of(self, flow);
    if (self->pattern != POISSON && self->throughput.value > 0)
        orr_shared(star, "tfa udp warning", warn_of_pattern);
}

static void start(void *star)
{
    TfaUdpSource *self = star;
    orr_tfa_stagger(star, &self->timer, self->source.number, 0, self->destinations.count);
}

static void send_flow(void *star, OrrTag flow)
{
    TfaUdpSource *self = star;
    double rate = rate_of(self, (size_t)flow.number) / (8 * self->size);
    if (rate > 0) {
        uint32_t destination = self->destinations.items[flow.number].number;
        OrrParticle *particle = orr_tfa_unit_new(star, self->source.number, destination, self->mix, rate);
        particle->job_class = (uint16_t)self->job_class.number;
        orr_tfa_send(star, &self->out, particle, self->tfa->units_per_flow);
    }
    orr_tfa_stagger(star, &self->timer, self->source.number, (size_t)flow.number + 1, self->destinations.count);
}

const OrrStarClass tfa_udp_source_star = {
    .name = "TfaUdpSource",
    .doc = "A UdpSource under traffic-flow analysis: Poisson packets, sent as routing units.",
    .size = sizeof(TfaUdpSource),
    .implements = "UdpSource",
    .bindings = ORR_BINDINGS(
        {"source", ORR_FIELD(TfaUdpSource, source)}, {"destination", ORR_FIELD(TfaUdpSource, destinations)},
        {"rate", ORR_FIELD(TfaUdpSource, rates)}, {"size", ORR_FIELD(TfaUdpSource, size)},
        {"pattern", ORR_FIELD(TfaUdpSource, pattern), .note = "any is taken as Poisson, with a warning"},
        {"job_class", ORR_FIELD(TfaUdpSource, job_class)}, ORR_IRRELEVANT("hurst"),
        ORR_IRRELEVANT("processes", .range = "[1, inf)")),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(TfaUdpSource, out), .delayed = true, .doc = "Routing units"}),
    .metrics = ORR_METRICS(
        {"throughput", ORR_FIELD(TfaUdpSource, throughput), .unit = "bit/s", .doc = "IP bits offered per second"}),
    .timers = ORR_TIMERS({ORR_FIELD(TfaUdpSource, timer), send_flow}),
    .setup = setup,
    .start = start,
    .methods = ORR_TFA,
};
