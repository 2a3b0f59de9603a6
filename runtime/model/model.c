/* Loads a universe: its store, its parameters, its times, and then everything in it. */
#include "base/file.h"
#include "base/limits.h"
#include "graph/plugin.h"
#include "model/loader.h"

#include <math.h>
#include <stdlib.h>

static XmlElement *read_universe(Loader *loader)
{
    const LoadOptions *options = loader->options;
    XmlElement *root = options->text ? xml_parse(loader->arena, options->text, options->path, loader->diagnostics)
                                     : xml_read(loader->arena, options->path, (Place){0}, loader->diagnostics);
    if (!root || same(root->name, "universe"))
        return root;
    report_error(loader->diagnostics, CODE_BAD_XML, root->place, "a model starts with <universe>, not <%s>%s",
                 root->name, same(root->name, "galaxy") ? "; a galaxy runs as a <star> of some universe" : "");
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
        if (loader->options->allow_plugins)
            done &= plugin_load(registry, path, element->place, loader->diagnostics);
        else
            done = report_error(loader->diagnostics, CODE_PLUGINS_NOT_ALLOWED, element->place,
                                "the model asks to run the code in %s; if you trust it, add " OPTION("allow-plugins"),
                                path);
    }
    return done;
}

static bool load_store(Loader *loader, const XmlElement *universe)
{
    Model *model = loader->model;
    size_t size_before = loader->arena->size;
    Store *store = store_create(loader->arena);
    bool done = true;
    for (const XmlElement *element = universe->children; element; element = element->next) {
        if (same(element->name, "config")) {
            PUSH(loader->arena, model->files,
                 path_beside(loader->arena, universe->place.file, xml_value(element, "src")));
            done &= store_load(store, model->files.items[model->files.count - 1], element->place, false,
                               loader->diagnostics);
        }
    }
    for (size_t i = 0; i < loader->options->configs.count; i++) {
        PUSH(loader->arena, model->files, arena_string(loader->arena, loader->options->configs.items[i]));
        done &= store_load(store, model->files.items[model->files.count - 1], (Place){OPTION("config")}, true,
                           loader->diagnostics);
    }
    if (loader->options->overlay)
        done &= store_parse(store, loader->options->overlay, "the changes to the store", true, loader->diagnostics);
    loader->arena->limit += loader->arena->size - size_before; /* the store has limits of its own */
    model->store = store;
    return done;
}

/* One of the universe's attributes, or the option that overrides it. NaN if it is absent or faulty. */
typedef struct {
    double value;
    Place place;
    bool is_given, is_auto;
} Timing;

static Timing read_timing(Loader *loader, const Frame *frame, const XmlElement *universe, const OrrParam *param,
                          const char *option)
{
    Source source = source_of(universe, param->name);
    XmlAttribute given = {param->name, option};
    if (option)
        source = (Source){&given, {arena_format(loader->arena, OPTION("%s") " %.200s", param->name, option)}};
    Timing timing = {NAN, source.place, source.attribute != NULL};
    timing.is_auto = timing.is_given && same(param->name, "warmup") && same(source.attribute->value, "auto");
    Value value;
    if (timing.is_given && !timing.is_auto && evaluate_as(loader, param, source, &frame->scope, &value)) {
        timing.is_given = value.kind != VALUE_NONE;
        timing.value = timing.is_given ? value.number : NAN;
    }
    return timing;
}

/* Half of the range is left for what is due after the stop. */
static void choose_tick(Loader *loader, Timing stop, Timing resolution)
{
    Graph *graph = &loader->model->graph;
    graph->ticks_per_second = 1e12;
    if (!isnan(resolution.value)) {
        double exact = 1 / resolution.value;
        graph->ticks_per_second = fabs(exact - round(exact)) < 1e-9 * exact ? round(exact) : exact;
        if (stop.value * graph->ticks_per_second > 0x1p62)
            report_error(loader->diagnostics, CODE_OUT_OF_RANGE, resolution.place,
                         "a resolution of %g s cannot count up to a stop of %g s; make it coarser, or leave it out",
                         resolution.value, stop.value);
    }
    while (isnan(resolution.value) && stop.value * graph->ticks_per_second > 0x1p62)
        graph->ticks_per_second /= 10;
}

