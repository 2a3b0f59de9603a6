/* The distributions that have a density in closed form. */
#include "distribution_class.h"
#include "special.h"

#include <math.h>

static double exponential_draw(const Distribution *self, Stream *stream)
{
    return self->mean * stream_exponential(stream);
}

static double exponential_moment(const Distribution *self, int order, double from, double to)
{
    return gamma_moment(1, self->mean, order, from, to);
}

static double exponential_quantile(const Distribution *self, double probability)
{
    return -self->mean * log1p(-probability);
}

const Distribution *distribution_exponential(Arena *arena, double mean)
{
    static const DistributionClass law = {LAW_EXPONENTIAL, "exponential", exponential_draw, exponential_moment,
                                          exponential_quantile};
    if (mean == 0)
        return distribution_constant(arena, 0);
    return distribution_keep(arena, (Distribution){&law, mean, mean * mean, 0, INFINITY, {mean}});
}

static double uniform_quantile(const Distribution *self, double probability)
{
    return self->low + probability * (self->high - self->low);
}

static double uniform_draw(const Distribution *self, Stream *stream)
{
    return uniform_quantile(self, stream_uniform(stream));
}

static double uniform_moment(const Distribution *self, int order, double from, double to)
{
    double sum = 0;
    for (int i = 0; i <= order; i++)
        sum += pow(from, i) * pow(to, order - i);
    return (to - from) / (self->high - self->low) * sum / (order + 1);
}

const Distribution *distribution_uniform(Arena *arena, double low, double high)
{
    static const DistributionClass law = {LAW_UNIFORM, "uniform", uniform_draw, uniform_moment, uniform_quantile};
    if (low == high)
        return distribution_constant(arena, low);
    double variance = (high - low) * (high - low) / 12;
    return distribution_keep(arena, (Distribution){&law, (low + high) / 2, variance, low, high, {low, high}});
}

/* P(from < X <= to) for a gamma variable of scale 1, taken from the nearer tail. */
static double gamma_between(double shape, double from, double to)
{
    if (shape == 1)
        return from < to ? -exp(-from) * expm1(from - to) : 0;
    return from > shape ? gamma_upper(shape, from) - gamma_upper(shape, to)
                        : gamma_lower(shape, to) - gamma_lower(shape, from);
}

double gamma_moment(double shape, double scale, int order, double from, double to)
{
    double whole = 1;
    for (int i = 0; i < order; i++)
        whole *= (shape + i) * scale;
    return whole * gamma_between(shape + order, from / scale, to / scale);
}

static double gamma_law_moment(const Distribution *self, int order, double from, double to)
{
    return gamma_moment(self->parameters[0], self->parameters[1], order, from, to);
}

/* Marsaglia and Tsang (2000), "A simple method for generating gamma variables". */
double standard_gamma(double shape, Stream *stream)
{
    if (shape < 1) {
        double shrink = exp(-stream_exponential(stream) / shape);
        return shrink * standard_gamma(shape + 1, stream);
    }
    double mode = shape - 1 / 3.0, spread = 1 / sqrt(9 * mode);
    for (;;) {
        double z = stream_normal(stream), root = 1 + spread * z;
        if (root <= 0)
            continue;
        double cube = root * root * root, u = stream_uniform(stream);
        if (u < 1 - 0.0331 * z * z * z * z || log(u) < z * z / 2 + mode * (1 - cube + log(cube)))
            return mode * cube;
    }
}

static double gamma_draw(const Distribution *self, Stream *stream)
{
    return self->parameters[1] * standard_gamma(self->parameters[0], stream);
}

static double erlang_draw(const Distribution *self, Stream *stream)
{
    enum { MOST_PHASES_WORTH_ADDING = 4 };
    if (self->parameters[0] > MOST_PHASES_WORTH_ADDING)
        return gamma_draw(self, stream);
    double sum = 0;
    for (int phase = (int)self->parameters[0]; phase > 0; phase--)
        sum += stream_exponential(stream);
    return self->parameters[1] * sum;
}

const Distribution *distribution_gamma(Arena *arena, double shape, double mean)
{
    static const DistributionClass erlang = {LAW_ERLANG, "erlang", erlang_draw, gamma_law_moment};
    static const DistributionClass general = {LAW_GAMMA, "gamma", gamma_draw, gamma_law_moment};
    if (shape == 1 || mean == 0)
        return distribution_exponential(arena, mean);
    const DistributionClass *law = shape == floor(shape) ? &erlang : &general;
    return distribution_keep(arena, (Distribution){law, mean, mean * mean / shape, 0, INFINITY, {shape, mean / shape}});
}

static double weibull_draw(const Distribution *self, Stream *stream)
{
    return self->parameters[1] * pow(stream_exponential(stream), 1 / self->parameters[0]);
}

