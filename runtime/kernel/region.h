/* A region: stars that run on one thread, with their clock and their events. */
#ifndef KERNEL_REGION_H
#define KERNEL_REGION_H

#include "kernel/run.h"
#include "kernel/star.h"

typedef struct {
    Wire *wire;
    OrrParticle *particle;
    uint64_t sequence;
} Delivery;

typedef struct {
    Event event; /* first, for sorting */
    Alarm *alarm;
} Expiry;

/* What a region keeps for the fused galaxies in it. */
typedef struct {
    Wire bell;               /* a wire from nowhere, with one delivery pending for each expiry */
    VECTOR(Expiry) expiries; /* of timers set for now, from `expired` on */
    size_t expired;
    OrrTime entered_at; /* when one of them last answered an input from outside */
    OrrTime counted_at;
    uint64_t steps; /* in that instant, each of which would otherwise have taken a microstep */
} FusedWork;

struct Region {
    _Alignas(CACHE_LINE) OrrTime now;
    Tournament wires, timers; /* apart, so that the many timers that are seldom due do not slow the wires */
    uint64_t sequence, events, fingerprint;
    Delivery next; /* the first of what this microstep has yet to deliver; its wire is NULL if there is none */
    uint32_t pending_count, few_count; /* the rest, and those of them in `few` */
    VECTOR(Delivery) deferred;         /* for the next microstep */
    const Wire *answering;             /* the wire whose particle is being handled; NULL in a timer */
    OrrParticle *free_particles;       /* always NULL if they have further words, which so cost other runs no test */
    double ticks_per_second;
    bool is_traced;
    bool ends_carefully; /* it is traced, or its particles have further words */

    Delivery few[8]; /* see delivery.c */
    VECTOR(Delivery) crowd;
    OrrParticle token;          /* what is delivered for after_inputs */
    Tournament dead_ends;       /* of the run's own region, until it is cut: see dead_ends.h */
    VECTOR(Event) simultaneous; /* of one dead end */
    VECTOR(Expiry) expiries;
    OrrTime horizon;       /* the least delay of the wires that enter it from other regions */
    uint64_t next_checkup; /* in events */
    OrrTime checked_time;
    uint64_t events_at_checked_time;
    Run *run;
    Arena arena;
    Diagnostics diagnostics;
    FusedWork fused;
    OrrParticle *free_long_particles;
    struct OrrSampler *samplers; /* the latest that was made here */

    bool has_levels; /* that formulas read: see levels.h */
    bool is_reading_level;
    struct LevelGroup *copied_levels;
    VECTOR(Alarm *) watchers; /* of those that have changed in this microstep */
};

/* The run's arena owns it. */
Region *region_create(Run *run);
/* Ends the run with an error. */
_Noreturn void region_fail(Region *region, Code code, Place place, const char *format, ...) ORR_PRINTF(4, 5);

static inline OrrTime region_next_time(const Region *region)
{
    return earlier(tournament_time(&region->wires), tournament_time(&region->timers));
}

static inline Run *run_of(const void *star)
{
    return header_of(star)->region->run;
}

/* What the wires' `undisturbed_until` stands for: no timer is due before it, and no microstep is waiting. */
static inline bool is_undisturbed_until(const Region *region, OrrTime time)
{
    return time <= tournament_time(&region->timers) && !region->deferred.count;
}

#endif
