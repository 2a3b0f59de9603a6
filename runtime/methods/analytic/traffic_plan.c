/* Reads from the wiring and the endpoints what goes where, and by which ports. */
#include "traffic.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Asks a node how it carries TCP traffic. */
static void open_port(Vertex *vertex)
{
    OrrNode *node = &vertex->node;
    OrrTcpLine *line = node->line = scratch_take(&vertex->network->lasting, 1, sizeof *line);
    line->rate = line->buffer = INFINITY;
    vertex->steps.carry(node, line);
    vertex->port = scratch_take(&vertex->network->lasting, 1, sizeof *vertex->port);
    *vertex->port =
        (TcpPort){line->rate, 1, line->delay, line->buffer, line->error_rate, line->framed_bytes, node->star};
}

static void add_port(Traffic *traffic, PathSegment *segment, Vertex *vertex)
{
    if (!vertex->port && vertex->steps.carry)
        open_port(vertex);
    if (vertex->port && vertex->port->rate > 0)
        STAR_PUSH(traffic->star, segment->ports, vertex->port);
    else
        segment->obstacle = vertex;
}

/* Follows the wire from one output. Where an output has several, the first leads on and the others are obstacles. */
static void trace(Traffic *traffic, PathSegment *segment, const Vertex *from, const char *output, size_t slot)
{
    STAR_PUSH(traffic->star, traffic->segments, segment);
    for (size_t steps = 0; steps < traffic->network->vertices.count; steps++) {
        const Edge *edge = from->edges.items, *end = edge + from->edges.count;
        while (edge < end && (edge->slot != slot || strcmp(edge->output, output) != 0))
            edge++;
        if (edge == end)
            return;
        segment->obstacle = edge->is_copy ? from : segment->obstacle;
        if (edge->to->is_terminus) {
            segment->end = edge->to;
            return;
        }
        add_port(traffic, segment, edge->to);
        from = edge->to;
        output = "out";
        slot = 0;
    }
}

static void find_routers(Traffic *traffic)
{
    for (uint32_t address = 0; address < traffic->address_count; address++) {
        const OrrBlock *block = orr_network_router(traffic->topology, address);
        Vertex *router = block ? network_vertex(traffic->network, block) : NULL;
        if (block && !router)
            orr_no_formula(traffic->star, NULL, orr_format(traffic->star, "the router '%s'", orr_block_path(block)));
        if (!router)
            continue;
        const char *routing = orr_block_text(block, "routing");
        router->is_terminus = true;
        router->address = address;
        traffic->destinations[address].router = router;
        traffic->destinations[address].is_ecmp = routing && strcmp(routing, "ecmp") == 0;
    }
}

static void connect_endpoint(Traffic *traffic, TrafficEndpoint *endpoint)
{
    Vertex *vertex = vertex_of(endpoint->node);
    DestinationTree *home = &traffic->destinations[endpoint->address.number];
    endpoint->uplink = scratch_take(&traffic->network->lasting, 1, sizeof(PathSegment));
    endpoint->downlink = scratch_take(&traffic->network->lasting, 1, sizeof(PathSegment));
    if (endpoint->kind == ENDPOINT_SERVERS) {
        vertex->port = &endpoint->lines;
        STAR_PUSH(traffic->star, endpoint->uplink->ports, vertex->port);
    }
    trace(traffic, endpoint->uplink, vertex, "out", 0);
    if (endpoint->kind == ENDPOINT_UDP)
        return;
    TrafficEndpoint **place = endpoint->kind == ENDPOINT_CLIENTS ? &home->clients : &home->servers;
    if (*place)
        orr_fail(endpoint->node->star, "address", "'%s' has this address too; give each pool its own",
                 orr_path((*place)->node->star));
    *place = endpoint;
    if (home->router) {
        trace(traffic, endpoint->downlink, home->router, endpoint->kind == ENDPOINT_CLIENTS ? "clients" : "servers", 0);
    } else {
        endpoint->downlink->end = vertex;
        STAR_PUSH(traffic->star, traffic->segments, endpoint->downlink);
    }
}

static void find_segments(Traffic *traffic)
{
    find_routers(traffic);
    for (size_t i = 0; i < orr_network_hop_count(traffic->topology); i++) {
        const OrrHop *hop = orr_network_hop(traffic->topology, i);
        trace(traffic, &traffic->hops[i], traffic->destinations[hop->from].router, "out", hop->slot);
    }
    for (size_t i = 0; i < traffic->network->endpoints.count; i++)
        connect_endpoint(traffic, traffic->network->endpoints.items[i]);
}

static int compare_peers(const void *key, const void *flow)
{
    uint32_t a = *(const uint32_t *)key, b = ((const PairFlow *)flow)->from;
    return (a > b) - (a < b);
}

static PairFlow *listed_flow(const TrafficEndpoint *clients, uint32_t from)
{
    return clients ? bsearch(&from, clients->flows, clients->flow_count, sizeof(PairFlow), compare_peers) : NULL;
}

