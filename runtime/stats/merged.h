/* One percentile over the observations of several readings. */
#ifndef STATS_MERGED_H
#define STATS_MERGED_H

#include "base/arena.h"

#include <orrery/descriptor.h>

typedef struct {
    /* Its field is the `histogram` of a MergedRecord, or the `answer` where formulas stand in for observations. */
    OrrMetric metric;
    /* Readings: the histograms, or else each formula's own percentile. None if some formula has no such percentile. */
    VECTOR(size_t) sources;
} MergedPercentile;

typedef struct {
    OrrHistogram histogram;
    OrrAnswer answer;
    char reason[128];
    const MergedPercentile *percentile;
    const void **parts; /* the field of each source */
} MergedRecord;

/* Brings the record up to date with its sources. */
void merged_refresh(MergedRecord *record);

#endif
