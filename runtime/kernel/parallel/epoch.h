/* An epoch: a stretch of windows in which each worker keeps its regions. A window is no longer than the lookahead, so
 * within one no region can affect another. After each, the workers meet and exchange their messages. */
#ifndef KERNEL_PARALLEL_EPOCH_H
#define KERNEL_PARALLEL_EPOCH_H

#include "kernel/parallel/outbox.h"

/* What a worker tells the others at the end of a window. */
typedef struct {
    OrrTime next;     /* its earliest event or message */
    uint64_t busiest; /* the most events that one of its regions had */
    uint64_t events;
    bool wants_pause;
} WindowReport;

/* Of the first windows of a partitioned run. The critical events are those of each window's busiest region. */
typedef struct {
    uint64_t windows, events, critical_events;
} CriticalPath;

/* A thread with its share of the regions. */
typedef struct {
    _Alignas(CACHE_LINE) atomic_uint_fast64_t windows_done;
    WindowReport reports[2]; /* by the window's parity */
    _Alignas(CACHE_LINE) struct Epoch *epoch;
    Region **regions;
    size_t region_count;
    Outbox *outboxes;               /* to each worker */
    OrrTime reached, window_length; /* at the end of an epoch */
    CriticalPath critical_path;     /* likewise */
    double epoch_seconds;           /* of the last epoch, less the waiting */
    double busy_seconds, events;    /* of recent epochs */
    Thread thread;
} Worker;

typedef struct Epoch {
    const Run *run;
    Worker *workers; /* the first is the calling thread */
    unsigned threads;
    OrrTime lookahead; /* the least delay of the wires between regions */
    OrrTime limit;     /* it ends there, */
    double deadline;   /* or soon after this by the wall clock */

    /* Carried from one epoch to the next. */
    OrrTime reached;       /* no region has an event left at or before it */
    OrrTime window_length; /* the lookahead, or less if that would hold too many events */
    CriticalPath critical_path;

    atomic_bool has_failed, is_out_of_memory;
} Epoch;

/* False if some threads could not be started, in which case nothing was run. A worker's failure escapes from here, once
 * all have stopped. */
bool epoch_run(Epoch *epoch);

#endif
