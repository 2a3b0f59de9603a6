/* A pool around a subnetwork, as a flow-equivalent server (Chandy, Herzog and Woo). The inside is solved as a closed
 * network for each number of jobs that hold a unit. To the outside the pool is then one station, whose work rate with
 * so many jobs is that network's throughput. */
#ifndef METHODS_ANALYTIC_POOLS_H
#define METHODS_ANALYTIC_POOLS_H

#include "chain_group.h"
#include "station_node.h"

#define POOL_BASIS ((OrrBasis){ORR_APPROXIMATE, "a pool and its inside as a flow-equivalent server"})

typedef struct PoolModel {
    Station *station; /* where jobs wait for a unit */
    size_t units;
    bool is_resource;  /* so a job's end gives its unit back */
    ClosedChain chain; /* of the jobs inside */
    ChainGroup inside;
    VECTOR(Stop *) stops;              /* of that chain */
    VECTOR(struct PoolSample) samples; /* empty until it is solved */
    double service_scv;                /* of the pool as a server */
} PoolModel;

/* In setup: joins the network as the place where jobs take one unit of a lender, which is a Pool or a resource. */
void pool_declare(Station *station, const OrrNodeClass *node_class, const OrrBlock *lender, double units);
/* Likewise for a node where they give it back. With no lender they give back all resources. */
void release_declare(OrrNode *node, const OrrBlock *lender);
/* The first one's `solve`. */
void pool_solve(OrrNode *node, bool is_last_round);
/* Where a resource's units are taken; NULL if nowhere. */
const Station *pool_of_resource(OrrNode *resource);

/* Once the visit ratios are known: makes each pool a station. */
void pools_open(QueueingNetwork *network);
/* Once a closed network is solved: adapts its pools to the mix of jobs that it sends them. Gives the greatest relative
 * change. With `is_final` it only gives their visits their waits. */
double pools_adjust(const ChainGroup *group, bool is_final);

#endif
