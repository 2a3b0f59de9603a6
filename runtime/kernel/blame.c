#include "kernel/blame.h"

#include "base/text.h"
#include "kernel/run_state.h"

const char *most_blamed(const Run *run, const Region *region, Arena *arena, Place *place)
{
    enum { MOST_NAMED = 4, NEGLIGIBLE = 10 };
    Text names = {arena};
    size_t most = 0;
    for (int named = 0; named < MOST_NAMED; named++) {
        Star *worst = NULL;
        for (Star *star = run->stars; star < stars_end(run); star++)
            if ((!region || region_of(star) == region) && star->blame > (worst ? worst->blame : most / NEGLIGIBLE))
                worst = star;
        if (!worst)
            break;
        if (!named) {
            most = worst->blame;
            *place = worst->block->place;
        }
        text_format(&names, "%s'%s'", named ? ", " : "", worst->block->path);
        worst->blame = 0;
    }
    return text_string(&names);
}

static void blame_holder(void *context, const OrrParticle *particle)
{
    const Run *run = context;
    uint32_t holder = particle->holder & ~(uint32_t)(HOLDER_SENT | HOLDER_RELEASED);
    if (holder < run->graph->stars.count)
        run->stars[holder].blame++;
}

/* Next to none are free, so each is with the star that last received or made it. */
void report_particle_holders(Run *run)
{
    enum { FEW_BLOCKS = 8 }; /* so few particles are not what took the memory */
    if (!run->stars || (!run->particles.is_at_limit && run->particles.blocks.count <= FEW_BLOCKS))
        return;
    RUN_SCRATCH_ARENA(scratch, run);
    Place place = {0};
    particle_pool_for_each(&run->particles, blame_holder, run);
    const char *holders = most_blamed(run, NULL, &scratch, &place);
    const char *advice = "if that queue grows without end, lower its load or limit its buffer";
    if (run->particles.is_at_limit)
        report_error(run->diagnostics, CODE_OVER_LIMIT, place,
                     "the model holds more than the limit of %zu particles, most of them in %s; %s",
                     run->particles.limit, holders, advice);
    else if (*holders)
        report_error(run->diagnostics, CODE_OUT_OF_MEMORY, place, "most particles were then in %s; %s", holders,
                     advice);
}
