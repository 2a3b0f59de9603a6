#include "requests.h"

#include "endpoint.h"
#include "theory/queues/gamma_mixture.h"
#include "visit_sums.h"

#include <string.h>

/* Finer changes in TCP's times than this share of a cycle are not worth another solution of the closed networks. */
static const double TOLERANCE = 1e-5;
/* The time between the requests of clients who have no route. */
static const double AGES = 1e15;

typedef struct {
    PairFlow *flow;
    double overlap; /* of a page's requests */
    double between; /* two requests, if they came one by one; it is negative where they overlap much */
} RequestFlow;

typedef struct RequestChain {
    TrafficEndpoint *pool;
    OrrJobKind kind;
    ClosedChain *chain;
    VECTOR(RequestFlow) flows;
    double clients, most_objects; /* the latter of any flow's mean page */
    RequestPath path;
    RequestPath spread_path; /* of a page whose requests are dealt out among the servers */
    double between;          /* over all its flows */
    double response;         /* what each request adds to a page, before the overlap */
} RequestChain;

/* ---- The nodes of a pool ---- */

static ServerSide *side_of(const OrrNode *node)
{
    return &((TrafficEndpoint *)node->star)->side;
}

static void prepare_cores(OrrNode *node)
{
    const ServerSide *side = side_of(node);
    for (size_t i = 0; i < node->visits.count; i++)
        node->visits.items[i]->service = side->service;
    node->servers = side->service.mean > 0 ? side->pool.servers * side->pool.cores : INFINITY;
    node->is_memoryless = true;
}

static void solve_cores(OrrNode *node, bool is_last_round)
{
    (void)is_last_round;
    for (size_t i = 0; i < node->visits.count; i++)
        node->visits.items[i]->time = node->visits.items[i]->fate.wait + node->visits.items[i]->service.mean;
    node->departures = job_stream_general(sum_visits(node, ALL_CLASSES).arriving, 1);
}

static double share_to_back_end(OrrNode *node, const OrrJobKind *kind, const char *output, size_t slot)
{
    (void)node, (void)kind, (void)slot;
    return strcmp(output, "request") == 0;
}

static void refuse_other_sizes(OrrNode *node)
{
    for (size_t i = 0; i < node->visits.count; i++) {
        const OrrJobKind *kind = node->visits.items[i]->kind;
        if (!kind->chain)
            orr_no_formula(node->star, NULL, "jobs at 'reply' that are no requests");
        if (!mixture_equal(&kind->size, &kind->chain->kind->size))
            orr_no_formula(node->star, NULL, "a back end that changes the size of an answer");
    }
}

static void refuse_failures(OrrNode *node)
{
    if (sum_visits(node, ALL_CLASSES).arriving > 0)
        orr_no_formula(node->star, NULL, "requests that come back by 'failed'");
}

void endpoint_take_time(TrafficEndpoint *endpoint, const OrrRandom *service, bool has_back_end)
{
    static const OrrNodeClass sending = {.prepare = prepare_cores, .solve = solve_cores, .share = share_to_back_end};
    static const OrrNodeClass keeping = {.prepare = prepare_cores, .solve = solve_cores, .absorbs = true};
    static const OrrNodeClass answering = {.prepare = refuse_other_sizes, .absorbs = true};
    static const OrrNodeClass failing = {.report = refuse_failures, .absorbs = true};
    ServerSide *side = &endpoint->side;
    side->service = orr_mixture(endpoint, service);
    if (isinf(side->service.mean))
        orr_no_formula(endpoint, "service", "a time that has no end");
    side->pool.service = side->service.mean;
    side->pool.scv = fmin(mixture_scv(&side->service), 1e9);
    side->all_cores = side->pool.servers * side->pool.cores;
    side->pool.cores = fmin(side->pool.cores, side->workers);
    side->cores = orr_join_network(endpoint, has_back_end ? &sending : &keeping);
    if (!has_back_end)
        return;
    side->reply = orr_join_network(endpoint, &answering);
    side->failed = orr_join_network(endpoint, &failing);
    vertex_of(side->reply)->ignores_other_chains = vertex_of(side->failed)->ignores_other_chains = true;
}

/* ---- Chains ---- */

static RequestChain *chain_for(QueueingNetwork *network, TrafficEndpoint *pool, const OrrJobKind *kind)
{
    ServerSide *side = &pool->side;
    for (size_t i = 0; i < side->chains.count; i++) {
        RequestChain *chain = side->chains.items[i];
        if (chain->kind.job_class == kind->job_class && mixture_equal(&chain->kind.size, &kind->size))
            return chain;
    }
    RequestChain *chain = scratch_take(&network->lasting, 1, sizeof *chain);
    *chain = (RequestChain){pool, *kind};
    STAR_PUSH(network->star, side->chains, chain);
    STAR_PUSH(network->star, network->request_chains, chain);
    return chain;
}

