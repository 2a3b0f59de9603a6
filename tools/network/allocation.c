/* Turns a matrix into clients and servers. */
#include "network/allocation.h"

#include "base/units.h"

#include <orrery/packet.h>

/* A download gets a link's spare capacity, as under processor sharing. Near full load that tends to nothing, while
 * real clients slow down and leave room, so the share has a floor. */
static const double least_spare_share = 0.1;

static const double least_servers = 2, least_lan_rate = 1e9;

/* What a full segment and its ACK take to be stored and forwarded on a path's links, and inside its two nodes. */
static double *round_trips(const Network *network, const Routes *routes, const Workload *workload)
{
    double segment = 8 * (workload->page.mss + ORR_TCP_HEADER_BYTES), ack = 8 * ORR_TCP_HEADER_BYTES;
    double *down = ARENA_NEW(network->arena, double, network->arc_count);
    double *up = ARENA_NEW(network->arena, double, network->arc_count);
    for (size_t i = 0; i < network->arc_count; i++) {
        const Arc *arc = &network->arcs[i];
        down[i] = arc->delay + (isnan(arc->rate) ? 0 : segment / arc->rate);
        up[i] = arc->delay + (isnan(arc->rate) ? 0 : ack / arc->rate);
    }
    double inside = 4 * workload->lan_delay + segment / workload->server_rate + segment / workload->client_rate +
                    ack / workload->client_upload_rate;
    double *trips = routes_sum(routes, down);
    const double *back = routes_sum(routes, up);
    for (size_t i = 0; i < flow_count(network); i++)
        trips[i] += back[reverse_flow(network, i)] + inside;
    return trips;
}

double *page_times(const Network *network, const Routes *routes, const Workload *workload)
{
    Arena *arena = network->arena;
    Loads loads = offered_loads(network, routes, workload, network_targets(network, arena), arena);
    double *rates = ARENA_NEW(arena, double, network->arc_count), *spare = ARENA_NEW(arena, double, network->arc_count);
    for (size_t i = 0; i < network->arc_count; i++) {
        const Arc *arc = &network->arcs[i];
        rates[i] = isnan(arc->rate) ? INFINITY : arc->rate;
        spare[i] =
            fmax(rates[i] - loads.line[i], least_spare_share * rates[i]) / framing_factor(workload, arc->framing);
    }
    const double *shares = routes_least(routes, spare), *slowest = routes_least(routes, rates);
    double *times = round_trips(network, routes, workload);
    double access = fmin(fmin(workload->client_rate, workload->server_rate), workload->lan_rate);
    double segment = 8 * (workload->page.mss + ORR_TCP_HEADER_BYTES);
    for (size_t i = 0; i < flow_count(network); i++) {
        /* The page model counts the slowest line's time itself. */
        PagePath path = {fmax(0, times[i] - segment / fmin(slowest[i], access)), fmin(shares[i], access),
                         workload->client_upload_rate};
        times[i] = page_seconds(&workload->page, &workload->volume, path);
    }
    return times;
}

double client_throughput(const Workload *workload, double page_time)
{
    return 8 * workload->volume.bytes_down / (page_time + workload->off_time);
}

double wanted_downloads(const Network *network, const Workload *workload, size_t flow)
{
    double there = network->flows[flow].target, back = network->flows[reverse_flow(network, flow)].target;
    return (1 - workload->udp_share) * download_part(workload, there, back);
}

double excess_acks(const Network *network, const Workload *workload, size_t flow)
{
    double acks = reverse_share(workload) * wanted_downloads(network, workload, reverse_flow(network, flow));
    return fmax(0, acks - (1 - workload->udp_share) * network->flows[flow].target);
}

bool is_swamped(const Network *network, const Workload *workload, size_t flow)
{
    return network->flows[flow].target > 0 && excess_acks(network, workload, flow) > 0;
}

/* So many clients mostly come of a wrong unit, which an overloaded link gives away. */
static const char *overload_text(const Network *network, const Routes *routes, const Workload *workload)
{
    Arena *arena = network->arena;
    Loads loads = offered_loads(network, routes, workload, network_targets(network, arena), arena);
    const double *shares = utilizations(network, loads, arena);
    size_t busiest = largest_index(shares, network->arc_count);
    if (!network->arc_count || !(shares[busiest] > 1))
        return "";
    return arena_format(arena, ", and would make link[%s] %.0f%% full", arc_label(network, busiest),
                        ceil(100 * shares[busiest]));
}

