/* How a network's routes change during a run. All of that is known beforehand, so it is worked out once, and only what
 * differs from the routes before is kept. */
#ifndef NET_REROUTING_H
#define NET_REROUTING_H

#include "net/routes.h"
#include "net/topology.h"

/* From this time on, a node has other links toward one destination. */
typedef struct {
    uint32_t node, destination;
    OrrTime time;
    OrrNextHops next;
} RouteChange;

typedef struct {
    const RouteChange *items; /* in order of node, destination and time */
    size_t count;
} RouteChanges;

/* In a star's setup. `links` and `routes` are those that the run starts with. */
RouteChanges route_changes_find(void *star, const Topology *topology, const RouteLink *links, const RouteTable *routes);
/* The one that is in force at a time, or NULL. It lowers `*until` to the time of the next. */
const RouteChange *route_change_at(RouteChanges changes, size_t node, size_t destination, OrrTime time, OrrTime *until);

#endif
