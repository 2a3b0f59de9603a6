/* A study's results as a document, and the parts of it that other documents use. */
#ifndef ORRERY_DOCUMENTS_RESULTS_H
#define ORRERY_DOCUMENTS_RESULTS_H

#include "document.h"
#include "study/results.h"

typedef struct {
    const Results *results;
    Strings show; /* globs; none for the usual metrics */
} ShownResults;

/* For a Document, whose content is ShownResults. */
void write_results(Writer *writer, const void *shown);

/* Every value: "model", "method", "metrics", "series", "histograms" and "run". A table has none of this. */
void write_results_data(Writer *writer, const ShownResults *shown);
/* For a table: "mm1: 200000 s simulated, ..." */
void write_results_heading(Writer *writer, const Results *results);
/* For a table: the values that are worth the room. */
void write_results_digest(Writer *writer, const ShownResults *shown);

/* The fields that every "run" starts with. */
void write_run_fields(Writer *writer, uint64_t seed, uint64_t replications, uint64_t events, uint64_t fingerprint);
/* The first columns of a sheet of metrics, and a row's cells for them. */
/* clang-format off */
#define METRIC_COLUMNS {"metric"}, {"value", ""}, {"ci95", ""}, {"unit"}, {"note"}
/* clang-format on */
enum { METRIC_COLUMN_COUNT = 5 };
void write_metric_cells(Writer *writer, const char *path, MetricValue metric);
/* For a sentence: "queueing theory". */
const char *method_title(OrrMethod method);

#endif
