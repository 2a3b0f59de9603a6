/* TCP traffic, and the UDP that goes with it. A network has a flow for each pair of nodes, so these are not kinds of
 * job: all that goes to one destination is summed along its tree of routes. */
#ifndef METHODS_ANALYTIC_TRAFFIC_H
#define METHODS_ANALYTIC_TRAFFIC_H

#include "endpoint.h"
#include "network.h"
#include "next_hops.h"

/* The ports from one router or endpoint to the next. */
typedef struct PathSegment {
    VECTOR(TcpPort *) ports;
    const Vertex *end;      /* NULL if it leads nowhere */
    const Vertex *obstacle; /* a block on the way that has no formula for TCP */
    PathCondition condition;
    PortLoad load;
} PathSegment;

/* One direction of a transfer, or a UDP flow. */
typedef struct {
    TrafficEndpoint *from, *to;
    ModelledTransfer *transfer;
    double udp_rate;
    PairFlow *flow;
    PathCondition condition;
} Leg;

/* All that goes to one address. */
typedef struct {
    TrafficEndpoint *clients, *servers;
    const Vertex *router;
    bool is_ecmp;
    VECTOR(Leg *) legs;
    VECTOR(uint32_t) tree; /* the addresses on the legs' routes, each after all that it leads to */
} DestinationTree;

typedef struct {
    void *star;
    QueueingNetwork *network;
    const OrrNetwork *topology;
    DestinationTree *destinations; /* by address */
    size_t address_count;
    PathSegment *hops; /* as in the topology */
    VECTOR(PathSegment *) segments;
    Leg *legs; /* each transfer's two, toward the clients first; then UDP */
    size_t leg_count, transfer_count;
} Traffic;

static inline OrrNextHops traffic_next_hops(const Traffic *traffic, uint32_t at, uint32_t to)
{
    const DestinationTree *here = &traffic->destinations[at];
    return here->router ? next_hops_taken(traffic->topology, at, to, here->is_ecmp) : (OrrNextHops){0};
}

/* The address at which an endpoint's packets enter the routes; 0 if they lead nowhere. */
static inline uint32_t endpoint_attachment(const TrafficEndpoint *endpoint)
{
    return endpoint->uplink->end ? endpoint->uplink->end->address : 0;
}

/* Steps of network_solve(). The last two need endpoints. */
void traffic_open(QueueingNetwork *network);
Traffic traffic_settle(QueueingNetwork *network);
void traffic_report(Traffic *traffic);

/* Finds the segments, the legs and the trees. */
Traffic traffic_plan(QueueingNetwork *network);

#endif
