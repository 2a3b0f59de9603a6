#include "kernel/loop.h"

#include "kernel/checkup.h"
#include "kernel/delivery.h"
#include "kernel/levels.h"
#include "kernel/run_state.h"

enum { ANY_ROUNDS = 99 }; /* in place of a constant number of the tournament's rounds */

static inline void expire(Region *region, const Alarm *alarm, OrrTag tag)
{
    region->events++;
    region->answering = NULL;
    alarm->expire(alarm->state, tag);
}

/* Takes the next particle off the wires. On a long wire, those behind it have left the cache, and are sent for. */
static inline Delivery take_arrival(Region *region, unsigned rounds)
{
    Agenda *lane = tournament_winner(&region->wires);
    ASSERT(lane->head->time == region->now && tournament_time(&region->wires) == region->now);
    ASSERT(rounds == ANY_ROUNDS || rounds == region->wires.rounds);
    Delivery arrival = {(Wire *)lane, lane->head->tag.pointer, lane->head->sequence};
    const Event *behind = agenda_drop_first(lane);
    __builtin_prefetch(behind->tag.pointer, 1);
    __builtin_prefetch(behind[2].tag.pointer, 1);
    __builtin_prefetch(behind + AGENDA_PADDING);
    if (rounds == ANY_ROUNDS)
        tournament_replay(&region->wires, lane, behind->time);
    else
        tournament_replay_rounds(&region->wires, lane, behind->time, rounds);
    return arrival;
}

__attribute__((noinline)) static void add_expiry(Region *region, Alarm *alarm, uint64_t sequence, OrrTag tag)
{
    PUSH(&region->arena, region->expiries, (Expiry){{region->now, sequence, tag}, alarm});
}

/* All that is due is collected before any timer expires, so one that is then set for now waits a microstep. */
__attribute__((always_inline)) static inline void open_microstep(Region *region, bool has_levels)
{
    while (tournament_time(&region->wires) == region->now) {
        Delivery arrival = take_arrival(region, ANY_ROUNDS);
        add_pending(region, arrival.wire, arrival.particle, arrival.sequence);
    }
    while (tournament_time(&region->timers) == region->now) {
        Agenda *due = tournament_winner(&region->timers);
        add_expiry(region, (Alarm *)due, due->head->sequence, due->head->tag);
        agenda_pop(&region->timers, due);
    }
    if (region->expiries.count > 1)
        sort(region->expiries.items, region->expiries.count, sizeof(Expiry), by_sequence);
    for (size_t i = 0; i < region->expiries.count; i++) {
        const Expiry *expiry = &region->expiries.items[i];
        if (has_levels)
            levels_preserve(region, expiry->alarm->state);
        if (expiry->event.sequence >= expiry->alarm->cancelled_before)
            expire(region, expiry->alarm, expiry->event.tag);
    }
    region->expiries.count = 0;
}

__attribute__((noinline)) static void run_crowded_microstep(Region *region)
{
    open_microstep(region, false);
}

static inline void take_deferred(Region *region)
{
    const Delivery *deferred = region->deferred.items;
    for (size_t i = 0, count = region->deferred.count; i < count; i++)
        add_pending(region, deferred[i].wire, deferred[i].particle, deferred[i].sequence);
    region->deferred.count = 0;
}

static inline void open_deferred_microstep(Region *region)
{
    const Delivery *deferred = region->deferred.items;
    bool has_timers = tournament_time(&region->timers) == region->now;
    if (LIKELY(!has_timers && region->deferred.count == 1)) {
        region->deferred.count = 0;
        deliver_alone(region, deferred->wire, way_on(deferred->wire, deferred->particle), deferred->particle);
    } else {
        take_deferred(region);
        if (has_timers)
            run_crowded_microstep(region);
    }
}

