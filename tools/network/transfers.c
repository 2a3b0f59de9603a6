#include "network/transfers.h"

#include "graph/registry.h"
#include "net/transfer_table.h"

#include <orrery/congestion.h>
#include <orrery/packet.h>
#include <orrery/roles.h>

#include <strings.h>

typedef struct {
    TransferPlan *plan;
    const Network *network;
    const Routes *routes;
    const OrrRegistry *registry;
} TransferPlanner;

static bool check_pair(const TransferPlanner *planner, uint32_t from, uint32_t to, Place place)
{
    const Network *network = planner->network;
    if (!routes_return(planner->routes, from, to))
        return report_error(network->diagnostics, CODE_NO_ROUTE, place,
                            "there is no route from '%s' to '%s' and back, as TCP needs; add the links",
                            network->nodes[from].name, network->nodes[to].name);
    planner->plan->has_ties = planner->plan->has_ties || routes_tie(planner->routes, from, to);
    return true;
}

/* ---- The table ---- */

static const char *spelled_as_registered(const OrrRegistry *registry, const char *name)
{
    for (size_t i = 0; !registry_module(registry, ORR_CONGESTION_FAMILY, name) && i < registry->modules.count; i++) {
        const OrrModuleClass *module = registry->modules.items[i];
        if (same(module->family, ORR_CONGESTION_FAMILY) && strcasecmp(module->name, name) == 0)
            return module->name;
    }
    return name;
}

static bool note_variant(const TransferPlanner *planner, const char *name, Place place)
{
    Strings *variants = &planner->plan->variants;
    Arena *arena = planner->network->arena;
    for (size_t i = 0; i < variants->count; i++)
        if (same(variants->items[i], name))
            return true;
    PUSH(arena, *variants, name);
    if (registry_module(planner->registry, ORR_CONGESTION_FAMILY, name))
        return true;
    Suggestion suggestion = {name};
    for (size_t i = 0; i < planner->registry->modules.count; i++)
        if (same(planner->registry->modules.items[i]->family, ORR_CONGESTION_FAMILY))
            suggestion_offer(&suggestion, planner->registry->modules.items[i]->name);
    return report_error(planner->network->diagnostics, CODE_UNKNOWN_NAME, place,
                        "there is no TCP called '%.60s'; the column takes a name alone, such as cubic%s", name,
                        suggestion_text(arena, &suggestion));
}

static bool check_row(const TransferPlanner *planner, OrrTransferRow *row)
{
    const Network *network = planner->network;
    Place place = {planner->plan->table.path, row->line};
    uint32_t from = 0, to = 0;
    if (!network_find_node(network, row->from, place, &from) || !network_find_node(network, row->to, place, &to))
        return false;
    if (from == to)
        return report_error(network->diagnostics, CODE_OUT_OF_RANGE, place,
                            "this transfer goes from a node to itself; remove it");
    row->from = network->nodes[from].name;
    row->to = network->nodes[to].name;
    planner->plan->is_host[from] = planner->plan->is_host[to] = true;
    row->tcp = spelled_as_registered(planner->registry, row->tcp);
    return check_pair(planner, from, to, place) && (!*row->tcp || note_variant(planner, row->tcp, place));
}

static bool plan_table(const TransferPlanner *planner, const char *path)
{
    const Network *network = planner->network;
    OrrTransferTable *table = &planner->plan->table;
    if (!transfer_table_read(table, network->arena, path, (Place){0}, network->diagnostics))
        return false;
    for (size_t i = 0; i < table->count; i++)
        if (!check_row(planner, (OrrTransferRow *)&table->rows[i]))
            return false;
    return true;
}

/* ---- The pattern ---- */

static size_t count_marked(const Network *network, const bool *marks)
{
    size_t count = 0;
    for (size_t i = 0; i < network->node_count; i++)
        count += marks[i];
    return count;
}

