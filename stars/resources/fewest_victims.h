/* Looks for the best set of jobs that a bid could displace: the one with the fewest of the highest priority, then of
 * the next, and so on. A smaller set of more urgent jobs is no better, as those would displace the others in their
 * turn. */
#ifndef RESOURCES_FEWEST_VICTIMS_H
#define RESOURCES_FEWEST_VICTIMS_H

#include "resources.h"

/* The arbiter's `victims` are the least urgent jobs that are enough, and are still at work. */
void improve_victims(const Bid *bid);

#endif
