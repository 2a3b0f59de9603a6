#include "kernel/parallel/team.h"

#include "kernel/checkup.h"
#include "kernel/parallel/balance.h"
#include "kernel/run_state.h"

#include <math.h>

/* Seconds of wall clock. An epoch starts its threads anew, so with more of them it lasts longer. */
static const double epoch_per_thread = 0.005, trial_length = 0.004, verdict_length = 0.05, longest_rest = 2;
static const double load_memory = 0.5, speed_memory = 0.01;

enum { ALONE, TOGETHER };

static Worker *create_workers(Team *team)
{
    Arena *arena = &team->run->arena;
    unsigned count = team->most_threads;
    Worker *workers = arena_alloc_aligned(arena, count, sizeof(Worker), CACHE_LINE);
    for (Worker *worker = workers; worker < workers + count; worker++) {
        Arena *own = arena_child(arena);
        worker->epoch = &team->epoch;
        worker->regions = ARENA_NEW(arena, Region *, team->region_count);
        worker->outboxes = arena_alloc_aligned(arena, count, sizeof(Outbox), CACHE_LINE);
        for (unsigned i = 0; i < count; i++)
            worker->outboxes[i] = (Outbox){.earliest = ORR_NEVER, .arena = own};
    }
    return workers;
}

Team *team_create(Run *run, size_t region_count, OrrTime lookahead, unsigned threads)
{
    ASSERT(region_count > 1 && lookahead > 0 && threads > 0);
    Arena *arena = &run->arena;
    Team *team = arena_alloc_aligned(arena, 1, sizeof *team, CACHE_LINE);
    *team = (Team){run,
                   ARENA_NEW(arena, Region *, region_count),
                   region_count,
                   .most_threads = threads < region_count ? threads : (unsigned)region_count,
                   .epoch = {run, .lookahead = lookahead, .window_length = earlier(lookahead, run->time + 1)},
                   .loads = ARENA_NEW(arena, double, region_count),
                   .events_seen = ARENA_NEW(arena, uint64_t, region_count),
                   .thread_of = ARENA_NEW(arena, unsigned, region_count),
                   .rest_left = trial_length};
    team->epoch.workers = create_workers(team);
    for (size_t i = 0; i < region_count; i++) {
        team->regions[i] = region_create(run);
        team->regions[i]->now = run->region->now;
        team->regions[i]->sequence = run->region->sequence;
    }
    *free_list_of(team->regions[0]) = *free_list_of(run->region);
    *free_list_of(run->region) = NULL;
    run->particles.is_low = true;
    return team;
}

uint64_t team_events(const Team *team)
{
    uint64_t events = 0;
    for (size_t i = 0; i < team->region_count; i++)
        events += team->regions[i]->events;
    return events;
}

/* Cores differ in speed from moment to moment, as when another program uses their other halves. */
static double *recent_costs(const Team *team, Arena *arena)
{
    double *costs = ARENA_NEW(arena, double, team->epoch.threads), seconds = 0, events = 1;
    for (const Worker *worker = team->epoch.workers; worker < team->epoch.workers + team->epoch.threads; worker++) {
        seconds += worker->busy_seconds;
        events += worker->events;
    }
    for (unsigned i = 0; i < team->epoch.threads; i++) /* with little to go by, a thread counts as average */
        costs[i] =
            (team->epoch.workers[i].busy_seconds + seconds / 100) / (team->epoch.workers[i].events + events / 100);
    return costs;
}

static void assign_regions(Team *team, unsigned threads)
{
    RUN_SCRATCH_ARENA(scratch, team->run);
    Sharing sharing = {team->loads, team->region_count, threads, team->thread_of};
    if (threads != team->epoch.threads)
        share_out(&sharing, &scratch);
    else if (threads > 1)
        even_out(&sharing, recent_costs(team, &scratch), &scratch);
    team->epoch.threads = threads;
    for (unsigned i = 0; i < team->epoch.threads; i++)
        team->epoch.workers[i].region_count = 0;
    for (size_t i = 0; i < team->region_count; i++) {
        Worker *worker = &team->epoch.workers[team->thread_of[i]];
        worker->regions[worker->region_count++] = team->regions[i];
    }
    for (size_t i = 0; i < team->cut_wires.count; i++) {
        const CutWire *cut = &team->cut_wires.items[i];
        unsigned from = team->thread_of[cut->from], to = team->thread_of[cut->to];
        cut->wire->tournament = from == to ? &team->regions[cut->to]->wires : NULL;
        cut->wire->outbox = &team->epoch.workers[from].outboxes[to];
    }
}

