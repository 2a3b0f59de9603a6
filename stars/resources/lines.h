/* The lines in which jobs wait for resources. */
#ifndef RESOURCES_LINES_H
#define RESOURCES_LINES_H

#include "resources.h"

/* The line for these portions, and for what the job holds besides; the job may be NULL. A request that can never be met
 * is an error. */
BidLine *line_for(ActivityStar *self, const Portion *portions, OrrParticle *job);
_Noreturn void refuse_request(const ActivityStar *self, const ResourceStar *resource, double amount, double held);
void bid_join_line(Bid *bid);
void bid_leave_line(Bid *bid);

static inline Bid *first_bid(const BidLine *line)
{
    return (Bid *)line_first(&line->bids);
}

/* This shift is too small for its jobs, so they hold nobody up. */
bool line_is_dormant(const BidLine *line);

#endif
