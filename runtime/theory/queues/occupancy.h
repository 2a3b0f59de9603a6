/* Exact chains for the number of jobs at a station with Markov-modulated arrivals. A batch fills what room there is,
 * and the rest of it is lost. */
#ifndef THEORY_QUEUES_OCCUPANCY_H
#define THEORY_QUEUES_OCCUPANCY_H

#include "mmpp.h"

typedef struct {
    const Mmpp *arrivals;
    OrrMixture service;  /* exponential, unless there is one server and nobody abandons */
    double servers;      /* finite */
    double buffer;       /* waiting places; if they are INFINITY, the queue must be stable */
    double abandon_rate; /* of each waiting job */
} ChainModel;

typedef struct {
    size_t places; /* the model's, or fewer where greater numbers are too rare to matter */
    double *time;  /* the share of time with 0 to `places` jobs inside */
    double *found; /* the share of arriving jobs that get in behind 0 to `places` - 1 others */
    double loss;   /* the share that find no room */
} Occupancy;

/* False if the chain is too large to solve. */
bool occupancy_solve(Scratch *scratch, const ChainModel *model, Occupancy *occupancy);

#endif
