/* Each batch of a look is an observation: the look's score plus the batch's deviation. */
#include "study/search/belief.h"

#include "math/special.h"
#include "math/student.h"

#include <math.h>

enum { VAGUE_FREEDOM = 4, MOST_FREEDOM = 200 };

typedef struct {
    double count, weight, mean, squares;
} Observations;

static void observe(Observations *self, double value, double weight)
{
    double step = value - self->mean;
    self->count++;
    self->weight += weight;
    self->mean += step * (weight / self->weight);
    self->squares += weight * step * (value - self->mean);
}

typedef struct {
    size_t criterion;
    Observations batches, looks; /* the second serve if some look has no deviations */
    bool lacks_deviations;
    double value, size;   /* the criterion's own, and the lesser of the two sides of the score */
    double inverse_bound; /* of a share that has not been seen */
    bool has_seen;
} Evidence;

/* `other` is the look to subtract, or NULL. */
static void add_look(Evidence *self, const Look *look, const Look *other)
{
    const Mark *mark = &look->marks[self->criterion], *less = other ? &other->marks[self->criterion] : NULL;
    double score = mark->score - (less ? less->score : 0), runs = (double)look->replications;
    size_t count = less && less->deviations.count != mark->deviations.count ? 0 : mark->deviations.count;
    observe(&self->looks, score, runs);
    for (size_t i = 0; i < count; i++)
        observe(&self->batches, score + mark->deviations.items[i] - (less ? less->deviations.items[i] : 0),
                runs / (double)count);
    self->lacks_deviations |= !count;
    self->value += (mark->value - self->value) * (runs / self->looks.weight);
    double side = less ? less->value : mark->limit;
    self->size = side != 0 && mark->value != 0 ? fmin(fabs(mark->value), fabs(side)) : fabs(mark->value - side);
    self->has_seen |= less || !(mark->unseen > 0);
    self->inverse_bound += self->has_seen ? 0 : 1 / mark->unseen;
}

static Belief conclude(const Evidence *self, bool is_simulated)
{
    const Observations *used = self->lacks_deviations ? &self->looks : &self->batches;
    Belief belief = {self->looks.mean, 0, MOST_FREEDOM, self->has_seen ? 0 : 1 / self->inverse_bound, self->value};
    if (!is_simulated)
        return belief;
    belief.is_vague = used->count < 2;
    belief.freedom = belief.is_vague ? VAGUE_FREEDOM : fmin(used->count - 1, MOST_FREEDOM);
    belief.error = belief.is_vague ? self->size : sqrt(used->squares / (used->count - 1) / used->weight);
    if (belief.error <= 1e-12 * fabs(self->value))
        belief.error = 0;
    return belief;
}

/* Look 0 has only batches of one run to go by, so it counts only while there is nothing else. */
static Evidence gather(const Design *design, const Design *other, size_t criterion)
{
    Evidence evidence = {criterion};
    for (size_t i = 1; i < design->looks.count && (!other || i < other->looks.count); i++)
        if (design->looks.items[i] && (!other || other->looks.items[i]))
            add_look(&evidence, design->looks.items[i], other ? other->looks.items[i] : NULL);
    for (size_t i = 0; i < MOST_CONFIRMATIONS; i++)
        if (design->fresh[i] && (!other || other->fresh[i]))
            add_look(&evidence, design->fresh[i], other ? other->fresh[i] : NULL);
    if (evidence.looks.count == 0 && design->looks.items[0] && (!other || other->looks.items[0]))
        add_look(&evidence, design->looks.items[0], other ? other->looks.items[0] : NULL);
    return evidence;
}

Belief belief_of(const Designs *designs, const Design *design, size_t criterion)
{
    Evidence evidence = gather(design, NULL, criterion);
    return conclude(&evidence, designs->is_simulated);
}

Belief belief_of_look(const Look *look, size_t criterion)
{
    Evidence evidence = {criterion};
    add_look(&evidence, look, NULL);
    return conclude(&evidence, true);
}

/* Of two that are independent, with Welch's degrees of freedom. */
static Belief sum_of(Belief a, Belief b)
{
    double first = a.error * a.error, second = b.error * b.error, variance = first + second;
    double freedom = variance > 0 ? 1 / (pow(first / variance, 2) / a.freedom + pow(second / variance, 2) / b.freedom)
                                  : MOST_FREEDOM;
    return (Belief){a.mean + b.mean, sqrt(variance), freedom, .is_vague = a.is_vague || b.is_vague};
}

Belief belief_of_difference(const Designs *designs, const Design *first, const Design *second, size_t criterion)
{
    Evidence evidence = gather(first, second, criterion);
    if (evidence.looks.count > 0 && isfinite(evidence.looks.mean))
        return conclude(&evidence, designs->is_simulated);
    Belief less = belief_of(designs, second, criterion);
    less.mean = -less.mean;
    return sum_of(belief_of(designs, first, criterion), less);
}

/* In proportion to a wide interval; few degrees of freedom count against it. */
static double breadth(Belief belief)
{
    return belief.error * (1 + 3.5 / belief.freedom);
}

Belief belief_with_anchor(const Designs *designs, const Design *design, const Design *anchor, size_t criterion)
{
    Belief own = belief_of(designs, design, criterion);
    if (!anchor || design_depth(design) >= design_depth(anchor) || own.error == 0)
        return own;
    Belief base = belief_of(designs, anchor, criterion);
    Belief difference = belief_of_difference(designs, design, anchor, criterion), anchored = sum_of(base, difference);
    if (anchored.is_vague || base.unseen > 0 || breadth(anchored) > 0.7 * breadth(own))
        return own;
    anchored.value = own.value;
    anchored.rests_on_anchor = breadth(base) > breadth(difference);
    return anchored;
}

double chance_above(Belief belief, double bound)
{
    double room = bound - belief.mean;
    /* That nothing at all is lost can be seen, but never proved. */
    if (belief.unseen > 0 && room > 0 && room < 1)
        return pow(0.05, room / belief.unseen);
    if (belief.error == 0)
        return room < 0;
    double t = room / belief.error,
           tail = beta_lower(belief.freedom / 2, 0.5, belief.freedom / (belief.freedom + t * t)) / 2;
    return t > 0 ? tail : 1 - tail;
}

double belief_half_width(Belief belief, double confidence)
{
    return belief.error > 0 ? belief.error * student_critical(confidence, (unsigned)fmax(1, belief.freedom)) : 0;
}
