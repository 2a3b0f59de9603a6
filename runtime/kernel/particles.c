/* The beginnings and ends of particles. */
#include "kernel/engine.h"

#include <string.h>

static void blame_holder(void *context, const OrrParticle *particle)
{
    const Run *run = context;
    if (particle->holder < run->graph->stars.count)
        run->stars[particle->holder].blame++;
}

/* Next to none are free, so each is with the star that last received or made it. */
void report_hoarding(Run *run)
{
    SCRATCH_ARENA(scratch);
    Place place = {0};
    stock_for_each(&run->stock, blame_holder, run);
    const char *hoarders = most_blamed(run, NULL, &scratch, &place);
    const char *advice = "if that queue grows without end, lower its load or limit its buffer";
    if (run->stock.is_at_limit)
        report_error(run->diagnostics, CODE_OVER_LIMIT, place,
                     "the model holds more than the limit of %zu particles, most of them in %s; %s", run->stock.limit,
                     hoarders, advice);
    else if (*hoarders)
        report_error(run->diagnostics, CODE_OVER_LIMIT, place, "most particles were then in %s; %s", hoarders, advice);
}

__attribute__((noinline)) static OrrParticle *refill(Region *region)
{
    OrrParticle *chain = stock_take_chain(&region->run->stock);
    if (!chain) /* hoarding is reported once every thread has stopped */
        escape(region->run->stock.is_at_limit ? ESCAPE_REPORTED : ESCAPE_OUT_OF_MEMORY);
    return chain;
}

static inline OrrParticle *take(Region *region)
{
    OrrParticle *particle = region->free_particles;
    if (UNLIKELY(!particle))
        particle = refill(region);
    region->free_particles = particle->next;
    return particle;
}

static inline void give_back(Region *region, OrrParticle *particle)
{
    particle->next = region->free_particles;
    region->free_particles = particle;
}

static inline OrrParticle *stamp(Star *star, OrrParticle *particle)
{
    particle->id = ++star->last_id;
    particle->holder = (uint32_t)(particle->id >> ID_SERIAL_BITS);
    return particle;
}

OrrParticle *orr_particle(void *star)
{
    const Header *header = header_of(star);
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

__attribute__((noinline)) void trace(const Star *star, TraceRecord record)
{
    const Region *region = region_of(star);
    const RunOptions *options = &region->run->options;
    if (!options->trace)
        return;
    record.time = region->now;
    record.star = star->block;
    options->trace(options->trace_context, &record);
}

void orr_release(void *star, OrrParticle *particle)
{
    const Header *header = header_of(star);
    if (UNLIKELY(header->region->is_traced))
        trace(header->star, (TraceRecord){TRACE_RELEASE, .particle = particle});
    give_back(header->region, particle);
}

void orr_drop(void *star, OrrOutput *dropped, OrrParticle *particle)
{
    const Header *header = header_of(star);
    if (UNLIKELY(header->region->is_traced))
        trace(header->star, (TraceRecord){TRACE_DROP, .particle = particle});
    if (dropped && orr_is_wired(dropped))
        orr_send(dropped, particle);
    else
        give_back(header->region, particle);
}
