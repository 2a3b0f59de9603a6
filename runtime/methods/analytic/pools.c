#include "pools.h"

#include "passages.h"
#include "theory/queues/centre_states.h"
#include "theory/queues/speeds.h"

/* The inside is solved for every number of jobs up to the second, and then in steps of that part of the number. */
enum { MOST_UNITS = 100000, CLOSE_SAMPLES = 48, HALVINGS = 48 };
/* Assumed before the pool is solved, so that whatever lies behind `dropped` gets visit ratios too. */
static const double TRIAL_LOSS = 0.01;

typedef struct {
    double wait, service, time, wait_probability;
} StopSample;

/* The inside with so many jobs. */
typedef struct PoolSample {
    size_t jobs;
    double holding; /* the mean time for which they keep a unit */
    StopSample *stops;
    double chance; /* that a job meets this, in the network as it is */
} PoolSample;

void pool_declare(Station *station, const OrrNodeClass *node_class, const OrrBlock *lender, double units)
{
    if (!(units >= 1 && units <= MOST_UNITS))
        orr_no_formula(station, NULL, orr_format(station, "a pool of no units, or of over %d", MOST_UNITS));
    Vertex *vertex = vertex_of(station->node = orr_join_network(station, node_class));
    PoolModel *pool = vertex->pool = orr_alloc(station, 1, sizeof *pool);
    *pool = (PoolModel){station, (size_t)units, lender != orr_block(station),
                        .chain = {.source = station, .pool = pool, .basis = POOL_BASIS}};
    vertex->role = ROLE_POOL;
    vertex->lender = lender;
    vertex->node.servers = station->model.servers = units;
    vertex->node.is_memoryless = true;
    station->target = NAN;
    station->is_pool = true;
    STAR_PUSH(station, vertex->network->pools, pool);
}

void release_declare(OrrNode *node, const OrrBlock *lender)
{
    vertex_of(node)->role = ROLE_RELEASE;
    vertex_of(node)->lender = lender;
}

static Vertex *gate_of(const PoolModel *pool)
{
    return vertex_of(pool->station->node);
}

const Station *pool_of_resource(OrrNode *resource)
{
    const QueueingNetwork *network = vertex_of(resource)->network;
    const Station *found = NULL;
    for (size_t i = 0; i < network->pools.count; i++) {
        if (gate_of(network->pools.items[i])->lender != orr_block(resource->star))
            continue;
        if (found)
            orr_no_formula(resource->star, NULL, "a resource that is taken at several blocks");
        found = network->pools.items[i]->station;
    }
    return found;
}

/* The visit at which a stop's jobs took their unit. */
static Stop *entrance_of(const Stop *stop)
{
    const Passage *passage = stop->visit.kind->passage;
    while (is_branch(passage))
        passage = passage_around(passage);
    return passage->gate;
}

/* In a closed network a visit's rate is by cycle until the last rounds. */
static double flow_of(const OrrNodeVisit *visit)
{
    const ClosedChain *chain = visit->kind->chain;
    return visit->rate * (chain && !chain->pool ? chain->throughput : 1);
}

static double total_flow(const OrrNode *node)
{
    double flow = 0;
    for (size_t i = 0; i < node->visits.count; i++)
        flow += flow_of(node->visits.items[i]);
    return flow;
}

static PieceTime holding_time(OrrNodeVisit *entrance)
{
    const Stop *stop = stop_of(entrance);
    return stop->passages.count ? passage_time(stop->passages.items[0]) : (PieceTime){0};
}

/* ---- From the inside out ---- */

