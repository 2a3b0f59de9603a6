/* The checks and the waits of mixed networks. */
#include "mixed.h"

#include "theory/queues/speeds.h"

#include <math.h>

void mixed_refuse(const OrrNode *node)
{
    orr_no_formula(node->star, NULL,
                   "a network with both a closed population and an open stream, unless it is in product form");
}

double mixed_open_load(const OrrNode *node)
{
    double load = 0;
    for (size_t k = 0; k < node->visits.count; k++)
        if (!node->visits.items[k]->kind->chain)
            load += node->visits.items[k]->rate * node->visits.items[k]->service.mean;
    return load;
}

static bool is_in_product_form(const Vertex *vertex)
{
    const OrrNode *node = &vertex->node;
    bool holds = !(vertex->traits & (TRAIT_TURNS | TRAIT_UNSETTLED)) && (isinf(node->servers) || vertex->is_plain);
    holds &= vertex->role == ROLE_NONE;
    for (size_t i = 0; i < vertex->edges.count; i++)
        holds &= !vertex->edges.items[i].is_copy;
    for (size_t k = 0; k < node->visits.count; k++) {
        const OrrNodeVisit *visit = node->visits.items[k];
        holds &= visit->kind->chain || visit->injected == 0 || node->departures.shape == ORR_POISSON;
        holds &=
            isinf(node->servers) || node->is_shared ||
            (mixture_is_exponential(&visit->service) && visit->service.mean == node->visits.items[0]->service.mean);
    }
    return holds;
}

static bool carries_open_jobs(const Edge *edge)
{
    for (size_t k = 0; k < edge->strands.count; k++)
        if (!edge->strands.items[k].to->kind->chain)
            return true;
    return false;
}

static void check_vertex(const Vertex *vertex)
{
    const OrrNode *node = &vertex->node;
    if (vertex->network->request_chains.count > 0 || !is_in_product_form(vertex))
        mixed_refuse(node);
    double capacity = node->servers * speed_with(vertex->speeds, SIZE_MAX);
    if (isfinite(capacity) && mixed_open_load(node) >= capacity * (1 - 1e-13))
        orr_no_formula(node->star, NULL, "a mixed network in which the open streams alone overload a station");
}

void mixed_check(QueueingNetwork *network)
{
    VECTOR(Vertex *) feeders = {0};
    for (size_t i = 0; i < network->vertices.count; i++) {
        Vertex *vertex = network->vertices.items[i];
        vertex->feeds_mixed = vertex->node.is_closed && node_has_open_jobs(&vertex->node);
        if (vertex->feeds_mixed)
            STAR_PUSH(network->star, feeders, vertex);
    }
    for (size_t next = 0; next < feeders.count; next++) {
        const Vertex *vertex = feeders.items[next];
        check_vertex(vertex);
        for (size_t i = 0; i < vertex->incoming.count; i++) {
            Vertex *before = vertex->incoming.items[i]->from;
            if (!before->feeds_mixed && carries_open_jobs(vertex->incoming.items[i])) {
                before->feeds_mixed = true;
                STAR_PUSH(network->star, feeders, before);
            }
        }
    }
}

double mixed_share_left(OrrNode *node)
{
    return node->servers > 1 || vertex_of(node)->speeds.count ? 1 : 1 - mixed_open_load(node);
}

/* Adds what the closed jobs lose by the open load, and gives what an open job meets. */
static Encounter meet_at_one_server(OrrNode *node)
{
    double open_load = mixed_open_load(node), slowness = 1 / (1 - open_load), closed_jobs = 0, closed_load = 0;
    for (size_t k = 0; k < node->visits.count; k++) {
        OrrNodeVisit *visit = node->visits.items[k];
        if (!visit->kind->chain)
            continue;
        double sojourn = visit->fate.wait + visit->service.mean * slowness;
        visit->fate.wait = visit->fate.queue_time = sojourn - visit->service.mean;
        visit->wait_probability = open_load + (1 - open_load) * visit->wait_probability;
        closed_jobs += visit->rate * visit->kind->chain->throughput * sojourn;
        closed_load += visit->rate * visit->kind->chain->throughput * visit->service.mean;
    }
    return (Encounter){open_load + closed_load, 1, (1 + closed_jobs) * slowness - 1};
}

void mixed_set_waits(OrrNode *node, const Centre *centre)
{
    Encounter met = centre_has_states(centre) ? *centre->open : meet_at_one_server(node);
    for (size_t k = 0; k < node->visits.count; k++) {
        OrrNodeVisit *visit = node->visits.items[k];
        if (visit->kind->chain)
            continue;
        visit->fate.wait = visit->fate.queue_time = visit->service.mean * met.in_line;
        visit->service = mixture_scaled(visit->service, met.in_service);
        visit->wait_probability = met.all_busy;
    }
}
