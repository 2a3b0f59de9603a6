/* Park and Han's MMPP/G/1/K queue, for any number of phases, and with batches. */
#ifndef THEORY_QUEUES_PARK_HAN_H
#define THEORY_QUEUES_PARK_HAN_H

#include "mmpp.h"

/* Gives the share of time with 0 to `places` jobs inside, phase by phase; NULL if that is too much work. */
double *park_han_solve(Scratch *scratch, const Mmpp *arrivals, const OrrMixture *service, size_t places);

typedef struct {
    double wait, wait_probability; /* NaN if that is too much work */
} UnlimitedQueue;

/* For a stable MMPP/G/1 queue with no limit on its places, however heavy the tail of its service time. */
UnlimitedQueue unlimited_queue_solve(Scratch *scratch, const Mmpp *arrivals, const OrrMixture *service);

#endif
