#include "kernel/particles.h"

#include "kernel/run_state.h"
#include "kernel/tracing.h"

#include <string.h>

__attribute__((noinline)) static OrrParticle *refill(Region *region)
{
    OrrParticle *chain = particle_pool_take_chain(&region->run->particles);
    if (!chain) /* the limit is reported once every thread has stopped */
        escape(ESCAPE_REPORTED);
    return chain;
}

static inline OrrParticle *take(Region *region)
{
    OrrParticle *particle = region->free_particles;
    if (UNLIKELY(!particle))
        particle = refill(region);
    ASSERT(particle->holder & HOLDER_RELEASED);
    region->free_particles = particle->next;
    return particle;
}

static inline OrrParticle *stamp(Star *star, OrrParticle *particle)
{
    particle->id = ++star->last_id;
    particle->holder = (uint32_t)(particle->id >> ID_SERIAL_BITS);
    return particle;
}

OrrParticle *orr_particle(void *star)
{
    const StateHeader *header = header_of(star);
    OrrParticle *particle = take(header->region);
    /* In halves, which take a few vector stores, where the whole takes a slow `rep stos`. */
    memset(particle, 0, CACHE_LINE);
    memset((char *)particle + CACHE_LINE, 0, CACHE_LINE);
    particle->created = header->region->now;
    return stamp(header->star, particle);
}

OrrParticle *orr_copy(void *star, const OrrParticle *particle)
{
    OrrParticle *copy = take(header_of(star)->region);
    *copy = *particle;
    copy->next = NULL;
    return stamp(header_of(star)->star, copy);
}

void orr_release(void *star, OrrParticle *particle)
{
    const StateHeader *header = header_of(star);
    if (UNLIKELY(header->region->is_traced))
        trace(header->star, (TraceRecord){TRACE_RELEASE, .particle = particle});
    give_back(header, particle);
}
