/* The order of solution: Kosaraju's strongly connected components, over the wires that some kind of job can take. */
#include "network.h"

#include "base/arena.h"

typedef struct {
    Vertex *vertex;
    size_t next_edge;
} SearchFrame;

typedef struct {
    Vertex *vertex;
    size_t component, rank;
} Ranking;

/* Lists the nodes so that each comes before all that it leads to, but for loops. The search keeps its own stack, as a
 * model may be a chain of any length. */
static Vertex **reverse_postorder(QueueingNetwork *network)
{
    size_t count = network->vertices.count, free_place = count;
    Vertex **order = scratch_take(&network->work, count, sizeof(Vertex *));
    SearchFrame *stack = scratch_take(&network->work, count, sizeof *stack);
    bool *seen = scratch_take(&network->work, count, sizeof *seen);
    /* Starting at the sources breaks each loop at the wire that a modeller would call its feedback. */
    for (size_t root = 0; root < 2 * count; root++) {
        Vertex *start = network->vertices.items[root % count];
        if (seen[start->position] || (root < count && start->incoming.count > 0))
            continue;
        seen[start->position] = true;
        stack[0] = (SearchFrame){start};
        for (size_t depth = 1; depth > 0;) {
            SearchFrame *frame = &stack[depth - 1];
            if (frame->next_edge == frame->vertex->edges.count) {
                order[--free_place] = frame->vertex;
                depth--;
                continue;
            }
            const Edge *edge = &frame->vertex->edges.items[frame->next_edge++];
            if (edge->strands.count > 0 && !seen[edge->to->position]) {
                seen[edge->to->position] = true;
                stack[depth++] = (SearchFrame){edge->to};
            }
        }
    }
    return order;
}

static void mark_component(Ranking *places, Vertex **found, Vertex *start, size_t component)
{
    found[0] = start;
    places[start->position].component = component;
    for (size_t next = 0, count = 1; next < count; next++) {
        for (size_t i = 0; i < found[next]->incoming.count; i++) {
            const Edge *edge = found[next]->incoming.items[i];
            Ranking *place = &places[edge->from->position];
            if (edge->strands.count == 0 || (place->component != 0 && place->component != component))
                continue;
            edge->from->node.in_loop = true;
            if (place->component == 0)
                found[count++] = edge->from;
            place->component = component;
        }
    }
}

static int compare_places(const void *left, const void *right)
{
    const Ranking *a = left, *b = right;
    if (a->component != b->component)
        return a->component < b->component ? -1 : 1;
    return (a->rank > b->rank) - (a->rank < b->rank);
}

const size_t *network_order(QueueingNetwork *network)
{
    size_t count = network->vertices.count;
    Vertex **order = reverse_postorder(network), **found = scratch_take(&network->work, count, sizeof(Vertex *));
    Ranking *places = scratch_take(&network->work, count, sizeof *places);
    for (size_t rank = 0; rank < count; rank++) {
        Ranking *place = &places[order[rank]->position];
        place->vertex = order[rank];
        place->rank = rank;
        if (place->component == 0)
            mark_component(places, found, order[rank], rank + 1);
    }
    sort(places, count, sizeof *places, compare_places);
    size_t *ends = scratch_take(&network->lasting, count, sizeof *ends);
    for (size_t i = count; i-- > 0;) {
        network->vertices.items[i] = places[i].vertex;
        places[i].vertex->position = i;
        ends[i] = i + 1 < count && places[i + 1].component == places[i].component ? ends[i + 1] : i + 1;
    }
    return ends;
}
