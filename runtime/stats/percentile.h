/* The percentiles that a user asks for beyond those that blocks declare, and their metrics' names: sojourn_p99_9. */
#ifndef STATS_PERCENTILE_H
#define STATS_PERCENTILE_H

#include "base/text.h"

#include <orrery/descriptor.h>

#define LEAST_PERCENTILE 0.0001
#define GREATEST_PERCENTILE 99.9999

typedef struct Percentile {
    double percent;   /* first, for sorting */
    char ending[16];  /* "p99_9" */
    bool is_implicit; /* it was only named somewhere, so tables leave it out unasked */
} Percentile;

/* False if it is out of range. */
bool percentile_of(double percent, Percentile *percentile);
/* Whether blocks declare it. Those are given however few the observations. */
bool is_usual_percentile(const Percentile *percentile);
/* The length of what comes before a percentile's ending: of "sojourn_" in sojourn_p99_9, and 0 in p95. SIZE_MAX for a
 * name that has none. `percentile` may be NULL. */
size_t percentile_stem(const char *name, size_t length, Percentile *percentile);
/* Whether the first is a percentile's name, and the second that of one of the same values. */
bool are_sibling_percentiles(const char *name, const char *other);
const char *percentile_name(Arena *arena, const char *sibling, const Percentile *percentile);
/* One more like `sibling`. */
OrrMetric percentile_metric(Arena *arena, const OrrMetric *sibling, const Percentile *percentile, bool is_main);

#endif
