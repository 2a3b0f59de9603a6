/* Branch: sends each particle to one of its outputs, chosen at random. */
#include "class_weights.h"
#include "common.h"

typedef struct {
    OrrNested weights;
    OrrBus out;
    OrrRandom choice;
    ClassWeights shares;
} Branch;

static void setup(void *star)
{
    Branch *self = star;
    require_outputs(star, &self->out);
    self->shares = read_output_weights(star, &self->weights, &self->out);
    self->choice = orr_stream(star, "choice");
    if (self->shares.by_class)
        audit_weights(star, &self->shares);
}

static void receive(void *star, OrrParticle *particle)
{
    Branch *self = star;
    const Weights *weights = require_weights(star, &self->shares, particle->job_class);
    orr_send(&self->out.slots[weights_pick(weights, orr_uniform(&self->choice))], particle);
}

const OrrStarClass branch_star = {
    .name = "Branch",
    .doc = "Sends each particle to one output, chosen at random.",
    .size = sizeof(Branch),
    .params = ORR_PARAMS({"weights", ORR_FIELD(Branch, weights), .range = "[0, 1e300]", .optional = true,
                          .doc = "Relative chance of each output; equal if left out. May go by class, as in [gold: [1, "
                                 "2], default: [1, 1]]"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Particles to route"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Branch, out), .doc = "One output for each weight"}),
    .setup = setup,
    .symbol = "switch",
};
