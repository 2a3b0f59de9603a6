/* Decides, shift by shift, how many threads work and which regions each takes. Results do not depend on either, so
 * both follow measurements: the regions' recent events, and whether threads gain anything on this machine now. */
#include "kernel/crew.h"

#include "base/host.h"
#include "kernel/balance.h"

#include <math.h>
#include <stdlib.h>

/* Seconds of wall clock. A shift starts its threads anew, so with more of them it lasts longer. */
static const double shift_per_thread = 0.005, trial_length = 0.004, verdict_length = 0.05, longest_rest = 2;
static const double load_memory = 0.5, speed_memory = 0.01;

enum { ALONE, TOGETHER };

void crew_create(Run *run, size_t region_count, OrrTime lookahead, unsigned threads)
{
    Arena *arena = &run->region->arena;
    Crew *crew = ARENA_NEW(arena, Crew, 1);
    threads = threads < region_count ? threads : (unsigned)region_count;
    *crew = (Crew){run,
                   ARENA_NEW(arena, Region *, region_count),
                   .lookahead = lookahead,
                   .window_length = lookahead <= run->time ? lookahead : run->time + 1,
                   .loads = ARENA_NEW(arena, double, region_count),
                   .events_seen = ARENA_NEW(arena, uint64_t, region_count),
                   .thread_of = ARENA_NEW(arena, unsigned, region_count),
                   .rest_left = trial_length};
    crew->hands = arena_alloc_aligned(arena, threads, sizeof(Hand), CACHE_LINE);
    for (Hand *hand = crew->hands; hand < crew->hands + threads; hand++) {
        hand->crew = crew;
        hand->regions = ARENA_NEW(arena, Region *, region_count);
        hand->outboxes = arena_alloc_aligned(arena, threads, sizeof(Outbox), CACHE_LINE);
        for (unsigned i = 0; i < threads; i++)
            hand->outboxes[i].earliest = ORR_NEVER;
    }
    crew->most_threads = threads;
    run->crew = crew;
    while (crew->region_count < region_count) {
        Region *region = region_create(run);
        if (!region)
            escape(ESCAPE_OUT_OF_MEMORY);
        region->now = run->region->now;
        region->sequence = run->region->sequence;
        crew->regions[crew->region_count++] = region;
    }
    crew->regions[0]->free_particles = run->region->free_particles;
    run->region->free_particles = NULL;
    run->stock.is_low = true;
}

void crew_destroy(Crew *crew)
{
    for (unsigned from = 0; crew && from < crew->most_threads; from++) {
        for (Outbox *outbox = crew->hands[from].outboxes; outbox < crew->hands[from].outboxes + crew->most_threads;
             outbox++) {
            free(outbox->filling.items);
            free(outbox->posted[0].items);
            free(outbox->posted[1].items);
        }
    }
    for (size_t i = 0; crew && i < crew->region_count; i++)
        region_destroy(crew->regions[i]);
}

uint64_t crew_events(const Crew *crew)
{
    uint64_t events = 0;
    for (size_t i = 0; i < crew->region_count; i++)
        events += crew->regions[i]->events;
    return events;
}

/* Cores differ in speed from moment to moment, as when another program uses their other halves. */
static double *recent_costs(const Crew *crew, Arena *arena)
{
    double *costs = ARENA_NEW(arena, double, crew->threads), seconds = 0, events = 1;
    for (const Hand *hand = crew->hands; hand < crew->hands + crew->threads; hand++) {
        seconds += hand->busy_seconds;
        events += hand->events;
    }
    for (unsigned i = 0; i < crew->threads; i++) /* with little to go by, a thread counts as average */
        costs[i] = (crew->hands[i].busy_seconds + seconds / 100) / (crew->hands[i].events + events / 100);
    return costs;
}

static void assign_regions(Crew *crew, unsigned threads)
{
    SCRATCH_ARENA(scratch);
    Sharing sharing = {crew->loads, crew->region_count, threads, crew->thread_of};
    if (threads != crew->threads)
        share_out(&sharing, &scratch);
    else if (threads > 1)
        even_out(&sharing, recent_costs(crew, &scratch), &scratch);
    crew->threads = threads;
    for (unsigned i = 0; i < crew->threads; i++)
        crew->hands[i].region_count = 0;
    for (size_t i = 0; i < crew->region_count; i++) {
        Hand *hand = &crew->hands[crew->thread_of[i]];
        hand->regions[hand->region_count++] = crew->regions[i];
    }
    for (size_t i = 0; i < crew->crossings.count; i++) {
        const Crossing *crossing = &crew->crossings.items[i];
        unsigned from = crew->thread_of[crossing->from], to = crew->thread_of[crossing->to];
        crossing->wire->tournament = from == to ? &crew->regions[crossing->to]->wires : NULL;
        crossing->wire->outbox = &crew->hands[from].outboxes[to];
    }
}

