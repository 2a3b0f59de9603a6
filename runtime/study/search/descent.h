/* A local search. It polls the designs a step away along each variable, tries those that a forecast from them favours,
 * moves to the best, and shortens the step. It compares designs on the same looks, as if those had no chance in them.
 */
#ifndef STUDY_SEARCH_DESCENT_H
#define STUDY_SEARCH_DESCENT_H

#include "study/search/designs.h"
#include "study/search/forecast.h"

/* How designs are compared. */
typedef struct {
    Designs *designs;
    size_t depth;
    Scores shifts; /* added to the scores, to correct them by what deeper looks have shown */
} Yardstick;

/* Both have the yardstick's looks. One that is sound beats one that is not. */
bool yardstick_prefers(const Yardstick *yardstick, const Design *a, const Design *b);

typedef enum { DESCENT_POLLS, DESCENT_PROPOSES, DESCENT_MOVES, DESCENT_ENDED } DescentPhase;

/* Start with (Descent){yardstick, centre, scale, keeps_discrete}. */
typedef struct {
    Yardstick yardstick;
    Levels centre;
    double scale;        /* the step, as a share of each range */
    bool keeps_discrete; /* it moves only continuous variables */
    DescentPhase phase;
    bool is_wide;          /* single steps have failed, so it polls double ones too */
    unsigned full_strides; /* in a row */
    VECTOR(const Design *) tried;
} Descent;

/* Takes one phase, which may want looks. They must be there before the next. */
void descent_advance(Descent *self);

#endif
