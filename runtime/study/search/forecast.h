/* Foretelling the designs around a centre from those that differ from it in one variable, by adding up their effects.
 * That finds the exchanges which a goal's boundary asks for, such as less of one thing for more of another. */
#ifndef STUDY_SEARCH_FORECAST_H
#define STUDY_SEARCH_FORECAST_H

#include "study/search/criteria.h"

typedef struct {
    double of[MOST_CRITERIA];
} Scores;

/* How far the goals are missed, and then the objective: less is better, in that order. */
typedef struct {
    double violation, objective;
} Merit;

/* `scales` are the goals' typical sizes. */
Merit merit_of(const Scores *scores, const Scores *scales, size_t criterion_count);
bool merit_is_better(Merit a, Merit b);

/* What a level of one variable adds to the centre's scores. */
typedef struct {
    int32_t level;
    Scores change;
} Effect;

typedef VECTOR(Effect) Effects;

/* Start with (Forecast){arena, variable_count, criterion_count, centre, scores, scales}. */
typedef struct {
    Arena *arena;
    size_t variable_count, criterion_count;
    Levels centre;
    Scores scores, scales;
    Effects effects[MOST_VARIABLES]; /* the first of each is the centre's own level */
} Forecast;

/* Call it for each variable. With `interpolates`, `known` has at most one on each side, and levels between are added.
 */
void forecast_set_effects(Forecast *self, size_t variable, Effects known, bool interpolates);
/* The best design, if each goal is tightened by `margin` times what one variable can gain on it. */
Levels forecast_best(const Forecast *self, double margin);

#endif
