/* What the engine does for a star beside delivery: time, memory, names, messages and files. */
#include "base/text.h"
#include "kernel/engine.h"

#include <float.h>
#include <math.h>
#include <stdalign.h>
#include <stdlib.h>

static Run *run_of(const void *star)
{
    return header_of(star)->region->run;
}

/* ---- Time and ports ---- */

OrrTime orr_now(const void *star)
{
    return header_of(star)->region->now;
}

OrrTime orr_ticks(const void *star, double seconds)
{
    return ticks_from(seconds * header_of(star)->region->ticks_per_second);
}

double orr_seconds(const void *star, OrrTime ticks)
{
    return ticks == ORR_NEVER ? INFINITY : (double)ticks / header_of(star)->region->ticks_per_second;
}

OrrPace orr_pace(const void *star, double rate)
{
    double exact = 8 * header_of(star)->region->ticks_per_second / rate, whole = round(exact);
    return (OrrPace){fabs(exact - whole) <= 4 * DBL_EPSILON * exact ? whole : exact};
}

bool orr_is_wired(const OrrOutput *output)
{
    return output->wire->connection != NULL;
}

size_t orr_input_slot(const void *star)
{
    const Wire *wire = header_of(star)->region->answering;
    return wire && wire->connection ? wire->connection->to.slot : 0;
}

size_t orr_input_width(const void *star, const char *input)
{
    const Port *port = block_port(orr_block(star), input);
    return !port ? 0 : port->is_bus ? port->width : port->wires_in;
}

/* ---- Memory ---- */

typedef struct Allocation {
    alignas(max_align_t) struct Allocation *next;
    struct Allocation **link; /* what points to this one */
    size_t size;
} Allocation;

/* So that what two threads write does not share a cache line. */
enum { PADDING = CACHE_LINE - sizeof(Allocation) };

void *orr_resize(void *star, void *memory, size_t count, size_t size)
{
    const Header *header = header_of(star);
    Allocation *old = memory ? (Allocation *)memory - 1 : NULL, *allocation = NULL;
    size_t bytes = 0;
    if (!__builtin_mul_overflow(count, size, &bytes) && bytes < PTRDIFF_MAX / 2)
        allocation = old ? realloc(old, sizeof *old + bytes + PADDING) : calloc(1, sizeof *old + bytes + PADDING);
    if (!allocation)
        orr_fail(star, NULL, "out of memory");
    if (!memory)
        *allocation = (Allocation){header->star->allocations, &header->star->allocations, bytes};
    else if (bytes > allocation->size)
        memset((char *)(allocation + 1) + allocation->size, 0, bytes - allocation->size);
    allocation->size = bytes;
    *allocation->link = allocation;
    if (allocation->next)
        allocation->next->link = &allocation->next;
    return allocation + 1;
}

void *orr_alloc(void *star, size_t count, size_t size)
{
    return orr_resize(star, NULL, count, size);
}

void free_allocations(Star *star)
{
    for (Allocation *allocation = star->allocations, *next = NULL; allocation; allocation = next) {
        next = allocation->next;
        free(allocation);
    }
}

const char *orr_format(void *star, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&header_of(star)->region->arena, format, arguments);
    va_end(arguments);
    return text;
}

/* ---- Parameters and names ---- */

const Setting *star_setting(const void *star, const char *param)
{
    const Block *block = orr_block(star);
    for (size_t i = 0; param && i < block->star->params.count; i++)
        if (same(block->star_settings[i].name, param))
            return &block->star_settings[i];
    return NULL;
}

const char *orr_path(const void *star)
{
    return orr_block(star)->path;
}

bool orr_given(const void *star, const char *param)
{
    const Setting *setting = star_setting(star, param);
    return setting && setting->value.kind != VALUE_NONE;
}

OrrMethod orr_method(const void *star)
{
    return run_of(star)->graph->method;
}

double orr_slot(const void *star)
{
    return run_of(star)->graph->slot;
}

size_t orr_symbol_count(const void *star, const char *family)
{
    const SymbolFamily *found = graph_family(run_of(star)->graph, family);
    return found ? found->symbols.count : 1;
}

const char *orr_symbol_name(const void *star, const char *family, size_t number)
{
    const SymbolFamily *found = graph_family(run_of(star)->graph, family);
    return found && number < found->symbols.count ? found->symbols.items[number] : "";
}

/* ---- Messages and files ---- */

static Place place_of(const void *star, const char *param)
{
    const Setting *setting = star_setting(star, param);
    return setting ? setting->place : orr_block(star)->place;
}

void orr_fail(const void *star, const char *param, const char *format, ...)
{
    Region *region = header_of(star)->region;
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&region->arena, format, arguments);
    va_end(arguments);
    region->diagnostics.block = orr_path(star);
    if (region->now > 0)
        region_fail(region, CODE_BLOCK_FAILED, place_of(star, param), "%s, at %g s: %s", orr_path(star),
                    orr_seconds(star, region->now), text);
    region_fail(region, CODE_BLOCK_FAILED, place_of(star, param), "%s: %s", orr_path(star), text);
}

void orr_warn(const void *star, const char *param, const char *format, ...)
{
    char text[1000];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    Diagnostics *diagnostics = &header_of(star)->region->diagnostics;
    diagnostics->block = orr_path(star);
    report_warning(diagnostics, CODE_BLOCK_WARNING, place_of(star, param), "%s: %s", orr_path(star), text);
    diagnostics->block = NULL;
}

void orr_log(const void *star, int level, const char *format, ...)
{
    if (LIKELY(header_of(star)->star->verbosity < level) || level < 1)
        return;
    FILE *log = run_of(star)->options.log;
    va_list arguments;
    va_start(arguments, format);
    flockfile(log);
    fprintf(log, "%.12g %s: ", orr_seconds(star, orr_now(star)), orr_path(star));
    vfprintf(log, format, arguments);
    fputc('\n', log);
    funlockfile(log);
    va_end(arguments);
}
