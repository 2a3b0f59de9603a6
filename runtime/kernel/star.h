/* A star as the kernel keeps it, and the way to it from the `void *star` of the API. */
#ifndef KERNEL_STAR_H
#define KERNEL_STAR_H

#include "kernel/wire.h"

/* What is behind an OrrTimer. */
typedef struct OrrAlarm {
    Agenda agenda;
    Region *region;
    void (*expire)(void *star, OrrTag tag);
    void *state;
    uint64_t cancelled_before;                               /* a sequence number */
    OrrTime (*redraw)(void *star, OrrTag tag, OrrTime left); /* see <orrery/redrawing.h> */
} Alarm;

/* Stands just before the state of each star and module, which is how the API finds its way from a `void *star`. */
typedef struct {
    Region *region;
    Star *star;
} StateHeader;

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
    VECTOR(StateHeader *) modules;
    struct StarMemory *memory;
    struct LevelGroup *level_group; /* if a formula reads what its handlers may change: see levels.h */
};

/* NULL if `param` is, or if the star's class has none of that name. */
const Setting *star_setting(const void *star, const char *param);
/* The outermost galaxy around a star that has a simulation alternative, or else the star. */
const Block *outermost_twin(const Block *star);

/* Whether sending without delay by this wire may skip the checks. */
static inline void wire_allow_zero(Wire *wire, bool is_allowed)
{
    wire->takes_zero = is_allowed && !wire->sender->block->is_fused;
    wire->takes_zero_fused = is_allowed && wire->sender->block->is_fused;
}

static inline const StateHeader *header_of(const void *star)
{
    return (const StateHeader *)star - 1;
}

static inline Region *region_of(const Star *star)
{
    return header_of(star->state)->region;
}

static inline const Block *block_of(const void *star)
{
    return header_of(star)->star->block;
}

#endif
