/* A look at a design: a small study of it, reduced to its marks. It is a job, here or on a remote worker. */
#ifndef STUDY_SEARCH_LOOK_H
#define STUDY_SEARCH_LOOK_H

#include "study/job.h"
#include "study/scenario.h"
#include "study/search/criteria.h"

#define LOOK_ORDER "look"

typedef struct {
    uint64_t replications;
    bool is_unstable;           /* some queue grows without end */
    const char *failure;        /* why it could not be loaded or run, or NULL */
    const CriterionMark *marks; /* by criterion, unless it failed */
} Look;

typedef struct {
    LoadOptions load;
    Strings changes; /* "NAME=EXPR" */
    StudyOptions study;
    Strings criteria; /* their texts */
    bool maximizes;
    bool hashes_inputs; /* for a journal */
} LookOptions;

/* Schedules its steps on `scheduler`, which need not be the job's own. Its outcome is for look_unpack(), or empty if it
 * was interrupted. A design that fails is an outcome, and no error. If `kept` is not NULL it gets the study, which then
 * lasts as long as the job. */
void look_begin(Job *job, Scheduler *scheduler, LookOptions options, Scenario *kept);
void look_order_write(const LookOptions *options, Text *order);
/* `order` is past its first field. */
void look_from_order(Job *job, const char *order, const OrrRegistry *registry);

/* The look points into the record. */
const Look *look_unpack(const char *record, Arena *arena, Diagnostics *warnings);
/* The hash of the files that its model was loaded from; 0 if that failed. */
uint64_t look_inputs(const char *record);

#endif
