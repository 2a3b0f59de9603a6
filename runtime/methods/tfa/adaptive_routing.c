/* Counts the connections on each link, and finds the cheapest path among them. */
#include "methods/tfa/adaptive_routing.h"

#include <orrery/star.h>

#include <math.h>
#include <string.h>

#define TIE_BREAK 1e-9 /* relative size of the random part of a line's cost */

typedef struct {
    double cost;
    uint32_t link; /* by which the cheapest path arrives */
    bool done;
} SearchLabel;

struct AdaptiveRouting {
    const OrrNetwork *network;
    double switch_cost, connection_cost;
    double *connections; /* on each link, whichever end called */
    SearchLabel *labels; /* for each node */
    size_t node_count;
    OrrRandom random;
};

AdaptiveRouting *adaptive_routing_new(void *star, double switch_cost, double connection_cost)
{
    AdaptiveRouting *routing = orr_alloc(star, 1, sizeof *routing);
    *routing = (AdaptiveRouting){orr_network(star), switch_cost, connection_cost};
    routing->node_count = orr_symbol_count(star, "address");
    routing->connections = orr_alloc(star, orr_network_hop_count(routing->network), sizeof *routing->connections);
    routing->labels = orr_alloc(star, routing->node_count, sizeof *routing->labels);
    routing->random = orr_stream(star, "ties");
    return routing;
}

static void relax_links(AdaptiveRouting *routing, size_t node)
{
    OrrNextHops leaving = orr_network_leaving(routing->network, node);
    for (size_t i = 0; i < leaving.count; i++) {
        uint32_t link = leaving.links[i];
        const OrrHop *hop = orr_network_hop(routing->network, link);
        if (hop->down || hop->reverse == ORR_NO_LINK || orr_network_hop(routing->network, hop->reverse)->down)
            continue;
        double step = routing->switch_cost + routing->connection_cost * routing->connections[link];
        double cost = routing->labels[node].cost + step * (1 + TIE_BREAK * orr_uniform(&routing->random));
        SearchLabel *next = &routing->labels[hop->to];
        if (!next->done && cost < next->cost)
            *next = (SearchLabel){cost, link, false};
    }
}

/* Dijkstra's method. False if there is no path. */
static bool search(AdaptiveRouting *routing, size_t from, size_t to)
{
    for (size_t node = 0; node < routing->node_count; node++)
        routing->labels[node] = (SearchLabel){.cost = node == from ? 0 : INFINITY};
    for (size_t node = from; node != to;) {
        routing->labels[node].done = true;
        relax_links(routing, node);
        double least = INFINITY;
        for (size_t other = 0; other < routing->node_count; other++) {
            if (!routing->labels[other].done && routing->labels[other].cost < least) {
                least = routing->labels[other].cost;
                node = other;
            }
        }
        if (isinf(least))
            return false;
    }
    return true;
}

CircuitOutcome adaptive_routing_choose(AdaptiveRouting *routing, uint32_t from, uint32_t to, CircuitPath *path)
{
    if (!search(routing, from, to))
        return CIRCUIT_UNREACHABLE;
    path->count = 0;
    for (uint32_t node = to; node != from; node = orr_network_hop(routing->network, path->links[0])->from) {
        if (path->count == ORR_CIRCUIT_LINKS)
            return CIRCUIT_TOO_LONG;
        memmove(path->links + 1, path->links, path->count++ * sizeof *path->links);
        path->links[0] = routing->labels[node].link;
    }
    return CIRCUIT_FOUND;
}

void adaptive_routing_connect(AdaptiveRouting *routing, const CircuitPath *path, double count)
{
    for (size_t i = 0; i < path->count; i++) {
        routing->connections[path->links[i]] += count;
        routing->connections[orr_network_hop(routing->network, path->links[i])->reverse] += count;
    }
}
