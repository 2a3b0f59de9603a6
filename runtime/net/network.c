/* <orrery/network.h>: a run's topology and routes, found once and shared by its stars. */
#include "net/routes.h"
#include "net/topology.h"

struct OrrNetwork {
    Topology topology;
    const RouteTable *routes;
};

static Topology find_topology(void *star, NetMemory memory)
{
    size_t count = orr_star_count(star);
    const OrrBlock **stars = NET_NEW(memory, const OrrBlock *, count);
    for (size_t i = 0; i < count; i++)
        stars[i] = orr_star_at(star, i);
    Topology topology = topology_find(stars, count, orr_symbol_count(star, "address"), memory);
    if (topology.rival)
        orr_fail_as(star, "duplicate-name", NULL,
                    "the routers '%s' and '%s' both have the address '%s'; give each its own",
                    orr_block_path(topology.routers[(size_t)orr_block_number(topology.rival, "address")]),
                    orr_block_path(topology.rival), orr_block_text(topology.rival, "address"));
    return topology;
}

static const RouteTable *find_routes(void *star, const Topology *topology, NetMemory memory)
{
    RouteLink *links = NET_NEW(memory, RouteLink, topology->hops.count + 1);
    for (size_t i = 0; i < topology->hops.count; i++) {
        const OrrHop *hop = &topology->hops.items[i];
        if (hop->cost < 0)
            orr_fail_as(star, "out-of-range", NULL, "the link through '%s' has a negative cost",
                        orr_block_path(hop->stars[0]));
        links[i] = (RouteLink){hop->from, hop->to, hop->down ? INFINITY : hop->cost};
    }
    return route_table_find(topology->node_count, links, topology->hops.count, memory);
}

static const void *build_network(void *star)
{
    NetMemory memory = {orr_alloc, star};
    OrrNetwork *network = NET_NEW(memory, OrrNetwork, 1);
    network->topology = find_topology(star, memory);
    network->routes = find_routes(star, &network->topology, memory);
    return network;
}

const OrrNetwork *orr_network(void *star)
{
    return orr_shared(star, "network", build_network);
}

const OrrBlock *orr_network_router(const OrrNetwork *network, size_t node)
{
    return network->topology.routers[node];
}

size_t orr_network_hop_count(const OrrNetwork *network)
{
    return network->topology.hops.count;
}

const OrrHop *orr_network_hop(const OrrNetwork *network, size_t link)
{
    return &network->topology.hops.items[link];
}

OrrNextHops orr_network_leaving(const OrrNetwork *network, size_t node)
{
    return network->topology.leaving[node];
}

OrrNextHops orr_network_next(const OrrNetwork *network, size_t node, size_t destination)
{
    return route_table_next(network->routes, node, destination);
}
