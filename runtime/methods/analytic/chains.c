/* The closed chains of a network. Rounds with one cycle per second and no waiting give their visit ratios, from which
 * the whole of each closed network is solved at once. */
#include "network.h"

#include "mixed.h"
#include "theory/queues/closed.h"

#include <math.h>

static const char *const method_names[] = {
    [CLOSED_MVA] = "mean-value analysis",
    [CLOSED_CONVOLUTION] = "product form, by Buzen's convolution",
    [CLOSED_MVA_RESIDUAL] = "mean-value analysis with residual service times",
    [CLOSED_AS_EXPONENTIAL] = "product form, as if service were exponential",
    [CLOSED_SCHWEITZER] = "Schweitzer's mean-value analysis",
};

/* Chains that share stations, and the stations. */
typedef struct ChainGroup {
    VECTOR(ClosedChain *) chains;
    VECTOR(OrrNode *) stations;
    unsigned traits; /* of the nodes that they visit */
    bool has_requests;
} ChainGroup;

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
    bool is_home = vertex->steps.absorbs && star == chain->source;
    if (is_home || fabs(visit->routed - 1) < 1e-9)
        return;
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
    if (chain->changes_class)
        chain->anchor = network_recurrent_strand(network, chain);
    for (size_t first = 0; !chain->changes_class && first < network->vertices.count; first = ends[first])
        anchor_in_loop(chain, network->vertices.items + first, ends[first] - first);
    if (!chain->anchor)
        refuse_limit(chain);
}

static void set_throughput(ClosedChain *chain, double throughput)
{
    chain->throughput = throughput;
    chain->start->injected = chain->kind->circulates ? 0 : throughput;
}

/* The number of chains, if the visit's is not among them. */
static size_t chain_number(const ChainGroup *group, const OrrNodeVisit *visit)
{
    size_t number = 0;
    while (number < group->chains.count && group->chains.items[number] != visit->kind->chain)
        number++;
    return number;
}

static bool is_visited(const ChainGroup *group, const OrrNode *node)
{
    for (size_t i = 0; i < node->visits.count; i++)
        if (chain_number(group, node->visits.items[i]) < group->chains.count)
            return true;
    return false;
}

static ChainGroup find_group(QueueingNetwork *network, ClosedChain *first)
{
    void *star = network->star;
    ChainGroup group = {0};
    STAR_PUSH(star, group.chains, first);
    for (size_t known = 0; known < group.chains.count;) {
        known = group.chains.count;
        group.stations.count = 0;
        for (size_t i = 0; i < network->vertices.count; i++) {
            Vertex *vertex = network->vertices.items[i];
            OrrNode *node = &vertex->node;
            group.traits |= is_visited(&group, node) ? vertex->traits : 0;
            if (isinf(node->servers) || !is_visited(&group, node))
                continue;
            STAR_PUSH(star, group.stations, node);
            for (size_t k = 0; k < node->visits.count; k++)
                if (node->visits.items[k]->kind->chain &&
                    chain_number(&group, node->visits.items[k]) == group.chains.count)
                    STAR_PUSH(star, group.chains, node->visits.items[k]->kind->chain);
        }
    }
    return group;
}

/* Some other laws have an scv of 1 too, and must not pass for exponential. */
static double service_scv(const OrrNode *node, const OrrNodeVisit *visit)
{
    if (node->is_shared || visit->service.mean == 0)
        return 1;
    double scv = fmin(mixture_scv(&visit->service), 1e9);
    return scv == 1 && !(node->is_memoryless && mixture_is_exponential(&visit->service)) ? nextafter(1, 2) : scv;
}

/* To a station, the classes of one chain are one class whose service time is their mixture (Reiser and Kobayashi). */
static void merge_class(const OrrNode *node, const OrrNodeVisit *visit, double *visits, double *service, double *scv)
{
    double own_service = visit->service.mean, own_scv = service_scv(node, visit);
    if (*visits == 0) {
        *service = own_service;
        *scv = own_scv;
    } else if (visit->rate > 0 && (own_service != *service || own_scv != *scv)) {
        double own = visit->rate / (*visits + visit->rate), mean = own * own_service + (1 - own) * *service;
        double square = own * pow(own_service, 2) * (1 + own_scv) + (1 - own) * pow(*service, 2) * (1 + *scv);
        double mixed = square / (mean * mean) - 1;
        *service = mean;
        *scv = node->is_shared ? 1 : mixed == 1 ? nextafter(1, 2) : mixed;
    }
    *visits += visit->rate;
}

