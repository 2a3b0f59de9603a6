/* The geometric and Poisson distributions. */
#include "distribution_class.h"
#include "special.h"

#include <math.h>

static double geometric_draw(const Distribution *self, Stream *stream)
{
    return 1 + floor(stream_exponential(stream) / self->parameters[1]);
}

/* X is 1, or else 1 plus a fresh X. */
static double geometric_raw_moment(double mean, int order)
{
    double moment = order == 0 ? 1 : mean;
    for (int i = 1; i < order; i++)
        moment += (mean - 1) * binomial_coefficient(order, i) * geometric_raw_moment(mean, i);
    return moment;
}

/* Given X > n, X is n plus a fresh X. */
static double geometric_tail(const Distribution *self, int order, double x)
{
    double n = floor(fmax(x, 0)), survival = exp(-n * self->parameters[1]), sum = 0;
    for (int i = 0; i <= order && survival > 0; i++)
        sum += binomial_coefficient(order, i) * pow(n, order - i) * geometric_raw_moment(self->mean, i);
    return survival * sum;
}

static double geometric_moment(const Distribution *self, int order, double from, double to)
{
    /* A short range is added up: with a great mean, two tails would cancel each other's digits. */
    enum { SHORT_RANGE = 1000 };
    double first = floor(fmax(from, 0)) + 1, count = floor(to) - first + 1, sum = 0;
    if (order == 0 || !(count <= SHORT_RANGE))
        return geometric_tail(self, order, from) - geometric_tail(self, order, to);
    double probability = exp((1 - first) * self->parameters[1]) / self->mean;
    for (int i = 0; i < count; i++) {
        sum += probability * pow(first + i, order);
        probability *= 1 - 1 / self->mean;
    }
    return sum;
}

const Distribution *distribution_geometric(Arena *arena, double mean)
{
    static const DistributionClass law = {LAW_GEOMETRIC, "geometric", geometric_draw, geometric_moment,
                                          .has_atoms = true};
    if (mean == 1)
        return distribution_constant(arena, 1);
    double decay = -log1p(-1 / mean);
    return distribution_keep(arena, (Distribution){&law, mean, mean * (mean - 1), 1, INFINITY, {mean, decay}});
}

/* Hoermann (1993), "The transformed rejection method for generating Poisson random variables": PTRS, mean >= 10. */
static double poisson_by_rejection(double mean, Stream *stream)
{
    double b = 0.931 + 2.53 * sqrt(mean), a = -0.059 + 0.02483 * b;
    double hat = 1.1239 + 1.1328 / (b - 3.4), squeeze = 0.9277 - 3.6224 / (b - 2);
    for (;;) {
        double u = stream_uniform(stream) - 0.5;
        double v = stream_uniform(stream);
        double margin = 0.5 - fabs(u), count = floor((2 * a / margin + b) * u + mean + 0.43);
        if (margin >= 0.07 && v <= squeeze)
            return count;
        if (count < 0 || (margin < 0.013 && v > margin))
            continue;
        if (log(v * hat / (a / (margin * margin) + b)) <= count * log(mean) - mean - log_gamma(count + 1))
            return count;
    }
}

static double poisson_draw(const Distribution *self, Stream *stream)
{
    if (self->mean >= 10)
        return poisson_by_rejection(self->mean, stream);
    double probability = self->parameters[1], left = stream_uniform(stream) - probability;
    int count = 0;
    while (left > 0 && probability > 0) {
        count++;
        probability *= self->mean / count;
        left -= probability;
    }
    return count;
}

/* E[X g(X)] = mean E[g(X + 1)] lowers the order. */
static double poisson_moment(const Distribution *self, int order, double from, double to)
{
    double mean = self->mean, sum = 0;
    if (to < 0)
        return 0;
    for (int i = 0; i < order; i++)
        sum += mean * binomial_coefficient(order - 1, i) * poisson_moment(self, i, from - 1, to - 1);
    if (order > 0)
        return sum;
    double beyond_reach = 2 * mean + 1000;
    if (from >= mean)
        return (from > beyond_reach ? 0 : gamma_lower(floor(from) + 1, mean)) -
               (to > beyond_reach ? 0 : gamma_lower(floor(to) + 1, mean));
    return (to > beyond_reach ? 1 : gamma_upper(floor(to) + 1, mean)) -
           (from < 0 ? 0 : gamma_upper(floor(from) + 1, mean));
}

const Distribution *distribution_poisson(Arena *arena, double mean)
{
    static const DistributionClass law = {LAW_POISSON, "poisson", poisson_draw, poisson_moment, .has_atoms = true};
    if (mean == 0)
        return distribution_constant(arena, 0);
    return distribution_keep(arena, (Distribution){&law, mean, mean, 0, INFINITY, {mean, exp(-mean)}});
}
