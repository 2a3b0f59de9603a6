/* Keeping what each replication measured, for those who ask. */
#ifndef STUDY_EACH_H
#define STUDY_EACH_H

#include "study/plan.h"

/* Adds one replication, given its readings, if the plan's options want that. */
void each_add(Results *results, const Plan *plan, const double *readings);
/* A metric's value in each replication; none unless they were kept. */
OrrList results_each(const Results *results, size_t slot);

#endif
