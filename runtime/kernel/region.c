/* A region's life, and how a failure inside it is caught. */
#include "base/text.h"
#include "kernel/crew.h"

#include <stdlib.h>

static void prepare(void *context)
{
    Region *region = context;
    tournament_init(&region->wires, &region->arena);
    tournament_init(&region->timers, &region->arena);
}

Region *region_create(Run *run)
{
    Region *region = aligned_alloc(CACHE_LINE, sizeof *region);
    if (!region)
        return NULL;
    *region = (Region){.horizon = ORR_NEVER, .run = run};
    region->is_traced = run->options.trace != NULL;
    region->ticks_per_second = run->graph->ticks_per_second;
    if (region_guard(region, prepare, region))
        return region;
    region_destroy(region);
    return NULL;
}

void region_destroy(Region *region)
{
    if (!region)
        return;
    diagnostics_free(&region->diagnostics);
    arena_free(&region->arena);
    free(region);
}

bool region_guard(Region *region, void (*action)(void *context), void *context)
{
    Escape ending = guard(action, context);
    if (ending == ESCAPE_OUT_OF_MEMORY) {
        region->is_out_of_memory = true;
        report_out_of_memory(&region->diagnostics);
    }
    return ending == ESCAPE_NONE;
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

const char *most_blamed(const Run *run, const Region *region, Arena *arena, Place *place)
{
    enum { MOST_NAMED = 4, NEGLIGIBLE = 10 };
    Text names = {arena};
    size_t most = 0;
    for (int named = 0; named < MOST_NAMED; named++) {
        Star *worst = NULL;
        for (Star *star = run->stars; star < run->stars + run->graph->stars.count; star++)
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
