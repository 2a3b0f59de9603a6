/* Equation numbers are those of Abramowitz and Stegun's Handbook of Mathematical Functions. */
#include "math/special.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

enum { MOST_TERMS = 10000000 };
static const double root_two_pi = 2.5066282746310005024;

double log_gamma(double x)
{
    int sign;
    return lgamma_r(x, &sign);
}

/* x^a e^-x / Gamma(a). For large a, Stirling's series (6.1.41) lets the huge terms cancel on paper. */
static double gamma_weight(double a, double x)
{
    if (a < 100)
        return exp(a * log(x) - x - log_gamma(a));
    double excess = (x - a) / a;
    double correction = (1 / 12.0 - (1 / 360.0 - 1 / (1260 * a * a)) / (a * a)) / a;
    return exp(a * (log1p(excess) - excess) - correction) * sqrt(a) / root_two_pi;
}

/* 6.5.29 */
static double gamma_series(double a, double x)
{
    double term = 1 / a, sum = term;
    for (int n = 1; n < MOST_TERMS && term > sum * DBL_EPSILON / 4; n++) {
        term *= x / (a + n);
        sum += term;
    }
    return sum * gamma_weight(a, x);
}

/* A continued fraction b0 + a1 / (b1 + a2 / (b2 + ...)), evaluated forwards by Lentz's method. */
typedef struct {
    double value, numerator_ratio, denominator_ratio;
} Fraction;

static double not_zero(double x)
{
    return x == 0 ? 1e-300 : x;
}

/* Gives the relative change. */
static double fraction_extend(Fraction *fraction, double a, double b)
{
    fraction->numerator_ratio = not_zero(b + a / fraction->numerator_ratio);
    fraction->denominator_ratio = 1 / not_zero(b + a * fraction->denominator_ratio);
    double step = fraction->numerator_ratio * fraction->denominator_ratio;
    fraction->value *= step;
    return fabs(step - 1);
}

/* The even part of 6.5.31. */
static double gamma_fraction(double a, double x)
{
    double weight = isinf(x) ? 0 : gamma_weight(a, x);
    if (weight == 0)
        return 0;
    Fraction fraction = {x + 1 - a, x + 1 - a, 0};
    for (int n = 1; n < MOST_TERMS; n++)
        if (!(fraction_extend(&fraction, n * (a - n), x + 1 - a + 2 * n) > 2 * DBL_EPSILON))
            break;
    return weight / fraction.value;
}

double gamma_lower(double a, double x)
{
    return x <= 0 ? 0 : x < a + 1 ? gamma_series(a, x) : 1 - gamma_fraction(a, x);
}

double gamma_upper(double a, double x)
{
    return x <= 0 ? 1 : x < a + 1 ? 1 - gamma_series(a, x) : gamma_fraction(a, x);
}

/* 26.5.8, which converges quickly below the mode; 26.5.2 above it. */
double beta_lower(double a, double b, double x)
{
    if (x <= 0 || x >= 1)
        return x >= 1;
    bool is_mirrored = x > (a + 1) / (a + b + 2);
    double weight = exp(a * log(x) + b * log1p(-x) + log_gamma(a + b) - log_gamma(a) - log_gamma(b));
    double p = is_mirrored ? b : a, q = is_mirrored ? a : b, y = is_mirrored ? 1 - x : x;
    Fraction fraction = {1, 1, 0};
    for (int m = 0; m < MOST_TERMS; m++) {
        double n = p + 2 * m;
        double change = fraction_extend(&fraction, -(p + m) * (p + q + m) * y / (n * (n + 1)), 1);
        change += fraction_extend(&fraction, (m + 1) * (q - m - 1) * y / ((n + 1) * (n + 2)), 1);
        if (!(change > 4 * DBL_EPSILON))
            break;
    }
    double part = weight / (p * fraction.value);
    return is_mirrored ? 1 - part : part;
}

double normal_density(double z)
{
    return exp(-z * z / 2) / root_two_pi;
}

double normal_cdf(double z)
{
    return erfc(-z / sqrt(2)) / 2;
}

double normal_quantile(double probability)
{
    if (probability > 0.5)
        return -normal_quantile(1 - probability);
    if (probability <= 0)
        return -INFINITY;
    /* 26.2.22 is good to 0.003, and each of Halley's steps triples the digits. */
    double t = sqrt(-2 * log(probability));
    double z = (2.30753 + 0.27061 * t) / (1 + (0.99229 + 0.04481 * t) * t) - t;
    for (int i = 0; i < 3; i++) {
        double step = (normal_cdf(z) - probability) / normal_density(z);
        z -= step / (1 + z * step / 2);
    }
    return z;
}
