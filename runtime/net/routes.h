/* The routes between all pairs of nodes: least cost, then fewest hops, then the next node's name. Routers, the solvers
 * and the network tools all take them from here, so they agree. */
#ifndef NET_ROUTES_H
#define NET_ROUTES_H

#include "net/memory.h"

#include <orrery/network.h>

#include <math.h>

/* One direction of a link. Nodes are numbered in order of name. */
typedef struct {
    uint32_t from, to;
    double cost; /* not negative; INFINITY for a link that is down */
} RouteLink;

/* `cost` is NaN for a link that states none. */
static inline double link_cost(double cost, double delay)
{
    return isnan(cost) ? delay : cost;
}

/* Costs within one part in 1e9 are equal, so 1 ms + 2 ms ties with 3 ms. */
static inline bool is_least_cost(double cost, double least)
{
    return cost <= least * (1 + 1e-9) && cost < INFINITY;
}

typedef struct RouteTable RouteTable;

const RouteTable *route_table_find(size_t node_count, const RouteLink *links, size_t link_count, NetMemory memory);
/* As orr_network_next(). Links go by their places in the array that the table was found from. */
OrrNextHops route_table_next(const RouteTable *table, size_t node, size_t destination);

#endif
