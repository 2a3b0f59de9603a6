/* The clocks of a timed mode, one for each firing that is under way. */
#include "net.h"

#include <math.h>

enum { MOST_CLOCKS = 8000000 };

typedef FiringClock *ClockPointer;

static inline bool runs_out_before(const ClockPointer *a, const ClockPointer *b)
{
    return (*a)->due != (*b)->due ? (*a)->due < (*b)->due : (*a)->goal < (*b)->goal;
}

static inline void put_clock(FiringClock **heap, size_t position, FiringClock *clock)
{
    heap[position] = clock;
    clock->position = position;
}

DEFINE_TRACKING_HEAP(running, ClockPointer, runs_out_before, put_clock)

static double progress_now(const PetriMode *mode)
{
    const FiringClocks *clocks = &mode->clocks;
    const void *star = mode->transition;
    return clocks->progress + clocks->speed * orr_seconds(star, orr_now(star) - clocks->since);
}

/* While the speed stays, so do the terms that a clock's time is worked out from, and rounding cannot put it off. */
static void follow_speed(PetriMode *mode)
{
    FiringClocks *clocks = &mode->clocks;
    double speed = orr_evaluate(mode->speed, NULL);
    if (speed == clocks->speed && clocks->running.count > 0)
        return;
    clocks->progress = clocks->running.count > 0 ? progress_now(mode) : 0;
    clocks->since = orr_now(mode->transition);
    clocks->speed = speed;
}

static void count_busy(PetriMode *mode, double change)
{
    OrrTime now = orr_now(mode->transition);
    orr_level_add(&mode->firings.busy, now, change);
    orr_level_add(&mode->transition->all.busy, now, change);
}

/* One that holds what it has left. */
static FiringClock *next_clock(PetriMode *mode)
{
    PetriNet *net = mode->transition->net;
    FiringClock *clock = mode->clocks.stopped;
    if (clock) {
        mode->clocks.stopped = clock->older;
        return clock;
    }
    clock = net->unused_clocks ? net->unused_clocks : orr_alloc(mode->transition, 1, sizeof *clock);
    net->unused_clocks = clock->older;
    if (mode->speed)
        *clock = (FiringClock){.goal = orr_evaluate(mode->time, NULL)};
    else if (mode->follows_levels)
        *clock = (FiringClock){orr_begin_wait(mode->time)};
    else
        *clock = (FiringClock){orr_ticks(mode->transition, orr_evaluate(mode->time, NULL))};
    return clock;
}

static void start_clock(PetriMode *mode)
{
    FiringClocks *clocks = &mode->clocks;
    FiringClock *clock = next_clock(mode);
    if (mode->speed)
        clock->goal += progress_now(mode);
    else
        clock->due = orr_time_add(orr_now(mode->transition), clock->due);
    clock->older = clocks->newest;
    clock->newer = NULL;
    if (clocks->newest)
        clocks->newest->newer = clock;
    clocks->newest = clock;
    STAR_RESERVE(mode->transition, clocks->running);
    running_insert(clocks->running.items, &clocks->running.count, clock);
    count_busy(mode, 1);
}

static void stop_clock(PetriMode *mode, FiringClock *clock, FiringClock **stack)
{
    FiringClocks *clocks = &mode->clocks;
    *(clock->newer ? &clock->newer->older : &clocks->newest) = clock->older;
    if (clock->older)
        clock->older->newer = clock->newer;
    running_remove(clocks->running.items, &clocks->running.count, clock->position);
    count_busy(mode, -1);
    if (mode->speed)
        clock->goal -= progress_now(mode);
    else
        clock->due = orr_time_until(orr_now(mode->transition), clock->due);
    clock->older = *stack;
    *stack = clock;
}

void clocks_run(PetriMode *mode, int64_t count)
{
    PetriTransition *transition = mode->transition;
    FiringClocks *clocks = &mode->clocks;
    if (count > MOST_CLOCKS)
        orr_fail_as(transition, "over-limit", "servers",
                    "more than the limit of %d firings would be under way; give it fewer 'servers', and a 'speed'",
                    MOST_CLOCKS);
    while ((int64_t)clocks->running.count > count)
        stop_clock(mode, clocks->newest,
                   transition->memory == MEMORY_AGE ? &clocks->stopped : &transition->net->unused_clocks);
    if (mode->speed && count > 0)
        follow_speed(mode);
    if (mode->follows_levels && clocks->newest) /* its only one */
        clocks->newest->due = orr_time_add(orr_now(transition), orr_revise_wait(mode->time));
    while ((int64_t)clocks->running.count < count)
        start_clock(mode);
}

OrrTime clocks_due(const PetriMode *mode)
{
    const FiringClocks *clocks = &mode->clocks;
    if (clocks->running.count == 0)
        return ORR_NEVER;
    const FiringClock *first = clocks->running.items[0];
    if (!mode->speed)
        return first->due;
    if (clocks->speed == 0)
        return ORR_NEVER;
    double seconds = fmax(first->goal - clocks->progress, 0) / clocks->speed;
    return orr_time_add(clocks->since, orr_ticks(mode->transition, seconds));
}

void clocks_end_first(PetriMode *mode)
{
    stop_clock(mode, mode->clocks.running.items[0], &mode->transition->net->unused_clocks);
}
