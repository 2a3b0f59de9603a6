/* Which of the designs tried is best, how sure that is, and where more runs would make it surer. */
#ifndef STUDY_SEARCH_RACE_H
#define STUDY_SEARCH_RACE_H

#include "study/search/belief.h"

/* A chance below this is not worth more runs. */
#define NEGLIGIBLE_CHANCE 0.005

typedef struct {
    Design *design;
    Health health;
    /* The rest is of one that is sound. */
    double objective;                  /* its score */
    double meets;                      /* the chance that it meets all goals */
    double threat;                     /* that it also beats the leader by more than the tolerance */
    bool is_too_rare;                  /* a goal limits a share to less than all the runs that it may get could show */
    bool is_anchored, rests_on_anchor; /* as in its belief about the goal that it is likeliest to miss */
} Entrant;

/* Start with (Race){designs, tolerance, most_depth}. */
typedef struct {
    Designs *designs;
    double tolerance; /* a share of the objective, if that or the best value of a variable is not known exactly */
    size_t most_depth;
    VECTOR(Entrant) entrants; /* in the order of the designs */
    Design *anchor;           /* the sound design with most looks; NULL if none has more than look 0 */
    const Entrant *leader;    /* the best of those that are sure to meet the goals, or NULL */
    double indifference;      /* by how much the leader may be beaten */
} Race;

/* Judges all designs by the looks that they have. */
void race_judge(Race *self);
/* Then this wants more looks where the choice is close. False if it is nowhere. */
bool race_want_looks(Race *self);
/* The chance that the leader meets the goals and that no other entrant beats it, or with no leader that none meets
 * them. The doubts are taken as independent, though shared random numbers make them overlap. */
double race_confidence(const Race *self);
/* The leader, or else the best that is likely to meet the goals, or the one that comes nearest; NULL if none is sound.
 */
const Entrant *race_favourite(const Race *self);

#endif
