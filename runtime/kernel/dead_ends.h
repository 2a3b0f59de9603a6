/* A star with no outputs, timers or ties (see ties.h), such as a Sink, can affect no other. If one wire alone leads to
 * it, its particles need not take turns with the other events: they wait in a tournament of their own, and are
 * delivered later in batches, in their order and each at its own time. The results are the same to the last bit. */
#ifndef KERNEL_DEAD_ENDS_H
#define KERNEL_DEAD_ENDS_H

#include "kernel/region.h"

void dead_ends_open(Region *region);
/* Delivers what is due in them. */
void dead_ends_deliver(Region *region);
/* These make one wire, or all, take turns with the other events again. */
void dead_end_close(Wire *wire);
void dead_ends_close(Region *region);

#endif
