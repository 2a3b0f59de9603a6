/* Searching one parameter for the value nearest the boundary that meets some goals. */
#ifndef STUDY_SIZING_H
#define STUDY_SIZING_H

#include "study/goal.h"
#include "study/scenario.h"

typedef struct {
    LoadOptions load;
    StudyOptions study; /* without `most_replications`, a value gets at most 512 */
    const char *name;
    double low, high;
    const char *unit; /* the base unit of these, or "" */
    double tolerance; /* a share of the answer; 0 for 1% by simulation, and otherwise 0.001% */
    VECTOR(Goal) goals;
} SizingOptions;

typedef struct {
    double value;
    Verdict verdict;     /* the worst of the goals' */
    Standing *standings; /* by goal */
    uint64_t replications;
} Attempt;

typedef struct {
    Arena *arena;
    bool is_whole;
    VECTOR(Attempt) attempts; /* in order of value */
    const Attempt *answer;    /* if its verdict is not GOAL_MET, it is the one that came nearest */
    Scenario scenario;        /* at the answer; zeroed if the search was interrupted */
    bool partial;
    const char *time_unit; /* the model's; may be NULL */
} Sizing;

/* Schedules the search. Its last step sets `*sizing`, which stays NULL after an error. The arena owns it. */
void sizing_schedule(Scheduler *scheduler, const SizingOptions *options, Arena *arena, Diagnostics *diagnostics,
                     Sizing **sizing);

/* Warns of what makes a finished search's answer doubtful, or says why there is none. */
void sizing_advise(const SizingOptions *options, Sizing *sizing, Diagnostics *diagnostics);

#endif
