/* The event loop. doc/architecture.md gives the order within an instant. */
#ifndef KERNEL_LOOP_H
#define KERNEL_LOOP_H

#include "kernel/region.h"

/* Calls each star's `start`, in the run's own region. */
void region_start(Region *region);
/* Gives the time reached. While the run is whole, a pause or a review may make that less than `limit`. */
OrrTime region_advance(Region *region, OrrTime limit);

#endif
