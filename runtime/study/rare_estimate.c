#include "study/rare_estimate.h"

#include "math/student.h"

#include <math.h>

enum { GROUPS = 64 };

YieldPool yield_pool_create(const SplittingPlan *plan, Arena *arena)
{
    return (YieldPool){plan->event, arena, (double)(plan->roots * plan->slices),
                       .groups = ARENA_NEW(arena, MetricSums, GROUPS * plan->event->sources.count)};
}

void yield_pool_add(YieldPool *pool, const Yield *yield)
{
    size_t sources = pool->event->sources.count;
    MetricSums *group = &pool->groups[pool->trials++ % GROUPS * sources];
    for (size_t i = 0; i < sources; i++) {
        group[i].amount += yield->sums[i].amount;
        group[i].weight += yield->sums[i].weight;
    }
    for (size_t i = 0; i < yield->scores.count; i++)
        PUSH(pool->arena, pool->scores, yield->scores.items[i]);
}

static double value_without(const YieldPool *pool, size_t left_out, double *slots)
{
    const RareEvent *event = pool->event;
    for (size_t i = 0; i < event->sources.count; i++) {
        MetricSums all = {0};
        for (size_t group = 0; group < GROUPS; group++) {
            all.amount += group == left_out ? 0 : pool->groups[group * event->sources.count + i].amount;
            all.weight += group == left_out ? 0 : pool->groups[group * event->sources.count + i].weight;
        }
        slots[event->sources.items[i]] = all.weight > 0 ? all.amount / all.weight : NAN;
    }
    catalog_derive(event->catalog, slots);
    return slots[event->metric.slot];
}

static double jackknife_half_width(const YieldPool *pool, double value, double *slots)
{
    size_t count = pool->trials < GROUPS ? (size_t)pool->trials : GROUPS;
    if (count < 2)
        return NAN;
    double squares = 0;
    for (size_t group = 0; group < count; group++)
        squares += pow(value_without(pool, group, slots) - value, 2);
    return student_critical(0.95, (unsigned)count - 1) * sqrt(squares * (double)(count - 1) / (double)count);
}

/* Hill's estimate of 1/a, where the upper tail of the sorted scores falls as x^-a. From 1/2 on there is no variance. */
static double tail_heaviness(const Samples *scores)
{
    size_t count = (size_t)fmin((double)scores->count / 10, 2 * sqrt((double)scores->count));
    const double *tail = scores->items + scores->count - count;
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += log(tail[i] / tail[-1]);
    return sum / (double)count;
}

/* The sum of the scores' shares of their total, each to a power. */
static double concentration(const Samples *scores, double power)
{
    double total = 0, sum = 0;
    for (size_t i = 0; i < scores->count; i++)
        total += scores->items[i];
    for (size_t i = 0; i < scores->count; i++)
        sum += pow(scores->items[i] / total, power);
    return sum;
}

/* Few trials may agree by chance, and then the many slices tell better. */
RareEstimate yield_pool_estimate(YieldPool *pool, const double *values)
{
    SCRATCH_ARENA(scratch);
    const Samples *scores = &pool->scores;
    sort(scores->items, scores->count, sizeof(double), compare_numbers);
    double *slots = arena_copy(&scratch, values, catalog_slot_count(pool->event->catalog), sizeof *slots);
    RareEstimate estimate = {value_without(pool, GROUPS, slots), .is_sparse = scores->count < LEAST_SCORES};
    estimate.ci95 = jackknife_half_width(pool, estimate.value, slots);
    if (estimate.is_sparse)
        return estimate;
    double squares = concentration(scores, 2), variance_of_variance = concentration(scores, 4) / (squares * squares);
    double among_slices =
        1.96 * fabs(estimate.value) * sqrt(fmax(squares - 1 / (pool->slices_of_a_trial * (double)pool->trials), 0));
    if (among_slices > estimate.ci95)
        estimate.ci95 = among_slices;
    estimate.is_skewed = variance_of_variance > 0.1 || tail_heaviness(scores) > 0.5;
    return estimate;
}
