/* One metric of one record: preparing the counts, tallies, levels and histograms behind it, and reading it from them.
 */
#ifndef STATS_METRIC_H
#define STATS_METRIC_H

#include "base/arena.h"
#include "stats/spread.h"

#include <orrery/descriptor.h>

/* The time that has been measured, in ticks. */
typedef struct {
    OrrTime since, now;
    double ticks_per_second;
} MeasuredTime;

/* What a value is worked out from. Each member only adds up over time, so a batch is a difference of two. */
typedef struct {
    double amount, weight; /* a weight of NaN marks a total */
} MetricSums;

/* How a metric stood when the current batch began. Zeroed, it stands for the start of measuring. */
typedef struct {
    MetricSums sums;
    OrrHistogram *histogram; /* for a quantile */
    Spread *spread;          /* for a cv */
} BatchStart;

/* Histograms take their buckets from the arena: the first call's, and then the second's. */
void metric_prepare(const OrrMetric *metric, void *record, Arena *arena);
void metric_move(const OrrMetric *metric, void *record, Arena *arena);
/* Forgets what was measured. A level keeps its value, and a gauge, an answer or a plain number is left alone. */
void metric_reset(const OrrMetric *metric, void *record, OrrTime now);

/* NaN means undefined. */
double metric_value(const OrrMetric *metric, const void *record, MeasuredTime time);
/* A level's value, or what the metric's `instant` gives; NaN for the rest. */
double metric_instant(const OrrMetric *metric, void *record);

typedef struct {
    double value;
    double weight; /* a mean's denominator, a quantile's or a cv's observations, 1 for a total, and 0 for the rest */
} BatchValue;

/* The value since `start`, which then moves up to now. For a quantile that takes a copy of the histogram, in `arena`.
 * Without an arena, whatever adds up over time is NaN, and only its weight is given. */
BatchValue metric_end_batch(const OrrMetric *metric, const void *record, MeasuredTime time, BatchStart *start,
                            Arena *arena);
void batch_start_clear(BatchStart *start);

#endif
