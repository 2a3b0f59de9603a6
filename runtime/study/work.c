/* With one job at a time, or where no thread can start, the scheduler's own steps run the jobs. Otherwise threads do,
 * also between two advances, and the steps only collect. */
#include "study/work.h"

#include <math.h>

static const double shortest_pause = 2e-5, longest_pause = 2e-3;
static const double slice = 0.05; /* how soon a thread notices that its job is no longer wanted */

typedef struct {
    Scheduler *scheduler;
    JobQueue *queue;
    Thread *threads;
    size_t thread_count;
    Job *own_job; /* that the steps are running */
    double pause;
} Workshare;

double next_pause(double last)
{
    return fmin(fmax(1.5 * last, shortest_pause), longest_pause);
}

typedef struct {
    const Work *work;
    Job *job;
} Beginning;

static void call_begin(void *context)
{
    const Beginning *self = context;
    self->work->begin(self->work->context, self->job);
}

/* Leaves `job` NULL unless it gives TAKEN. */
static Take begin_next(JobQueue *queue, Job **job)
{
    size_t index = 0;
    Take answer = queue_take(queue, TAKER_LOCAL, &index);
    *job = answer == TAKEN ? job_create(index, queue->progress) : NULL;
    if (answer != TAKEN || (*job && guard(call_begin, &(Beginning){queue->work, *job}) == ESCAPE_NONE))
        return answer;
    job_free(*job);
    *job = NULL;
    queue_finish(queue, TAKER_LOCAL, NULL);
    return TAKE_NO_MORE;
}

static void run_jobs(void *context)
{
    JobQueue *queue = context;
    Job *job = NULL;
    while (!queue->is_ended && begin_next(queue, &job) != TAKE_NO_MORE) {
        if (!job) {
            host()->machine->pause(longest_pause);
            continue;
        }
        while (!job_advance(job, wall_seconds() + slice) && !queue->is_ended)
            continue;
        queue_finish(queue, TAKER_LOCAL, job);
    }
}

static void stop_sharing(void *context)
{
    Workshare *self = context;
    self->queue->is_ended = true;
    while (self->thread_count)
        thread_join(&self->threads[--self->thread_count]);
    job_free(self->own_job);
}

/* A thread that cannot be started leaves its share to the others. */
static void start_threads(Workshare *self)
{
    const Work *work = self->queue->work;
    size_t wanted = scheduler_local_width(self->scheduler, work->jobs);
    wanted = wanted < work->count ? wanted : work->count;
    if (wanted <= 1 && !self->scheduler->remote_workers)
        return;
    self->threads = ARENA_NEW(&self->scheduler->queue_arena, Thread, wanted);
    for (; self->thread_count < wanted; self->thread_count++) {
        self->threads[self->thread_count] = (Thread){run_jobs, self->queue};
        if (!thread_start(&self->threads[self->thread_count]))
            break;
    }
}

static void run_own_job(Workshare *self)
{
    if (!self->own_job && begin_next(self->queue, &self->own_job) != TAKEN) {
        if (self->scheduler->remote_workers)
            self->scheduler->pause = SCHEDULER_WAITING;
    } else if (job_advance(self->own_job, self->scheduler->deadline)) {
        queue_finish(self->queue, TAKER_LOCAL, self->own_job);
        self->own_job = NULL;
    }
}

static void share(void *context)
{
    Workshare *self = context;
    Scheduler *scheduler = self->scheduler;
    if (queue_collect(self->queue)) {
        scheduler->queue = NULL;
        arena_free(&scheduler->queue_arena);
        return;
    }
    if (self->thread_count)
        host()->machine->pause(fmin(self->pause = next_pause(self->pause), scheduler->deadline - wall_seconds()));
    else
        run_own_job(self);
    schedule(scheduler, share, self);
}

typedef struct {
    Scheduler *scheduler;
    Work *work;
} Opening;

static void open_queue(void *context)
{
    const Opening *opening = context;
    Scheduler *scheduler = opening->scheduler;
    Arena *arena = &scheduler->queue_arena;
    Workshare *self = ARENA_NEW(arena, Workshare, 1);
    *self = (Workshare){scheduler, queue_create(opening->work, scheduler->progress, arena)};
    arena_own(arena, stop_sharing, self);
    scheduler->queue = self->queue;
    scheduler->queues_opened++;
    start_threads(self);
    opening->work->has_threads = self->thread_count > 0;
    schedule(scheduler, share, self);
    if (scheduler->remote_workers)
        scheduler->pause = SCHEDULER_BUSY; /* there are orders to hand out */
}

void work_schedule(Scheduler *scheduler, Work *work)
{
    schedule(scheduler, open_queue, arena_copy(scheduler->arena, &(Opening){scheduler, work}, 1, sizeof(Opening)));
}
