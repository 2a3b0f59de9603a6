/* The designs that a search may choose among. Each parameter has numbered levels, so a continuous one is only fine. */
#ifndef STUDY_SEARCH_SPACE_H
#define STUDY_SEARCH_SPACE_H

#include "study/sweep.h"

enum { MOST_VARIABLES = 50, MOST_LEVELS = 1000000000 };

typedef enum {
    VARIABLE_RANGE, /* not yet known to be one of the next two */
    VARIABLE_WHOLE,
    VARIABLE_CONTINUOUS,
    VARIABLE_NUMBERS, /* listed, and rising */
    VARIABLE_WORDS,   /* listed, and in no order */
} VariableKind;

typedef struct {
    Axis axis; /* its values are those of a list, or the two ends of a range */
    VariableKind kind;
    int32_t count; /* of levels */
    double step;   /* between those of a range; 0 if they rise by ratio */
} Variable;

typedef VECTOR(Variable) Space;

/* One for each variable, and zeros after those. */
typedef struct {
    int32_t of[MOST_VARIABLES];
} Levels;

Variable variable_of_list(Axis axis);
/* Lays out a range. A continuous one gets at least `fineness` steps, at round numbers. */
void variable_divide(Variable *variable, bool is_whole, double fineness);
/* NaN for a word. */
double variable_number(const Variable *variable, int32_t level);
AxisValue variable_value(const Variable *variable, int32_t level, Arena *arena);

double space_size(const Space *space);
bool space_has(const Space *space, VariableKind kind);
/* "NAME=VALUE" for each variable. */
Strings space_changes(const Space *space, const Levels *levels, Arena *arena);
/* The middle, the two far corners, and from then on points that spread evenly. */
Levels space_scatter(const Space *space, size_t index);
/* Counts through all designs, from zeros. False after the last. */
bool space_next(const Space *space, Levels *levels);
bool same_levels(const Levels *a, const Levels *b);

#endif
