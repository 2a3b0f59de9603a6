#include "network/fit.h"

#include "network/allocation.h"
#include "network/variant.h"

static const double limit_abs = 0.05, limit_max = 0.10; /* Below, section 6.2 */
static const double hurst_tolerance = 0.05;
enum { ROUNDS_WITHOUT_GAIN = 2 };

typedef struct {
    LoadedNetwork *loaded;
    const FitOptions *options;
    LoadOptions load;
    const double *page_times;
    double *measured; /* by flow */
    bool *blocked;    /* by flow: it has no route, or crosses an overloaded link */
    bool *impossible; /* blocked, or swamped by ACKs */
    const char *probed_link;

    const Routes *routes;
    Scheduler *scheduler;
    FitOutcome *outcome;
    Variant variant;
    size_t number; /* of the current round */
    double least_badness;
    MatrixFlow *best_flows;
} Fitter;

static void find_impossible_flows(const Fitter *fit, const Routes *routes, const double *shares)
{
    const Network *network = &fit->loaded->network;
    Cases *behind = ARENA_NEW(network->arena, Cases, network->arc_count), apart = {0}, swamped = {0};
    Place place = {network->path};
    for (size_t i = 0; i < flow_count(network); i++) {
        size_t from = i / network->node_count, to = i % network->node_count;
        if (network->flows[i].target == 0)
            continue;
        bool connected = routes_connect(routes, from, to) && routes_connect(routes, to, from);
        size_t worst = connected ? routes_worst_arc(routes, from, to, shares) : 0;
        fit->blocked[i] = !connected || shares[worst] > 1;
        fit->impossible[i] = fit->blocked[i] || is_swamped(network, &fit->loaded->workload, i);
        if (fit->blocked[i])
            cases_add_flow(connected ? &behind[worst] : &apart, network, place, i);
        else if (fit->impossible[i])
            cases_add_flow(&swamped, network, place, i);
    }
    for (size_t i = 0; i < network->arc_count; i++)
        cases_warn(network->diagnostics, &behind[i],
                   arena_format(network->arena, "link[%s] would be %.0f%% full, so its flows cannot all be met",
                                arc_label(network, i), ceil(100 * shares[i])));
    cases_warn(network->diagnostics, &apart, "flows cannot be met, as they have no route");
    cases_warn(network->diagnostics, &swamped, "flows cannot be met, as the reverse flow's ACKs alone exceed them");
}

static FitRound measure_errors(const Fitter *fit, bool only_possible)
{
    const Network *network = &fit->loaded->network;
    FitRound round = {.clients = total_clients(network), .error_max = NAN};
    double total = 0, largest = -1;
    size_t worst = 0;
    for (size_t i = 0; i < flow_count(network); i++) {
        const MatrixFlow *flow = &network->flows[i];
        double difference = fit->measured[i] - flow->target;
        if (only_possible && (fit->impossible[i] || flow->target == 0))
            continue;
        total += flow->target;
        round.error_sum += difference;
        round.error_abs += fabs(difference);
        if (flow->clients >= FEWEST_CLIENTS_TO_JUDGE && fabs(difference) > largest) {
            largest = fabs(difference);
            round.error_max = difference / flow->target;
            worst = i;
        }
    }
    round.error_sum /= total;
    round.error_abs /= total;
    round.worst_flow = largest < 0 ? NULL : flow_label(network, worst);
    return round;
}

/* 1 at the limits; NaN if there is no flow to judge. */
static double badness(FitRound round)
{
    return fmax(round.error_abs / limit_abs, fabs(round.error_max) / limit_max);
}

static FitRound read_round(const Fitter *fit)
{
    const Network *network = &fit->loaded->network;
    for (size_t row = 0; row < network->node_count; row++)
        for (size_t column = 0; column < fit->loaded->rows[row].count; column++) {
            size_t i = fit->loaded->rows[row].items[column];
            fit->measured[i] =
                fmax(0, variant_metric(&fit->variant, "flow", flow_label(network, i), "throughput", NULL));
        }
    FitRound round = measure_errors(fit, false);
    round.number = fit->number;
    round.hurst =
        fit->probed_link ? variant_metric(&fit->variant, "link", fit->probed_link, "hurst", &round.hurst_ci95) : NAN;
    return round;
}

