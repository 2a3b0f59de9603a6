/* Describes a node to the station formulas, and passes on what they answer. */
#include "station_node.h"

#include "network.h"
#include "node_memory.h"
#include "speed_table.h"

void station_set_service(Station *timing, OrrNode *node)
{
    if (timing->service.of && !timing->service_laws)
        timing->service_laws = orr_alloc(timing, orr_symbol_count(timing, "job_class"), sizeof(OrrMixture));
    for (size_t i = 0; i < node->visits.count; i++) {
        OrrNodeVisit *visit = node->visits.items[i];
        if (!timing->service.of) {
            visit->service = mixture_scaled(visit->kind->size, 8 / timing->rate);
            continue;
        }
        OrrMixture *law = &timing->service_laws[visit->kind->job_class];
        if (!law->items)
            *law = orr_mixture(timing, &timing->service.of[visit->kind->job_class]);
        if (isinf(law->mean))
            orr_no_formula(timing, NULL, "a time that has no end");
        visit->service = timing->speeds.count == 1 ? mixture_scaled(*law, 1 / timing->speeds.items[0]) : *law;
    }
}

static double common_patience(Station *station)
{
    double patience = INFINITY;
    for (size_t i = 0; station->patience.of && i < station->node->visits.count; i++) {
        OrrMixture law = orr_mixture(station, &station->patience.of[station->node->visits.items[i]->kind->job_class]);
        if ((!mixture_is_exponential(&law) && !isinf(law.mean)) || (i > 0 && law.mean != patience))
            orr_no_formula(station, "patience", "a 'patience' that is not one exponential law for all jobs");
        patience = law.mean;
    }
    return patience;
}

static void check_closed(const Station *station)
{
    const OrrNode *node = station->node;
    const StationModel *model = &station->model;
    if (isinf(model->servers))
        return;
    if (model->servers + model->buffer < node_most_jobs(node))
        orr_no_formula(station, NULL, "a buffer that a closed population can fill");
    if (has_priorities(model) || isfinite(model->patience))
        orr_no_formula(station, NULL, "priorities or impatience in a closed network");
    if (model->discipline == SHARING_BY_JOB)
        orr_no_formula(station, "discipline", "'dps' in a closed network");
    vertex_of(station->node)->speeds = model->speeds;
}

/* Under sept and lept, a kind goes before as many others as its priority says. */
static int64_t priority_of(const Station *station, const OrrNodeVisit *visit)
{
    if (!goes_by_mean(station->discipline))
        return visit->kind->priority;
    int64_t behind = 0;
    for (size_t i = 0; i < station->node->visits.count; i++) {
        double excess = station->node->visits.items[i]->service.mean - visit->service.mean;
        behind += station->discipline == SHORTEST_MEAN_FIRST ? excess > 0 : excess < 0;
    }
    return behind;
}

static double weight_of(Station *station, const OrrNodeVisit *visit)
{
    if (!station->weights.of)
        return 1;
    OrrMixture weight = orr_mixture(station, &station->weights.of[visit->kind->job_class]);
    if (weight.variance > 0)
        orr_fail_as(station, "wrong-type", "weights", RANDOM_WEIGHTS);
    return weight.mean;
}

void station_prepare(Station *station, Station *timing)
{
    OrrNode *node = station->node;
    if (station->preemptive && !can_preempt(station->discipline))
        orr_fail(station, "preemptive", CANNOT_PREEMPT);
    if (station->weights.of && !has_weights(station->discipline))
        orr_fail_as(station, "no-effect", "weights", NEEDLESS_WEIGHTS);
    station_set_service(timing, node);
    StationDemand *demands = orr_resize(station, station->model.demands, node->visits.count + 1, sizeof *demands);
    for (size_t i = 0; i < node->visits.count; i++) {
        const OrrNodeVisit *visit = node->visits.items[i];
        demands[i] = (StationDemand){0, visit->service, priority_of(station, visit), weight_of(station, visit)};
    }
    station->model = (StationModel){.servers = unlimited_as_infinity(timing->servers),
                                    .buffer = unlimited_as_infinity(station->buffer),
                                    .discipline = goes_by_mean(station->discipline) ? PRIORITY : station->discipline,
                                    .preemptive = station->preemptive,
                                    .patience = common_patience(station),
                                    .service_from_size = !timing->service.of,
                                    .demands = demands,
                                    .demand_count = node->visits.count,
                                    .speeds = timing->speeds.count > 1 ? timing->speeds : (OrrList){0}};
    if (timing->enough_servers) { /* where nobody waits, the order and the law of service make no difference */
        station->model.servers = (double)timing->enough_servers;
        station->model.buffer = station->model.patience = INFINITY;
        station->model.discipline = SHARING;
    }
    const char *refusal = station_refusal(&station->model);
    if (refusal)
        orr_no_formula(station, NULL, refusal);
    if (node->is_closed)
        check_closed(station);
    node->servers = station->model.servers;
    node->is_shared = is_sharing(station->model.discipline) || (station->discipline == LIFO && station->preemptive);
    node->is_memoryless = timing->service.of != NULL;
    if (!station->hybrid)
        vertex_of(node)->is_plain = isinf(station->model.buffer) && isinf(station->model.patience) &&
                                    !has_priorities(&station->model) && station->model.discipline != SHARING_BY_JOB &&
                                    node->is_memoryless;
}

