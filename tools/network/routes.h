/* Following the routers' own routes: what they put on each link, and what each flow meets on its way. */
#ifndef NETWORK_ROUTES_H
#define NETWORK_ROUTES_H

#include "network/network.h"

typedef struct Routes Routes;

/* They avoid the arcs that are down now. Their results come from `arena`. */
const Routes *routes_find(const Network *network, bool ecmp, Arena *arena);
/* False from a node to itself. */
bool routes_connect(const Routes *routes, size_t from, size_t to);
/* Whether there is a route there and one back, as TCP needs. */
bool routes_return(const Routes *routes, size_t from, size_t to);
/* Whether two next hops from `from` are equally good. */
bool routes_tie(const Routes *routes, size_t from, size_t to);

/* Each arc's load under a matrix, which goes by flow_index(). What has no route goes nowhere. */
double *routes_carry(const Routes *routes, const double *matrix);
/* For each flow, the sum or the least of a number that each arc has; under ECMP, the mean over its paths. */
double *routes_sum(const Routes *routes, const double *by_arc);
double *routes_least(const Routes *routes, const double *by_arc);
/* Of the arcs that a flow uses, the one with the largest number. The flow must have a route. */
size_t routes_worst_arc(const Routes *routes, size_t from, size_t to, const double *by_arc);

#endif