static void restock(Crew *crew)
{
    for (size_t i = 0; i < crew->region_count; i++) {
        stock_return(&crew->run->stock, crew->regions[i]->free_particles);
        crew->regions[i]->free_particles = NULL;
    }
    stock_replenish(&crew->run->stock, crew->region_count);
}

/* Threads lose when other programs hold the cores. The crew then works alone, for longer each time. */
static void learn_from_shift(Crew *crew, double seconds)
{
    double events = 0, kept = exp(-seconds / load_memory), kept_of_speed = exp(-seconds / speed_memory);
    for (Hand *hand = crew->hands; hand < crew->hands + crew->threads; hand++) {
        hand->busy_seconds = kept_of_speed * hand->busy_seconds + hand->shift_seconds;
        hand->events *= kept_of_speed;
    }
    for (size_t i = 0; i < crew->region_count; i++) {
        double recent = (double)(crew->regions[i]->events - crew->events_seen[i]);
        crew->events_seen[i] = crew->regions[i]->events;
        crew->loads[i] = kept * crew->loads[i] + recent;
        crew->hands[crew->thread_of[i]].events += recent;
        events += recent;
    }
    int mode = crew->threads > 1 ? TOGETHER : ALONE;
    crew->seconds[mode] += seconds;
    crew->events[mode] += events;
    if (mode == ALONE)
        crew->rest_left -= seconds;
    if (mode == ALONE || crew->seconds[TOGETHER] < verdict_length)
        return;
    if (crew->events[TOGETHER] * crew->seconds[ALONE] > crew->events[ALONE] * crew->seconds[TOGETHER]) {
        crew->rest = 0;
    } else {
        crew->rest_left = crew->rest = fmin(2 * crew->rest + trial_length * 4, longest_rest);
        crew->seconds[ALONE] = crew->events[ALONE] = 0;
    }
    crew->seconds[TOGETHER] = crew->events[TOGETHER] = 0;
}

/* What was sent while working ahead in the last window is still in the outboxes. */
static void hand_over_late_post(Crew *crew)
{
    for (const Hand *hand = crew->hands; hand < crew->hands + crew->threads; hand++) {
        for (Outbox *outbox = hand->outboxes; outbox < hand->outboxes + crew->threads; outbox++) {
            read_post(&outbox->filling);
            outbox->filling.count = 0;
            outbox->earliest = ORR_NEVER;
        }
    }
}

static void run_shift(Crew *crew)
{
    if (crew->run->stock.is_low)
        restock(crew);
    double start = wall_seconds();
    crew->deadline = start + (crew->rest_left > 0 ? crew->rest_left : shift_per_thread * fmax(crew->most_threads, 2));
    assign_regions(crew, crew->rest_left > 0 ? 1 : crew->most_threads);
    bool has_run = run_windows(crew);
    if (crew->has_failed)
        escape(crew->is_out_of_memory ? ESCAPE_OUT_OF_MEMORY : ESCAPE_REPORTED);
    if (!has_run) {
        crew->rest_left = longest_rest;
        return;
    }
    hand_over_late_post(crew);
    crew->reached = crew->hands[0].reached;
    crew->window_length = crew->hands[0].window_length;
    crew->survey = crew->hands[0].survey;
    learn_from_shift(crew, wall_seconds() - start);
}

/* After an interrupt, the others catch up with whichever region has worked furthest ahead. */
OrrTime crew_advance(Crew *crew, OrrTime limit)
{
    crew->limit = limit;
    crew->reached = crew->run->region->now;
    while (crew->reached < crew->limit) {
        run_shift(crew);
        OrrTime furthest = crew->reached;
        for (size_t i = 0; i < crew->region_count; i++)
            furthest = crew->regions[i]->now > furthest ? crew->regions[i]->now : furthest;
        if (must_pause(crew->run))
            crew->limit = furthest;
    }
    for (size_t i = 0; i < crew->region_count; i++)
        crew->regions[i]->now = crew->limit;
    return crew->run->region->now = crew->limit;
}
