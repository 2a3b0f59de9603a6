/* What a star measures with. It only adds; the engine resets these after the warm-up and reads metrics from them. */
#ifndef ORRERY_STATISTICS_H
#define ORRERY_STATISTICS_H

#include <orrery/api.h>
#include <orrery/particle.h>

#include <stddef.h>

/* A running total: jobs, bits, seconds. */
typedef struct {
    double total;
} OrrCount;

/* Observations, one for each job. In a tally that has an ORR_CV metric the engine sets the sign bit of `squares`, which
 * then holds minus the sum of squares about the mean (Welford), so that a large mean costs it no digits. */
typedef struct {
    double count, sum, squares, min, max;
} OrrTally;

/* A quantity that holds between changes, such as a queue's length. Its mean is over time. */
typedef struct {
    double value;
    double area; /* value times ticks, up to `since` */
    OrrTime since;
    double min, max; /* of the values that held for some time */
    double initial;  /* the value when the warm-up ended */
} OrrLevel;

/* Observations that are not negative, with their distribution in bounded memory. */
typedef struct {
    OrrTally tally;
    struct OrrBuckets *buckets;
} OrrHistogram;

/* An estimate that the star works out itself. It starts undefined (NaN). */
typedef struct {
    double value;
    double ci95;
    const char *note; /* how it was reached; must outlive the run */
} OrrGauge;

typedef enum {
    ORR_UNSTATED,
    ORR_EXACT,
    ORR_APPROXIMATE,
    ORR_UNSTABLE, /* a queue is overloaded, so there is no steady state */
} OrrAccuracy;

/* How far an answer can be trusted, and why. It is shown as a note, such as "exact: Erlang B". */
typedef struct {
    OrrAccuracy accuracy;
    const char *reason; /* must outlive the run; NULL for no note */
} OrrBasis;

/* What a formula gives. It starts undefined (NaN). */
typedef struct {
    double value;
    OrrBasis basis;
} OrrAnswer;

/* A NaN stands for no formula, and gets no note. */
static inline OrrAnswer orr_answer(double value, OrrBasis basis)
{
    OrrAnswer answer = {value, {ORR_UNSTATED, NULL}};
    if (!__builtin_isnan(value))
        answer.basis = basis;
    return answer;
}

static inline void orr_count(OrrCount *count, double amount)
{
    count->total += amount;
}

static inline void orr_tally(OrrTally *tally, double value)
{
    if (__builtin_expect(!__builtin_signbit(tally->squares), 1)) {
        tally->squares += value * value;
    } else if (tally->count > 0) {
        double step = value - tally->sum / tally->count;
        tally->squares -= step * step * tally->count / (tally->count + 1);
    }
    tally->count += 1;
    tally->sum += value;
    tally->min = value < tally->min ? value : tally->min;
    tally->max = value > tally->max ? value : tally->max;
}

static inline void orr_level_set(OrrLevel *level, OrrTime now, double value)
{
    if (now > level->since) {
        level->area += level->value * (double)(now - level->since);
        level->since = now;
        level->min = level->value < level->min ? level->value : level->min;
        level->max = level->value > level->max ? level->value : level->max;
    }
    level->value = value;
}

static inline void orr_level_add(OrrLevel *level, OrrTime now, double change)
{
    orr_level_set(level, now, level->value + change);
}

/* The histogram must be the field of some metric. */
ORR_API void orr_observe(OrrHistogram *histogram, double value);
/* The same value, so many times. */
ORR_API void orr_observe_many(OrrHistogram *histogram, double value, uint64_t times);

#endif
