/* The kernel's own structures, shared by its files and by nothing else. */
#ifndef KERNEL_ENGINE_H
#define KERNEL_ENGINE_H

#include "base/file.h"
#include "kernel/agenda.h"
#include "kernel/run.h"
#include "kernel/stock.h"

#include <orrery/star.h>

typedef struct Region Region;
typedef struct Star Star;
typedef struct OrrAlarm Alarm;

/* An output's handle points to the first of its wires. An unwired output has one that leads nowhere. A wire between
 * regions has a second half in the receiver's, so that no two threads write near each other. */
struct OrrWire {
    /* What the receiver's side uses. */
    Agenda lane;
    void (*receive)(void *star, OrrParticle *particle);
    void *receiver;
    const OrrOutput *ways; /* the receiver's table, if it only passes particles on: see orr_pass_on_by() */
    uint64_t hash_key;     /* 0 if fingerprints pass it over */
    uint32_t receiver_index;

    bool is_delayed;        /* its output is */
    bool is_plain;          /* the only wire of its output, leading somewhere, and not traced */
    bool takes_zero;        /* plain, and it has promised no delay */
    bool is_only_way_out;   /* of its sender, and it has `ways` */
    bool ends_the_instant;  /* it alone leads to its receiver, which causes nothing until later */
    Region *region;         /* the sender's */
    OrrTime plain_beyond;   /* any longer delay needs no check; ORR_NEVER unless it is plain and delayed */
    Wire *far;              /* the receiver's half: usually the wire itself */
    Tournament *tournament; /* the receiver's, or NULL if another thread has it */
    struct Outbox *outbox;  /* to that thread */

    uint64_t order;               /* of delivery within a microstep: see delivery_order() */
    const Connection *connection; /* NULL if it leads nowhere */
    Star *sender;
    OrrTime least_delay;
    Wire *next;
};

struct OrrAlarm {
    Agenda agenda;
    Region *region;
    void (*expire)(void *star, OrrTag tag);
    void *state;
    uint64_t cancelled_before; /* a sequence number */
};

/* Stands just before the state of each star and module, which is how the API finds its way from a `void *star`. */
typedef struct Header {
    Region *region;
    Star *star;
} Header;

struct Star {
    _Alignas(CACHE_LINE) uint64_t last_id;
    const Block *block;
    void *state;
    Wire *wires;
    size_t wire_count, incoming; /* wires from it, and to it */
    Alarm *alarms;
    const OrrOutput *ways;
    Wire *after_inputs; /* a wire from nowhere that comes after all its inputs */
    bool awaits_after_inputs;
    bool is_set_up;
    bool has_only_later_timers;
    int verbosity;
    size_t blame;   /* for finding the star at fault */
    size_t samples; /* how often it was found to be next */
    VECTOR(Header *) modules;
    struct Allocation *allocations;
};

typedef struct {
    Wire *wire;
    OrrParticle *particle;
    uint64_t sequence;
} Delivery;

typedef struct {
    Entry entry; /* first, for sorting */
    Alarm *alarm;
} Expiry;

/* Stars that run on one thread, with their clock and their events. */
struct Region {
    _Alignas(CACHE_LINE) OrrTime now;
    Tournament wires, timers; /* apart, so that the many timers that are seldom due do not slow the wires */
    uint64_t sequence, events, fingerprint;
    Delivery next; /* the first of what this microstep has yet to deliver; its wire is NULL if there is none */
    VECTOR(Delivery) pending;  /* a heap of the rest */
    VECTOR(Delivery) deferred; /* for the next microstep */
    const Wire *answering;     /* the wire whose particle is being handled; NULL in a timer */
    OrrParticle *free_particles;
    double ticks_per_second;
    bool is_traced;

    OrrParticle token;  /* what is delivered for after_inputs */
    Tournament sidings; /* of the run's own region, until it is cut: see sidings.c */
    VECTOR(Entry) ties;
    VECTOR(Expiry) expiries;
    OrrTime horizon;       /* the least delay of the wires that enter it from other regions */
    uint64_t next_checkup; /* in events */
    OrrTime checked_time;
    uint64_t events_at_checked_time;
    Run *run;
    Arena arena;
    bool is_out_of_memory;
    Diagnostics diagnostics;
};

typedef struct Mark Mark;

/* See orr_assembly(). */
typedef struct {
    const char *name;
    void *object;
    void (*complete)(void *object);
} Assembly;

