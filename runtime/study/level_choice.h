/* Formulas of levels to split on, for an event whose cases have been found. Each is NULL if there is none. */
#ifndef STUDY_LEVEL_CHOICE_H
#define STUDY_LEVEL_CHOICE_H

#include "study/rare_event.h"

/* What the blocks with the cases hold. */
const char *own_level(const RareEvent *event);
/* That and the few queues that lead to it, each weighted by its mean in an ordinary run's `values`. */
const char *wider_level(const RareEvent *event, const double *values);

#endif
