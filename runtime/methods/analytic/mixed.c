/* The checks and the waits of mixed networks. */
#include "mixed.h"

#include <math.h>

void mixed_refuse(const OrrNode *node)
{
    orr_no_formula(node->star, NULL,
                   "a network with both a closed population and an open stream, unless it is in product form and they "
                   "share only delays and single servers");
}

static bool has_open_jobs(const OrrNode *node)
{
    for (size_t k = 0; k < node->visits.count; k++)
        if (!node->visits.items[k]->kind->chain)
            return true;
    return false;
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

void mixed_check(const QueueingNetwork *network)
{
    const OrrNode *mixed = NULL;
    for (size_t i = 0; i < network->vertices.count && !mixed; i++)
        if (network->vertices.items[i]->node.is_closed && has_open_jobs(&network->vertices.items[i]->node))
            mixed = &network->vertices.items[i]->node;
    if (mixed && network->request_chains.count > 0)
        mixed_refuse(mixed);
    for (size_t i = 0; mixed && i < network->vertices.count; i++) {
        const Vertex *vertex = network->vertices.items[i];
        const OrrNode *node = &vertex->node;
        bool is_shared_station = node->is_closed && isfinite(node->servers);
        if (!has_open_jobs(node))
            continue;
        if (!is_in_product_form(vertex) || (is_shared_station && (node->servers > 1 || vertex->speeds.count)))
            mixed_refuse(node);
        if (isfinite(node->servers) && mixed_open_load(node) >= node->servers)
            orr_no_formula(node->star, NULL, "a mixed network in which the open streams alone overload a station");
    }
}

void mixed_set_waits(OrrNode *node)
{
    double slowness = 1 / (1 - mixed_open_load(node)), closed_jobs = 0;
    for (size_t k = 0; k < node->visits.count; k++) {
        OrrNodeVisit *visit = node->visits.items[k];
        if (!visit->kind->chain)
            continue;
        double sojourn = visit->fate.wait + visit->service.mean * slowness;
        visit->fate.wait = visit->fate.queue_time = sojourn - visit->service.mean;
        closed_jobs += visit->rate * visit->kind->chain->throughput * sojourn;
    }
    for (size_t k = 0; k < node->visits.count; k++) {
        OrrNodeVisit *visit = node->visits.items[k];
        if (!visit->kind->chain)
            visit->fate.wait = visit->fate.queue_time = visit->service.mean * ((1 + closed_jobs) * slowness - 1);
        visit->wait_probability = NAN;
    }
    node->wait_probability = NAN;
}
