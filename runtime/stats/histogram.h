/* The buckets behind an OrrHistogram: 128 to an octave, so a quantile is within 0.8% whatever the scale. */
#ifndef STATS_HISTOGRAM_H
#define STATS_HISTOGRAM_H

#include "base/arena.h"
#include "stats/spread.h"

#include <orrery/statistics.h>

#include <stdbool.h>

typedef struct {
    double low, high; /* both 0 for the observations that are exactly 0 */
    double count;
} Bucket;

typedef VECTOR(Bucket) Buckets;

/* Makes a histogram empty and ready for use. Its buckets come from the arena as they are needed. */
void histogram_init(OrrHistogram *histogram, Arena *arena);
/* Takes further buckets from another arena. */
void histogram_move(OrrHistogram *histogram, Arena *arena);
/* For an empty one: from now on, histogram_spread() is accurate however large the mean. */
void histogram_keep_spread(OrrHistogram *histogram);
Spread histogram_spread(const OrrHistogram *histogram);
void histogram_clear(OrrHistogram *histogram);
void histogram_add(OrrHistogram *into, const OrrHistogram *from);
/* The buckets that hold something, in ascending order. */
Buckets histogram_buckets(const OrrHistogram *histogram, Arena *arena);
/* Adds a histogram that was taken apart into its tally and its buckets. */
void histogram_add_buckets(OrrHistogram *into, const OrrTally *tally, const Bucket *buckets, size_t count);
/* Of the observations that are not in `earlier`, which may be NULL. NaN if there are none. */
double histogram_quantile(const OrrHistogram *histogram, const OrrHistogram *earlier, double probability, bool whole);
/* The same for ascending probabilities, in one pass. */
void histogram_quantiles(const OrrHistogram *histogram, const OrrHistogram *earlier, const double *probabilities,
                         size_t count, double *values);
/* How far off a quantile may be for having been interpolated: within its bucket, if that stands out from its neighbours
 * as one with a constant in it does, and otherwise 0. */
double histogram_slack(const OrrHistogram *histogram, double quantile);

#endif
