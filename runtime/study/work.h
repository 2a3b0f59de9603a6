/* Sharing independent jobs among threads, and among the remote workers that a driver hands orders to. */
#ifndef STUDY_WORK_H
#define STUDY_WORK_H

#include "study/job_queue.h"

/* Schedules running and collecting the jobs. The Work must stay where it is until then. */
void work_schedule(Scheduler *scheduler, Work *work);
/* How long to sleep before looking again for what others have finished, given the last such pause or 0. It grows, so
 * that waiting costs neither a core nor much of a short job's time. */
double next_pause(double last);

#endif
