/* Joining the other processes that mpirun or srun started. MPI lives in a module that is loaded only then, so a program
 * started by itself pays nothing for it. */
#ifndef ORRERY_CLI_LAUNCHER_H
#define ORRERY_CLI_LAUNCHER_H

#include "base/diagnostics.h"
#include "mpi/cluster.h"

/* Leaves `cluster` zeroed for a process on its own. In all but the leader, standard output is discarded. */
bool launcher_join(Cluster *cluster, Diagnostics *diagnostics);
/* Where CMake finds this Orrery's package: the installed tree that holds the program, or its build folder. */
const char *program_prefix(Arena *arena);

#endif
