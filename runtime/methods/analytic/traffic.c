/* The rounds of TCP traffic. The ports' waits and losses give each path's condition, that gives each transfer's pace,
 * and that gives each port's load, from which it takes a new wait and loss. */
#include "traffic.h"

#include "requests.h"

#include <math.h>

enum { MOST_ROUNDS = 1000 };
/* Of a port's pressure. It widens with the rounds, to 1% in the last: between two full ports on one path the pressure
 * shifts very slowly, while the loads no longer move. */
static const double FIRST_TOLERANCE = 1e-6;

static void add_load(PortLoad *sum, const PortLoad *load, double share, size_t parts)
{
    for (size_t part = 0; part < parts; part++)
        sum->of[part] += share * load->of[part];
}

static void assess_segments(Traffic *traffic)
{
    for (size_t i = 0; i < traffic->segments.count; i++) {
        PathSegment *segment = traffic->segments.items[i];
        segment->condition = (PathCondition){.survival = segment->end || segment->obstacle ? 1 : 0};
        segment->load = (PortLoad){0};
        for (size_t k = 0; k < segment->ports.count; k++) {
            TcpPort *port = segment->ports.items[k];
            PathCondition own = {port->delay + port->wait, 1 / port->rate, 1 / port->rate, port_survival(port)};
            segment->condition = condition_joined(segment->condition, own);
            port->load = (PortLoad){0};
        }
    }
}

/* `onward` gets the condition from each address of the tree to its root. */
static void assess_legs(Traffic *traffic, uint32_t to, PathCondition *onward)
{
    const DestinationTree *destination = &traffic->destinations[to];
    for (size_t i = 0; i < destination->tree.count; i++) {
        uint32_t at = destination->tree.items[i];
        OrrNextHops next = traffic_next_hops(traffic, at, to);
        PathCondition mean = {.survival = at == to};
        for (size_t k = 0; k < next.count; k++) {
            PathCondition way = condition_joined(traffic->hops[next.links[k]].condition,
                                                 onward[orr_network_hop(traffic->topology, next.links[k])->to]);
            double share = 1 / (double)next.count;
            mean = (PathCondition){mean.delay + share * way.delay, mean.per_bit + share * way.per_bit,
                                   mean.slowest + share * way.slowest, mean.survival + share * way.survival};
        }
        onward[at] = mean;
    }
    for (size_t i = 0; i < destination->legs.count; i++) {
        Leg *leg = destination->legs.items[i];
        leg->condition =
            condition_joined(condition_joined(leg->from->uplink->condition, onward[endpoint_attachment(leg->from)]),
                             leg->to->downlink->condition);
    }
}

/* What a leg's sender sends. Servers send again what is lost. */
static PortLoad leg_load(const Leg *leg)
{
    if (!leg->transfer) {
        double rate = leg->udp_rate;
        return (PortLoad){{[LOAD_BITS] = rate, [LOAD_PACKETS] = rate / (8 * leg->from->size)}};
    }
    bool is_down = leg->from->kind == ENDPOINT_SERVERS;
    PortLoad load = transfer_load(leg->transfer, is_down);
    for (size_t part = 0; is_down && leg->condition.survival > 0 && part < LOAD_FOR_ROUNDS; part++)
        load.of[part] /= leg->condition.survival;
    return load;
}

/* `arriving` is all zero before and after. */
static void spread_legs(Traffic *traffic, uint32_t to, PortLoad *arriving, size_t parts)
{
    const DestinationTree *destination = &traffic->destinations[to];
    for (size_t i = 0; i < destination->legs.count; i++) {
        const Leg *leg = destination->legs.items[i];
        PortLoad load = leg_load(leg);
        double last_stretch = leg->to->downlink->condition.survival;
        add_load(&leg->from->uplink->load, &load, 1, parts);
        add_load(&arriving[endpoint_attachment(leg->from)], &load, leg->from->uplink->condition.survival, parts);
        add_load(&leg->to->downlink->load, &load, last_stretch > 0 ? leg->condition.survival / last_stretch : 0, parts);
    }
    for (size_t i = destination->tree.count; i-- > 0;) {
        uint32_t at = destination->tree.items[i];
        OrrNextHops next = traffic_next_hops(traffic, at, to);
        for (size_t k = 0; k < next.count; k++) {
            PathSegment *hop = &traffic->hops[next.links[k]];
            add_load(&hop->load, &arriving[at], 1 / (double)next.count, parts);
            add_load(&arriving[orr_network_hop(traffic->topology, next.links[k])->to], &arriving[at],
                     hop->condition.survival / (double)next.count, parts);
        }
        arriving[at] = (PortLoad){0};
    }
}

