#include "study/sweep.h"

#include "graph/plugin.h"
#include "study/inputs.h"
#include "study/journal.h"
#include "study/scenario.h"
#include "study/sweep_points.h"

#include <stdlib.h>

typedef struct {
    const SweepOptions *options;
    Diagnostics *diagnostics;
    Sweep *sweep;
    StudyOptions study; /* of each point */
    Journal journal;
    uint64_t identity;    /* a hash of the options that the points' results depend on, apart from the axes */
    const char **records; /* by point; NULL until it is done */
    VECTOR(size_t) pending;
} Sweeper;

static Strings changes_at(const Sweep *sweep, size_t point, Arena *arena)
{
    Strings changes = {0};
    for (size_t axis = 0; axis < sweep->axes.count; axis++)
        PUSH(arena, changes,
             arena_format(arena, "%s=%s", sweep->axes.items[axis].name, sweep_setting(sweep, point, axis)->text));
    return changes;
}

static uint64_t hash_strings(uint64_t hash, Strings strings)
{
    for (size_t i = 0; i < strings.count; i++)
        hash = text_hash(text_hash(hash, strings.items[i]), "\n");
    return text_hash(hash, "\f");
}

static uint64_t identity_of(const SweepOptions *options, const Model *model, Arena *arena)
{
    const LoadOptions *load = &options->load;
    const StudyOptions *study = &options->study;
    const char *const texts[] = {options->version, load->text, load->stop, load->warmup, load->seed, load->slot};
    uint64_t hash = text_hash(TEXT_HASH_START, arena_format(arena, "%d %d %lu %lu %a", (int)model->graph.method,
                                                            load->as_drawn, (unsigned long)study->replications,
                                                            (unsigned long)study->most_replications, study->precision));
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        hash = text_hash(text_hash(hash, texts[i] ? texts[i] : ""), "\n");
    hash = plugins_hash(hash, model->graph.registry);
    return hash_strings(hash_strings(hash_strings(hash, load->sets), study->show), study->watch);
}

static uint64_t key_of(const Sweeper *self, size_t point, Arena *arena)
{
    return hash_strings(self->identity, changes_at(self->sweep, point, arena));
}

/* Loading the first and the last point finds most mistakes before any time is spent. */
static bool try_corners(Sweeper *self)
{
    Sweep *sweep = self->sweep;
    Arena *arena = &sweep->arena;
    SCRATCH_DIAGNOSTICS(messages);
    Model *model = scenario_load(&self->options->load, changes_at(sweep, 0, arena), arena, &messages);
    if (model) {
        sweep->model_name = arena_string(arena, model->name);
        sweep->method = model->graph.method;
        sweep->seed = model->seed;
        self->identity = self->options->journal ? identity_of(self->options, model, arena) : 0;
        model_free(model);
        model_free(
            scenario_load(&self->options->load, changes_at(sweep, sweep->point_count - 1, arena), arena, &messages));
    }
    bool loaded = !messages.errors;
    if (!loaded)
        diagnostics_merge(self->diagnostics, &messages);
    return loaded;
}

static bool prepare(Sweeper *self)
{
    Sweep *sweep = self->sweep;
    sweep->point_count = 1;
    for (size_t i = 0; i < sweep->axes.count; i++) {
        size_t count = sweep->axes.items[i].values.count;
        if (!count || count > MOST_SWEEP_POINTS / sweep->point_count)
            return report_error(self->diagnostics, CODE_OVER_LIMIT, (Place){OPTION("vary")},
                                "a grid has from 1 to %d points", MOST_SWEEP_POINTS);
        sweep->point_count *= count;
    }
    sweep->points = ARENA_NEW(&sweep->arena, SweepPoint, sweep->point_count);
    self->records = ARENA_NEW(&sweep->arena, const char *, sweep->point_count);
    return try_corners(self) &&
           (!self->options->journal || !workers_lead(self->options->study.workers) ||
            journal_open(&self->journal, self->options->journal, &sweep->arena, self->diagnostics));
}

/* Each point may read files of its own, so each is loaded to see whether they are as its record found them. */
static const char *resume_point(const Sweeper *self, size_t point)
{
    SCRATCH_ARENA(scratch);
    SCRATCH_DIAGNOSTICS(ignored);
    const char *record = journal_find(&self->journal, key_of(self, point, &scratch));
    Strings changes = changes_at(self->sweep, point, &scratch);
    Model *model = record ? scenario_load(&self->options->load, changes, &scratch, &ignored) : NULL;
    bool is_current = model && inputs_hash(model, &scratch) == point_inputs(record);
    model_free(model);
    return is_current ? record : NULL;
}

