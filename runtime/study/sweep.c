#include "study/sweep.h"

#include "study/identity.h"
#include "study/inputs.h"
#include "study/journal.h"
#include "study/point_job.h"
#include "study/scenario.h"
#include "study/sweep_points.h"
#include "study/work.h"

struct Sweeper {
    Scheduler *scheduler;
    SweepOptions options; /* its `study` is that of each point */
    Diagnostics *diagnostics;
    Sweep *sweep, **answer;
    Journal journal;
    uint64_t identity;    /* a hash of the options that the points' results depend on, apart from the axes */
    const char **records; /* by point; NULL until it is done */
    size_t points_sorted; /* into those that the journal has, and: */
    VECTOR(size_t) pending;
    Work work;

    /* While the points are run one after another. */
    size_t next_pending;
    Arena *job_arena;
    Job *job;
};

static Strings changes_at(const Sweep *sweep, size_t point, Arena *arena)
{
    Strings changes = {0};
    for (size_t axis = 0; axis < sweep->axes.count; axis++) {
        const Axis *along = &sweep->axes.items[axis];
        if (!along->parameters.count)
            PUSH(arena, changes, arena_format(arena, "%s=%s", along->name, sweep_setting(sweep, point, axis)->text));
        for (size_t i = 0; i < along->parameters.count; i++) {
            const char *text = scenario_setting(sweep, point, axis, i)->text;
            if (text)
                PUSH(arena, changes, arena_format(arena, "%s=%s", along->parameters.items[i].name, text));
        }
    }
    return changes;
}

static uint64_t key_of(const Sweeper *self, size_t point, Arena *arena)
{
    return strings_hash(self->identity, changes_at(self->sweep, point, arena));
}

/* Loading the first and the last point finds most mistakes before any time is spent. */
static bool try_corners(Sweeper *self)
{
    Sweep *sweep = self->sweep;
    SCRATCH_DIAGNOSTICS(messages);
    SCRATCH_ARENA(scratch);
    const Model *model = scenario_load(&self->options.load, changes_at(sweep, 0, &scratch), &scratch, &messages);
    if (model) {
        sweep->model_name = arena_string(sweep->arena, model->name);
        sweep->time_unit = model->graph.time_unit ? arena_string(sweep->arena, model->graph.time_unit) : NULL;
        sweep->method = model->graph.method;
        sweep->seed = model->seed;
        const SweepOptions *options = &self->options;
        self->identity =
            options->journal ? options_hash(&options->load, &options->study, options->version, model, &scratch) : 0;
        arena_free(&scratch);
        scenario_load(&self->options.load, changes_at(sweep, sweep->point_count - 1, &scratch), &scratch, &messages);
    }
    if (messages.errors)
        diagnostics_merge(self->diagnostics, &messages);
    return !messages.errors;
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
    sweep->points = ARENA_NEW(sweep->arena, SweepPoint, sweep->point_count);
    self->records = ARENA_NEW(sweep->arena, const char *, sweep->point_count);
    return try_corners(self) && (!self->options.journal ||
                                 journal_open(&self->journal, self->options.journal, sweep->arena, self->diagnostics));
}

/* Each point may read files of its own, so each is loaded to see whether they are as its record found them. */
static const char *resume_point(const Sweeper *self, size_t point)
{
    SCRATCH_DIAGNOSTICS(ignored);
    SCRATCH_ARENA(scratch);
    const char *record = journal_find(&self->journal, key_of(self, point, &scratch));
    Strings changes = changes_at(self->sweep, point, &scratch);
    const Model *model = record ? scenario_load(&self->options.load, changes, &scratch, &ignored) : NULL;
    escape_if_out_of_memory(&ignored);
    return model && inputs_hash(model, &scratch) == point_inputs(record) ? record : NULL;
}

/* A step for each point that the journal may have. */
static void sort_next_point(void *context)
{
    Sweeper *self = context;
    do {
        size_t point = self->points_sorted++;
        self->records[point] = self->journal.records.count ? resume_point(self, point) : NULL;
        if (!self->records[point])
            PUSH(self->sweep->arena, self->pending, point);
    } while (!self->journal.records.count && self->points_sorted < self->sweep->point_count);
    if (self->points_sorted < self->sweep->point_count)
        schedule(self->scheduler, sort_next_point, self);
}

static PointOptions options_of_job(const Sweeper *self, size_t index, Arena *arena)
{
    return (PointOptions){self->options.load, changes_at(self->sweep, self->pending.items[index], arena),
                          self->options.study, self->options.journal != NULL};
}

static void begin_point(void *context, Job *job)
{
    point_job_begin(job, &job->scheduler, options_of_job(context, job->index, &job->arena));
}

