/* Describes a node to the station formulas, and reports what they answer. */
#include "station.h"

static const double percentile_levels[ORR_PERCENTILES] = {0.5, 0.95, 0.99};

static const OrrMetrics line_metrics = ORR_METRICS(LINE_METRICS);
static const OrrMetrics system_metrics =
    ORR_METRICS({"sojourn", ORR_FIELD(Figures, sojourn), .unit = "s", .doc = "Mean time from arrival to departure"},
                PERCENTILE_METRICS(Figures, sojourn_percentiles, "sojourn", "sojourn", false),
                {"in_system", ORR_FIELD(Figures, in_system), .doc = "Jobs waiting or in service, averaged over time"});
static const OrrMetrics abandonment_metrics =
    ORR_METRICS({"abandonment", ORR_FIELD(Figures, abandonment), .unit = "%", .doc = "Share of arrivals that give up"});
static const OrrMetrics target_metrics =
    ORR_METRICS({"service_level", ORR_FIELD(Figures, service_level), .unit = "%",
                 .doc = "Share of arrivals that wait no longer than the target and are served"});

void station_add_metrics(Station *station, bool has_service)
{
    size_t count = orr_symbol_count(station, "job_class");
    station->classes = orr_alloc(station, count, sizeof(Figures));
    for (size_t i = 0; i < count; i++) {
        Figures *figures = i > 0 ? &station->classes[i] : &station->all;
        const char *label = i > 0 ? orr_symbol_name(station, "job_class", i) : NULL;
        if (label)
            orr_add_metrics(station, &line_metrics, figures, label);
        if (has_service)
            orr_add_metrics(station, &system_metrics, figures, label);
        if (station->patience.of)
            orr_add_metrics(station, &abandonment_metrics, figures, label);
        if (!isnan(station->target))
            orr_add_metrics(station, &target_metrics, figures, label);
    }
}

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
        visit->service = *law;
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
    double population = 0;
    for (size_t i = 0; i < node->visits.count; i++)
        population += (double)node->visits.items[i]->kind->population;
    if (isinf(model->servers))
        return;
    if (model->servers + model->buffer < population)
        orr_no_formula(station, NULL, "a buffer that a closed population can fill");
    if (has_priorities(model) || isfinite(model->patience))
        orr_no_formula(station, NULL, "priorities or impatience in a closed network");
}

static double unlimited_as_infinity(int64_t count)
{
    return count == INT64_MAX ? INFINITY : (double)count;
}

void station_prepare(Station *station, Station *timing)
{
    OrrNode *node = station->node;
    if (station->preemptive && station->discipline != PRIORITY && station->discipline != LIFO &&
        station->discipline != SHORTEST_FIRST)
        orr_fail(station, "preemptive", "'preemptive' needs the discipline 'priority', 'lifo' or 'sjf'");
    station_set_service(timing, node);
    StationDemand *demands = orr_resize(station, station->model.demands, node->visits.count + 1, sizeof *demands);
    for (size_t i = 0; i < node->visits.count; i++)
        demands[i] = (StationDemand){0, node->visits.items[i]->service, node->visits.items[i]->kind->priority};
    station->model = (StationModel){.servers = unlimited_as_infinity(timing->servers),
                                    .buffer = unlimited_as_infinity(station->buffer),
                                    .discipline = station->discipline,
                                    .preemptive = station->preemptive,
                                    .patience = common_patience(station),
                                    .service_from_size = !timing->service.of,
                                    .demands = demands,
                                    .demand_count = node->visits.count};
    const char *refusal = station_refusal(&station->model);
    if (refusal)
        orr_no_formula(station, NULL, refusal);
    if (node->is_closed)
        check_closed(station);
    node->servers = station->model.servers;
    node->is_shared = station->discipline == SHARING || (station->discipline == LIFO && station->preemptive);
    node->is_memoryless = timing->service.of != NULL;
}

static OrrBasis wait_basis(Station *station, bool exact)
{
    const StationAnswer *result = &station->result;
    if (station->hybrid)
        return (OrrBasis){ORR_APPROXIMATE, "a formula for the measured arrivals"};
    if (result->accuracy == ORR_UNSTABLE)
        return (OrrBasis){ORR_UNSTABLE, "the load is more than the servers can carry"};
    const OrrNode *node = station->node;
    if (node->is_closed)
        return orr_rate_basis(node, &node->history);
    exact = exact && result->accuracy == ORR_EXACT && node->history.rates_exact;
    bool in_product_form = exact && node->in_loop && node->arrivals.shape == ORR_POISSON;
    return basis_of(exact, in_product_form ? orr_format(station, "%s, in a product-form network", result->method)
                                           : result->method);
}