static double weibull_moment(const Distribution *self, int order, double from, double to)
{
    double shape = self->parameters[0], scale = self->parameters[1], raised = 1 + order / shape;
    return pow(scale, order) * tgamma(raised) * gamma_between(raised, pow(from / scale, shape), pow(to / scale, shape));
}

static double weibull_quantile(const Distribution *self, double probability)
{
    return self->parameters[1] * pow(-log1p(-probability), 1 / self->parameters[0]);
}

const Distribution *distribution_weibull(Arena *arena, double shape, double scale)
{
    static const DistributionClass law = {LAW_WEIBULL, "weibull", weibull_draw, weibull_moment, weibull_quantile};
    if (shape == 1 || scale == 0)
        return distribution_exponential(arena, scale);
    double mean = scale * tgamma(1 + 1 / shape);
    double variance = mean * mean * fmax(0, expm1(log_gamma(1 + 2 / shape) - 2 * log_gamma(1 + 1 / shape)));
    return distribution_keep(arena, (Distribution){&law, mean, variance, 0, INFINITY, {shape, scale}});
}

static double normal_between(double from, double to)
{
    return from > 0 ? normal_cdf(-from) - normal_cdf(-to) : normal_cdf(to) - normal_cdf(from);
}

static double normal_draw(const Distribution *self, Stream *stream)
{
    return self->parameters[0] + self->parameters[1] * stream_normal(stream);
}

static double normal_boundary(const Distribution *self, int order, double x)
{
    double density = normal_density((x - self->mean) / self->parameters[1]);
    return density == 0 ? 0 : self->parameters[1] * density * pow(x, order);
}

/* By parts, as (x - mean) f(x) = -variance f'(x). */
static double normal_moment(const Distribution *self, int order, double from, double to)
{
    double deviation = self->parameters[1], before = 0;
    double moment = normal_between((from - self->mean) / deviation, (to - self->mean) / deviation);
    for (int i = 0; i < order; i++) {
        double next = self->mean * moment + i * self->variance * before + normal_boundary(self, i, from) -
                      normal_boundary(self, i, to);
        before = moment;
        moment = next;
    }
    return moment;
}

static double normal_law_quantile(const Distribution *self, double probability)
{
    return self->parameters[0] + self->parameters[1] * normal_quantile(probability);
}

const Distribution *distribution_normal(Arena *arena, double mean, double deviation)
{
    static const DistributionClass law = {LAW_NORMAL, "normal", normal_draw, normal_moment, normal_law_quantile};
    if (deviation == 0)
        return distribution_constant(arena, mean);
    double variance = deviation * deviation;
    return distribution_keep(arena, (Distribution){&law, mean, variance, -INFINITY, INFINITY, {mean, deviation}});
}

static double lognormal_draw(const Distribution *self, Stream *stream)
{
    return exp(normal_draw(self, stream));
}

static double lognormal_moment(const Distribution *self, int order, double from, double to)
{
    double mu = self->parameters[0], sigma = self->parameters[1], tilt = order * sigma;
    return exp(order * mu + tilt * tilt / 2) *
           normal_between((log(from) - mu) / sigma - tilt, (log(to) - mu) / sigma - tilt);
}

static double lognormal_quantile(const Distribution *self, double probability)
{
    return exp(normal_law_quantile(self, probability));
}

const Distribution *distribution_lognormal(Arena *arena, double mean, double deviation)
{
    static const DistributionClass law = {LAW_LOGNORMAL, "lognormal", lognormal_draw, lognormal_moment,
                                          lognormal_quantile};
    double sigma = sqrt(log1p(deviation / mean * (deviation / mean))), mu = log(mean) - sigma * sigma / 2;
    if (sigma == 0)
        return distribution_constant(arena, mean);
    return distribution_keep(arena, (Distribution){&law, mean, deviation * deviation, 0, INFINITY, {mu, sigma}});
}

static double pareto_draw(const Distribution *self, Stream *stream)
{
    return self->low * exp(stream_exponential(stream) / self->parameters[0]);
}

static double pareto_moment(const Distribution *self, int order, double from, double to)
{
    double shape = self->parameters[0], power = order - shape, span = log(to / from);
    double integral = power == 0 ? span : expm1(power * span) / power;
    return shape * pow(self->low, order) * pow(from / self->low, power) * integral;
}

static double pareto_quantile(const Distribution *self, double probability)
{
    return self->low * pow(1 - probability, -1 / self->parameters[0]);
}

const Distribution *distribution_pareto(Arena *arena, double shape, double mean)
{
    static const DistributionClass law = {LAW_PARETO, "pareto", pareto_draw, pareto_moment, pareto_quantile};
    if (mean == 0)
        return distribution_constant(arena, 0);
    double least = mean * (shape - 1) / shape;
    double variance = shape > 2 ? mean * mean / (shape * (shape - 2)) : INFINITY;
    return distribution_keep(arena, (Distribution){&law, mean, variance, least, INFINITY, {shape, least}});
}
