/* TfaBranch: splits each routing unit by the weights. In a loop the parts shrink until they no longer matter. */
#include <orrery/tfa.h>

#define NEGLIGIBLE_SHARE 1e-13
#define MERGE_REACH 64

typedef struct {
    OrrList weights;
    OrrBus out;
    double *shares;
    OrrParticle *arrived; /* in this instant, the latest first */
} TfaBranch;

static void setup(void *star)
{
    TfaBranch *self = star;
    orr_tfa(star); /* refuses to be a hybrid */
    bool weighted = orr_given(star, "weights");
    double sum = weighted ? 0 : (double)self->out.count;
    for (size_t i = 0; i < self->weights.count; i++)
        sum += self->weights.items[i];
    if (sum == 0 || (weighted && self->weights.count != self->out.count))
        orr_fail(star, "weights", "give one weight for each of the %zu wired outputs, not all zero", self->out.count);
    self->shares = orr_alloc(star, self->out.count, sizeof *self->shares);
    for (size_t i = 0; i < self->out.count; i++)
        self->shares[i] = (weighted ? self->weights.items[i] : 1) / sum;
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

static void split(void *star)
{
    TfaBranch *self = star;
    while (self->arrived) {
        OrrParticle *particle = self->arrived;
        self->arrived = particle->next;
        for (size_t i = 0; i < self->out.count; i++) {
            if (orr_tfa_unit(particle)->share * self->shares[i] < NEGLIGIBLE_SHARE)
                continue;
            OrrParticle *part = orr_copy(star, particle);
            orr_tfa_unit(part)->rate *= self->shares[i];
            orr_tfa_unit(part)->share *= self->shares[i];
            orr_send(&self->out.slots[i], part);
        }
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
    .setup = setup,
    .after_inputs = split,
    .methods = ORR_TFA,
};
