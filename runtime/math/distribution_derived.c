/* Distributions made from another: scaled and shifted, or its residual life. */
#include "distribution_class.h"

#include <math.h>

static double affine_draw(const Distribution *self, Stream *stream)
{
    return self->parameters[0] * distribution_draw(self->inner, stream) + self->parameters[1];
}

/* The inner value at which an interval that ends at x ends. Dividing may round to just short of an atom, so the
 * answer is the last of its neighbours that still maps to x or less. */
static double affine_boundary(const Distribution *self, double x)
{
    double factor = self->parameters[0], offset = self->parameters[1], inner = (x - offset) / factor;
    if (!isfinite(inner))
        return inner;
    double slack = 0x1p-51 * (fabs(x) + fabs(offset)) / fabs(factor), low = inner - slack, high = inner + slack;
    for (int i = 0; i < 60 && self->inner->law->has_atoms; i++) {
        double middle = low + (high - low) / 2;
        if ((factor * middle + offset <= x) == (factor > 0))
            low = middle;
        else
            high = middle;
        inner = low;
    }
    return slack == 0 && factor < 0 ? nextafter(inner, -INFINITY) : inner;
}

static double affine_moment(const Distribution *self, int order, double from, double to)
{
    double factor = self->parameters[0], offset = self->parameters[1], sum = 0;
    double low = affine_boundary(self, factor > 0 ? from : to), high = affine_boundary(self, factor > 0 ? to : from);
    for (int i = order; i >= (offset == 0 ? order : 0) && isfinite(sum); i--)
        sum += binomial_coefficient(order, i) * pow(factor, i) * pow(offset, order - i) *
               distribution_moment(self->inner, i, low, high);
    return sum;
}

/* The same choices, with each value mapped and, for a residual life, each weight multiplied by its value. */
static const Distribution *with_choices(Arena *arena, const Distribution *inner, double factor, double offset,
                                        bool by_length)
{
    size_t count = inner->choice_count;
    double *values = ARENA_NEW(arena, double, count), *weights = ARENA_NEW(arena, double, count);
    for (size_t i = 0; i < count; i++) {
        values[i] = factor * inner->choices[i].value + offset;
        weights[i] = inner->choices[i].probability * (by_length ? values[i] / inner->mean : 1);
    }
    return inner->law->kind == LAW_DISCRETE ? distribution_discrete(arena, values, weights, count)
                                            : distribution_hyperexponential(arena, values, weights, count);
}

/* NULL unless the result has the same law. */
static const Distribution *within_family(Arena *arena, const Distribution *inner, double factor, double offset)
{
    double mean = factor * inner->mean + offset, low = factor * inner->low + offset;
    double high = factor * inner->high + offset;
    bool scaled = factor > 0 && offset == 0;
    switch (inner->law->kind) {
    case LAW_CONSTANT:
        return distribution_constant(arena, mean);
    case LAW_UNIFORM:
        return distribution_uniform(arena, fmin(low, high), fmax(low, high));
    case LAW_NORMAL:
        return distribution_normal(arena, mean, fabs(factor) * inner->parameters[1]);
    case LAW_DISCRETE:
        return with_choices(arena, inner, factor, offset, false);
    case LAW_AFFINE:
        return distribution_affine(arena, inner->inner, factor * inner->parameters[0],
                                   factor * inner->parameters[1] + offset);
    case LAW_EXPONENTIAL:
        return scaled ? distribution_exponential(arena, mean) : NULL;
    case LAW_ERLANG:
    case LAW_GAMMA:
        return scaled ? distribution_gamma(arena, inner->parameters[0], mean) : NULL;
    case LAW_HYPEREXPONENTIAL:
        return scaled ? with_choices(arena, inner, factor, 0, false) : NULL;
    default:
        return NULL;
    }
}

const Distribution *distribution_affine(Arena *arena, const Distribution *inner, double factor, double offset)
{
    static const DistributionClass law = {LAW_AFFINE, "scaled", affine_draw, affine_moment, .has_atoms = true};
    if (factor == 0)
        return distribution_constant(arena, offset);
    if (factor == 1 && offset == 0)
        return inner;
    const Distribution *relative = within_family(arena, inner, factor, offset);
    if (relative)
        return relative;
    double low = factor * inner->low + offset, high = factor * inner->high + offset;
    return distribution_keep(arena, (Distribution){&law,
                                                   factor * inner->mean + offset,
                                                   factor * factor * inner->variance,
                                                   fmin(low, high),
                                                   fmax(low, high),
                                                   {factor, offset},
                                                   inner});
}

static double residual_boundary(const Distribution *inner, int power, double x)
{
    double survival = distribution_moment(inner, 0, x, INFINITY);
    return survival == 0 ? 0 : pow(x, power) * survival;
}

/* The integral of x^order P(X > x) / mean, by parts. */
static double residual_moment(const Distribution *self, int order, double from, double to)
{
    const Distribution *inner = self->inner;
    double sum = distribution_moment(inner, order + 1, from, to) + residual_boundary(inner, order + 1, to) -
                 residual_boundary(inner, order + 1, from);
    return sum / ((order + 1) * inner->mean);
}

/* The cdf is concave, so Newton's method climbs to the root from 0 and never passes it. */
static double residual_quantile(const Distribution *self, double probability)
{
    const Distribution *inner = self->inner;
    double x = 0;
    for (int i = 0; i < 1000; i++) {
        double survival = distribution_moment(inner, 0, x, INFINITY);
        double step = (probability * inner->mean - distribution_moment(inner, 1, 0, x)) / survival - x;
        if (!(survival > 0 && step > 1e-13 * x))
            break;
        x += step;
    }
    return fmin(x, self->high);
}

const Distribution *distribution_residual(Arena *arena, const Distribution *inner)
{
    static const DistributionClass law = {LAW_RESIDUAL, "residual", draw_by_inversion, residual_moment,
                                          residual_quantile};
    switch (inner->law->kind) {
    case LAW_CONSTANT:
        return distribution_uniform(arena, 0, inner->mean);
    case LAW_EXPONENTIAL:
        return inner;
    case LAW_HYPEREXPONENTIAL:
        return with_choices(arena, inner, 1, 0, true);
    default:
        return keep_with_moments(arena, (Distribution){&law, 0, 0, 0, inner->high, .inner = inner});
    }
}
