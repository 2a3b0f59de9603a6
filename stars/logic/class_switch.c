/* ClassSwitch: gives each job a new class, by chances that depend on its old one. */
#include "class_weights.h"
#include "common.h"

typedef struct {
    OrrNested matrix;
    OrrOutput out;
    OrrRandom choice;
    ClassWeights new_classes;
} ClassSwitch;

static void setup(void *star)
{
    ClassSwitch *self = star;
    self->new_classes = read_class_matrix(star, &self->matrix);
    self->choice = orr_stream(star, "choice");
    audit_weights(star, &self->new_classes);
}

static void receive(void *star, OrrParticle *particle)
{
    ClassSwitch *self = star;
    const Weights *row = weights_of_class(&self->new_classes, particle->job_class);
    particle->job_class =
        (uint16_t)(row->count == 1 ? row->items[0].outcome : weights_pick(row, orr_uniform(&self->choice)));
    orr_send(&self->out, particle);
}

const OrrStarClass class_switch_star = {
    .name = "ClassSwitch",
    .doc = "Gives each job a new class, by chances that depend on its old one.",
    .size = sizeof(ClassSwitch),
    .params = ORR_PARAMS({"matrix", ORR_FIELD(ClassSwitch, matrix), .range = "[0, 1]", .family = "job_class",
                          .doc = "For each class, the chances of its new classes, which sum to 1. A class with no "
                                 "row, and no `default`, stays as it is",
                          .example = "[A: [A: 0.7, B: 0.3]]"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Jobs to change"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(ClassSwitch, out), .doc = "The same jobs, in their new classes"}),
    .setup = setup,
};
