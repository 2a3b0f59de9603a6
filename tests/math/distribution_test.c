/* Distributions against their formulas, and their draws against their cdfs. */
#include "math/distribution.h"
#include "support/support.h"

#define MAKE(law, ...) distribution_##law(test_arena(), __VA_ARGS__)
#define NUMBERS(...) ((const double[]){__VA_ARGS__})

typedef struct {
    const Distribution *distribution;
    double mean, variance;
    double x, cdf; /* one point */
} Known;

static void for_each_basic(void (*check)(const Known *known))
{
    const Known all[] = {
        {MAKE(constant, 3), 3, 0, 2.9, 0},
        {MAKE(exponential, 2), 2, 4, 2, 1 - exp(-1)},
        {MAKE(uniform, 1, 4), 2.5, 0.75, 2, 1 / 3.0},
        {MAKE(gamma, 2, 4), 4, 8, 2, 1 - 2 * exp(-1)},
        {MAKE(gamma, 5, 5), 5, 5, 1, 1 - exp(-1) * 65 / 24},
        {MAKE(gamma, 0.5, 1), 1, 2, 1, erf(sqrt(0.5))},
        {MAKE(weibull, 2, 1), sqrt(M_PI) / 2, 1 - M_PI / 4, 2, 1 - exp(-4)},
        {MAKE(weibull, 0.5, 3), 6, 180, 12, 1 - exp(-2)},
        {MAKE(normal, 1, 2), 1, 4, 3, 0.8413447460685429},
        {MAKE(lognormal, 5, 12), 5, 144, 25 / 13.0, 0.5},
        {MAKE(pareto, 5, 5), 5, 5 / 3.0, 8, 31 / 32.0},
        {MAKE(pareto, 1.5, 3), 3, INFINITY, 4, 7 / 8.0},
        {MAKE(triangular, 1, 2, 6), 3, 21 / 18.0, 4, 0.8},
        {MAKE(triangular, 0, 0, 3), 1, 0.5, 1, 5 / 9.0},
        {MAKE(triangular, 0, 3, 3), 2, 0.5, 1, 1 / 9.0},
        {MAKE(beta, 2, 3), 0.4, 0.04, 0.5, 11 / 16.0},
        {MAKE(beta, 0.5, 1), 1 / 3.0, 4 / 45.0, 0.09, 0.3},
        {MAKE(piecewise, NUMBERS(0, 1, 3, 3, 5, 7, 9), NUMBERS(0, 0, 50, 75, 75, 100, 100), 7), 3.25,
         13.5 - 3.25 * 3.25, 3, 0.75},
        {MAKE(piecewise, NUMBERS(2, 4), NUMBERS(0.5, 1), 2), 2.5, 5 / 12.0, 2, 0.5},
        {MAKE(phase_type, NUMBERS(1, 0), NUMBERS(-0.5, 0.5, 0, -0.5), 2), 4, 8, 2, 1 - 2 * exp(-1)},
        {MAKE(phase_type, NUMBERS(3, 1), NUMBERS(-1, 0, 0, -0.2), 2), 2, 10, 5, 1 - 0.75 * exp(-5) - 0.25 * exp(-1)},
        {MAKE(phase_type, NUMBERS(1, 0), NUMBERS(-3, 2, 4, -5), 2), 1, 1, 3, 1 - exp(-3)}, /* both end at rate 1 */
        {MAKE(zipf, 3, 1), 18 / 11.0, 72 / 121.0, 2, 9 / 11.0},
        {MAKE(zipf, 1000, 0), 500.5, 999999 / 12.0, 100.5, 0.1},
        {MAKE(geometric, 6), 6, 30, 2.5, 11 / 36.0},
        {MAKE(poisson, 2), 2, 2, 1, 3 * exp(-2)},
        {MAKE(poisson, 10), 10, 10, 2, 61 * exp(-10)},
        {MAKE(poisson, 700), 700, 700, 0, exp(-700)},
        {MAKE(discrete, NUMBERS(5, 1, 9, 1, 2), NUMBERS(2, 1, 0, 1, 4), 5), 2.5, 2.25, 2, 0.75},
        {MAKE(hyperexponential, NUMBERS(1, 5), NUMBERS(3, 1), 2), 2, 10, 5, 1 - 0.75 * exp(-5) - 0.25 * exp(-1)},
        {MAKE(hyperexponential, NUMBERS(0, 2), NULL, 2), 1, 3, 0, 0.5},
    };
    for (size_t i = 0; i < COUNT_OF(all); i++)
        check(&all[i]);
}

