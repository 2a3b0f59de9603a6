/* Describes a group to the formulas for closed networks, and passes on what they answer. */
#include "chain_group.h"

#include "forks.h"
#include "mixed.h"
#include "passages.h"
#include "pools.h"

#include <math.h>

enum { MOST_REWEIGHINGS = 100 };

static const char *const method_names[] = {
    [CLOSED_MVA] = "mean-value analysis",
    [CLOSED_CONVOLUTION] = "product form, by Buzen's convolution",
    [CLOSED_MVA_RESIDUAL] = "mean-value analysis with residual service times",
    [CLOSED_AS_EXPONENTIAL] = "product form, as if service were exponential",
    [CLOSED_SCHWEITZER] = "Schweitzer's mean-value analysis",
    [CLOSED_PARALLEL] = "mean-value analysis, with the branches of a fork side by side",
};

void chain_set_throughput(ClosedChain *chain, double throughput)
{
    chain->throughput = throughput;
    if (chain->start)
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

static size_t depth_of(const Stop *stop)
{
    size_t depth = 0;
    for (const Passage *passage = stop->visit.kind->passage; passage; passage = passage_around(passage))
        depth++;
    return depth;
}

static void add_forks(ChainGroup *group, const Vertex *join)
{
    for (size_t i = 0; i < join->forks.count; i++) {
        Stop *fork = join->forks.items[i];
        if (chain_number(group, &fork->visit) == group->chains.count)
            continue;
        STAR_PUSH(join->node.star, group->forks, fork);
        for (Stop **at = &group->forks.items[group->forks.count - 1];
             at > group->forks.items && depth_of(at[-1]) > depth_of(fork); at--) {
            at[0] = at[-1];
            at[-1] = fork;
        }
    }
}

static void find_forks_and_pools(const QueueingNetwork *network, ChainGroup *group)
{
    for (size_t i = 0; i < network->vertices.count; i++)
        add_forks(group, network->vertices.items[i]);
    for (size_t i = 0; i < group->stations.count; i++) {
        const Vertex *vertex = vertex_of(group->stations.items[i]);
        group->has_pools |= vertex->pool != NULL;
        if (group->forks.count > 0 && (vertex->pool || vertex->speeds.count))
            orr_no_formula(vertex->node.star, NULL, "a pool or a varying 'speed' in a closed network with a Fork");
    }
}

ChainGroup group_find(QueueingNetwork *network, ClosedChain *first)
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
    find_forks_and_pools(network, &group);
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

/* By chain. Its visits count by their times so far. */
static const Overlap *find_overlaps(Scratch *scratch, const ChainGroup *group, const OrrNode *node)
{
    size_t chains = group->chains.count;
    Overlap *overlaps = scratch_take(scratch, chains, sizeof *overlaps);
    double *times = scratch_numbers(scratch, chains), *rates = scratch_numbers(scratch, chains);
    for (size_t k = 0; k < node->visits.count; k++) {
        const OrrNodeVisit *visit = node->visits.items[k];
        size_t r = chain_number(group, visit);
        double time = visit->rate * (visit->fate.wait + visit->service.mean);
        if (r == chains || time == 0)
            continue;
        times[r] += time;
        rates[r] += visit->rate;
        overlaps[r].weight += (fork_weight(visit->kind) - overlaps[r].weight) * time / times[r];
        overlaps[r].sibling_wait +=
            (fork_sibling_wait(node, visit) - overlaps[r].sibling_wait) * visit->rate / rates[r];
    }
    return overlaps;
}

static Centre describe_centre(Scratch *scratch, const ChainGroup *group, OrrNode *node)
{
    size_t chains = group->chains.count;
    double *visits = scratch_numbers(scratch, chains), *service = scratch_numbers(scratch, chains);
    double *scv = scratch_numbers(scratch, chains);
    for (size_t k = 0; k < node->visits.count; k++) {
        node->visits.items[k]->service = stop_of(node->visits.items[k])->plain_service;
        size_t r = chain_number(group, node->visits.items[k]);
        if (r < chains)
            merge_class(node, node->visits.items[k], &visits[r], &service[r], &scv[r]);
    }
    double share = mixed_share_left(node);
    for (size_t r = 0; r < chains; r++)
        service[r] /= share;
    /* A long service soon has the few jobs of a pool all behind it, so fewer meet it than residual times would say. */
    double others = (double)group->chains.items[0]->customers - 1;
    if (group->chains.items[0]->pool && scv[0] > 1)
        scv[0] = 1 + (scv[0] - 1) * others / (others + scv[0]);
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
                    scratch_take(scratch, 1, sizeof(Encounter)),
                    group->forks.count ? find_overlaps(scratch, group, node) : NULL};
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
            const Stop *stop = stop_of(node->visits.items[k]);
            size_t r = chain_number(group, &stop->visit);
            if (r < chains && stop->visit.rate > 0) {
                totals[r] += stop->visit.rate * (stop->plain_delay + stop->plain_service.mean);
                delays[r] += stop->visit.rate * stop->plain_delay * fork_weight(stop->visit.kind);
            }
        }
    }
    for (size_t r = 0; r < chains; r++)
        if (!(totals[r] > 0 && isfinite(totals[r])))
            orr_no_formula(group->chains.items[r]->source, NULL,
                           group->chains.items[r]->pool ? "a pool whose units are held for no time"
                                                        : "a closed loop that takes no time, or for ever");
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
    if (group->has_pools || group->chains.items[0]->pool)
        return POOL_BASIS;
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
                            scratch_numbers(scratch, chains),
                            group->forks.count > 0};
    ClosedMethod method = closed_solve(scratch, &closed);
    if (method == CLOSED_TOO_LARGE)
        orr_no_formula(group->chains.items[0]->source, NULL,
                       "so large a closed network with a varying 'speed', or with open jobs at several servers");
    OrrBasis basis = group_basis(network, group, method);
    for (size_t r = 0; r < chains; r++) {
        chain_set_throughput(group->chains.items[r], closed.throughput[r]);
        group->chains.items[r]->basis = basis;
    }
    return centres;
}

void group_try(QueueingNetwork *network, const ChainGroup *group)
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

static void solve_stations(QueueingNetwork *network, const ChainGroup *group)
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
            visit->time =
                stop_of(visit)->plain_delay + visit->fate.wait + (vertex_of(node)->pool ? 0 : visit->service.mean);
            rate += visit->rate * visit->kind->chain->throughput;
            waiting += visit->rate * visit->kind->chain->throughput * visit->wait_probability;
        }
        node->wait_probability = waiting / rate;
        vertex_of(node)->past_speeds = centres[i].open->past_speeds;
        if (node_has_open_jobs(node))
            mixed_set_waits(node, &centres[i]);
    }
}

/* Where two branches vie to be the last, whole steps would swing from one to the other. */
void group_solve(QueueingNetwork *network, const ChainGroup *group)
{
    double step = 1, distance = INFINITY;
    for (size_t round = 0; round < MOST_REWEIGHINGS && distance > 1e-6; round++) {
        ScratchMark mark = network->work.top;
        solve_stations(network, group);
        double before = distance;
        distance = forks_reweigh(group, step);
        step = distance > 0.9 * before && round > 0 ? step / 2 : fmin(1.2 * step, 1);
        scratch_rewind(&network->work, mark);
    }
}
