/* Decides which waiting jobs get their resources. It does so a microstep after anything has changed, so that all that
 * happens at once is compared. */
#ifndef RESOURCES_ARBITER_H
#define RESOURCES_ARBITER_H

#include "resources.h"

/* These only take note and set the timer, so any star's handler may call them. */
void arbiter_note_change(ResourceStar *resource);
void arbiter_note_shift(ResourceStar *resource);
void arbiter_note_arrival(Bid *bid);

/* The handler of an Activity's timer `arbitrate`. */
void arbitrate(void *star, OrrTag unused);

#endif
