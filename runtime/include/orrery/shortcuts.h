/* What a star may declare so that the kernel can spare itself work. The results, the fingerprint and the count of
 * events stay the same. */
#ifndef ORRERY_SHORTCUTS_H
#define ORRERY_SHORTCUTS_H

#include <orrery/star.h>

/* A forwarding key is a small number that stands for a destination and a state of ORR_FORWARDING_FLAG. */
static inline size_t orr_forwarding_key_for(uint32_t destination, unsigned flags)
{
    return 2 * (size_t)destination + (flags & ORR_FORWARDING_FLAG);
}

static inline size_t orr_forwarding_key(const OrrParticle *particle)
{
    return orr_forwarding_key_for(particle->destination, particle->flags);
}

/* Every key of this model is below it. */
ORR_API size_t orr_forwarding_key_count(const void *star);

/* In setup, for a star that only passes particles on. `ways` has an item for each forwarding key, and stays as it is
 * from then on: a copy of one of the star's wired outputs, or zero where it has to decide. Given a particle that has a
 * way, each of its inputs must do nothing but send it there, since the kernel may do that in its place. */
ORR_API void orr_pass_on_by(void *star, const OrrOutput *ways);

/* In setup. The star never sets a timer for the current instant, and never asks for orr_input_slot(). If all its
 * outputs promise a delay too, it may be handed a particle before the star that sent it has returned. */
ORR_API void orr_promise_later_timers(void *star);

/* While a particle is being received: the one that waits so many places behind it on the same wire, counted from 0, or
 * NULL. The answer depends on how the run is cut, so it is good only for fetching memory ahead of need. */
ORR_API const OrrParticle *orr_glimpse(const void *star, unsigned places);

#endif
