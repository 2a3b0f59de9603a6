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
/* The same, with the mean and the variance taken from the law's moments. */
const Distribution *keep_with_moments(Arena *arena, Distribution distribution);
double draw_by_inversion(const Distribution *self, Stream *stream);
/* Of scale 1. */
double standard_gamma(double shape, Stream *stream);
/* How many choices have a value of x or less; and the first whose cumulative probability reaches the given one. */
size_t choices_up_to(const Distribution *self, double x);
const Choice *choice_reaching(const Distribution *self, double probability);
/* E[X^order; from < X <= to] of a gamma variable. */
double gamma_moment(double shape, double scale, int order, double from, double to);
double binomial_coefficient(int n, int k);

#endif
