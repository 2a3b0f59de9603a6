#include "graph/plugin.h"

#include "base/browser.h"
#include "base/file.h"
#include "base/text.h"

#include <orrery/plugin.h>

#include <errno.h>
#include <inttypes.h>

typedef struct {
    const char *path;
    Place place;
    Diagnostics *diagnostics;
} PluginFile;

static bool is_compatible(const PluginFile *file, const OrrPlugin *plugin)
{
    if (plugin->major == ORR_API_MAJOR && plugin->minor <= ORR_API_MINOR)
        return true;
    return report_error(
        file->diagnostics, CODE_BAD_PLUGIN, file->place,
        "the plug-in %s was built for API %u.%u, but this Orrery has API %d.%d; rebuild it against this "
        "Orrery's headers",
        file->path, plugin->major, plugin->minor, ORR_API_MAJOR, ORR_API_MINOR);
}

static const OrrPlugin *open_plugin(const PluginFile *file)
{
    OrrPlugin entry = {ORR_API_MAJOR};
    SharedSymbol symbol = {"orr_plugin", &entry, sizeof entry};
    host()->files->load_symbol(host()->files, file->path, &symbol);
    /* A function that is missing here may be of a later API, and then the version is the better message. */
    if (!is_compatible(file, &entry))
        return NULL;
    if (*symbol.fault)
        report_error(file->diagnostics, CODE_BAD_PLUGIN, file->place, "cannot load the plug-in %s: %s", file->path,
                     symbol.fault);
    else if (!entry.register_classes)
        report_error(file->diagnostics, CODE_BAD_PLUGIN, file->place,
                     "%s is no plug-in: it lacks ORR_PLUGIN(function), from <orrery/plugin.h>", file->path);
    return entry.register_classes ? symbol.address : NULL;
}

static bool register_classes(const PluginFile *file, const OrrPlugin *plugin, OrrRegistry *registry)
{
    SCRATCH_DIAGNOSTICS(faults);
    Diagnostics *usual = registry->diagnostics;
    registry->diagnostics = &faults;
    plugin->register_classes(registry);
    registry->diagnostics = usual;
    for (size_t i = 0; i < faults.list.count; i++)
        report_error(file->diagnostics, CODE_BAD_PLUGIN, file->place, "in the plug-in %s, %s", file->path,
                     faults.list.items[i].text);
    return !faults.errors;
}

bool plugin_load(OrrRegistry *registry, const char *path, Place named_at, Diagnostics *diagnostics)
{
    if (IS_IN_BROWSER)
        return report_error(diagnostics, CODE_MISSING_TOOL, named_at, "loading the plug-in %s " NEEDS_NATIVE_PROGRAM,
                            path);
    FileStatus status = file_status(path);
    if (status.kind == FILE_ABSENT)
        return report_error(diagnostics, CODE_BAD_PLUGIN, named_at, "cannot open the plug-in %s: %s", path,
                            strerror(errno));
    if (status.kind != FILE_REGULAR)
        return report_error(diagnostics, CODE_BAD_PLUGIN, named_at, "the plug-in %s is not a file; name its .so file",
                            path);
    PluginFile file = {path, named_at, diagnostics};
    const OrrPlugin *plugin = open_plugin(&file);
    for (size_t i = 0; i < registry->plugins.count; i++)
        if (registry->plugins.items[i].entry == plugin)
            return true;
    if (!plugin || !register_classes(&file, plugin, registry))
        return false;
    const char *stamp = arena_format(registry->arena, "%" PRIu64 " %" PRIu64 "\n", status.size, status.modified);
    PUSH(registry->arena, registry->plugins, (LoadedPlugin){plugin, stamp});
    return true;
}

uint64_t plugins_hash(uint64_t hash, const OrrRegistry *registry)
{
    for (size_t i = 0; i < registry->plugins.count; i++)
        hash = text_hash(hash, registry->plugins.items[i].stamp);
    return hash;
}
