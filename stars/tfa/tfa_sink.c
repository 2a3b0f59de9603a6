/* TfaSink: ends routing units, and adds up their traffic. */
#include <orrery/tfa.h>

typedef struct {
    const OrrTfa *tfa;
    OrrAnswer count, throughput, bit_rate;
} TfaSink;

static void setup(void *star)
{
    TfaSink *self = star;
    self->tfa = orr_tfa(star);
    self->count = orr_tfa_answer(0);
    self->throughput = orr_tfa_answer(0);
    self->bit_rate = orr_tfa_answer(0);
}

static void receive(void *star, OrrParticle *particle)
{
    TfaSink *self = star;
    const OrrTfaUnit *unit = orr_tfa_receive(star, particle);
    const OrrTfaMix *mix = orr_tfa_mix(self->tfa, unit->mix);
    self->throughput.value += unit->rate * mix->packets;
    self->bit_rate.value += unit->rate * mix->bytes * 8;
    self->count = orr_tfa_count(star, self->throughput.value);
    self->count.basis = self->throughput.basis = self->bit_rate.basis =
        (OrrBasis){ORR_APPROXIMATE, "traffic-flow analysis, before any loss on the way"};
    orr_release(star, particle);
}

const OrrStarClass tfa_sink_star = {
    .name = "TfaSink",
    .doc = "A Sink under traffic-flow analysis: adds up the traffic that is bound for it, before any loss.",
    .size = sizeof(TfaSink),
    .implements = "Sink",
    .inputs = ORR_INPUTS({"in", receive, .doc = "Routing units"}),
    .metrics = ORR_METRICS(
        {"count", ORR_FIELD(TfaSink, count), .doc = "Particles expected between the warm-up and the stop"},
        {"throughput", ORR_FIELD(TfaSink, throughput)}, {"bit_rate", ORR_FIELD(TfaSink, bit_rate), .detail = true}),
    .setup = setup,
    .methods = ORR_TFA,
};
