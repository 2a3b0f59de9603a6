/* A local search for whole link costs that lower the highest utilization over all periods and outages. */
#ifndef NETWORK_COST_SEARCH_H
#define NETWORK_COST_SEARCH_H

#include "network/offered.h"

typedef struct CostSearch CostSearch;

/* `effort` multiplies the work that it may do. Its course depends on nothing but the arguments. */
CostSearch *cost_search_create(Offered *offered, Outages outages, double effort, uint64_t seed);
/* Tries one set of costs, and gives how far the search has come; 1 is the end. */
double cost_search_advance(CostSearch *search);
/* Gives the routes the best costs so far: those that they had at first, unless others lower the highest utilization. */
void cost_search_finish(CostSearch *search);
uint64_t cost_search_tries(const CostSearch *search);

#endif
