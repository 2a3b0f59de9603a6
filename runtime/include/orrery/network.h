/* The routes through a network: least cost, then fewest hops, then the next node's name. Routers, the network
 * generator and the analytic stars all take them from here, so they agree. */
#ifndef ORRERY_NETWORK_H
#define ORRERY_NETWORK_H

#include <orrery/wiring.h>

/* One direction of a link. Nodes are numbered in order of name. */
typedef struct {
    uint32_t from, to;
    double cost; /* not negative; INFINITY for a link that is down */
} OrrRouteLink;

/* Links, by their places in the array that the routes were found from. */
typedef struct {
    const uint32_t *links;
    size_t count;
} OrrNextHops;

typedef struct OrrRoutes OrrRoutes;

/* Gives zeroed memory and never NULL, as orr_alloc() does. */
typedef void *OrrAllocate(void *owner, size_t count, size_t size);

/* A pure function of its arguments. Costs within one part in 1e9 are equal, so 1 ms + 2 ms ties with 3 ms. */
const OrrRoutes *orr_routes_find(size_t node_count, const OrrRouteLink *links, size_t link_count, OrrAllocate *allocate,
                                 void *owner);
/* The equally good links by which to leave `node`: none at the destination, or where there is no route. Plain routing
 * takes the first, and ECMP gives each an equal share. */
OrrNextHops orr_routes_next(const OrrRoutes *routes, size_t node, size_t destination);

/* The way from one slot of a router's `out` to the next router or host. */
typedef struct {
    uint32_t from, to;
    size_t slot;
    double delay; /* seconds of propagation */
    bool down;
    const OrrBlock *const *stars; /* those on the way, in order */
    size_t star_count;
    uint32_t reverse; /* the link in the other direction, or ORR_NO_LINK */
} OrrHop;
#define ORR_NO_LINK UINT32_MAX

/* A model's network, as found from its wiring. Nodes are the symbols of the family "address". A router is a star with
 * the parameters `address` and `routing`; any other star with an `address` is a host, where routes may end. */
typedef struct OrrNetwork OrrNetwork;

/* In setup. */
const OrrNetwork *orr_network(void *star);
const OrrRoutes *orr_network_routes(const OrrNetwork *network);
/* NULL if no router has that address. */
const OrrBlock *orr_network_router(const OrrNetwork *network, size_t node);
size_t orr_network_hop_count(const OrrNetwork *network);
/* `link` is as in OrrNextHops. */
const OrrHop *orr_network_hop(const OrrNetwork *network, size_t link);
/* All the links that leave a node, those that are down included. */
OrrNextHops orr_network_leaving(const OrrNetwork *network, size_t node);

/* A route that was chosen for one connection. Routers with adaptive routing follow it. It takes the second half of a
 * particle's payload. */
#define ORR_CIRCUIT_LINKS 30
typedef struct __attribute__((may_alias)) {
    uint8_t length, position;         /* a particle with no circuit has length 0 */
    uint8_t turns[ORR_CIRCUIT_LINKS]; /* at each router, a place among orr_network_leaving() */
} OrrCircuit;

static inline OrrCircuit *orr_circuit(OrrParticle *particle)
{
    return (OrrCircuit *)(void *)(particle->payload + ORR_PAYLOAD_SIZE - sizeof(OrrCircuit));
}

#endif
