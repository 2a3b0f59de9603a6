/* Putting what splitting has found into a study's results, and saying what is wrong with it. */
#ifndef STUDY_RARE_VERDICT_H
#define STUDY_RARE_VERDICT_H

#include "study/options.h"
#include "study/rare_estimate.h"

typedef enum {
    RARE_INTERRUPTED,
    RARE_ESTIMATED,
    RARE_UNSEEN,  /* the level stopped rising, and there was no case */
    RARE_BEYOND,  /* it rose as far as splitting follows it, and there was no case */
    RARE_SWAMPED, /* a trial was given up */
} RareEnding;

typedef struct {
    const SplittingPlan *plan;
    const StudyOptions *options;
    RareEnding ending;
    double precision;
    double highest; /* level in the pilot */
    uint64_t trials;
    RareEstimate estimate; /* zeroed without trials */
    double trials_needed;  /* for the precision; 0 if it was reached */
} RareFinding;

void rare_verdict_enter(const RareFinding *finding, Results *results, Diagnostics *diagnostics);

#endif
