/* Processes that mpirun or srun started together. The one of rank 0 leads: it alone carries out the command, and the
 * others are its remote workers. */
#ifndef MPI_CLUSTER_H
#define MPI_CLUSTER_H

#include <orrery/api.h>

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    int rank, size;
    void (*send)(int to, const void *bytes, size_t length);
    /* Gives the sender and the length of a message that has arrived; false if there is none yet. MPI's own waits spin,
     * and would take a core from a job. */
    bool (*poll)(int *from, size_t *length);
    void (*receive)(int from, void *bytes, size_t length);
    /* With `abandon`, the other processes are ended too. */
    void (*leave)(bool abandon);
} Cluster;

/* The module's one export; false if MPI cannot start. */
ORR_API bool orrery_mpi_join(Cluster *cluster);

#endif
