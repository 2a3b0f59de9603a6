/* Reads the network's edges from the model's wiring, and finds where each kind of job can go. */
#include "forks.h"
#include "passages.h"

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

/* A breadth-first search from the sources of one kind, through all the kinds that it turns into. */
typedef struct {
    VECTOR(Stop *) reached;
    OrrNodeVisit **latest_visit; /* by position */
    bool has_changed_kinds;      /* so that a kind may come back to where an earlier search took it */
} KindSearch;

static OrrNodeVisit *reach(KindSearch *search, OrrNodeVisit *visit)
{
    Stop *stop = stop_of(visit);
    if (!stop->is_followed)
        STAR_PUSH(stop->vertex->network->star, search->reached, stop);
    stop->is_followed = true;
    return search->latest_visit[stop->vertex->position] = visit;
}

static void add_strand(KindSearch *search, Edge *edge, OrrNodeVisit *from, const OrrJobKind *kind, double share)
{
    const OrrJobKind *before = kind;
    kind = passage_kind_after(stop_of(from), edge, kind, share);
    search->has_changed_kinds |= kind != before;
    OrrNodeVisit *to = search->latest_visit[edge->to->position];
    if (!to || to->kind != kind)
        to = reach(search, (search->has_changed_kinds ? network_visit : network_add_visit)(edge->to, kind));
    STAR_PUSH(edge->from->node.star, edge->strands, (Strand){from, to, share});
    passage_add_way(stop_of(from), stop_of(to), edge->exit, share);
    from->routed += edge->exit == EXIT_SERVED ? share : 0;
}

static void add_strand_for_each_class(KindSearch *search, Edge *edge, OrrNodeVisit *from, double share)
{
    Vertex *vertex = edge->from;
    OrrJobKind changed = *from->kind;
    search->has_changed_kinds = true;
    if (outermost_chain(&changed))
        outermost_chain(&changed)->changes_kind = true;
    size_t classes = orr_symbol_count(vertex->node.star, "job_class");
    for (changed.job_class = 0; changed.job_class < classes; changed.job_class++) {
        double part = vertex->steps.class_share(&vertex->node, from->kind, changed.job_class);
        if (part > 0)
            add_strand(search, edge, from, network_kind(vertex->network, &changed), share * part);
    }
}

static void follow_edges(KindSearch *search, Stop *stop)
{
    Vertex *vertex = stop->vertex;
    OrrNodeVisit *from = &stop->visit;
    for (size_t i = 0; i < vertex->edges.count; i++) {
        Edge *edge = &vertex->edges.items[i];
        const ClosedChain *chain = from->kind->chain;
        if (edge->to->ignores_other_chains && chain && chain->requests && chain->source != edge->to->node.star)
            continue;
        double share = vertex->role == ROLE_FORK ? fork_pieces(edge)
                       : vertex->steps.share ? vertex->steps.share(&vertex->node, from->kind, edge->output, edge->slot)
                                             : 1;
        if (share != 0 && vertex->steps.class_share)
            add_strand_for_each_class(search, edge, from, share);
        else if (share != 0)
            add_strand(search, edge, from, from->kind, share);
    }
}

static void spread_kind(KindSearch *search, const OrrJobKind *kind, Vertex *const *sources, size_t source_count)
{
    search->reached.count = 0;
    for (size_t i = 0; i < source_count; i++)
        for (size_t k = 0; k < sources[i]->node.visits.count; k++)
            if (sources[i]->node.visits.items[k]->kind == kind)
                reach(search, sources[i]->node.visits.items[k]);
    for (size_t next = 0; next < search->reached.count; next++)
        follow_edges(search, search->reached.items[next]);
}

void network_wire(QueueingNetwork *network)
{
    size_t count = network->vertices.count, source_count = 0;
    Vertex **sources = scratch_take(&network->work, count, sizeof(Vertex *));
    KindSearch search = {.latest_visit = scratch_take(&network->work, count, sizeof(OrrNodeVisit *))};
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
