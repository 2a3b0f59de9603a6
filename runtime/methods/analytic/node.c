/* What stars call: <orrery/analytic.h>. */
#include "network.h"
#include "node_memory.h"
#include "passages.h"

#include <math.h>
#include <string.h>

static const OrrComponent zero = {1, 0, INFINITY};

void orr_no_formula(const void *star, const char *param, const char *what)
{
    orr_fail_as(star, "wrong-method", param, "there is no formula for %s; use simulation instead", what);
}

static void complete(void *network)
{
    network_solve(network);
}

static QueueingNetwork *open_network(void *star)
{
    QueueingNetwork *network = orr_assembly(star, "analytic network", sizeof *network, complete);
    if (network->is_wired)
        orr_fail_as(star, "bad-plugin", NULL, "a star can join the network and inject jobs only in setup");
    if (!network->star) {
        network->star = star;
        network->by_block = orr_alloc(star, orr_star_count(star), sizeof(Vertex *));
        network->lasting = network->work = (Scratch){orr_alloc, star};
    }
    return network;
}

OrrNode *orr_join_network_sized(void *star, const OrrNodeClass *node_class, size_t size)
{
    if (orr_method(star) != ORR_ANALYTIC)
        orr_fail_as(star, "wrong-method", NULL,
                    "only a station, a routerPort or a Delay can be analytic by itself; put 'method' on those");
    QueueingNetwork *network = open_network(star);
    Vertex *vertex = scratch_take(&network->lasting, 1, sizeof *vertex);
    vertex->node = (OrrNode){star, node_class, .servers = INFINITY};
    memcpy(&vertex->steps, node_class, size < sizeof vertex->steps ? size : sizeof vertex->steps);
    vertex->network = network;
    STAR_PUSH(star, network->vertices, vertex);
    Vertex **first = &network->by_block[orr_block_index(orr_block(star))];
    *first = *first ? *first : vertex;
    return &vertex->node;
}

OrrNodeVisit *network_add_visit(Vertex *vertex, const OrrJobKind *kind)
{
    OrrNode *node = &vertex->node;
    Stop *stop = scratch_take(&vertex->network->lasting, 1, sizeof *stop);
    *stop = (Stop){{kind, .service = {&zero, 1, .scale = 1}, .fate = {.served = 1}}, vertex};
    OrrNodeVisit *visit = &stop->visit;
    STAR_PUSH(node->star, node->visits, visit);
    node->is_closed |= kind->chain != NULL;
    passage_add_stop(stop);
    return visit;
}

static bool is_same_kind(const OrrJobKind *a, const OrrJobKind *b)
{
    return a->job_class == b->job_class && a->destination == b->destination && a->priority == b->priority &&
           a->chain == b->chain && a->passage == b->passage && mixture_equal(&a->size, &b->size);
}

const OrrJobKind *network_kind(QueueingNetwork *network, const OrrJobKind *kind)
{
    for (size_t i = 0; i < network->kinds.count; i++)
        if (is_same_kind(network->kinds.items[i], kind))
            return network->kinds.items[i];
    const OrrJobKind *kept = memcpy(scratch_take(&network->lasting, 1, sizeof *kind), kind, sizeof *kind);
    STAR_PUSH(network->star, network->kinds, kept);
    return kept;
}

OrrNodeVisit *network_visit(Vertex *vertex, const OrrJobKind *kind)
{
    const OrrNode *node = &vertex->node;
    for (size_t i = 0; i < node->visits.count; i++)
        if (node->visits.items[i]->kind == kind)
            return node->visits.items[i];
    return network_add_visit(vertex, kind);
}

void orr_inject_sized(OrrNode *node, const OrrJobKind *kind, size_t size, double rate)
{
    QueueingNetwork *network = open_network(node->star);
    if (!(rate >= 0))
        orr_fail(node->star, NULL, "it injects jobs at the rate %g; that must be 0 or more", rate);
    OrrJobKind whole = {0};
    memcpy(&whole, kind, size < sizeof whole ? size : sizeof whole);
    whole.size = whole.size.count > 0 ? whole.size : (OrrMixture){&zero, 1, .scale = 1};
    whole.passage = NULL;
    whole.circulates = whole.circulates && whole.population > 0;
    whole.chain = whole.population > 0 ? scratch_take(&network->lasting, 1, sizeof(ClosedChain)) : NULL;
    OrrNodeVisit *visit = network_visit(vertex_of(node), network_kind(network, &whole));
    visit->injected += rate;
    if (whole.chain) {
        *whole.chain =
            (ClosedChain){visit->kind, .source = node->star, .start = visit, whole.population, whole.think_time};
        STAR_PUSH(node->star, network->chains, whole.chain);
    }
}

bool node_has_open_jobs(const OrrNode *node)
{
    for (size_t k = 0; k < node->visits.count; k++)
        if (!node->visits.items[k]->kind->chain)
            return true;
    return false;
}

static double closed_population(const OrrNode *node)
{
    double population = 0;
    for (size_t i = 0; i < node->visits.count; i++) {
        const OrrJobKind *kind = node->visits.items[i]->kind;
        size_t first = 0; /* of its chain's classes */
        while (node->visits.items[first]->kind->chain != kind->chain)
            first++;
        population += first == i ? (double)kind->population : 0;
    }
    return population;
}

double node_most_jobs(const OrrNode *node)
{
    return node_has_open_jobs(node) ? INFINITY : closed_population(node);
}

OrrNode *orr_node_before(OrrNode *node)
{
    const Vertex *vertex = vertex_of(node);
    return vertex->incoming.count == 1 ? &vertex->incoming.items[0]->from->node : NULL;
}

OrrNode *orr_node_after(OrrNode *node)
{
    const Vertex *vertex = vertex_of(node);
    OrrNode *after = NULL;
    size_t count = 0;
    for (size_t i = 0; i < vertex->edges.count; i++) {
        if (vertex->edges.items[i].exit == EXIT_SERVED) {
            after = &vertex->edges.items[i].to->node;
            count++;
        }
    }
    return count == 1 ? after : NULL;
}

void orr_add_stage(OrrNode *node, double fixed_time, const OrrAnswer *percentiles)
{
    OrrHistory *onward = &node->onward;
    vertex_of(node)->has_told_stage = true;
    if (!isnan(fixed_time)) {
        onward->fixed_age += fixed_time;
        return;
    }
    onward->random_stages = onward->random_stages == 0 ? 1 : 2;
    onward->percentiles = onward->random_stages == 1 ? percentiles : NULL;
}

OrrBasis orr_rate_basis(const OrrNode *node, const OrrHistory *history)
{
    if (node_has_trait(node, TRAIT_UNSETTLED))
        return UNSETTLED_BASIS;
    for (size_t i = 0; node->is_closed && i < node->visits.count; i++)
        if (node->visits.items[i]->kind->chain)
            return node->visits.items[i]->kind->chain->basis;
    return history->rates_exact ? (OrrBasis){ORR_EXACT, "flow balance"}
                                : (OrrBasis){ORR_APPROXIMATE, "flow balance, with approximate losses"};
}

Scratch *node_work(OrrNode *node)
{
    return &vertex_of(node)->network->work;
}

Scratch *node_lasting(OrrNode *node)
{
    return &vertex_of(node)->network->lasting;
}