static void load_ports(Traffic *traffic)
{
    for (size_t i = 0; i < traffic->segments.count; i++) {
        const PathSegment *segment = traffic->segments.items[i];
        if (segment->obstacle && segment->load.of[LOAD_BITS] > 0)
            orr_no_formula(segment->obstacle->node.star, NULL, "TCP traffic through this block, or copied after it");
        double share = 1;
        for (size_t k = 0; k < segment->ports.count; k++) {
            add_load(&segment->ports.items[k]->load, &segment->load, share, LOAD_COUNT);
            share *= port_survival(segment->ports.items[k]);
        }
    }
}

/* Gives the greatest relative change in a transfer's pace. */
static double run_round(Traffic *traffic, PathCondition *onward, PortLoad *arriving, size_t parts)
{
    assess_segments(traffic);
    for (uint32_t to = 1; to < traffic->address_count; to++)
        assess_legs(traffic, to, onward);
    double change = 0;
    for (Leg *leg = traffic->legs; leg < traffic->legs + 2 * traffic->transfer_count; leg += 2) {
        double before = leg->transfer->pages.rate + leg->transfer->segments.rate;
        transfer_adjust(leg->transfer, &leg[0].condition, &leg[1].condition);
        double after = leg->transfer->pages.rate + leg->transfer->segments.rate;
        change = after > 0 && fabs(before - after) > change * after ? fabs(before - after) / after : change;
    }
    for (uint32_t to = 1; to < traffic->address_count; to++)
        spread_legs(traffic, to, arriving, parts);
    load_ports(traffic);
    return change;
}

/* Gives the greatest distance of a port from its balance, and that port's star. */
static double adjust_ports(const Traffic *traffic, const void **restless)
{
    double greatest = 0;
    for (size_t i = 0; i < traffic->network->vertices.count; i++) {
        const Vertex *vertex = traffic->network->vertices.items[i];
        double distance = vertex->port ? port_adjust(vertex->port) : 0;
        if (distance > greatest) {
            greatest = distance;
            *restless = vertex->node.star;
        }
    }
    return greatest;
}

static void settle(Traffic *traffic)
{
    PathCondition *onward = orr_alloc(traffic->star, traffic->address_count, sizeof *onward);
    PortLoad *arriving = orr_alloc(traffic->star, traffic->address_count, sizeof *arriving);
    const void *restless = traffic->star;
    bool has_requests = traffic->network->request_chains.count > 0;
    if (has_requests) { /* so that the ports never see more than the servers let through */
        requests_find_paths(traffic->network);
        run_round(traffic, onward, arriving, LOAD_FOR_ROUNDS);
        requests_adjust(traffic->network);
    }
    for (size_t round = 0;; round++) {
        double change = run_round(traffic, onward, arriving, LOAD_FOR_ROUNDS);
        double distance = adjust_ports(traffic, &restless);
        if (has_requests)
            distance = fmax(distance, requests_adjust(traffic->network));
        orr_log(traffic->star, 2, "round %zu: paces move by %.3g; %s is %.3g from balance", round, change,
                orr_path(restless), distance);
        if (distance < FIRST_TOLERANCE * (1 + pow((double)round / 10, 2)))
            break;
        if (round == MOST_ROUNDS)
            orr_fail_as(restless, "wrong-method", NULL,
                        "the TCP traffic through it does not settle; use simulation instead");
    }
    run_round(traffic, onward, arriving, LOAD_COUNT);
}