/* Those that the topology does not call switches; or else those with one link, if they are most; or else all. */
static bool *usual_hosts(const Network *network)
{
    bool *hosts = ARENA_NEW(network->arena, bool, network->node_count);
    size_t *links = ARENA_NEW(network->arena, size_t, network->node_count);
    for (size_t i = 0; i < network->node_count; i++)
        hosts[i] = !network->nodes[i].is_switch;
    if (count_marked(network, hosts) < network->node_count)
        return hosts;
    for (size_t i = 0; i < network->arc_count; i++)
        links[network->arcs[i].from]++;
    bool *ends = ARENA_NEW(network->arena, bool, network->node_count);
    for (size_t i = 0; i < network->node_count; i++)
        ends[i] = links[i] == 1;
    size_t end_count = count_marked(network, ends);
    bool are_most = end_count >= 2 && 2 * end_count > network->node_count;
    if (end_count > 0 && end_count < network->node_count)
        report_warning(network->diagnostics, CODE_ASSUMED, (Place){network->path},
                       "the hosts are taken to be %s; name others with " OPTION("senders") " and " OPTION("receivers"),
                       are_most ? arena_format(network->arena, "the %zu nodes that have one link", end_count)
                                : "all nodes, as no more than half have one link");
    return are_most ? ends : hosts;
}

/* NULL after an error. */
static bool *matching_nodes(const Network *network, Strings globs, const char *option)
{
    bool *marks = ARENA_NEW(network->arena, bool, network->node_count);
    for (size_t k = 0; k < globs.count; k++) {
        bool has_match = false;
        for (size_t i = 0; i < network->node_count; i++)
            if (glob_matches(globs.items[k], network->nodes[i].name))
                has_match = marks[i] = true;
        uint32_t node = 0;
        if (!has_match && !network_find_node(network, globs.items[k], (Place){option}, &node))
            return NULL;
        marks[node] |= !has_match;
    }
    return marks;
}

static bool plan_pattern(const TransferPlanner *planner, const TransferOptions *options)
{
    const Network *network = planner->network;
    TransferPlan *plan = planner->plan;
    bool *usual = options->senders.count && options->receivers.count ? NULL : usual_hosts(network);
    plan->sends = options->senders.count ? matching_nodes(network, options->senders, OPTION("senders")) : usual;
    plan->receives =
        options->receivers.count ? matching_nodes(network, options->receivers, OPTION("receivers")) : usual;
    if (!plan->sends || !plan->receives)
        return false;
    for (uint32_t from = 0; from < network->node_count; from++) {
        plan->is_host[from] |= plan->sends[from] || plan->receives[from];
        for (uint32_t to = 0; plan->sends[from] && to < network->node_count; to++)
            if (plan->receives[to] && to != from && !check_pair(planner, from, to, (Place){network->path}))
                return false;
    }
    size_t hosts = count_marked(network, plan->is_host);
    if (count_marked(network, plan->sends) == hosts)
        plan->sends = NULL;
    if (count_marked(network, plan->receives) == hosts && !options->receivers.count)
        plan->receives = NULL;
    return true;
}

bool transfers_plan(TransferPlan *plan, const TransferOptions *options, const Network *network, const Routes *routes,
                    const OrrRegistry *registry)
{
    TransferPlanner planner = {plan, network, routes, registry};
    if (plan->has_table || plan->has_pattern)
        plan->is_host = ARENA_NEW(network->arena, bool, network->node_count);
    return (!plan->has_table || plan_table(&planner, options->table)) &&
           (!plan->has_pattern || plan_pattern(&planner, options));
}

size_t transfers_host_count(const TransferPlan *plan, const Network *network)
{
    return plan->is_host ? count_marked(network, plan->is_host) : 0;
}

/* ---- What it sends ---- */

static double *line_rates(const Network *network)
{
    double *rates = ARENA_NEW(network->arena, double, network->node_count);
    for (size_t i = 0; i < network->arc_count; i++)
        rates[network->arcs[i].from] += network->arcs[i].is_absent ? 0 : network->arcs[i].rate;
    return rates;
}

