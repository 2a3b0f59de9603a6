/* One of several independent pieces of work, such as a replication. Its outcome is a run of bytes, so whoever collects
 * it cannot tell where it ran. */
#ifndef STUDY_JOB_H
#define STUDY_JOB_H

#include "base/text.h"
#include "study/scheduler.h"

typedef struct {
    size_t index;
    Arena arena;
    Diagnostics diagnostics; /* an error here ends the work that it is part of */
    Text outcome;
    Scheduler scheduler; /* of its own steps */
} Job;

/* It has no steps yet. NULL if memory has run out. */
Job *job_create(size_t index, Progress *progress);
/* True once it has finished, well or not. */
bool job_advance(Job *job, double deadline);
void job_free(Job *job);
/* The same, for DEFER() and arena_own(). */
void job_release(void *job);

#endif
