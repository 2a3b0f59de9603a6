/* Passes the nodes' traits downstream. */
#include "traits.h"

#include "network.h"

void node_add_trait(OrrNode *node, NodeTrait trait)
{
    vertex_of(node)->traits |= trait;
}

bool node_has_trait(const OrrNode *node, NodeTrait trait)
{
    return ((const Vertex *)node)->traits & trait;
}

static bool splits_a_kind(const Vertex *vertex)
{
    for (const Edge *edge = vertex->edges.items; edge < vertex->edges.items + vertex->edges.count; edge++)
        for (size_t k = 0; k < edge->strands.count; k++)
            if (edge->strands.items[k].share < 1)
                return true;
    return false;
}

static unsigned traits_reaching(const Vertex *vertex)
{
    unsigned traits = vertex->traits;
    for (size_t i = 0; i < vertex->incoming.count; i++) {
        const Edge *edge = vertex->incoming.items[i];
        if (edge->strands.count > 0)
            traits |= edge->from->traits | (edge->from->traits & TRAIT_TURNS ? TRAIT_RHYTHM : 0);
    }
    return traits & ~(unsigned)TRAIT_TURNS;
}

void network_spread_traits(QueueingNetwork *network, const size_t *ends)
{
    Vertex **vertices = network->vertices.items;
    for (size_t i = 0; i < network->vertices.count; i++) {
        vertices[i]->traits |= vertices[i]->steps.takes_turns ? TRAIT_TURNS : 0;
        vertices[i]->traits |= vertices[i]->node.is_closed ? TRAIT_AFTER_CLOSED : 0;
        if (!splits_a_kind(vertices[i]))
            vertices[i]->traits &= ~(unsigned)TRAIT_TURNS;
    }
    for (size_t first = 0; first < network->vertices.count; first = ends[first]) {
        unsigned traits = 0;
        for (size_t i = first; i < ends[first]; i++)
            traits |= traits_reaching(vertices[i]);
        for (size_t i = first; i < ends[first]; i++)
            vertices[i]->traits |= traits;
    }
}