static void take_sample(PoolModel *pool, size_t index, size_t jobs)
{
    void *star = pool->station;
    if (index == pool->samples.count)
        STAR_PUSH(star, pool->samples,
                  (PoolSample){jobs, .stops = orr_alloc(star, pool->stops.count, sizeof(StopSample))});
    PoolSample *sample = &pool->samples.items[index];
    pool->chain.customers = jobs;
    group_solve(gate_of(pool)->network, &pool->inside);
    sample->holding = (double)jobs / pool->chain.throughput;
    for (size_t i = 0; i < pool->stops.count; i++) {
        const OrrNodeVisit *visit = &pool->stops.items[i]->visit;
        sample->stops[i] = (StopSample){visit->fate.wait, visit->service.mean, visit->time, visit->wait_probability};
    }
}

/* The share of the way from the sample before one to that sample, at a number of jobs between them. */
static double way_between(const PoolSample *sample, size_t jobs)
{
    return jobs == sample->jobs ? 1 : (double)(jobs - sample[-1].jobs) / (double)(sample->jobs - sample[-1].jobs);
}

/* None if the jobs inside never slow one another. */
static OrrList find_speeds(const PoolModel *pool, size_t most)
{
    const PoolSample *first = pool->samples.items, *sample = first;
    double *speeds = orr_resize(pool->station, (double *)pool->station->speeds.items, most, sizeof *speeds);
    bool is_flat = true;
    for (size_t jobs = 1; jobs <= most; jobs++) {
        sample += jobs > sample->jobs;
        double way = way_between(sample, jobs);
        speeds[jobs - 1] = first->holding / (way * sample->holding + (way < 1 ? (1 - way) * sample[-1].holding : 0));
        is_flat &= fabs(speeds[jobs - 1] - 1) < 1e-6;
    }
    return pool->station->speeds = (OrrList){speeds, is_flat ? 0 : most};
}

static double bottleneck_scv(const PoolModel *pool)
{
    double greatest = 0, scv = 1;
    for (size_t i = 0; i < pool->inside.stations.count; i++) {
        const OrrNode *node = pool->inside.stations.items[i];
        double rate = 0, load = 0, square = 0;
        for (size_t k = 0; k < node->visits.count; k++) {
            const Stop *stop = stop_of(node->visits.items[k]);
            rate += stop->visit.rate;
            load += stop->visit.rate * stop->plain_service.mean;
            square += stop->visit.rate * mixture_second_moment(&stop->plain_service);
        }
        /* A job's whole demand is taken as a geometric number of visits. */
        if (load / node->servers > greatest)
            scv = node->is_shared ? 1 : fmax(1 + (square * rate / (load * load) - 2) / rate, 0);
        greatest = fmax(greatest, load / node->servers);
    }
    return scv;
}

static void spread_inward(PoolModel *pool, double holding);

/* With the inside solved for one job: gives each entrance the law of its holding time, and gives the scv of all. */
static double time_lone_jobs(PoolModel *pool, double flow)
{
    const OrrNode *gate = pool->station->node;
    double mean = 0, square = 0;
    for (size_t i = 0; i < pool->inside.stations.count; i++) {
        PoolModel *inner = vertex_of(pool->inside.stations.items[i])->pool;
        if (inner)
            spread_inward(inner, 0);
    }
    for (size_t i = 0; i < gate->visits.count; i++) {
        OrrNodeVisit *visit = gate->visits.items[i];
        PieceTime time = holding_time(visit);
        double shape = time.variance > 1e-9 * time.mean * time.mean ? time.mean * time.mean / time.variance : INFINITY;
        stop_of(visit)->plain_service =
            mixture_gamma(&gate_of(pool)->network->lasting, fabs(shape - 1) < 1e-9 ? 1 : shape, time.mean);
        mean += flow_of(visit) / flow * time.mean;
        square += flow_of(visit) / flow * (time.variance + time.mean * time.mean);
    }
    return square / (mean * mean) - 1;
}

