/* Finding the best design of a model. doc/decisions.md describes the method. */
#ifndef STUDY_SEARCH_OPTIMIZER_H
#define STUDY_SEARCH_OPTIMIZER_H

#include "study/search/optimum.h"

typedef struct {
    LoadOptions load;
    StudyOptions study; /* its `replications` and `most_replications` are of each design */
    Space space;
    Strings criteria; /* the objective, and then the goals */
    bool maximizes;
    bool is_exhaustive; /* it tries all that could be better, however many they are */
    double tolerance;   /* a share of the objective; 0 for the usual */
    uint64_t most_runs; /* before the confirmation; 0 for the usual */
    /* Each look is added to this file at once, and those that it holds are not taken again. May be NULL. */
    const char *journal;
    const char *version; /* of the program, since looks of another are not resumed; may be NULL */
} OptimizerOptions;

/* Schedules the search. Its last step sets `*optimum`, which stays NULL after an error. The arena owns it. */
void optimizer_schedule(Scheduler *scheduler, const OptimizerOptions *options, Arena *arena, Diagnostics *diagnostics,
                        Optimum **optimum);

#endif
