/* The ways that jobs can take among a universe's own blocks. */
#ifndef ORRERY_LESSONS_ROUTE_H
#define ORRERY_LESSONS_ROUTE_H

#include "base/text.h"
#include "graph/graph.h"

/* By its own name, its array's or its class's. */
bool block_goes_by(const Block *block, const char *name);
/* NULL if wires lead from each name to the next, and none lead from the first to the last round one in between.
 * Otherwise what is amiss. */
const char *fault_of_route(const Block *universe, Strings route, Arena *arena);

#endif
