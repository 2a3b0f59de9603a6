/* Mixed networks, in which open streams and closed chains meet. In product form, the open jobs at a single server only
 * slow it down for the closed ones. */
#ifndef METHODS_ANALYTIC_MIXED_H
#define METHODS_ANALYTIC_MIXED_H

#include "network.h"

/* Once the rates are known: refuses a network that is mixed and not in product form. */
void mixed_check(const QueueingNetwork *network);
_Noreturn void mixed_refuse(const OrrNode *node);
/* The share of the time in which a station serves open jobs. */
double mixed_open_load(const OrrNode *node);
/* The closed visits have the waits of a station that is slower by that load. This adds what they lose by it, and gives
 * the open visits their waits. */
void mixed_set_waits(OrrNode *node);

#endif
