/* Web servers that take time. Their requests are closed chains through the cores and the back end, whose thinking time
 * is the clients' reading and TCP's part of a page. The two are solved in turn until they agree. */
#ifndef METHODS_ANALYTIC_REQUESTS_H
#define METHODS_ANALYTIC_REQUESTS_H

#include "network.h"

/* Before the network is wired: makes a chain for each kind of request at each pool. */
void requests_open(QueueingNetwork *network);
/* Once the visit ratios are known. */
void requests_find_paths(QueueingNetwork *network);
/* Gives each transfer the servers' time for a page, from TCP's. Gives the greatest relative change in a chain's cycle.
 */
double requests_adjust(QueueingNetwork *network);

#endif
