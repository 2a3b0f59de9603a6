/* Confidence intervals from a few dozen batches: consecutive stretches of one run, or sets of replications. */
#ifndef STUDY_BATCHES_H
#define STUDY_BATCHES_H

#include "study/plan.h"

enum { FEWEST_BATCHES = 8, MOST_BATCHES = 64, SKETCH_KNOTS = 62 };

/* Values are summed as differences from the first one seen. Single precision is then ample for an interval, and a
 * constant has exactly no spread. */
typedef struct {
    float sum, weight;
} BatchCell;

/* A batch's quantiles at fixed probabilities. See percentiles.h. */
typedef struct {
    double count;
    float values[SKETCH_KNOTS];
} BatchQuantiles;

/* Where a sketch has its knots. */
typedef enum { ZONE_MIDDLE, ZONE_LOW_TAIL, ZONE_HIGH_TAIL, ZONE_COUNT } SketchZone;

static inline SketchZone zone_of(double probability)
{
    return probability < 0.005 ? ZONE_LOW_TAIL : probability > 0.995 ? ZONE_HIGH_TAIL : ZONE_MIDDLE;
}

typedef struct {
    const Plan *plan;
    bool consecutive; /* stretches of one run, whose totals are added as rates */
    size_t capacity;
    size_t capacity_on_request;    /* for the replications' histograms that are kept on request; it may be less */
    size_t count;                  /* that are in use */
    double *origins;               /* by reading */
    BatchCell *cells;              /* by slot, then by batch */
    BatchQuantiles *sketches;      /* by the plan's histograms, then by zone, then by batch */
    size_t zones;                  /* 1, or ZONE_COUNT if some quantile lies far out */
    double *slacks;                /* by the plan's readings of histograms: see histogram_slack() */
    double critical[MOST_BATCHES]; /* Student's t by degrees of freedom; 0 until it is needed */
} Batches;

typedef struct {
    double half_width;
    bool too_short;
    unsigned freedom; /* of Student's t in it */
} Interval;

/* Larger models get fewer batches, which bounds memory. */
Batches batches_create(const Plan *plan, bool consecutive, Arena *arena);
/* Estimating rewrites cells, so an estimate that more batches are to follow is made from a copy. */
Batches batches_copy(const Batches *batches, Arena *arena);
void batches_add(Batches *batches, size_t batch, size_t reading, double value, double weight);
void batches_clear(Batches *batches, size_t reading);
/* Makes all its batches the same. */
void batches_flatten(Batches *batches, size_t reading);
/* How many come before those that are all like the last. */
size_t batches_until_constant(const Batches *batches, size_t reading);
/* Whether the last batch has a say in the reading. */
bool batches_end_with_weight(const Batches *batches, size_t reading);
/* Of a reading that is a mean; NaN if the batches are too short or too few. */
double batches_half_width(Batches *batches, size_t reading);
/* Of the mean of deviations that the caller has made, as cells of weight 1. It needs no plan. */
Interval batches_interval(Batches *batches, const BatchCell *cells);
/* One reading's mean in each batch. */
void batches_means(const Batches *batches, size_t reading, double *means);
/* Fills in `ci95` and `too_short`, given `values`. A reading that has an interval of its own keeps it. */
void batches_estimate(Batches *batches, Results *results, Arena *scratch);

#endif
