/* The closed chains of a network. Rounds with one cycle per second and no waiting give their visit ratios, from which
 * the whole of each closed network is solved at once. */
#include "chain_group.h"
#include "mixed.h"
#include "passages.h"
#include "pools.h"

#include <math.h>

enum { MOST_POOL_ROUNDS = 60 };

static _Noreturn void refuse_limit(const ClosedChain *chain)
{
    orr_no_formula(chain->source, "limit", "a source with a 'limit', unless all its jobs go round one loop for ever");
}

static void check_visit(const Vertex *vertex, const OrrNodeVisit *visit)
{
    void *star = vertex->node.star;
    const ClosedChain *chain = visit->kind->chain;
    if (!chain)
        return;
    bool is_home = vertex->steps.absorbs && star == chain->source && !visit->kind->passage;
    bool may_end = vertex->role == ROLE_RELEASE && !passage_kind_released(vertex, visit->kind).chain;
    if (is_home || may_end || vertex->role == ROLE_FORK || fabs(visit->routed - 1) < 1e-9)
        return;
    if (chain->pool && vertex->role != ROLE_RELEASE)
        orr_no_formula(
            star, NULL,
            orr_format(star, "jobs that end or are copied here with a unit from '%s'", orr_path(chain->source)));
    chain = outermost_chain(visit->kind) ? outermost_chain(visit->kind) : chain;
    if (visit->kind->circulates)
        refuse_limit(chain);
    orr_no_formula(
        star, NULL,
        orr_format(star, "a closed population ('%s') whose jobs end or are copied here", orr_path(chain->source)));
}

/* A chain that circulates is anchored on an edge that leads back, in the one loop that it cannot leave. */
static void anchor_in_loop(ClosedChain *chain, Vertex *const *vertices, size_t count)
{
    const Strand *anchor = NULL;
    for (size_t i = 0; i < count; i++) {
        for (size_t e = 0; e < vertices[i]->edges.count; e++) {
            const Edge *edge = &vertices[i]->edges.items[e];
            for (size_t k = 0; k < edge->strands.count && edge->exit == EXIT_SERVED; k++) {
                if (edge->strands.items[k].from->kind->chain != chain)
                    continue;
                if (edge->to->position >= vertices[0]->position + count)
                    return;
                if (!anchor && edge->to->position <= vertices[i]->position)
                    anchor = &edge->strands.items[k];
            }
        }
    }
    if (anchor && chain->anchor)
        refuse_limit(chain);
    chain->anchor = anchor ? anchor : chain->anchor;
}

static void anchor_chain(QueueingNetwork *network, const size_t *ends, ClosedChain *chain)
{
    if (chain->changes_kind)
        chain->anchor = network_recurrent_strand(network, chain);
    for (size_t first = 0; !chain->changes_kind && first < network->vertices.count; first = ends[first])
        anchor_in_loop(chain, network->vertices.items + first, ends[first] - first);
    if (!chain->anchor)
        refuse_limit(chain);
}

static void find_groups(QueueingNetwork *network)
{
    for (size_t r = 0; r < network->chains.count; r++) {
        if (network->chains.items[r]->is_grouped)
            continue;
        ChainGroup *group = scratch_take(&network->lasting, 1, sizeof *group);
        *group = group_find(network, network->chains.items[r]);
        STAR_PUSH(network->star, network->groups, group);
        for (size_t k = 0; k < group->chains.count; k++) {
            group->chains.items[k]->is_grouped = true;
            group->has_requests |= group->chains.items[k]->requests != NULL;
        }
    }
}

static void keep_plain_times(const QueueingNetwork *network)
{
    for (size_t i = 0; i < network->vertices.count; i++) {
        const OrrNode *node = &network->vertices.items[i]->node;
        for (size_t k = 0; k < node->visits.count; k++) {
            Stop *stop = stop_of(node->visits.items[k]);
            stop->plain_service = stop->visit.service;
            stop->plain_delay = stop->visit.time - (isinf(node->servers) ? 0 : stop->visit.service.mean);
        }
    }
}

void network_find_visit_ratios(QueueingNetwork *network, const size_t *ends)
{
    if (network->chains.count + network->pools.count == 0)
        return;
    for (size_t i = 0; i < network->vertices.count; i++) {
        const Vertex *vertex = network->vertices.items[i];
        for (size_t k = 0; vertex->node.is_closed && k < vertex->node.visits.count; k++)
            check_visit(vertex, vertex->node.visits.items[k]);
    }
    for (size_t r = 0; r < network->chains.count; r++) {
        if (network->chains.items[r]->kind->circulates)
            anchor_chain(network, ends, network->chains.items[r]);
        chain_set_throughput(network->chains.items[r], 1);
    }
    network_run_rounds(network, ends, false);
    keep_plain_times(network);
    mixed_check(network);
    pools_open(network);
    find_groups(network);
}

void network_try_closed(QueueingNetwork *network)
{
    for (size_t i = 0; i < network->groups.count; i++)
        if (network->groups.items[i]->has_requests)
            group_try(network, network->groups.items[i]);
}

static void solve_with_pools(QueueingNetwork *network, const ChainGroup *group)
{
    ScratchMark mark = network->work.top;
    double change = INFINITY;
    group_solve(network, group);
    for (size_t round = 0; round < MOST_POOL_ROUNDS && change > 1e-6; round++) {
        change = pools_adjust(group, false);
        if (change > 0)
            group_solve(network, group);
    }
    pools_adjust(group, true);
    scratch_rewind(&network->work, mark);
}

void network_solve_closed(QueueingNetwork *network)
{
    for (size_t i = 0; i < network->groups.count; i++)
        solve_with_pools(network, network->groups.items[i]);
}
