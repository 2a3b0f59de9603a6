#include "model/opening.h"

#include "base/browser.h"
#include "base/file.h"
#include "graph/plugin.h"
#include "model/body.h"
#include "model/changes.h"
#include "model/inquiry.h"
#include "model/level_survey.h"
#include "model/overrides.h"
#include "model/settings.h"
#include "tables/table.h"

static XmlElement *read_universe(Loader *loader)
{
    const LoadOptions *options = loader->options;
    const char *text = options->text || !options->texts ? options->text : map_get(options->texts, options->path);
    XmlElement *root = text ? xml_parse(loader->arena, text, options->path, loader->diagnostics)
                            : xml_read(loader->arena, options->path, (Place){0}, loader->diagnostics);
    if (!root || same(root->name, "universe") || (loader->is_draft && defines_class(root)))
        return root;
    report_error(
        loader->diagnostics, CODE_BAD_XML, root->place, "a model starts with <universe>, not <%s>%s", root->name,
        defines_class(root) ? arena_format(loader->arena, "; a %s runs as a <star> of some universe", root->name) : "");
    return NULL;
}

/* They go into a registry of the model's own, so that models which share one can load side by side. */
static bool load_plugins(Loader *loader, const XmlElement *universe)
{
    if (!xml_child(universe, "plugin"))
        return true;
    OrrRegistry *registry = registry_copy(loader->options->registry, loader->arena);
    loader->model->graph.registry = loader->library.registry = registry;
    bool done = true;
    for (const XmlElement *element = universe->children; element; element = element->next) {
        if (!same(element->name, "plugin"))
            continue;
        const char *path = path_beside(loader->arena, universe->place.file, xml_value(element, "src"));
        if (loader->options->allow_plugins || IS_IN_BROWSER) /* where it is refused, with leave or without */
            done &= plugin_load(registry, path, element->place, loader->diagnostics);
        else
            done = report_error(loader->diagnostics, CODE_PLUGINS_NOT_ALLOWED, element->place,
                                "the model asks to run the code in %s; if you trust it, add " OPTION("allow-plugins"),
                                path);
    }
    return done;
}

/* A pipe gives its text once, and there may be another pass. */
static const char *config_text(Loader *loader, const char *path, Place named_at)
{
    LevelSurvey *survey = loader->survey;
    if (!survey || file_status(path).kind != FILE_SPECIAL)
        return table_text(loader->arena, path, named_at, loader->diagnostics);
    const char *text = map_get(&survey->piped_configs, path);
    if (!text && (text = table_text(&survey->arena, path, named_at, loader->diagnostics)))
        map_put(&survey->arena, &survey->piped_configs, arena_string(&survey->arena, path), (void *)text);
    return text ? arena_string(loader->arena, text) : NULL;
}

static bool load_config(Loader *loader, Store *store, const char *path, Place named_at, bool overlay)
{
    PUSH(loader->arena, loader->model->files, path);
    const char *text = config_text(loader, path, named_at);
    return text && store_load(store, text, path, overlay, loader->diagnostics);
}

static bool load_store(Loader *loader, const XmlElement *universe, Store *store)
{
    Model *model = loader->model;
    size_t size_before = loader->arena->size;
    bool done = true;
    for (const XmlElement *element = universe->children; element; element = element->next)
        if (same(element->name, "config"))
            done &=
                load_config(loader, store, path_beside(loader->arena, universe->place.file, xml_value(element, "src")),
                            element->place, false);
    for (size_t i = 0; i < loader->options->configs.count; i++)
        done &= load_config(loader, store, arena_string(loader->arena, loader->options->configs.items[i]),
                            (Place){OPTION("config")}, true);
    if (loader->options->overlay)
        done &= store_parse(store, loader->options->overlay, "the changes to the store", true, loader->diagnostics);
    loader->arena->limit += loader->arena->size - size_before; /* the store has limits of its own */
    model->store = store;
    return done;
}

static void open_library(Loader *loader)
{
    const LoadOptions *options = loader->options;
    Library *library = &loader->library;
    *library = (Library){loader->arena, loader->diagnostics, .registry = options->registry, .texts = options->texts};
    PUSH(loader->arena, library->folders, path_beside(loader->arena, options->path, ""));
    for (size_t i = 0; i < options->library.count; i++)
        PUSH(loader->arena, library->folders, options->library.items[i]);
}

static LoadOptions copy_of(LoadOptions options, Arena *arena)
{
    const char **texts[] = {&options.path,   &options.text, &options.overlay, &options.stop,
                            &options.warmup, &options.seed, &options.slot};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        *texts[i] = *texts[i] ? arena_string(arena, *texts[i]) : NULL;
    options.sets = strings_copy(arena, options.sets);
    options.changes = strings_copy(arena, options.changes);
    options.configs = strings_copy(arena, options.configs);
    options.library = strings_copy(arena, options.library);
    options.percentiles = strings_copy(arena, options.percentiles);
    options.metric_names = strings_copy(arena, options.metric_names);
    return options;
}

static void read_changes(Loader *loader, Instance *universe)
{
    carry_out_changes(loader, universe);
    add_change_options(loader, universe);
    follow_changes_of_universe(loader, universe);
}

Instance *open_universe(Loader *loader)
{
    Model *model = loader->model;
    model->options = copy_of(*loader->options, loader->arena);
    model->graph.registry = loader->options->registry;
    model->graph.method = loader->options->method ? loader->options->method : ORR_SIMULATION;
    PUSH(loader->arena, model->files, arena_string(loader->arena, loader->options->path));
    open_library(loader);
    XmlElement *root = read_universe(loader);
    Galaxy *galaxy = root ? library_declare(&loader->library, root) : NULL;
    if (!galaxy || !galaxy_has_text(galaxy) || (galaxy->is_faulty && !root->children && !loader->is_draft))
        return NULL;
    library_import(&loader->library, root);
    Store *store = store_create(loader->arena);
    if ((!load_plugins(loader, root) && !loader->is_draft) || (!load_store(loader, root, store) && !loader->is_draft))
        return NULL;
    library_complete(&loader->library, galaxy);
    model->name = galaxy->name ? galaxy->name : "universe";
    model->doc = galaxy->doc;

    Instance *universe = ARENA_NEW(loader->arena, Instance, 1);
    *universe =
        (Instance){.block = {model->name, "", .class_name = model->name, .doc = model->doc, .place = root->place},
                   .class = class_of_galaxy(loader, galaxy)};
    model->graph.universe = &universe->block;
    read_overrides(loader, root, store);
    settle_parameters(loader, universe, NULL, NULL);
    offer_to_inquiry(loader, universe, NULL);
    if (!loader->options->inquiry && !universe->is_faulty)
        read_changes(loader, universe);
    return universe;
}
