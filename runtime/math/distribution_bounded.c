/* Continuous distributions between two ends: triangular, beta, and one whose cdf is straight between given points. */
#include "distribution_class.h"
#include "special.h"

#include <math.h>

/* The integral of x^order under a density that runs straight from `at_from` to `at_to`. No term cancels. */
static double trapezium_moment(int order, double from, double at_from, double to, double at_to)
{
    double sum = 0;
    for (int i = 0; i <= order && from < to; i++)
        sum += pow(from, i) * pow(to, order - i) * (at_from * (i + 1) + at_to * (order - i + 1));
    return sum * (to - from) / ((order + 1) * (order + 2));
}

static double triangular_density(const Distribution *self, double x)
{
    double mode = self->parameters[0], peak = 2 / (self->high - self->low);
    if (x == mode)
        return peak;
    return peak * (x < mode ? (x - self->low) / (mode - self->low) : (self->high - x) / (self->high - mode));
}

static double triangular_moment(const Distribution *self, int order, double from, double to)
{
    double turn = fmin(fmax(self->parameters[0], from), to), at_turn = triangular_density(self, turn);
    return trapezium_moment(order, from, triangular_density(self, from), turn, at_turn) +
           trapezium_moment(order, turn, at_turn, to, triangular_density(self, to));
}

static double triangular_quantile(const Distribution *self, double probability)
{
    double width = self->high - self->low, rising = (self->parameters[0] - self->low) / width;
    return probability < rising ? self->low + width * sqrt(probability * rising)
                                : self->high - width * sqrt((1 - probability) * (1 - rising));
}

const Distribution *distribution_triangular(Arena *arena, double low, double mode, double high)
{
    static const DistributionClass law = {LAW_TRIANGULAR, "triangular", draw_by_inversion, triangular_moment,
                                          triangular_quantile};
    if (low == high)
        return distribution_constant(arena, low);
    double rise = mode - low, fall = high - mode, variance = (rise * rise + rise * fall + fall * fall) / 18;
    return distribution_keep(arena, (Distribution){&law, (low + mode + high) / 3, variance, low, high, {mode}});
}

static double beta_draw(const Distribution *self, Stream *stream)
{
    double part = standard_gamma(self->parameters[0], stream);
    return part / (part + standard_gamma(self->parameters[1], stream));
}

static double beta_moment(const Distribution *self, int order, double from, double to)
{
    double a = self->parameters[0], b = self->parameters[1], whole = 1;
    for (int i = 0; i < order; i++)
        whole *= (a + i) / (a + b + i);
    a += order;
    return whole * (from > a / (a + b) ? beta_lower(b, a, 1 - from) - beta_lower(b, a, 1 - to)
                                       : beta_lower(a, b, to) - beta_lower(a, b, from));
}

const Distribution *distribution_beta(Arena *arena, double a, double b)
{
    static const DistributionClass law = {LAW_BETA, "beta", beta_draw, beta_moment};
    if (a == 1 && b == 1)
        return distribution_uniform(arena, 0, 1);
    double mean = a / (a + b);
    return distribution_keep(arena, (Distribution){&law, mean, mean * b / ((a + b) * (a + b + 1)), 0, 1, {a, b}});
}

/* A piecewise law's choices are its points. Each one's probability lies evenly between the one before and itself. */
static double piece_start(const Distribution *self, size_t i)
{
    return self->choices[i - (i > 0)].value;
}

static double piecewise_cdf(const Distribution *self, double x)
{
    size_t next = choices_up_to(self, x);
    if (next == 0 || next == self->choice_count)
        return next > 0;
    const Choice *end = &self->choices[next];
    return end[-1].cumulative + end->probability * (x - end[-1].value) / (end->value - end[-1].value);
}

static double piecewise_moment(const Distribution *self, int order, double from, double to)
{
    if (order == 0)
        return piecewise_cdf(self, to) - piecewise_cdf(self, from);
    double sum = 0;
    for (size_t i = choices_up_to(self, from); i < self->choice_count && piece_start(self, i) <= to; i++) {
        double start = piece_start(self, i), end = self->choices[i].value, share = self->choices[i].probability;
        double density = share / (end - start);
        sum += start == end ? share * pow(end, order)
                            : trapezium_moment(order, fmax(start, from), density, fmin(end, to), density);
    }
    return sum;
}

static double piecewise_quantile(const Distribution *self, double probability)
{
    const Choice *end = choice_reaching(self, probability);
    double start = piece_start(self, (size_t)(end - self->choices));
    return fmax(start, end->value - (end->value - start) * (end->cumulative - probability) / end->probability);
}

const Distribution *distribution_piecewise(Arena *arena, const double *values, const double *cumulative, size_t count)
{
    static const DistributionClass law = {
        LAW_PIECEWISE, "cdf", draw_by_inversion, piecewise_moment, piecewise_quantile, .has_atoms = true};
    size_t first = 0, last = count - 1;
    while (cumulative[first] == 0 && cumulative[first + 1] == 0)
        first++;
    while (last > first && cumulative[last - 1] == cumulative[last])
        last--;
    if (values[first] == values[last])
        return distribution_constant(arena, values[last]);
    Choice *points = ARENA_NEW(arena, Choice, last - first + 1);
    Distribution result = {
        &law, 0, 0, values[first], values[last], .choices = points, .choice_count = last - first + 1};
    for (size_t i = 0; i < result.choice_count; i++) {
        double reached = cumulative[first + i] / cumulative[last];
        points[i] = (Choice){values[first + i], reached - (i > 0 ? points[i - 1].cumulative : 0), reached};
        result.mean += points[i].probability * (piece_start(&result, i) + points[i].value) / 2;
    }
    for (size_t i = 0; i < result.choice_count; i++) {
        double width = points[i].value - piece_start(&result, i), off = points[i].value - width / 2 - result.mean;
        result.variance += points[i].probability * (off * off + width * width / 12);
    }
    return distribution_keep(arena, result);
}
