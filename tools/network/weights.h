/* Link costs that lower the highest offered load, with what they achieve and what no routing could. */
#ifndef NETWORK_WEIGHTS_H
#define NETWORK_WEIGHTS_H

#include "network/peaks.h"
#include "study/scheduler.h"

/* A network under one set of costs. */
typedef struct {
    const double *costs; /* by arc */
    const Peak *peaks;   /* by arc */
    size_t busiest;
    double highest; /* its utilization */
    double intact;  /* the highest with no outage */
    double delay;   /* of the lines that a bit crosses with no outage, on average */
} Weighting;

/* Start with (WeightSearch){offered, outages, effort}. */
typedef struct {
    Offered *offered;
    Outages outages;
    double effort;

    Weighting before, after;
    double bound;
    uint64_t tries;
} WeightSearch;

/* Reports a network whose links would not take the costs from a store. */
bool weights_can_apply(const LoadedNetwork *loaded);
/* If it is cancelled, it gives the best so far. */
void weights_schedule(Scheduler *scheduler, WeightSearch *weights);
/* The costs, as a store to lay over the network's. */
const char *weights_store(const Network *network, const double *costs);

#endif
