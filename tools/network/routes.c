/* Sums along the routes of a network. */
#include "network/routes.h"

#include "net/routes.h"

struct Routes {
    const Network *network;
    Arena *arena;
    bool ecmp;
    const RouteTable *table;
    uint32_t *orders; /* for each destination, all nodes, each after its next hops */
};

static OrrNextHops next_hops(const Routes *routes, size_t node, size_t destination)
{
    OrrNextHops hops = route_table_next(routes->table, node, destination);
    if (!routes->ecmp && hops.count > 1)
        hops.count = 1;
    return hops;
}

/* Gives the next free place of the order. */
static uint32_t *add_to_order(const Routes *routes, uint32_t node, size_t destination, bool *added, uint32_t *order)
{
    if (added[node])
        return order;
    added[node] = true;
    OrrNextHops hops = next_hops(routes, node, destination);
    for (size_t i = 0; i < hops.count; i++)
        order = add_to_order(routes, routes->network->arcs[hops.links[i]].to, destination, added, order);
    *order = node;
    return order + 1;
}

const Routes *routes_find(const Network *network, bool ecmp, Arena *arena)
{
    RouteLink *links = ARENA_NEW(arena, RouteLink, network->arc_count);
    for (size_t i = 0; i < network->arc_count; i++) {
        const Arc *arc = &network->arcs[i];
        links[i] = (RouteLink){arc->from, arc->to, arc->down ? INFINITY : link_cost(arc->cost, arc->delay)};
    }
    Routes *routes = ARENA_NEW(arena, Routes, 1);
    *routes = (Routes){network, arena, ecmp,
                       route_table_find(network->node_count, links, network->arc_count, net_memory_of(arena)),
                       ARENA_NEW(arena, uint32_t, flow_count(network))};
    bool *added = ARENA_NEW(arena, bool, network->node_count);
    uint32_t *order = routes->orders;
    for (size_t destination = 0; destination < network->node_count; destination++) {
        memset(added, 0, network->node_count * sizeof *added);
        for (uint32_t node = 0; node < network->node_count; node++)
            order = add_to_order(routes, node, destination, added, order);
    }
    return routes;
}

bool routes_connect(const Routes *routes, size_t from, size_t to)
{
    return route_table_next(routes->table, from, to).count > 0;
}

bool routes_return(const Routes *routes, size_t from, size_t to)
{
    return routes_connect(routes, from, to) && routes_connect(routes, to, from);
}

bool routes_tie(const Routes *routes, size_t from, size_t to)
{
    for (OrrNextHops hops; (hops = route_table_next(routes->table, from, to)).count;) {
        if (hops.count > 1)
            return true;
        from = routes->network->arcs[hops.links[0]].to;
    }
    return false;
}

double *routes_carry(const Routes *routes, const double *matrix)
{
    const Network *network = routes->network;
    size_t count = network->node_count;
    double *loads = ARENA_NEW(routes->arena, double, network->arc_count);
    double *passing = ARENA_NEW(routes->arena, double, count);
    for (size_t destination = 0; destination < count; destination++) {
        for (size_t node = 0; node < count; node++)
            passing[node] = matrix[flow_index(network, node, destination)];
        for (size_t place = count; place-- > 0;) {
            uint32_t node = routes->orders[destination * count + place];
            OrrNextHops hops = next_hops(routes, node, destination);
            for (size_t i = 0; i < hops.count; i++) {
                double share = passing[node] / (double)hops.count;
                loads[hops.links[i]] += share;
                passing[network->arcs[hops.links[i]].to] += share;
            }
        }
    }
    return loads;
}

static double *along_paths(const Routes *routes, const double *by_arc, double (*combine)(double, double), double none)
{
    const Network *network = routes->network;
    double *by_flow = ARENA_NEW(routes->arena, double, flow_count(network));
    for (size_t i = 0; i < flow_count(network); i++) {
        size_t node = routes->orders[i], destination = i / network->node_count;
        OrrNextHops hops = next_hops(routes, node, destination);
        double sum = 0;
        for (size_t k = 0; k < hops.count; k++) {
            uint32_t arc = hops.links[k];
            sum += combine(by_arc[arc], by_flow[flow_index(network, network->arcs[arc].to, destination)]);
        }
        by_flow[flow_index(network, node, destination)] = hops.count ? sum / (double)hops.count : none;
    }
    return by_flow;
}

static double add(double a, double b)
{
    return a + b;
}

double *routes_sum(const Routes *routes, const double *by_arc)
{
    return along_paths(routes, by_arc, add, 0);
}

double *routes_least(const Routes *routes, const double *by_arc)
{
    return along_paths(routes, by_arc, fmin, INFINITY);
}

size_t routes_worst_arc(const Routes *routes, size_t from, size_t to, const double *by_arc)
{
    const Network *network = routes->network;
    bool reached[LIMIT_NETWORK_NODES] = {false};
    uint32_t pending[LIMIT_NETWORK_NODES] = {(uint32_t)from};
    size_t worst = next_hops(routes, from, to).links[0];
    for (size_t count = 1; count > 0;) {
        OrrNextHops hops = next_hops(routes, pending[--count], to);
        for (size_t i = 0; i < hops.count; i++) {
            uint32_t arc = hops.links[i], next = network->arcs[arc].to;
            if (by_arc[arc] > by_arc[worst])
                worst = arc;
            if (!reached[next])
                pending[count++] = next;
            reached[next] = true;
        }
    }
    return worst;
}
