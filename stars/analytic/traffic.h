/* TCP traffic, and the UDP that goes with it. A network has a flow for each pair of nodes, so these are not kinds of
 * job: all that goes to one destination is summed along its tree of routes. */
#ifndef ANALYTIC_TRAFFIC_H
#define ANALYTIC_TRAFFIC_H

#include "network.h"
#include "transfer_model.h"

#include <orrery/network.h>

#define TRAFFIC_NOTE "approximate: Below's round-trip model, with queues that slow TCP"
#define ENGSET_NOTE "approximate: the TCP-modified Engset model"

typedef enum { ROUTING_SHORTEST, ROUTING_ECMP, ROUTING_ADAPTIVE } Routing;

typedef struct {
    Node node;
    OrrSymbol address;
    Routing routing;
    OrrBus out;
    OrrOutput clients, servers;
    const OrrNetwork *topology;
    OrrGauge unroutable;
} Router;

extern const Role router_role;

static inline OrrNextHops router_next_hops(const Router *router, size_t destination)
{
    OrrNextHops next = orr_network_next(router->topology, router->address.number, destination);
    next.count = router->routing == ROUTING_ECMP || next.count == 0 ? next.count : 1;
    return next;
}

/* The ports from one router or host to the next. */
typedef struct {
    LIST_OF(Port *) ports;
    const Node *end;      /* NULL if it leads nowhere */
    const Node *obstacle; /* a block on the way that has no formula for TCP */
    Condition condition;
    Load load;
} Segment;

typedef enum { HOST_CLIENTS, HOST_SERVERS, HOST_UDP } HostKind;

/* What is reported as flow[from:to]. */
typedef struct {
    uint32_t from;
    double target, clients, bulk;
    double bits; /* delivered per second */
    Transfer *transfer;
    OrrGauge throughput, goodput, pages, page_time;
} Flow;

/* The first member of its star. */
typedef struct Host {
    Node node;
    HostKind kind;
    OrrSymbol address;
    OrrOutput out;
    Segment uplink, downlink;

    /* Clients: in order of peer. */
    Flow *flows;
    size_t flow_count;
    Habits habits;
    /* Servers: their own lines, and what of a page's shape is theirs to say. */
    Port lines;
    double mss, initial_window;
    /* UDP */
    OrrSymbols destinations;
    OrrList rates;
    double size;

    void (*inject)(struct Host *host); /* UDP in a model without TCP: makes kinds of job of it */
    void (*report)(struct Host *host);
    double page_rate, page_seconds, requests; /* sums over its transfers, for `report` */
} Host;

/* One direction of a transfer, or a UDP flow. */
typedef struct {
    Host *from, *to;
    Transfer *transfer;
    double udp_rate;
    Flow *flow;
    Condition condition;
} Leg;

/* All that goes to one address. */
typedef struct {
    Host *clients, *servers;
    const Router *router;
    LIST_OF(Leg *) legs;
    LIST_OF(uint32_t) tree; /* the addresses on the legs' routes, each after all that it leads to */
} Destination;

typedef struct {
    void *star;
    Network *network;
    const OrrNetwork *topology;
    Destination *destinations; /* by address */
    size_t address_count;
    Segment *hops; /* as in the topology */
    LIST_OF(Segment *) segments;
    Leg *legs; /* each transfer's two, toward the clients first; then UDP */
    size_t leg_count, transfer_count;
} Traffic;

/* In setup, in place of network_join(). */
void traffic_join(Host *host, HostKind kind);
/* The first and the last step of network_solve(). */
void traffic_open(Network *network);
void traffic_solve(Network *network);

/* Finds the segments, the legs and the trees. */
Traffic traffic_plan(Network *network);
/* The address at which a host's packets enter the routes; 0 if they lead nowhere. */
uint32_t host_attachment(const Host *host);
/* Adds flow[from:to] to the metrics. */
void flow_add_metrics(void *star, Flow *flow, uint32_t to);
void flow_report(void *star, Flow *flow);

#endif
