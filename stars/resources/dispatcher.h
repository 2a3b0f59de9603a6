/* Decides which waiting jobs get their resources. It does so a microstep after anything has changed, so that all that
 * happens at once is compared. */
#ifndef RESOURCES_DISPATCHER_H
#define RESOURCES_DISPATCHER_H

#include "resources.h"

/* These only take note and set the timer, so any star's handler may call them. */
void dispatcher_note_change(ResourceStar *resource);
void dispatcher_note_shift(ResourceStar *resource);
void dispatcher_note_arrival(Bid *bid);

/* The handler of an Activity's timer `dispatch`. */
void dispatch(void *star, OrrTag unused);

#endif
