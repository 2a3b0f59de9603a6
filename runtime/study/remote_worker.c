#include "study/remote_worker.h"

#include "study/point_job.h"
#include "study/record.h"
#include "study/search/look.h"
#include "study/splitting_job.h"

typedef struct {
    RemoteWorker *worker;
    const char *order;
} OrderReading;

static void read_order(void *context)
{
    OrderReading *self = context;
    RemoteWorker *worker = self->worker;
    const char *kind = take_text(&self->order);
    if (same(kind, POINT_ORDER))
        point_job_from_order(worker->job, self->order, worker->registry);
    else if (same(kind, LOOK_ORDER))
        look_from_order(worker->job, self->order, worker->registry);
    else if (same(kind, SPLITTING_ORDER))
        splitting_job_from_order(worker->job, self->order, worker->registry);
    else
        replication_job_from_order(worker->job, self->order, worker->registry, &worker->plan);
}

bool remote_worker_begin(RemoteWorker *worker, const void *order, size_t size)
{
    job_free(worker->job);
    worker->job = NULL;
    if (!order_label(order, size, &worker->label))
        return false;
    Job *job = worker->job = job_create((size_t)worker->label.index, &worker->progress);
    if (!job)
        escape(ESCAPE_OUT_OF_MEMORY);
    OrderReading *reading = ARENA_NEW(&job->arena, OrderReading, 1);
    *reading = (OrderReading){worker, arena_copy(&job->arena, order, size, 1)};
    schedule(&job->scheduler, read_order, reading);
    return true;
}

const Text *remote_worker_advance(RemoteWorker *worker, double deadline)
{
    if (!job_advance(worker->job, deadline))
        return NULL;
    seal_outcome(worker->job, worker->label);
    return &worker->job->outcome;
}

void remote_worker_free(RemoteWorker *worker)
{
    job_free(worker->job);
    arena_free(&worker->plan.arena);
    *worker = (RemoteWorker){worker->registry};
}
