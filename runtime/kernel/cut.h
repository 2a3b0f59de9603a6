/* Where to cut a graph into regions that can run side by side. Pure arithmetic on loads and delays. */
#ifndef KERNEL_CUT_H
#define KERNEL_CUT_H

#include "base/arena.h"

#include <orrery/particle.h>

typedef struct {
    size_t from, to;
    OrrTime least_delay;
} Tie;

typedef struct {
    size_t star_count;
    const double *loads; /* each star's events per tick */
    Tie *ties;           /* the wires, which are sorted in place */
    size_t tie_count;
    unsigned threads;
} CutProblem;

typedef struct {
    size_t *region_of;   /* for each star */
    size_t region_count; /* 1 if it cannot be cut */
    OrrTime lookahead;   /* no wire between regions is faster */
    double speed_up;     /* expected, against one region on one thread */
} Cut;

/* The best cut into two regions or more, even if it is worse than none. */
Cut choose_cut(const CutProblem *problem, Arena *arena);

#endif
