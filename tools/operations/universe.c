/* The C API of <orrery/orrery.h>. It stands above the runtime, because it names the built-in stars. */
#include "builtin.h"
#include "graph/plugin.h"
#include "model/library.h"
#include "study/study.h"

#include <orrery/orrery.h>

#include <dlfcn.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_THREADS = 1024 };

struct OrrUniverse {
    Arena arena;     /* the options and the registry */
    locale_t locale; /* "C": a model writes 0.5, whatever the host's users do */
    OrrRegistry *registry;
    LoadOptions load;
    StudyOptions study;

    Diagnostics diagnostics; /* of the current call */
    const char *messages;

    Model *model;
    bool is_stale; /* something was set after the model was loaded */
    Arena results_arena;
    Results *results;
    Strings metric_names;
};

typedef void Action(OrrUniverse *self, const char *name, const char *value);

static const char *join_messages(Diagnostics *diagnostics)
{
    Text text = {&diagnostics->arena};
    for (size_t i = 0; i < diagnostics->list.count; i++)
        text_format(&text, "%s\n", diagnostic_text(text.arena, &diagnostics->list.items[i]));
    return text_string(&text);
}

typedef struct {
    OrrUniverse *self;
    Action *action;
    const char *name, *value;
} Call;

static void make_call(void *context)
{
    const Call *call = context;
    call->action(call->self, call->name, call->value);
    call->self->messages = join_messages(&call->self->diagnostics);
}

static bool act(OrrUniverse *self, Action *action, const char *name, const char *value)
{
    diagnostics_free(&self->diagnostics);
    if (host_run(host(), make_call, &(Call){self, action, name, value}) == ESCAPE_NONE)
        return !self->diagnostics.errors;
    self->messages = "error: out of memory\n";
    return false;
}

/* ---- Making and ending ---- */

const char *orr_version(void)
{
    return ORRERY_VERSION;
}

/* A host such as Python opens this library privately, and plug-ins would then not find its functions. */
static void show_functions_to_plugins(void)
{
    void *library = dlopen(ORRERY_SONAME, RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL);
    if (library)
        dlclose(library);
}

static void prepare(OrrUniverse *self, const char *name, const char *value)
{
    (void)name, (void)value;
    show_functions_to_plugins();
    self->registry = registry_create(&self->arena, &self->diagnostics);
    register_builtin_stars(self->registry);
    self->load = (LoadOptions){.registry = self->registry, .library = library_default_folders(&self->arena)};
    self->study.jobs = 1;
}

OrrUniverse *orr_universe_new(void)
{
    OrrUniverse *self = calloc(1, sizeof *self);
    if (self && (self->locale = newlocale(LC_ALL_MASK, "C", NULL)) && act(self, prepare, NULL, NULL))
        return self;
    orr_universe_free(self);
    return NULL;
}

static void forget_results(OrrUniverse *self)
{
    arena_free(&self->results_arena);
    self->results = NULL;
    self->metric_names = (Strings){0};
}

void orr_universe_free(OrrUniverse *universe)
{
    if (!universe)
        return;
    forget_results(universe);
    model_free(universe->model);
    diagnostics_free(&universe->diagnostics);
    arena_free(&universe->arena);
    if (universe->locale)
        freelocale(universe->locale);
    free(universe);
}

/* ---- Setting ---- */

static void set(OrrUniverse *self, const char *name, const char *expression)
{
    Strings *sets = &self->load.sets;
    const char *start = arena_format(&self->diagnostics.arena, "%s=", name);
    size_t kept = 0;
    for (size_t i = 0; i < sets->count; i++)
        if (!starts_with(sets->items[i], start))
            sets->items[kept++] = sets->items[i];
    sets->count = kept;
    if (expression)
        PUSH(&self->arena, *sets, arena_format(&self->arena, "%s%s", start, expression));
    self->is_stale = true;
}

bool orr_universe_set(OrrUniverse *universe, const char *name, const char *expression)
{
    return act(universe, set, name, expression);
}

/* Each of these two gives `otherwise` after an error. */
static unsigned read_count(OrrUniverse *self, const char *name, const char *text, unsigned most, uint64_t otherwise)
{
    char *end = NULL;
    double count = strtod(text, &end);
    if (!*end && count >= 1 && count <= most && count == floor(count))
        return (unsigned)count;
    report_error(&self->diagnostics, CODE_USAGE, (Place){0}, "%s takes a whole number from 1 to %u, not '%s'", name,
                 most, text);
    return (unsigned)otherwise;
}

static bool read_switch(OrrUniverse *self, const char *name, const char *text, bool otherwise)
{
    if (word_index("true false", text) >= 0)
        return same(text, "true");
    report_error(&self->diagnostics, CODE_USAGE, (Place){0}, "%s takes true or false, not '%s'", name, text);
    return otherwise;
}