static void list_pending(Sweeper *self)
{
    Sweep *sweep = self->sweep;
    bool *is_done = ARENA_NEW(&sweep->arena, bool, sweep->point_count);
    for (size_t point = 0; self->journal.records.count && point < sweep->point_count; point++) {
        self->records[point] = resume_point(self, point);
        is_done[point] = self->records[point] != NULL;
    }
    workers_agree(self->options->study.workers, is_done, sweep->point_count * sizeof *is_done);
    for (size_t point = 0; point < sweep->point_count; point++)
        if (!is_done[point])
            PUSH(&sweep->arena, self->pending, point);
    sweep->resumed = sweep->point_count - self->pending.count;
}

/* An interrupted point leaves the outcome empty. */
static void run_point(void *context, Job *job)
{
    const Sweeper *self = context;
    Strings changes = changes_at(self->sweep, self->pending.items[job->index], &job->arena);
    SCRATCH_DIAGNOSTICS(messages);
    SCRATCH_DIAGNOSTICS(loading);
    Model *model = scenario_load(&self->options->load, changes, &job->arena, &loading);
    /* Taken before the run, during which the files may be edited. */
    uint64_t inputs = model && self->options->journal ? inputs_hash(model, &job->arena) : 0;
    Scenario scenario = scenario_study(model, &loading, changes, &self->study, &job->arena, &messages);
    if (!scenario.results)
        diagnostics_merge(&job->diagnostics, &messages);
    else if (!scenario.results->partial)
        point_pack(&job->outcome, inputs, scenario.results, self->study.show, &messages);
    scenario_free(&scenario);
}

static bool collect_point(void *context, Job *job)
{
    Sweeper *self = context;
    if (!job->outcome.count)
        return false;
    size_t point = self->pending.items[job->index];
    self->records[point] = arena_copy(&self->sweep->arena, job->outcome.items, job->outcome.count, 1);
    return !self->journal.stream ||
           journal_add(&self->journal, key_of(self, point, &job->arena), &job->outcome, &job->diagnostics);
}

/* The workers take a point each, unless points are too few to keep them busy and each has replications to share. */
static void run_pending(Sweeper *self)
{
    Workers workers = self->study.workers, alone = {1};
    uint64_t runs = self->study.replications ? self->study.replications : 1;
    bool has_replications = self->sweep->method == ORR_SIMULATION && (runs > 1 || self->study.precision > 0);
    bool shares_points = !has_replications || self->pending.count >= 2 * (size_t)workers_count(workers);
    if (shares_points && self->pending.count > 1 && workers_count(workers) > 1 && !self->study.run.threads)
        self->study.run.threads = 1;
    if (shares_points)
        self->study.workers = alone;
    if (self->study.progress)
        self->study.progress->expected = self->pending.count * runs * PROGRESS_OF_A_RUN;
    Work work = {self->pending.count, self, run_point, collect_point, .any_order = true};
    work_share(&work, shares_points ? workers : alone, self->diagnostics);
}

static bool conduct(Sweeper *self)
{
    Sweep *sweep = self->sweep;
    if (!workers_all(self->study.workers, prepare(self), self->diagnostics))
        return false;
    list_pending(self);
    run_pending(self);
    Map columns = {0};
    for (size_t point = 0; point < sweep->point_count; point++) {
        if (!self->records[point])
            continue;
        point_unpack(sweep, point, self->records[point], &columns, self->diagnostics);
        sweep->done++;
    }
    return true;
}

typedef struct {
    Sweeper *self;
    bool succeeded;
} Attempt;

static void attempt(void *context)
{
    Attempt *attempt = context;
    attempt->succeeded = conduct(attempt->self);
}

static bool conduct_guarded(Sweeper *self)
{
    Attempt own = {self};
    return guard(attempt, &own) ? workers_out_of_memory(self->study.workers, self->diagnostics) : own.succeeded;
}

Sweep *sweep_run(const SweepOptions *options, Diagnostics *diagnostics)
{
    Sweep *sweep = calloc(1, sizeof *sweep);
    if (!sweep) {
        workers_out_of_memory(options->study.workers, diagnostics);
        return NULL;
    }
    sweep->axes = options->axes;
    Sweeper self = {options, diagnostics, sweep, options->study};
    bool started = conduct_guarded(&self);
    journal_close(&self.journal);
    if (started)
        return sweep;
    sweep_free(sweep);
    return NULL;
}

void sweep_free(Sweep *sweep)
{
    if (sweep)
        arena_free(&sweep->arena);
    free(sweep);
}