static void enrol_clients(QueueingNetwork *network, TrafficEndpoint *clients, TrafficEndpoint *const *pools)
{
    OrrJobKind plain = {0}, sized = {.job_class = clients->job_class.number};
    for (PairFlow *flow = clients->flows; flow < clients->flows + clients->flow_count; flow++) {
        TrafficEndpoint *pool = pools[flow->from];
        if (!pool || flow->clients == 0 || isinf(clients->habits.off_time))
            continue;
        if (pool->side.reply && sized.size.count == 0)
            sized.size = orr_mixture(clients, clients->object_size);
        RequestChain *chain = chain_for(network, pool, pool->side.reply ? &sized : &plain);
        STAR_PUSH(network->star, chain->flows, (RequestFlow){flow});
        chain->clients += flow->clients;
        chain->most_objects = fmax(chain->most_objects, clients->habits.page.objects);
    }
}

/* A station's buffer is held against the kind's population, so that counts every request of a page. */
static void inject(QueueingNetwork *network, RequestChain *chain)
{
    chain->kind.population = (size_t)ceil(chain->clients * fmax(chain->most_objects - 1, 1));
    orr_inject(chain->pool->side.cores, &chain->kind, 0);
    chain->chain = network->chains.items[network->chains.count - 1];
    chain->chain->requests = chain;
}

void requests_open(QueueingNetwork *network)
{
    TrafficEndpoint **endpoints = network->endpoints.items;
    TrafficEndpoint **pools = scratch_take(&network->work, orr_symbol_count(network->star, "address"), sizeof *pools);
    for (size_t i = 0; i < network->endpoints.count; i++)
        if (endpoints[i]->side.cores)
            pools[endpoints[i]->address.number] = endpoints[i];
    for (size_t i = 0; i < network->endpoints.count; i++)
        enrol_clients(network, endpoints[i], pools);
    for (size_t i = 0; i < network->request_chains.count; i++)
        inject(network, network->request_chains.items[i]);
}

/* The requests of a page that goes to one server share its cores alone. */
static void add_to_path(const OrrNode *node, const OrrNodeVisit *visit)
{
    RequestChain *chain = visit->kind->chain ? visit->kind->chain->requests : NULL;
    if (!chain || visit->rate == 0)
        return;
    double servers = node == chain->pool->side.cores ? chain->pool->side.pool.cores : node->servers;
    request_path_add(&chain->path, visit->rate, visit->time, visit->service.variance, servers);
    request_path_add(&chain->spread_path, visit->rate, visit->time, visit->service.variance, node->servers);
}

static double overlap_of(const RequestChain *chain, const PageShape *page)
{
    bool is_spread = page->application == PAGE_HTTP10 && chain->pool->side.pool.balance != BALANCE_BY_CLIENT;
    return page_overlap(page, is_spread ? &chain->spread_path : &chain->path);
}

void requests_find_paths(QueueingNetwork *network)
{
    for (size_t i = 0; i < network->vertices.count; i++) {
        const OrrNode *node = &network->vertices.items[i]->node;
        for (size_t k = 0; k < node->visits.count; k++)
            add_to_path(node, node->visits.items[k]);
    }
    for (size_t i = 0; i < network->request_chains.count; i++) {
        RequestChain *chain = network->request_chains.items[i];
        chain->response = chain->path.time;
        for (RequestFlow *each = chain->flows.items; each < chain->flows.items + chain->flows.count; each++)
            each->overlap = overlap_of(chain, &each->flow->transfer->habits->page);
    }
}

/* ---- Rounds ---- */

static double request_rate(const RequestChain *chain, double response)
{
    double rate = 0;
    for (size_t i = 0; i < chain->flows.count; i++)
        rate += chain->flows.items[i].flow->clients / (chain->flows.items[i].between + response);
    return rate;
}

/* The chain's customers think for the time that gives the flows' rate. Where that would be negative, there are more of
 * them instead. Gives the relative change. */
static double describe_chain(RequestChain *chain)
{
    for (RequestFlow *each = chain->flows.items; each < chain->flows.items + chain->flows.count; each++) {
        const ModelledTransfer *transfer = each->flow->transfer;
        double rest = transfer->habits->off_time + transfer->network_time - each->overlap;
        each->between = isnan(transfer->page_time) ? AGES : rest / transfer->habits->page.objects;
    }
    double cycle = chain->clients / request_rate(chain, chain->response), before = chain->between;
    chain->between = cycle - chain->response;
    ClosedChain *closed = chain->chain;
    double alone = chain->path.time, free_cycle = chain->between + alone;
    closed->customers = (size_t)ceil(chain->clients * fmax(alone / free_cycle, 1));
    closed->think_time = (double)closed->customers / chain->clients * free_cycle - alone;
    closed->think_time = fmax(closed->think_time + chain->pool->side.extra_wait, 0);
    return closed->is_tried ? fabs(chain->between - before) / cycle : 1;
}