static bool take_load_option(OrrUniverse *self, const char *name, const char *value)
{
    LoadOptions *load = &self->load;
    const char **texts[] = {&load->stop, &load->warmup, &load->seed, &load->slot};
    int text = word_index("stop warmup seed slot", name);
    if (text >= 0)
        *texts[text] = value;
    else if (same(name, "config"))
        PUSH(&self->arena, load->configs, value);
    else if (same(name, "plugin"))
        plugin_load(self->registry, value, (Place){0}, &self->diagnostics);
    else if (same(name, "allow-plugins"))
        load->allow_plugins = read_switch(self, name, value, load->allow_plugins);
    else if (same(name, "as-drawn"))
        load->as_drawn = read_switch(self, name, value, load->as_drawn);
    else if (!same(name, "method"))
        return false;
    else if (!method_parse(value, &load->method))
        report_error(&self->diagnostics, CODE_USAGE, (Place){0}, "method takes simulation, analytic or tfa, not '%s'",
                     value);
    self->is_stale = true;
    return true;
}

static bool take_study_option(OrrUniverse *self, const char *name, const char *value)
{
    StudyOptions *study = &self->study;
    if (same(name, "replications"))
        study->replications = read_count(self, name, value, MOST_REPLICATIONS, study->replications);
    else if (same(name, "jobs"))
        study->jobs = read_count(self, name, value, MOST_THREADS, study->jobs);
    else if (same(name, "threads"))
        study->run.threads = read_count(self, name, value, MOST_THREADS, study->run.threads);
    else if (same(name, "output-dir"))
        study->run.output_folder = value;
    else
        return false;
    return true;
}

static void take_option(OrrUniverse *self, const char *name, const char *value)
{
    if (!value) {
        report_error(&self->diagnostics, CODE_USAGE, (Place){0}, "the option '%s' needs a value", name);
        return;
    }
    value = arena_string(&self->arena, value);
    if (!take_load_option(self, name, value) && !take_study_option(self, name, value))
        report_error(&self->diagnostics, CODE_USAGE, (Place){0}, "unknown option '%s'; <orrery/orrery.h> lists them",
                     name);
}

bool orr_universe_option(OrrUniverse *universe, const char *name, const char *value)
{
    return act(universe, take_option, name, value);
}

/* ---- Loading and running ---- */

static void read_model(OrrUniverse *self)
{
    forget_results(self);
    model_free(self->model);
    self->model = NULL; /* in case the load does not return */
    self->model = model_load(&self->load, &self->diagnostics);
    self->is_stale = !self->model;
}

static void load(OrrUniverse *self, const char *path, const char *value)
{
    (void)value;
    self->load.path = arena_string(&self->arena, path);
    read_model(self);
    SCRATCH_ARENA(scratch);
    if (self->model)
        study_catalog(self->model, &scratch, &self->diagnostics);
}

bool orr_universe_load(OrrUniverse *universe, const char *path)
{
    return act(universe, load, path, NULL);
}

static void list_metrics(OrrUniverse *self)
{
    Arena *arena = &self->results->arena;
    for (Selection selection = {self->results->catalog, {0}, {arena}}; selection_next(&selection);)
        PUSH(arena, self->metric_names, arena_string(arena, selection_path(&selection)));
    results_warn_if_short(self->results, (Strings){0}, arena, &self->diagnostics);
}

static void run(OrrUniverse *self, const char *name, const char *value)
{
    (void)name, (void)value;
    forget_results(self);
    if (!self->load.path)
        report_error(&self->diagnostics, CODE_USAGE, (Place){0},
                     "there is no model to run; call orr_universe_load() first");
    else if (self->is_stale)
        read_model(self);
    if (self->model && (self->results = study_run(self->model, &self->study, &self->results_arena, &self->diagnostics)))
        list_metrics(self);
}

bool orr_universe_run(OrrUniverse *universe)
{
    return act(universe, run, NULL, NULL);
}

/* ---- Reading ---- */

const char *orr_universe_messages(const OrrUniverse *universe)
{
    return universe->messages;
}

static bool find_metric(const OrrUniverse *self, const char *path, Metric *metric)
{
    return self->results && catalog_find(self->results->catalog, path, metric);
}

double orr_universe_value(const OrrUniverse *universe, const char *metric)
{
    return universe->results ? results_value(universe->results, metric) : NAN;
}

double orr_universe_ci95(const OrrUniverse *universe, const char *metric)
{
    Metric found;
    return find_metric(universe, metric, &found) ? universe->results->ci95[found.slot] : NAN;
}

const char *orr_universe_unit(const OrrUniverse *universe, const char *metric)
{
    Metric found;
    return find_metric(universe, metric, &found) ? exported_unit(found.info->unit) : NULL;
}

const char *orr_universe_metric(const OrrUniverse *universe, size_t index)
{
    return index < universe->metric_names.count ? universe->metric_names.items[index] : NULL;
}

uint64_t orr_universe_fingerprint(const OrrUniverse *universe)
{
    return universe->results ? universe->results->fingerprint : 0;
}