static Centre describe_centre(Scratch *scratch, const ChainGroup *group, OrrNode *node)
{
    size_t chains = group->chains.count;
    double *visits = scratch_numbers(scratch, chains), *service = scratch_numbers(scratch, chains);
    double *scv = scratch_numbers(scratch, chains);
    for (size_t k = 0; k < node->visits.count; k++) {
        size_t r = chain_number(group, node->visits.items[k]);
        if (r < chains)
            merge_class(node, node->visits.items[k], &visits[r], &service[r], &scv[r]);
    }
    double share = mixed_share_left(node);
    for (size_t r = 0; r < chains; r++)
        service[r] /= share;
    return (Centre){node->servers,
                    visits,
                    service,
                    scv,
                    node->is_shared,
                    scratch_numbers(scratch, chains),
                    scratch_numbers(scratch, chains),
                    vertex_of(node)->speeds,
                    scratch_numbers(scratch, chains),
                    share == 1 ? mixed_open_load(node) : 0,
                    scratch_take(scratch, 1, sizeof(Encounter))};
}

/* The time that each chain spends, in one cycle, where nobody waits. */
static double *cycle_delays(QueueingNetwork *network, const ChainGroup *group)
{
    size_t chains = group->chains.count;
    double *delays = scratch_numbers(&network->work, chains), *totals = scratch_numbers(&network->work, chains);
    for (size_t r = 0; r < chains; r++)
        delays[r] = totals[r] = group->chains.items[r]->think_time;
    for (size_t i = 0; i < network->vertices.count; i++) {
        const OrrNode *node = &network->vertices.items[i]->node;
        for (size_t k = 0; k < node->visits.count; k++) {
            const OrrNodeVisit *visit = node->visits.items[k];
            size_t r = chain_number(group, visit);
            if (r < chains && visit->rate > 0) {
                totals[r] += visit->rate * visit->time;
                delays[r] += visit->rate * (visit->time - (isinf(node->servers) ? 0 : visit->service.mean));
            }
        }
    }
    for (size_t r = 0; r < chains; r++)
        if (!(totals[r] > 0 && isfinite(totals[r])))
            orr_no_formula(group->chains.items[r]->source, NULL, "a closed loop that takes no time, or for ever");
    return delays;
}

/* Whether the product form is what one run of a chain's jobs tends to. It is not if they all take fixed times, and so
 * stay in step, or if each keeps a random size for ever. */
static bool forgets_its_start(const QueueingNetwork *network, const ClosedChain *chain)
{
    const OrrJobKind *kind = chain->kind;
    bool has_random_time = kind->think_time > 0 && !kind->thinks_in_step;
    for (size_t i = 0; i < network->vertices.count; i++) {
        const OrrNode *node = &network->vertices.items[i]->node;
        for (size_t k = 0; k < node->visits.count; k++) {
            const OrrNodeVisit *visit = node->visits.items[k];
            if (visit->kind->chain != chain || visit->rate == 0)
                continue;
            if (kind->circulates && !node->is_memoryless && visit->service.variance > 0)
                return false;
            has_random_time |= !mixture_is_discrete(&visit->service);
        }
    }
    return has_random_time;
}

static OrrBasis group_basis(const QueueingNetwork *network, const ChainGroup *group, ClosedMethod method)
{
    if (group->traits & TRAIT_UNSETTLED)
        return UNSETTLED_BASIS;
    if (group->has_requests)
        return (OrrBasis){ORR_APPROXIMATE, orr_format(network->star, "%s, as if a page's requests came one by one",
                                                      method_names[method])};
    if (group->traits & TRAIT_TURNS)
        return (OrrBasis){ORR_APPROXIMATE, "product form, as if turns were random"};
    if (method > CLOSED_CONVOLUTION)
        return (OrrBasis){ORR_APPROXIMATE, method_names[method]};
    for (size_t r = 0; r < group->chains.count; r++) {
        const ClosedChain *chain = group->chains.items[r];
        bool can_meet = group->stations.count > 0 && (group->chains.count > 1 || chain->kind->population > 1);
        bool keeps_sizes = chain->kind->circulates && chain->kind->size.variance > 0;
        if ((can_meet || keeps_sizes) && !forgets_its_start(network, chain))
            return (OrrBasis){ORR_APPROXIMATE, "product form, as if every time were drawn afresh at random"};
    }
    return (OrrBasis){ORR_EXACT, method_names[method]};
}

