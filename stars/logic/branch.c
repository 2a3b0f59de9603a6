/* Branch: sends each particle to one of its outputs, chosen at random. */
#include "common.h"

typedef struct {
    OrrList weights;
    OrrBus out;
    OrrRandom choice;
    double *sums; /* of the weights up to and including each output's */
} Branch;

static void setup(void *star)
{
    Branch *self = star;
    size_t count = self->out.count;
    bool weighted = orr_given(star, "weights");
    require_outputs(star, &self->out);
    if (weighted && self->weights.count != count)
        orr_fail_as(star, "parameter-conflict", "weights",
                    "there are %zu 'weights' but %zu outputs are wired; give one weight for each", self->weights.count,
                    count);
    self->sums = orr_alloc(star, count, sizeof(double));
    double sum = 0;
    for (size_t slot = 0; slot < count; slot++) {
        sum += weighted ? self->weights.items[slot] : 1;
        self->sums[slot] = sum;
    }
    if (sum == 0)
        orr_fail_as(star, "out-of-range", "weights", "'weights' sum to zero; at least one must be positive");
    self->choice = orr_stream(star, "choice");
}

static void receive(void *star, OrrParticle *particle)
{
    Branch *self = star;
    size_t low = 0;
    size_t high = self->out.count - 1;
    double point = orr_uniform(&self->choice) * self->sums[high];
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (self->sums[middle] < point)
            low = middle + 1;
        else
            high = middle;
    }
    orr_send(&self->out.slots[low], particle);
}

const OrrStarClass branch_star = {
    .name = "Branch",
    .doc = "Sends each particle to one output, chosen at random.",
    .size = sizeof(Branch),
    .params = ORR_PARAMS({"weights", ORR_FIELD(Branch, weights), .range = "[0, 1e300]", .optional = true,
                          .doc = "Relative chance of each output; equal if left out"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Particles to route"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Branch, out), .doc = "One output for each weight"}),
    .setup = setup,
    .symbol = "switch",
};
