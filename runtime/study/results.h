/* The answers of a study. */
#ifndef STUDY_RESULTS_H
#define STUDY_RESULTS_H

#include "model/catalog.h"
#include "stats/histogram.h"
#include "study/owned.h"

/* One metric at each of the results' `times`, averaged over replications. */
typedef struct {
    size_t slot;
    double *values, *ci95;
} Series;

/* All the observations behind a metric. */
typedef struct {
    size_t slot;
    Buckets buckets;
} MetricHistogram;

typedef VECTOR(double) EachValues;

typedef struct {
    Arena arena;
    const Model *model;
    const Catalog *catalog;
    double *values, *ci95; /* by slot; NaN where undefined */
    const char **notes;    /* by slot: a gauge's note, or NULL */
    bool *too_short;       /* by slot: it has no interval because the run was too short for an honest one */
    bool *stopped;         /* by slot, or NULL: that is since its block had come to a stop */
    float *unevenness;     /* by slot, or NULL: the half-width that batches gave before their causes were looked at */
    uint8_t *accuracies;   /* by slot: the OrrAccuracy of a formula */
    double *trials;        /* by slot: of how many a share of 0 or 1 was taken, if chance could have had it otherwise */
    uint64_t replications, events, fingerprint;
    bool partial;     /* it was interrupted */
    bool has_stopped; /* activity ended before the run did, and that tells on the values */
    bool imprecise;   /* the precision that was asked for was not reached */
    double reached;   /* simulated seconds */
    double warmup;    /* seconds */
    RunSpread spread; /* of the last replication */

    OrrList times;                      /* in seconds: the instants, or the ends of the windows */
    VECTOR(Series) series;              /* in order of slot */
    VECTOR(MetricHistogram) histograms; /* in order of slot */
    Strings histogram_globs;            /* by which they were asked for */

    EachValues **each; /* by slot, or NULL: see each.h */
    float *
        deviations; /* by batch, then by slot, or NULL: a value's error is close to their mean, if it has an interval */
    size_t batch_count;
} Results;

/* NaN if the metric is undefined or unknown. */
double results_value(const Results *results, const char *path);
/* Each gives NULL if that slot has none. */
const Series *results_series(const Results *results, size_t slot);
const MetricHistogram *results_histogram(const Results *results, size_t slot);
/* For a share of 0 or 1, how far from that it may be, with 95% confidence if its trials are independent. Otherwise 0.
 */
double results_unseen(const Results *results, size_t slot);
/* How far a value may be from the steady state before chance is ruled out: about three standard errors. For a share
 * that was never seen to happen it is what could have gone unseen, and for a value with no interval, NaN. */
double results_doubt(const Results *results, size_t slot);
/* Warns if the run was too short for an interval on metrics that `show` selects, or without globs on main ones. */
void results_warn_if_short(const Results *results, Strings show, Arena *arena, Diagnostics *diagnostics);
/* A time for people, in the model's unit if it has one. */
QuantityText time_text(const Model *model, double seconds, int digits);
/* An array of NaN. */
double *undefined_values(Arena *arena, size_t count);

/* A metric's unit as JSON and CSV give it: "%" is "fraction", since values run from 0 to 1, and none is "". */
const char *exported_unit(const char *unit);
/* The dot in a metric's path that parts its owner from its name; NULL for a metric of the universe. */
const char *last_dot(const char *path);
/* Whether a table shows it unasked. */
bool metric_is_main(const Metric *metric);
/* Whether it is the mean of a machine's variable. That may be a count or an instant, which is not meant to settle. */
bool metric_is_variable(const Metric *metric);

/* Walks the metrics that globs select: start with (Selection){catalog, globs, {arena}}. A glob matches a metric's path
 * or its owner. With no globs, every metric is selected that is not hidden. */
typedef struct {
    const Catalog *catalog;
    Strings globs;
    Text text;
    size_t next;
    Metric metric;
} Selection;

bool selection_next(Selection *selection);
/* Of the current metric; valid until the selection is next used. */
const char *selection_path(Selection *selection);
bool some_glob_matches(Strings globs, const char *path);
/* Reports each glob that matches no metric, as a mistake in `option`. */
bool globs_select_metrics(const Catalog *catalog, Strings globs, const char *option, Arena *arena,
                          Diagnostics *diagnostics);

#endif
