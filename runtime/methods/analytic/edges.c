/* Reads the network's edges from the model's wiring, and finds where each kind of job can go. */
#include "network.h"

#include <string.h>

static Exit exit_of(const char *output)
{
    return strcmp(output, "dropped") == 0 ? EXIT_LOST : strcmp(output, "abandoned") == 0 ? EXIT_ABANDONED : EXIT_SERVED;
}

/* NULL if the wire carries no jobs. */
static Vertex *end_of(const Vertex *from, OrrConnection wire)
{
    void *star = from->node.star;
    Vertex *to = network_vertex(from->network, wire.to);
    if (!to)
        orr_no_formula(star, NULL, orr_format(star, "what it sends to '%s'", orr_block_path(wire.to)));
    return to->steps.entry ? vertex_of(to->steps.entry(&to->node, wire.input)) : to;
}

static void add_edges(Vertex *vertex)
{
    void *star = vertex->node.star;
    const OrrBlock *block = orr_block(star);
    /* Edges are large, and most nodes have one. */
    vertex->edges.capacity = vertex->steps.absorbs ? 0 : orr_connection_count(block);
    vertex->edges.items = scratch_take(&vertex->network->lasting, vertex->edges.capacity, sizeof(Edge));
    for (size_t i = 0; i < vertex->edges.capacity; i++) {
        OrrConnection wire = orr_connection(block, i);
        Vertex *to = end_of(vertex, wire);
        if (!to)
            continue;
        Edge *edge = &vertex->edges.items[vertex->edges.count++];
        *edge = (Edge){vertex, to, wire.output, wire.slot, exit_of(wire.output)};
        STAR_PUSH(star, to->incoming, edge);
        for (Edge *other = vertex->edges.items; other < edge; other++)
            if (other->slot == edge->slot && strcmp(other->output, edge->output) == 0)
                other->is_copy = edge->is_copy = true;
    }
}

/* A breadth-first search for one kind. */
typedef struct {
    Vertex **reached;
    size_t count;
    OrrNodeVisit **visit_at; /* by position */
} KindSearch;

static OrrNodeVisit *reach(KindSearch *search, Vertex *vertex, OrrNodeVisit *visit)
{
    search->reached[search->count++] = vertex;
    return search->visit_at[vertex->position] = visit;
}

static void follow_edges(KindSearch *search, Vertex *vertex)
{
    OrrNodeVisit *from = search->visit_at[vertex->position];
    for (size_t i = 0; i < vertex->edges.count; i++) {
        Edge *edge = &vertex->edges.items[i];
        double share =
            vertex->steps.share ? vertex->steps.share(&vertex->node, from->kind, edge->output, edge->slot) : 1;
        if (share == 0)
            continue;
        OrrNodeVisit *to = search->visit_at[edge->to->position];
        to = to ? to : reach(search, edge->to, network_add_visit(edge->to, from->kind));
        STAR_PUSH(vertex->node.star, edge->strands, (Strand){from, to, share});
        from->routed += edge->exit == EXIT_SERVED ? share : 0;
    }
}

static void spread_kind(KindSearch *search, const OrrJobKind *kind, Vertex *const *sources, size_t source_count)
{
    for (size_t i = 0; i < source_count; i++)
        for (size_t k = 0; k < sources[i]->node.visits.count; k++)
            if (sources[i]->node.visits.items[k]->kind == kind)
                reach(search, sources[i], sources[i]->node.visits.items[k]);
    for (size_t next = 0; next < search->count; next++)
        follow_edges(search, search->reached[next]);
    while (search->count > 0)
        search->visit_at[search->reached[--search->count]->position] = NULL;
}

void network_wire(QueueingNetwork *network)
{
    size_t count = network->vertices.count, source_count = 0;
    Vertex **sources = scratch_take(&network->work, count, sizeof(Vertex *));
    KindSearch search = {.reached = scratch_take(&network->work, count, sizeof(Vertex *)),
                         .visit_at = scratch_take(&network->work, count, sizeof(OrrNodeVisit *))};
    network->is_wired = true;
    for (size_t i = 0; i < count; i++) {
        Vertex *vertex = network->vertices.items[i];
        vertex->position = i;
        add_edges(vertex);
        if (vertex->node.visits.count > 0)
            sources[source_count++] = vertex;
    }
    for (size_t k = 0; k < network->kinds.count; k++)
        spread_kind(&search, network->kinds.items[k], sources, source_count);
}
