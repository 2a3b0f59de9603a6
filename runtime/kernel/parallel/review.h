/* Deciding whether to partition a run as it goes. Every run starts whole, so that the partition can follow measured
 * loads. */
#ifndef KERNEL_PARALLEL_REVIEW_H
#define KERNEL_PARALLEL_REVIEW_H

#include "kernel/run.h"

void schedule_first_review(Run *run);
/* Decides, from the loads sampled so far, whether to cut the run into regions, and when to look again. */
void review_run(Run *run);

#endif
