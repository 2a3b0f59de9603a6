/* The designs that have been tried, their looks, and the looks that are wanted next.
 *
 * Look 0 is a single run, and each later one a few replications. Looks of the same number have the same random numbers.
 * A design's depth is the number of its last look. Fresh looks are those of a confirmation. */
#ifndef STUDY_SEARCH_DESIGNS_H
#define STUDY_SEARCH_DESIGNS_H

#include "base/map.h"
#include "study/search/look.h"

enum { RUNS_IN_A_LOOK = 4, MOST_CONFIRMATIONS = 3 };

/* From best to worst. */
typedef enum { HEALTH_SOUND, HEALTH_UNSTABLE, HEALTH_UNDEFINED, HEALTH_FAILED } Health;

typedef struct {
    Levels levels;
    VECTOR(const Look *) looks; /* NULL where one is awaited, and look 0 where it was passed over */
    const Look *fresh[MOST_CONFIRMATIONS];
} Design;

typedef struct {
    Design *design;
    size_t number;
} WantedLook;

/* Start with (Designs){arena, space, criterion_count, is_simulated}. */
typedef struct {
    Arena *arena;
    const Space *space;
    size_t criterion_count;
    bool is_simulated;
    VECTOR(Design *) all; /* in the order in which they were first wanted */
    Map by_levels;
    VECTOR(WantedLook) wanted;
    uint64_t runs; /* that have been wanted */
} Designs;

/* NULL if it has not been tried. */
Design *designs_find(const Designs *self, const Levels *levels);
/* Wants look 0 for a depth of 0, and otherwise those from 1 to the depth, unless the design has them or has failed. */
Design *designs_want(Designs *self, const Levels *levels, size_t depth);

size_t design_depth(const Design *design);
uint64_t design_runs(const Design *design);
/* By all its looks. It is unstable if half of them are. */
Health design_health(const Designs *self, const Design *design);
/* NULL unless it has failed. */
const char *design_failure(const Design *design);
/* Its marks' value, limit and score, by look 0 alone or by those from 1 to the depth. It is sound, and has them. */
CriterionMark design_mark(const Design *design, size_t criterion, size_t depth);
/* A goal's, for a design that is sound. */
double design_limit(const Design *design, size_t criterion);

#endif
