/* The links over which the analytic method spreads what a router forwards. */
#ifndef METHODS_ANALYTIC_NEXT_HOPS_H
#define METHODS_ANALYTIC_NEXT_HOPS_H

#include <orrery/network.h>

/* Each takes an equal share: all the best under ECMP, and otherwise the first. */
static inline OrrNextHops next_hops_taken(const OrrNetwork *topology, size_t from, size_t to, bool is_ecmp)
{
    OrrNextHops next = orr_network_next(topology, from, to);
    next.count = is_ecmp || next.count == 0 ? next.count : 1;
    return next;
}

#endif