static const bool *receivers_of(const TransferPlan *plan, const Network *network, const Workload *workload)
{
    if (plan->receives || !workload->is_incast)
        return plan->receives ? plan->receives : plan->is_host;
    size_t first = SIZE_MAX;
    for (size_t i = 0; i < network->node_count; i++)
        if (plan->is_host[i] &&
            (first == SIZE_MAX || natural_compare(network->nodes[i].name, network->nodes[first].name) < 0))
            first = i;
    bool *receives = ARENA_NEW(network->arena, bool, network->node_count);
    receives[first] = true;
    return receives;
}

void transfers_add_load(const TransferPlan *plan, const Network *network, const Workload *workload, double *matrix)
{
    if (!plan->has_pattern || isnan(workload->transfer_load))
        return;
    const bool *sends = plan->sends ? plan->sends : plan->is_host, *receives = receivers_of(plan, network, workload);
    const double *rates = line_rates(network);
    size_t senders = count_marked(network, sends), receivers = count_marked(network, receives);
    double headers = ORR_TCP_HEADER_BYTES / workload->page.mss,
           acks = workload->page.delayed_ack ? headers / 2 : headers;
    for (size_t from = 0; from < network->node_count; from++) {
        for (size_t to = 0; sends[from] && to < network->node_count; to++) {
            if (!receives[to] || to == from)
                continue;
            double data =
                workload->transfer_load * (workload->is_incast ? rates[to] / (double)(senders - sends[to])
                                                               : rates[from] / (double)(receivers - receives[from]));
            matrix[flow_index(network, from, to)] += (1 + headers) * data;
            matrix[flow_index(network, to, from)] += acks * data;
        }
    }
}

static const char *one_digit_time(Arena *arena, double seconds)
{
    double decade = pow(10, floor(log10(seconds)));
    return arena_format(arena, "%.9gs", ceil(seconds / decade) * decade);
}

/* Traffic without end gets the time for some gigabytes, which take seconds to simulate. The rest costs nothing once it
 * is over. */
const char *transfers_stop(const TransferPlan *plan, const Network *network, const Workload *workload)
{
    const double usual_stop = 700, time_to_finish = 100, enough_bits = 8 * 2e9;
    const double *rates = line_rates(network);
    bool *is_endless = ARENA_NEW(network->arena, bool, network->node_count);
    double latest = 0, rate = 0;
    for (const OrrTransferRow *row = plan->table.rows; row && row < plan->table.rows + plan->table.count; row++) {
        latest = fmax(latest, isinf(row->stop) ? row->start : row->stop);
        is_endless[(const Node *)map_get(&network->node_names, row->from) - network->nodes] |=
            isinf(row->size) && isinf(row->stop);
    }
    double share = !plan->has_pattern               ? 0
                   : isnan(workload->transfer_load) ? isinf(workload->transfer_size)
                                                    : workload->transfer_load;
    const bool *loaded = workload->is_incast ? receivers_of(plan, network, workload)
                         : plan->sends       ? plan->sends
                                             : plan->is_host;
    for (size_t i = 0; i < network->node_count; i++)
        if (is_endless[i] || (loaded[i] && share > 0))
            rate += rates[i] * (is_endless[i] ? 1 : share);
    if (rate > 0 && isfinite(rate))
        return one_digit_time(network->arena, fmax(fmin(enough_bits / rate, usual_stop), 2 * latest));
    return arena_format(network->arena, "%.0fs", fmax(usual_stop, ceil(latest) + time_to_finish));
}

const Block *first_transfer_host(const Graph *graph)
{
    for (size_t i = 0; i < graph->stars.count; i++)
        if (orr_has_role(graph->stars.items[i], ORR_ROLE_TRANSFER_HOST))
            return graph->stars.items[i];
    return NULL;
}
