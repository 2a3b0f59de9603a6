/* A model's metrics by name: the stars' readings, what galaxies export, and what is derived from them. */
#ifndef MODEL_CATALOG_H
#define MODEL_CATALOG_H

#include "kernel/run.h"
#include "model/model.h"

typedef struct Catalog Catalog;

typedef struct {
    const char *owner; /* "desk", "flow[A:B]", or "" for the universe */
    const char *name;
    const char *label;     /* or NULL */
    const OrrMetric *info; /* its unit, doc and `detail`; also its statistic, unless it is derived */
    const Block *block;    /* NULL if stars share it */
    size_t slot;           /* where its value stands; several metrics may share one */
    bool hidden;           /* inside a galaxy that does not export it: shown only on request */
} Metric;

/* Serves every run of the model, and outlives `run`. NULL after an error. */
Catalog *catalog_create(const Model *model, const Run *run, Diagnostics *diagnostics);
void catalog_free(Catalog *catalog);

/* Metrics are in order of owner, and within one owner as they were declared. */
size_t catalog_count(const Catalog *catalog);
Metric catalog_metric(const Catalog *catalog, size_t index);
/* "desk.wait[gold]"; valid until `text` is next used, whose content it replaces. */
const char *metric_path(const Metric *metric, Text *text);
bool catalog_find(const Catalog *catalog, const char *path, Metric *metric);
void catalog_suggest(const Catalog *catalog, Arena *arena, Suggestion *suggestion);

/* The first slots are the stars' readings, and the next the merged percentiles; the rest are derived. */
size_t catalog_slot_count(const Catalog *catalog);
/* What a run must be given with run_add_merged(), if its readings are to serve catalog_derive(). */
const MergedPercentile *catalog_merged(const Catalog *catalog, size_t *count);
/* The one whose reading a slot is, or NULL. */
const MergedPercentile *catalog_merged_at(const Catalog *catalog, size_t slot);
/* Fills in the derived slots. Safe to call from several threads. */
void catalog_derive(const Catalog *catalog, double *slots);
/* Evaluates an expression over the metrics and the universe's parameters, such as a goal. */
bool catalog_evaluate(const Catalog *catalog, const double *slots, const Expression *expression, Arena *arena,
                      Diagnostics *diagnostics, Value *value);
/* For a Scope of the caller's: a metric's value with its dimension, or with a `*` in the path a list of them. */
Lookup catalog_look_up(const Catalog *catalog, const double *slots, const char *path, Arena *arena, Value *value);

#endif
