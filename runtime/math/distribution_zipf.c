/* Zipf's law on 1 to n. It keeps no table, so n costs neither time nor memory. */
#include "distribution_class.h"

#include <math.h>

/* The integral of x^power from `from` to `to`, which keeps its digits where power is near -1. */
static double power_integral(double power, double from, double to)
{
    double span = log1p((to - from) / from), raised = power + 1;
    return pow(from, raised) * (raised == 0 ? span : expm1(raised * span) / raised);
}

/* What Euler and Maclaurin's formula takes from one end: the odd derivatives, weighted by Bernoulli's numbers. */
static double end_correction(double power, double x)
{
    static const double weights[] = {1 / 12.0, -1 / 720.0, 1 / 30240.0, -1 / 1209600.0};
    double derivative = power * pow(x, power - 1), sum = 0;
    for (int i = 0; i < (int)COUNT_OF(weights); i++) {
        sum += weights[i] * derivative;
        derivative *= (power - 2 * i - 1) * (power - 2 * i - 2) / (x * x);
    }
    return sum;
}

/* first^power + ... + last^power */
static double power_sum(double power, double first, double last)
{
    enum { SMOOTH_FROM = 64 };
    double sum = 0, smooth = fmax(first, SMOOTH_FROM);
    for (int k = (int)fmin(first, SMOOTH_FROM); k < SMOOTH_FROM && k <= last; k++)
        sum += pow(k, power);
    if (smooth > last)
        return sum;
    return sum + power_integral(power, smooth, last) + (pow(smooth, power) + pow(last, power)) / 2 +
           (end_correction(power, last) - end_correction(power, smooth));
}

enum { TOTAL, HAT_START, HAT_END, SURE_WITHIN, ZIPF_NUMBERS };

static double zipf_moment(const Distribution *self, int order, double from, double to)
{
    return power_sum(order - self->parameters[1], floor(fmax(from, 0)) + 1, floor(fmin(to, self->high))) /
           self->numbers[TOTAL];
}

/* The x up to which the area under x^-exponent, from 1, is `area`. */
static double hat_inverse(double exponent, double area)
{
    return exp(exponent == 1 ? area : log1p(fmax(-1, area * (1 - exponent))) / (1 - exponent));
}

/* Hoermann and Derflinger (1996), "Rejection-inversion to generate variates from monotone discrete distributions".
 * Each k owns the area under x^-exponent within 1/2 of it, and keeps the last k^-exponent of that. */
static double zipf_draw(const Distribution *self, Stream *stream)
{
    const double *numbers = self->numbers, exponent = self->parameters[1];
    for (;;) {
        double area = numbers[HAT_START] + stream_uniform(stream) * (numbers[HAT_END] - numbers[HAT_START]);
        double x = hat_inverse(exponent, area), k = fmin(fmax(round(x), 1), self->high);
        if (k - x <= numbers[SURE_WITHIN] || area >= power_integral(-exponent, 1, k + 0.5) - pow(k, -exponent))
            return k;
    }
}

const Distribution *distribution_zipf(Arena *arena, double n, double exponent)
{
    static const DistributionClass law = {LAW_ZIPF, "zipf", zipf_draw, zipf_moment, .has_atoms = true};
    if (n == 1)
        return distribution_constant(arena, 1);
    double *numbers = ARENA_NEW(arena, double, ZIPF_NUMBERS);
    numbers[TOTAL] = power_sum(-exponent, 1, n);
    numbers[HAT_START] = power_integral(-exponent, 1, 1.5) - 1;
    numbers[HAT_END] = power_integral(-exponent, 1, n + 0.5);
    numbers[SURE_WITHIN] = 2 - hat_inverse(exponent, power_integral(-exponent, 1, 2.5) - exp2(-exponent));
    return keep_with_moments(arena, (Distribution){&law, 0, 0, 1, n, {n, exponent}, .numbers = numbers});
}
