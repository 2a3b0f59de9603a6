#include "classes.h"

#include "builtin.h"
#include "graph/plugin.h"
#include "options.h"

OrrRegistry *load_classes(Invocation *invocation)
{
    OrrRegistry *registry = registry_create(invocation->arena, invocation->diagnostics);
    register_builtin_stars(registry);
    Strings plugins = option_values(invocation, "plugin");
    if (!invocation->request.is_sealed && (plugins.count || option_value(invocation, "allow-plugins")))
        show_functions_to_plugins();
    for (size_t i = 0; i < plugins.count; i++)
        plugin_load(registry, plugins.items[i], (Place){OPTION("plugin")}, invocation->diagnostics);
    invocation->registry = registry;
    return invocation->diagnostics->errors ? NULL : registry;
}
