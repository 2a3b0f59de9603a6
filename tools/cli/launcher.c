#include "launcher.h"

#include "base/file.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

static bool has_company(void)
{
    const char *size = getenv("OMPI_COMM_WORLD_SIZE");
    if (!size && getenv("PMIX_RANK"))
        size = getenv("SLURM_STEP_NUM_TASKS");
    return size && !same(size, "1");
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
