#include "kernel/checkup.h"

#include "base/limits.h"
#include "graph/tick.h"
#include "kernel/blame.h"
#include "kernel/dead_ends.h"
#include "kernel/run_state.h"

#include <math.h>

/* A fixed interval could meet a loop at the same star each time, hence the jitter. */
enum { INTERVAL = 4096, DEAD_ENDS_INTERVAL = 256, SAMPLING_INTERVAL = 1, JITTER = 7 };

/* NULL if nothing is due. */
static Star *next_star(const Region *region)
{
    if (region->deferred.count)
        return header_of(region->deferred.items[0].wire->receiver)->star;
    if (region_next_time(region) == ORR_NEVER)
        return NULL;
    if (tournament_time(&region->wires) < tournament_time(&region->timers))
        return header_of(((const Wire *)tournament_winner(&region->wires))->receiver)->star;
    return header_of(((const Alarm *)tournament_winner(&region->timers))->state)->star;
}

static void check_that_time_advances(Region *region)
{
    if (region->now != region->checked_time) {
        region->checked_time = region->now;
        region->events_at_checked_time = region->events;
    }
    uint64_t in_this_instant = region->events - region->events_at_checked_time;
    if (in_this_instant <= LIMIT_EVENTS_IN_AN_INSTANT / 2 ||
        !(region->deferred.count || region_next_time(region) == region->now))
        return;
    next_star(region)->blame++;
    if (in_this_instant <= LIMIT_EVENTS_IN_AN_INSTANT)
        return;
    Place place = {0};
    const char *busiest = most_blamed(region->run, region, &region->arena, &place);
    region_fail(region, CODE_TIME_STANDS_STILL, place,
                "time has stopped advancing at %s, after %d events in one instant; busiest: %s. "
                "Give them an interval or a delay above 0%s",
                graph_time_text(region->run->graph, (double)region->now / region->ticks_per_second).text,
                LIMIT_EVENTS_IN_AN_INSTANT, busiest,
                region->ticks_per_second < USUAL_TICKS_PER_SECOND ? ", or a tick that does not round theirs to 0" : "");
}

bool is_interrupted(const Run *run)
{
    return run->options.interrupt && atomic_load_explicit(run->options.interrupt, memory_order_relaxed);
}

bool must_pause(const Run *run)
{
    return is_interrupted(run) || (run->deadline < INFINITY && wall_seconds() >= run->deadline);
}

__attribute__((noinline)) bool region_checkup(Region *region)
{
    Run *run = region->run;
    dead_ends_deliver(region);
    uint64_t interval = region->dead_ends.used ? DEAD_ENDS_INTERVAL : INTERVAL;
    bool is_sampling = !run->team && region->events >= run->sample_from && region->events < run->review_at;
    ASSERT(is_sampling || (tournament_is_sound(&region->wires) && tournament_is_sound(&region->timers)));
    uint64_t jitter = (region->events * UINT64_C(0x9e3779b97f4a7c15) >> 32) % JITTER;
    region->next_checkup = region->events + (is_sampling ? SAMPLING_INTERVAL : interval) + jitter;
    check_that_time_advances(region);
    if (is_sampling && next_star(region))
        next_star(region)->samples++;
    return !run->team && (region->events >= run->review_at || (!is_sampling && must_pause(run)));
}
