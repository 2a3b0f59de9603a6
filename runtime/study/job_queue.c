#include "study/job_queue.h"

#include <stdlib.h>

enum { MOST_BYTES_HELD = 32 << 20, JOB_OVERHEAD = 4096 };

typedef struct {
    void (*fill)(void *context, Job *job);
    void *context;
    Job *job;
} Filling;

static void call_fill(void *context)
{
    Filling *filling = context;
    filling->fill(filling->context, filling->job);
}

Job *job_create(size_t index, void (*fill)(void *context, Job *job), void *context)
{
    Job *job = calloc(1, sizeof *job);
    if (!job)
        return NULL;
    job->index = index;
    job->outcome.arena = &job->arena;
    if (!guard(call_fill, &(Filling){fill, context, job}))
        return job;
    job_free(job);
    return NULL;
}

void job_free(Job *job)
{
    if (!job)
        return;
    diagnostics_free(&job->diagnostics);
    arena_free(&job->arena);
    free(job);
}

bool queue_open(JobQueue *queue, const Work *work, Diagnostics *diagnostics)
{
    *queue = (JobQueue){work, diagnostics, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
    queue->finished = calloc(work->count + 1, sizeof *queue->finished);
    return queue->finished != NULL;
}

static Take take(JobQueue *queue, size_t *index)
{
    if (queue->closed || queue->begun == queue->work->count)
        return TAKE_NO_MORE;
    if (queue->held > MOST_BYTES_HELD)
        return TAKE_LATER;
    *index = queue->begun++;
    return TAKEN;
}

Take queue_take(JobQueue *queue, bool wait, size_t *index)
{
    pthread_mutex_lock(&queue->lock);
    Take answer = take(queue, index);
    while (wait && answer == TAKE_LATER) {
        pthread_cond_wait(&queue->has_room, &queue->lock);
        answer = take(queue, index);
    }
    pthread_mutex_unlock(&queue->lock);
    return answer;
}

static void run_out_of_memory(JobQueue *queue)
{
    report_error(queue->diagnostics, CODE_OUT_OF_MEMORY, (Place){0},
                 "out of memory; fewer " OPTION("jobs") " need less");
    queue->closed = queue->ended = queue->failed = true;
}

typedef struct {
    const Work *work;
    Job *job;
    bool go_on;
} Collection;

static void call_collect(void *context)
{
    Collection *self = context;
    self->go_on = !self->job->diagnostics.errors && self->work->collect(self->work->context, self->job);
}

static void collect(JobQueue *queue, Job *job)
{
    Collection collection = {queue->work, job};
    if (guard(call_collect, &collection)) {
        run_out_of_memory(queue);
        return;
    }
    bool go_on = collection.go_on;
    diagnostics_merge(queue->diagnostics, &job->diagnostics);
    queue->failed |= job->diagnostics.errors > 0;
    queue->closed |= !go_on;
    /* Out of order, what is already under way is still worth having. */
    queue->ended |= !go_on && !queue->work->any_order;
}

static void collect_due(JobQueue *queue)
{
    for (Job *job; (job = queue->finished[queue->collected]); queue->collected++) {
        queue->held -= job->outcome.count + JOB_OVERHEAD;
        if (!queue->ended)
            collect(queue, job);
        job_free(job);
    }
}

void queue_finish(JobQueue *queue, Job *job)
{
    pthread_mutex_lock(&queue->lock);
    if (job) {
        queue->closed |= job->diagnostics.errors > 0;
        queue->held += job->outcome.count + JOB_OVERHEAD;
        queue->finished[queue->work->any_order ? queue->collected : job->index] = job;
        collect_due(queue);
    } else {
        run_out_of_memory(queue);
    }
    pthread_cond_broadcast(&queue->has_room);
    pthread_mutex_unlock(&queue->lock);
}

bool queue_close(JobQueue *queue)
{
    for (size_t i = queue->collected; i < queue->begun; i++)
        job_free(queue->finished[i]);
    free(queue->finished);
    pthread_cond_destroy(&queue->has_room);
    pthread_mutex_destroy(&queue->lock);
    return !queue->failed;
}
