/* A model's network, as found from its wiring, and the routes through it: least cost, then fewest hops, then the next
 * node's name. Nodes are the symbols of the family "address". A star with an `address` is a router if it has that role
 * (see <orrery/roles.h>), and otherwise a host, where routes may end. */
#ifndef ORRERY_NETWORK_H
#define ORRERY_NETWORK_H

#include <orrery/wiring.h>

typedef struct OrrNetwork OrrNetwork;

/* Links, by their numbers for orr_network_hop(). */
typedef struct {
    const uint32_t *links;
    size_t count;
} OrrNextHops;

/* One direction of a link: the way from a slot of a router's main output to the next router or host. */
typedef struct {
    uint32_t from, to;
    size_t slot;
    double delay;                 /* seconds of propagation */
    bool down;                    /* a block on the way has `down` set, so no route takes it */
    const OrrBlock *const *stars; /* those on the way, in order */
    size_t star_count;
    uint32_t reverse; /* the link in the other direction, or ORR_NO_LINK */
    double cost;      /* the `cost` of the blocks on the way, or else the delay */
} OrrHop;
#define ORR_NO_LINK UINT32_MAX

/* In setup. The other functions may be called at any time. */
ORR_API const OrrNetwork *orr_network(void *star);
/* NULL if no router has that address. */
ORR_API const OrrBlock *orr_network_router(const OrrNetwork *network, size_t node);
ORR_API size_t orr_network_hop_count(const OrrNetwork *network);
ORR_API const OrrHop *orr_network_hop(const OrrNetwork *network, size_t link);
/* All the links that leave a node, those that are down included. */
ORR_API OrrNextHops orr_network_leaving(const OrrNetwork *network, size_t node);
/* The equally good links by which to leave `node`: none at the destination, or where there is no route. Plain routing
 * takes the first, and ECMP gives each an equal share. */
ORR_API OrrNextHops orr_network_next(const OrrNetwork *network, size_t node, size_t destination);
/* The same for the network as it is at some time: see <orrery/changes.h>. If they change before `*until`, that is
 * lowered. All the other functions tell of the network that the run starts with. */
ORR_API OrrNextHops orr_network_next_at(const OrrNetwork *network, size_t node, size_t destination, OrrTime time,
                                        OrrTime *until);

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