bool check_client_limit(const Network *network, const Routes *routes, const Workload *workload)
{
    double count = total_clients(network);
    for (size_t i = 0; i < flow_count(network); i++)
        count += network->flows[i].bulk;
    return count <= LIMIT_NETWORK_CLIENTS ||
           report_error(
               network->diagnostics, CODE_OVER_LIMIT, (Place){0},
               "this traffic takes %.0f clients, more than the limit of %d%s; check its unit, lessen it with " OPTION(
                   "scale") ", or carry it with fewer clients by " OPTION("reduce"),
               count, LIMIT_NETWORK_CLIENTS, overload_text(network, routes, workload));
}

bool allocate_clients(Network *network, const Routes *routes, const Workload *workload)
{
    const double *times = page_times(network, routes, workload);
    for (size_t from = 0; from < network->node_count; from++) {
        double remainder = 0; /* bit/s */
        for (size_t to = 0; to < network->node_count; to++) {
            size_t i = flow_index(network, from, to);
            double wanted = wanted_downloads(network, workload, i), each = client_throughput(workload, times[i]);
            network->flows[i].clients = wanted > 0 ? fmax(0, round((wanted + remainder) / each)) : 0;
            if (wanted > 0)
                remainder += wanted - network->flows[i].clients * each;
        }
    }
    return check_client_limit(network, routes, workload);
}

void expect_targets(Network *network, const Routes *routes, const Workload *workload)
{
    const double *times = page_times(network, routes, workload);
    for (size_t i = 0; i < flow_count(network); i++) {
        if (network->flows[i].clients == 0)
            continue;
        double down = network->flows[i].clients * client_throughput(workload, times[i]) / (1 - workload->udp_share);
        down = isfinite(down) ? down : 0; /* with no delay and no reading time, only the links limit it */
        network->flows[i].target += down;
        network->flows[reverse_flow(network, i)].target += reverse_share(workload) * down;
    }
}

/* The clients are in proportion to the mean cycle of a page and its reading, weighted by traffic. */
double reduced_off_time(const Network *network, const Routes *routes, const Workload *workload, double factor)
{
    const double *times = page_times(network, routes, workload);
    double weighted = 0, traffic = 0;
    for (size_t i = 0; i < flow_count(network); i++) {
        double wanted = wanted_downloads(network, workload, i);
        weighted += wanted * times[i];
        traffic += wanted;
    }
    double page_time = traffic > 0 ? weighted / traffic : 0;
    return (workload->off_time + page_time) / factor - page_time;
}

/* The mean number of connections that a node's servers hold, by Little's law. */
static double open_connections(const Network *network, const Workload *workload, const double *times, size_t node)
{
    double pages = 0;
    for (size_t other = 0; other < network->node_count; other++) {
        size_t i = flow_index(network, node, other);
        if (network->flows[i].clients > 0 && times[i] > 0)
            pages += network->flows[i].clients * times[i] / (times[i] + workload->off_time);
    }
    bool is_parallel = workload->page.application == PAGE_HTTP10;
    return pages * (is_parallel ? fmin(workload->page.parallel, workload->page.objects) : 1);
}

void size_hosts(Network *network, const Routes *routes, const Workload *workload)
{
    const double *times = isfinite(workload->max_connections) ? page_times(network, routes, workload) : NULL;
    Cases few_servers = {0}, slow_lan = {0};
    for (size_t i = 0; i < network->node_count; i++) {
        Node *node = &network->nodes[i];
        double sent = 0, received = 0;
        for (size_t other = 0; other < network->node_count; other++) {
            sent += network->flows[flow_index(network, i, other)].target;
            received += network->flows[flow_index(network, other, i)].target;
        }
        double served = (1 - workload->udp_share) * sent;
        double busy = served / workload->server_rate;
        double requests = served / 8 / workload->volume.bytes_down * workload->page.objects;
        busy = fmax(busy, requests * workload->page.service / workload->cores);
        if (times)
            busy = fmax(busy, open_connections(network, workload, times, i) / workload->max_connections);
        if (isnan(node->servers))
            node->servers = fmax(least_servers, ceil(2 * busy));
        node->lan_rate = fmax(least_lan_rate, ceil(2 * fmax(sent, received)));
        if (busy > (isnan(workload->servers) ? node->servers : workload->servers))
            cases_add(&few_servers, (Place){0}, node->name);
        if (fmax(sent, received) > workload->lan_rate)
            cases_add(&slow_lan, (Place){0}, node->name);
    }
    cases_warn(network->diagnostics, &few_servers,
               "nodes must send more than their servers can; raise servers, server_rate or max_connections, or with a "
               "service time cores");
    cases_warn(network->diagnostics, &slow_lan, "nodes have more traffic than lan_rate");
}
