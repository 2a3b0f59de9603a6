/* A highest utilization that no routing can get below, even one that splits each flow at will and starts afresh in
 * every period and outage: a bound on the multicommodity-flow problem of least congestion. */
#ifndef NETWORK_FLOW_BOUND_H
#define NETWORK_FLOW_BOUND_H

#include "network/offered.h"

typedef struct FlowBound FlowBound;

/* The better the present routes are, the more periods and outages it can pass over. */
FlowBound *flow_bound_create(Offered *offered, Outages outages, double effort);
/* Does a little, and gives how far it has come; 1 is the end. */
double flow_bound_advance(FlowBound *bound);
/* It holds at any time. */
double flow_bound_value(const FlowBound *bound);

#endif
