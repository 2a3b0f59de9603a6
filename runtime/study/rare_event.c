#include "study/rare_event.h"

#include "model/derive.h"
#include "study/owned.h"
#include "study/results.h"

#include <math.h>

static bool owns_all_memory(const Model *model, Diagnostics *diagnostics)
{
    for (size_t i = 0; i < model->graph.stars.count; i++) {
        const Block *block = model->graph.stars.items[i];
        if (!block->machine && star_owns_resources(model->graph.registry, block->star))
            return report_error(diagnostics, CODE_WRONG_METHOD, block->place,
                                "%s: " OPTION("rare") " cannot save and restore a %s, whose `finish` shows that it "
                                                      "holds something of its own; let it use orr_alloc()",
                                block->path, block->star->name);
    }
    return true;
}

const char *rare_event_path(const RareEvent *event, size_t slot)
{
    Metric best = {0};
    for (size_t i = 0; i < catalog_count(event->catalog); i++) {
        Metric metric = catalog_metric(event->catalog, i);
        if (metric.slot == slot && (!best.name || (best.hidden && !metric.hidden)))
            best = metric;
    }
    return best.name ? metric_path(&best, &(Text){event->arena}) : "a percentile()";
}

static size_t first_derived_slot(const RareEvent *event)
{
    size_t merged = 0;
    catalog_merged(event->catalog, &merged);
    return run_reading_count(event->run) + merged;
}

/* Gives whether it reads derived metrics too. */
static bool list_readings(const RareEvent *event, const bool *touched, Readings *readings)
{
    bool is_derived = false;
    for (size_t slot = 0, end = first_derived_slot(event); slot < catalog_slot_count(event->catalog); slot++) {
        if (touched[slot] && slot < end)
            PUSH(event->arena, *readings, slot);
        is_derived |= touched[slot] && slot >= end;
    }
    return is_derived;
}

static bool adds_up(const OrrMetric *metric)
{
    OrrType type = metric->field.type;
    if (metric->statistic == ORR_USUAL)
        return type == ORR_TYPE_COUNT || type == ORR_TYPE_TALLY || type == ORR_TYPE_LEVEL || type == ORR_TYPE_HISTOGRAM;
    return metric->statistic == ORR_RATE || metric->statistic == ORR_RATIO || metric->statistic == ORR_NUMBER;
}

/* Splitting would find the port's overflows and miss these, with nothing to show it. */
static bool counts_corruption(Tap source)
{
    const Setting *rate =
        same(source.metric->name, "port_loss") ? block_setting(source.block->parent, "error_rate") : NULL;
    return rate && rate->value.kind == VALUE_NUMBER && rate->value.number > 0;
}

static bool find_sources(RareEvent *event)
{
    const Place place = {OPTION("rare")};
    if (event->metric.slot < first_derived_slot(event)) {
        PUSH(event->arena, event->sources, event->metric.slot);
    } else {
        const Expression *name = expression_parse(event->arena, event->path, place, event->diagnostics);
        const bool *touched = name ? catalog_sources(event->catalog, name, event->arena, event->diagnostics) : NULL;
        if (!touched)
            return false;
        list_readings(event, touched, &event->sources);
    }
    for (size_t i = 0; i < event->sources.count; i++) {
        Tap source = run_tap(event->run, event->sources.items[i]);
        if (source.metric && counts_corruption(source))
            return report_error(event->diagnostics, CODE_BAD_OPTION, place,
                                "no level leads to what %s corrupts; set its error_rate to 0, and add that to the loss",
                                source.block->parent->path);
        if (!source.metric || !adds_up(source.metric))
            return report_error(event->diagnostics, CODE_BAD_OPTION, place,
                                "splitting estimates shares, means, rates and counts, and %s is none of these",
                                rare_event_path(event, event->sources.items[i]));
    }
    event->cases = ARENA_NEW(event->arena, Cases, event->sources.count);
    return true;
}

static bool find_metric(RareEvent *event)
{
    if (catalog_find(event->catalog, event->path, &event->metric))
        return true;
    Suggestion suggestion = {event->path};
    catalog_suggest(event->catalog, event->arena, &suggestion);
    return report_error(event->diagnostics, CODE_UNKNOWN_METRIC, (Place){OPTION("rare")}, "unknown metric '%s'%s",
                        event->path,
                        strchr(event->path, '*') ? "; name one, or derive a <metric> from several"
                                                 : suggestion_text(event->arena, &suggestion));
}

