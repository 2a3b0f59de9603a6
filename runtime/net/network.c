/* <orrery/network.h>: a run's topology and routes, found once and shared by its stars. */
#include "net/rerouting.h"

struct OrrNetwork {
    Topology topology;
    const RouteTable *routes;
    RouteChanges changes;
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

static void warn_of_fixed_routes(void *star, const OrrNetwork *network)
{
    for (size_t i = 0; i < network->changes.count; i++) {
        const OrrBlock *router = network->topology.routers[network->changes.items[i].node];
        if (follows_routes(router))
            continue;
        orr_warn_as(
            star, "not-modelled", NULL,
            "the routes change during the run, but %s has no `convergence`, and keeps those that it starts with",
            orr_block_path(router));
        return;
    }
}

static const void *build_network(void *star)
{
    NetMemory memory = {orr_alloc, star};
    OrrNetwork *network = NET_NEW(memory, OrrNetwork, 1);
    network->topology = find_topology(star, memory);
    const Topology *topology = &network->topology;
    RouteLink *links = NET_NEW(memory, RouteLink, topology->hops.count + 1);
    for (size_t i = 0; i < topology->hops.count; i++)
        links[i] = route_link_of(star, &topology->hops.items[i]);
    network->routes = route_table_find(topology->node_count, links, topology->hops.count, memory);
    network->changes = route_changes_find(star, topology, links, network->routes);
    warn_of_fixed_routes(star, network);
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

OrrNextHops orr_network_next_at(const OrrNetwork *network, size_t node, size_t destination, OrrTime time,
                                OrrTime *until)
{
    const RouteChange *change = route_change_at(network->changes, node, destination, time, until);
    return change ? change->next : orr_network_next(network, node, destination);
}
