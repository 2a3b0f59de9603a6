/* All the metrics of a run's records, numbered as readings in the order in which they were added. */
#ifndef STATS_METRIC_TABLE_H
#define STATS_METRIC_TABLE_H

#include "stats/merged.h"
#include "stats/metric.h"

#include <orrery/wiring.h>

/* The metrics of one record: a star's own, a class's, a flow's. They are readings `first` to `first + count - 1`. */
typedef struct {
    const OrrBlock *star;
    const char *owner; /* where shared; otherwise NULL, and the star owns them */
    const char *label; /* "gold" in desk.wait[gold], or NULL */
    const OrrMetric *metrics;
    size_t count, first;
    void *record;
} MetricGroup;

/* Zeroed but for its first two members, it is empty. */
typedef struct MetricTable {
    Arena *arena;
    double ticks_per_second;
    VECTOR(MetricGroup) groups;
    size_t merged_count; /* so many of the last groups belong to no star: each is one merged percentile */
    size_t reading_count;
    OrrTime measuring_since;
    BatchStart *batch_starts;  /* one for each reading, from the first batch on */
    BatchStart *window_starts; /* the same for windows, which are batches that keep their own time */
} MetricTable;

/* Prepares the group's record, and sets its `first`. Groups are added before any batch is read. */
void metric_table_add(MetricTable *table, MetricGroup group);
/* Adds its reading, after all those of the stars. It must outlive the table. */
void metric_table_add_merged(MetricTable *table, const MergedPercentile *percentile);
/* Measuring starts afresh after `now`. */
void metric_table_reset(MetricTable *table, OrrTime now);

/* Each fills in a value for each reading, as metric_value(), metric_end_batch() and metric_instant() give it. What
 * `skipped`, which may be NULL, marks in every call costs no copy of a histogram. */
void metric_table_read(const MetricTable *table, OrrTime now, double *values);
void metric_table_read_batch(MetricTable *table, OrrTime now, double *values, double *weights, const bool *skipped);
void metric_table_read_window(MetricTable *table, OrrTime now, double *values, double *weights, const bool *skipped);
void metric_table_read_instant(const MetricTable *table, double *values);

/* NULL if there is no such reading. */
const MetricGroup *metric_table_group(const MetricTable *table, size_t reading);
/* The field behind a reading; NULL if there is no such reading, or if its field is of another type. */
const void *metric_table_field(const MetricTable *table, size_t reading, OrrType type);

#endif
