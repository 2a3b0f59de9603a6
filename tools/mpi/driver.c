/* A message is an order, an outcome, or empty to dismiss its receiver. */
#include "mpi/driver.h"

#include "study/work.h"

#include <math.h>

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

Dispatcher dispatcher_create(const Cluster *cluster, Arena *arena)
{
    Dispatcher dispatcher = {cluster};
    for (int rank = cluster->size - 1; rank > 0; rank--)
        PUSH(arena, dispatcher.idle, rank);
    return dispatcher;
}

double dispatcher_exchange(Dispatcher *self, Scheduler *scheduler)
{
    for (;; self->pause = 0) {
        SCRATCH_ARENA(scratch);
        Text order = {&scratch};
        Arrival arrival = {0};
        if (self->idle.count && scheduler_take_order(scheduler, &order)) {
            self->cluster->send(self->idle.items[--self->idle.count], order.items, order.count);
        } else if ((arrival = receive(self->cluster, &scratch)).bytes) {
            if (!scheduler_return_outcome(scheduler, arrival.bytes, arrival.length))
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

static void release_worker(void *worker)
{
    remote_worker_free(worker);
}

void cluster_serve(const Cluster *cluster, const OrrRegistry *registry)
{
    RemoteWorker worker = {registry};
    DEFER(release_worker, &worker);
    for (double pause = 0;;) {
        SCRATCH_ARENA(scratch);
        Arrival order = receive(cluster, &scratch);
        if (!order.bytes) {
            host()->machine->pause(pause = next_pause(pause));
            continue;
        }
        if (!order.length)
            return;
        if (!remote_worker_begin(&worker, order.bytes, order.length))
            cluster->leave(true);
        const Text *outcome = remote_worker_advance(&worker, INFINITY);
        cluster->send(order.from, outcome->items, outcome->count);
        pause = 0;
    }
}
