/* Gives every record that has percentiles those that the graph adds. */
#ifndef KERNEL_ADDED_PERCENTILES_H
#define KERNEL_ADDED_PERCENTILES_H

#include "base/map.h"
#include "stats/metric_table.h"

/* Both are by address. */
typedef struct {
    Map declarations; /* to the longer lists that take their place */
    Map answers;      /* from a formula's usual percentiles to its added ones */
} AddedPercentiles;

/* In place of metric_table_add(). */
void add_with_percentiles(void *star, MetricGroup group);

/* A formula works out so many: the ORR_PERCENTILES usual ones, and then those that are added. */
size_t percentile_count(const void *star);
double percentile_probability(const void *star, size_t index);
/* `usual` is where a record keeps the first three. */
OrrAnswer get_percentile(const void *star, const OrrAnswer *usual, size_t index);
void set_percentile(const void *star, OrrAnswer *usual, size_t index, OrrAnswer answer);

#endif