/* The response time at which the flows come to the chain's throughput, by bisection. */
static void share_response(RequestChain *chain)
{
    double throughput = chain->chain->throughput, low = 0, high = chain->path.time + chain->clients / throughput;
    for (size_t i = 0; i < chain->flows.count; i++)
        low = fmax(low, -chain->flows.items[i].between);
    while (high - low > 1e-12 * high + 1e-15) {
        double middle = (low + high) / 2;
        *(request_rate(chain, middle) > throughput ? &low : &high) = middle;
    }
    chain->response = high;
    for (const RequestFlow *each = chain->flows.items; each < chain->flows.items + chain->flows.count; each++) {
        ModelledTransfer *transfer = each->flow->transfer;
        transfer->server_time = fmax(transfer->habits->page.objects * chain->response - each->overlap, 0);
    }
}

/* Gives the relative change. */
static double revise_extra_wait(QueueingNetwork *network, ServerSide *side)
{
    double customers = 0, rate = 0, waiting = 0, before = side->extra_wait;
    for (size_t i = 0; i < side->chains.count; i++) {
        const ClosedChain *chain = side->chains.items[i]->chain;
        customers += (double)chain->customers;
        rate += chain->throughput;
        waiting += chain->throughput * chain->first_wait;
    }
    double elsewhere = fmax(customers / rate - side->pool.service - waiting / rate - before, 0);
    side->extra_wait = pool_extra_wait(&network->work, &side->pool, customers, elsewhere, before);
    return fabs(side->extra_wait - before) * rate / customers;
}

double requests_adjust(QueueingNetwork *network)
{
    double change = network->extra_wait_change;
    for (size_t i = 0; i < network->request_chains.count; i++)
        change = fmax(change, describe_chain(network->request_chains.items[i]));
    if (change < TOLERANCE)
        return 0;
    network_try_closed(network);
    for (size_t i = 0; i < network->request_chains.count; i++)
        share_response(network->request_chains.items[i]);
    network->extra_wait_change = 0;
    for (size_t i = 0; i < network->endpoints.count; i++) {
        ServerSide *side = &network->endpoints.items[i]->side;
        if (side->chains.count > 0)
            network->extra_wait_change = fmax(network->extra_wait_change, revise_extra_wait(network, side));
    }
    return change;
}

/* ---- Answers ---- */

/* A closed network cannot hold a worker while its job is elsewhere, so there must be enough of them nearly always. The
 * requests in service are taken as Poisson in batches, and those that wait as geometric. */
static void refuse_scarce_workers(const TrafficEndpoint *endpoint)
{
    const ServerSide *side = &endpoint->side;
    double served = 0, waiting = 0, most = 0, batch = 1;
    for (size_t i = 0; i < side->chains.count; i++) {
        const RequestChain *chain = side->chains.items[i];
        double rate = chain->chain->throughput / side->pool.servers;
        served += rate * chain->path.time;
        waiting += rate * fmax(chain->response - chain->path.time, 0);
        most += chain->most_objects > 1 ? INFINITY : chain->clients;
        batch = fmax(batch, chain->most_objects - 1);
    }
    double needed = fmin(batch + served + 3 * sqrt(served * batch) + 4 * waiting * batch, most);
    if (side->workers < needed)
        orr_no_formula(
            endpoint, "workers",
            orr_format(side->cores->star,
                       "'workers' that wait for a back end and can run out, as fewer than about %.0f do here",
                       ceil(needed)));
}

ServerAnswers endpoint_server_answers(const TrafficEndpoint *endpoint)
{
    const ServerSide *side = &endpoint->side;
    if (side->chains.count == 0)
        return (ServerAnswers){orr_answer(0, TRAFFIC_BASIS), orr_answer(NAN, TRAFFIC_BASIS)};
    if (side->reply)
        refuse_scarce_workers(endpoint);
    Sums sums = sum_visits(side->cores, ALL_CLASSES);
    OrrBasis basis = side->chains.items[0]->chain->basis;
    bool has_batches = false;
    for (size_t i = 0; i < side->chains.count; i++)
        has_batches |= side->chains.items[i]->most_objects > 1;
    return (ServerAnswers){
        orr_answer(isinf(side->all_cores) ? NAN : sums.busy / side->all_cores, basis),
        orr_answer(has_batches ? NAN : fmax(sums.waited / sums.served + side->extra_wait, 0), basis)};
}
