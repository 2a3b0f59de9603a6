/* A model's routers and the links between them, as found from its wiring. It needs no run. */
#ifndef NET_TOPOLOGY_H
#define NET_TOPOLOGY_H

#include "net/memory.h"
#include "net/routes.h"

#include <orrery/network.h>

typedef struct {
    size_t node_count;             /* the symbols of the family "address", counting 0 */
    const OrrBlock **routers;      /* by node; NULL at a host */
    OrrNextHops *leaving;          /* by node */
    VECTOR(OrrHop) hops;           /* in order of the node that they leave */
    VECTOR(const OrrBlock *) ends; /* for each hop, the router or host that it leads to */
    const OrrBlock *rival;         /* the first router whose address an earlier one has, or NULL */
} Topology;

/* `stars` are all those of the model, by orr_block_index(). */
Topology topology_find(const OrrBlock *const *stars, size_t star_count, size_t node_count, NetMemory memory);
/* In a run: a hop with the delay, cost and state that it has at a time. `until` is as in orr_block_number_at(). */
OrrHop topology_hop_at(const Topology *topology, size_t link, const void *star, OrrTime time, OrrTime *until);
/* In a star's setup, which fails if the cost is negative. */
RouteLink route_link_of(void *star, const OrrHop *hop);
bool follows_routes(const OrrBlock *router);

#endif
