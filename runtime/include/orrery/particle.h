/* Time, and the particle: what flows on a wire. */
#ifndef ORRERY_PARTICLE_H
#define ORRERY_PARTICLE_H

#include <stdint.h>

/* An instant or a duration, in ticks. The tick is 1 ps unless the run is too long for that. Whatever is too long to
 * count becomes ORR_NEVER, which is after every stop and is no number: do not subtract from it or rank by it. */
typedef int64_t OrrTime;
#define ORR_NEVER INT64_MAX

/* Adds two times that are not negative, saturating at ORR_NEVER. */
static inline OrrTime orr_time_add(OrrTime a, OrrTime b)
{
    OrrTime sum = 0;
    return __builtin_expect(__builtin_add_overflow(a, b, &sum), 0) ? ORR_NEVER : sum;
}

/* How long it is from `now` until a later instant, which may have saturated. */
static inline OrrTime orr_time_until(OrrTime now, OrrTime then)
{
    return then == ORR_NEVER ? ORR_NEVER : then - now;
}

/* Turns sizes into sending times. It carries each remainder to the next, so rounding does not bias the rate. */
typedef struct {
    double ticks_per_byte;
    double carry;
} OrrPace;

static inline OrrTime orr_pace_time(OrrPace *pace, double bytes)
{
    double exact = bytes * pace->ticks_per_byte + pace->carry;
    if (__builtin_expect(!(exact < 0x1p62), 0))
        return ORR_NEVER;
    OrrTime ticks = (OrrTime)(exact + 0.5);
    pace->carry = exact - (double)ticks;
    return ticks;
}

/* A name that is numbered at load time, such as a job class or an address. 0 stands for no name. */
typedef struct {
    uint32_t number;
} OrrSymbol;

/* Says how to read a particle's payload. */
typedef enum { ORR_JOB, ORR_PACKET, ORR_FLOW } OrrParticleKind;

/* The one bit of a particle's `flags` that has a part in forwarding: it picks one of two receivers at the destination.
 * What those are is up to the stars. See <orrery/shortcuts.h>. */
enum { ORR_FORWARDING_FLAG = 1 };

#define ORR_PAYLOAD_SIZE 64

/* The engine makes particles, all zero but for `id` and `created`. A star that receives one owns it until it sends,
 * drops or releases it. A particle may cross threads, so it never points into a star. */
typedef struct OrrParticle {
    struct OrrParticle *next; /* for its owner's lists */
    OrrTime created;
    double size;        /* bytes */
    uint32_t holder;    /* the engine's own */
    uint16_t job_class; /* a symbol of the family "job_class" */
    uint8_t kind;       /* an OrrParticleKind */
    uint8_t flags;
    uint32_t source, destination; /* symbols of the family "address" */
    _Alignas(8) unsigned char payload[ORR_PAYLOAD_SIZE];
    uint64_t id;
    OrrTime entered;  /* when it last joined a queue */
    int32_t priority; /* higher goes first */
    uint32_t part;    /* 0, unless it is a piece of a larger particle, such as an ATM cell */
} OrrParticle;

#endif
