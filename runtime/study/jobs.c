#include "study/jobs.h"

#include "base/host.h"
#include "study/cluster.h"

#include <locale.h>

enum { MOST_THREADS = 1024 };

unsigned workers_count(Workers workers)
{
    if (workers.cluster)
        return (unsigned)workers.cluster->size;
    if (workers.jobs)
        return workers.jobs < MOST_THREADS ? workers.jobs : MOST_THREADS;
    return available_cores();
}

bool workers_lead(Workers workers)
{
    return !workers.cluster || workers.cluster->rank == 0;
}

void workers_agree(Workers workers, void *bytes, size_t length)
{
    if (workers.cluster)
        workers.cluster->broadcast(bytes, length);
}

bool workers_all(Workers workers, bool holds, Diagnostics *diagnostics)
{
    if (!workers.cluster || workers.cluster->all(holds) || !holds)
        return holds;
    return report_error(diagnostics, CODE_MISSING_TOOL, (Place){0},
                        "another process could not load the model; every machine must see the same files");
}

bool workers_out_of_memory(Workers workers, Diagnostics *diagnostics)
{
    if (workers.cluster)
        workers.cluster->leave(true);
    return report_out_of_memory(diagnostics);
}

static void run_job(JobQueue *queue, size_t index)
{
    queue_finish(queue, job_create(index, queue->work->run, queue->work->context));
}

static void *run_jobs(void *queue)
{
    for (size_t index = 0; queue_take(queue, true, &index) == TAKEN;)
        run_job(queue, index);
    return NULL;
}

static void *run_jobs_from_the_first(void *queue)
{
    run_job(queue, 0);
    return run_jobs(queue);
}

typedef struct {
    JobQueue *queue;
    locale_t locale; /* the caller's, so that all jobs read and write numbers alike */
} Assignment;

static void *run_jobs_in_locale(void *context)
{
    const Assignment *assignment = context;
    uselocale(assignment->locale);
    return run_jobs(assignment->queue);
}

/* A thread that cannot be started leaves its share to the others. */
static void share_among_threads(JobQueue *queue, size_t wanted)
{
    pthread_t threads[MOST_THREADS];
    size_t started = 0;
    Assignment assignment = {queue, uselocale(NULL)};
    while (started + 1 < wanted && pthread_create(&threads[started], NULL, run_jobs_in_locale, &assignment) == 0)
        started++;
    run_jobs(queue);
    while (started)
        pthread_join(threads[--started], NULL);
}

/* Only the calling thread talks to the cluster, while a second one runs the leader's own share. */
static void lead_cluster(JobQueue *queue, const Cluster *cluster)
{
    pthread_t thread;
    size_t first = 0;
    bool has_work = queue_take(queue, true, &first) == TAKEN;
    bool has_thread = has_work && pthread_create(&thread, NULL, run_jobs_from_the_first, queue) == 0;
    if (has_work && !has_thread)
        run_job(queue, first);
    cluster_dispatch(cluster, queue);
    if (has_thread)
        pthread_join(thread, NULL);
}

static bool lead(const Work *work, Workers workers, Diagnostics *diagnostics)
{
    JobQueue queue;
    if (!queue_open(&queue, work, diagnostics))
        return workers_out_of_memory(workers, diagnostics);
    size_t width = workers_count(workers);
    if (workers.cluster)
        lead_cluster(&queue, workers.cluster);
    else
        share_among_threads(&queue, width < work->count ? width : work->count);
    return queue_close(&queue);
}

bool work_share(const Work *work, Workers workers, Diagnostics *diagnostics)
{
    bool succeeded = false;
    if (workers_lead(workers))
        succeeded = lead(work, workers, diagnostics);
    else
        cluster_serve(workers.cluster, work);
    workers_agree(workers, &succeeded, sizeof succeeded);
    return succeeded;
}
