/* Intervals must hold the true value 95 times in 100. True values are those of M/M/1. */
#include "study/models.h"
#include "support/simulate.h"

static const char derived[] = QUEUE_MODEL "<metric name='cost' value='3 + desk.wait * desk.utilization / 1s'/>";

typedef struct {
    const char *path;
    double truth;
    double given, held, widths, squared_errors;
} Coverage;

static void cover(const Model *model, StudyOptions options, unsigned seeds, Coverage *metrics, size_t count)
{
    options.jobs = 1;
    for (unsigned seed = 1; seed <= seeds; seed++) {
        Model seeded = *model;
        seeded.seed = seed;
        SCRATCH_ARENA(arena);
        Results *results = study_run(&seeded, &options, &arena, test_diagnostics());
        assert_non_null(results);
        for (Coverage *one = metrics; one < metrics + count; one++) {
            double error = metric(results, one->path) - one->truth, half_width = metric_ci95(results, one->path);
            one->given += !isnan(half_width);
            one->held += fabs(error) <= half_width;
            one->widths += fmax(half_width, 0);
            one->squared_errors += error * error;
        }
    }
}

/* Coverage is within three standard errors of 95%, and is not bought with width: an exact interval would be 1.96
 * standard errors. */
static void assert_honest(const Coverage *metrics, size_t count, unsigned seeds)
{
    for (const Coverage *one = metrics; one < metrics + count; one++) {
        double width = one->widths / one->given / sqrt(one->squared_errors / seeds);
        if (one->given < 0.8 * seeds || one->held / one->given < 0.95 - 3 * sqrt(0.95 * 0.05 / one->given) ||
            width > 3.5)
            fail_msg("%s: %g of %g intervals hold, at %g standard errors", one->path, one->held, one->given, width);
    }
}

TEST(one_run_covers_means_totals_percentiles_and_derived_metrics)
{
    Coverage metrics[] = {{"desk.wait", 1},
                          {"desk.utilization", 0.5},
                          {"desk.in_system", 1},
                          {"done.count", 10000},
                          {"desk.sojourn_p50", 2 * log(2)},
                          {"desk.sojourn_p95", 2 * log(20)},
                          {"desk.sojourn_p99", 2 * log(100)},
                          {"cost", 3.5}};
    cover(load(derived, .stop = "20100s", .warmup = "100s"), (StudyOptions){0}, 200, metrics, COUNT_OF(metrics));
    assert_honest(metrics, COUNT_OF(metrics), 200);
}

TEST(a_few_replications_cover)
{
    Coverage metrics[] = {{"desk.wait", 1}, {"done.count", 1000}, {"desk.sojourn_p95", 2 * log(20)}, {"cost", 3.5}};
    cover(load(derived, .stop = "2100s", .warmup = "100s"), (StudyOptions){.replications = 10}, 150, metrics,
          COUNT_OF(metrics));
    assert_honest(metrics, COUNT_OF(metrics), 150);
}

TEST(replications_of_a_few_jobs_each_are_pooled_without_bias)
{
    /* A mean of each replication's own 99th percentile, or of its own loss, would be far off. */
    const Results *results =
        simulate(CHAIN("in Source interval='exponential(1s)'", "wire Delay time='exponential(1ms)'", "done Sink"),
                 .stop = "5s", .study = {.replications = 4000});
    double percentile = 1e-3 * log(100), error = 1e-3 * sqrt(99.0 / 20000);
    assert_within(metric(results, "done.latency_p99"), percentile, 4 * error);
    assert_between(metric_ci95(results, "done.latency_p99"), 1.3 * error, 4 * error);
    assert_within(metric(results, "in.count"), 5, 4 * sqrt(5.0 / 4000));
    assert_near(metric_ci95(results, "in.count"), 2 * sqrt(5.0 / 4000), 0.4);
}

TEST(a_run_that_is_too_short_gets_no_interval)
{
    /* At this load the queue forgets its past in about 1,500 s. */
    Coverage metrics[] = {{"desk.wait", 19}, {"desk.sojourn_p99", 20 * log(100)}};
    const Model *model = load(QUEUE_MODEL, .stop = "3000s", .warmup = "500s", .set = {"load=0.95"});
    cover(model, (StudyOptions){0}, 100, metrics, COUNT_OF(metrics));
    assert_between(metrics[0].given - metrics[0].held, 0, 5);
    assert_between(metrics[1].given - metrics[1].held, 0, 5);

    const Results *results = simulate(QUEUE_MODEL, .stop = "3000s", .set = {"load=0.95"});
    results_warn_if_short(results, (Strings){0}, test_arena(), test_diagnostics());
    assert_contains(take_messages(), "too short or too unsteady for an honest interval");
}

TEST(a_run_that_is_barely_long_enough_allows_for_having_been_calm)
{
    /* Without the allowance at most 78 in 100 hold; the limit is three standard errors above that. */
    Coverage wait = {"desk.wait", 9};
    cover(load(QUEUE_MODEL, .stop = "10000s", .warmup = "500s", .set = {"load=0.9"}), (StudyOptions){0}, 1000, &wait,
          1);
    assert_between(wait.held / wait.given, 0.78 + 3 * sqrt(0.78 * 0.22 / wait.given), 1);
}

TEST(a_percentile_that_falls_on_a_constant_is_covered)
{
    /* Nine jobs in ten do not wait, so the median is the service time. */
    const char *model = CHAIN("in Source interval='exponential(2s)'", "desk station service='0.2s'", "done Sink");
    for (uint64_t replications = 1; replications <= 10; replications *= 10) {
        const Results *results = simulate(model, .stop = "20000s", .study = {.replications = replications});
        double half_width = metric_ci95(results, "desk.sojourn_p50");
        assert_within(metric(results, "desk.sojourn_p50"), 0.2, half_width);
        assert_between(half_width, 0, 0.008 * 0.2);
    }
}

TEST(a_constant_has_no_spread_and_an_extreme_no_interval)
{
    const Results *results = simulate(
        CHAIN("in Source interval='exponential(1s)'", "desk station service='0.1s' servers='inf'", "done Sink"),
        .stop = "1000s");
    assert_exactly(metric_ci95(results, "desk.sojourn"), 0);
    assert_exactly(metric_ci95(results, "desk.sojourn_p99"), 0);
    assert_true(isnan(metric_ci95(results, "desk.in_system_max")));
}

TEST(what_is_derived_from_an_extreme_has_no_interval_either)
{
    const Results *results =
        simulate(QUEUE_MODEL "<metric name='worst' value='desk.wait_max + desk.wait'/>", .stop = "4000s");
    assert_true(metric(results, "worst") > 0 && isnan(metric_ci95(results, "worst")));
}

TEST(a_derived_multiple_has_that_multiple_of_the_interval)
{
    const char *model = QUEUE_MODEL "<metric name='thrice' value='3 * done.count'/>";
    for (uint64_t replications = 1; replications <= 100; replications *= 10) {
        const Results *results = simulate(model, .stop = "1000s", .study = {.replications = replications});
        assert_near(metric_ci95(results, "thrice"), 3 * metric_ci95(results, "done.count"), 1e-5);
    }
}

TEST(a_loss_that_was_never_seen_may_still_be_a_few_in_as_many_jobs)
{
    const Results *results = simulate(QUEUE_MODEL, .stop = "2000s", .set = {"buffer=40"});
    Metric loss;
    assert_true(catalog_find(results->catalog, "desk.loss", &loss));
    assert_exactly(results->values[loss.slot], 0);
    assert_near(results_doubt(results, loss.slot), 6 / metric(results, "in.count"), 1e-9);
}
