/* What a region does every few thousand events, so that the event loop need not: it looks for a model that is stuck
 * in one instant, samples which stars are busy, and notices an interrupt or a deadline. */
#ifndef KERNEL_CHECKUP_H
#define KERNEL_CHECKUP_H

#include "kernel/region.h"

/* True if the region should stop after this instant. */
bool region_checkup(Region *region);
bool is_interrupted(const Run *run);
/* It is interrupted, or past its deadline. */
bool must_pause(const Run *run);

#endif
