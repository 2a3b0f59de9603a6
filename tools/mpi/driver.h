/* Carrying orders and outcomes between the processes of a cluster. */
#ifndef MPI_DRIVER_H
#define MPI_DRIVER_H

#include "base/text.h"
#include "mpi/cluster.h"

#include <orrery/orrery.h>

/* Gives every process the leader's text, which starts empty in the others. A zeroed cluster has no others. */
void cluster_share(const Cluster *cluster, Text *text);

/* The leader's side. */
typedef struct {
    const Cluster *cluster;
    VECTOR(int) idle; /* ranks */
    double pause;
} Dispatcher;

Dispatcher dispatcher_create(const Cluster *cluster, Arena *arena);
/* Brings back the outcomes that have arrived, and hands out orders. Gives the seconds until it should be called again.
 */
double dispatcher_exchange(Dispatcher *self, OrrOperation *operation);
/* Lets the others leave. False if some are still at work, and must be abandoned. */
bool dispatcher_dismiss(const Dispatcher *dispatcher);

/* The others' side: carries out orders until it is dismissed. */
void cluster_serve(const Cluster *cluster, OrrWorker *worker);

#endif