static void write_point_order(void *context, size_t index, Text *order)
{
    PointOptions options = options_of_job(context, index, order->arena);
    point_order_write(&options, order);
}

static bool collect_point(void *context, Job *job)
{
    Sweeper *self = context;
    if (!job->outcome.count)
        return false;
    size_t point = self->pending.items[job->index];
    self->records[point] = arena_copy(self->sweep->arena, job->outcome.items, job->outcome.count, 1);
    return !self->journal.stream ||
           journal_add(&self->journal, key_of(self, point, &job->arena), &job->outcome, &job->diagnostics);
}

/* Collects the last point, and runs the next on the sweep's own scheduler, where its replications can be shared. */
static void take_turn(void *context)
{
    Sweeper *self = context;
    bool goes_on = !self->job || (!self->job->diagnostics.errors && collect_point(self, self->job));
    if (self->job)
        diagnostics_merge(self->diagnostics, &self->job->diagnostics);
    arena_free(self->job_arena);
    if (!goes_on || self->next_pending == self->pending.count)
        return;
    self->job = arena_own(self->job_arena, job_release, job_create(self->next_pending++, self->scheduler->progress));
    if (!self->job)
        escape(ESCAPE_OUT_OF_MEMORY);
    point_job_begin(self->job, self->scheduler, options_of_job(self, self->job->index, &self->job->arena));
    schedule(self->scheduler, take_turn, self);
}

/* The workers take a point each, unless points are too few to keep them busy and each has replications to share. */
static void run_pending(void *context)
{
    Sweeper *self = context;
    StudyOptions *study = &self->options.study;
    size_t count = self->pending.count, width = scheduler_width(self->scheduler, study->jobs);
    uint64_t runs = study->replications ? study->replications : 1;
    bool has_replications = self->sweep->method == ORR_SIMULATION && (runs > 1 || study->precision > 0 || study->rare);
    self->scheduler->progress->expected = self->scheduler->progress->planned + count * runs * PROGRESS_OF_A_RUN;
    if (has_replications && count < 2 * width) {
        self->job_arena = arena_child(self->sweep->arena);
        take_turn(self);
        return;
    }
    self->work = (Work){count,       self, begin_point,      write_point_order, collect_point, self->diagnostics,
                        study->jobs, runs, .any_order = true};
    if (count > 1 && width > 1 && !study->run.threads)
        study->run.threads = 1;
    study->jobs = 1;
    work_schedule(self->scheduler, &self->work);
}

static void unpack_points(const Sweeper *self, Sweep *sweep, Diagnostics *warnings)
{
    Map columns = {0};
    for (size_t point = 0; point < sweep->point_count; point++) {
        if (!self->records[point])
            continue;
        point_unpack(sweep, point, self->records[point], &columns, warnings);
        sweep->done++;
    }
}

static void conclude(void *context)
{
    Sweeper *self = context;
    Sweep *sweep = self->sweep;
    journal_close(&self->journal);
    sweep->resumed = sweep->point_count - self->pending.count;
    /* Only so many warnings are kept, and the repeats of early points must not crowd out the news of late ones. */
    for (size_t point = 0; point < sweep->point_count; point++)
        if (self->records[point])
            point_tell_news(self->records[point], self->diagnostics);
    unpack_points(self, sweep, self->diagnostics);
    *self->answer = sweep;
}

const Sweep *sweep_so_far(const Sweeper *self, Arena *arena)
{
    if (!self->records || *self->answer)
        return NULL;
    SCRATCH_DIAGNOSTICS(ignored);
    Sweep *sweep = arena_copy(arena, self->sweep, 1, sizeof *sweep);
    sweep->arena = arena;
    sweep->points = ARENA_NEW(arena, SweepPoint, sweep->point_count);
    unpack_points(self, sweep, &ignored);
    return sweep->done && sweep->done < sweep->point_count ? sweep : NULL;
}

static void begin(void *context)
{
    Sweeper *self = context;
    if (!prepare(self))
        return;
    schedule(self->scheduler, sort_next_point, self);
    schedule(self->scheduler, run_pending, self);
    schedule(self->scheduler, conclude, self);
}

const Sweeper *sweep_schedule(Scheduler *scheduler, const SweepOptions *options, Arena *arena, Diagnostics *diagnostics,
                              Sweep **sweep)
{
    *sweep = NULL;
    Sweeper *self = ARENA_NEW(arena, Sweeper, 1);
    *self = (Sweeper){scheduler, *options, diagnostics, ARENA_NEW(arena, Sweep, 1), sweep};
    *self->sweep = (Sweep){arena, .has_each = options->study.keeps_each,
                           .has_deviations = options->study.keeps_deviations, .axes = options->axes};
    arena_own(arena, journal_release, &self->journal);
    schedule(scheduler, begin, self);
    return self;
}
