/* The OrrUniverse of <orrery/orrery.h>: a request to `run` that is put together call by call, and keeps its results. */
#include "classes.h"
#include "experiment.h"
#include "graph/plugin.h"
#include "request.h"

#include <orrery/orrery.h>

#include <math.h>

extern const Command run_command;

/* Those of the command's options that a universe takes. A change of the first kind loads the model again. */
static const char load_options[] = "stop warmup seed slot config change plugin allow-plugins as-drawn method";
static const char study_options[] = "replications jobs threads output-dir";

struct OrrUniverse {
    Arena arena; /* the request and the registry */
    Invocation invocation;
    OrrRegistry *registry;
    const char *path; /* NULL until a load */

    Diagnostics diagnostics; /* of the current call */
    const char *messages;

    Model *model;
    bool is_stale; /* something was set after the model was loaded */
    Arena results_arena;
    Results *results;
    Strings metric_names;
};

typedef void Action(OrrUniverse *self, const char *name, const char *value);

/* A mistake in an option is told as orr_universe_option() names it: without the command, and without dashes. */
static const char *join_messages(Diagnostics *diagnostics)
{
    Text text = {&diagnostics->arena};
    for (size_t i = 0; i < diagnostics->list.count; i++) {
        Diagnostic diagnostic = diagnostics->list.items[i];
        if (diagnostic.code == CODE_USAGE) {
            diagnostic.place = (Place){0};
            diagnostic.text += *diagnostic.text == *MARK_OPTION;
        }
        text_format(&text, "%s\n", diagnostic_text(text.arena, &diagnostic));
    }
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

static const Option *option_named(OrrUniverse *self, const char *name)
{
    return find_option(options_of(&run_command, &self->diagnostics.arena), name);
}

static void prepare(OrrUniverse *self, const char *name, const char *value)
{
    (void)name, (void)value;
    show_functions_to_plugins();
    self->invocation = (Invocation){{&run_command}, &self->arena, &self->diagnostics};
    self->registry = load_classes(&self->invocation);
    request_add_option(&self->invocation, option_named(self, "jobs"), "1");
}

OrrUniverse *orr_universe_new(void)
{
    OrrUniverse *self = host_allocate(sizeof *self);
    if (self && act(self, prepare, NULL, NULL))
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
    host_release(universe);
}

/* ---- Setting ---- */

/* The options so far, read as the command would read them, into the arena. */
static bool read_experiment(OrrUniverse *self, Arena *arena, Experiment *experiment)
{
    Invocation reading = self->invocation;
    reading.arena = arena;
    reading.scheduler = &(Scheduler){0};
    reading.request.arguments = (Strings){&self->path, 1};
    bool is_valid = experiment_read(&reading, experiment) == STATUS_DONE;
    experiment->study.run.output_folder = option_value(&reading, "output-dir");
    return is_valid;
}

/* Takes back the option's values that start so. */
static void remove_values(OrrUniverse *self, const char *name, const char *start)
{
    Strings *values = map_get(&self->invocation.request.options, name);
    size_t kept = 0;
    for (size_t i = 0; values && i < values->count; i++)
        if (!starts_with(values->items[i], start))
            values->items[kept++] = values->items[i];
    if (values)
        values->count = kept;
}

static void set(OrrUniverse *self, const char *name, const char *expression)
{
    const char *start = arena_format(&self->diagnostics.arena, "%s=", name);
    remove_values(self, "set", start);
    if (expression)
        request_add_option(&self->invocation, option_named(self, "set"),
                           arena_format(&self->arena, "%s%s", start, expression));
    self->is_stale = true;
}

bool orr_universe_set(OrrUniverse *universe, const char *name, const char *expression)
{
    return act(universe, set, name, expression);
}

static void take_flag(OrrUniverse *self, const Option *option, const char *value)
{
    if (same(value, "true"))
        request_add_option(&self->invocation, option, "");
    else if (same(value, "false"))
        remove_values(self, option->name, "");
    else
        usage_error(&self->invocation, "%s takes true or false, not '%s'", option->name, value);
}

/* One that is refused leaves the earlier value in force. */
static void take_value(OrrUniverse *self, const Option *option, const char *value)
{
    value += option->kind == OPTION_WHOLE && !same(option->name, "seed") ? strspn(value, " \t+") : 0;
    request_add_option(&self->invocation, option, arena_string(&self->arena, value));
    Experiment experiment;
    if (!read_experiment(self, &self->diagnostics.arena, &experiment))
        ((Strings *)map_get(&self->invocation.request.options, option->name))->count--;
}

static void take_option(OrrUniverse *self, const char *name, const char *value)
{
    bool changes_model = word_index(load_options, name) >= 0;
    const Option *option = changes_model || word_index(study_options, name) >= 0 ? option_named(self, name) : NULL;
    if (!value)
        usage_error(&self->invocation, "the option '%s' needs a value", name);
    else if (!option)
        usage_error(&self->invocation, "unknown option '%s'; <orrery/orrery.h> lists them", name);
    else if (same(name, "plugin"))
        plugin_load(self->registry, arena_string(&self->arena, value), (Place){0}, &self->diagnostics);
    else
        (option->kind == OPTION_FLAG ? take_flag : take_value)(self, option, value);
    self->is_stale |= value && changes_model;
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
    SCRATCH_ARENA(scratch);
    Experiment experiment;
    if (read_experiment(self, &scratch, &experiment))
        self->model = model_load(&experiment.load, &self->diagnostics);
    self->is_stale = !self->model;
}

static void load(OrrUniverse *self, const char *path, const char *value)
{
    (void)value;
    self->path = arena_string(&self->arena, path);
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
    if (!self->path)
        report_error(&self->diagnostics, CODE_USAGE, (Place){0},
                     "there is no model to run; call orr_universe_load() first");
    else if (self->is_stale)
        read_model(self);
    Experiment experiment;
    if (self->model && read_experiment(self, &self->results_arena, &experiment) &&
        (self->results = study_run(self->model, &experiment.study, &self->results_arena, &self->diagnostics)))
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
