#include "kernel/region.h"

#include "kernel/run_state.h"

static void release_region(void *object)
{
    Region *region = object;
    diagnostics_free(&region->diagnostics);
    arena_free(&region->arena);
}

Region *region_create(Run *run)
{
    Region *region = arena_alloc_aligned(&run->arena, 1, sizeof *region, CACHE_LINE);
    *region = (Region){.ticks_per_second = run->graph->ticks_per_second,
                       .is_traced = run->options.trace != NULL,
                       .ends_carefully = run->options.trace || has_long_particles(run),
                       .horizon = ORR_NEVER,
                       .fused.entered_at = ORR_NEVER,
                       .run = run,
                       .arena = {run->options.allocator},
                       .diagnostics.arena = {run->options.allocator}};
    arena_own(&run->arena, release_region, region);
    tournament_init(&region->wires, &region->arena);
    tournament_init(&region->timers, &region->arena);
    return region;
}

void region_fail(Region *region, Code code, Place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&region->arena, format, arguments);
    va_end(arguments);
    report_error(&region->diagnostics, code, place, "%s", text);
    escape(ESCAPE_REPORTED);
}
