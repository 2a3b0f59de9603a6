/* A message is an order, an outcome, or empty to dismiss its receiver. A shared text comes before all of these. */
#include "mpi/driver.h"

#include "study/work.h"

/* Its bytes are NULL if none has arrived. */
typedef struct {
    int from;
    size_t length;
    char *bytes;
} Arrival;

static Arrival receive(const Cluster *cluster, Arena *arena)
{
    Arrival arrival = {0};
    if (cluster->poll(&arrival.from, &arrival.length)) {
        arrival.bytes = ARENA_NEW(arena, char, arrival.length);
        cluster->receive(arrival.from, arrival.bytes, arrival.length);
    }
    return arrival;
}

static Arrival wait_for_message(const Cluster *cluster, Arena *arena)
{
    Arrival arrival = receive(cluster, arena);
    double pause = 0;
    while (!arrival.bytes) {
        host()->machine->pause(pause = next_pause(pause));
        arrival = receive(cluster, arena);
    }
    return arrival;
}

void cluster_share(const Cluster *cluster, Text *text)
{
    if (cluster->rank > 0) {
        Arrival arrival = wait_for_message(cluster, text->arena);
        text_append(text, arrival.bytes, arrival.length);
        return;
    }
    for (int rank = 1; rank < cluster->size; rank++)
        cluster->send(rank, text_string(text), text->count);
}

Dispatcher dispatcher_create(const Cluster *cluster, Arena *arena)
{
    Dispatcher dispatcher = {cluster};
    for (int rank = cluster->size - 1; rank > 0; rank--)
        PUSH(arena, dispatcher.idle, rank);
    return dispatcher;
}

double dispatcher_exchange(Dispatcher *self, OrrOperation *operation)
{
    for (;; self->pause = 0) {
        SCRATCH_ARENA(scratch);
        size_t size = 0;
        const void *order = self->idle.count ? orr_operation_take_order(operation, &size) : NULL;
        Arrival arrival = {0};
        if (order) {
            self->cluster->send(self->idle.items[--self->idle.count], order, size);
        } else if ((arrival = receive(self->cluster, &scratch)).bytes) {
            if (!orr_operation_return_outcome(operation, arrival.bytes, arrival.length))
                self->cluster->leave(true);
            self->idle.items[self->idle.count++] = arrival.from;
        } else {
            return self->pause = next_pause(self->pause);
        }
    }
}

bool dispatcher_dismiss(const Dispatcher *self)
{
    if (self->idle.count + 1 < (size_t)self->cluster->size)
        return false;
    for (size_t i = 0; i < self->idle.count; i++)
        self->cluster->send(self->idle.items[i], "", 0);
    return true;
}

void cluster_serve(const Cluster *cluster, OrrWorker *worker)
{
    for (;;) {
        SCRATCH_ARENA(scratch);
        Arrival order = wait_for_message(cluster, &scratch);
        if (!order.length)
            return;
        size_t size = 0;
        const void *outcome = orr_worker_run(worker, order.bytes, order.length, &size);
        if (!outcome)
            cluster->leave(true);
        cluster->send(order.from, outcome, size);
    }
}
