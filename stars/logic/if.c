/* If: routes each particle by a condition. */
#include <orrery/formula.h>
#include <orrery/star.h>

typedef struct {
    OrrFormula test;
    OrrOutput out, otherwise;
    OrrTally passed;
} If;

static void receive(void *star, OrrParticle *particle)
{
    If *self = star;
    bool passes = orr_evaluate(&self->test, particle) != 0;
    orr_tally(&self->passed, passes);
    if (passes)
        orr_send(&self->out, particle);
    else if (orr_is_wired(&self->otherwise))
        orr_send(&self->otherwise, particle);
    else
        orr_drop(star, NULL, particle);
}

const OrrStarClass if_star = {
    .name = "If",
    .doc = "Sends each particle one way or the other, by a condition on its fields.",
    .size = sizeof(If),
    .params = ORR_PARAMS({"test", ORR_FIELD(If, test), .unit = "", .doc = "The condition, as in job.age > 2s",
                          .example = "job.age > 2s"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Particles to test"}),
    .outputs = ORR_OUTPUTS(
        {"out", ORR_FIELD(If, out), .doc = "Those for which it holds"},
        {"else", ORR_FIELD(If, otherwise), .optional = true, .doc = "The rest; without this wire they are dropped"}),
    .metrics = ORR_METRICS({"passed", ORR_FIELD(If, passed), .unit = "%", .doc = "Share for which it held"}),
    .symbol = "switch",
};
