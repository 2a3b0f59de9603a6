/* A star that only passes particles on, by a fixed table, may show that table to the kernel. The kernel then spares
 * itself the call whenever that changes nothing: the order, the fingerprint and the count of events stay the same. */
#ifndef ORRERY_INTERNAL_RELAY_H
#define ORRERY_INTERNAL_RELAY_H

#include <orrery/packet.h>
#include <orrery/star.h>

/* A table has two ways for each address: to its client side, and to its server side. */
static inline size_t orr_way_of(const OrrParticle *particle)
{
    return 2 * (size_t)particle->destination + (particle->flags & ORR_PACKET_TO_SERVER);
}

/* In setup. A way is a copy of one of the star's wired outputs, or zero where the star has to decide. Given a particle
 * that has a way, each of its inputs must do nothing but send it there. */
void orr_pass_on_by(void *star, const OrrOutput *ways);

#endif
