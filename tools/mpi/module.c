/* A Cluster made of Open MPI's calls. The program loads this module only when mpirun or srun has started it. MPI's
 * default error handler ends the whole job with a message, so no call's result needs checking. */
#include "cluster.h"

#include <mpi.h>
#include <stdint.h>
#include <stdlib.h>

/* MPI counts in ints, so a message is its length followed by its bytes in pieces. */
enum { LENGTH_TAG, BYTES_TAG, LARGEST_PIECE = 1 << 30 };

static int piece_of(size_t left)
{
    return left < LARGEST_PIECE ? (int)left : LARGEST_PIECE;
}

static void send_bytes(int to, const void *bytes, size_t length)
{
    uint64_t announced = length;
    MPI_Send(&announced, 1, MPI_UINT64_T, to, LENGTH_TAG, MPI_COMM_WORLD);
    for (size_t done = 0; done < length; done += LARGEST_PIECE)
        MPI_Send((const char *)bytes + done, piece_of(length - done), MPI_BYTE, to, BYTES_TAG, MPI_COMM_WORLD);
}

static bool poll_for_length(int *from, size_t *length)
{
    int arrived = 0;
    MPI_Status status;
    /* A probe that finds nothing is also what lets the library take in messages, so one more sees those. */
    for (int attempt = 0; attempt < 2 && !arrived; attempt++)
        MPI_Iprobe(MPI_ANY_SOURCE, LENGTH_TAG, MPI_COMM_WORLD, &arrived, &status);
    if (!arrived)
        return false;
    uint64_t announced = 0;
    MPI_Recv(&announced, 1, MPI_UINT64_T, status.MPI_SOURCE, LENGTH_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    *from = status.MPI_SOURCE;
    *length = announced;
    return true;
}

static void receive_bytes(int from, void *bytes, size_t length)
{
    for (size_t done = 0; done < length; done += LARGEST_PIECE)
        MPI_Recv((char *)bytes + done, piece_of(length - done), MPI_BYTE, from, BYTES_TAG, MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);
}

static void leave(bool abandon)
{
    if (abandon)
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    MPI_Finalize();
}

bool orrery_mpi_join(Cluster *cluster)
{
    int provided = 0;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS || provided < MPI_THREAD_FUNNELED)
        return false;
    *cluster = (Cluster){0, 1, send_bytes, poll_for_length, receive_bytes, leave};
    MPI_Comm_rank(MPI_COMM_WORLD, &cluster->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &cluster->size);
    return true;
}
