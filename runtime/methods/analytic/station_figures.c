/* A solved station's figures, each with how far it can be trusted. */
#include "station_node.h"

#include "kernel/added_percentiles.h"
#include "traits.h"

static OrrBasis wait_basis(Station *station, bool exact)
{
    const StationAnswer *result = &station->result;
    if (station->hybrid)
        return (OrrBasis){ORR_APPROXIMATE, "a formula for the measured arrivals"};
    if (result->accuracy == ORR_UNSTABLE)
        return (OrrBasis){ORR_UNSTABLE, "the load is more than the servers can carry"};
    const OrrNode *node = station->node;
    if (node->is_closed || node_has_trait(node, TRAIT_UNSETTLED))
        return orr_rate_basis(node, &node->history);
    exact = exact && result->accuracy == ORR_EXACT && node->history.rates_exact;
    bool in_product_form = exact && node->in_loop && node->arrivals.shape == ORR_POISSON;
    return basis_of(exact, in_product_form ? orr_format(station, "%s, in a product-form network", result->method)
                                           : result->method);
}

void station_report_distribution(Station *station)
{
    const Waiting *waiting = &station->result.waiting;
    Sums sums = sum_visits(station->node, ALL_CLASSES);
    double wait = sums.waited / sums.served, sojourn = wait + sums.busy / sums.served;
    OrrBasis basis = wait_basis(station, waiting->form != WAITING_TRANSFORM);
    bool known = station->result.accuracy != ORR_UNSTABLE && sojourn > 0;
    for (size_t i = 0; i < percentile_count(station) && known; i++) {
        double typical = isfinite(sojourn) ? sojourn : sums.busy / sums.served;
        double probability = percentile_probability(station, i);
        set_percentile(station, station->all.wait_percentiles, i,
                       orr_answer(waiting_quantile(waiting, probability, typical), basis));
        set_percentile(station, station->all.sojourn_percentiles, i,
                       orr_answer(sojourn_quantile(waiting, probability, typical), basis));
    }
    if (isnan(station->target))
        return;
    double late = sums.waited == 0 || is_sharing(station->discipline) ? 0 : waiting_exceeds(waiting, station->target);
    late = station->result.accuracy == ORR_UNSTABLE && station->discipline == FIFO ? 1 : late;
    station->all.service_level = orr_answer(sums.served / sums.arriving * (1 - late), basis);
}

/* A closed network says how often a job finds the servers busy. Under pre-emption it is later arrivals that make it
 * wait. */
static double wait_probability(const Station *station, const Sums *sums)
{
    if (is_sharing(station->discipline) || station->enough_servers)
        return 0;
    if (!station->node->is_closed)
        return station->result.wait_probability;
    return station->node->is_shared && sums->waited > 0 ? NAN : sums->delayed / sums->arriving;
}

static void fill_figures(Station *station, Figures *figures, size_t job_class)
{
    OrrNode *node = station->node;
    Sums sums = sum_visits(node, job_class);
    bool by_class = job_class != ALL_CLASSES, is_shared = is_sharing(station->discipline);
    OrrBasis basis = wait_basis(station, !by_class || station->result.exact_by_demand);
    /* Higher priorities may be served in time at an overloaded station. */
    if (station->result.accuracy == ORR_UNSTABLE && isfinite(sums.waited) && !station->hybrid)
        basis =
            basis_of(station->model.servers == 1 && node->arrivals.shape == ORR_POISSON && node->history.rates_exact,
                     "priorities");
    OrrBasis rates = station->hybrid ? basis : orr_rate_basis(node, &node->onward);
    OrrBasis losses = isfinite(station->model.buffer) ? basis : rates;
    bool goes_by_load = station->model.speeds.count || station->is_pool;
    OrrBasis usage = goes_by_load && station->result.accuracy != ORR_UNSTABLE ? basis : rates;
    double seconds = orr_measured_seconds(station), any = sums.arriving > 0 ? 1 : NAN;
    figures->throughput = orr_answer(sums.served, rates);
    figures->bit_rate = orr_answer(sums.bits, rates);
    figures->busy = orr_answer(sums.busy, usage);
    figures->utilization = orr_answer(station->enough_servers ? 0 : sums.busy / station->model.servers, usage);
    figures->arrived = orr_answer(sums.arriving * seconds, rates);
    figures->done = orr_answer(sums.served * seconds, rates);
    figures->lost = orr_answer((sums.lost + sums.abandoned) * seconds, losses);
    figures->loss = orr_answer(sums.lost / sums.arriving, losses);
    figures->abandonment = orr_answer(sums.abandoned / sums.arriving, basis);
    figures->sojourn = orr_answer((sums.waited + sums.busy) / sums.served, basis);
    figures->in_system = orr_answer(sums.queue_length + sums.busy, basis);
    if (!station->hybrid) {
        double entering = system_rate(node, job_class);
        figures->visits = orr_answer(sums.served / entering, rates);
        figures->residence = orr_answer((sums.waited + sums.busy) / entering, basis);
    }
    /* Under processor sharing every job is in service from the start. */
    figures->wait = orr_answer(is_shared ? 0 * any : sums.waited / sums.served, basis);
    figures->queue_length = orr_answer(is_shared ? 0 : sums.queue_length, basis);
    figures->wait_probability = orr_answer(any * wait_probability(station, &sums), basis);
    if (by_class && sums.arriving > 0 && station->result.exact_by_demand && !has_priorities(&station->model)) {
        figures->service_level = station->all.service_level;
        for (size_t i = 0; i < percentile_count(station); i++)
            set_percentile(station, figures->wait_percentiles, i,
                           get_percentile(station, station->all.wait_percentiles, i));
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
    orr_warn_as(station, "never-settles", NULL,
                "it is unstable: its load is %.4g%% of what it can serve, so its queue grows without end", 100 * load);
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
        orr_warn_as(station, "never-settles", NULL,
                    "it is unstable: more UDP is sent than it can carry, so its queue grows without end");
}
