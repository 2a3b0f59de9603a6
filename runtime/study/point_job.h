/* A sweep's point as a job, here or on a remote worker. */
#ifndef STUDY_POINT_JOB_H
#define STUDY_POINT_JOB_H

#include "study/job.h"
#include "study/options.h"

#define POINT_ORDER "point"

typedef struct {
    LoadOptions load;
    Strings changes; /* "NAME=EXPR" */
    StudyOptions study;
    bool hashes_inputs; /* for a journal */
} PointOptions;

/* Schedules its steps on `scheduler`, which need not be the job's own. Its outcome is for point_unpack(), or empty if
 * it was interrupted. */
void point_job_begin(Job *job, Scheduler *scheduler, PointOptions options);
void point_order_write(const PointOptions *options, Text *order);
/* `order` is past its first field. */
void point_job_from_order(Job *job, const char *order, const OrrRegistry *registry);

#endif
