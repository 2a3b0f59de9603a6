/* Mixed networks, in which open streams and closed chains meet. In product form, the open jobs at a station only change
 * its work rates for the closed ones. */
#ifndef METHODS_ANALYTIC_MIXED_H
#define METHODS_ANALYTIC_MIXED_H

#include "network.h"
#include "theory/queues/closed.h"

/* Once the rates are known: refuses open jobs that meet closed ones, unless all their way there is in product form. */
void mixed_check(QueueingNetwork *network);
_Noreturn void mixed_refuse(const OrrNode *node);
/* The work that open jobs bring to a station in a second. */
double mixed_open_load(const OrrNode *node);
/* They only slow down one server of a fixed speed, to this share of it. It is 1 for any other station, whose centre
 * must be told the open load. */
double mixed_share_left(OrrNode *node);
/* Once the closed visits have the centre's waits: completes those, and gives the open visits theirs. */
void mixed_set_waits(OrrNode *node, const Centre *centre);

#endif
