/* Reading --vary: NAME=a,b,c or NAME=FROM:TO:STEP for a sweep, and NAME=LOW:HIGH for a search. */
#ifndef ORRERY_OPERATIONS_RANGES_H
#define ORRERY_OPERATIONS_RANGES_H

#include "options.h"
#include "study/sweep.h"

Status read_axis(Invocation *invocation, const char *text, Axis *axis);
/* The axis gets two values, the lower one first. */
Status read_bounds(Invocation *invocation, const char *text, Axis *axis);

#endif