/* For the mix of jobs that now comes. */
static void make_station(PoolModel *pool)
{
    Vertex *gate = gate_of(pool);
    double flow = total_flow(&gate->node);
    if (flow == 0)
        return;
    for (size_t i = 0; i < pool->stops.count; i++)
        pool->stops.items[i]->visit.rate =
            pool->stops.items[i]->ratio * flow_of(&entrance_of(pool->stops.items[i])->visit) / flow;
    for (size_t i = 0; i < pool->inside.stations.count; i++)
        if (vertex_of(pool->inside.stations.items[i])->pool)
            make_station(vertex_of(pool->inside.stations.items[i])->pool);
    size_t most = (size_t)gate->node.servers;
    take_sample(pool, 0, 1);
    double lone_scv = time_lone_jobs(pool, flow);
    for (size_t index = 1, jobs = 1; jobs < most; index++) {
        jobs += 1 + jobs / CLOSE_SAMPLES;
        take_sample(pool, index, jobs < most ? jobs : most);
    }
    gate->speeds = find_speeds(pool, most);
    double speed = fmin(speed_with(gate->speeds, most), 1);
    pool->service_scv = speed * lone_scv + (1 - speed) * bottleneck_scv(pool);
    for (size_t i = 0; gate->speeds.count && i < gate->node.visits.count; i++)
        stop_of(gate->node.visits.items[i])->plain_service =
            mixture_gamma(&gate->network->lasting, 1, pool->samples.items[0].holding);
}

static void find_inside(QueueingNetwork *network, PoolModel *pool)
{
    OrrNode *gate = pool->station->node;
    pool->inside = group_find(network, &pool->chain);
    for (size_t i = 0; i < pool->inside.stations.count; i++) {
        const OrrNode *node = pool->inside.stations.items[i];
        for (size_t k = 0; k < node->visits.count; k++)
            if (node->visits.items[k]->kind->chain != &pool->chain)
                orr_no_formula(node->star, NULL,
                               orr_format(node->star,
                                          "a station that serves jobs both with and without a unit from '%s'",
                                          orr_path(pool->station)));
    }
    for (size_t i = 0; i < gate->visits.count; i++) {
        const Stop *entrance = stop_of(gate->visits.items[i]);
        if (entrance->passages.count > 1)
            orr_no_formula(gate->star, NULL, "jobs that are copied as they get their unit");
        for (size_t k = 0; entrance->passages.count && k < entrance->passages.items[0]->stops.count; k++) {
            Stop *stop = entrance->passages.items[0]->stops.items[k];
            if (stop->visit.kind->chain != &pool->chain)
                continue;
            stop->ratio =
                stop->visit.rate > 0 ? stop->visit.rate / (entrance->visit.rate * entrance->visit.fate.served) : 0;
            STAR_PUSH(gate->star, pool->stops, stop);
        }
    }
    if (gate->is_closed && (double)pool->units + unlimited_as_infinity(pool->station->buffer) < node_most_jobs(gate))
        orr_no_formula(gate->star, NULL, "a buffer that a closed population can fill");
    gate->servers = fmin((double)pool->units, node_most_jobs(gate));
}

void pools_open(QueueingNetwork *network)
{
    for (size_t i = 0; i < network->pools.count; i++)
        find_inside(network, network->pools.items[i]);
    for (size_t i = 0; i < network->pools.count; i++) {
        const OrrNode *gate = network->pools.items[i]->station->node;
        const ClosedChain *outer = gate->visits.count ? gate->visits.items[0]->kind->chain : NULL;
        if (!outer || !outer->pool)
            make_station(network->pools.items[i]);
    }
}

/* ---- From the outside in ---- */

/* Of 1 + x + ... + x^last. */
static double log_geometric_sum(double log_x, double last)
{
    if (fabs(log_x) < 1e-12)
        return log(fmin(last, 1e300) + 1);
    if (log_x > 0)
        return fmin(last, 1e6) * log_x + log_geometric_sum(-log_x, last);
    return log(expm1((last + 1) * log_x) / expm1(log_x));
}

