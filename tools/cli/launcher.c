#include "launcher.h"

#include "base/file.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

static bool has_company(void)
{
    const char *size = getenv("OMPI_COMM_WORLD_SIZE");
    if (!size && getenv("PMIX_RANK"))
        size = getenv("SLURM_STEP_NUM_TASKS");
    return size && !same(size, "1");
}

/* The module lies beside the program in a build tree, and under lib/ in an installed one. */
static void *open_module(Diagnostics *diagnostics)
{
    static const char *const places[] = {"orrery_mpi.so", "../lib/orrery/orrery_mpi.so"};
    char program[PATH_MAX] = {0};
    SCRATCH_ARENA(arena);
    const char *found = NULL;
    bool knows_place = readlink("/proc/self/exe", program, sizeof program - 1) > 0;
    for (size_t i = 0; knows_place && !found && i < COUNT_OF(places); i++) {
        const char *path = path_beside(&arena, program, places[i]);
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
    if (!has_company())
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
