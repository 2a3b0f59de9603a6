/* How many jobs a Markov-modulated stream brings in a given time, and how variable it is. */
#ifndef THEORY_QUEUES_COUNTING_H
#define THEORY_QUEUES_COUNTING_H

#include "mmpp.h"

/* Multiplications that one exact solution may take: about a second. */
#define WORK_LIMIT 1e9

/* Square matrices from the phase at the start to a later phase, one for each number of jobs from 0 to `most`.
 * The last also holds all greater numbers. */
typedef struct {
    size_t most;
    double *at_end; /* the probability of so many by the end of the time: Park and Han's A */
    double *during; /* the mean time that is spent with so many */
} Counts;

/* Tells numbers apart up to `limit`. False if that would take more than WORK_LIMIT. */
bool counting_solve(Scratch *scratch, const Mmpp *mmpp, const OrrMixture *time, size_t limit, Counts *counts);

/* Zvironiene's counting distribution: the probabilities of 0 to `limit` jobs in a window whose first phase follows
 * `start`. The last also holds all greater numbers. NULL if that is too much work. */
double *counting_distribution(Scratch *scratch, const Mmpp *mmpp, const double *start, double window, size_t limit);
/* The variance of the number in a window over its mean. The window may be INFINITY. */
double counting_dispersion(Scratch *scratch, const Mmpp *mmpp, double window);
/* The squared coefficient of variation of the gaps between jobs; those inside a batch are 0. */
double counting_gap_scv(Scratch *scratch, const Mmpp *mmpp);

#endif
