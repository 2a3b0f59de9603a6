/* The parts of a report, which report.c puts together. page/data.js describes the JSON. */
#ifndef REPORT_SECTIONS_H
#define REPORT_SECTIONS_H

#include "base/map.h"
#include "pictures/diagram/diagram.h"
#include "report.h"

#include <jansson.h>

typedef struct {
    ReportOptions options;
    Arena *arena;
    const Results *results;
    const Results *theory;        /* NULL if there is none */
    const char *theory_obstacle;  /* why not, if it was tried */
    const Model *drawn;           /* with every galaxy as drawn */
    VECTOR(const Block *) blocks; /* of `drawn`: those that some diagram shows */
    Map blocks_by_path;
    Graphviz *graphviz;
} Report;

/* Each gives HTML. The diagrams come first, since they find the blocks; they are NULL after an error. */
const char *report_diagrams(Report *report, json_t *data);
const char *report_figures(const Report *report);
const char *report_summary(const Report *report);

void report_add_metrics(const Report *report, json_t *data);
/* The first particles of the run. JSON's null, unless the model is small enough to follow them. */
json_t *report_trace(const Report *report);

typedef struct {
    double value; /* NaN if theory gives none */
    const char *note;
    bool differs; /* by more than the simulation's own error explains */
} Prediction;

Prediction report_prediction(const Report *report, const Metric *metric);

/* JSON has null for what it cannot hold. */
json_t *json_of_number(double number);
json_t *json_of_text(const char *text);

#endif