/* Sets the samples' chances as for Poisson arrivals of that load, and gives the mean holding time. */
static double weigh_samples(PoolModel *pool, double log_load, double buffer)
{
    const Vertex *gate = gate_of(pool);
    PoolSample *first = pool->samples.items, *end = first + pool->samples.count, *sample = first;
    double log_weight = 0, log_total = -INFINITY, holding = 0;
    for (PoolSample *each = first; each < end; each++)
        each->chance = -INFINITY;
    for (size_t jobs = 1; jobs <= end[-1].jobs; jobs++) {
        sample += jobs > sample->jobs;
        double way = way_between(sample, jobs), log_use = log_load - log(work_rate_with(gate->speeds, INFINITY, jobs));
        double own = log_weight + (jobs == end[-1].jobs ? log_geometric_sum(log_use, buffer) : 0);
        sample->chance = log_sum(sample->chance, own + log(way));
        if (way < 1)
            sample[-1].chance = log_sum(sample[-1].chance, own + log1p(-way));
        log_total = log_sum(log_total, own);
        log_weight += log_use;
    }
    for (sample = first; sample < end; sample++) {
        sample->chance = exp(sample->chance - log_total);
        holding += sample->chance * sample->holding;
    }
    return holding;
}

/* Gives the inside the mean of the samples, under the load that brings about a mean holding time. */
static void spread_inward(PoolModel *pool, double holding)
{
    const OrrNode *gate = pool->station->node;
    if (pool->samples.count == 0)
        return;
    double buffer = fmin(unlimited_as_infinity(pool->station->buffer), node_most_jobs(gate) - gate->servers);
    double low = -40, high = 40;
    bool slows = speed_with(gate_of(pool)->speeds, SIZE_MAX) <= 1;
    for (size_t i = 0; i < HALVINGS; i++)
        *((weigh_samples(pool, (low + high) / 2, buffer) < holding) == slows ? &low : &high) = (low + high) / 2;
    for (size_t i = 0; i < pool->stops.count; i++) {
        Stop *stop = pool->stops.items[i];
        StopSample mean = {0};
        for (const PoolSample *sample = pool->samples.items; sample < pool->samples.items + pool->samples.count;
             sample++) {
            const StopSample *own = &sample->stops[i];
            mean = (StopSample){mean.wait + sample->chance * own->wait, mean.service + sample->chance * own->service,
                                mean.time + sample->chance * own->time,
                                mean.wait_probability + sample->chance * own->wait_probability};
        }
        stop->visit.fate.wait = stop->visit.fate.queue_time = mean.wait;
        stop->visit.time = mean.time;
        stop->visit.wait_probability = mean.wait_probability;
        if (stop->vertex->speeds.count && mean.service > 0)
            stop->visit.service = mixture_scaled(stop->plain_service, mean.service / stop->plain_service.mean);
    }
}

/* The mean over a node's visits, of their waits and of their service. */
static void find_means(const OrrNode *node, double *wait, double *service)
{
    double flow = total_flow(node);
    *wait = *service = 0;
    for (size_t i = 0; i < node->visits.count; i++) {
        *wait += flow_of(node->visits.items[i]) / flow * node->visits.items[i]->fate.wait;
        *service += flow_of(node->visits.items[i]) / flow * node->visits.items[i]->service.mean;
    }
}

/* Product form keeps each class for a time in proportion to its service, where the pool has all wait alike and then
 * take their own times. So their services are set in proportion to those sums. */
static double adjust_pool(PoolModel *pool, bool is_final)
{
    const OrrNode *gate = pool->station->node;
    Scratch *scratch = &gate_of(pool)->network->work;
    double wait, holding, change = 0, mean = 0, flow = total_flow(gate);
    double *services = scratch_numbers(scratch, gate->visits.count);
    find_means(gate, &wait, &holding);
    spread_inward(pool, holding);
    for (size_t i = 0; i < gate->visits.count; i++) {
        OrrNodeVisit *visit = gate->visits.items[i];
        double factor =
            visit->rate > 0 ? (wait + holding_time(visit).mean) / (visit->fate.wait + visit->service.mean) : 1;
        services[i] = stop_of(visit)->plain_service.mean * fmax(factor, 0.1);
        mean += flow_of(visit) / flow * services[i];
        change = fmax(change, fabs(factor - 1));
        visit->fate.wait = visit->fate.queue_time = is_final ? wait : visit->fate.wait;
    }
    if (is_final)
        return 0;
    double before = pool->samples.items[0].holding;
    make_station(pool);
    for (size_t i = 0; i < gate->visits.count; i++) {
        OrrMixture *service = &stop_of(gate->visits.items[i])->plain_service;
        *service = mixture_scaled(*service, services[i] / mean);
    }
    return fmax(change, fabs(pool->samples.items[0].holding / before - 1));
}