static void count_leg(const Leg *leg)
{
    const ModelledTransfer *transfer = leg->transfer;
    leg->flow->bits += leg_load(leg).of[LOAD_BITS] * leg->condition.survival;
    if (!transfer || leg->from->kind != ENDPOINT_SERVERS || transfer->pages.rate + transfer->segments.rate == 0)
        return;
    double seconds = transfer->pages.rate > 0 ? transfer->pages.rate * transfer->page_time : 0;
    leg->to->page_rate += transfer->pages.rate;
    leg->to->page_seconds += seconds;
    leg->to->is_kept_waiting |= transfer->server_time > 0;
    leg->from->greatest_loss = fmax(leg->from->greatest_loss, 1 - leg->condition.survival);
    leg->from->requests += transfer->pages.rate * transfer->habits->page.objects;
}

static void warn_of_cut(const Leg *leg)
{
    const void *star = leg->from->node->star;
    orr_warn_as(star, "no-route", NULL, "there is no route from '%s' to '%s', so that traffic is lost",
                orr_symbol_name(star, "address", leg->from->address.number),
                orr_symbol_name(star, "address", leg->to->address.number));
}

static void answer_line(OrrTcpLine *line, const TcpPort *port)
{
    PortAnswer answer = port_answer(port);
    line->basis = TRAFFIC_BASIS;
    line->offered_packet_rate = port->load.of[LOAD_PACKETS];
    line->packet_rate = answer.packet_rate;
    line->throughput = answer.throughput;
    line->utilization = answer.utilization;
    line->loss = answer.loss;
    line->wait = answer.wait;
    line->engset_load = orr_answer(answer.engset.load, ENGSET_BASIS);
    line->engset_page_time = orr_answer(answer.engset.page_time, ENGSET_BASIS);
}

static bool has_jobs(const OrrNode *node)
{
    for (size_t i = 0; i < node->visits.count; i++)
        if (node->visits.items[i]->rate > 0)
            return true;
    return false;
}

/* Every line has its answer before any is reported, as a node may read its neighbour's. */
static void report_lines(const QueueingNetwork *network)
{
    for (size_t i = 0; i < network->vertices.count; i++) {
        const Vertex *vertex = network->vertices.items[i];
        if (vertex->node.line && vertex->steps.report_carried)
            answer_line(vertex->node.line, vertex->port);
    }
    for (size_t i = 0; i < network->vertices.count; i++) {
        Vertex *vertex = network->vertices.items[i];
        OrrNode *node = &vertex->node;
        if (node->line && has_jobs(node) && vertex->port->load.of[LOAD_BITS] > 0)
            orr_no_formula(node->star, NULL, "jobs that share a line with TCP traffic (a UdpSource may)");
        if (node->line && !has_jobs(node) && vertex->steps.report_carried)
            vertex->steps.report_carried(node, node->line);
    }
}

void traffic_report(Traffic *traffic)
{
    size_t cut = 0;
    for (const Leg *leg = traffic->legs; leg < traffic->legs + traffic->leg_count; leg++) {
        count_leg(leg);
        if (leg->condition.survival == 0 && cut++ < 3)
            warn_of_cut(leg);
    }
    for (const Leg *leg = traffic->legs; leg < traffic->legs + traffic->leg_count; leg++)
        pair_flow_report(traffic->star, leg->flow);
    report_lines(traffic->network);
    for (size_t i = 0; i < traffic->network->endpoints.count; i++)
        traffic->network->endpoints.items[i]->report(traffic->network->endpoints.items[i]);
}

void traffic_open(QueueingNetwork *network)
{
    for (size_t i = 0; i < network->endpoints.count; i++)
        if (network->endpoints.items[i]->kind != ENDPOINT_UDP)
            return;
    for (size_t i = 0; i < network->endpoints.count; i++) {
        network->endpoints.items[i]->inject(network->endpoints.items[i]);
        network->endpoints.items[i]->report(network->endpoints.items[i]);
    }
    network->endpoints.count = 0;
}

Traffic traffic_settle(QueueingNetwork *network)
{
    Traffic traffic = traffic_plan(network);
    settle(&traffic);
    return traffic;
}
