/* Whether a model reaches a steady state, and when. */
#ifndef STUDY_SETTLING_H
#define STUDY_SETTLING_H

#include "study/batches.h"

/* Schedules a pilot run that sets the plan's warm-up, or else `*has_failed`. */
void pilot_schedule(Scheduler *scheduler, Plan *plan, Arena *scratch, Diagnostics *diagnostics, bool *has_failed);
/* Warns of each queue that grew all through a run, given the run's consecutive batches. */
void warn_of_growing_queues(const Batches *batches, Arena *scratch, Diagnostics *diagnostics);

#endif
