/* The ways in which stars depend on each other besides wires. Tied stars stay in one region. */
#ifndef KERNEL_TIES_H
#define KERNEL_TIES_H

#include "kernel/run.h"

/* They combine as flags. */
typedef enum {
    TIE_READS = 1,  /* `to` reads a level of `from` */
    TIE_WAKES = 2,  /* and is woken when it changes */
    TIE_SHARES = 4, /* see orr_keep_together(); there is one each way */
} TieKind;

typedef struct Tie {
    size_t from, to; /* among the run's stars */
    TieKind kind;
} Tie;

/* The stars at the other ends of star k's ties are `stars[first[k]]` up to `stars[first[k + 1]]`. */
typedef struct {
    size_t *first, *stars;
} TiedStars;

void tie_add(Run *run, Tie tie);
/* By the ties of these kinds that lead from each star, or with `backwards` to it. */
TiedStars ties_by_star(const Run *run, unsigned kinds, bool backwards, Arena *arena);
/* For each star, the first of those that are kept together with it, itself among them. */
size_t *ties_leaders(const Run *run, Arena *arena);
/* All stars, each after those that it reads, as far as circles allow, and otherwise in order of path. */
size_t *ties_read_stars_first(const Run *run, Arena *arena);

#endif
