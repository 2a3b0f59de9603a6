#include "kernel/snapshot.h"

#include "kernel/guard.h"
#include "kernel/levels.h"
#include "kernel/redrawing.h"
#include "kernel/run_state.h"
#include "kernel/ties.h"
#include "stats/histogram.h"

static void release_run(void *run)
{
    run_destroy(run);
}

/* Buckets would be most of each snapshot, and no star can read them. So all observations go into one set outside. */
static void discard_buckets(const Run *run, Arena *arena)
{
    OrrHistogram outside;
    histogram_init(&outside, arena);
    for (size_t reading = 0; reading < run_reading_count(run); reading++) {
        OrrHistogram *histogram = (OrrHistogram *)run_histogram(run, reading);
        if (histogram)
            histogram->buckets = outside.buckets;
    }
}

Run *run_create_restorable(const Graph *graph, uint64_t seed, uint64_t replication, const atomic_bool *interrupt,
                           Arena *arena, Diagnostics *diagnostics)
{
    RunOptions options = {seed, replication, .threads = 1, .interrupt = interrupt,
                          .allocator = rewinding_heap_create(arena)};
    Run *run = arena_own(arena, release_run, run_create(graph, &options, diagnostics));
    if (!run)
        return NULL;
    run->is_restorable = run->particles.grows_singly = true;
    discard_buckets(run, arena);
    return run;
}

Tap run_tap(const Run *run, size_t reading)
{
    const MetricGroup *group = metric_table_group(&run->metrics, reading);
    return group ? (Tap){&group->metrics[reading - group->first], group->record, group->star,
                         &run->stars[group->star->index]}
                 : (Tap){0};
}

bool *run_stars_read_by(const Run *run, const Block *reader, Arena *arena)
{
    bool *marks = ARENA_NEW(arena, bool, run->graph->stars.count);
    for (const Tie *tie = run->ties.items; tie && tie < run->ties.items + run->ties.count; tie++)
        marks[tie->from] |= tie->kind == TIE_READS && tie->to == reader->index;
    return marks;
}

bool run_explore(Run *run, void (*action)(void *context), void *context)
{
    return run_guard(run, action, context);
}

void run_save(const Run *run, Snapshot *snapshot)
{
    rewinding_heap_save(run->options.allocator, snapshot);
}

void run_restore(Run *run, const Snapshot *snapshot)
{
    rewinding_heap_restore(run->options.allocator, snapshot);
}

void run_diverge(Run *run, uint64_t key)
{
    region_redraw(run->region, key);
}

typedef struct {
    Run *run;
    OrrTime stop;
    bool differs;
} Rehearsal;

static uint64_t fingerprint_after_instants(const Rehearsal *self)
{
    enum { INSTANTS = 10007 };
    for (int i = 0; i < INSTANTS && self->run->time < self->stop; i++)
        run_step(self->run, self->stop);
    return run_fingerprint(self->run);
}

static void rehearse(void *context)
{
    Rehearsal *self = context;
    SCRATCH_ARENA(scratch);
    Snapshot snapshot = {&scratch};
    run_save(self->run, &snapshot);
    uint64_t first = fingerprint_after_instants(self);
    run_restore(self->run, &snapshot);
    self->differs = true; /* if it fails only now */
    self->differs = fingerprint_after_instants(self) != first;
}

bool run_goes_astray(Run *run, OrrTime stop)
{
    Rehearsal rehearsal = {run, stop};
    if (run_until(run, 0))
        run_explore(run, rehearse, &rehearsal);
    return rehearsal.differs;
}

double tap_level(const Tap *tap)
{
    return level_now(tap->star, tap->metric, tap->record);
}

MetricSums tap_sums(const Tap *tap)
{
    const Run *run = run_of(tap->star->state);
    if (tap->star->block->star->settle)
        tap->star->block->star->settle(tap->star->state);
    BatchStart start = {0};
    MeasuredTime time = {run->metrics.measuring_since, run->time, run->graph->ticks_per_second};
    metric_end_batch(tap->metric, tap->record, time, &start, NULL);
    return start.sums;
}
