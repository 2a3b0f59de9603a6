/* Estimates each law's parameters by maximum likelihood, or by moments where that is as good, and measures its fit. */
#include "math/fitting.h"

#include "base/units.h"

#include <math.h>

enum { DIGITS = 5 };

typedef struct {
    Arena *arena;
    const double *values;
    size_t count;
    const char *unit;
    double mean, deviation;
    double step; /* to which the values seem to be rounded; 0 if no two are equal */
    bool whole;
    double *logs; /* of value / mean. A value of 0 counts as half the least other one. */
    double log_mean, log_deviation;
    Fits fits;
} Observations;

double sample_quantile(const double *sorted, size_t count, double probability)
{
    double rank = ceil(probability * (double)count * (1 - 1e-15));
    return sorted[rank < 1 ? 0 : (size_t)rank - 1];
}

static void mean_and_deviation(const double *values, size_t count, double *mean, double *deviation)
{
    double sum = 0;
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    *mean = sum / (double)count;
    for (size_t i = 0; i < count; i++)
        squares += (values[i] - *mean) * (values[i] - *mean);
    *deviation = sqrt(squares / (double)count);
}

static void summarise(Observations *sample)
{
    const double *values = sample->values;
    mean_and_deviation(values, sample->count, &sample->mean, &sample->deviation);
    double least_gap = INFINITY;
    bool ties = false;
    sample->whole = true;
    for (size_t i = 0; i < sample->count; i++) {
        sample->whole = sample->whole && values[i] == floor(values[i]);
        if (i > 0 && values[i] == values[i - 1])
            ties = true;
        else if (i > 0)
            least_gap = fmin(least_gap, values[i] - values[i - 1]);
    }
    /* Values that lie far apart are a few true values, not rounded ones. */
    sample->step = ties && least_gap < sample->deviation ? least_gap : 0;
}

static void take_logs(Observations *sample)
{
    size_t zeros = 0;
    while (sample->values[zeros] == 0)
        zeros++;
    sample->logs = ARENA_NEW(sample->arena, double, sample->count);
    for (size_t i = 0; i < sample->count; i++)
        sample->logs[i] = log((i < zeros ? sample->values[zeros] / 2 : sample->values[i]) / sample->mean);
    mean_and_deviation(sample->logs, sample->count, &sample->log_mean, &sample->log_deviation);
}

/* A rounded value stands for all within half a step of it. */
static double distance_to(const Observations *sample, const Distribution *law)
{
    LawKind kind = distribution_law(law);
    if (kind == LAW_CONSTANT)
        return 0;
    double reach = kind == LAW_GEOMETRIC || kind == LAW_POISSON ? 0.5 : sample->step / 2;
    double distance = 0;
    for (size_t first = 0, end = 0; first < sample->count; first = end) {
        double value = sample->values[first];
        while (end < sample->count && sample->values[end] == value)
            end++;
        double upper = distribution_cdf(law, value + reach);
        double lower = reach > 0 ? distribution_cdf(law, value - reach) : upper;
        distance = fmax(distance, fabs(lower - (double)first / (double)sample->count));
        distance = fmax(distance, fabs(upper - (double)end / (double)sample->count));
    }
    return distance;
}

static void add_fit(Observations *sample, const Distribution *law, unsigned parameter_count, const char *source)
{
    Fit fit = {law, source, distance_to(sample, law), .p99 = distribution_quantile(law, 0.99)};
    double measured = sample_quantile(sample->values, sample->count, 0.99);
    fit.p99_error = measured != 0 ? (fit.p99 - measured) / fabs(measured) : NAN;
    double scaled = fit.distance * sqrt((double)sample->count);
    fit.fits = scaled <= 1.358;
    /* A further parameter must gain more than it does by chance, or a gamma would always beat its own exponential. */
    fit.score = scaled + 0.5 * parameter_count;
    PUSH(sample->arena, sample->fits, fit);
}

static const char *with_unit(const Observations *sample, double value)
{
    return arena_string(sample->arena, quantity_text(value, sample->unit, DIGITS).text);
}

/* For laws that are written as name(shape, scale). */
static void add_shaped(Observations *sample, const Distribution *law, const char *name, double shape, double scale)
{
    add_fit(sample, law, 2, arena_format(sample->arena, "%s(%.*g, %s)", name, DIGITS, shape, with_unit(sample, scale)));
}

static void fit_uniform_and_normal(Observations *sample)
{
    Arena *arena = sample->arena;
    double low = sample->values[0];
    double high = sample->values[sample->count - 1];
    add_fit(sample, distribution_uniform(arena, low, high), 2,
            arena_format(arena, "uniform(%s, %s)", with_unit(sample, low), with_unit(sample, high)));
    const char *source =
        arena_format(arena, "normal(%s, %s)", with_unit(sample, sample->mean), with_unit(sample, sample->deviation));
    /* A time or a size that came out negative would end a run. */
    if (low >= 0 && sample->mean < 8 * sample->deviation)
        source = arena_format(arena, "clamp(%s, 0, inf)", source);
    add_fit(sample, distribution_normal(arena, sample->mean, sample->deviation), 2, source);
}

/* Greenwood and Durand's approximation to the likeliest shape. */
static void fit_gamma(Observations *sample)
{
    double s = -sample->log_mean;
    if (!(s > 1e-6))
        return;
    double shape = s <= 0.5772 ? (0.5000876 + s * (0.1648852 - 0.0544274 * s)) / s
                               : (8.898919 + s * (9.059950 + 0.9775373 * s)) / (s * (17.79728 + s * (11.968477 + s)));
    add_shaped(sample, distribution_gamma(sample->arena, shape, sample->mean), "gamma", shape, sample->mean);
}