static void for_each(void (*check)(const Known *known))
{
    double cut = 1 - exp(-2);
    const Known all[] = {
        {MAKE(clamp, MAKE(exponential, 1), 0, 2), cut, 2 - 6 * exp(-2) - cut * cut, 2, 1},
        {MAKE(clamp, MAKE(normal, 0, 1), 0, INFINITY), 1 / sqrt(2 * M_PI), 0.5 - 1 / (2 * M_PI), 0, 0.5},
        {MAKE(clamp, MAKE(pareto, 1.5, 3), 0, 100), 2.8, 37 - 2.8 * 2.8, 4, 7 / 8.0},
        {MAKE(clamp, MAKE(pareto, 2, 2), 0, M_E), 2 - 1 / M_E, 3 - pow(2 - 1 / M_E, 2), 2, 0.75},
        {MAKE(clamp, MAKE(geometric, 2), 2, 3), 2.25, 0.1875, 2, 0.75},
        {MAKE(clamp, MAKE(clamp, MAKE(uniform, 0, 4), 1, 9), 0, 3), 2, 2 / 3.0, 1, 0.25},
        {MAKE(truncate, MAKE(normal, 0, 1), 0, INFINITY), sqrt(2 / M_PI), 1 - 2 / M_PI, 1, erf(sqrt(0.5))},
        {MAKE(truncate, MAKE(exponential, 1), 7, INFINITY), 8, 1, 8, 1 - exp(-1)},
        {MAKE(truncate, MAKE(geometric, 2), 1.5, 3), 7 / 3.0, 2 / 9.0, 2, 2 / 3.0},
        {MAKE(truncate, MAKE(discrete, NUMBERS(1, 2, 4, 8), NULL, 4), 2, 4), 3, 1, 2, 0.5},
        {MAKE(affine, MAKE(exponential, 2), 3, 1), 7, 36, 7, 1 - exp(-1)},
        {MAKE(affine, MAKE(geometric, 2), 0.1, 0.7), 0.9, 0.02, 0.1 * 3 + 0.7, 7 / 8.0},
        {MAKE(affine, MAKE(poisson, 2), -1, 0), -2, 2, 0, 1},
        {MAKE(affine, MAKE(geometric, 2), -1, 5), 3, 2, 3, 0.5},
        {MAKE(residual, MAKE(constant, 6)), 3, 3, 2, 1 / 3.0},
        {MAKE(residual, MAKE(uniform, 0, 3)), 1, 0.5, 1, 5 / 9.0},
        {MAKE(residual, MAKE(gamma, 2, 2)), 1.5, 1.75, 1, 1 - 1.5 * exp(-1)},
        {MAKE(residual, MAKE(geometric, 2)), 1.5, 26 / 6.0 - 2.25, 2, 0.75},
        {MAKE(residual, MAKE(poisson, 1)), 1, 2 / 3.0, 1, 1 - exp(-1)},
        {MAKE(residual, MAKE(pareto, 1.5, 3)), INFINITY, INFINITY, 4, 2 / 3.0},
        {MAKE(residual, MAKE(hyperexponential, NUMBERS(1, 3), NULL, 2)), 2.5, 7.75, 3,
         1 - 0.25 * exp(-3) - 0.75 * exp(-1)},
    };
    for_each_basic(check);
    for (size_t i = 0; i < COUNT_OF(all); i++)
        check(&all[i]);
}

static void assert_agrees(const Distribution *distribution, const char *what, double got, double want, double margin)
{
    if (got != want && !(fabs(got - want) <= margin && isfinite(want)))
        fail_msg("%s with mean %g: %s is %.15g, not %.15g", distribution_name(distribution), distribution->mean, what,
                 got, want);
}

static void check_formulas(const Known *known)
{
    const Distribution *law = known->distribution;
    double square = known->variance + known->mean * known->mean;
    assert_agrees(law, "the mean", law->mean, known->mean, 1e-12 * fabs(known->mean));
    assert_agrees(law, "the variance", law->variance, known->variance, 1e-12 * known->variance);
    assert_agrees(law, "the cdf", distribution_cdf(law, known->x), known->cdf, 1e-12 * known->cdf);
    double halves = distribution_moment(law, 2, -INFINITY, known->x) + distribution_moment(law, 2, known->x, INFINITY);
    assert_agrees(law, "the second moment", halves, square, 1e-12 * square);
}

TEST(moments_and_cdfs_are_those_of_the_formulas)
{
    for_each(check_formulas);
}

static void check_quantiles(const Known *known)
{
    const Distribution *law = known->distribution;
    const double probabilities[] = {1e-6, 0.03, 0.4, 0.77, 0.999999};
    for (size_t i = 0; i < COUNT_OF(probabilities); i++) {
        double x = distribution_quantile(law, probabilities[i]);
        assert_between(x, law->low, law->high);
        assert_between(probabilities[i], distribution_cdf(law, x - 1e-9 * fabs(x) - 1e-300) - 1e-13,
                       distribution_cdf(law, x) + 1e-13);
    }
}

TEST(a_quantile_is_where_the_cdf_reaches_its_probability)
{
    for_each(check_quantiles);
}

