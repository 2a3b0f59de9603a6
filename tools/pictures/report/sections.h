/* The parts of a report, which report.c puts together. page/data.js describes the JSON. */
#ifndef REPORT_SECTIONS_H
#define REPORT_SECTIONS_H

#include "base/map.h"
#include "documents/json_tree.h"
#include "pictures/diagram/diagram.h"
#include "report.h"

typedef struct {
    ReportOptions options;
    Arena *arena;
    const Results *results;
    const Model *drawn;           /* with every galaxy as drawn */
    VECTOR(const Block *) blocks; /* of `drawn`: those that some diagram shows */
    Map blocks_by_path;
} Report;

/* Each gives HTML. The diagrams come first, since they find the blocks; they are NULL after an error. */
const char *report_diagrams(Report *report, json_t *data);
const char *report_figures(const Report *report);
const char *report_summary(const Report *report);

void report_add_metrics(const Report *report, json_t *data);
/* The first particles of the run. JSON's null, unless the model is small enough to follow them. */
const json_t *report_trace(const Report *report);

/* What theory gives for a metric of the results. */
Counterpart report_prediction(const Report *report, const Metric *metric);

#endif
