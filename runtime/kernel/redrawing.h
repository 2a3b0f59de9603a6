/* Giving a restored run a future of its own. */
#ifndef KERNEL_REDRAWING_H
#define KERNEL_REDRAWING_H

#include "kernel/region.h"

/* Between instants: moves every stream to a place that depends on `key`, and redraws the wake-ups that allow it. */
void region_redraw(Region *region, uint64_t key);
/* orr_draw_rest() for a time that is the latest which `random` gave. That also serves a formula which only scales one
 * exponential draw, as exponential(1h / working) does. */
OrrTime draw_rest_of_latest(OrrRandom *random, OrrTime age, OrrTime left);

#endif
