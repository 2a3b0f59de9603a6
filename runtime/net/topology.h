/* A model's routers and the links between them, as found from its wiring. It needs no run. */
#ifndef NET_TOPOLOGY_H
#define NET_TOPOLOGY_H

#include "net/memory.h"

#include <orrery/network.h>

typedef struct {
    size_t node_count;        /* the symbols of the family "address", counting 0 */
    const OrrBlock **routers; /* by node; NULL at a host */
    OrrNextHops *leaving;     /* by node */
    VECTOR(OrrHop) hops;      /* in order of the node that they leave */
    const OrrBlock *rival;    /* the first router whose address an earlier one has, or NULL */
} Topology;

/* `stars` are all those of the model, by orr_block_index(). */
Topology topology_find(const OrrBlock *const *stars, size_t star_count, size_t node_count, NetMemory memory);

#endif
