/* Carrying orders and outcomes between the processes of a cluster. */
#ifndef MPI_DRIVER_H
#define MPI_DRIVER_H

#include "mpi/agreement.h"
#include "mpi/cluster.h"
#include "operations/operation.h"

/* Every process calls these two at the same point. A zeroed cluster has no others. Each is false in the leader alone,
 * after an error that names a rank. */
bool cluster_agree_on_command(const Cluster *cluster, Strings words, Diagnostics *diagnostics);
/* Gives every process the leader's request. Another's is empty, or must be the same. */
bool cluster_share_request(const Cluster *cluster, Text *request, Diagnostics *diagnostics);

/* The leader's side. */
typedef struct {
    const Cluster *cluster;
    FileHashes hashes;
    VECTOR(int) idle; /* ranks */
    double pause;
} Dispatcher;

Dispatcher dispatcher_create(const Cluster *cluster, Arena *arena);
/* Has every rank look at the files that the operation has read so far, and fails it if one sees others. */
void dispatcher_call_roll(Dispatcher *dispatcher, OrrOperation *operation);
/* Brings back the outcomes that have arrived, and hands out orders. Gives the seconds until it should be called again.
 */
double dispatcher_exchange(Dispatcher *self, OrrOperation *operation);
/* Lets the others leave. False if some are still at work, and must be abandoned. */
bool dispatcher_dismiss(const Dispatcher *dispatcher);

/* The others' side: carries out orders, with the files and plug-ins of an operation, until it is dismissed. */
void cluster_serve(const Cluster *cluster, OrrOperation *operation);

#endif
