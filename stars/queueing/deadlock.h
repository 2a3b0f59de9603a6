/* Finds pools and blocking stations that wait for each other, or for jobs that are gone. What is stuck stays so, and
 * one look when the run has ended finds it, with the time from the jobs that are waiting. */
#ifndef QUEUEING_DEADLOCK_H
#define QUEUEING_DEADLOCK_H

#include "audit/audit.h"

typedef struct DeadlockSearch DeadlockSearch;

/* In setup, for a Pool, a blocking Server, or the Queue in front of one. */
DeadlockSearch *deadlock_enrol(void *star);
/* In the `finish` of any that may be stuck. The first call does the work. */
void deadlock_report(DeadlockSearch *search, const RoundTrip *trip);

#endif