static void check_draws(const Known *known)
{
    enum { DRAWS = 40000, POINTS = 9 };
    const Distribution *law = known->distribution;
    double points[POINTS], below[POINTS] = {0}, sum = 0;
    for (int k = 0; k < POINTS; k++)
        points[k] = distribution_quantile(law, 0.01 + 0.98 * k / (POINTS - 1));
    Stream stream = stream_create(1, 0, 0);
    for (int i = 0; i < DRAWS; i++) {
        double x = distribution_draw(law, &stream);
        assert_between(x, law->low, law->high);
        sum += x;
        for (int k = 0; k < POINTS; k++)
            below[k] += x <= points[k];
    }
    if (isfinite(known->variance))
        assert_agrees(law, "the draws' mean", sum / DRAWS, known->mean, 4.5 * sqrt(known->variance / DRAWS));
    for (int k = 0; k < POINTS; k++) {
        double share = distribution_cdf(law, points[k]);
        assert_agrees(law, "a share of the draws", below[k] / DRAWS, share, 4.5 * sqrt(share * (1 - share) / DRAWS));
    }
}

TEST(draws_follow_the_cdf)
{
    for_each(check_draws);
}

/* The mean of a clamped variable is its low end plus the area under its survival function. */
static void check_clamped_mean(const Known *known)
{
    enum { STEPS = 4000 };
    const Distribution *law = known->distribution;
    double low = distribution_quantile(law, 0.2), high = distribution_quantile(law, 0.9);
    double step = (high - low) / STEPS, area = 0;
    for (int i = 0; i < STEPS; i++)
        area += step * (1 - distribution_cdf(law, low + (i + 0.5) * step));
    assert_agrees(law, "the clamped mean", MAKE(clamp, law, low, high)->mean, low + area, step / 2 + 1e-12);
}

TEST(any_distribution_can_be_clamped)
{
    for_each(check_clamped_mean);
}

TEST(the_truncated_power_tail_has_its_known_figures)
{
    const Distribution *size = MAKE(power_tail, 10000, 1.5, 20);
    assert_near(size->mean, 10000, 1e-13);
    assert_near(size->choices[0].value, 4167.002, 1e-6);
    assert_near(size->choices[19].value, 2.709382e7, 1e-6);
    assert_near(size->variance / 1e8, 66.2012, 1e-6);
    assert_near(distribution_quantile(size, 0.5), 4240.499, 1e-6);
    assert_near(distribution_moment(size, 0, 1e6, INFINITY), 2.570012e-4, 1e-6);
    assert_within(MAKE(clamp, size, 0, 1e8)->mean, 9999.26, 0.005);
}

TEST(zipf_has_the_sums_of_its_terms_however_many_there_are)
{
    const double exponents[] = {0.3, 0.9, 1, 1 + 1e-9, 2, 3, 7};
    for (size_t i = 0; i < COUNT_OF(exponents); i++) {
        double total = 0, sum = 0, squares = 0, head = 0;
        for (int k = 5000; k >= 1; k--) {
            double weight = pow(k, -exponents[i]);
            total += weight;
            sum += weight * k;
            squares += weight * k * k;
            head += k <= 200 ? weight : 0;
        }
        Known known = {MAKE(zipf, 5000, exponents[i]), sum / total, squares / total - pow(sum / total, 2), 200,
                       head / total};
        check_formulas(&known);
        check_draws(&known);
    }
    assert_near(distribution_cdf(MAKE(zipf, 1e12, 2), 1), 6 / (M_PI * M_PI), 1e-11);
}

TEST(phases_of_very_different_lengths_keep_their_tail)
{
    const Distribution *law = MAKE(phase_type, NUMBERS(1, 0), NUMBERS(-1e6, 1e6, 0, -1), 2);
    assert_near(distribution_moment(law, 0, 30, INFINITY), exp(-30) / (1 - 1e-6), 1e-7);
    assert_null(MAKE(phase_type, NUMBERS(1, 0), NUMBERS(-1, 1, 1, -1), 2));
}

TEST(a_distribution_has_the_simplest_law_that_fits)
{
    assert_int_equal(distribution_law(MAKE(gamma, 3, 1)), LAW_ERLANG);
    assert_int_equal(distribution_law(MAKE(gamma, 2.5, 1)), LAW_GAMMA);
    assert_int_equal(distribution_law(MAKE(affine, MAKE(power_tail, 1, 1.5, 3), 2, 0)), LAW_HYPEREXPONENTIAL);
    assert_true(distribution_equal(MAKE(gamma, 1, 2), MAKE(exponential, 2)));
    assert_true(distribution_equal(MAKE(affine, MAKE(exponential, 1), 2, 0), MAKE(exponential, 2)));
    assert_true(distribution_equal(MAKE(residual, MAKE(exponential, 2)), MAKE(exponential, 2)));
    assert_true(distribution_equal(MAKE(uniform, 2, 2), MAKE(constant, 2)));
    assert_true(distribution_equal(MAKE(clamp, MAKE(uniform, 0, 1), 2, 3), MAKE(constant, 2)));
    assert_false(distribution_equal(MAKE(exponential, 1), MAKE(exponential, 2)));
}
