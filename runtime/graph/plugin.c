#include "graph/plugin.h"

#include "base/text.h"

#include <orrery/plugin.h>

#include <dlfcn.h>
#include <errno.h>
#include <sys/stat.h>

typedef struct {
    Arena *arena;
    const char *path;
    Place place;
    Diagnostics *diagnostics;
} Request;

static bool is_compatible(const Request *request, const OrrPlugin *plugin)
{
    if (plugin->major == ORR_API_MAJOR && plugin->minor <= ORR_API_MINOR)
        return true;
    return report_error(
        request->diagnostics, CODE_BAD_PLUGIN, request->place,
        "the plug-in %s was built for API %u.%u, but this Orrery has API %d.%d; rebuild it against this "
        "Orrery's headers",
        request->path, plugin->major, plugin->minor, ORR_API_MAJOR, ORR_API_MINOR);
}

static const OrrPlugin *open_plugin(const Request *request)
{
    /* Given a bare name, dlopen() would search the system's folders. */
    const char *file = arena_format(request->arena, "%s%s", strchr(request->path, '/') ? "" : "./", request->path);
    void *object = dlopen(file, RTLD_NOW);
    const char *fault = object ? NULL : arena_string(request->arena, dlerror());
    /* A function that is missing here may be of a later API, and then the version is the better message. */
    if (!object)
        object = dlopen(file, RTLD_LAZY);
    const OrrPlugin *plugin = object ? dlsym(object, "orr_plugin") : NULL;
    if (!plugin || is_compatible(request, plugin)) {
        if (fault)
            report_error(request->diagnostics, CODE_BAD_PLUGIN, request->place, "cannot load the plug-in %s: %s",
                         request->path, fault);
        else if (!plugin || !plugin->register_classes)
            report_error(request->diagnostics, CODE_BAD_PLUGIN, request->place,
                         "%s is no plug-in: it lacks ORR_PLUGIN(function), from <orrery/plugin.h>", request->path);
        else
            return plugin;
    }
    if (object)
        dlclose(object);
    return NULL;
}

static bool register_classes(const Request *request, const OrrPlugin *plugin, OrrRegistry *registry)
{
    Diagnostics faults = {0}, *usual = registry->diagnostics;
    registry->diagnostics = &faults;
    plugin->register_classes(registry);
    registry->diagnostics = usual;
    for (size_t i = 0; i < faults.list.count; i++)
        report_error(request->diagnostics, CODE_BAD_PLUGIN, request->place, "in the plug-in %s, %s", request->path,
                     faults.list.items[i].text);
    bool sound = !faults.errors;
    diagnostics_free(&faults);
    return sound;
}

bool plugin_load(OrrRegistry *registry, const char *path, Place named_at, Diagnostics *diagnostics)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return report_error(diagnostics, CODE_BAD_PLUGIN, named_at, "cannot open the plug-in %s: %s", path,
                            strerror(errno));
    if (!S_ISREG(status.st_mode))
        return report_error(diagnostics, CODE_BAD_PLUGIN, named_at, "the plug-in %s is not a file; name its .so file",
                            path);
    Request request = {registry->arena, path, named_at, diagnostics};
    const OrrPlugin *plugin = open_plugin(&request);
    for (size_t i = 0; i < registry->plugins.count; i++)
        if (registry->plugins.items[i].entry == plugin)
            return true;
    if (!plugin || !register_classes(&request, plugin, registry))
        return false;
    const char *stamp = arena_format(registry->arena, "%lld %lld.%ld\n", (long long)status.st_size,
                                     (long long)status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
    PUSH(registry->arena, registry->plugins, (LoadedPlugin){plugin, stamp});
    return true;
}

uint64_t plugins_hash(uint64_t hash, const OrrRegistry *registry)
{
    for (size_t i = 0; i < registry->plugins.count; i++)
        hash = text_hash(hash, registry->plugins.items[i].stamp);
    return hash;
}