static void read_times(Loader *loader, const Instance *instance, const XmlElement *universe)
{
    const LoadOptions *options = loader->options;
    Model *model = loader->model;
    const OrrField number = {.type = ORR_TYPE_NUMBER};
    Frame frame;
    frame_init(&frame, loader, instance);
    Timing stop =
        read_timing(loader, &frame, universe, &(OrrParam){"stop", number, "s", .range = "(0, 1e18]"}, options->stop);
    Timing warmup =
        read_timing(loader, &frame, universe, &(OrrParam){"warmup", number, "s", .range = "[0, inf)"}, options->warmup);
    Timing slot =
        read_timing(loader, &frame, universe, &(OrrParam){"slot", number, "s", .range = "(0, inf)"}, options->slot);
    Timing seed = read_timing(loader, &frame, universe,
                              &(OrrParam){"seed", {.type = ORR_TYPE_INTEGER}, .range = "[0, inf)"}, options->seed);
    choose_tick(
        loader, stop,
        read_timing(loader, &frame, universe, &(OrrParam){"resolution", number, "s", .range = "[1e-18, inf)"}, NULL));
    model->graph.slot = slot.value;
    model->seed = isnan(seed.value) ? 1 : (uint64_t)seed.value;
    model->stop = graph_ticks(&model->graph, isnan(stop.value) ? 1 : stop.value);
    model->warmup = isnan(warmup.value) ? 0 : graph_ticks(&model->graph, warmup.value);
    model->auto_warmup = warmup.is_auto;
    model->graph.measured_seconds = (double)(model->stop - model->warmup) / model->graph.ticks_per_second;
    if (!stop.is_given && model->graph.method == ORR_SIMULATION)
        report_error(loader->diagnostics, CODE_MISSING_ATTRIBUTE, universe->place,
                     "the universe needs a time to stop: add stop=\"1000s\", or give " OPTION("stop"));
    else if (!isnan(stop.value) && model->warmup >= model->stop)
        report_error(
            loader->diagnostics, CODE_OUT_OF_RANGE, options->stop ? stop.place : warmup.place,
            "the warm-up of %g s leaves nothing to measure before the stop at %g s; shorten it with " OPTION("warmup"),
            isnan(warmup.value) ? 0 : warmup.value, stop.value);
}

static bool has_no_errors(const Loader *loader)
{
    return !loader->diagnostics->errors && !loader->has_given_up;
}

static void open_library(Loader *loader)
{
    const LoadOptions *options = loader->options;
    Library *library = &loader->library;
    *library = (Library){loader->arena, loader->diagnostics, .registry = options->registry};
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
    options.configs = strings_copy(arena, options.configs);
    options.library = strings_copy(arena, options.library);
    return options;
}

static void load(void *context)
{
    Loader *loader = context;
    Model *model = loader->model;
    model->options = copy_of(*loader->options, loader->arena);
    model->graph.registry = loader->options->registry;
    model->graph.method = loader->options->method ? loader->options->method : ORR_SIMULATION;
    PUSH(loader->arena, model->files, arena_string(loader->arena, loader->options->path));
    open_library(loader);
    XmlElement *root = read_universe(loader);
    Galaxy *galaxy = root ? library_declare(&loader->library, root) : NULL;
    if (!galaxy || (galaxy->is_faulty && !root->children) || !load_plugins(loader, root) || !load_store(loader, root))
        return;
    library_complete(&loader->library, galaxy);
    model->name = galaxy->name ? galaxy->name : "universe";
    model->doc = galaxy->doc;

    Instance *universe = ARENA_NEW(loader->arena, Instance, 1);
    *universe =
        (Instance){.block = {model->name, "", .class_name = model->name, .doc = model->doc, .place = root->place},
                   .class = class_of_galaxy(loader, galaxy)};
    model->graph.universe = &universe->block;
    read_overrides(loader);
    settle_parameters(loader, universe, NULL, NULL);
    read_times(loader, universe, root);
    elaborate(loader, universe);
    loader->diagnostics->block = NULL;
    if (has_no_errors(loader))
        report_unused_overrides(loader);
    if (!has_no_errors(loader))
        return;
    number_symbols(loader);
    flatten(loader);
    if (has_no_errors(loader))
        graph_order(&model->graph, loader->arena, loader->diagnostics);
    for (size_t i = 0; i < loader->library.files.count; i++)
        PUSH(loader->arena, model->files, loader->library.files.items[i]);
}

static void load_unless_memory_runs_out(Loader *loader)
{
    loader->arena->limit = LIMIT_MODEL_BYTES;
    loader->scratch.limit = LIMIT_MODEL_BYTES / 2;
    loader->place = (Place){loader->options->path};
    bool has_escaped = guard(load, loader) != ESCAPE_NONE;
    if (has_escaped && (loader->arena->size > loader->arena->limit || loader->scratch.size > loader->scratch.limit))
        report_error(loader->diagnostics, CODE_OVER_LIMIT, loader->place,
                     "the model would take more memory than the limit of %d MiB; make its arrays or lists shorter",
                     LIMIT_MODEL_BYTES >> 20);
    else if (has_escaped)
        report_error(loader->diagnostics, CODE_OUT_OF_MEMORY, loader->place, "out of memory");
    loader->arena->limit = 0;
}

Model *model_load(const LoadOptions *options, Diagnostics *diagnostics)
{
    Model *model = host_allocate(sizeof *model);
    if (!model) {
        report_error(diagnostics, CODE_OUT_OF_MEMORY, (Place){options->path}, "out of memory");
        return NULL;
    }
    SCRATCH_DIAGNOSTICS(own);
    Loader loader = {model, &model->arena, .options = options, .diagnostics = &own};
    load_unless_memory_runs_out(&loader);
    bool loaded = has_no_errors(&loader);
    diagnostics_merge(diagnostics, &own);
    arena_free(&loader.scratch);
    if (loaded)
        return model;
    model_free(model);
    return NULL;
}

void model_free(Model *model)
{
    if (model)
        arena_free(&model->arena);
    host_release(model);
}
