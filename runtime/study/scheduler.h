/* Long work as a list of short steps, so that whoever drives it can show progress, cancel it, and do other things
 * between them. Nothing here blocks for long, and nothing needs a thread. */
#ifndef STUDY_SCHEDULER_H
#define STUDY_SCHEDULER_H

#include "base/diagnostics.h"

#include <stdatomic.h>

enum { PROGRESS_OF_A_RUN = 1000 };

/* Shared by a scheduler and all its jobs. Any thread, and a signal handler, may read it and cancel. */
typedef struct {
    _Atomic uint64_t planned, done; /* PROGRESS_OF_A_RUN for each run */
    _Atomic uint64_t expected;      /* what a caller foresees that all its studies will plan */
    atomic_bool is_cancelled;       /* runs stop after their current instant, and studies give what they have */
    atomic_bool is_watched;         /* results so far are asked for, so runs keep what those need */
} Progress;

/* From 0 to 1. It may fall when more runs turn out to be needed. */
double progress_share(const Progress *progress);

typedef void Step(void *context);

typedef struct {
    Step *step;
    void *context;
} ScheduledStep;

typedef enum {
    SCHEDULER_DONE,
    SCHEDULER_BUSY,    /* advance it again */
    SCHEDULER_WAITING, /* for the outcomes of orders: see orders.h */
    SCHEDULER_ESCAPED  /* memory ran out, and the remaining steps were dropped */
} SchedulerState;

/* Start with (Scheduler){arena, progress}. One thread at a time uses it. */
typedef struct {
    Arena *arena;
    Progress *progress;
    unsigned remote_workers; /* how many its driver can hand orders to */
    double deadline;         /* of this advance, by wall_seconds(): a long step stops there, and schedules itself */

    VECTOR(ScheduledStep) steps; /* the next one is last */
    size_t later_steps;          /* how many of them were there before the current step began */
    SchedulerState pause;        /* what the current step asks scheduler_advance() to return, unless DONE */
    struct JobQueue *queue;      /* of the work that is being shared, or NULL */
    Arena queue_arena;           /* owns that, with its threads */
    uint64_t queues_opened;
} Scheduler;

/* What a step schedules comes right after it, in the order given. So a step calls a function such as study_schedule(),
 * and then schedules the step that is to use its results. */
void schedule(Scheduler *scheduler, Step *step, void *context);
/* Takes steps until `deadline`, and at least one. */
SchedulerState scheduler_advance(Scheduler *scheduler, double deadline);
/* For one with no remote workers. False, with an error, if memory ran out. */
bool scheduler_finish(Scheduler *scheduler, Diagnostics *diagnostics);
/* Drops what is left, and ends its threads. Call it before freeing anything that an unfinished step uses. */
void scheduler_stop(Scheduler *scheduler);

/* How many jobs can run at once, given the user's number of local ones, or 0. */
unsigned scheduler_local_width(const Scheduler *scheduler, unsigned jobs);
unsigned scheduler_width(const Scheduler *scheduler, unsigned jobs);

#endif
