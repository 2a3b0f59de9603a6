/* The HTML report: one page that holds everything it shows. Its markup, style and scripts are in page/. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "analysis/comparison.h"
#include "documents/document.h"
#include "figure.h"
#include "study/goal.h"

/* A network's map, with loads that a command has worked out. */
typedef struct {
    const char *caption;
    LoadOptions load; /* of the network as it is to be drawn */
    Map utilizations; /* from "link[A:B].utilization" to a double */
} FindingMap;

/* A command's document, as a section above the rest. */
typedef struct {
    const char *title;
    Document document;       /* as a table shows it; its first line leads */
    const char *run_title;   /* heads the rest: "The network with these costs" */
    const Figure *figure;    /* may be NULL; each panel's title is its caption */
    VECTOR(FindingMap) maps; /* they stand above the document's first table */
} ReportFinding;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics; /* its warnings go on the page too */
    const LoadOptions *load;
    const Results *results;
    const MethodAnswer *theory; /* from theory_schedule() */
    Strings command;            /* the words that reproduce it */
    const char *version;
    Strings show;      /* globs of the metrics for its tables; without any, the main ones */
    const Goal *goals; /* which have been checked */
    size_t goal_count;
    ReportFinding finding; /* may be zeroed */
    const char *path;      /* of the page, as the command names it */
} ReportOptions;

/* Asks the study for the series and histograms that a report shows. */
bool report_plan(const Model *model, StudyOptions *study, Arena *arena, Diagnostics *diagnostics);
/* NULL after an error. */
const char *report_page(const ReportOptions *options);

#endif