/* Instant after instant that one arrival opens, for as long as nothing else needs looking at. */
__attribute__((always_inline)) static inline void run_arrivals(Region *region, unsigned rounds)
{
    OrrTime now = tournament_time(&region->wires);
    do {
        ASSERT(now >= region->now && now < region->wires.undisturbed_until);
        ASSERT(is_undisturbed_until(region, region->wires.undisturbed_until));
        region->now = now;
        const Wire *onward = tournament_winner(&region->wires)->head->onward;
        Delivery arrival = take_arrival(region, rounds);
        if (UNLIKELY(tournament_time(&region->wires) == now)) {
            add_pending(region, arrival.wire, arrival.particle, arrival.sequence);
            return;
        }
        deliver_alone(region, arrival.wire, onward, arrival.particle);
        deliver_pending(region);
        now = tournament_time(&region->wires);
    } while (now < region->wires.undisturbed_until && region->events < region->next_checkup);
}

/* A region mostly has few wires. With the number of rounds as a constant, their tournament needs no loop. */
static inline void open_with_arrivals(Region *region, OrrTime until)
{
    unsigned rounds = region->wires.rounds;
    region->wires.undisturbed_until = until;
    if (rounds == 0)
        run_arrivals(region, 0);
    else if (rounds == 1)
        run_arrivals(region, 1);
    else if (rounds == 2)
        run_arrivals(region, 2);
    else if (rounds == 3)
        run_arrivals(region, 3);
    else if (rounds == 4)
        run_arrivals(region, 4);
    else
        run_arrivals(region, ANY_ROUNDS);
    region->wires.undisturbed_until = 0;
    if (UNLIKELY(region->next.wire))
        run_crowded_microstep(region);
}

static inline void open_with_expiry(Region *region, OrrTime now)
{
    ASSERT(now >= region->now);
    region->now = now;
    Agenda *due = tournament_winner(&region->timers);
    uint64_t sequence = due->head->sequence;
    OrrTag tag = due->head->tag;
    agenda_pop(&region->timers, due);
    if (LIKELY(region_next_time(region) != now)) {
        expire(region, (Alarm *)due, tag);
        return;
    }
    add_expiry(region, (Alarm *)due, sequence, tag);
    run_crowded_microstep(region);
}

__attribute__((flatten, noinline)) static OrrTime advance_by_shortcuts(Region *region, OrrTime limit)
{
    for (;; deliver_pending(region)) {
        if (UNLIKELY(region->events >= region->next_checkup) && region_checkup(region))
            limit = region->now;
        if (region->deferred.count) {
            open_deferred_microstep(region);
            continue;
        }
        OrrTime arrival = tournament_time(&region->wires), alarm = tournament_time(&region->timers);
        if (LIKELY(arrival < alarm && arrival <= limit))
            open_with_arrivals(region, earlier(alarm, limit + 1));
        else if (alarm <= limit)
            open_with_expiry(region, alarm);
        else
            return region->now = limit;
    }
}

static void close_microstep_with_levels(Region *region)
{
    while (region->next.wire) {
        levels_preserve(region, region->next.wire->receiver);
        deliver_next(region);
    }
    levels_end_microstep(region);
}

/* Where formulas read levels, each microstep is taken in full, and each star is asked. */
__attribute__((noinline)) static OrrTime advance_by_microsteps(Region *region, OrrTime limit)
{
    for (;; close_microstep_with_levels(region)) {
        if (UNLIKELY(region->events >= region->next_checkup) && region_checkup(region))
            limit = region->now;
        OrrTime next = region->deferred.count ? region->now : region_next_time(region);
        if (next > limit)
            return region->now = limit;
        region->now = next;
        take_deferred(region);
        open_microstep(region, true);
    }
}

OrrTime region_advance(Region *region, OrrTime limit)
{
    ASSERT(limit >= region->now && limit < ORR_NEVER);
    ASSERT(!region->next.wire && !region->wires.undisturbed_until);
    return region->has_levels ? advance_by_microsteps(region, limit) : advance_by_shortcuts(region, limit);
}

/* Starting is the first microstep of time 0, and each `start` acts as a timer does. */
void region_start(Region *region)
{
    Run *run = region->run;
    if (region->has_levels) {
        levels_start_stars(run);
        close_microstep_with_levels(region);
        return;
    }
    for (Star *star = run->stars; star < stars_end(run); star++)
        if (star->block->star->start)
            star->block->star->start(star->state);
    deliver_pending(region);
}
