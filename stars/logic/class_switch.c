/* ClassSwitch: gives each job a new class, by chances that depend on its old one. */
#include "class_weights.h"
#include "common.h"

#include <string.h>

typedef struct {
    OrrNested matrix;
    OrrOutput out;
    OrrRandom choice;
    ClassWeights new_classes;
    bool *has_come; /* by class */
} ClassSwitch;

static void setup(void *star)
{
    ClassSwitch *self = star;
    self->new_classes = read_class_matrix(star, &self->matrix);
    self->choice = orr_stream(star, "choice");
    self->has_come = orr_alloc(star, orr_symbol_count(star, "job_class"), sizeof *self->has_come);
    audit_weights(star, &self->new_classes);
}

static void receive(void *star, OrrParticle *particle)
{
    ClassSwitch *self = star;
    const Weights *row = weights_of_class(&self->new_classes, particle->job_class);
    self->has_come[particle->job_class] = true;
    particle->job_class =
        (uint16_t)(row->count == 1 ? row->items[0].outcome : weights_pick(row, orr_uniform(&self->choice)));
    orr_send(&self->out, particle);
}

/* Every label of the matrix makes a class, so only a run can tell that one is misspelt. */
static void finish(void *star)
{
    const ClassSwitch *self = star;
    for (const OrrNested *row = self->matrix.items; row < self->matrix.items + self->matrix.count; row++)
        if (!self->has_come || strcmp(row->label, "default") == 0 ||
            self->has_come[orr_symbol_number(star, "job_class", row->label)])
            return;
    NameList classes = {0};
    for (size_t i = 0; self->has_come && i < orr_symbol_count(star, "job_class"); i++)
        if (self->has_come[i])
            name_list_add(star, &classes, i ? orr_symbol_name(star, "job_class", i) : "0");
    if (classes.count > 0)
        orr_warn_as(star, "no-effect", "matrix",
                    "it changed no job, as 'matrix' has no row for the class%s that came: %s",
                    classes.count > 1 ? "es" : "", classes.text);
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
    .finish = finish,
};
