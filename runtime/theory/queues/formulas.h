/* Closed forms for one queue. A load is in erlangs: the arrival rate times the mean service time. */
#ifndef THEORY_QUEUES_FORMULAS_H
#define THEORY_QUEUES_FORMULAS_H

#include "gamma_mixture.h"

/* The share of jobs that find all servers busy and are lost. Between whole servers it is interpolated. */
double erlang_b(double servers, double load);
/* The share of jobs that wait, for a load below `servers`. */
double erlang_c(double servers, double load);
/* The share of jobs that wait in a stable GI/M/1 queue. */
double renewal_wait_probability(const OrrMixture *gap, double service_rate);

typedef struct {
    double servers, buffer; /* the buffer may be INFINITY if the load is below `servers` */
    double load;
    double arrival_scv, service_scv;
} TwoMoments;

typedef struct {
    double loss, queue_length, wait_probability;
} TwoMomentAnswer;

/* An approximation for GI/G/c/K that is exact for M/M/c/K, M/G/c/c and M/G/1. */
TwoMomentAnswer two_moment_solve(const TwoMoments *model);

#endif
