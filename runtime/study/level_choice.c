#include "study/level_choice.h"

#include "study/results.h"

#include <math.h>

/* The star's levels that have one of these names, or with NULL those that are plain numbers. */
static Readings levels_named(const RareEvent *event, const Block *star, const char *names)
{
    Readings levels = {0};
    size_t count = 0;
    const MetricGroup *groups = run_metric_groups(event->run, &count);
    for (const MetricGroup *group = groups; group < groups + count; group++) {
        for (size_t i = 0; group->star == star && !group->label && !group->owner && i < group->count; i++) {
            const OrrMetric *metric = &group->metrics[i];
            bool is_wanted = names ? word_index(names, metric->name) >= 0
                                   : metric->statistic == ORR_USUAL && !*exported_unit(metric->unit);
            if (is_wanted && metric_is_level(metric))
                PUSH(event->arena, levels, group->first + i);
        }
    }
    return levels;
}

static Readings jobs_held(const RareEvent *event, const Block *star)
{
    Readings whole = levels_named(event, star, "in_system");
    return whole.count ? whole : levels_named(event, star, "queue_length in_use held");
}

/* The jobs that it holds; or else those of the stars that it reads; or else its only level. */
static Readings levels_of_star(const RareEvent *event, const Block *star)
{
    const Graph *graph = &event->model->graph;
    Readings levels = jobs_held(event, star);
    if (levels.count)
        return levels;
    const bool *is_read = run_stars_read_by(event->run, star, event->arena);
    for (size_t i = 0; i < graph->stars.count; i++) {
        Readings read = is_read[i] ? jobs_held(event, graph->stars.items[i]) : (Readings){0};
        for (size_t k = 0; k < read.count; k++)
            PUSH(event->arena, levels, read.items[k]);
    }
    if (levels.count)
        return levels;
    levels = levels_named(event, star, NULL);
    return levels.count == 1 ? levels : (Readings){0};
}

static void add_terms(Text *sum, const RareEvent *event, Readings levels, double weight)
{
    for (size_t i = 0; i < levels.count; i++) {
        text_add(sum, sum->count ? " + " : "");
        if (weight < 0.995)
            text_format(sum, "%.2f * ", weight);
        text_add(sum, rare_event_path(event, levels.items[i]));
    }
}

typedef VECTOR(const Block *) Blocks;

static Blocks stars_with_cases(const RareEvent *event)
{
    Blocks stars = {0};
    bool *is_listed = ARENA_NEW(event->arena, bool, event->model->graph.stars.count);
    for (size_t i = 0; i < event->sources.count; i++) {
        const Block *star = run_tap(event->run, event->sources.items[i]).block;
        if (event->cases[i] == CASES_NONE || is_listed[star->index])
            continue;
        is_listed[star->index] = true;
        PUSH(event->arena, stars, star);
    }
    return stars;
}

const char *own_level(const RareEvent *event)
{
    enum { MOST_BLOCKS = 32 };
    Blocks stars = stars_with_cases(event);
    Text list = {event->arena};
    for (size_t i = 0; i < stars.count; i++) {
        Text sum = {event->arena};
        add_terms(&sum, event, levels_of_star(event, stars.items[i]), 1);
        if (!sum.count || stars.count > MOST_BLOCKS)
            return NULL;
        text_format(&list, "%s%s", i ? ", " : "", text_string(&sum));
    }
    return stars.count > 1 ? arena_format(event->arena, "max(%s)", text_string(&list)) : text_string(&list);
}

static bool *stars_that_lead_to(const Graph *graph, const Block *star, Arena *arena)
{
    enum { MOST_HOPS = 32 };
    bool *marks = ARENA_NEW(arena, bool, graph->stars.count);
    marks[star->index] = true;
    for (size_t hop = 0; hop < MOST_HOPS; hop++)
        for (size_t i = 0; i < graph->stars.count; i++)
            for (size_t k = 0; !marks[i] && k < graph->stars.items[i]->wire_count; k++)
                marks[i] = marks[graph->stars.items[i]->wires[k].to.block->index];
    return marks;
}

/* Minus the logarithm of the chance of one job more, if their number were geometric. */
static double cost_of_a_job(Readings levels, const double *values)
{
    double mean = 0;
    for (size_t i = 0; i < levels.count; i++)
        mean += values[levels.items[i]];
    return log1p(1 / mean);
}

/* A job upstream counts no more than it costs to have it there, or else splitting would only fill that queue. */
const char *wider_level(const RareEvent *event, const double *values)
{
    enum { MOST_UPSTREAM = 8 };
    const Graph *graph = &event->model->graph;
    Blocks stars = stars_with_cases(event);
    Readings own = stars.count == 1 ? jobs_held(event, stars.items[0]) : (Readings){0};
    if (!own.count)
        return NULL;
    Text sum = {event->arena};
    add_terms(&sum, event, own, 1);
    const bool *leads_there = stars_that_lead_to(graph, stars.items[0], event->arena);
    size_t count = 0;
    for (size_t i = 0; i < graph->stars.count && count <= MOST_UPSTREAM; i++) {
        const Block *star = graph->stars.items[i];
        Readings levels = leads_there[i] && star != stars.items[0] ? jobs_held(event, star) : (Readings){0};
        add_terms(&sum, event, levels, fmax(cost_of_a_job(levels, values) / cost_of_a_job(own, values), 0.01));
        count += levels.count > 0;
    }
    return count > 0 && count <= MOST_UPSTREAM ? text_string(&sum) : NULL;
}
