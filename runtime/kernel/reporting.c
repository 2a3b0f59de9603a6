#include "kernel/reporting.h"

#include "base/text.h"
#include "kernel/run_state.h"

static bool is_built_in(Place place)
{
    return place.file && starts_with(place.file, "built-in ");
}

/* A built-in galaxy has no file to open, so the line that uses it stands in. */
static Place place_of(const void *star, const char *param)
{
    const Setting *setting = star_setting(star, param);
    const Block *block = block_of(star);
    Place place = setting ? setting->place : block->place;
    for (; is_built_in(place) && block->parent; block = block->parent)
        place = block->parent->place;
    return place;
}

void star_fail_at(const void *star, Code code, Place place, const char *text)
{
    Region *region = header_of(star)->region;
    region->diagnostics.block = orr_path(star);
    if (region->now > 0)
        region_fail(region, code, place, "%s, at %s: %s", orr_path(star),
                    orr_time_text(star, orr_seconds(star, region->now)), text);
    region_fail(region, code, place, "%s: %s", orr_path(star), text);
}

const char *orr_time_text(const void *star, double seconds)
{
    return arena_string(&header_of(star)->region->arena, graph_time_text(run_of(star)->graph, seconds).text);
}

void star_fail(const void *star, Code code, const char *param, const char *text)
{
    star_fail_at(star, code, place_of(star, param), text);
}

void orr_fail(const void *star, const char *param, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&header_of(star)->region->arena, format, arguments);
    va_end(arguments);
    star_fail(star, CODE_BLOCK_FAILED, param, text);
}

void orr_fail_as(const void *star, const char *code, const char *param, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&header_of(star)->region->arena, format, arguments);
    va_end(arguments);
    star_fail(star, code_named(code, CODE_BLOCK_FAILED), param, text);
}

void require_setup(const void *star, const char *function)
{
    if (run_of(star)->has_started)
        orr_fail(star, NULL, "%s() belongs in setup", function);
}

ORR_PRINTF(4, 0)
static void warn(const void *star, Code code, const char *param, const char *format, va_list arguments)
{
    char text[1000];
    vsnprintf(text, sizeof text, format, arguments);
    Diagnostics *diagnostics = &header_of(star)->region->diagnostics;
    diagnostics->block = orr_path(star);
    report_warning(diagnostics, code, place_of(star, param), "%s: %s", orr_path(star), text);
    diagnostics->block = NULL;
}

void orr_warn(const void *star, const char *param, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    warn(star, CODE_BLOCK_WARNING, param, format, arguments);
    va_end(arguments);
}

void orr_warn_as(const void *star, const char *code, const char *param, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    warn(star, code_named(code, CODE_BLOCK_WARNING), param, format, arguments);
    va_end(arguments);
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
