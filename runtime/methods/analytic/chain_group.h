/* Closed chains that share stations, and so are solved as one network. */
#ifndef METHODS_ANALYTIC_CHAIN_GROUP_H
#define METHODS_ANALYTIC_CHAIN_GROUP_H

#include "network.h"

typedef struct ChainGroup {
    VECTOR(ClosedChain *) chains;
    VECTOR(OrrNode *) stations;
    VECTOR(Stop *) forks; /* each after those that it lies within */
    unsigned traits;      /* of the nodes that they visit */
    bool has_requests, has_pools;
} ChainGroup;

ChainGroup group_find(QueueingNetwork *network, ClosedChain *first);
void chain_set_throughput(ClosedChain *chain, double throughput);
/* These two need the visit ratios as the visits' rates. The first finds only the throughputs, and each chain's first
 * wait. The second also gives the visits their waits and times. */
void group_try(QueueingNetwork *network, const ChainGroup *group);
void group_solve(QueueingNetwork *network, const ChainGroup *group);

#endif
