#include "stats/histogram.h"
#include "support/support.h"

static OrrHistogram empty(void)
{
    OrrHistogram histogram;
    histogram_init(&histogram, test_arena());
    return histogram;
}

TEST(quantiles_are_right_at_any_scale)
{
    const double scales[] = {1e-9, 1, 3e12}, probabilities[] = {0.01, 0.5, 0.99};
    for (size_t s = 0; s < COUNT_OF(scales); s++) {
        OrrHistogram histogram = empty();
        for (int i = 0; i < 100000; i++)
            orr_observe(&histogram, -scales[s] * log((i + 0.5) / 100000));
        for (size_t p = 0; p < COUNT_OF(probabilities); p++)
            assert_near(histogram_quantile(&histogram, NULL, probabilities[p], false),
                        -scales[s] * log(1 - probabilities[p]), 1e-3);
    }
}

TEST(a_constant_and_whole_numbers_come_out_exactly)
{
    OrrHistogram constant = empty(), whole = empty();
    assert_true(isnan(histogram_quantile(&constant, NULL, 0.5, false)));
    for (int i = 0; i < 100; i++) {
        orr_observe(&constant, 0.3);
        orr_observe(&whole, i);
    }
    assert_exactly(histogram_quantile(&constant, NULL, 0.95, false), 0.3);
    assert_exactly(histogram_quantile(&whole, NULL, 0.005, true), 0);
    assert_exactly(histogram_quantile(&whole, NULL, 0.495, true), 49);
}

TEST(earlier_observations_can_be_left_out)
{
    OrrHistogram all = empty(), earlier = empty();
    for (int i = 0; i < 1000; i++)
        orr_observe(&all, 1e-3);
    histogram_add(&earlier, &all);
    for (int i = 0; i < 10; i++)
        orr_observe(&all, 64);
    assert_near(histogram_quantile(&all, NULL, 0.5, false), 1e-3, 0.008);
    assert_exactly(histogram_quantile(&all, &earlier, 0.5, false), 64);
    assert_int_equal(histogram_buckets(&all, test_arena()).count, 2);
}

TEST(no_observation_is_lost_as_an_octave_fills_up)
{
    OrrHistogram histogram = empty();
    for (int count = 1; count <= 128; count++) {
        orr_observe(&histogram, 127 + count); /* one for each bucket of the octave */
        OrrHistogram twice = empty();
        histogram_add(&twice, &histogram);
        histogram_add(&twice, &histogram);
        Buckets buckets = histogram_buckets(&twice, test_arena());
        assert_int_equal(buckets.count, count);
        for (int i = 0; i < count; i++)
            assert_true(buckets.items[i].low == 128 + i && buckets.items[i].count == 2);
        histogram_clear(&twice);
        assert_int_equal(histogram_buckets(&twice, test_arena()).count, 0);
    }
}
