/* The web clients, web servers and UDP sources whose traffic is summed along routes, and not as kinds of job. */
#ifndef METHODS_ANALYTIC_ENDPOINT_H
#define METHODS_ANALYTIC_ENDPOINT_H

#include "theory/tcp/transfer_model.h"

#include <orrery/analytic.h>

#define TRAFFIC_BASIS ((OrrBasis){ORR_APPROXIMATE, "Below's round-trip model, with queues that slow TCP"})

/* What is reported as flow[from:to]. */
typedef struct {
    uint32_t from;
    double target, clients, bulk;
    double bits; /* delivered per second */
    Transfer *transfer;
    OrrAnswer throughput, goodput, pages, page_time;
} PairFlow;

typedef enum { ENDPOINT_CLIENTS, ENDPOINT_SERVERS, ENDPOINT_UDP } EndpointKind;

typedef struct TrafficEndpoint {
    OrrNode *node;
    EndpointKind kind;
    OrrSymbol address;
    struct PathSegment *uplink, *downlink; /* the solver's */

    /* Clients: in order of peer. */
    PairFlow *flows;
    size_t flow_count;
    Habits habits;
    /* Servers: their own lines, and what of a page's shape is theirs to say. */
    TcpPort lines;
    double mss, initial_window;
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
/* Adds flow[from:to] to the metrics. */
void pair_flow_add_metrics(void *star, PairFlow *flow, uint32_t to);
void pair_flow_report(void *star, PairFlow *flow);

#endif
