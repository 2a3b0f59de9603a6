/* The beginnings and ends of particles, and who holds them in between. */
#ifndef KERNEL_PARTICLES_H
#define KERNEL_PARTICLES_H

#include "kernel/particle_pool.h"
#include "kernel/region.h"

#include <orrery/job.h>

/* A particle has one holder, which lets go of it once: `how` is HOLDER_SENT or HOLDER_RELEASED. */
static inline void let_go(const Star *star, OrrParticle *particle, uint32_t how)
{
    ASSERT(particle->holder == star->block->index);
    particle->holder |= how;
}

/* Where the region `ends_carefully`, the second takes the place of the first. */
static inline void give_back(const StateHeader *holder, OrrParticle *particle)
{
    let_go(holder->star, particle, HOLDER_RELEASED);
    particle->next = holder->region->free_particles;
    holder->region->free_particles = particle;
}
void give_back_carefully(const StateHeader *holder, OrrParticle *particle);

#endif
