#include "study/replication.h"

#include "study/percentiles.h"

#include <orrery/tfa.h>

static void release_run(void *run)
{
    run_destroy(run);
}

Run *replication_create(const Model *model, const StudyOptions *options, uint64_t number, const Progress *progress,
                        Arena *arena, Diagnostics *diagnostics)
{
    RunOptions run = options->run;
    run.seed = model->seed;
    run.replication = number;
    run.interrupt = progress ? &progress->is_cancelled : NULL;
    if (number > 0) {
        run.output_folder = NULL;
        run.trace = NULL;
        run.log = NULL;
        run.verbosity = NULL;
    }
    return arena_own(arena, release_run, run_create(&model->graph, &run, diagnostics));
}

OrrTime end_of_part(OrrTime start, OrrTime stop, size_t part, size_t count)
{
    OrrTime span = stop - start, parts = (OrrTime)count, done = (OrrTime)part + 1;
    return start + span / parts * done + span % parts * done / parts;
}

SliceEnd run_slice(const Scheduler *scheduler, Run *run, OrrTime time)
{
    if (!run_toward(run, time, scheduler->deadline))
        return SLICE_FAILED;
    if (run_time(run) >= time)
        return SLICE_REACHED;
    return scheduler->progress->is_cancelled ? SLICE_INTERRUPTED : SLICE_PAUSED;
}

static void record_point(Replication *self, size_t point)
{
    const Plan *plan = self->plan;
    catalog_derive(plan->catalog, self->values);
    for (size_t i = 0; i < plan->series_slots.count; i++)
        self->sample.series[i * plan->times.count + point] = self->values[plan->series_slots.items[i]];
}

static bool read_batch(Replication *self, double seconds, size_t batch)
{
    Batches *batches = self->batches;
    const Plan *plan = self->plan;
    if (!run_read_batch(self->run, self->values, self->weights, plan->is_quantile))
        return false;
    for (size_t i = 0; i < plan->readings; i++) {
        self->sample.weights[i] += self->weights[i];
        if (batches && plan->kinds[i] != READING_TOTAL)
            batches_add(batches, batch, i, self->values[i], self->weights[i]);
        else if (batches && seconds > 0)
            batches_add(batches, batch, i, self->values[i] / seconds, seconds);
    }
    return true;
}

static void sketch_batch(Replication *self, size_t batch)
{
    for (size_t i = 0; i < self->plan->histograms.count; i++) {
        const OrrHistogram *histogram = run_histogram(self->run, self->plan->histograms.items[i]);
        percentiles_sketch(self->batches, i, batch, histogram, &self->earlier[i]);
        histogram_clear(&self->earlier[i]);
        histogram_add(&self->earlier[i], histogram);
    }
}

static bool is_simulated(const Plan *plan)
{
    return plan->model->graph.method == ORR_SIMULATION;
}

/* TFA's routing units take a tick for each step, and must all arrive however short the run or coarse its clock. */
static OrrTime end_of(const Model *model)
{
    const OrrTime spatial_phase = (OrrTime)(2 * ORR_TFA_DEPARTURE_SPAN);
    return model->graph.method == ORR_TFA && model->stop < spatial_phase ? spatial_phase : model->stop;
}

static size_t batch_count(const Replication *self)
{
    return self->batches ? self->batches->capacity : 1;
}

static OrrTime end_of_batch(const Replication *self, size_t batch)
{
    return end_of_part(self->plan->warmup, end_of(self->plan->model), batch, batch_count(self));
}

static RunSummary summary_of(const Run *run, bool is_cut_short)
{
    return (RunSummary){run_events(run), run_fingerprint(run), run_time(run), is_cut_short, run_spread(run)};
}

static void keep_values_so_far(Replication *self)
{
    if (!self->values_so_far)
        self->values_so_far = ARENA_NEW(self->arena, double, self->plan->readings);
    run_peek(self->run, self->values_so_far);
    self->summary_so_far = summary_of(self->run, true);
}

/* Each of these three gives false if the run fails. */

static bool end_batch(Replication *self)
{
    const Plan *plan = self->plan;
    size_t batch = self->next_batch++;
    if (!is_simulated(plan))
        return true;
    OrrTime start = batch ? end_of_batch(self, batch - 1) : plan->warmup;
    if (!read_batch(self, plan_seconds(plan, end_of_batch(self, batch) - start), batch))
        return false;
    if (self->batches)
        sketch_batch(self, batch);
    if (self->batches && self->scheduler->progress->is_watched)
        keep_values_so_far(self);
    return true;
}

static bool end_warmup(Replication *self)
{
    self->is_warming_up = false;
    return run_reset_statistics(self->run);
}

static bool read_point(Replication *self)
{
    const Plan *plan = self->plan;
    if (!(plan->window ? run_read_window(self->run, self->values, self->weights, plan->skipped)
                       : run_read_instant(self->run, self->values)))
        return false;
    record_point(self, self->next_point++);
    return true;
}

/* Where the run must next be halted, and why. */
typedef struct {
    OrrTime time;
    bool (*action)(Replication *self);
} Halt;

static Halt next_halt(const Replication *self)
{
    const Plan *plan = self->plan;
    Halt halt = self->is_warming_up ? (Halt){plan->warmup, end_warmup}
                                    : (Halt){end_of_batch(self, self->next_batch), end_batch};
    if (self->next_point < plan->times.count && plan->times.items[self->next_point] <= halt.time)
        return (Halt){plan->times.items[self->next_point], read_point};
    return halt;
}

static void note_progress(Replication *self)
{
    uint64_t made = (uint64_t)(PROGRESS_OF_A_RUN * ((double)run_time(self->run) / (double)end_of(self->plan->model)));
    self->scheduler->progress->done += made - self->progress_made;
    self->progress_made = made;
}

static void advance(void *context)
{
    Replication *self = context;
    Run *run = self->run;
    Halt halt = next_halt(self);
    SliceEnd end = run_slice(self->scheduler, run, halt.time);
    if (end == SLICE_FAILED || (end == SLICE_REACHED && !halt.action(self)))
        return;
    note_progress(self);
    if (end != SLICE_INTERRUPTED && self->next_batch < batch_count(self)) {
        schedule(self->scheduler, advance, self);
        return;
    }
    self->has_succeeded = run_read(run, self->sample.values);
    self->sample.summary = summary_of(run, end == SLICE_INTERRUPTED);
}

void replication_schedule(Replication *self)
{
    const Plan *plan = self->plan;
    Arena *arena = self->arena;
    run_add_merged(self->run, plan->merged, plan->merged_count);
    if (!self->sample.values)
        self->sample.values = ARENA_NEW(arena, double, plan->readings);
    self->sample.weights = ARENA_NEW(arena, double, plan->readings);
    self->sample.series = undefined_values(arena, plan->series_slots.count * plan->times.count);
    self->values = ARENA_NEW(arena, double, is_simulated(plan) ? plan->slots : 0);
    self->weights = ARENA_NEW(arena, double, is_simulated(plan) ? plan->readings : 0);
    self->earlier = ARENA_NEW(arena, OrrHistogram, self->batches ? plan->histograms.count : 0);
    for (size_t i = 0; self->batches && i < plan->histograms.count; i++)
        histogram_init(&self->earlier[i], arena);
    self->is_warming_up = plan->warmup > 0;
    schedule(self->scheduler, advance, self);
}
