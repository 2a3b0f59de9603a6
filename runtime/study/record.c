#include "study/record.h"

#include <inttypes.h>
#include <stdlib.h>

void put_text(Text *record, const char *text)
{
    text = text ? text : "";
    text_append(record, text, strlen(text) + 1);
}

void put_whole(Text *record, uint64_t number)
{
    text_format(record, "%" PRIu64, number);
    put_text(record, "");
}

void put_number(Text *record, double number)
{
    text_format(record, "%a", number);
    put_text(record, "");
}

void put_numbers(Text *record, OrrList numbers)
{
    put_whole(record, numbers.count);
    for (size_t i = 0; i < numbers.count; i++)
        put_number(record, numbers.items[i]);
}

const char *take_text(const char **next)
{
    const char *text = *next;
    *next += strlen(text) + 1;
    return text;
}

uint64_t take_whole(const char **next)
{
    return strtoull(take_text(next), NULL, 10);
}

double take_number(const char **next)
{
    return strtod(take_text(next), NULL);
}

OrrList take_numbers(const char **next, Arena *arena)
{
    size_t count = (size_t)take_whole(next);
    double *numbers = ARENA_NEW(arena, double, count);
    for (size_t i = 0; i < count; i++)
        numbers[i] = take_number(next);
    return (OrrList){numbers, count};
}

/* The middle field is "LINE COLUMN CODE BLOCK". A journal may hold the line alone there. */
void put_diagnostic(Text *record, const Diagnostic *diagnostic)
{
    put_text(record, diagnostic->place.file);
    text_format(record, "%u %u %s ", diagnostic->place.line, diagnostic->place.column, code_name(diagnostic->code));
    put_text(record, diagnostic->block);
    put_text(record, diagnostic->text);
}

Diagnostic take_diagnostic(const char **next)
{
    const char *file = take_text(next);
    char *rest = NULL;
    Diagnostic diagnostic = {
        false, CODE_UNCLASSIFIED, {*file ? file : NULL, (unsigned)strtoul(take_text(next), &rest, 10)}};
    diagnostic.place.column = (unsigned)strtoul(rest, &rest, 10);
    if (*rest) {
        diagnostic.code = code_named(rest + 1, CODE_UNCLASSIFIED);
        diagnostic.block = strchr(rest + 1, ' ') + 1;
    }
    diagnostic.text = take_text(next);
    return diagnostic;
}

void put_strings(Text *record, Strings strings)
{
    put_whole(record, strings.count);
    for (size_t i = 0; i < strings.count; i++)
        put_text(record, strings.items[i]);
}

Strings take_strings(const char **next, Arena *arena)
{
    Strings strings = {0};
    for (uint64_t count = take_whole(next); count; count--)
        PUSH(arena, strings, take_text(next));
    return strings;
}

/* These may be NULL. */
static const size_t texts_of_load[] = {offsetof(LoadOptions, path),    offsetof(LoadOptions, text),
                                       offsetof(LoadOptions, overlay), offsetof(LoadOptions, stop),
                                       offsetof(LoadOptions, warmup),  offsetof(LoadOptions, seed),
                                       offsetof(LoadOptions, slot)};

void put_load_options(Text *record, const LoadOptions *options)
{
    for (size_t i = 0; i < COUNT_OF(texts_of_load); i++) {
        const char *const *text = (const void *)((const char *)options + texts_of_load[i]);
        put_whole(record, *text != NULL);
        put_text(record, *text);
    }
    put_strings(record, options->sets);
    put_strings(record, options->changes);
    put_strings(record, options->configs);
    put_strings(record, options->library);
    put_strings(record, options->percentiles);
    put_strings(record, options->metric_names);
    put_whole(record, options->method);
    put_whole(record, options->as_drawn);
    put_whole(record, options->allow_plugins);
}

LoadOptions take_load_options(const char **next, const OrrRegistry *registry, Arena *arena)
{
    LoadOptions options = {.registry = registry};
    for (size_t i = 0; i < COUNT_OF(texts_of_load); i++) {
        bool is_given = take_whole(next);
        const char *text = take_text(next), **place = (void *)((char *)&options + texts_of_load[i]);
        *place = is_given ? text : NULL;
    }
    options.sets = take_strings(next, arena);
    options.changes = take_strings(next, arena);
    options.configs = take_strings(next, arena);
    options.library = take_strings(next, arena);
    options.percentiles = take_strings(next, arena);
    options.metric_names = take_strings(next, arena);
    options.method = (OrrMethod)take_whole(next);
    options.as_drawn = take_whole(next);
    options.allow_plugins = take_whole(next);
    return options;
}

void put_study_options(Text *record, const StudyOptions *options)
{
    put_whole(record, options->run.particle_limit);
    put_whole(record, options->run.threads);
    put_whole(record, options->replications);
    put_whole(record, options->most_replications);
    put_number(record, options->precision);
    put_number(record, options->window);
    put_text(record, options->rare);
    put_text(record, options->level);
    put_strings(record, options->watch);
    put_strings(record, options->show);
    put_strings(record, options->histograms);
    put_numbers(record, options->instants);
    put_whole(record, options->keeps_each);
    put_whole(record, options->keeps_deviations);
}

StudyOptions take_study_options(const char **next, Arena *arena)
{
    StudyOptions options = {.jobs = 1};
    options.run.particle_limit = (size_t)take_whole(next);
    options.run.threads = (unsigned)take_whole(next);
    options.replications = take_whole(next);
    options.most_replications = take_whole(next);
    options.precision = take_number(next);
    options.window = take_number(next);
    const char *rare = take_text(next), *level = take_text(next);
    options.rare = *rare ? rare : NULL;
    options.level = *level ? level : NULL;
    options.watch = take_strings(next, arena);
    options.show = take_strings(next, arena);
    options.histograms = take_strings(next, arena);
    options.instants = take_numbers(next, arena);
    options.keeps_each = take_whole(next);
    options.keeps_deviations = take_whole(next);
    return options;
}

/* FNV-1a. */
uint64_t checksum(const char *bytes, size_t length)
{
    uint64_t hash = TEXT_HASH_START;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * UINT64_C(0x100000001b3);
    return hash;
}
