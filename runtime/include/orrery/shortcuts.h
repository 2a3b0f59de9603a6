/* What a star may declare so that the kernel can spare itself work. The results, the fingerprint and the count of
 * events stay the same. */
#ifndef ORRERY_SHORTCUTS_H
#define ORRERY_SHORTCUTS_H

#include <orrery/packet.h>
#include <orrery/star.h>

/* A table has two ways for each address: to its client side, and to its server side. */
static inline size_t orr_way_of(const OrrParticle *particle)
{
    return 2 * (size_t)particle->destination + (particle->flags & ORR_PACKET_TO_SERVER);
}

/* In setup, for a star that only passes particles on. A way is a copy of one of its wired outputs, or zero where it has
 * to decide. Given a particle that has a way, each of its inputs must do nothing but send it there. */
void orr_pass_on_by(void *star, const OrrOutput *ways);

/* In setup. The star never sets a timer for the current instant, and never asks for orr_input_slot(). If all its
 * outputs promise a delay too, it may be handed a particle before the star that sent it has returned. */
void orr_promise_later_timers(void *star);

/* While a particle is being received: the one that waits so many places behind it on the same wire, counted from 0, or
 * NULL. The answer depends on how the run is cut, so it is good only for fetching memory ahead of need. */
const OrrParticle *orr_glimpse(const void *star, unsigned places);

#endif
