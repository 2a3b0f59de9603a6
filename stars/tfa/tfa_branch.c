/* TfaBranch and TfaClassSwitch: split each routing unit by the weights. In a loop the parts shrink until they no longer
 * matter. */
#include "logic/class_weights.h"

#include <orrery/tfa.h>

#define NEGLIGIBLE_SHARE 1e-13
#define MERGE_REACH 64

typedef struct {
    OrrNested weights; /* or the matrix */
    OrrBus out;
    OrrOutput changed; /* a ClassSwitch's `out` */
    bool changes_class;
    ClassWeights shares;
    OrrParticle *arrived; /* in this instant, the latest first */
} TfaBranch;

static void setup_branch(void *star)
{
    TfaBranch *self = star;
    orr_tfa(star); /* refuses to be a hybrid */
    self->shares = read_output_weights(star, &self->weights, &self->out);
}

static void setup_class_switch(void *star)
{
    TfaBranch *self = star;
    orr_tfa(star);
    self->shares = read_class_matrix(star, &self->weights);
    self->changes_class = true;
}

static bool can_merge(OrrParticle *a, OrrParticle *b)
{
    const OrrTfaUnit *left = orr_tfa_unit(a), *right = orr_tfa_unit(b);
    bool same_way = a->source == b->source && a->destination == b->destination && a->job_class == b->job_class &&
                    a->priority == b->priority && a->flags == b->flags;
    return same_way && left->mix == right->mix && !left->reply_mix && !right->reply_mix && !left->is_survey &&
           !right->is_survey;
}

/* Without merging, the parts in a loop would double with every round. Whole units stay apart, for ECMP to deal out. */
static void receive(void *star, OrrParticle *particle)
{
    TfaBranch *self = star;
    const OrrTfaUnit *unit = orr_tfa_receive(star, particle);
    OrrParticle *other = self->arrived;
    for (int tried = 0; other && unit->share < 1 && tried < MERGE_REACH; tried++, other = other->next) {
        if (can_merge(particle, other)) {
            orr_tfa_unit(other)->rate += unit->rate;
            orr_tfa_unit(other)->share += unit->share;
            orr_release(star, particle);
            return;
        }
    }
    particle->next = self->arrived;
    self->arrived = particle;
    orr_call_after_inputs(star);
}

static void send_part(TfaBranch *self, OrrParticle *whole, size_t outcome, double share)
{
    if (orr_tfa_unit(whole)->share * share < NEGLIGIBLE_SHARE)
        return;
    OrrParticle *part = orr_copy(self, whole);
    orr_tfa_unit(part)->rate *= share;
    orr_tfa_unit(part)->share *= share;
    if (self->changes_class)
        part->job_class = (uint16_t)outcome;
    orr_send(self->changes_class ? &self->changed : &self->out.slots[outcome], part);
}

static void split(void *star)
{
    TfaBranch *self = star;
    while (self->arrived) {
        OrrParticle *particle = self->arrived;
        self->arrived = particle->next;
        const Weights *weights = require_weights(star, &self->shares, particle->job_class);
        for (size_t i = 0; i < weights->count; i++)
            send_part(self, particle, weights->items[i].outcome, weights->items[i].weight / weights_total(weights));
        orr_release(star, particle);
    }
}

const OrrStarClass tfa_branch_star = {
    .name = "TfaBranch",
    .doc = "A Branch under traffic-flow analysis: splits each routing unit in proportion to the weights.",
    .size = sizeof(TfaBranch),
    .implements = "Branch",
    .bindings = ORR_BINDINGS({"weights", ORR_FIELD(TfaBranch, weights)}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Routing units"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(TfaBranch, out), .doc = "One output for each weight"}),
    .setup = setup_branch,
    .after_inputs = split,
    .methods = ORR_TFA,
};

const OrrStarClass tfa_class_switch_star = {
    .name = "TfaClassSwitch",
    .doc = "A ClassSwitch under traffic-flow analysis: splits each routing unit into one for each new class.",
    .size = sizeof(TfaBranch),
    .implements = "ClassSwitch",
    .bindings = ORR_BINDINGS({"matrix", ORR_FIELD(TfaBranch, weights)}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Routing units"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(TfaBranch, changed), .doc = "Their parts, in their new classes"}),
    .setup = setup_class_switch,
    .after_inputs = split,
    .methods = ORR_TFA,
};
