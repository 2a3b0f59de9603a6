/* Reads a JMT file, builds its universe, and tries that to find how long it should run. */
#include "jmt_universe.h"

#include "kernel/run.h"
#include "model/catalog.h"

#include <math.h>

/* In events. A run gets more of them for more nodes, and for as long as JMT's own took. */
enum { TRIAL_EVENTS = 20000, LEAST_EVENTS = 4000000, EVENTS_PER_NODE = 400000, MOST_EVENTS = 20000000 };
static const double longest_stop = 1e17; /* seconds */

static bool build(JmtUniverse *self)
{
    JmtModel *model = self->model;
    if (model->reached.count == 0)
        return report_error(model->diagnostics, CODE_NO_TRAFFIC, (Place){model->file->path},
                            "no job ever enters this model, so it has nothing to run");
    for (size_t i = 0; i < model->parameters.count; i++) {
        JmtLine *line = jmt_line(self, &self->declarations, "param", NULL);
        jmt_set(self, line, "name", model->parameters.items[i].name);
        jmt_set(self, line, "value", model->parameters.items[i].value);
    }
    jmt_plan(self);
    jmt_add_metrics(self);
    for (size_t i = 0; i < model->reached.count && !jmt_is_too_large(self); i++) {
        JmtNode *node = model->reached.items[i];
        jmt_add_blocks(self, node);
        if (node->kind != JMT_TRANSITION)
            jmt_add_routing(self, node);
    }
    if (model->diagnostics->errors == 0)
        jmt_add_wires(self);
    return model->diagnostics->errors == 0;
}

static const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static const char *shell_word(Arena *arena, const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./-";
    if (!word[strspn(word, plain)])
        return word;
    Text text = {arena};
    for (; *word; word++)
        text_format(&text, *word == '\'' ? "'\\''" : "%c", *word);
    return arena_format(arena, "'%s'", text_string(&text));
}

static const char *what_if_command(const JmtModel *model, const char *path)
{
    Arena *arena = model->arena;
    const char *show = model->measures.count ? " --show 'measure*'" : "";
    if (model->sweep)
        return arena_format(arena, "orrery sweep %s %s%s", shell_word(arena, path), model->sweep, show);
    if (model->replications > 1)
        return arena_format(arena, "orrery run %s --replications %g%s", shell_word(arena, path), model->replications,
                            show);
    return NULL;
}

static JmtText text_with(JmtUniverse *self, double stop, double warmup)
{
    JmtModel *model = self->model;
    const JmtFile *file = model->file;
    const char *name = file_name(file->name), *dot = strrchr(name, '.');
    const char *what_if = what_if_command(model, file_name(file->model_name));
    JmtLine *root = jmt_line(self, &(JmtLines){0}, "universe", NULL);
    jmt_set(self, root, "name", dot && dot > name ? arena_substring(model->arena, name, (size_t)(dot - name)) : name);
    jmt_set(self, root, "stop", jmt_seconds(model, stop));
    jmt_set(self, root, "warmup", warmup > 0 ? jmt_seconds(model, warmup) : NULL);
    jmt_set(self, root, "doc",
            arena_format(model->arena, "From JMT's %s%s%s", name, what_if ? ". Its what-if: " : "",
                         what_if ? what_if : ""));
    return jmt_text(self, root);
}

/* What is wrong with the universe is told at the part of JMT's file that it came from. */
static void blame_origins(JmtModel *model, const Diagnostics *found, const JmtText *text)
{
    escape_if_out_of_memory(found);
    for (size_t i = 0; i < found->list.count; i++) {
        const Diagnostic *error = &found->list.items[i];
        size_t line = error->place.line;
        bool is_own = error->place.file && same(error->place.file, model->file->model_path);
        Place origin = !is_own ? error->place : text->origins.items[line && line <= text->origins.count ? line - 1 : 0];
        if (error->is_error)
            report_error(model->diagnostics, error->code, origin.file ? origin : text->origins.items[0],
                         "cannot carry this over: %s", error->text);
    }
}

static void release_model(void *model)
{
    model_free(model);
}

static void release_run(void *run)
{
    run_destroy(run);
}

