/* Variances under a large mean. */
#include "stats/metric.h"
#include "support/simulate.h"

#define UNIFORM_DEVIATION 0.28867513459481287 /* of uniform(0, 1): the root of 1/12 */

typedef struct {
    OrrTally tally;
    OrrHistogram histogram;
} Record;

static const OrrMetric cvs[] = {{"cv", ORR_FIELD(Record, tally), ORR_CV}, {"cv", ORR_FIELD(Record, histogram), ORR_CV}};
static const OrrMetric mean = {"mean", ORR_FIELD(Record, tally)};

static Record prepared(void)
{
    Record record = {0};
    metric_prepare(&cvs[0], &record, test_arena());
    metric_prepare(&cvs[1], &record, test_arena());
    metric_prepare(&mean, &record, test_arena());
    return record;
}

/* An even grid on (low, low + width), in a scattered order. */
static void observe_uniform(Record *record, double low, double width)
{
    enum { POINTS = 10000, STRIDE = 6181 };
    for (int i = 0; i < POINTS; i++) {
        double value = low + width * (i * STRIDE % POINTS + 0.5) / POINTS;
        orr_tally(&record->tally, value);
        orr_observe(&record->histogram, value);
    }
}

TEST(a_cv_keeps_its_digits_under_any_mean)
{
    for (int power = -3; power <= 9; power++) {
        double low = pow(10, power);
        Record record = prepared();
        observe_uniform(&record, low, 1);
        for (size_t i = 0; i < COUNT_OF(cvs); i++)
            assert_near(metric_value(&cvs[i], &record, (MeasuredTime){0}), UNIFORM_DEVIATION / (low + 0.5), 1e-4);
    }
}

TEST(each_batch_has_its_own_cv_after_a_reset)
{
    Record record = prepared();
    observe_uniform(&record, 0, 1);
    metric_reset(&cvs[0], &record, 0);
    metric_reset(&cvs[1], &record, 0);
    metric_reset(&mean, &record, 0);
    BatchStart starts[COUNT_OF(cvs)] = {0};
    for (int width = 1; width <= 4; width++) {
        observe_uniform(&record, 1e9, width);
        for (size_t i = 0; i < COUNT_OF(cvs); i++)
            assert_near(metric_end_batch(&cvs[i], &record, (MeasuredTime){0}, &starts[i], test_arena()).value,
                        width * UNIFORM_DEVIATION / 1e9, 1e-3);
    }
}

TEST(a_constant_has_a_cv_of_exactly_0_and_a_zero_among_it_counts)
{
    Record record = prepared();
    observe_uniform(&record, 0.1, 0);
    for (size_t i = 0; i < COUNT_OF(cvs); i++)
        assert_exactly(metric_value(&cvs[i], &record, (MeasuredTime){0}), 0);
    observe_uniform(&record, 0, 0);
    for (size_t i = 0; i < COUNT_OF(cvs); i++)
        assert_near(metric_value(&cvs[i], &record, (MeasuredTime){0}), 1, 1e-9);
}

static double cv_by_released_plugin(double low)
{
    Record record = prepared();
    OrrTally *tally = &record.tally;
    for (int i = 0; i < 1000; i++) {
        double value = low + i % 2;
        *tally = (OrrTally){tally->count + 1, tally->sum + value, tally->squares + value * value, low, low + 1};
    }
    return metric_value(&cvs[0], &record, (MeasuredTime){0});
}

TEST(the_plain_squares_of_a_released_plugin_give_the_right_cv_or_none)
{
    assert_near(cv_by_released_plugin(0), 1, 1e-12);
    assert_near(cv_by_released_plugin(1e4), 0.5 / (1e4 + 0.5), 1e-6);
    assert_true(isnan(cv_by_released_plugin(1e9)));
}

/* A uniform sample's deviation has a relative standard error of 0.447 / sqrt(n), and each run has 10^4 jobs. */
TEST(a_run_and_its_replications_keep_the_digits_of_a_cv)
{
    const char *model = CHAIN("in Source interval='1e9s + uniform(0s, 1s)'", "p Probe", "done Sink");
    for (unsigned replications = 1; replications <= 10; replications += 9) {
        const Results *results = simulate(model, .stop = "1e13s", .study.replications = replications);
        double error = 0.00447 / sqrt(replications), cv = UNIFORM_DEVIATION / 1e9;
        assert_near(metric(results, "p.interval_cv"), cv, 4 * error);
        assert_between(metric_ci95(results, "p.interval_cv"), error * cv, 4 * error * cv);
    }
}

/* Windows hold 10^6 and 10^6 + 1 jobs in turn. */
TEST(a_probe_keeps_the_digits_of_its_dispersion)
{
    const Results *results =
        simulate(CHAIN("in Source interval='1s / 1000000.5'", "p Probe window='1s'"), .stop = "2s");
    assert_near(metric(results, "p.dispersion"), 0.25 / 1000000.5, 1e-9);
}

TEST(a_clamped_law_keeps_its_variance_under_a_large_mean)
{
    Arena *arena = test_arena();
    /* The positive part of a standard normal has the variance 1/2 - 1/(2 pi). */
    assert_near(distribution_clamp(arena, distribution_normal(arena, 1e9, 1), 1e9, INFINITY)->variance, 0.3408450569,
                1e-6);
    assert_near(distribution_clamp(arena, distribution_normal(arena, 1e9, 1), 0, INFINITY)->variance, 1, 1e-6);
    assert_near(distribution_clamp(arena, distribution_lognormal(arena, 1e9, 1), 0, 2e9)->variance, 1, 1e-6);
}

/* One window in n holds all k jobs: the dispersion is k (1 - 1 / n). */
TEST(a_probe_keeps_them_among_many_empty_windows_too)
{
    const Results *results =
        simulate(CHAIN("in Source interval='inf' start='1ns' batch='999'", "p Probe window='1ns'"), .stop = "1e5s");
    assert_near(metric(results, "p.dispersion"), 999 * (1 - 1e-14), 1e-12);
}
