/* The jobs that enter each system or go round it, against which visits are counted. A system is a part of the model
 * that wires into inputs named `in` hold together. */
#ifndef AUDIT_SYSTEMS_H
#define AUDIT_SYSTEMS_H

#include <orrery/star.h>

typedef struct JobSystem JobSystem;

/* In the setup of a star that makes jobs: each that `jobs` counts is one that enters, or one cycle. */
void system_add_origin(void *star, const OrrCount *jobs, size_t job_class);
/* In the setup of one that makes none. `system` is set once every setup is done. */
void system_ask(void *star, JobSystem **system);
/* In the `settle` of every star that asked: the count of all jobs, then that of each named class. A class with no
 * origin there gets that of all. They are 0 if some star's jobs are not counted. */
const double *system_count_jobs(JobSystem *system, const void *star);

#endif
