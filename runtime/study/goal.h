/* A goal such as "desk.loss <= 1%", and whether results show it to be met. */
#ifndef STUDY_GOAL_H
#define STUDY_GOAL_H

#include "study/results.h"

typedef struct {
    const char *text;
    const char *metric; /* a path or a glob; every metric that it matches must meet the goal */
    bool is_ceiling, is_strict;
    const Expression *limit; /* over the universe's parameters */
    Place place;
} Goal;

typedef VECTOR(Goal) Goals;

/* From worst to best. */
typedef enum { GOAL_MISSED, GOAL_UNSURE, GOAL_MET } Verdict;

/* How a goal fares, at the metric that fares worst. */
typedef struct {
    Verdict verdict;
    const char *path, *unit;
    double value, ci95, limit;
    double shortfall; /* how far the value lies on the wrong side, as a share of it or the limit; at most 0 if met */
    double excess;    /* how many times narrower an interval would decide it; 0 if none would help */
    double unseen;    /* as results_unseen() gives it */
} Standing;

bool goal_parse(Goal *goal, const char *text, Arena *arena, Diagnostics *diagnostics);
/* Checks that its metrics exist, and that the limit is a quantity of their kind. */
bool goal_check(const Goal *goal, const Catalog *catalog, Arena *arena, Diagnostics *diagnostics);
/* The goal has been checked. */
Standing goal_judge(const Goal *goal, const Results *results, Arena *arena);
/* For a ceiling on a time. Times are averages over the jobs that are served, so turning jobs away shortens them.
 * `limited` are the globs of the losses that other goals see to. */
void warn_if_bought_with_loss(const Goal *goal, Strings limited, const Results *results, Arena *arena,
                              Diagnostics *diagnostics);

#endif