static void gather_particles(Team *team)
{
    for (size_t i = 0; i < team->region_count; i++) {
        particle_pool_return(&team->run->particles, *free_list_of(team->regions[i]));
        *free_list_of(team->regions[i]) = NULL;
    }
    particle_pool_replenish(&team->run->particles, team->region_count);
}

/* Threads lose when other programs hold the cores. The team then works alone, for longer each time. */
static void learn_from_epoch(Team *team, double seconds)
{
    double events = 0, kept = exp(-seconds / load_memory), kept_of_speed = exp(-seconds / speed_memory);
    for (Worker *worker = team->epoch.workers; worker < team->epoch.workers + team->epoch.threads; worker++) {
        worker->busy_seconds = kept_of_speed * worker->busy_seconds + worker->epoch_seconds;
        worker->events *= kept_of_speed;
    }
    for (size_t i = 0; i < team->region_count; i++) {
        double recent = (double)(team->regions[i]->events - team->events_seen[i]);
        team->events_seen[i] = team->regions[i]->events;
        team->loads[i] = kept * team->loads[i] + recent;
        team->epoch.workers[team->thread_of[i]].events += recent;
        events += recent;
    }
    int mode = team->epoch.threads > 1 ? TOGETHER : ALONE;
    team->seconds[mode] += seconds;
    team->events[mode] += events;
    if (mode == ALONE)
        team->rest_left -= seconds;
    if (mode == ALONE || team->seconds[TOGETHER] < verdict_length)
        return;
    if (team->events[TOGETHER] * team->seconds[ALONE] > team->events[ALONE] * team->seconds[TOGETHER]) {
        team->rest = 0;
    } else {
        team->rest_left = team->rest = fmin(2 * team->rest + trial_length * 4, longest_rest);
        team->seconds[ALONE] = team->events[ALONE] = 0;
    }
    team->seconds[TOGETHER] = team->events[TOGETHER] = 0;
}

static void run_epoch(Team *team)
{
    if (team->run->particles.is_low)
        gather_particles(team);
    bool is_resting = team->rest_left > 0;
    double start = wall_seconds(),
           length = is_resting ? team->rest_left : epoch_per_thread * fmax(team->most_threads, 2);
    team->epoch.deadline = fmin(start + length, team->run->deadline);
    assign_regions(team, is_resting ? 1 : team->most_threads);
    bool has_run = epoch_run(&team->epoch);
    if (!is_resting)
        team->lacks_threads = !has_run;
    if (has_run)
        learn_from_epoch(team, wall_seconds() - start);
    else
        team->rest_left = longest_rest;
}

/* For a pause, the others catch up with whichever region has worked furthest ahead. */
OrrTime team_advance(Team *team, OrrTime limit)
{
    ASSERT(limit >= team->run->region->now);
    team->epoch.limit = limit;
    team->epoch.reached = team->run->region->now;
    while (team->epoch.reached < team->epoch.limit) {
        run_epoch(team);
        OrrTime furthest = team->epoch.reached;
        for (size_t i = 0; i < team->region_count; i++)
            furthest = team->regions[i]->now > furthest ? team->regions[i]->now : furthest;
        if (must_pause(team->run))
            team->epoch.limit = furthest;
    }
    for (size_t i = 0; i < team->region_count; i++) {
        ASSERT(team->regions[i]->now <= team->epoch.limit && region_next_time(team->regions[i]) > team->epoch.limit);
        team->regions[i]->now = team->epoch.limit;
    }
    return team->run->region->now = team->epoch.limit;
}
