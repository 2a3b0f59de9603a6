/* Each batch of a look is an observation: the look's score plus the batch's deviation. */
#include "study/search/belief.h"

#include "math/special.h"
#include "math/student.h"

#include <math.h>

enum { VAGUE_FREEDOM = 4, MOST_FREEDOM = 200 };

typedef struct {
    double count, weight, mean, squares;
} DesignSamples;

static void observe(DesignSamples *self, double value, double weight)
{
    double step = value - self->mean;
    self->count++;
    self->weight += weight;
    self->mean += step * (weight / self->weight);
    self->squares += weight * step * (value - self->mean);
}

typedef struct {
    size_t criterion;
    DesignSamples batches, looks; /* the second serve if some look has no deviations */
    bool lacks_deviations;
    double value, size;   /* the criterion's own, and the lesser of the two sides of the score */
    double inverse_bound; /* of a share that has not been seen */
    bool has_seen;
} Evidence;

/* `other` is the look to subtract, or NULL. */
static void add_look(Evidence *self, const Look *look, const Look *other)
{
    const CriterionMark *mark = &look->marks[self->criterion], *less = other ? &other->marks[self->criterion] : NULL;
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
    const DesignSamples *used = self->lacks_deviations ? &self->looks : &self->batches;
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

typedef enum { LOOKS_OF_SEARCH = 1, LOOKS_FRESH = 2, LOOKS_ALL = 3 } WhichLooks;

/* Look 0 has only batches of one run to go by, so it counts only while there is nothing else. */
static Evidence gather(const Design *design, const Design *other, size_t criterion, WhichLooks which)
{
    Evidence evidence = {criterion};
    bool searches = which & LOOKS_OF_SEARCH;
    for (size_t i = 1; searches && i < design->looks.count && (!other || i < other->looks.count); i++)
        add_look(&evidence, design->looks.items[i], other ? other->looks.items[i] : NULL);
    for (size_t i = 0; (which & LOOKS_FRESH) && i < MOST_CONFIRMATIONS; i++)
        if (design->fresh[i] && (!other || other->fresh[i]))
            add_look(&evidence, design->fresh[i], other ? other->fresh[i] : NULL);
    if (searches && evidence.looks.count == 0 && design->looks.items[0] && (!other || other->looks.items[0]))
        add_look(&evidence, design->looks.items[0], other ? other->looks.items[0] : NULL);
    return evidence;
}

Belief belief_of(const Designs *designs, const Design *design, size_t criterion)
{
    Evidence evidence = gather(design, NULL, criterion, LOOKS_ALL);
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
    Evidence evidence = gather(first, second, criterion, LOOKS_ALL);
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

/* Two independent beliefs about one score, each by its precision. */
static Belief merged(Belief a, Belief b)
{
    if (b.is_vague || b.error == 0)
        return a;
    double share = pow(a.error, 2) / (pow(a.error, 2) + pow(b.error, 2));
    return sum_of((Belief){a.mean * (1 - share), a.error * (1 - share), a.freedom},
                  (Belief){b.mean * share, b.error * share, b.freedom});
}

/* The anchor's fresh looks would count twice where the design has had them too, so then they are left out. */
Belief belief_with_anchor(const Designs *designs, const Design *design, const Design *anchor, size_t criterion)
{
    Belief own = belief_of(designs, design, criterion);
    if (!anchor || design_depth(design) >= design_depth(anchor) || own.error == 0)
        return own;
    Evidence fresh = gather(design, NULL, criterion, LOOKS_FRESH);
    Evidence of_anchor = gather(anchor, NULL, criterion, fresh.looks.count > 0 ? LOOKS_OF_SEARCH : LOOKS_ALL);
    Evidence shared = gather(design, anchor, criterion, LOOKS_OF_SEARCH);
    if (shared.looks.count == 0 || !isfinite(shared.looks.mean))
        return own;
    Belief base = conclude(&of_anchor, true), difference = conclude(&shared, true), anchored = sum_of(base, difference);
    if (anchored.is_vague || base.unseen > 0)
        return own;
    if (fresh.looks.count > 0)
        anchored = merged(anchored, conclude(&fresh, true));
    if (breadth(anchored) > (fresh.looks.count > 0 ? 1 : 0.7) * breadth(own))
        return own;
    anchored.value = own.value;
    anchored.is_anchored = true;
    anchored.rests_on_anchor = breadth(base) > breadth(difference);
    return anchored;
}

double chance_above(Belief belief, double bound)
{
    double room = bound - belief.mean;
    /* Seeing no case speaks for a low share if the runs were long enough, and never against it. That there is none at
     * all can be seen, but never proved. */
    if (belief.unseen > 0 && room > 0 && room < 1)
        return fmin(pow(0.05, room / belief.unseen), 0.5);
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
