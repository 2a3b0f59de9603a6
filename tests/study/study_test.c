#include "study/models.h"
#include "support/simulate.h"

#define GLOBS(...)                                                               \
    {                                                                            \
        (const char *[]){__VA_ARGS__}, COUNT_OF(((const char *[]){__VA_ARGS__})) \
    }

static size_t slot_of(const Results *results, const char *path)
{
    Metric found = {0};
    assert_true(catalog_find(results->catalog, path, &found));
    return found.slot;
}

TEST(without_a_warm_up_counting_starts_at_zero_inclusive)
{
    const char *model = CHAIN("in Source interval='1s' start='0s'", "done Sink");
    assert_exactly(metric(simulate(model), "done.count"), 11);
    assert_exactly(metric(simulate(model, .warmup = "2s"), "done.count"), 8);
    assert_exactly(metric(simulate(model, .study = {.replications = 3}), "done.count"), 11);
}

TEST(results_do_not_depend_on_the_number_of_jobs)
{
    const Results *one = simulate(QUEUE_MODEL, .stop = "200s", .study = {.replications = 100, .jobs = 1});
    const Results *five = simulate(QUEUE_MODEL, .stop = "200s", .study = {.replications = 100, .jobs = 5});
    size_t bytes = catalog_slot_count(one->catalog) * sizeof(double);
    assert_memory_equal(one->values, five->values, bytes);
    assert_memory_equal(one->ci95, five->ci95, bytes);
    assert_int_equal(one->fingerprint, five->fingerprint);
}

TEST(over_replications_jobs_still_add_up_and_extremes_are_the_overall_ones)
{
    const Results *one = simulate(QUEUE_MODEL, .stop = "100s", .warmup = "20s", .set = {"buffer=3", "load=0.9"});
    const Results *many = simulate(QUEUE_MODEL, .stop = "100s", .warmup = "20s", .set = {"buffer=3", "load=0.9"},
                                   .study = {.replications = 50});
    assert_near(metric(many, "desk.inside_initially") + metric(many, "desk.arrived"),
                metric(many, "desk.done") + metric(many, "desk.lost") + metric(many, "desk.inside"), 1e-12);
    assert_near(metric(many, "desk.loss"), metric(many, "desk.lost") / metric(many, "desk.arrived"), 1e-12);
    assert_exactly(metric(many, "desk.in_system_max"), 4);
    assert_true(metric(many, "desk.wait_max") > metric(one, "desk.wait_max"));
}

TEST(replications_are_added_until_the_watched_metric_is_precise)
{
    const Results *results = simulate(QUEUE_MODEL, .stop = "1000s", .warmup = "50s",
                                      .study = {.precision = 0.03, .watch = GLOBS("desk.wait")});
    assert_false(results->imprecise);
    assert_between(metric_ci95(results, "desk.wait") / metric(results, "desk.wait"), 0.01, 0.03);
    assert_within(metric(results, "desk.wait"), 1, 2 * 0.03);
}

TEST(a_precision_out_of_reach_is_given_up_with_a_forecast)
{
    const Results *results =
        simulate(QUEUE_MODEL, .stop = "100s", .study = {.precision = 1e-5, .watch = GLOBS("desk.wait")});
    assert_true(results->imprecise && results->replications <= 32);
    assert_contains(take_messages(), "would take about");
    results = simulate(QUEUE_MODEL, .stop = "100s", .study = {.precision = 0.1, .watch = GLOBS("desk.loss")});
    assert_true(results->imprecise);
    assert_contains(take_messages(), "desk.loss is still 0");
}

TEST(a_misspelt_metric_is_refused_before_running)
{
    assert_contains(refusal(QUEUE_MODEL, .stop = "1e12s", .study = {.precision = 0.1, .watch = GLOBS("desk.wiat")}),
                    "did you mean 'desk.wait'");
}

TEST(an_automatic_warm_up_outlasts_a_backlog)
{
    /* 1,000 jobs at the start drain at 0.5 a second, in 2,000 s with a deviation of 110 s. */
    const Results *results =
        simulate(QUEUE_MODEL "<star name='rush' class='Source' interval='inf' start='0s' batch='1000'/>"
                             "<connect from='rush' to='desk'/>",
                 .stop = "20000s", .warmup = "auto");
    assert_between(results->warmup, 1600, 10000);
    assert_within(metric(results, "desk.wait"), 1, 2 * metric_ci95(results, "desk.wait"));
    assert_string_equal(take_messages(), "");
}

TEST(an_automatic_warm_up_says_when_the_run_is_too_short_to_settle)
{
    const Results *results = simulate(QUEUE_MODEL, .stop = "2000s", .warmup = "auto", .set = {"load=2"});
    assert_within(results->warmup, 1000, 20);
    assert_contains(take_messages(), "had not settled by half of the run");
}

