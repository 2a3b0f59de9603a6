#include "study/job_queue.h"

enum { MOST_BYTES_HELD = 32 << 20, JOB_OVERHEAD = 4096 };

static void release_queue(void *object)
{
    JobQueue *queue = object;
    for (size_t i = queue->collected; i < queue->next; i++)
        job_free(queue->finished[i]);
    pthread_mutex_destroy(&queue->lock);
}

JobQueue *queue_create(Work *work, Progress *progress, Arena *arena)
{
    JobQueue *queue = ARENA_NEW(arena, JobQueue, 1);
    *queue = (JobQueue){work,
                        progress,
                        PTHREAD_MUTEX_INITIALIZER,
                        .is_first_taken = !work->count,
                        .next = 1,
                        .is_remote = ARENA_NEW(arena, bool, work->count),
                        .finished = ARENA_NEW(arena, Job *, work->count + 1)};
    return arena_own(arena, release_queue, queue);
}

static bool has_more_to_begin(const JobQueue *queue)
{
    return queue->next < queue->work->count && !queue->is_closed && !queue->progress->is_cancelled;
}

/* Job 0 is begun even after a cancel, so that there is something partial to show. */
static Take take(JobQueue *queue, Taker taker, size_t *index)
{
    if (taker == TAKER_LOCAL && !queue->is_first_taken) {
        queue->is_first_taken = true;
        *index = 0;
    } else if (!has_more_to_begin(queue)) {
        return TAKE_NO_MORE;
    } else if (queue->held > MOST_BYTES_HELD) {
        return TAKE_LATER;
    } else {
        *index = queue->next++;
    }
    queue->under_way[taker]++;
    if (taker == TAKER_REMOTE)
        queue->is_remote[*index] = true;
    return TAKEN;
}

Take queue_take(JobQueue *queue, Taker taker, size_t *index)
{
    pthread_mutex_lock(&queue->lock);
    Take answer = take(queue, taker, index);
    pthread_mutex_unlock(&queue->lock);
    return answer;
}

void queue_finish(JobQueue *queue, Taker taker, Job *job)
{
    pthread_mutex_lock(&queue->lock);
    queue->under_way[taker]--;
    queue->lacks_memory |= !job;
    queue->is_closed |= !job || job->diagnostics.errors > 0;
    if (job) {
        queue->held += job->outcome.count + JOB_OVERHEAD;
        queue->finished[queue->work->any_order ? queue->arrived++ : job->index] = job;
    }
    if (job && taker == TAKER_REMOTE)
        queue->is_remote[job->index] = false;
    pthread_mutex_unlock(&queue->lock);
}

/* NULL if its turn has not come. Then `is_over` tells whether it never will. After a cancel nobody waits for remote
 * workers, who cannot hear of it. */
static Job *take_due(JobQueue *queue, bool *is_over)
{
    pthread_mutex_lock(&queue->lock);
    Job *job = queue->finished[queue->collected];
    if (job) {
        queue->collected++;
        queue->held -= job->outcome.count + JOB_OVERHEAD;
    }
    bool is_awaited =
        queue->under_way[TAKER_LOCAL] || (queue->under_way[TAKER_REMOTE] && !queue->progress->is_cancelled);
    *is_over = queue->is_first_taken && !has_more_to_begin(queue) && !is_awaited;
    bool lacks_memory = queue->lacks_memory && !job;
    pthread_mutex_unlock(&queue->lock);
    if (lacks_memory)
        escape(ESCAPE_OUT_OF_MEMORY);
    return job;
}

static void collect(JobQueue *queue, Job *job)
{
    DEFER(job_release, job);
    Work *work = queue->work;
    bool goes_on = !job->diagnostics.errors && work->collect(work->context, job);
    diagnostics_merge(work->diagnostics, &job->diagnostics);
    work->has_failed |= job->diagnostics.errors > 0;
    if (goes_on)
        return;
    pthread_mutex_lock(&queue->lock);
    queue->is_closed = true;
    queue->is_ended = !work->any_order; /* out of order, what is already under way is still worth having */
    pthread_mutex_unlock(&queue->lock);
}

bool queue_collect(JobQueue *queue)
{
    bool is_over = false;
    for (Job *job = NULL; !queue->is_ended && (job = take_due(queue, &is_over));)
        collect(queue, job);
    return is_over || queue->is_ended;
}
