/* Finds the particles that still exist when a run has ended. */
#include "kernel/parallel/team.h"
#include "kernel/run_state.h"

typedef struct {
    const Graph *graph;
    OrrParticleVisitor *visit;
    void *context;
} Visiting;

/* Releasing a particle leaves its holder as it was, which saves a store for each. */
static void disown(OrrParticle *free_list)
{
    for (OrrParticle *particle = free_list; particle; particle = particle->next)
        particle->holder = UINT32_MAX;
}

static void visit_if_held(void *context, const OrrParticle *particle)
{
    const Visiting *visiting = context;
    uint32_t holder = particle->holder & ~(uint32_t)HOLDER_SENT;
    if (holder < visiting->graph->stars.count)
        visiting->visit(visiting->context, particle, visiting->graph->stars.items[holder]);
}

bool orr_visit_particles(void *star, OrrParticleVisitor *visit, void *context)
{
    const Run *run = header_of(star)->region->run;
    if (header_of(star)->star->is_set_up)
        orr_fail(star, NULL, "orr_visit_particles() belongs in finish");
    if (!run->has_started || run->has_failed)
        return false;
    disown(*free_list_of(run->region));
    for (size_t i = 0; run->team && i < run->team->region_count; i++)
        disown(*free_list_of(run->team->regions[i]));
    for (size_t i = 0; i < run->particles.chains.count; i++)
        disown(run->particles.chains.items[i]);
    particle_pool_for_each(&run->particles, visit_if_held, &(Visiting){run->graph, visit, context});
    return true;
}
