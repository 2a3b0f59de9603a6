/* The particles that a run's regions share out. Regions take chains of free ones from here. */
#ifndef KERNEL_PARTICLE_POOL_H
#define KERNEL_PARTICLE_POOL_H

#include "base/arena.h"

#include <orrery/particle.h>

#include <pthread.h>
#include <stdatomic.h>

/* A particle's `holder` is the index of the star that last made or received it. Where assertions are on, these bits
 * tell that the star has let go of it. One that was never used has every bit. */
#ifdef ORRERY_ASSERTIONS
enum { HOLDER_SENT = 1 << 29, HOLDER_RELEASED = 1 << 30 };
#else
enum { HOLDER_SENT = 0, HOLDER_RELEASED = 0 };
#endif

typedef struct {
    pthread_mutex_t lock;
    Arena arena;
    size_t size; /* of a particle, in bytes; until `is_settled`, the most that it may become */
    bool is_settled;
    bool grows_singly;            /* so that it holds no more than it must */
    VECTOR(OrrParticle *) early;  /* those that were made one at a time, as before it is settled */
    VECTOR(char *) blocks;        /* all the others */
    VECTOR(OrrParticle *) chains; /* lists of free particles */
    size_t limit;                 /* in particles */
    size_t low_water;             /* in chains */
    atomic_bool is_low;           /* free particles should be gathered from the regions */
    atomic_bool is_at_limit;
} ParticlePool;

void particle_pool_init(ParticlePool *pool, size_t limit, size_t largest_size, Allocator *allocator);
/* Longer particles lower the limit, so that it stands for the same memory. */
void particle_pool_settle(ParticlePool *pool, size_t size);
/* From any thread. NULL at the limit. */
OrrParticle *particle_pool_take_chain(ParticlePool *pool);
/* These two are for when no region is running. Particles that cross between regions leave free ones piling up at one
 * end, so now and then all free lists are returned, and the pool is replenished for so many regions. */
void particle_pool_return(ParticlePool *pool, OrrParticle *list);
void particle_pool_replenish(ParticlePool *pool, size_t regions);
void particle_pool_for_each(const ParticlePool *pool, void (*visit)(void *context, const OrrParticle *particle),
                            void *context);
void particle_pool_free(ParticlePool *pool);

#endif
