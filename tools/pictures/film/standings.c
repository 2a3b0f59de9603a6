#include "standings.h"

#include "base/map.h"
#include "base/text.h"

#include <math.h>

const Block *holder_within(const Block *sheet, const Block *star)
{
    while (star && star->parent != sheet)
        star = star->parent;
    return star;
}

static void choose_machines(Arena *arena, const Graph *graph, Standings *standings)
{
    Map sole = {0}; /* from a holder's path to its machine, or to itself if it has several */
    for (int is_choosing = 0; is_choosing < 2; is_choosing++) {
        for (size_t i = 0; i < graph->stars.count; i++) {
            const Block *star = graph->stars.items[i];
            const Block *holder = star == standings->sheet ? star : holder_within(standings->sheet, star);
            if (!star->machine || !holder)
                continue;
            if (!is_choosing) {
                map_put(arena, &sole, holder->path, (void *)(map_get(&sole, holder->path) ? holder : star));
            } else if (map_get(&sole, holder->path) == star) {
                standings->is_shown[star->index] = true;
                standings->states[star->index] = star->machine->start;
                PUSH(arena, standings->machines, star);
            }
        }
    }
}

/* It goes by the symbol, so that a plug-in's places and resources show too. */
static bool is_level_shown(const Standings *standings, const Block *star, const OrrMetric *metric)
{
    if (metric->field.type != ORR_TYPE_LEVEL || metric->statistic != ORR_USUAL)
        return false;
    if (star->machine)
        return star == standings->sheet;
    const char *symbol = star->symbol ? star->symbol : "";
    return word_index(same(symbol, "place")      ? "tokens"
                      : same(symbol, "resource") ? "in_use queue_length"
                                                 : "",
                      metric->name) >= 0;
}

Standings standings_create(Arena *arena, const Graph *graph, const Run *run, const Block *sheet)
{
    Standings standings = {sheet, ARENA_NEW(arena, size_t, graph->stars.count),
                           ARENA_NEW(arena, bool, graph->stars.count)};
    choose_machines(arena, graph, &standings);
    size_t count = 0;
    const MetricGroup *groups = run_metric_groups(run, &count);
    for (const MetricGroup *group = groups; group && group < groups + count; group++) {
        bool is_own = !group->owner && !group->label && (group->star == sheet || group->star->parent == sheet);
        for (const OrrMetric *metric = group->metrics; is_own && metric < group->metrics + group->count; metric++)
            if (is_level_shown(&standings, group->star, metric))
                PUSH(arena, standings.levels,
                     (ShownLevel){group->star, metric,
                                  (const void *)((const char *)group->record + metric->field.offset), NAN});
    }
    return standings;
}

bool standings_follow(Standings *standings, const TraceRecord *record)
{
    if (record->transition->to != MACHINE_NONE)
        standings->states[record->star->index] = record->transition->to;
    return standings->is_shown[record->star->index];
}

const MachineState *standings_state(const Standings *standings, const Block *machine)
{
    return &machine->machine->states.items[standings->states[machine->index]];
}
