/* The HTML report: one page that holds everything it shows. Its markup, style and scripts are in page/. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "analysis/comparison.h"
#include "study/goal.h"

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
} ReportOptions;

/* Asks the study for the series and histograms that a report shows. */
bool report_plan(const Model *model, StudyOptions *study, Arena *arena, Diagnostics *diagnostics);
/* NULL after an error. */
const char *report_page(const ReportOptions *options);

#endif
