/* What lies behind each reading, which its batches cannot tell: whether chance had a part in it, and whether its block
 * had come to a stop. Batches of a periodic or a finished process differ, but not as independent noise does. */
#ifndef STUDY_CAUSES_H
#define STUDY_CAUSES_H

#include "study/batches.h"

typedef struct {
    bool *is_random;   /* by reading. If not, it is the same with every seed and in every replication. */
    bool *has_stopped; /* by reading: it has no steady state. NULL if all may have one. */
    bool is_whole_model, is_deadlock;
    bool is_changing;         /* the model changes while it is measured, so the batches of one run are not alike */
    const Block *last_active; /* of the blocks that stopped */
    size_t active_batches;    /* of that block */
} Causes;

/* From a run that has ended. */
Causes causes_of_chance(const Plan *plan, const Run *run, Arena *arena);
/* For a study of this one run, which has given these `messages`. */
void causes_find_stop(Causes *causes, const Batches *batches, const Run *run, const Diagnostics *messages,
                      Arena *arena);
/* batches_estimate(), but what is not random gets no spread and what has stopped or changes no interval. */
void causes_estimate(const Causes *causes, Batches *batches, Results *results, Arena *scratch);
/* Once that has withheld an interval. */
void causes_warn_of_stop(const Causes *causes, const Batches *batches, const Results *results,
                         Diagnostics *diagnostics);

#endif