/* Below's eq. 4.20, whose printed sign is wrong: a shortfall adds clients. As he advises in section 6.2.4, the step is
 * 0.9 of a large deviation and 0.6 of a small one, which may be noise. */
static double next_clients(const Fitter *fit, size_t i)
{
    const Network *network = &fit->loaded->network;
    const Workload *workload = &fit->loaded->workload;
    size_t back = reverse_flow(network, i);
    double clients = network->flows[i].clients, wanted = wanted_downloads(network, workload, i);
    double got = download_part(workload, fmax(0, fit->measured[i] - workload->udp_share * network->flows[i].target),
                               fmax(0, fit->measured[back] - workload->udp_share * network->flows[back].target));
    double each = client_throughput(workload, fit->page_times[i]);
    if (clients >= FEWEST_CLIENTS_TO_JUDGE && got > 0)
        each = got / clients;
    double step = fabs(wanted - got) > 0.2 * wanted ? 0.9 : 0.6;
    return wanted > 0 ? fmax(0, fmin(clients + step * (wanted - got) / each, 10 * (clients + 1))) : 0;
}

/* More clients behind a full link would only lengthen its queue, so those flows are left as they are. */
static bool adjust_clients(const Fitter *fit)
{
    const Network *network = &fit->loaded->network;
    double remainder = 0;
    for (size_t i = 0; i < flow_count(network); i++) {
        if (network->flows[i].target == 0 || fit->blocked[i])
            continue;
        double wanted = next_clients(fit, i) + remainder;
        network->flows[i].clients = fmax(0, round(wanted));
        remainder = wanted - network->flows[i].clients;
    }
    return check_client_limit(network, fit->routes, &fit->loaded->workload);
}

/* H = (3 - alpha) / 2 (Below, eq. 4.21). It is checked on the link with the most traffic among those under 90% full,
 * since a full link has a high H whatever the tail (his section 6.4.3). */
static void prepare_hurst(Fitter *fit, Loads loads, const double *shares, FitOutcome *outcome)
{
    const Network *network = &fit->loaded->network;
    Arena *arena = network->arena;
    outcome->object_size =
        arena_format(arena, "clamp(tpt(%s, %.4g, 20), 10B, 100MB)",
                     quantity_text(fit->loaded->workload.page.object_size, "B", 3).text, 3 - 2 * fit->options->hurst);
    double *merits = ARENA_NEW(arena, double, network->arc_count);
    for (size_t i = 0; i < network->arc_count; i++)
        merits[i] = shares[i] < 0.9 ? loads.ip[i] : 1 / shares[i];
    fit->probed_link = outcome->probed_link = arc_label(network, largest_index(merits, network->arc_count));
    fit->load.sets.capacity = fit->load.sets.count;
    PUSH(arena, fit->load.sets, arena_format(arena, "object_size=%s", outcome->object_size));
    PUSH(arena, fit->load.sets, "link[*].probe=true");
}

static bool check_fit_applies(const LoadedNetwork *loaded)
{
    const Network *network = &loaded->network;
    Place place = {network->path};
    if (!loaded->prescribed)
        return report_error(network->diagnostics, CODE_WRONG_NETWORK, place,
                            "there is no matrix to fit to; generate it with " OPTION("matrix"));
    if (loaded->workload.growth != 1)
        return report_error(network->diagnostics, CODE_WRONG_NETWORK, place,
                            "fit needs growth=1; generate it with " OPTION("scale") " instead");
    for (size_t i = 0; i < flow_count(network); i++)
        if (network->flows[i].bulk > 0)
            return report_error(
                network->diagnostics, CODE_WRONG_NETWORK, place,
                "endless transfers take whatever is left, so no clients fit; generate it without " OPTION("bulk"));
    return true;
}

