/* What a film shows of a sheet's blocks besides their jobs: the states of machines, and some levels. */
#ifndef FILM_STANDINGS_H
#define FILM_STANDINGS_H

#include "graph/machine.h"
#include "kernel/run.h"

/* A machine's variable, the tokens of a place, or a resource's units in use and its queue. */
typedef struct {
    const Block *block;
    const OrrMetric *metric;
    const OrrLevel *level;
    double shown; /* NaN at first */
} ShownLevel;

typedef struct {
    const Block *sheet; /* a galaxy, whose children are shown, or one machine */
    size_t *states;     /* by star, for the machines */
    bool *is_shown;     /* likewise */
    VECTOR(const Block *) machines;
    VECTOR(ShownLevel) levels;
} Standings;

/* The child of the sheet that is or holds the star, or NULL. */
const Block *holder_within(const Block *sheet, const Block *star);

/* Before the run starts. A galaxy that holds just one machine shows its state. */
Standings standings_create(Arena *arena, const Graph *graph, const Run *run, const Block *sheet);
/* Notes a transition. False if its machine is not shown. */
bool standings_follow(Standings *standings, const TraceRecord *record);
const MachineState *standings_state(const Standings *standings, const Block *machine);

#endif