static void release_catalog(void *catalog)
{
    catalog_free(catalog);
}

/* A short run. It counts what is sent and not the time that takes, so a file always gets the same `stop`. */
typedef struct {
    double events; /* after time 0 */
    OrrTime latest;
    atomic_bool is_over;
    double seconds;
    bool has_ended; /* nothing more happens after `seconds` */
} ImportTrial;

static void count_event(void *context, const TraceRecord *record)
{
    ImportTrial *trial = context;
    trial->latest = record->time;
    trial->events += record->kind == TRACE_SEND && record->time > 0;
    trial->is_over = trial->events >= TRIAL_EVENTS;
}

static bool try_universe(JmtUniverse *self, ImportTrial *trial)
{
    JmtModel *model = self->model;
    JmtText text = text_with(self, fmin(1e6 * (model->longest_time > 0 ? model->longest_time : 1), longest_stop), 0);
    SCRATCH_DIAGNOSTICS(found);
    SCRATCH_ARENA(arena);
    LoadOptions load = {model->file->model_path, text.text, model->file->registry};
    RunOptions options = {1, .threads = 1, .interrupt = &trial->is_over, .trace = count_event, .trace_context = trial};
    Model *loaded = arena_own(&arena, release_model, model_load(&load, &found));
    Run *run = loaded ? arena_own(&arena, release_run, run_create(&loaded->graph, &options, &found)) : NULL;
    bool works =
        run && arena_own(&arena, release_catalog, catalog_create(loaded, run, &found)) && run_until(run, loaded->stop);
    blame_origins(model, &found, &text);
    if (works) {
        trial->has_ended = run_next_time(run) == ORR_NEVER;
        trial->seconds = (double)(trial->has_ended ? trial->latest : run_time(run)) / loaded->graph.ticks_per_second;
    }
    return works;
}

/* Up to the next number with one or two digits that people would pick. */
static double rounded_up(double value)
{
    static const double steps[] = {1, 1.5, 2, 3, 4, 5, 6, 8, 10};
    double power = pow(10, floor(log10(value)));
    size_t i = 0;
    while (i + 1 < COUNT_OF(steps) && steps[i] * power < value)
        i++;
    return steps[i] * power;
}

static double stop_after(const JmtModel *model, const ImportTrial *trial)
{
    if (trial->has_ended) {
        report_warning(
            model->diagnostics, CODE_ACTIVITY_STOPPED, (Place){model->file->path},
            "a trial run came to a standstill after %.3g s, so the model has no steady state, and is given a "
            "short run with no warm-up",
            trial->seconds);
        return trial->seconds > 0 ? rounded_up(2 * trial->seconds) : 1;
    }
    double each = trial->seconds / fmax(trial->events, 1);
    double wanted = fmax(each * fmax(LEAST_EVENTS, EVENTS_PER_NODE * (double)model->reached.count), model->time_taken);
    return rounded_up(fmin(wanted, each * MOST_EVENTS));
}

bool jmt_import(ImportedModel *imported, const JmtFile *file, Arena *arena, Diagnostics *diagnostics)
{
    JmtModel model = {arena, diagnostics, file};
    JmtUniverse universe = {&model};
    const XmlElement *root = xml_parse(arena, file->text, file->path, diagnostics);
    if (!root)
        return false;
    if (same(root->name, "archive") || same(root->name, "sim"))
        jsim_read(&model, root);
    else if (same(root->name, "model"))
        jmva_read(&model, root);
    else
        report_error(diagnostics, CODE_UNKNOWN_ELEMENT, root->place,
                     "this is no model of JMT's: those begin with <archive>, <sim> or <model>, not <%s>", root->name);
    ImportTrial trial = {0};
    if (diagnostics->errors || !build(&universe) || !try_universe(&universe, &trial))
        return false;
    double stop = fmin(stop_after(&model, &trial), longest_stop);
    stop = model.time_permitted > 0 ? fmin(stop, model.time_permitted) : stop;
    *imported =
        (ImportedModel){text_with(&universe, stop, trial.has_ended ? 0 : stop / 20).text,
                        what_if_command(&model, file->model_name), universe.stars.count, universe.metrics.count, stop};
    return true;
}