bool rare_event_open(RareEvent *event, const Model *model, const char *path, Arena *arena, Diagnostics *diagnostics)
{
    *event = (RareEvent){model, arena, diagnostics, .path = path};
    if (!owns_all_memory(model, diagnostics))
        return false;
    Diagnostics *messages = event->run_messages = diagnostics_in(arena);
    event->run = run_create_restorable(&model->graph, model->seed, 0, NULL, arena, messages);
    event->catalog = event->run ? catalog_create_in(arena, model, event->run, messages) : NULL;
    if (!event->catalog)
        diagnostics_merge(diagnostics, messages);
    return event->catalog && find_metric(event) && find_sources(event);
}

/* If the run fails, an ordinary one will say why. */
bool rare_event_try_restoring(const RareEvent *event)
{
    bool goes_astray = run_goes_astray(event->run, event->model->stop);
    escape_if_out_of_memory(event->run_messages);
    return !goes_astray ||
           report_error(
               event->diagnostics, CODE_BAD_PLUGIN, (Place){OPTION("rare")},
               "a run that was saved and restored did not repeat itself, so a plug-in keeps state outside the "
               "engine's memory: in a static variable, by malloc() or in rand(). Let it use its star's struct, "
               "orr_alloc() and orr_stream()");
}

/* A source counts cases if the metric rises with it. So does the rest of a share with which it falls. */
bool rare_event_find_cases(RareEvent *event, const double *values)
{
    SCRATCH_ARENA(scratch);
    double *slots = arena_copy(&scratch, values, catalog_slot_count(event->catalog), sizeof *slots);
    for (size_t i = 0; i < event->sources.count; i++)
        slots[event->sources.items[i]] = isnan(values[event->sources.items[i]]) ? 0 : values[event->sources.items[i]];
    catalog_derive(event->catalog, slots);
    double before = slots[event->metric.slot];
    bool has_cases = false;
    for (size_t i = 0; i < event->sources.count; i++) {
        double *source = &slots[event->sources.items[i]], kept = *source;
        bool is_share = same(exported_unit(run_tap(event->run, event->sources.items[i]).metric->unit), "fraction");
        double step = is_share && kept > 0.5 ? -1e-3 : 1e-3 * fmax(kept, 1);
        *source += step;
        catalog_derive(event->catalog, slots);
        double change = slots[event->metric.slot] - before;
        *source = kept;
        if (step < 0 && change > 0)
            event->cases[i] = CASES_IN_REST;
        else if (step * change > 0 || (kept == 0 && !(change < 0)))
            event->cases[i] = CASES_IN_AMOUNT;
        has_cases |= event->cases[i] != CASES_NONE;
    }
    return has_cases || report_error(event->diagnostics, CODE_BAD_OPTION, (Place){OPTION("rare")},
                                     "%s rises with nothing that a block counts, so it has no rare cases", event->path);
}

static bool gives_a_number(const RareEvent *event, Place place)
{
    SCRATCH_ARENA(scratch);
    Value value;
    size_t count = catalog_slot_count(event->catalog);
    double *ones = ARENA_NEW(&scratch, double, count);
    for (size_t i = 0; i < count; i++)
        ones[i] = 1;
    return !catalog_evaluate(event->catalog, ones, event->level, &scratch, NULL, &value) ||
           value.kind == VALUE_NUMBER ||
           report_error(event->diagnostics, CODE_WRONG_TYPE, place, "a level is one number, not %s",
                        value_description(&scratch, &value));
}

bool rare_event_set_level(RareEvent *event, const char *text)
{
    const Place place = {OPTION("level")};
    event->level_text = text;
    event->level_sources = (Readings){0};
    event->level = expression_parse(event->arena, text, place, event->diagnostics);
    const bool *touched =
        event->level ? catalog_sources(event->catalog, event->level, event->arena, event->diagnostics) : NULL;
    if (!touched)
        return false;
    event->level_is_derived = list_readings(event, touched, &event->level_sources);
    for (size_t i = 0; i < event->level_sources.count; i++) {
        const OrrMetric *source = run_tap(event->run, event->level_sources.items[i]).metric;
        if (!source || !metric_is_level(source))
            return report_error(event->diagnostics, CODE_BAD_OPTION, place,
                                "%s has no value at an instant; use levels, such as in_system or queue_length",
                                rare_event_path(event, event->level_sources.items[i]));
    }
    if (!event->level_sources.count)
        return report_error(event->diagnostics, CODE_BAD_OPTION, place,
                            "'%.200s' reads no level of a block, such as in_system, so it never changes", text);
    return gives_a_number(event, place);
}
