#include "kernel/guard.h"

#include "kernel/blame.h"
#include "kernel/parallel/team.h"
#include "kernel/run_state.h"

static size_t error_count(const Diagnostics *diagnostics)
{
    return diagnostics ? diagnostics->errors : 0;
}

/* False if there is an error among them, as there is when memory ran out for a warning. */
static bool collect_messages(Run *run, Region *region)
{
    size_t before = error_count(run->diagnostics);
    for (size_t i = 0; i < region->diagnostics.list.count; i++)
        run->is_out_of_memory |= region->diagnostics.list.items[i].code == CODE_OUT_OF_MEMORY;
    diagnostics_merge(run->diagnostics, &region->diagnostics);
    bool is_clean = !region->diagnostics.errors && error_count(run->diagnostics) == before;
    diagnostics_free(&region->diagnostics);
    region->diagnostics.arena.allocator = run->options.allocator;
    return is_clean;
}

static void name_holders(void *run)
{
    report_particle_holders(run);
}

bool run_guard_regardless(Run *run, void (*action)(void *context), void *context)
{
    Escape ending = guard(action, context);
    if (ending == ESCAPE_OUT_OF_MEMORY)
        report_out_of_memory(&run->region->diagnostics);
    bool done = collect_messages(run, run->region) && ending == ESCAPE_NONE;
    for (size_t i = 0; run->team && i < run->team->region_count; i++)
        done &= collect_messages(run, run->team->regions[i]);
    if (!done && !run->has_failed && (run->particles.is_at_limit || ending == ESCAPE_OUT_OF_MEMORY))
        guard_reporting(run->diagnostics, name_holders, run);
    run->has_failed |= !done;
    return done;
}

bool run_guard(Run *run, void (*action)(void *context), void *context)
{
    return !run->has_failed && run_guard_regardless(run, action, context);
}
