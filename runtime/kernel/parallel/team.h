/* The regions of a partitioned run, and its workers. The team decides, epoch by epoch, how many threads work and which
 * regions each takes. Results do not depend on either, so both follow measurements: the regions' recent events, and
 * whether threads gain anything on this machine now. */
#ifndef KERNEL_PARALLEL_TEAM_H
#define KERNEL_PARALLEL_TEAM_H

#include "kernel/parallel/epoch.h"

/* A wire between two regions. */
typedef struct {
    Wire *wire; /* the sender's half */
    size_t from, to;
} CutWire;

typedef struct Team {
    Run *run;
    Region **regions;
    size_t region_count;
    VECTOR(CutWire) cut_wires;
    unsigned most_threads;
    bool lacks_threads; /* the host refused one when it was last asked */
    Epoch epoch;

    /* What decides the next epoch. */
    double *loads;         /* each region's recent events */
    uint64_t *events_seen; /* each region's events when that was last updated */
    unsigned *thread_of;
    double seconds[2], events[2]; /* of recent epochs, alone and together */
    double rest, rest_left;       /* seconds to work alone before threads are tried again */
} Team;

/* With empty regions. The run's arena owns it. */
Team *team_create(Run *run, size_t region_count, OrrTime lookahead, unsigned threads);
/* Gives the time reached, which is less than `limit` only after an interrupt or a deadline. */
OrrTime team_advance(Team *team, OrrTime limit);
uint64_t team_events(const Team *team);

#endif
