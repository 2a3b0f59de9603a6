/* The Abry-Veitch estimator, against Below's Cantor series and noise whose Hurst parameter is known. */
#include "math/random.h"
#include "support/support.h"

#include "math/hurst.h"

static Wavelets *new_wavelets(void)
{
    return arena_alloc(test_arena(), 1, wavelets_size());
}

static void carve(char *series, int low, int high, int threshold)
{
    if (high - low <= threshold)
        return;
    int third = (high - low) / 3;
    memset(series + low + third, 1, (size_t)(high - low - 2 * third));
    carve(series, low, low + third, threshold);
    carve(series, high - third, high, threshold);
}

TEST(the_cantor_series_has_the_value_of_the_thesis)
{
    enum { LENGTH = 240000 };
    char *series = ARENA_NEW(test_arena(), char, LENGTH);
    carve(series, 0, LENGTH - 1, 30);
    Wavelets *wavelets = new_wavelets();
    double sum = 0;
    for (int i = 0; i < LENGTH; i++) {
        wavelets_add(wavelets, series[i]);
        sum += series[i];
    }
    assert_within(sum / LENGTH, 0.9743958, 1e-7);
    HurstEstimate estimate = hurst_over(wavelets, 5, 13);
    assert_within(estimate.hurst, 0.7878788, 1e-7);
    assert_between(estimate.fit, 0, 0.05);
    assert_true(isnan(estimate.ci95));
    assert_within(hurst_over(wavelets, 8, 13).hurst, 0.7910121, 1e-7);
    assert_within(hurst_over(wavelets, 6, 13).hurst, 0.7509220, 1e-7);
}

TEST(intervals_for_white_noise_hold_one_half)
{
    enum { RUNS = 200 };
    int covered = 0;
    int rejected = 0;
    for (uint64_t run = 0; run < RUNS; run++) {
        Stream stream = stream_create(1, run, 0);
        Wavelets *wavelets = new_wavelets();
        for (int i = 0; i < 1 << 16; i++)
            wavelets_add(wavelets, 1000 + stream_normal(&stream));
        HurstEstimate estimate = hurst_over(wavelets, 5, 11);
        rejected += isnan(estimate.ci95) != 0;
        if (!isnan(estimate.ci95))
            assert_within(estimate.ci95, 0.0253, 1e-4);
        covered += fabs(estimate.hurst - 0.5) <= 0.0253;
    }
    /* Both counts are binomial, with a standard error of 3.1. */
    assert_between(covered, 178, 200);
    assert_between(rejected, 1, 22);
}

/* Fractional ARIMA(0, d, 0) has H = d + 1/2. Hosking's recursion draws it exactly. */
static Wavelets *fractional_noise(double d, uint64_t run)
{
    enum { LENGTH = 4096 };
    double *series = ARENA_NEW(test_arena(), double, LENGTH);
    double *weights = ARENA_NEW(test_arena(), double, LENGTH);
    Stream stream = stream_create(2, run, 0);
    Wavelets *wavelets = new_wavelets();
    double variance = 1;
    for (int t = 0; t < LENGTH; t++) {
        if (t > 0) {
            weights[t] = d / (t - d);
            variance *= 1 - weights[t] * weights[t];
        }
        for (int lag = 1; 2 * lag <= t; lag++) {
            double near = weights[lag];
            double far = weights[t - lag];
            weights[lag] = near - weights[t] * far;
            weights[t - lag] = far - weights[t] * near;
        }
        for (int lag = 1; lag <= t; lag++)
            series[t] += weights[lag] * series[t - lag];
        series[t] += sqrt(variance) * stream_normal(&stream);
        wavelets_add(wavelets, series[t]);
    }
    return wavelets;
}

TEST(long_memory_is_measured)
{
    enum { RUNS = 16 };
    double sum = 0;
    for (uint64_t run = 0; run < RUNS; run++)
        sum += hurst_from_scale(fractional_noise(0.3, run), 0).hurst;
    /* One estimate has a standard error of 0.035. */
    assert_within(sum / RUNS, 0.8, 4 * 0.035 / sqrt(RUNS));
}

TEST(octaves_rise_above_short_range_correlation)
{
    Stream stream = stream_create(3, 0, 0);
    Wavelets *wavelets = new_wavelets();
    double sample = 0;
    for (int i = 0; i < 1 << 20; i++) {
        sample = 0.98 * sample + stream_normal(&stream);
        wavelets_add(wavelets, sample);
    }
    assert_between(hurst_over(wavelets, 6, 15).hurst, 0.7, 1.5);
    HurstEstimate estimate = hurst_from_scale(wavelets, 0);
    assert_in_range(estimate.first_octave, 8, 13);
    assert_within(estimate.hurst, 0.5, 2 * estimate.ci95);
    assert_in_range(hurst_from_scale(wavelets, 4096).first_octave, 12, 13);
}

TEST(a_run_of_zeros_is_the_same_as_so_many_zeros)
{
    Stream stream = stream_create(4, 0, 0);
    Wavelets *fast = new_wavelets();
    Wavelets *slow = new_wavelets();
    for (int round = 0; round < 500; round++) {
        double sample = stream_uniform(&stream);
        uint64_t zeros = stream_bits(&stream) % (round % 2 ? 12 : 3000);
        wavelets_add(fast, sample);
        wavelets_add(slow, sample);
        wavelets_add_zeros(fast, zeros);
        for (uint64_t i = 0; i < zeros; i++)
            wavelets_add(slow, 0);
    }
    for (unsigned octave = 1; octave <= 15; octave++)
        assert_exactly(log_scale_point(fast, octave).value, log_scale_point(slow, octave).value);
}

TEST(a_constant_or_short_series_has_no_estimate)
{
    Wavelets *wavelets = new_wavelets();
    assert_contains(hurst_from_scale(wavelets, 0).note, "too few");
    for (int i = 0; i < 100000; i++)
        wavelets_add(wavelets, 1500.1);
    assert_true(isnan(hurst_from_scale(wavelets, 0).hurst));
    assert_contains(hurst_from_scale(wavelets, 0).note, "does not vary");
}

TEST(counting_windows_are_round_numbers)
{
    assert_near(counting_window(0.001), 0.001, 1e-12);
    assert_near(counting_window(0.0013), 0.002, 1e-12);
    assert_near(counting_window(30), 50, 1e-12);
    assert_near(counting_window(0.7), 1, 1e-12);
}
