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
const char *report_finding(const Report *report);
/* A picture for each panel, under its title. Without gnuplot there is none. */
const char *report_hung(const Report *report, const Figure *figure);

/* Rows of the summary; each adds none where it has nothing to say. */
void report_add_page_times(const Report *report, Text *html);
void report_add_bottleneck(const Report *report, Text *html);

void report_add_metrics(const Report *report, json_t *data);
/* The first particles of the run. JSON's null, unless the model is small enough to follow them. */
const json_t *report_trace(const Report *report);

/* What theory gives for a metric of the results. */
Counterpart report_prediction(const Report *report, const Metric *metric);

typedef struct {
    const char *star; /* its path */
    Metric mean;      /* under the name of the outermost galaxy that exports it */
} PageClients;

typedef struct {
    VECTOR(PageClients) clients;
    VECTOR(Metric) percentiles; /* the universe's own, over page times */
} PageTimes;

PageTimes find_page_times(const Catalog *catalog, Arena *arena);
/* The paths of those that are plotted over time. */
Strings plotted_page_times(const Catalog *catalog, Arena *arena);

/* Each gives HTML. In "4 s ± 0.24 s" the interval takes the value's unit. */
const char *report_amount(const Report *report, double value, const char *unit);
const char *report_interval(const Report *report, double value, double ci95, const char *unit);
const char *report_estimate(const Report *report, const Metric *metric);
const char *report_name(const Report *report, const Metric *metric);
/* An item of a list, with its name, value and meaning. */
void report_add_figure(const Report *report, const Metric *metric, Text *html);
/* False unless the block has that metric, with a finite value. */
bool report_find(const Report *report, const char *owner, const char *name, Metric *metric);

#endif