double pools_adjust(const ChainGroup *group, bool is_final)
{
    double change = 0;
    for (size_t i = 0; i < group->stations.count; i++) {
        const Vertex *vertex = vertex_of(group->stations.items[i]);
        if (vertex->pool && vertex->speeds.count && vertex->node.visits.count > 1)
            change = fmax(change, adjust_pool(vertex->pool, is_final));
    }
    return change;
}

/* ---- As a node ---- */

static void describe_station(const PoolModel *pool)
{
    Station *station = pool->station;
    const OrrNode *node = station->node;
    StationDemand *demands = station->model.demands;
    demands = demands ? demands : orr_alloc(station, node->visits.count, sizeof *demands);
    for (size_t i = 0; i < node->visits.count && !node->is_closed; i++)
        demands[i].service = node->visits.items[i]->service = stop_of(node->visits.items[i])->plain_service;
    station->model = (StationModel){(double)pool->units,
                                    unlimited_as_infinity(station->buffer),
                                    FIFO,
                                    .patience = INFINITY,
                                    .demands = demands,
                                    .demand_count = node->visits.count,
                                    .speeds = gate_of(pool)->speeds};
    if (!node->is_closed && station_refusal(&station->model))
        orr_no_formula(station, "buffer", "a pool with over a million places");
}

static void pass_unsolved(const PoolModel *pool)
{
    OrrNode *node = pool->station->node;
    double loss = node->is_closed || pool->station->buffer == INT64_MAX ? 0 : TRIAL_LOSS;
    for (size_t i = 0; i < node->visits.count; i++)
        node->visits.items[i]->fate = (OrrFate){1 - loss, loss};
    pool->station->result = (StationAnswer){.accuracy = ORR_APPROXIMATE, .method = POOL_BASIS.reason};
}

void pool_solve(OrrNode *node, bool is_last_round)
{
    PoolModel *pool = vertex_of(node)->pool;
    StationAnswer *result = &pool->station->result;
    if (pool->samples.count == 0) {
        pass_unsolved(pool);
        return;
    }
    describe_station(pool);
    station_solve_node(node, false);
    /* The chain of births and deaths takes all times for exponential. This is Allen and Cunneen's factor. */
    bool is_rough = !node->is_closed && pool->station->model.speeds.count && isinf(pool->station->model.buffer);
    double factor = is_rough && result->accuracy != ORR_UNSTABLE ? (node->arrivals.scv + pool->service_scv) / 2 : 1;
    for (size_t i = 0; i < node->visits.count; i++) {
        OrrNodeVisit *visit = node->visits.items[i];
        visit->fate.queue_time *= factor;
        visit->time = visit->fate.wait *= factor;
    }
    result->accuracy = result->accuracy == ORR_UNSTABLE ? ORR_UNSTABLE : ORR_APPROXIMATE;
    result->method = POOL_BASIS.reason;
    /* Even whether it can carry its load is known only approximately. */
    node->onward = (OrrHistory){.random_stages = 2};
    node->departures = job_stream_general(node->departures.rate, node->departures.scv);
    Sums sums = sum_visits(node, ALL_CLASSES);
    if (sums.served > 0 && is_last_round)
        spread_inward(pool, sums.busy / sums.served);
    if (is_last_round)
        station_report_distribution(pool->station);
}
