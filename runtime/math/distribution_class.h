/* What each kind of distribution supplies, and what the files that define them share. */
#ifndef MATH_DISTRIBUTION_CLASS_H
#define MATH_DISTRIBUTION_CLASS_H

#include "distribution.h"

typedef struct DistributionClass {
    LawKind kind;
    const char *name;
    double (*draw)(const Distribution *self, Stream *stream);
    /* As distribution_moment(), with from < to. For a continuous law both lie within its range. */
    double (*moment)(const Distribution *self, int order, double from, double to);
    /* For 0 < probability < 1. Without it, the cdf is searched. */
    double (*quantile)(const Distribution *self, double probability);
    bool has_atoms;
} DistributionClass;

const Distribution *distribution_keep(Arena *arena, Distribution distribution);
/* E[X^order; from < X <= to] of a gamma variable. */
double gamma_moment(double shape, double scale, int order, double from, double to);
double binomial_coefficient(int n, int k);

#endif
