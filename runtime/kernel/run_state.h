/* What a run holds, for the kernel's files alone. */
#ifndef KERNEL_RUN_STATE_H
#define KERNEL_RUN_STATE_H

#include "base/map.h"
#include "kernel/added_percentiles.h"
#include "kernel/particle_layout.h"
#include "kernel/particle_pool.h"
#include "kernel/region.h"

/* See orr_assembly(). */
typedef struct {
    const char *name;
    void *object;
    void (*complete)(void *object);
} Assembly;

/* See orr_gather(). */
typedef struct {
    void *star;
    void (*gather)(void *star);
} Gatherer;

struct Run {
    const Graph *graph;
    RunOptions options; /* its allocator is never NULL */
    Diagnostics *diagnostics;
    Arena arena;       /* owns the regions, and what belongs to none */
    Region *region;    /* holds every star until the run is partitioned, and serves the run as a whole after that */
    struct Team *team; /* NULL until it is partitioned */
    Star *stars;
    OrrTime time;
    double deadline; /* of the current advance, by the wall clock */
    bool has_started, has_failed, is_out_of_memory;
    bool is_restorable; /* see snapshot.h */
    ParticlePool particles;
    ParticleLayout layout;
    /* While it is whole, the last part of each stretch of events is sampled for the stars' loads. */
    uint64_t sample_from, review_at, events_at_review;
    OrrTime sampled_since;
    Map shared;
    bool is_building_shared; /* still set after a failure there, which the other stars would only repeat */
    VECTOR(Assembly) assemblies;
    bool is_assembled; /* they have all been completed */
    VECTOR(Gatherer) gatherers;
    VECTOR(OutputFile) files;
    Map file_owners;
    MetricTable metrics;
    AddedPercentiles added_percentiles;
    struct TickWatch *tick_watches; /* one for each star, or NULL: see tick_watch.h */
    VECTOR(struct Tie) ties;
    VECTOR(struct LevelCopy *) levels; /* that formulas read */
    Map levels_by_path;
    bool is_starting; /* those levels' stars may not have started yet */
};

static inline Star *stars_end(const Run *run)
{
    return run->stars + run->graph->stars.count;
}

static inline bool has_long_particles(const Run *run)
{
    return run->particles.size > sizeof(OrrParticle);
}

static inline OrrParticle **free_list_of(Region *region)
{
    return has_long_particles(region->run) ? &region->free_long_particles : &region->free_particles;
}

/* SCRATCH_ARENA, with the run's allocator. */
#define RUN_SCRATCH_ARENA(name, run) \
    SCRATCH_ARENA(name);             \
    name.allocator = (run)->options.allocator

#endif
