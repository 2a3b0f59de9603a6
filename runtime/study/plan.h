/* What every replication of a study measures, and when. */
#ifndef STUDY_PLAN_H
#define STUDY_PLAN_H

#include "study/options.h"
#include "study/results.h"
#include "study/scheduler.h"

/* How a reading combines over stretches of time and over replications. */
typedef enum {
    READING_MEAN,  /* by weight */
    READING_LEVEL, /* a mean over time, which may never settle */
    READING_SHARE, /* a mean whose weight counts trials, such as a loss */
    READING_TOTAL, /* adds up over time */
    READING_SHAPE, /* a quantile or a cv, which is biased in a small sample */
    READING_MIN,
    READING_MAX,
    READING_STATE, /* at one instant */
    READING_GAUGE,
} ReadingKind;

typedef struct {
    size_t reading;
    size_t histogram; /* among the plan's */
    const OrrMetric *metric;
} HistogramReading;

typedef struct {
    const Model *model;
    const StudyOptions *options;
    const Catalog *catalog;
    size_t readings, slots;
    const MergedPercentile *merged; /* the last of the readings */
    size_t merged_count;
    uint8_t *kinds;                           /* a ReadingKind for each reading */
    bool *has_instant;                        /* by reading */
    bool *is_tally;                           /* by reading: a mean whose weight counts its terms */
    bool *is_quantile;                        /* by reading */
    bool *skipped;                            /* by reading: quantiles whose histograms are not among those below */
    VECTOR(size_t) histograms;                /* a reading of each distinct one */
    VECTOR(HistogramReading) from_histograms; /* every reading of these, in order */
    size_t unasked_histograms; /* how many there would be if nothing were shown, which must not move other intervals */
    bool *is_on_request;       /* by histogram, or NULL: it is one of the rest */

    OrrTime warmup;
    OrrTime window;              /* 0 if there are none */
    VECTOR(OrrTime) times;       /* of the series: instants, or the ends of windows */
    VECTOR(size_t) series_slots; /* ascending */
    size_t added_percentiles;    /* readings that have no say in the batches, so that asking for one changes no other */
} Plan;

/* Names the metrics of a run that has been set up, and sorts its readings into kinds. The arena owns the catalog. */
bool plan_create(Plan *plan, const Model *model, const StudyOptions *options, const Run *run, Arena *arena,
                 Diagnostics *diagnostics);
/* Lays out the series, once the warm-up is known. */
bool plan_series(Plan *plan, Arena *arena, Diagnostics *diagnostics);
double plan_seconds(const Plan *plan, OrrTime ticks);

#endif
