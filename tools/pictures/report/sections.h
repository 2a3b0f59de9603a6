/* The parts of a report, which report.c puts together. page/data.js describes the JSON. */
#ifndef REPORT_SECTIONS_H
#define REPORT_SECTIONS_H

#include "base/map.h"
#include "documents/json_tree.h"
#include "pictures/diagram/diagram.h"
#include "pictures/scene/scene.h"
#include "report.h"

typedef struct {
    const Block *root;
    const Scene *scene; /* NULL for a map, and for a diagram that several galaxies share */
    json_t *json;
} ReportView;

/* A file that the run read, and what the page calls it. */
typedef struct {
    const char *path, *name;
} ReportFile;

typedef VECTOR(ReportFile) ReportFiles;

typedef struct {
    ReportOptions options;
    Arena *arena;
    const Results *results;
    const Model *drawn;           /* with every galaxy as drawn */
    VECTOR(const Block *) blocks; /* of `drawn`: those that some diagram shows */
    Map blocks_by_path;
    VECTOR(ReportView) views;
    ReportFiles files; /* the universe comes first */
} Report;

/* Each gives HTML. The diagrams come first, since they find the blocks; they are NULL after an error. */
const char *report_diagrams(Report *report, json_t *structure);
const char *report_figures(const Report *report);
const char *report_summary(const Report *report);
const char *report_finding(const Report *report);
/* As a POSIX shell takes it. */
const char *report_command_line(const Report *report);
const char *report_sources(const Report *report);
/* A picture for each panel, under its title. Without gnuplot there is none. */
const char *report_hung(const Report *report, const Figure *figure);

/* Rows of the summary; each adds none where it has nothing to say. */
void report_add_page_times(const Report *report, Text *html);
void report_add_bottleneck(const Report *report, Text *html);

void report_add_metrics(const Report *report, json_t *data);
/* JSON's list of the views' films, if the model is small enough to follow its jobs. It adds their sheets to the views.
 */
const char *report_films(const Report *report);

ReportFiles report_find_files(const Report *report);
/* The text with the files' names in place of their paths. */
const char *report_without_folders(const Report *report, const char *text);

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

/* The model's unit of time. Without one, a long time is in hours or days, as in playback/format.js; otherwise NULL. */
const char *report_time_unit(const Report *report, double value, const char *unit);

/* Each gives HTML. A time that the model sets is in hours or days only if that makes it a whole number. */
const char *report_set_time(const Report *report, double seconds);
const char *report_amount(const Report *report, double value, const char *unit);
/* With its interval, its bound, or "± ?". */
const char *report_measured(const Report *report, MetricValue estimate);
const char *report_estimate(const Report *report, const Metric *metric);
const char *report_name(const Report *report, const Metric *metric);
/* An item of a list, with its name, value and meaning. */
void report_add_figure(const Report *report, const Metric *metric, Text *html);
/* False unless the block has that metric, with a finite value. */
bool report_find(const Report *report, const char *owner, const char *name, Metric *metric);

#endif