/* Gives whether to go on. A first round within the limits ends it. Later ones aim for half the limits, so that other
 * seeds meet them too. */
static bool judge_round(Fitter *fit, FitRound round)
{
    const Network *network = &fit->loaded->network;
    double now = badness(measure_errors(fit, true));
    bool was_met = fit->least_badness <= 1;
    if (round.number == 1 || now < fit->least_badness) {
        fit->least_badness = now;
        fit->outcome->best = round;
        memcpy(fit->best_flows, network->flows, flow_count(network) * sizeof *fit->best_flows);
    }
    return now > (round.number == 1 ? 1 : 0.5) && !was_met && round.number != fit->options->most_rounds &&
           round.number < fit->outcome->best.number + ROUNDS_WITHOUT_GAIN;
}

static void conclude(const Fitter *fit)
{
    FitOutcome *outcome = fit->outcome;
    fit->loaded->network.flows = fit->best_flows;
    outcome->has_succeeded = true;
    outcome->met = badness(outcome->best) <= 1;
    outcome->hurst_met =
        fabs(outcome->best.hurst - fit->options->hurst) <= fmax(hurst_tolerance, outcome->best.hurst_ci95);
}

static void end_round(void *context);

/* Each round has seeds of its own, or the clients would be fitted to one sample of the noise. */
static void begin_round(Fitter *fit)
{
    const Network *network = &fit->loaded->network;
    Text overlay = {network->arena};
    write_client_rows(&overlay, fit->loaded, 0, network->node_count);
    fit->load.seed = arena_format(network->arena, "%llu", (unsigned long long)fit->loaded->seed + fit->number++);
    variant_schedule(fit->scheduler, &fit->variant, fit->load, text_string(&overlay), &fit->options->study);
    schedule(fit->scheduler, end_round, fit);
}

static void end_round(void *context)
{
    Fitter *fit = context;
    if (!fit->variant.results && fit->scheduler->progress->is_cancelled) {
        fit->outcome->is_interrupted = true;
        if (fit->outcome->best.number)
            conclude(fit);
        return;
    }
    diagnostics_merge(fit->loaded->network.diagnostics, fit->variant.messages);
    if (!fit->variant.results)
        return;
    FitRound round = read_round(fit);
    bool may_go_on = fit->options->show(fit->options->context, &round);
    if (!judge_round(fit, round) || !may_go_on)
        conclude(fit);
    else if (adjust_clients(fit))
        begin_round(fit);
}

void fit_schedule(Scheduler *scheduler, LoadedNetwork *loaded, const FitOptions *options, FitOutcome *outcome)
{
    const Network *network = &loaded->network;
    Arena *arena = network->arena;
    *outcome = (FitOutcome){0};
    if (!check_fit_applies(loaded))
        return;
    const Routes *routes = routes_find(network, loaded->workload.ecmp, arena);
    Loads loads = offered_loads(network, routes, &loaded->workload, network_targets(network, arena), arena);
    const double *shares = utilizations(network, loads, arena);
    size_t count = flow_count(network);
    Fitter *fit = ARENA_NEW(arena, Fitter, 1);
    *fit = (Fitter){loaded,
                    arena_copy(arena, options, 1, sizeof *options),
                    loaded->options,
                    page_times(network, routes, &loaded->workload),
                    ARENA_NEW(arena, double, count),
                    ARENA_NEW(arena, bool, count),
                    ARENA_NEW(arena, bool, count),
                    .routes = routes,
                    .scheduler = scheduler,
                    .outcome = outcome,
                    .variant = {arena_child(arena)},
                    .least_badness = INFINITY,
                    .best_flows = ARENA_NEW(arena, MatrixFlow, count)};
    find_impossible_flows(fit, routes, shares);
    if (!isnan(options->hurst))
        prepare_hurst(fit, loads, shares, outcome);
    begin_round(fit);
}
