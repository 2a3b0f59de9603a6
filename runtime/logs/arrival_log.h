/* What a table or a capture says about arrivals: their times in order, and what each one carries. */
#ifndef LOGS_ARRIVAL_LOG_H
#define LOGS_ARRIVAL_LOG_H

#include "logs/capture.h"
#include "tables/table.h"

#include <orrery/arrivals.h>
#include <orrery/transfers.h>

/* What becomes of a row that has a time, but lacks another value. */
typedef enum { MISSING_SKIPS_ROW, MISSING_IS_ZERO, MISSING_IS_NAN } MissingRule;

typedef struct {
    const char *choice; /* a heading or a number; NULL to look for the usual headings */
    UnitChoice unit;
    const char *option; /* by which the user chooses it */
} LogColumn;

typedef struct {
    LogColumn time, size;
    const LogColumn *fields; /* each may be a difference, and has a `usual` unit unless it is a plain number */
    size_t field_count;
    const char *class_column; /* may be NULL */
    bool are_gaps, wants_sizes, wants_priorities, wants_clock;
    MissingRule missing;
    /* Each ends a warning. Without the second, unused columns draw none. */
    const char *if_unordered, *if_unused;
    PacketFilter filter;
} LogRequest;

typedef struct {
    const char *path;
    OrrArrivals arrivals;
    InstantKind kind;
    const double *clock; /* with `wants_clock`, each arrival's time as TableInstants has it `as_written` */
    CaptureSummary capture;
} ArrivalLog;

/* A log as a model keeps it. Its messages wait for a run, as a diagram of the model needs no log. */
typedef struct LoadedLog {
    OrrArrivals arrivals;
    OrrTransferTable transfers; /* in place of those, for a table of transfers */
    Diagnostics *messages;
} LoadedLog;

/* Each keeps nothing in `arena` but the result. */
bool log_from_table(ArrivalLog *log, Arena *arena, const Table *table, const LogRequest *request);
bool log_from_capture(ArrivalLog *log, Arena *arena, const char *path, const LogRequest *request,
                      Diagnostics *diagnostics);

#endif