static void add_leg(Traffic *traffic, Leg leg)
{
    Leg *kept = &traffic->legs[traffic->leg_count++];
    *kept = leg;
    STAR_PUSH(traffic->star, traffic->destinations[leg.to->address.number].legs, kept);
}

/* The server's segment size and first window count, so clients that meet others than their own get other habits. */
static const Habits *habits_with(TrafficEndpoint *clients, const TrafficEndpoint *servers)
{
    const PageShape *page = &clients->habits.page;
    if (servers->mss == page->mss && servers->initial_window == page->initial_window)
        return &clients->habits;
    Habits *habits = orr_alloc(clients->node->star, 1, sizeof *habits);
    *habits = clients->habits;
    habits->page.mss = servers->mss;
    habits->page.initial_window = servers->initial_window;
    habits->volume = page_volume(&habits->page);
    return habits;
}

static void add_transfers(Traffic *traffic, TrafficEndpoint *clients)
{
    void *star = clients->node->star;
    uint32_t here = clients->address.number;
    ModelledTransfer *transfers = orr_alloc(star, clients->flow_count, sizeof *transfers);
    for (PairFlow *flow = clients->flows; flow < clients->flows + clients->flow_count; flow++) {
        const DestinationTree *peer = &traffic->destinations[flow->from];
        if (flow->clients + flow->bulk == 0)
            continue;
        if (!peer->servers)
            orr_fail_as(star, "unknown-node", "peers",
                        "no web servers have the address '%s'; check its spelling, or give that node servers",
                        orr_symbol_name(star, "address", flow->from));
        PairFlow *back = listed_flow(peer->clients, here);
        if (!back) {
            back = orr_alloc(star, 1, sizeof *back);
            back->from = here;
            pair_flow_add_metrics(star, back, flow->from);
        }
        flow->transfer = transfers++;
        *flow->transfer = (ModelledTransfer){habits_with(clients, peer->servers), flow->clients, flow->bulk};
        add_leg(traffic, (Leg){peer->servers, clients, flow->transfer, .flow = flow});
        add_leg(traffic, (Leg){clients, peer->servers, flow->transfer, .flow = back});
        traffic->transfer_count++;
    }
}

static void add_datagrams(Traffic *traffic, TrafficEndpoint *source)
{
    void *star = source->node->star;
    for (size_t i = 0; i < source->destinations.count; i++) {
        uint32_t to = source->destinations.items[i].number;
        TrafficEndpoint *clients = traffic->destinations[to].clients;
        PairFlow *flow = listed_flow(clients, source->address.number);
        if (!flow)
            orr_no_formula(star, "destination",
                           orr_format(star, "UDP beside TCP, unless HttpClients at '%s' list its source as a peer",
                                      orr_symbol_name(star, "address", to)));
        add_leg(traffic, (Leg){source, clients, NULL, source->rates.items[source->rates.count > 1 ? i : 0], flow});
    }
}

/* Routes are no longer than the network is wide, which bounds the recursion. */
static void grow_tree(const Traffic *traffic, uint32_t to, uint32_t at, uint32_t *seen, DestinationTree *destination)
{
    if (seen[at] == to)
        return;
    seen[at] = to;
    OrrNextHops next = traffic_next_hops(traffic, at, to);
    for (size_t i = 0; i < next.count; i++)
        grow_tree(traffic, to, orr_network_hop(traffic->topology, next.links[i])->to, seen, destination);
    STAR_PUSH(traffic->star, destination->tree, at);
}

Traffic traffic_plan(QueueingNetwork *network)
{
    void *star = network->endpoints.items[0]->node->star;
    Traffic traffic = {star, network, orr_network(star), .address_count = orr_symbol_count(star, "address")};
    traffic.destinations = orr_alloc(star, traffic.address_count, sizeof(DestinationTree));
    traffic.hops = orr_alloc(star, orr_network_hop_count(traffic.topology), sizeof(PathSegment));
    find_segments(&traffic);

    size_t most_legs = 0;
    for (size_t i = 0; i < network->endpoints.count; i++)
        most_legs += 2 * network->endpoints.items[i]->flow_count + network->endpoints.items[i]->destinations.count;
    traffic.legs = orr_alloc(star, most_legs, sizeof(Leg));
    for (size_t i = 0; i < network->endpoints.count; i++)
        add_transfers(&traffic, network->endpoints.items[i]);
    for (size_t i = 0; i < network->endpoints.count; i++)
        add_datagrams(&traffic, network->endpoints.items[i]);

    uint32_t *seen = orr_alloc(star, traffic.address_count, sizeof *seen);
    for (uint32_t to = 1; to < traffic.address_count; to++) {
        DestinationTree *destination = &traffic.destinations[to];
        for (size_t i = 0; i < destination->legs.count; i++)
            grow_tree(&traffic, to, endpoint_attachment(destination->legs.items[i]->from), seen, destination);
    }
    return traffic;
}
