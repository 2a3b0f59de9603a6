/* What a run writes as it goes: the trace of its particles, its log, and the files of its stars. */
#ifndef ORRERY_OPERATIONS_RECORDING_H
#define ORRERY_OPERATIONS_RECORDING_H

#include "base/file.h"
#include "kernel/run.h"
#include "options.h"

typedef struct {
    const char *glob;
    int level;
} Verbosity;

typedef struct {
    const Graph *graph;
    OutputFile trace, log;
    bool has_trace_records;
    double from, to; /* seconds */
    VECTOR(uint64_t) particles;
    bool *is_traced; /* by star; NULL for all */
    const SymbolFamily *job_classes, *addresses;
    VECTOR(Verbosity) verbosities;
    int *levels;      /* of the log, by star; NULL without one */
    FILE *log_stream; /* the file, or the console's */
} Recording;

/* --trace and its filters, --log, --verbose, --flow-records and --output-dir. */
extern const Option recording_options[];
Status recording_read(Invocation *invocation, Recording *recording);
/* Opens the files, and points the options at them. The recording must last as long as the invocation's arena. */
bool recording_start(Invocation *invocation, Recording *recording, const Graph *graph, RunOptions *options);
/* After a failed run, a trace or log that holds something is kept, because it shows what led to the failure. */
bool recording_finish(Invocation *invocation, Recording *recording, bool run_succeeded);

#endif
