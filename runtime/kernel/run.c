/* A run's life: making its stars, advancing them, and taking them down. */
#include "kernel/run.h"

#include "base/file.h"
#include "base/limits.h"
#include "kernel/checkup.h"
#include "kernel/connecting.h"
#include "kernel/dead_ends.h"
#include "kernel/gathering.h"
#include "kernel/guard.h"
#include "kernel/instance.h"
#include "kernel/levels.h"
#include "kernel/loop.h"
#include "kernel/parallel/review.h"
#include "kernel/parallel/team.h"
#include "kernel/run_state.h"
#include "kernel/shortcuts.h"
#include "kernel/snapshot.h"
#include "kernel/tick_watch.h"

#include <math.h>

static void create_own_region(void *context)
{
    Run *run = context;
    run->region = region_create(run);
    run->metrics = (MetricTable){&run->region->arena, run->graph->ticks_per_second};
}

static void build(void *context)
{
    Run *run = context;
    size_t count = run->graph->stars.count;
    run->stars = arena_alloc_aligned(&run->region->arena, count, sizeof(Star), CACHE_LINE);
    tick_watch_open(run);
    for (size_t i = 0; i < count; i++)
        star_instantiate(run, &run->stars[i], run->graph->stars.items[i]);
    for (size_t i = 0; i < count; i++)
        star_connect(run, &run->stars[i]);
}

static void set_up(void *context)
{
    Star *star = context;
    star->is_set_up = true;
    if (star->block->star->setup)
        star->block->star->setup(star->state);
}

/* It goes on after a failure, to report every star's, unless that may have left something half made that stars share.
 */
static void set_up_all(Run *run)
{
    for (Star *star = run->stars; star < stars_end(run) && !run->is_building_shared && !run->is_out_of_memory; star++)
        run_guard_regardless(run, set_up, star);
}

static void conclude_setup(void *context)
{
    Run *run = context;
    for (size_t i = 0; i < run->assemblies.count; i++)
        if (run->assemblies.items[i].complete)
            run->assemblies.items[i].complete(run->assemblies.items[i].object);
    run->is_assembled = true;
    settle_particle_layout(run);
    for (const Star *star = run->stars; star < stars_end(run); star++)
        if (star->block->star->after_setup)
            star->block->star->after_setup(star->state);
    levels_connect(run);
    find_shortcuts(run);
    tick_watch_connect(run);
}

Run *run_create(const Graph *graph, const RunOptions *options, Diagnostics *diagnostics)
{
    Allocator *allocator = options->allocator ? options->allocator : host()->allocator;
    Run *run = allocator->allocate(allocator, sizeof *run, 0);
    if (!run) {
        report_out_of_memory(diagnostics);
        return NULL;
    }
    *run = (Run){.graph = graph, .options = *options, .diagnostics = diagnostics, .arena = {allocator}};
    run->options.allocator = allocator;
    particle_pool_init(&run->particles, options->particle_limit ? options->particle_limit : LIMIT_PARTICLES,
                       largest_particle_size(graph), allocator);
    run->has_failed = !guard_reporting(diagnostics, create_own_region, run);
    if (run_guard(run, build, run))
        set_up_all(run);
    if (run_guard(run, conclude_setup, run))
        return run;
    run_destroy(run);
    return NULL;
}

static void advance(void *context)
{
    Run *run = context;
    OrrTime limit = run->time;
    if (!run->has_started) {
        run->has_started = true;
        schedule_first_review(run);
        dead_ends_open(run->region);
        region_start(run->region);
    }
    do {
        run->time = run->team ? team_advance(run->team, limit) : region_advance(run->region, limit);
        dead_ends_deliver(run->region);
        if (!run->team && run->region->events >= run->review_at)
            review_run(run);
    } while (run->time < limit && !must_pause(run));
}

static void advance_with_gathering(void *run)
{
    advance_and_gather(run, advance);
}

bool run_toward(Run *run, OrrTime time, double deadline)
{
    if (time > run->time)
        run->time = time < ORR_NEVER ? time : ORR_NEVER - 1;
    run->deadline = deadline;
    return run_guard(run, advance_with_gathering, run);
}

bool run_until(Run *run, OrrTime time)
{
    return run_toward(run, time, INFINITY);
}

OrrTime run_step(Run *run, OrrTime limit)
{
    ASSERT(run->has_started && run->is_restorable);
    run->time = earlier(region_next_time(run->region), limit);
    run->deadline = INFINITY;
    advance(run);
    return run->time;
}

OrrTime run_time(const Run *run)
{
    return run->time;
}

OrrTime run_next_time(const Run *run)
{
    ASSERT(run->has_started && !run->team);
    return region_next_time(run->region);
}

uint64_t run_events(const Run *run)
{
    return run->region->events + (run->team ? team_events(run->team) : 0);
}

uint64_t run_fingerprint(const Run *run)
{
    uint64_t hash = run->region->fingerprint + (uint64_t)run->time;
    for (size_t i = 0; run->team && i < run->team->region_count; i++)
        hash += run->team->regions[i]->fingerprint;
    hash *= UINT64_C(0x9e3779b97f4a7c15);
    return (hash ^ hash >> 29) + (uint64_t)run->metrics.measuring_since;
}

RunSpread run_spread(const Run *run)
{
    const Team *team = run->team;
    if (!team)
        return (RunSpread){1, 1, NAN, 1};
    const CriticalPath *path = &team->epoch.critical_path;
    return (RunSpread){team->region_count, team->lacks_threads ? 1 : team->most_threads,
                       (double)team->epoch.lookahead / run->graph->ticks_per_second,
                       path->events ? (double)path->events / (double)path->critical_events : 1};
}

static void finish(void *context)
{
    Star *star = context;
    star->is_set_up = false;
    star->block->star->finish(star->state);
}

/* Calls the `finish` of each star that has not had it. */
static bool finish_stars(Run *run)
{
    for (size_t i = 0; run->stars && i < run->graph->stars.count; i++)
        if (run->stars[i].is_set_up && run->stars[i].block->star->finish)
            run_guard_regardless(run, finish, &run->stars[i]);
    return !run->has_failed;
}

bool run_commit_files(Run *run)
{
    bool done = finish_stars(run);
    for (size_t i = 0; done && i < run->files.count; i++)
        done = !run->files.items[i].stream || output_commit(&run->files.items[i], run->diagnostics);
    return done;
}

void run_destroy(Run *run)
{
    if (!run)
        return;
    Allocator *allocator = run->options.allocator;
    finish_stars(run);
    for (size_t i = 0; i < run->files.count; i++)
        output_discard(&run->files.items[i]);
    for (size_t i = 0; run->stars && i < run->graph->stars.count; i++)
        star_destroy(&run->stars[i], allocator);
    arena_free(&run->arena);
    particle_pool_free(&run->particles);
    allocator->release(allocator, run);
}