/* Gives the stations as centres, with their answers. */
static const Centre *find_throughputs(QueueingNetwork *network, const ChainGroup *group)
{
    Scratch *scratch = &network->work;
    size_t chains = group->chains.count, *customers = scratch_take(scratch, chains, sizeof *customers);
    Centre *centres = scratch_take(scratch, group->stations.count, sizeof *centres);
    for (size_t r = 0; r < chains; r++)
        customers[r] = group->chains.items[r]->customers;
    for (size_t i = 0; i < group->stations.count; i++)
        centres[i] = describe_centre(scratch, group, group->stations.items[i]);
    ClosedNetwork closed = {chains,
                            customers,
                            cycle_delays(network, group),
                            centres,
                            group->stations.count,
                            scratch_numbers(scratch, chains)};
    ClosedMethod method = closed_solve(scratch, &closed);
    if (method == CLOSED_TOO_LARGE)
        orr_no_formula(group->chains.items[0]->source, NULL,
                       "so large a closed network with a varying 'speed', or with open jobs at several servers");
    OrrBasis basis = group_basis(network, group, method);
    for (size_t r = 0; r < chains; r++) {
        set_throughput(group->chains.items[r], closed.throughput[r]);
        group->chains.items[r]->basis = basis;
    }
    return centres;
}

static void try_group(QueueingNetwork *network, const ChainGroup *group)
{
    ScratchMark mark = network->work.top;
    const Centre *centres = find_throughputs(network, group);
    for (size_t r = 0; r < group->chains.count; r++) {
        ClosedChain *chain = group->chains.items[r];
        chain->is_tried = true;
        for (size_t i = 0; i < group->stations.count; i++)
            if (group->stations.items[i] == &stop_of(chain->start)->vertex->node)
                chain->first_wait = centres[i].wait[r];
    }
    scratch_rewind(&network->work, mark);
}

static void solve_group(QueueingNetwork *network, const ChainGroup *group)
{
    const Centre *centres = find_throughputs(network, group);
    for (size_t i = 0; i < group->stations.count; i++) {
        OrrNode *node = group->stations.items[i];
        double rate = 0, waiting = 0, open_load = mixed_open_load(node), share = mixed_share_left(node);
        if (open_load > 0 && group->chains.items[0]->basis.accuracy != ORR_EXACT)
            mixed_refuse(node);
        for (size_t k = 0; k < node->visits.count; k++) {
            OrrNodeVisit *visit = node->visits.items[k];
            size_t r = chain_number(group, visit);
            if (!visit->kind->chain)
                continue;
            /* Where jobs share a server, each is slowed by the same factor. */
            double usual = centres[i].service[r] * share;
            double scale = node->is_shared && usual > 0 ? visit->service.mean / usual : 1;
            visit->fate.wait = visit->fate.queue_time = centres[i].wait[r] * scale;
            visit->wait_probability = centres[i].wait_probability[r];
            if (centres[i].speeds.count)
                visit->service = mixture_scaled(visit->service, centres[i].slowness[r]);
            rate += visit->rate * visit->kind->chain->throughput;
            waiting += visit->rate * visit->kind->chain->throughput * visit->wait_probability;
        }
        node->wait_probability = waiting / rate;
        vertex_of(node)->past_speeds = centres[i].open->past_speeds;
        if (node_has_open_jobs(node))
            mixed_set_waits(node, &centres[i]);
    }
}

static void find_groups(QueueingNetwork *network)
{
    for (size_t r = 0; r < network->chains.count; r++) {
        if (network->chains.items[r]->is_grouped)
            continue;
        ChainGroup *group = scratch_take(&network->lasting, 1, sizeof *group);
        *group = find_group(network, network->chains.items[r]);
        STAR_PUSH(network->star, network->groups, group);
        for (size_t k = 0; k < group->chains.count; k++) {
            group->chains.items[k]->is_grouped = true;
            group->has_requests |= group->chains.items[k]->requests != NULL;
        }
    }
}

void network_find_visit_ratios(QueueingNetwork *network, const size_t *ends)
{
    if (network->chains.count == 0)
        return;
    for (size_t i = 0; i < network->vertices.count; i++) {
        const Vertex *vertex = network->vertices.items[i];
        for (size_t k = 0; vertex->node.is_closed && k < vertex->node.visits.count; k++)
            check_visit(vertex, vertex->node.visits.items[k]);
    }
    for (size_t r = 0; r < network->chains.count; r++) {
        if (network->chains.items[r]->kind->circulates)
            anchor_chain(network, ends, network->chains.items[r]);
        set_throughput(network->chains.items[r], 1);
    }
    network_run_rounds(network, ends, false);
    mixed_check(network);
    find_groups(network);
}

void network_try_closed(QueueingNetwork *network)
{
    for (size_t i = 0; i < network->groups.count; i++)
        if (network->groups.items[i]->has_requests)
            try_group(network, network->groups.items[i]);
}

void network_solve_closed(QueueingNetwork *network)
{
    for (size_t i = 0; i < network->groups.count; i++)
        solve_group(network, network->groups.items[i]);
}