TEST(an_overloaded_queue_is_named_once_and_a_busy_one_not_at_all)
{
    for (int as_drawn = 0; as_drawn < 2; as_drawn++) {
        simulate(QUEUE_MODEL, .stop = "5000s", .set = {"load=1.3"}, .as_drawn = as_drawn, .study = {.replications = 2});
        assert_int_equal(test_diagnostics()->list.count, 1);
        assert_contains(take_messages(), "model.xml:4: warning: desk never settles");
    }
    simulate(QUEUE_MODEL, .stop = "50000s", .set = {"load=0.95"});
    simulate(QUEUE_MODEL, .stop = "5000s", .set = {"load=1.3", "buffer=100"});
    assert_string_equal(take_messages(), "");
}

TEST(instants_follow_the_transient_of_an_infinite_server_queue)
{
    /* The population at t is Poisson, with mean 5 (1 - exp(-t)). */
    const double times[] = {0, 0.5, 2};
    const Results *results = simulate(QUEUE_MODEL, .stop = "2s", .set = {"load=5", "servers=inf"},
                                      .study = {.replications = 2000, .instants = {times, 3}});
    const Series *series = results_series(results, slot_of(results, "desk.in_system"));
    for (size_t i = 0; i < 3; i++) {
        double mean = 5 * (1 - exp(-times[i])), error = sqrt(mean / 2000);
        assert_within(series->values[i], mean, 4 * error);
        assert_near(series->ci95[i], 1.96 * error, 0.1);
    }
    assert_null(results_series(results, slot_of(results, "done.count")));
    assert_contains(refusal(QUEUE_MODEL, .stop = "1s", .study = {.instants = {times, 3}}),
                    "2 s is after the run stops");
}

TEST(windows_split_the_measured_time_and_leave_the_totals_alone)
{
    const char *model = CHAIN("in Source interval='1s' limit='7'", "done Sink");
    const Results *results = simulate(model, .warmup = "2s", .study = {.window = 3});
    const double ends[] = {5, 8, 10}, counts[] = {3, 2, 0};
    assert_int_equal(results->times.count, 3);
    assert_memory_equal(results->times.items, ends, sizeof ends);
    assert_memory_equal(results_series(results, slot_of(results, "done.count"))->values, counts, sizeof counts);
    assert_exactly(metric(results, "done.count"), 5);
    assert_int_equal(results->fingerprint, simulate(model, .warmup = "2s")->fingerprint);
}

TEST(a_histogram_holds_every_observation_of_every_replication)
{
    const Results *results =
        simulate(QUEUE_MODEL, .stop = "500s", .study = {.replications = 20, .histograms = GLOBS("done.lat*")});
    assert_int_equal(results->histograms.count, 1);
    Buckets buckets = results_histogram(results, slot_of(results, "done.latency"))->buckets;
    double total = 0, sum = 0;
    for (size_t i = 0; i < buckets.count; i++) {
        total += buckets.items[i].count;
        sum += buckets.items[i].count * buckets.items[i].low;
    }
    assert_near(total, 20 * metric(results, "done.count"), 1e-12);
    assert_near(sum / total, metric(results, "done.latency"), 1.0 / 128);
    assert_contains(refusal(QUEUE_MODEL, .study = {.histograms = GLOBS("desk.loss")}), "keeps no histogram");
}

TEST(among_very_many_histograms_those_asked_for_keep_their_intervals)
{
    const char *model = "<star name='in' class='Source' interval='exponential(1s)'/>"
                        "<star name='wire' class='Delay' time='exponential(1s)'/>"
                        "<star name='done' class='Sink' count='1001'/>"
                        "<connect from='in' to='wire'/><connect from='wire' to='done[*]'/>";
    const Results *results = simulate(model, .stop = "300s", .study = {.show = GLOBS("done[7]")});
    assert_exactly(metric(results, "done[8].latency_p50"), metric(results, "done[7].latency_p50"));
    assert_true(metric_ci95(results, "done[7].latency_p50") > 0 && metric_ci95(results, "done[8].latency") > 0);
    assert_true(isnan(metric_ci95(results, "done[8].latency_p50")));
}

TEST(a_failure_in_a_later_replication_fails_the_study_and_names_it)
{
    /* A draw is negative once in 160 times. */
    const char *model = CHAIN("in Source interval='1s'", "wire Delay time='normal(2.5s, 1s)'", "done Sink");
    assert_contains(refusal(model, .stop = "1s", .study = {.replications = 5000}), "(in replication ");
}
