/* TfaDelay: passes routing units on. A delay changes no rate, and only lengthens a round trip. */
#include <orrery/tfa.h>

typedef struct {
    OrrRandom time;
    OrrOutput out;
} TfaDelay;

static void setup(void *star)
{
    orr_tfa(star); /* refuses to be a hybrid */
}

static void receive(void *star, OrrParticle *particle)
{
    TfaDelay *self = star;
    OrrTfaUnit *unit = orr_tfa_receive(star, particle);
    if (unit->is_survey)
        unit->survey.delay += orr_mean(&self->time);
    orr_send_after(&self->out, particle, ORR_TFA_STEP);
}

const OrrStarClass tfa_delay_star = {
    .name = "TfaDelay",
    .doc = "A Delay under traffic-flow analysis: adds to round trips, and leaves the traffic as it is.",
    .size = sizeof(TfaDelay),
    .implements = "Delay",
    .bindings = ORR_BINDINGS({"time", ORR_FIELD(TfaDelay, time), .range = "[0, inf)", .note = "only its mean counts"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Routing units"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(TfaDelay, out), .delayed = true, .doc = "The same"}),
    .setup = setup,
    .methods = ORR_TFA,
    .role = "", /* where a model names this star itself, routes do not count its time */
};
