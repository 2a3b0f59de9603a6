/* Where the jobs of a chain that changes class end up. They may leave some classes or nodes for good, and a loop of the
 * wiring may hold several loops of theirs, so the search is among the visits. */
#include "network.h"

typedef VECTOR(Stop *) Stops;

static void reach(QueueingNetwork *network, Stops *reached, OrrNodeVisit *visit, bool is_upstream)
{
    Stop *stop = stop_of(visit);
    unsigned *mark = is_upstream ? &stop->upstream : &stop->downstream;
    if (*mark != network->latest_search)
        STAR_PUSH(network->star, *reached, stop);
    *mark = network->latest_search;
}

static void spread(QueueingNetwork *network, Stops *reached, Stop *start, bool is_upstream)
{
    reached->count = 0;
    reach(network, reached, &start->visit, is_upstream);
    for (size_t next = 0; next < reached->count; next++) {
        const Stop *stop = reached->items[next];
        const Vertex *vertex = stop->vertex;
        for (size_t i = 0; i < (is_upstream ? vertex->incoming.count : vertex->edges.count); i++) {
            const Edge *edge = is_upstream ? vertex->incoming.items[i] : &vertex->edges.items[i];
            for (size_t k = 0; k < edge->strands.count && edge->exit == EXIT_SERVED; k++) {
                const Strand *strand = &edge->strands.items[k];
                if ((is_upstream ? strand->to : strand->from) == &stop->visit)
                    reach(network, reached, is_upstream ? strand->from : strand->to, is_upstream);
            }
        }
    }
}

/* The last that the latest search upstream did not reach, or NULL. */
static Stop *last_with_no_way_back(const QueueingNetwork *network, const Stops *stops)
{
    for (size_t i = stops->count; i-- > 0;)
        if (stops->items[i]->upstream != network->latest_search)
            return stops->items[i];
    return NULL;
}

static const Strand *strand_leading_back(const Stop *stop)
{
    const Vertex *vertex = stop->vertex;
    for (const Edge *edge = vertex->edges.items; edge < vertex->edges.items + vertex->edges.count; edge++)
        for (size_t k = 0; k < edge->strands.count; k++)
            if (edge->exit == EXIT_SERVED && edge->to->position <= vertex->position &&
                edge->strands.items[k].from == &stop->visit)
                return &edge->strands.items[k];
    return NULL;
}

const Strand *network_recurrent_strand(QueueingNetwork *network, const ClosedChain *chain)
{
    Stops all = {0}, loop = {0}, before = {0};
    network->latest_search++;
    spread(network, &all, stop_of(chain->start), false);
    for (Stop *stop = stop_of(chain->start); stop; stop = last_with_no_way_back(network, &loop)) {
        network->latest_search++;
        spread(network, &loop, stop, false);
        spread(network, &before, stop, true);
    }
    const Strand *strand = NULL;
    for (size_t i = 0; !strand && i < loop.count; i++)
        strand = strand_leading_back(loop.items[i]);
    return last_with_no_way_back(network, &all) ? NULL : strand;
}
