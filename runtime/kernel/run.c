/* A run's life: making its stars, advancing them, and taking them down. */
#include "base/limits.h"
#include "kernel/crew.h"

#include <math.h>
#include <stdlib.h>

static void collect_messages(Run *run, Region *region)
{
    diagnostics_merge(run->diagnostics, &region->diagnostics);
    diagnostics_free(&region->diagnostics);
    run->region->is_out_of_memory |= region->is_out_of_memory;
}

static bool guard_and_report(Run *run, void (*action)(void *context), void *context)
{
    bool done = region_guard(run->region, action, context);
    collect_messages(run, run->region);
    for (size_t i = 0; run->crew && i < run->crew->region_count; i++)
        collect_messages(run, run->crew->regions[i]);
    if (!done && !run->has_failed && (run->stock.is_at_limit || run->region->is_out_of_memory))
        report_hoarding(run);
    run->has_failed |= !done;
    return done;
}

bool run_guard(Run *run, void (*action)(void *context), void *context)
{
    return !run->has_failed && guard_and_report(run, action, context);
}

static void build(void *context)
{
    Run *run = context;
    size_t count = run->graph->stars.count;
    run->stars = arena_alloc_aligned(&run->region->arena, count, sizeof(Star), CACHE_LINE);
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

static void conclude_setup(void *context)
{
    const Run *run = context;
    for (size_t i = 0; i < run->assemblies.count; i++)
        run->assemblies.items[i].complete(run->assemblies.items[i].object);
    for (const Star *star = run->stars; star < run->stars + run->graph->stars.count; star++)
        if (star->block->star->after_setup)
            star->block->star->after_setup(star->state);
    find_shortcuts(run);
}

Run *run_create(const Graph *graph, const RunOptions *options, Diagnostics *diagnostics)
{
    Run *run = calloc(1, sizeof *run);
    if (run) {
        *run = (Run){.graph = graph, .options = *options, .diagnostics = diagnostics};
        stock_init(&run->stock, options->particle_limit ? options->particle_limit : LIMIT_PARTICLES);
        run->region = region_create(run);
    }
    if (!run || !run->region) {
        report_out_of_memory(diagnostics);
        free(run);
        return NULL;
    }
    if (run_guard(run, build, run))
        for (size_t i = 0; i < graph->stars.count && !run->is_building_shared; i++)
            guard_and_report(run, set_up, &run->stars[i]);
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
        sidings_open(run->region);
        region_start(run->region);
    }
    do {
        run->time = run->crew ? crew_advance(run->crew, limit) : region_advance(run->region, limit);
        sidings_deliver(run->region);
        if (!run->crew && run->region->events >= run->review_at)
            review_run(run);
    } while (run->time < limit && !must_pause(run));
}

bool run_toward(Run *run, OrrTime time, double deadline)
{
    if (time > run->time)
        run->time = time < ORR_NEVER ? time : ORR_NEVER - 1;
    run->deadline = deadline;
    return run_guard(run, advance, run);
}

bool run_until(Run *run, OrrTime time)
{
    return run_toward(run, time, INFINITY);
}

OrrTime run_time(const Run *run)
{
    return run->time;
}

uint64_t run_events(const Run *run)
{
    return run->region->events + (run->crew ? crew_events(run->crew) : 0);
}

uint64_t run_fingerprint(const Run *run)
{
    uint64_t hash = run->region->fingerprint + (uint64_t)run->time;
    for (size_t i = 0; run->crew && i < run->crew->region_count; i++)
        hash += run->crew->regions[i]->fingerprint;
    hash *= UINT64_C(0x9e3779b97f4a7c15);
    return (hash ^ hash >> 29) + (uint64_t)run->measuring_since;
}

RunSpread run_spread(const Run *run)
{
    const Crew *crew = run->crew;
    if (!crew)
        return (RunSpread){1, 1, NAN, 1};
    return (RunSpread){crew->region_count, crew->most_threads, (double)crew->lookahead / run->graph->ticks_per_second,
                       crew->survey.events ? (double)crew->survey.events / (double)crew->survey.critical_events : 1};
}

static void finish(void *context)
{
    Star *star = context;
    star->is_set_up = false;
    star->block->star->finish(star->state);
}

bool run_finish(Run *run)
{
    for (size_t i = 0; run->stars && i < run->graph->stars.count; i++)
        if (run->stars[i].is_set_up && run->stars[i].block->star->finish)
            guard_and_report(run, finish, &run->stars[i]);
    return !run->has_failed;
}

void run_destroy(Run *run)
{
    if (!run)
        return;
    run_finish(run);
    for (size_t i = 0; i < run->files.count; i++)
        output_discard(&run->files.items[i]);
    for (size_t i = 0; run->stars && i < run->graph->stars.count; i++)
        star_destroy(&run->stars[i]);
    crew_destroy(run->crew);
    region_destroy(run->region);
    stock_free(&run->stock);
    free(run);
}
