#include "study/scheduler.h"

#include <math.h>
#include <string.h>

enum { MOST_THREADS = 1024 };

double progress_share(const Progress *progress)
{
    double total = fmax((double)progress->planned, (double)progress->expected);
    return total > 0 ? fmin(1, (double)progress->done / total) : 0;
}

void schedule(Scheduler *scheduler, Step *step, void *context)
{
    RESERVE(scheduler->arena, scheduler->steps);
    ScheduledStep *place = &scheduler->steps.items[scheduler->later_steps];
    memmove(place + 1, place, (scheduler->steps.count++ - scheduler->later_steps) * sizeof *place);
    *place = (ScheduledStep){step, context};
}

static void take_steps(void *context)
{
    Scheduler *scheduler = context;
    while (scheduler->steps.count && scheduler->pause == SCHEDULER_DONE) {
        ScheduledStep next = scheduler->steps.items[--scheduler->steps.count];
        scheduler->later_steps = scheduler->steps.count;
        next.step(next.context);
        if (scheduler->deadline < INFINITY && wall_seconds() >= scheduler->deadline)
            break;
    }
}

SchedulerState scheduler_advance(Scheduler *scheduler, double deadline)
{
    scheduler->deadline = deadline;
    scheduler->pause = SCHEDULER_DONE;
    Escape ending = guard(take_steps, scheduler);
    scheduler->later_steps = 0;
    if (ending != ESCAPE_NONE) {
        scheduler_stop(scheduler);
        return SCHEDULER_ESCAPED;
    }
    if (!scheduler->steps.count)
        return SCHEDULER_DONE;
    return scheduler->pause == SCHEDULER_WAITING ? SCHEDULER_WAITING : SCHEDULER_BUSY;
}

bool scheduler_finish(Scheduler *scheduler, Diagnostics *diagnostics)
{
    return scheduler_advance(scheduler, INFINITY) == SCHEDULER_DONE || report_out_of_memory(diagnostics);
}

void scheduler_stop(Scheduler *scheduler)
{
    arena_free(&scheduler->queue_arena);
    scheduler->queue = NULL;
    scheduler->steps.count = scheduler->later_steps = 0;
}

unsigned scheduler_local_width(const Scheduler *scheduler, unsigned jobs)
{
    if (jobs)
        return jobs < MOST_THREADS ? jobs : MOST_THREADS;
    return scheduler->remote_workers ? 1 : available_cores();
}

unsigned scheduler_width(const Scheduler *scheduler, unsigned jobs)
{
    return scheduler_local_width(scheduler, jobs) + scheduler->remote_workers;
}
