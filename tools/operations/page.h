/* Writing the report's page: for `report`, and for any command whose -o may name FILE.html. */
#ifndef ORRERY_OPERATIONS_PAGE_H
#define ORRERY_OPERATIONS_PAGE_H

#include "destination.h"
#include "experiment.h"
#include "pictures/report/report.h"

/* Whether -o ends in .html or .htm. */
bool wants_page(const Invocation *invocation);
/* destination_read(), for a command that can also give a page. For a page it makes sure that Graphviz is there. */
Status destination_or_page_read(Invocation *invocation, Destination *destination);

typedef struct {
    const char *path;
    Experiment experiment; /* the run whose summary, diagram or map, plots and tables the page shows */
    Goals goals;           /* for that summary */
    ReportFinding finding; /* zeroed for a plain report. Its document becomes the invocation's result. */
    Status status;         /* to end with, if that run and the writing go well */
} Page;

/* Schedules the run and the writing. A stage ends with `return page_schedule(...)`. */
Status page_schedule(Invocation *invocation, const Page *page);

#endif
