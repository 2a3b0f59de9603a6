/* Mixtures of gamma laws and fixed values: the form in which the queueing formulas read a time or a size. */
#ifndef THEORY_QUEUES_GAMMA_MIXTURE_H
#define THEORY_QUEUES_GAMMA_MIXTURE_H

#include "math/scratch.h"

#include <orrery/mixture.h>

#include <complex.h>

/* Probabilities below this count as 0, which keeps the arithmetic clear of subnormal numbers. */
#define NEGLIGIBLE 1e-290

/* A gamma law; `shape` is 1 for an exponential one and INFINITY for a constant. */
OrrMixture mixture_gamma(Scratch *scratch, double shape, double mean);
OrrMixture mixture_scaled(OrrMixture law, double factor);
/* The weights need not add up to 1, but some must be positive. */
OrrMixture mixture_combined(Scratch *scratch, const OrrMixture *laws, const double *weights, size_t count);

bool mixture_equal(const OrrMixture *a, const OrrMixture *b);
bool mixture_is_exponential(const OrrMixture *law);
/* Whether it takes only fixed values. */
bool mixture_is_discrete(const OrrMixture *law);
double mixture_least(const OrrMixture *law);
double mixture_greatest(const OrrMixture *law);
double mixture_second_moment(const OrrMixture *law);
/* The squared coefficient of variation; 0 if the mean is 0. */
double mixture_scv(const OrrMixture *law);
/* E[exp(-s X)] */
double complex mixture_transform(const OrrMixture *law, double complex s);

/* The number N of events that a Poisson process has during a time that follows the law. */
typedef struct {
    double *exactly; /* P(N = n) for each n < count */
    double *more;    /* P(N > n) */
    double excess;   /* E[max(N - count, 0)] */
} EventCounts;

/* Small tails are summed, not subtracted, so they keep their digits. */
EventCounts mixture_event_counts(Scratch *scratch, const OrrMixture *law, double rate, size_t count);

#endif
