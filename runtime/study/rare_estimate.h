/* The estimate that trials of splitting give together, and whether its interval can be trusted. */
#ifndef STUDY_RARE_ESTIMATE_H
#define STUDY_RARE_ESTIMATE_H

#include "study/splitting.h"

enum { LEAST_SCORES = 200 }; /* for an interval */

typedef struct {
    const RareEvent *event;
    Arena *arena;
    double slices_of_a_trial;
    uint64_t trials;
    MetricSums *groups; /* by group of trials, then by source */
    Samples scores;
} YieldPool;

typedef struct {
    double value, ci95;
    bool is_sparse; /* too few slices have had a case to judge by */
    bool is_skewed; /* a few of them outweigh the rest, so that the spread which was seen understates the true one */
} RareEstimate;

YieldPool yield_pool_create(const SplittingPlan *plan, Arena *arena);
void yield_pool_add(YieldPool *pool, const Yield *yield);
/* `values` are an ordinary run's, by slot. It sorts the pool's scores. */
RareEstimate yield_pool_estimate(YieldPool *pool, const double *values);

#endif
