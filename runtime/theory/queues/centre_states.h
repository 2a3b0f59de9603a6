/* A centre whose work rate goes by the jobs present, as the closed chains see it: the open jobs are summed out. */
#ifndef THEORY_QUEUES_CENTRE_STATES_H
#define THEORY_QUEUES_CENTRE_STATES_H

#include "closed.h"

#include <math.h>

/* By the closed jobs present, from none to all. */
typedef struct {
    double *log_weights; /* of so many, if each has a demand of 1 */
    Encounter *encounters;
} CentreStates;

/* The centre's last work rate must be above its open load. */
CentreStates centre_states(Scratch *scratch, const Centre *centre, size_t customers);

static inline double log_sum(double a, double b)
{
    double high = fmax(a, b), gap = fmin(a, b) - high;
    return gap > -40 ? high + log1p(exp(gap)) : high;
}

static inline void encounter_add(Encounter *sum, Encounter term, double weight)
{
    sum->all_busy += weight * term.all_busy;
    sum->in_service += weight * term.in_service;
    sum->in_line += weight * term.in_line;
    sum->past_speeds += weight * term.past_speeds;
}

#endif
