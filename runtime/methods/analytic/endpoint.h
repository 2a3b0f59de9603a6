/* The web clients, web servers and UDP sources whose traffic is summed along routes, and not as kinds of job. */
#ifndef METHODS_ANALYTIC_ENDPOINT_H
#define METHODS_ANALYTIC_ENDPOINT_H

#include "base/containers.h"
#include "theory/tcp/server_model.h"
#include "theory/tcp/transfer_model.h"

#include <orrery/analytic.h>

#define TRAFFIC_BASIS ((OrrBasis){ORR_APPROXIMATE, "Below's round-trip model, with queues that slow TCP"})
#define SERVED_TRAFFIC_BASIS \
    ((OrrBasis){ORR_APPROXIMATE, "Below's round-trip model, with the servers as a closed network"})

/* What is reported as flow[from:to]. */
typedef struct {
    uint32_t from;
    double target, clients, bulk;
    double bits; /* delivered per second */
    ModelledTransfer *transfer;
    OrrAnswer throughput, goodput, pages, page_time;
} PairFlow;

/* What servers have beyond their lines. The star sets `workers`, and the servers, cores and balance of `pool`. */
typedef struct {
    ServerPool pool;
    double workers;
    double all_cores; /* of the pool, with those that too few workers leave idle */
    OrrMixture service;
    OrrNode *cores;          /* NULL unless they take time */
    OrrNode *reply, *failed; /* NULL without a back end */
    VECTOR(struct RequestChain *) chains;
    double extra_wait; /* see pool_extra_wait() */
} ServerSide;

typedef enum { ENDPOINT_CLIENTS, ENDPOINT_SERVERS, ENDPOINT_UDP } EndpointKind;

/* The first member of its star. */
typedef struct TrafficEndpoint {
    OrrNode *node;
    EndpointKind kind;
    OrrSymbol address;
    struct PathSegment *uplink, *downlink; /* the solver's */

    /* Clients: in order of peer. */
    PairFlow *flows;
    size_t flow_count;
    Habits habits;
    OrrSymbol job_class;
    const OrrRandom *object_size;
    bool is_kept_waiting; /* by some servers; for `report` */
    /* Servers: their own lines, and what of a page's shape is theirs to say. */
    TcpPort lines;
    double mss, initial_window;
    ServerSide side;
    /* UDP */
    OrrSymbols destinations;
    OrrList rates;
    double size;

    void (*inject)(struct TrafficEndpoint *endpoint); /* UDP in a model without TCP: makes kinds of job of it */
    void (*report)(struct TrafficEndpoint *endpoint);
    double page_rate, page_seconds, requests; /* sums over its transfers, for `report` */
    double greatest_loss;                     /* of the transfers that it serves */
} TrafficEndpoint;

/* In setup: makes a node an endpoint. */
void endpoint_attach(TrafficEndpoint *endpoint, OrrNode *node, EndpointKind kind);
/* After that, for servers that have a service time or a back end. */
void endpoint_take_time(TrafficEndpoint *endpoint, const OrrRandom *service, bool has_back_end);

typedef struct {
    OrrAnswer utilization, request_wait;
} ServerAnswers;

/* In the `report` of servers. It refuses workers that would run out. */
ServerAnswers endpoint_server_answers(const TrafficEndpoint *endpoint);

/* Adds flow[from:to] to the metrics. */
void pair_flow_add_metrics(void *star, PairFlow *flow, uint32_t to);
void pair_flow_report(void *star, PairFlow *flow);

#endif