/* The answer's distribution lasts only as long as the round. */
static void report_distribution(Station *station)
{
    const Waiting *waiting = &station->result.waiting;
    Sums sums = sum_visits(station->node, ALL_CLASSES);
    double wait = sums.waited / sums.served, sojourn = wait + sums.busy / sums.served;
    OrrBasis basis = wait_basis(station, waiting->form != WAITING_TRANSFORM);
    bool known = station->result.accuracy != ORR_UNSTABLE && sojourn > 0;
    for (size_t i = 0; i < ORR_PERCENTILES && known; i++) {
        double typical = isfinite(sojourn) ? sojourn : sums.busy / sums.served;
        station->all.wait_percentiles[i] = orr_answer(waiting_quantile(waiting, percentile_levels[i], typical), basis);
        station->all.sojourn_percentiles[i] =
            orr_answer(sojourn_quantile(waiting, percentile_levels[i], typical), basis);
    }
    if (isnan(station->target))
        return;
    double late = sums.waited == 0 || station->discipline == SHARING ? 0 : waiting_exceeds(waiting, station->target);
    late = station->result.accuracy == ORR_UNSTABLE && station->discipline == FIFO ? 1 : late;
    station->all.service_level = orr_answer(sums.served / sums.arriving * (1 - late), basis);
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
    node->onward.rates_exact = node->history.rates_exact && (exact || !can_lose);
    /* Whether a job gets in may depend on how long it took to come. */
    node->onward.ages_exact = node->history.ages_exact && exact && (!can_lose || node->history.random_stages == 0);
    bool is_fixed = sums.waited == 0 && node->visits.count > 0;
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
        visit->time = visit->fate.wait + visit->service.mean;
    }
    pass_history_on(station);
    if (is_last_round && station->result.is_baseless)
        orr_no_formula(station, NULL, "this queue, as some gap or service time has an infinite variance");
    if (is_last_round)
        report_distribution(station);
}

static void fill_figures(Station *station, Figures *figures, size_t job_class)
{
    OrrNode *node = station->node;
    Sums sums = sum_visits(node, job_class);
    bool by_class = job_class != ALL_CLASSES, is_shared = station->discipline == SHARING;
    OrrBasis basis = wait_basis(station, !by_class || station->result.exact_by_demand);
    /* Higher priorities may be served in time at an overloaded station. */
    if (station->result.accuracy == ORR_UNSTABLE && isfinite(sums.waited) && !station->hybrid)
        basis = basis_of(station->model.servers == 1 && node->arrivals.shape == ORR_POISSON, "priorities");
    OrrBasis rates = station->hybrid ? basis : orr_rate_basis(node, &node->onward);
    OrrBasis losses = isfinite(station->model.buffer) ? basis : rates;
    double seconds = orr_measured_seconds(station), any = sums.arriving > 0 ? 1 : NAN;
    figures->throughput = orr_answer(sums.served, rates);
    figures->bit_rate = orr_answer(sums.bits, rates);
    figures->busy = orr_answer(sums.busy, rates);
    figures->utilization = orr_answer(sums.busy / station->model.servers, rates);
    figures->arrived = orr_answer(sums.arriving * seconds, rates);
    figures->done = orr_answer(sums.served * seconds, rates);
    figures->lost = orr_answer((sums.lost + sums.abandoned) * seconds, losses);
    figures->loss = orr_answer(sums.lost / sums.arriving, losses);
    figures->abandonment = orr_answer(sums.abandoned / sums.arriving, basis);
    figures->sojourn = orr_answer((sums.waited + sums.busy) / sums.served, basis);
    figures->in_system = orr_answer(sums.queue_length + sums.busy, basis);
    /* Under processor sharing every job is in service from the start. */
    figures->wait = orr_answer(is_shared ? 0 * any : sums.waited / sums.served, basis);
    figures->queue_length = orr_answer(is_shared ? 0 : sums.queue_length, basis);
    figures->wait_probability = orr_answer(any * (is_shared ? 0 : station->result.wait_probability), basis);
    if (by_class && sums.arriving > 0 && station->result.exact_by_demand && !has_priorities(&station->model)) {
        figures->service_level = station->all.service_level;
        for (size_t i = 0; i < ORR_PERCENTILES; i++)
            figures->wait_percentiles[i] = station->all.wait_percentiles[i];
    }
}

void station_report(OrrNode *node)
{
    Station *station = station_of(node);
    fill_figures(station, &station->all, ALL_CLASSES);
    for (size_t i = 1; station->classes && i < orr_symbol_count(station, "job_class"); i++)
        fill_figures(station, &station->classes[i], i);
    if (station->result.accuracy != ORR_UNSTABLE || station->hybrid)
        return;
    double load = 0;
    for (size_t i = 0; i < node->visits.count; i++)
        load += node->visits.items[i]->rate * node->visits.items[i]->service.mean / station->model.servers;
    orr_warn(station, NULL, "it is unstable: its load is %.4g%% of what it can serve, so its queue grows without end",
             100 * load);
}

void station_report_line(Station *station, const OrrTcpLine *line)
{
    Figures *figures = &station->all;
    double seconds = orr_measured_seconds(station);
    OrrBasis waits = isinf(line->wait) ? (OrrBasis){ORR_UNSTABLE, "more is sent than the line can carry"} : line->basis;
    figures->throughput = orr_answer(line->packet_rate, line->basis);
    figures->bit_rate = orr_answer(line->throughput, line->basis);
    figures->utilization = figures->busy = orr_answer(line->utilization, line->basis);
    figures->done = orr_answer(line->packet_rate * seconds, line->basis);
    figures->arrived = orr_answer(line->offered_packet_rate * seconds, line->basis);
    figures->lost = orr_answer(figures->arrived.value * line->loss, line->basis);
    figures->loss = orr_answer(line->loss, line->basis);
    figures->wait = orr_answer(line->wait, waits);
    figures->queue_length = orr_answer(line->packet_rate > 0 ? line->wait * line->packet_rate : 0, waits);
    figures->in_system = orr_answer(figures->queue_length.value + line->utilization, waits);
    if (isinf(line->wait))
        orr_warn(station, NULL, "it is unstable: more UDP is sent than it can carry, so its queue grows without end");
}

void station_prepare_node(OrrNode *node)
{
    station_prepare(station_of(node), station_of(node));
}

const OrrNodeClass station_node = {
    .prepare = station_prepare_node, .solve = station_solve_node, .report = station_report};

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
