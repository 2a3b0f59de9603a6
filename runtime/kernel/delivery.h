/* Handing particles to their receivers, in the order of a microstep: see doc/architecture.md. */
#ifndef KERNEL_DELIVERY_H
#define KERNEL_DELIVERY_H

#include "kernel/engine.h"

#include <orrery/internal/shortcuts.h>

#include <string.h>

void add_among_pending(Region *region, Wire *wire, OrrParticle *particle, uint64_t sequence);
void take_from_pending(Region *region);
/* Sorts entries, and whatever begins with one. */
int by_sequence(const void *a, const void *b);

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
static inline void record_delivery(Region *region, const Wire *wire, OrrParticle *particle, uint64_t hash_key)
{
    uint64_t size = 0;
    memcpy(&size, &particle->size, sizeof size);
    uint64_t hash = ((uint64_t)region->now * UINT64_C(0x9e3779b97f4a7c15) + (uint64_t)particle->created) ^ size;
    region->fingerprint += (hash ^ hash >> 32) * hash_key;
    particle->holder = wire->receiver_index;
}

/* Both deliveries, to a star that only passes the particle on and from it, in one. */
static inline void record_passage(Region *region, const Wire *wire, const Wire *onward, OrrParticle *particle)
{
    region->events += 2;
    record_delivery(region, onward, particle, wire->hash_key + onward->hash_key);
}

/* Where a hypervisor guards against speculation, a call by pointer is expected to go wherever it went last, while an
 * `if` is still predicted from history. So the commonest receivers have a call each. The empty statements differ, which
 * keeps the compiler from merging the calls. */
static inline void call_receiver(Region *region, const Wire *wire, OrrParticle *particle)
{
    region->answering = wire;
    if (wire->call_site == 0) {
        wire->receive(wire->receiver, particle);
        __asm__ volatile("" ::"i"(0));
    } else if (wire->call_site == 1) {
        wire->receive(wire->receiver, particle);
        __asm__ volatile("" ::"i"(1));
    } else if (wire->call_site == 2) {
        wire->receive(wire->receiver, particle);
        __asm__ volatile("" ::"i"(2));
    } else {
        wire->receive(wire->receiver, particle);
    }
}

static inline void deliver(Region *region, const Wire *wire, OrrParticle *particle)
{
    region->events++;
    record_delivery(region, wire, particle, wire->hash_key);
    call_receiver(region, wire, particle);
}

/* The wire by which the receiver will pass the particle on, or NULL if it has to be asked. It is looked up as the
 * particle is sent, which takes three loads off the chain from the tournament to the next receiver. */
static inline const Wire *way_on(const Wire *wire, const OrrParticle *particle)
{
    return wire->ways ? wire->ways[orr_way_of(particle)].wire : NULL;
}

/* For when nothing else is pending, so that whatever the receiver sent would be delivered next. */
static inline void deliver_alone(Region *region, const Wire *wire, const Wire *onward, OrrParticle *particle)
{
    if (onward) {
        record_passage(region, wire, onward, particle);
        call_receiver(region, onward, particle);
    } else {
        deliver(region, wire, particle);
    }
}

static inline void deliver_pending(Region *region)
{
    for (const Wire *wire = NULL; (wire = region->next.wire);) {
        OrrParticle *particle = region->next.particle;
        region->next.wire = NULL;
        if (UNLIKELY(region->pending.count))
            take_from_pending(region);
        deliver(region, wire, particle);
    }
}

#endif
