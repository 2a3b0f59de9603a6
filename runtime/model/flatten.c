#include "model/flatten.h"

#include "base/limits.h"
#include "model/connect.h"

/* Wires from one star, each as far as it has been followed. */
typedef VECTOR(Connection) Trails;

static bool is_way_out_of_fused(Endpoint at)
{
    return at.block->is_fused && !at.block->parent->is_fused && !at.block->ports[at.port].is_input;
}

/* From an input, the way goes on inside the galaxy; from an output, outside it. */
static void push_next(Loader *loader, Connection trail, Trails *stack)
{
    Endpoint at = trail.to;
    const Block *galaxy = at.block->ports[at.port].is_input ? at.block : at.block->parent;
    size_t low = 0;
    for (size_t high = galaxy->connection_count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_endpoints(galaxy->connections[middle].from, at) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    size_t end = low;
    while (end < galaxy->connection_count && compare_endpoints(galaxy->connections[end].from, at) == 0)
        end++;
    bool is_inner = trail.is_inner && !is_way_out_of_fused(at);
    while (end > low)
        PUSH(&loader->scratch, *stack, (Connection){trail.from, galaxy->connections[--end].to, is_inner});
}

static bool trace_wires(Loader *loader, Block *star, Trails *stack, size_t *steps)
{
    VECTOR(Connection) wires = {0};
    for (Endpoint from = {star}; from.port < star->port_count; from.port++) {
        for (from.slot = 0; !star->ports[from.port].is_input && from.slot < star->ports[from.port].width; from.slot++) {
            for (push_next(loader, (Connection){from, from, star->is_fused}, stack); stack->count;) {
                Connection trail = stack->items[--stack->count];
                Endpoint at = trail.to;
                if (++*steps + stack->count > 4 * (size_t)LIMIT_WIRES)
                    return report_error(loader->diagnostics, CODE_BAD_WIRE, at.block->place,
                                        "the wires from %s go round through galaxies' ports without reaching a star, "
                                        "or fan out beyond the limit of %d",
                                        star->path, LIMIT_WIRES);
                if (!at.block->star) {
                    push_next(loader, trail, stack);
                } else if (within_limit(loader, &loader->wires, 1, LIMIT_WIRES, "wires", star->place)) {
                    PUSH(loader->arena, wires, trail);
                    ((Instance *)at.block)->ports[at.port].wires_in++;
                } else {
                    return false;
                }
            }
        }
    }
    star->wires = wires.items;
    star->wire_count = wires.count;
    return true;
}

void flatten(Loader *loader)
{
    const Graph *graph = &loader->model->graph;
    Trails stack = {0};
    size_t steps = 0;
    loader->wires = 0;
    for (size_t i = 0; i < graph->stars.count; i++)
        if (!trace_wires(loader, (Block *)graph->stars.items[i], &stack, &steps))
            return;
}
