/* How many jobs or packets each share was taken of, which bounds one that was never seen, or always. */
#ifndef STUDY_TRIALS_H
#define STUDY_TRIALS_H

#include "study/plan.h"

/* Fills in `trials`, given `values` and `replications`. `weights` and `is_random` are by reading. */
void count_trials(const Plan *plan, const double *weights, const bool *is_random, Results *results, Arena *scratch);

#endif
