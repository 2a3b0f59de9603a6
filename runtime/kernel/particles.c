#include "kernel/particles.h"

#include "kernel/run_state.h"
#include "kernel/tracing.h"

#include <string.h>

static inline OrrParticle *take(OrrParticle **free_list)
{
    OrrParticle *particle = *free_list;
    ASSERT(particle->holder & HOLDER_RELEASED);
    *free_list = particle->next;
    return particle;
}

static OrrParticle *take_carefully(Region *region)
{
    OrrParticle **free_list = free_list_of(region);
    if (!*free_list)
        *free_list = particle_pool_take_chain(&region->run->particles);
    if (!*free_list) /* the limit is reported once every thread has stopped */
        escape(ESCAPE_REPORTED);
    return take(free_list);
}

static inline OrrParticle *stamp(Star *star, OrrParticle *particle)
{
    particle->id = ++star->last_id;
    particle->holder = (uint32_t)(particle->id >> ID_SERIAL_BITS);
    return particle;
}

__attribute__((noinline)) static OrrParticle *make_carefully(const StateHeader *header)
{
    const Run *run = header->region->run;
    OrrParticle *particle = memset(take_carefully(header->region), 0, run->particles.size);
    particle->created = header->region->now;
    stamp(header->star, particle);
    if (has_long_particles(run))
        ((OrrFurtherWords *)(void *)(particle + 1))->origin = particle->id;
    return particle;
}

OrrParticle *orr_particle(void *star)
{
    const StateHeader *header = header_of(star);
    if (UNLIKELY(!header->region->free_particles))
        return make_carefully(header);
    OrrParticle *particle = take(&header->region->free_particles);
    /* In halves, which take a few vector stores, where the whole takes a slow `rep stos`. */
    memset(particle, 0, CACHE_LINE);
    memset((char *)particle + CACHE_LINE, 0, CACHE_LINE);
    particle->created = header->region->now;
    return stamp(header->star, particle);
}

__attribute__((noinline)) static OrrParticle *copy_carefully(const StateHeader *header, const OrrParticle *particle,
                                                             bool shares_claim)
{
    const Run *run = header->region->run;
    OrrParticle *copy = memcpy(take_carefully(header->region), particle, run->particles.size);
    copy->next = NULL;
    stamp(header->star, copy);
    if (!run->layout.claimant || !*orr_job_claim(copy))
        return copy;
    if (shares_claim)
        run->layout.split(run->layout.claimant, copy);
    else
        *orr_job_claim(copy) = 0;
    return copy;
}

static inline OrrParticle *copy_of(const StateHeader *header, const OrrParticle *particle, bool shares_claim)
{
    if (UNLIKELY(!header->region->free_particles))
        return copy_carefully(header, particle, shares_claim);
    OrrParticle *copy = take(&header->region->free_particles);
    *copy = *particle;
    copy->next = NULL;
    return stamp(header->star, copy);
}

OrrParticle *orr_copy(void *star, const OrrParticle *particle)
{
    return copy_of(header_of(star), particle, false);
}

OrrParticle *orr_split(void *star, const OrrParticle *particle)
{
    return copy_of(header_of(star), particle, true);
}

void give_back_carefully(const StateHeader *holder, OrrParticle *particle)
{
    const ParticleLayout *layout = &holder->region->run->layout;
    if (layout->claimant && *orr_job_claim(particle))
        layout->ended(layout->claimant, particle);
    let_go(holder->star, particle, HOLDER_RELEASED);
    OrrParticle **free_list = free_list_of(holder->region);
    particle->next = *free_list;
    *free_list = particle;
}

__attribute__((noinline)) static void release_carefully(const StateHeader *header, OrrParticle *particle)
{
    if (header->region->is_traced)
        trace(header->star, (TraceRecord){TRACE_RELEASE, .particle = particle});
    give_back_carefully(header, particle);
}

void orr_release(void *star, OrrParticle *particle)
{
    const StateHeader *header = header_of(star);
    if (UNLIKELY(header->region->ends_carefully))
        release_carefully(header, particle);
    else
        give_back(header, particle);
}
