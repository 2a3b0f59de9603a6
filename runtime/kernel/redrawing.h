/* Giving a restored run a future of its own. */
#ifndef KERNEL_REDRAWING_H
#define KERNEL_REDRAWING_H

#include "kernel/region.h"

/* Between instants: moves every stream to a place that depends on `key`, and redraws the wake-ups that allow it. */
void region_redraw(Region *region, uint64_t key);

#endif