/* Newton's method on the likelihood equation, from the shape that has the logarithms' deviation. */
static void fit_weibull(Observations *sample)
{
    double top = sample->logs[sample->count - 1];
    double shape = 1.28255 / sample->log_deviation;
    for (int round = 0; round < 100; round++) {
        double weights = 0, first = 0, second = 0;
        for (size_t i = 0; i < sample->count; i++) {
            double below_top = sample->logs[i] - top;
            double weight = exp(shape * below_top);
            weights += weight;
            first += weight * below_top;
            second += weight * below_top * below_top;
        }
        first /= weights;
        double excess = first + top - sample->log_mean - 1 / shape;
        double change = excess / (second / weights - first * first + 1 / (shape * shape));
        if (fabs(change) < 1e-7 * shape) {
            double scale = sample->mean * exp(top + log(weights / (double)sample->count) / shape);
            add_shaped(sample, distribution_weibull(sample->arena, shape, scale), "weibull", shape, scale);
            return;
        }
        shape = fmax(shape / 2, shape - change);
    }
}

static void fit_lognormal(Observations *sample)
{
    double variance = sample->log_deviation * sample->log_deviation;
    double mean = sample->mean * exp(sample->log_mean + variance / 2);
    double deviation = mean * sqrt(expm1(variance));
    if (isfinite(deviation) && deviation > 0)
        add_fit(
            sample, distribution_lognormal(sample->arena, mean, deviation), 2,
            arena_format(sample->arena, "lognormal(%s, %s)", with_unit(sample, mean), with_unit(sample, deviation)));
}

static void fit_pareto(Observations *sample)
{
    double shape = 1 / (sample->log_mean - sample->logs[0]);
    double mean = sample->values[0] * shape / (shape - 1);
    if (shape > 1.001 && isfinite(mean) && mean > 0)
        add_shaped(sample, distribution_pareto(sample->arena, shape, mean), "pareto", shape, mean);
}

/* Two phases, by expectation and maximisation over evenly spaced order statistics; the sample's mean is then restored.
 */
static void fit_hyperexponential(Observations *sample)
{
    enum { MOST_POINTS = 20000, ROUNDS = 300 };
    size_t stride = 1 + sample->count / MOST_POINTS;
    double fast_weight = 0.7, fast = sample->mean / 2, slow = sample->mean * 2;
    for (int round = 0; round < ROUNDS; round++) {
        double points = 0, total = 0, fast_points = 0, fast_total = 0;
        double odds = (1 - fast_weight) * fast / (fast_weight * slow);
        for (size_t i = stride / 2; i < sample->count; i += stride) {
            double share = 1 / (1 + odds * exp(sample->values[i] * (1 / fast - 1 / slow)));
            points += 1;
            total += sample->values[i];
            fast_points += share;
            fast_total += share * sample->values[i];
        }
        fast_weight = fast_points / points;
        fast = fast_total / fast_points;
        slow = (total - fast_total) / (points - fast_points);
    }
    slow = (sample->mean - fast_weight * fast) / (1 - fast_weight);
    if (!(fast > 0 && slow > fast && isfinite(slow) && fast_weight > 1e-4 && fast_weight < 1 - 1e-4))
        return;
    double weights[] = {fast_weight, 1 - fast_weight};
    add_fit(sample, distribution_hyperexponential(sample->arena, (double[]){fast, slow}, weights, 2), 3,
            arena_format(sample->arena, "hyperexp([%.*g, %.*g], [%s, %s])", DIGITS, weights[0], DIGITS, weights[1],
                         with_unit(sample, fast), with_unit(sample, slow)));
}

static void fit_by_mean(Observations *sample, const char *name, const Distribution *(*make)(Arena *, double))
{
    add_fit(sample, make(sample->arena, sample->mean), 1,
            arena_format(sample->arena, "%s(%s)", name, with_unit(sample, sample->mean)));
}

static void fit_positive_laws(Observations *sample)
{
    take_logs(sample);
    fit_by_mean(sample, "exponential", distribution_exponential);
    if (sample->log_deviation > 0) {
        fit_gamma(sample);
        fit_weibull(sample);
        fit_lognormal(sample);
        fit_pareto(sample);
    }
    if (sample->deviation > sample->mean)
        fit_hyperexponential(sample);
    bool counts = sample->whole && *sample->unit == '\0';
    if (counts && sample->mean < 1e6)
        fit_by_mean(sample, "poisson", distribution_poisson);
    if (counts && sample->values[0] >= 1)
        fit_by_mean(sample, "geometric", distribution_geometric);
}

static int by_score(const void *a, const void *b)
{
    const Fit *one = a;
    const Fit *other = b;
    return (one->score > other->score) - (one->score < other->score);
}

Fits fit_distributions(Arena *arena, const double *sorted, size_t count, const char *unit)
{
    Observations sample = {.arena = arena, .values = sorted, .count = count, .unit = unit};
    if (sorted[0] == sorted[count - 1]) {
        add_fit(&sample, distribution_constant(arena, sorted[0]), 1, with_unit(&sample, sorted[0]));
        return sample.fits;
    }
    summarise(&sample);
    if (!isfinite(sample.deviation) || sample.deviation == 0)
        return sample.fits;
    fit_uniform_and_normal(&sample);
    if (sorted[0] >= 0)
        fit_positive_laws(&sample);
    sort(sample.fits.items, sample.fits.count, sizeof(Fit), by_score);
    return sample.fits;
}
