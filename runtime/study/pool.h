/* Pooling replications, in order, into one set of results. Memory does not grow with their number. */
#ifndef STUDY_POOL_H
#define STUDY_POOL_H

#include "study/causes.h"
#include "study/replication.h"

/* A running mean and sum of squared deviations. */
typedef struct {
    double count, mean, squares;
} Moments;

typedef struct {
    const Plan *plan;
    Arena *arena;
    uint64_t count;
    RunSummary summary;
    double *values, *weights; /* by reading */
    Batches batches;          /* replications are dealt to these in turn */
    OrrHistogram *histograms; /* for each of the plan's: one for each batch, then the whole */
    Moments *series;
} Pool;

Pool pool_create(const Plan *plan, Arena *arena);
/* A replication as bytes, for pool_add(). */
void sample_pack(const Plan *plan, const RunSample *sample, const Run *run, Text *bytes);
RunSummary packed_summary(const Text *bytes);
const double *packed_readings(const Text *bytes);
void pool_add(Pool *pool, const Text *bytes);
/* Fills in everything but the notes and the histograms, given `replications`. */
void pool_estimate(Pool *pool, const Causes *causes, Results *results, Arena *scratch);
const OrrHistogram *pool_histogram(const Pool *pool, size_t histogram);

#endif
