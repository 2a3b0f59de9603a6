/* The law of a time or a size, in the form that the queueing formulas read. */
#ifndef ANALYTIC_LAW_H
#define ANALYTIC_LAW_H

#include "scratch.h"

#include <orrery/mixture.h>

#include <complex.h>

/* Probabilities below this count as 0, which keeps the arithmetic clear of subnormal numbers. */
#define NEGLIGIBLE 1e-290

typedef struct {
    OrrMixture mixture;
    double scale;          /* multiplies the mixture's values */
    double mean, variance; /* of the scaled values; either may be infinite */
} Law;

/* A gamma law; `shape` is 1 for an exponential one and INFINITY for a constant. */
Law law_gamma(Scratch *scratch, double shape, double mean);
Law law_scaled(Law law, double factor);
/* The weights need not add up to 1, but some must be positive. */
Law law_mix(Scratch *scratch, const Law *laws, const double *weights, size_t count);

bool law_equal(const Law *a, const Law *b);
bool law_is_exponential(const Law *law);
/* Whether it takes only fixed values. */
bool law_is_discrete(const Law *law);
double law_least(const Law *law);
double law_greatest(const Law *law);
double law_second_moment(const Law *law);
/* The squared coefficient of variation; 0 if the mean is 0. */
double law_scv(const Law *law);
/* E[exp(-s X)] */
double complex law_transform(const Law *law, double complex s);

/* The number N of events that a Poisson process has during a time that follows the law. */
typedef struct {
    double *exactly; /* P(N = n) for each n < count */
    double *more;    /* P(N > n) */
    double excess;   /* E[max(N - count, 0)] */
} EventCounts;

/* Small tails are summed, not subtracted, so they keep their digits. */
EventCounts law_event_counts(Scratch *scratch, const Law *law, double rate, size_t count);

#endif
