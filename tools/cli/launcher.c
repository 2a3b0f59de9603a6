#include "launcher.h"

#include "base/file.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

static bool is_several(const char *size)
{
    return size && !same(size, "1");
}

/* NULL unless a launcher that Open MPI works with has started this process. */
static const char *open_mpi_size(void)
{
    const char *size = getenv("OMPI_COMM_WORLD_SIZE");
    return !size && getenv("PMIX_RANK") ? getenv("SLURM_STEP_NUM_TASKS") : size;
}

/* Hydra, the launcher of MPICH, MVAPICH and Intel MPI, speaks PMI, and so does srun with --mpi=pmi2. With -pmi-port,
 * Hydra states only how many ranks share this machine. */
static bool has_foreign_company(void)
{
    return !open_mpi_size() && (is_several(getenv("PMI_SIZE")) || is_several(getenv("MPI_LOCALNRANKS")));
}

static bool has_opted_out(void)
{
    const char *choice = getenv("ORRERY_MPI");
    return choice && word_index("0 off no false", choice) >= 0;
}

/* It ends in a slash, and is empty if it cannot be found. */
static const char *program_folder(Arena *arena)
{
    const char *program = path_resolved(arena, "/proc/self/exe");
    return program ? path_beside(arena, program, "") : "";
}

const char *program_prefix(Arena *arena)
{
    const char *folder = program_folder(arena);
    return ends_with(folder, "/bin/") ? arena_substring(arena, folder, strlen(folder) - strlen("bin/")) : folder;
}

/* The module lies beside the program in a build tree, and under lib/ in an installed one. */
static void *open_module(Diagnostics *diagnostics)
{
    static const char *const places[] = {"orrery_mpi.so", "../lib/orrery/orrery_mpi.so"};
    SCRATCH_ARENA(arena);
    const char *found = NULL, *folder = program_folder(&arena);
    for (size_t i = 0; *folder && !found && i < COUNT_OF(places); i++) {
        const char *path = path_beside(&arena, folder, places[i]);
        found = file_exists(path) ? path : NULL;
    }
    /* Open MPI's own plug-ins look for its symbols in the global scope. */
    void *module = found ? dlopen(found, RTLD_NOW | RTLD_GLOBAL) : NULL;
    if (!module)
        report_error(
            diagnostics, CODE_MISSING_TOOL, (Place){"orrery"}, "cannot use MPI: %s",
            found
                ? dlerror()
                : "this copy was built without it; install libopenmpi-dev and openmpi-bin, then run tools/quickstart");
    return module;
}

bool launcher_join(Cluster *cluster, Diagnostics *diagnostics)
{
    if (has_opted_out())
        return true;
    if (has_foreign_company())
        return report_error(diagnostics, CODE_MISSING_TOOL, (Place){"orrery"},
                            "the launcher of MPICH or Intel MPI, or srun with PMI, has started this, and every rank "
                            "would repeat the whole command; share it with Open MPI's mpirun or srun --mpi=pmix, or "
                            "set ORRERY_MPI=0 for each rank to run its own");
    if (!is_several(open_mpi_size()))
        return true;
    void *module = open_module(diagnostics);
    if (!module)
        return false;
    bool (*join)(Cluster *) = NULL;
    *(void **)&join = dlsym(module, "orrery_mpi_join");
    if (!join || !join(cluster))
        return report_error(diagnostics, CODE_MISSING_TOOL, (Place){"orrery"}, "MPI did not start");
    return cluster->rank == 0 || freopen("/dev/null", "w", stdout);
}