static void pass_history_on(Station *station)
{
    OrrNode *node = station->node;
    const StationAnswer *result = &station->result;
    Sums sums = sum_visits(node, ALL_CLASSES);
    bool can_lose =
        (isfinite(station->model.buffer) || isfinite(station->model.patience)) && result->wait_probability != 0;
    can_lose = can_lose || sums.lost > 0;
    bool exact = result->accuracy != ORR_APPROXIMATE && result->exact_by_demand && node->history.rates_exact;
    node->onward.rates_exact = node->history.rates_exact && (exact || !can_lose) && !result->has_rough_rates;
    /* Whether a job gets in may depend on how long it took to come. */
    node->onward.ages_exact = node->history.ages_exact && exact && (!can_lose || node->history.random_stages == 0);
    bool is_fixed = sums.waited == 0 && !station->model.speeds.count && node->visits.count > 0;
    for (size_t i = 0; i < node->visits.count; i++)
        is_fixed = is_fixed && node->visits.items[i]->service.variance == 0 &&
                   node->visits.items[i]->time == node->visits.items[0]->time;
    bool alike = true;
    for (size_t i = 0; i < node->visits.count; i++)
        alike = alike && result->exact_by_demand &&
                mixture_equal(&node->visits.items[i]->service, &node->visits.items[0]->service);
    orr_add_stage(node, is_fixed ? node->visits.items[0]->time : NAN, alike ? station->all.sojourn_percentiles : NULL);
}

void station_solve_node(OrrNode *node, bool is_last_round)
{
    Station *station = station_of(node);
    if (node->is_closed) {
        /* The waits are the closed network's, or still 0 while its visit ratios are being found. */
        station->result =
            (StationAnswer){.wait_probability = node->wait_probability, .accuracy = ORR_EXACT, .exact_by_demand = true};
        node->departures = job_stream_general(node->arrivals.rate, 1);
    } else {
        for (size_t i = 0; i < node->visits.count; i++)
            station->model.demands[i].rate = node->visits.items[i]->rate;
        station->model.arrivals = node->arrivals;
        station->result = station_solve(node_work(node), &station->model);
        node->departures = station->result.departures;
    }
    for (size_t i = 0; i < node->visits.count; i++) {
        OrrNodeVisit *visit = node->visits.items[i];
        visit->fate = node->is_closed ? visit->fate : station->result.fates[i];
        if (station->model.speeds.count && !node->is_closed)
            visit->service = mixture_scaled(station->model.demands[i].service, station->result.slowness);
        visit->time = visit->fate.wait + visit->service.mean;
    }
    pass_history_on(station);
    if (is_last_round && station->result.is_baseless)
        orr_no_formula(station, NULL, "this queue, as some gap or service time has an infinite variance");
    if (!is_last_round)
        return;
    speed_table_check(station);
    station_report_distribution(station);
}

void station_prepare_node(OrrNode *node)
{
    station_prepare(station_of(node), station_of(node));
}

void station_join(Station *station, const OrrNodeClass *node_class)
{
    if (orr_method(station) != ORR_SIMULATION) {
        station->node = orr_join_network(station, node_class);
        return;
    }
    station->hybrid = hybrid_create(station, node_class, station->discipline == PRIORITY);
    station->node = hybrid_node(station->hybrid);
    node_class->prepare(station->node);
}

const OrrNodeVisit *station_admit(Station *station, OrrParticle *particle)
{
    return hybrid_admit(station->hybrid, particle, &station->dropped, &station->abandoned);
}

void station_settle(void *star)
{
    Station *station = star;
    if (!station->hybrid)
        return;
    StationAnswer in_use = station->result;
    hybrid_report(station->hybrid);
    station->result = in_use;
}

void station_reset(void *star)
{
    Station *station = star;
    if (station->hybrid)
        hybrid_reset(station->hybrid);
}
