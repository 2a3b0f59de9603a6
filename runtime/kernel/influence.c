/* Stars affect each other by wires and ties alone, so what holds for a star's causes can be followed along them. */
#include "kernel/parallel/team.h"
#include "kernel/run_state.h"
#include "kernel/sampler.h"
#include "kernel/ties.h"

#include <string.h>

static void mark_downstream(const Run *run, unsigned tie_kinds, bool *marks, Arena *arena)
{
    const Graph *graph = run->graph;
    TiedStars tied = ties_by_star(run, tie_kinds, false, arena);
    VECTOR(const Block *) unvisited = {0};
    for (size_t i = 0; i < graph->stars.count; i++)
        if (marks[i])
            PUSH(arena, unvisited, graph->stars.items[i]);
    while (unvisited.count) {
        const Block *star = unvisited.items[--unvisited.count];
        for (size_t i = 0; i < star->wire_count; i++) {
            const Block *receiver = star->wires[i].to.block;
            if (!marks[receiver->index])
                PUSH(arena, unvisited, receiver);
            marks[receiver->index] = true;
        }
        for (size_t i = tied.first[star->index]; i < tied.first[star->index + 1]; i++) {
            if (!marks[tied.stars[i]])
                PUSH(arena, unvisited, graph->stars.items[tied.stars[i]]);
            marks[tied.stars[i]] = true;
        }
    }
}

static void mark_drawers(const Region *region, bool *marks)
{
    for (const RandomSampler *sampler = region->samplers; sampler; sampler = sampler->older)
        marks[sampler->star->block->index] |= sampler->stream.state[0] != sampler->untouched;
}

/* A galaxy counts as one star if it has a twin, so that both get the same intervals. Its stars are neighbours. */
static void mark_whole_twins(const Graph *graph, bool *marks)
{
    for (size_t first = 0, end = 0; first < graph->stars.count; first = end) {
        const Block *twin = outermost_twin(graph->stars.items[first]);
        while (end < graph->stars.count && outermost_twin(graph->stars.items[end]) == twin)
            end++;
        memset(marks + first, memchr(marks + first, true, end - first) != NULL, end - first);
    }
}

bool *run_random_stars(const Run *run, Arena *arena)
{
    bool *marks = ARENA_NEW(arena, bool, run->graph->stars.count);
    mark_drawers(run->region, marks);
    for (size_t i = 0; run->team && i < run->team->region_count; i++)
        mark_drawers(run->team->regions[i], marks);
    mark_whole_twins(run->graph, marks);
    mark_downstream(run, TIE_READS | TIE_SHARES, marks, arena);
    return marks;
}

static bool holds_event(const Agenda *agenda)
{
    return agenda->head != agenda->tail && agenda->head->time != ORR_NEVER;
}

bool *run_live_stars(const Run *run, Arena *arena)
{
    bool *marks = ARENA_NEW(arena, bool, run->graph->stars.count);
    for (const Star *star = run->stars; star < stars_end(run); star++) {
        for (size_t i = 0; i < star->block->star->timers.count; i++)
            marks[star->block->index] |= holds_event(&star->alarms[i].agenda);
        for (const Wire *wire = star->wires; wire < star->wires + star->wire_count; wire++)
            if (wire->connection && holds_event(&wire->far->lane))
                marks[wire->connection->to.block->index] = true;
    }
    mark_downstream(run, TIE_WAKES | TIE_SHARES, marks, arena);
    return marks;
}
