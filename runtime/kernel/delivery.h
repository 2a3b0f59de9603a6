/* Handing particles to their receivers, in the order of a microstep: see doc/architecture.md. */
#ifndef KERNEL_DELIVERY_H
#define KERNEL_DELIVERY_H

#include "kernel/particle_pool.h"
#include "kernel/region.h"

#include <string.h>

void add_among_pending(Region *region, Wire *wire, OrrParticle *particle, uint64_t sequence);
void take_from_crowd(Region *region);

/* Mostly one delivery at a time is pending, which needs no heap. */
static inline void add_pending(Region *region, Wire *wire, OrrParticle *particle, uint64_t sequence)
{
    if (LIKELY(!region->next.wire)) {
        region->next.wire = wire;
        region->next.particle = particle;
        region->next.sequence = sequence;
    } else {
        add_among_pending(region, wire, particle, sequence);
    }
}

/* The fingerprint is a sum, so it does not depend on how the stars are spread over threads. */
static inline void hand_over(Region *region, const Wire *wire, OrrParticle *particle, uint64_t hash_key)
{
    ASSERT(header_of(wire->receiver)->region == region);
    ASSERT(particle == &region->token || (particle->holder & (HOLDER_SENT | HOLDER_RELEASED)) == HOLDER_SENT);
    uint64_t size = 0;
    memcpy(&size, &particle->size, sizeof size);
    uint64_t hash = ((uint64_t)region->now * UINT64_C(0x9e3779b97f4a7c15) + (uint64_t)particle->created) ^ size;
    region->fingerprint += (hash ^ hash >> 32) * hash_key;
    particle->holder = wire->receiver_index;
    wire->receive(wire->receiver, particle);
}

static inline void deliver(Region *region, const Wire *wire, OrrParticle *particle)
{
    region->events++;
    region->answering = wire;
    hand_over(region, wire, particle, wire->hash_key);
}

/* Both deliveries, to a star that only passes the particle on and from it, in one. */
static inline void deliver_through(Region *region, const Wire *wire, const Wire *onward, OrrParticle *particle)
{
    region->events += 2;
    hand_over(region, onward, particle, wire->hash_key + onward->hash_key);
}

/* For when nothing else is pending, so that whatever the receiver sent would be delivered next. */
static inline void deliver_alone(Region *region, const Wire *wire, const Wire *onward, OrrParticle *particle)
{
    ASSERT(!region->next.wire && onward == way_on(wire, particle));
    if (onward) {
        region->answering = onward;
        deliver_through(region, wire, onward, particle);
    } else {
        deliver(region, wire, particle);
    }
}

static inline void deliver_next(Region *region)
{
    const Wire *wire = region->next.wire;
    OrrParticle *particle = region->next.particle;
    region->next.wire = NULL;
    if (UNLIKELY(region->pending_count)) {
        if (LIKELY(region->pending_count-- == region->few_count))
            region->next = region->few[--region->few_count];
        else
            take_from_crowd(region);
    }
    deliver(region, wire, particle);
}

static inline void deliver_pending(Region *region)
{
    while (region->next.wire)
        deliver_next(region);
}

#endif
