/* Probability distributions, each of which knows its mean, its variance and the range of its values. */
#ifndef MATH_DISTRIBUTION_H
#define MATH_DISTRIBUTION_H

#include "base/arena.h"
#include "math/random.h"

#include <stdbool.h>

/* Each with what `parameters` holds. A distribution has the simplest law that fits: gamma(2, m) is LAW_ERLANG,
 * erlang(1, m) and 2 * exponential(m) are LAW_EXPONENTIAL, and uniform(1, 1) is LAW_CONSTANT. */
typedef enum {
    LAW_CONSTANT,         /* value */
    LAW_EXPONENTIAL,      /* mean */
    LAW_UNIFORM,          /* low, high */
    LAW_ERLANG,           /* phases, the mean of one */
    LAW_GAMMA,            /* shape, scale */
    LAW_WEIBULL,          /* shape, scale */
    LAW_NORMAL,           /* mean, deviation */
    LAW_LOGNORMAL,        /* the logarithm's mean and deviation */
    LAW_PARETO,           /* shape, least value */
    LAW_TRIANGULAR,       /* mode */
    LAW_BETA,             /* the two shapes */
    LAW_PIECEWISE,        /* none: `choices` are the points between which the cdf is straight */
    LAW_PHASE_TYPE,       /* phases, the fastest rate; `numbers` begin with the start and the generator */
    LAW_ZIPF,             /* n, exponent */
    LAW_GEOMETRIC,        /* mean, -log(1 - 1 / mean) */
    LAW_POISSON,          /* mean, exp(-mean) */
    LAW_HYPEREXPONENTIAL, /* none: `choices` are the phases' means. The truncated power tail is one. */
    LAW_DISCRETE,         /* none: `choices` are the values */
    LAW_REPLAYED,         /* their count; `numbers` are the values in order, and `inner` is the law of any one */
    LAW_CLAMPED,          /* low, high, of `inner` */
    LAW_TRUNCATED,        /* the chance that `inner` lies within the ends */
    LAW_AFFINE,           /* factor, offset, of `inner` */
    LAW_RESIDUAL,         /* none: of `inner` */
} LawKind;

typedef struct {
    double value, probability;
    double cumulative; /* with this one; exactly 1 for the last */
} Choice;

/* Never changes once it is made, so threads and replications share it. */
typedef struct Distribution {
    const struct DistributionClass *law;
    double mean, variance; /* either may be infinite */
    double low, high;
    double parameters[2];
    const struct Distribution *inner;
    const Choice *choices; /* in rising order of value; only a piecewise law has any with probability 0 */
    size_t choice_count;
    const double *numbers;   /* whatever else the law needs */
    size_t defining_numbers; /* the first so many; the rest follow from the parameters and these */
} Distribution;

double distribution_draw(const Distribution *distribution, Stream *stream);
double distribution_cdf(const Distribution *distribution, double x);
/* The least x whose cdf reaches the probability. */
double distribution_quantile(const Distribution *distribution, double probability);
/* E[X^order; from < X <= to]. With order 0 it is a probability, and keeps its digits far into the upper tail. */
double distribution_moment(const Distribution *distribution, int order, double from, double to);
LawKind distribution_law(const Distribution *distribution);
/* The law that has been scaled, shifted, clamped, truncated or replayed; otherwise the distribution itself. */
const Distribution *distribution_root(const Distribution *distribution);
/* Whether it is geometric, Poisson or Zipf. */
bool distribution_counts(const Distribution *distribution);
/* Whether its draws come in a given order, and so are not independent. */
bool distribution_replays(const Distribution *distribution);
/* "exponential", "erlang", ... */
const char *distribution_name(const Distribution *distribution);
bool distribution_equal(const Distribution *a, const Distribution *b);

/* The caller checks the arguments: all finite, shapes positive, and means, scales and deviations not negative. */
const Distribution *distribution_constant(Arena *arena, double value);
const Distribution *distribution_exponential(Arena *arena, double mean);
const Distribution *distribution_uniform(Arena *arena, double low, double high);
const Distribution *distribution_gamma(Arena *arena, double shape, double mean);
const Distribution *distribution_weibull(Arena *arena, double shape, double scale);
const Distribution *distribution_normal(Arena *arena, double mean, double deviation);
/* Of the variable itself, not of its logarithm; mean > 0. */
const Distribution *distribution_lognormal(Arena *arena, double mean, double deviation);
/* shape > 1 */
const Distribution *distribution_pareto(Arena *arena, double shape, double mean);
/* low <= mode <= high */
const Distribution *distribution_triangular(Arena *arena, double low, double mode, double high);
const Distribution *distribution_beta(Arena *arena, double a, double b);
/* Neither list falls, and the last of `cumulative`, which is above 0, counts as 1. Its first is an atom. */
const Distribution *distribution_piecewise(Arena *arena, const double *values, const double *cumulative, size_t count);
enum { MOST_PHASES = 50, MOST_PHASE_JUMPS = 10000 };
/* `start` holds weights, and `rates` the generator, row by row. NULL if from some phase the chain never ends, or only
 * after more than MOST_PHASE_JUMPS on average. */
const Distribution *distribution_phase_type(Arena *arena, const double *start, const double *rates, size_t size);
/* k = 1 to n, in proportion to k^-exponent */
const Distribution *distribution_zipf(Arena *arena, double n, double exponent);
/* On 1, 2, ...; mean >= 1 */
const Distribution *distribution_geometric(Arena *arena, double mean);
const Distribution *distribution_poisson(Arena *arena, double mean);
/* Weights have a positive sum; NULL makes them equal. */
const Distribution *distribution_discrete(Arena *arena, const double *values, const double *weights, size_t count);
/* Gives the values in order, and starts again after the last. */
const Distribution *distribution_replayed(Arena *arena, const double *values, size_t count);
const Distribution *distribution_hyperexponential(Arena *arena, const double *means, const double *weights,
                                                  size_t count);
/* The truncated power tail, with theta = 1/2. */
const Distribution *distribution_power_tail(Arena *arena, double mean, double alpha, size_t terms);

/* Values beyond a limit become that limit. Either may be infinite. */
const Distribution *distribution_clamp(Arena *arena, const Distribution *inner, double low, double high);
/* A value beyond a limit is drawn again. NULL if less than 10^-12 of the probability lies within them. */
const Distribution *distribution_truncate(Arena *arena, const Distribution *inner, double low, double high);
/* factor * X + offset */
const Distribution *distribution_affine(Arena *arena, const Distribution *inner, double factor, double offset);
/* What is left of a lifetime seen at a random instant: density P(X > x) / mean. Needs low >= 0 and a finite mean. */
const Distribution *distribution_residual(Arena *arena, const Distribution *inner);

#endif
