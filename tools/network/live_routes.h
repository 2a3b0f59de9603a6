/* Routes and their loads, kept up to date while costs change. A change mends only the routes that it touches, and can
 * be taken back. They are the routes of net/routes.h. */
#ifndef NETWORK_LIVE_ROUTES_H
#define NETWORK_LIVE_ROUTES_H

#include "network/network.h"

/* An arc, as one of its ends sees it. */
typedef struct {
    uint32_t arc, node; /* at the other end */
} Neighbour;

typedef struct {
    const Neighbour *first, *end; /* in order of name */
} Neighbours;

/* For each node, the arcs that leave it, or else those that enter it. */
const Neighbours *neighbours_find(const Network *network, bool leaving, Arena *arena);

/* A node that waits in a search. */
typedef struct {
    double key;
    uint32_t node;
} WaitingNode;
typedef VECTOR(WaitingNode) NodeHeap;
void node_heap_add(Arena *arena, NodeHeap *heap, double key, uint32_t node);
/* The one with the least key. */
WaitingNode node_heap_take(NodeHeap *heap);

typedef struct {
    size_t arc;
    double cost; /* INFINITY takes it down */
} ArcCost;

typedef struct LiveRoutes LiveRoutes;

/* They carry several matrices side by side, each by flow_index(). What has no route goes nowhere. */
LiveRoutes *live_routes_create(const Network *network, bool ecmp, const double *const *matrices, size_t count,
                               Arena *arena);
/* Gives a mark for live_routes_undo(). No arc may come twice. */
size_t live_routes_change(LiveRoutes *routes, const ArcCost *changes, size_t count);
/* Takes back the change that gave this mark, and all later ones. */
void live_routes_undo(LiveRoutes *routes, size_t mark);
/* Forgets how to take back the changes so far. */
void live_routes_keep(LiveRoutes *routes);

/* By arc, and within an arc by matrix. It stays in place, and does not depend on the changes that led there. */
const double *live_routes_loads(const LiveRoutes *routes);
/* By arc; it stays in place. */
const double *live_routes_costs(const LiveRoutes *routes);
/* INFINITY if there is no route. */
double live_routes_distance(const LiveRoutes *routes, size_t from, size_t to);
bool live_routes_use(const LiveRoutes *routes, size_t arc, size_t destination);
/* Whether every node has a route to every other. */
bool live_routes_are_whole(const LiveRoutes *routes);
/* All the work so far, in visits to a node: a measure of time that is the same on every machine. */
double live_routes_work(const LiveRoutes *routes);

#endif
