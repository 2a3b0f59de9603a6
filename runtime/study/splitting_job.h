/* A trial of splitting as a job, at home or from an order. Its outcome is its yield, or empty if it was cancelled. */
#ifndef STUDY_SPLITTING_JOB_H
#define STUDY_SPLITTING_JOB_H

#include "study/job.h"
#include "study/splitting.h"

#define SPLITTING_ORDER "splitting"

void splitting_job_begin(Job *job, const SplittingPlan *plan, uint64_t number);
/* `inputs` is the model's inputs_hash(). */
void splitting_order_write(const SplittingPlan *plan, uint64_t inputs, uint64_t number, Text *order);
/* `order` is what follows SPLITTING_ORDER. */
void splitting_job_from_order(Job *job, const char *order, const OrrRegistry *registry);
Yield yield_unpack(const Text *outcome, size_t sources, Arena *arena);

#endif
