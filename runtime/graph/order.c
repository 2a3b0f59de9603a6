/* The order of delivery: a star runs after every star that can reach it without delay. */
#include "base/text.h"
#include "graph/graph.h"

static bool is_immediate(const Connection *wire)
{
    const Block *from = wire->from.block;
    return !from->star->outputs.items[star_output_index(from, wire->from.port)].delayed;
}

/* Stars whose turn has come, as a heap of their indices, so that ties go by path. */
typedef struct {
    size_t *items;
    size_t count;
} Ready;

static void ready_add(Ready *ready, size_t star)
{
    size_t at = ready->count++;
    for (; at > 0 && star < ready->items[(at - 1) / 2]; at = (at - 1) / 2)
        ready->items[at] = ready->items[(at - 1) / 2];
    ready->items[at] = star;
}

static size_t ready_take(Ready *ready)
{
    size_t first = ready->items[0], last = ready->items[--ready->count], hole = 0;
    for (size_t child = 1; child < ready->count; child = 2 * hole + 1) {
        child += child + 1 < ready->count && ready->items[child + 1] < ready->items[child];
        if (last < ready->items[child])
            break;
        ready->items[hole] = ready->items[child];
        hole = child;
    }
    ready->items[hole] = last;
    return first;
}

/* Each star that is left waits for another that is left, so walking backwards must come round. */
static bool report_loop(const Graph *graph, const size_t *waiting, Arena *arena, Diagnostics *diagnostics)
{
    enum { MOST_NAMED = 12 };
    size_t count = graph->stars.count, at = 0, *before = ARENA_NEW(arena, size_t, count);
    for (size_t i = 0; i < count; i++) {
        const Block *star = graph->stars.items[i];
        for (size_t k = 0; waiting[i] && k < star->wire_count; k++)
            if (is_immediate(&star->wires[k]))
                before[at = star->wires[k].to.block->index] = i;
    }
    for (size_t i = 0; i < count; i++)
        at = before[at];
    VECTOR(size_t) loop = {0};
    for (size_t star = at; !loop.count || star != at; star = before[star])
        PUSH(arena, loop, star);
    Text names = {arena};
    text_add(&names, graph->stars.items[at]->path);
    for (size_t i = 1; i <= loop.count && i <= MOST_NAMED; i++)
        text_format(&names, " -> %s", i < MOST_NAMED ? graph->stars.items[loop.items[loop.count - i]]->path : "...");
    diagnostics->block = graph->stars.items[at]->path;
    report_error(diagnostics, CODE_ZERO_DELAY_LOOP, graph->stars.items[at]->place,
                 "this loop has no delay in it: %s; put a Delay or a Server in it", text_string(&names));
    diagnostics->block = NULL;
    return false;
}

bool graph_order(Graph *graph, Arena *arena, Diagnostics *diagnostics)
{
    size_t count = graph->stars.count, ranked = 0;
    size_t *ranks = ARENA_NEW(arena, size_t, count), *waiting = ARENA_NEW(arena, size_t, count);
    Ready ready = {ARENA_NEW(arena, size_t, count)};
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < graph->stars.items[i]->wire_count; k++)
            waiting[graph->stars.items[i]->wires[k].to.block->index] += is_immediate(&graph->stars.items[i]->wires[k]);
    for (size_t i = 0; i < count; i++)
        if (!waiting[i])
            ready_add(&ready, i);
    while (ready.count) {
        const Block *star = graph->stars.items[ready_take(&ready)];
        ranks[star->index] = ranked++;
        for (size_t k = 0; k < star->wire_count; k++)
            if (is_immediate(&star->wires[k]) && --waiting[star->wires[k].to.block->index] == 0)
                ready_add(&ready, star->wires[k].to.block->index);
    }
    graph->ranks = ranks;
    return ranked == count || report_loop(graph, waiting, arena, diagnostics);
}
