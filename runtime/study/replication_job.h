/* A replication after the first as a job, here or on a remote worker. */
#ifndef STUDY_REPLICATION_JOB_H
#define STUDY_REPLICATION_JOB_H

#include "study/job.h"
#include "study/plan.h"

#define REPLICATION_ORDER "replication"

/* Schedules its steps. Its outcome is for pool_add(). */
void replication_job_begin(Job *job, const Plan *plan, uint64_t number);

/* What all the orders of a study have in common. */
Text replication_order_start(const Plan *plan, Arena *arena);
void replication_order_write(const Text *start, uint64_t number, Text *order);

/* A remote worker keeps the model and the plan of its last order, which the next is likely to share. Starts zeroed. */
typedef struct {
    Arena arena;
    Text order_start; /* empty unless the plan is ready */
    StudyOptions options;
    Plan plan;
} RemotePlan;

/* `order` is past its first field. */
void replication_job_from_order(Job *job, const char *order, const OrrRegistry *registry, RemotePlan *kept);

#endif
