/* Taking one run from its start to its end, with the readings that a plan asks for on the way. */
#ifndef STUDY_REPLICATION_H
#define STUDY_REPLICATION_H

#include "study/batches.h"

typedef struct {
    uint64_t events, fingerprint;
    OrrTime reached;
    bool interrupted;
    RunSpread spread;
} RunSummary;

/* What one replication measured. */
typedef struct {
    RunSummary summary;
    double *values;  /* by reading; the caller may provide this array */
    double *weights; /* by reading */
    double *series;  /* by the plan's series, then by time */
} RunSample;

/* Start with (Replication){scheduler, plan, run, arena, batches}. */
typedef struct {
    Scheduler *scheduler;
    const Plan *plan;
    Run *run;
    Arena *arena;
    Batches *batches; /* may be NULL */

    bool has_succeeded; /* it ran to its end or was interrupted, and this is filled in: */
    RunSample sample;

    /* While it has batches and its progress is watched: the run at the end of its latest batch. NULL before that. */
    double *values_so_far;
    RunSummary summary_so_far;

    double *values, *weights; /* of the latest reading */
    OrrHistogram *earlier;    /* the plan's histograms, as they stood when the batch began */
    bool is_warming_up;
    size_t next_batch, next_point; /* the batches do not depend on the series */
    uint64_t progress_made;
} Replication;

/* The arena owns the run, and `diagnostics` must outlive it. It heeds the cancelling of `progress`, which may be NULL.
 * NULL after an error. */
Run *replication_create(const Model *model, const StudyOptions *options, uint64_t number, const Progress *progress,
                        Arena *arena, Diagnostics *diagnostics);
void replication_schedule(Replication *self);

typedef enum { SLICE_REACHED, SLICE_PAUSED, SLICE_INTERRUPTED, SLICE_FAILED } SliceEnd;

/* Runs toward a time, until the scheduler's deadline. */
SliceEnd run_slice(const Scheduler *scheduler, Run *run, OrrTime time);
/* The end of one of `count` equal parts of the time from `start` to `stop`, counting from 0. */
OrrTime end_of_part(OrrTime start, OrrTime stop, size_t part, size_t count);

#endif
