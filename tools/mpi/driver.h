/* Carrying orders and outcomes between the processes of a cluster. */
#ifndef MPI_DRIVER_H
#define MPI_DRIVER_H

#include "mpi/cluster.h"
#include "study/remote_worker.h"

/* The leader's side. */
typedef struct {
    const Cluster *cluster;
    VECTOR(int) idle; /* ranks */
    double pause;
} Dispatcher;

Dispatcher dispatcher_create(const Cluster *cluster, Arena *arena);
/* Brings back the outcomes that have arrived, and hands out orders. Gives the seconds until it should be called again.
 */
double dispatcher_exchange(Dispatcher *dispatcher, Scheduler *scheduler);
/* Lets the others leave. False if some are still at work, and must be abandoned. */
bool dispatcher_dismiss(const Dispatcher *dispatcher);

/* The others' side: carries out orders until it is dismissed. */
void cluster_serve(const Cluster *cluster, const OrrRegistry *registry);

#endif