struct Run {
    const Graph *graph;
    RunOptions options;
    Diagnostics *diagnostics;
    Region *region;    /* holds every star until the run is cut, and serves the run as a whole after that */
    struct Crew *crew; /* NULL until it is cut */
    Star *stars;
    OrrTime time;
    double deadline; /* of the current advance, by the wall clock */
    bool has_started, has_failed;
    Stock stock;
    /* Before a cut, the last part of each stretch of events is sampled for the stars' loads. */
    uint64_t sample_from, review_at, events_at_review;
    OrrTime sampled_since;
    Map shared;
    bool is_building_shared; /* still set after a failure there, which the other stars would only repeat */
    VECTOR(Assembly) assemblies;
    VECTOR(OutputFile) files;
    Map file_owners;

    VECTOR(MetricGroup) groups;
    size_t reading_count;
    OrrTime measuring_since;
    Mark *marks;
};

static inline const Header *header_of(const void *star)
{
    return (const Header *)star - 1;
}

static inline Region *region_of(const Star *star)
{
    return header_of(star->state)->region;
}

static inline OrrTime earlier(OrrTime a, OrrTime b)
{
    return a < b ? a : b;
}

static inline OrrTime region_next_time(const Region *region)
{
    return earlier(tournament_time(&region->wires), tournament_time(&region->timers));
}

/* By the receiver's rank, then its port, then the sender's path. */
enum { AFTER_INPUTS_PORT = 255 };
static inline uint64_t delivery_order(size_t receiver_rank, size_t port, size_t sender_index)
{
    return (uint64_t)receiver_rank << 40 | (uint64_t)port << 32 | sender_index;
}

/* run.c */
/* Calls `action` for the run as a whole, while no region is running. A failure ends the run. */
bool run_guard(Run *run, void (*action)(void *context), void *context);
/* Calls the `finish` of each star that has not had it. */
bool run_finish(Run *run);

/* region.c */
Region *region_create(Run *run);
void region_destroy(Region *region);
/* Calls `action`, and gives false if it fails or runs out of memory. Messages go to the region's diagnostics. */
bool region_guard(Region *region, void (*action)(void *context), void *context);
_Noreturn void region_fail(Region *region, Code code, Place place, const char *format, ...) ORR_PRINTF(4, 5);
/* "'a', 'b'": the stars with most blame, in one region or with NULL in all. The first gives `place`. */
const char *most_blamed(const Run *run, const Region *region, Arena *arena, Place *place);

/* loop.c */
void region_start(Region *region);
/* Gives the time reached. Before a cut, an interrupt or a review may make that less than `limit`. */
OrrTime region_advance(Region *region, OrrTime limit);

/* sidings.c */
void sidings_open(Region *region);
/* Delivers what is due in them. */
void sidings_deliver(Region *region);
/* These make one wire, or all, take turns with the other events again. */
void siding_close(Wire *wire);
void sidings_close(Region *region);

/* shortcuts.c. Once every star is set up. */
void find_shortcuts(const Run *run);

/* checkup.c */
/* Called every few thousand events. True if the region should stop after this instant. */
bool region_checkup(Region *region);
bool is_interrupted(const Run *run);
/* It is interrupted, or past its deadline. */
bool must_pause(const Run *run);

/* review.c */
/* Decides, from the loads sampled so far, whether to cut the run into regions, and when to look again. */
void review_run(Run *run);
void schedule_first_review(Run *run);

/* particles.c */
void report_hoarding(Run *run);
void trace(const Star *star, TraceRecord record);

/* instance.c, binding.c and sampler.c */
void star_instantiate(Run *run, Star *star, const Block *block);
void star_connect(Run *run, Star *star);
void star_destroy(Star *star);
/* The outermost galaxy around a star that has a simulation alternative, or else the star. */
const Block *outermost_twin(const Block *star);
void *state_create(Region *region, Star *star, size_t size);
void bind_parameter(Star *star, void *state, const OrrParam *param, const Value *value, const char *stream_prefix);
OrrRandom sampler_create(Star *star, const OrrParam *param, const Value *value, const char *purpose);

/* program.c */
/* Each makes a star's own copy of a parameter's value: a VALUE_FORMULA, or a list of assignments. */
OrrFormula formula_create(Star *star, const OrrParam *param, const Value *value, const char *purpose);
OrrAssignments assignments_create(Star *star, const OrrParam *param, const Value *value, const char *purpose);

/* services.c */
void free_allocations(Star *star);
/* NULL if `param` is, or if the star's class has none of that name. */
const Setting *star_setting(const void *star, const char *param);

#endif
