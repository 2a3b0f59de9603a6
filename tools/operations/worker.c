/* A remote worker, with the files and plug-ins of a request. */
#include "classes.h"
#include "operation.h"
#include "study/remote_worker.h"

#include <math.h>

struct OrrWorker {
    OrrOperation *operation; /* never advanced; its arena holds this */
    bool owns_operation;
    RemoteWorker remote;
};

typedef struct {
    OrrOperation *operation;
    OrrWorker *worker;
} Creation;

static void release_remote(void *remote)
{
    remote_worker_free(remote);
}

static void create(void *context)
{
    Creation *self = context;
    Invocation *invocation = &self->operation->invocation;
    if (!load_classes(invocation)) {
        invocation->status = STATUS_FAILED;
        return;
    }
    OrrWorker *worker = ARENA_NEW(invocation->arena, OrrWorker, 1);
    worker->operation = self->operation;
    worker->remote.registry = invocation->registry;
    arena_own(invocation->arena, release_remote, &worker->remote);
    self->worker = worker;
}

OrrWorker *worker_create(OrrOperation *operation)
{
    Creation creation = {operation};
    if (operation && operation->invocation.status == STATUS_DONE)
        operation_act(operation, create, &creation);
    return creation.worker;
}

OrrWorker *orr_worker_new(const char *request)
{
    OrrOperation *operation = orr_operation_begin(request, 0);
    OrrWorker *worker = worker_create(operation);
    if (worker)
        worker->owns_operation = true;
    else
        orr_operation_free(operation);
    return worker;
}

void orr_worker_free(OrrWorker *worker)
{
    if (worker && worker->owns_operation)
        orr_operation_free(worker->operation);
}

typedef struct {
    RemoteWorker *remote;
    const void *order;
    size_t size;
    const Text *outcome;
} Errand;

static void carry_out(void *context)
{
    Errand *self = context;
    if (remote_worker_begin(self->remote, self->order, self->size))
        self->outcome = remote_worker_advance(self->remote, INFINITY);
}

const void *orr_worker_run(OrrWorker *worker, const void *order, size_t order_size, size_t *outcome_size)
{
    Errand errand = {&worker->remote, order, order_size};
    host_run(&worker->operation->host, carry_out, &errand);
    *outcome_size = errand.outcome ? errand.outcome->count : 0;
    return errand.outcome ? errand.outcome->items : NULL;
}
