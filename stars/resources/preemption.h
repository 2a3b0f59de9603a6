/* Urgent jobs displace less urgent ones from their activities. */
#ifndef RESOURCES_PREEMPTION_H
#define RESOURCES_PREEMPTION_H

#include "resources.h"

/* Whether jobs that are less urgent than this one work with so many units of a pre-emptive resource. */
bool can_displace(const ResourceStar *resource, const LineEntry *urgent, double amount);
/* Displaces as few jobs as it takes for the bid to fit, which can_displace() has promised. */
void make_room_for(const Bid *bid);

#endif
