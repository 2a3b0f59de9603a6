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

TEST(a_small_spread_about_a_large_mean_is_not_taken_for_rounding)
{
    const Results *results =
        simulate(CHAIN("in Source interval='1s'", "size Measure value='1e9 + uniform(0, 1)'"), .stop = "20000s");
    double error = sqrt(1.0 / 12 / 20000);
    assert_between(metric_ci95(results, "size.mean"), error, 4 * error);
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

static double unseen(const Results *results, const char *path)
{
    Metric share;
    assert_true(catalog_find(results->catalog, path, &share));
    return results_unseen(results, share.slot);
}

/* A share of this size would go unseen in so many trials one time in twenty. */
static void assert_bound(const Results *results, const char *path, double trials)
{
    assert_near(pow(1 - unseen(results, path), trials), 0.05, 1e-9);
}

TEST(a_share_that_was_never_or_always_seen_is_bounded_by_all_its_trials)
{
    const char *model = CHAIN("in Source interval='exponential(2s)' job_class='gold'",
                              "desk station service='exponential(1s)' buffer='60' target='1h'", "done Sink");
    model = format("%s<metric name='kept' value='1 - desk.loss' unit='%%'/><metric name='same' from='desk.loss'/>"
                   "<metric name='counted' value='desk.lost / desk.arrived' unit='%%'/>",
                   model);
    for (uint64_t replications = 1; replications <= 10; replications *= 10) {
        const Results *results = simulate(model, .stop = "2000s", .study = {.replications = replications});
        static const char *const paths[] = {"desk.loss", "desk.loss[gold]", "kept", "same", "counted"};
        for (size_t i = 0; i < COUNT_OF(paths); i++)
            assert_bound(results, paths[i], metric(results, "in.count") * (double)replications);
        assert_near(unseen(results, "desk.service_level"), unseen(results, "desk.loss"), 0.02);
        assert_exactly(unseen(results, "desk.wait_probability"), 0);
    }
}

TEST(a_link_has_the_same_bound_as_drawn_and_a_wait_of_zero_has_none)
{
    const char *model = CHAIN("in Source interval='uniform(1s, 2s)' size='100B'",
                              "line routerPort rate='1Mbit/s' error_rate='1e-12'", "done Sink");
    for (int as_drawn = 0; as_drawn < 2; as_drawn++) {
        const Results *results = simulate(model, .stop = "1000s", .as_drawn = as_drawn);
        assert_bound(results, "line.loss", metric(results, "in.count"));
        assert_exactly(metric(results, "line.wait") + unseen(results, "line.wait"), 0);
    }
}

TEST(a_share_that_cannot_happen_has_no_bound)
{
    const Results *results = simulate(QUEUE_MODEL, .stop = "2000s", .set = {"servers=inf"});
    assert_exactly(unseen(results, "desk.loss") + unseen(results, "desk.wait_probability"), 0);
    results = simulate(CHAIN("in Source interval='1s'", "desk station service='0.5s' buffer='3'"), .stop = "100s");
    assert_exactly(unseen(results, "desk.loss"), 0);
}

TEST(what_chance_has_no_part_in_has_no_spread_even_beside_what_it_has)
{
    const char *model = CHAIN("in Source interval='1h'", "gate station service='17min'",
                              "desk station service='exponential(30min)'", "done Sink");
    const Results *results = simulate(format("%s<metric name='twice' value='2 * in.count'/>"
                                             "<metric name='both' value='gate.utilization + desk.utilization'/>",
                                             model),
                                      .stop = "100h");
    assert_exactly(metric(results, "in.count"), 100);
    assert_exactly(metric_ci95(results, "in.count") + metric_ci95(results, "twice"), 0);
    assert_exactly(metric_ci95(results, "gate.utilization"), 0);
    assert_true(metric_ci95(results, "desk.utilization") > 0);
    assert_near(metric_ci95(results, "both"), metric_ci95(results, "desk.utilization"), 0.1);
}

TEST(chance_in_one_star_of_a_galaxy_counts_for_all_as_in_its_twin)
{
    const char *model = CHAIN("in Source interval='1s' batch='2' size='100B'",
                              "line routerPort rate='1Mbit/s' error_rate='0.1' probe='true'", "done Sink");
    const Results *twin = simulate(model, .stop = "100s"), *drawn = simulate(model, .stop = "100s", .as_drawn = true);
    static const char *const paths[] = {"line.interval_cv", "line.queue_length", "line.loss"};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        assert_near(metric_ci95(drawn, paths[i]), metric_ci95(twin, paths[i]), 1e-5);
}

TEST(a_percentile_without_chance_is_still_known_only_to_its_bucket)
{
    /* Of each three jobs, the second takes 0.6 s. */
    const char *model = CHAIN("in Source interval='1s' batch='3'", "desk station service='0.3s'", "done Sink");
    for (uint64_t replications = 1; replications <= 10; replications *= 10) {
        const Results *results = simulate(model, .stop = "1000s", .study = {.replications = replications});
        assert_within(metric(results, "done.latency_p50"), 0.6, metric_ci95(results, "done.latency_p50"));
        assert_between(metric_ci95(results, "done.latency_p50"), 0, 0.008 * 0.6);
    }
}

static const char *finite_work(unsigned jobs)
{
    return CHAIN(format("in Source interval='uniform(0.9s, 1.1s)' limit='%u'", jobs),
                 "desk station service='exponential(0.5s)'", "done Sink");
}

static const char *messages_of(const Results *results)
{
    results_warn_if_short(results, (Strings){0}, test_arena(), test_diagnostics());
    return take_messages();
}

TEST(a_run_that_stopped_says_when_and_gives_no_interval_on_averages_over_time)
{
    const Results *results =
        simulate(format("%s<metric name='idle' value='1 - desk.utilization'/>", finite_work(50)), .stop = "6400s");
    assert_true(isnan(metric_ci95(results, "desk.utilization")) && isnan(metric_ci95(results, "idle")));
    assert_int_equal(test_diagnostics()->list.items[0].code, CODE_ACTIVITY_STOPPED);
    const char *messages = messages_of(results);
    assert_contains(messages, "the model came to a stop between 0 s and 100 s");
    assert_lacks(messages, "too short");

    results = simulate(finite_work(50500), .stop = "64000s");
    assert_contains(take_messages(), "between 50000 s and 51000 s");
    assert_true(isnan(metric_ci95(results, "done.throughput")) && metric_ci95(results, "desk.wait") > 0);

    simulate(finite_work(50), .stop = "6400s", .warmup = "200s");
    assert_contains(take_messages(), "came to a stop by 200 s");
}

TEST(a_part_that_stopped_is_named_and_the_rest_keeps_its_intervals)
{
    const char *rest = CHAIN("more Source interval='exponential(1s)'", "other Sink");
    const Results *results = simulate(format("%s%s", finite_work(50), rest), .stop = "6400s");
    assert_contains(take_messages(), "desk came to a stop between 0 s and 100 s");
    assert_true(isnan(metric_ci95(results, "desk.utilization")) && metric_ci95(results, "other.count") > 0);
}

TEST(a_deadlock_leaves_no_interval_though_jobs_keep_coming)
{
    const char *ring = "<star name='in' class='Source' interval='exponential(0.3s)'/>"
                       "<star name='a' class='station' service='1s' buffer='1' blocking='true'/>"
                       "<star name='b' class='station' service='3.7s' buffer='1' blocking='true'/>"
                       "<connect from='in' to='a'/><connect from='a' to='b'/><connect from='b' to='a'/>"
                       "<connect from='b.admitted' to='a.release'/><connect from='a.admitted' to='b.release'/>";
    const Results *results = simulate(ring, .stop = "1000s");
    assert_between(metric(results, "b.blocked"), 0.9, 1);
    assert_true(isnan(metric_ci95(results, "b.blocked")) && isnan(metric_ci95(results, "a.loss")));
    const char *messages = messages_of(results);
    assert_contains(messages, "deadlock since");
    assert_lacks(messages, "too short");

    simulate(ring, .stop = "1000s", .warmup = "auto", .study = {.replications = 5});
    messages = take_messages();
    assert_contains(messages, "deadlock since");
    assert_lacks(strstr(messages, "deadlock since") + 1, "deadlock since");
}

TEST(a_lull_is_no_stop_and_replications_may_end)
{
    simulate(CHAIN("in Source interval='uniform(300s, 310s)'", "done Sink"), .stop = "800s");
    const Results *results = simulate(finite_work(50), .stop = "6400s", .study = {.replications = 10});
    assert_true(metric_ci95(results, "desk.utilization") > 0);
    assert_string_equal(take_messages(), "");
}

static const char *const sojourn[] = {"desk.sojourn"};

/* Each look splits the sum behind a level, which may move its last bits. Intervals are in single precision. */
static void assert_same_but_for_rounding(const Results *got, const Results *want)
{
    assert_true(got->fingerprint == want->fingerprint);
    assert_exactly(metric_ci95(got, "desk.wait"), metric_ci95(want, "desk.wait"));
    for (size_t slot = 0; slot < catalog_slot_count(want->catalog); slot++) {
        assert_near(got->values[slot], want->values[slot], 1e-12);
        assert_int_equal(got->too_short[slot], want->too_short[slot]);
        assert_near(fmax(got->ci95[slot], -1), fmax(want->ci95[slot], -1), 1e-6);
    }
}

TEST(looking_at_a_run_changes_no_value_and_no_interval)
{
    const Strings globs = {(const char **)sojourn, 1, 1};
    const StudyOptions looks[] = {{.window = 247.5},
                                  {.window = 5000, .show = globs},
                                  {.instants = {(const double[]){50, 777, 9000}, 3}},
                                  {.histograms = globs}};
    for (uint64_t replications = 1; replications <= 3; replications += 2) {
        const Results *plain =
            simulate(derived, .stop = "20000s", .warmup = "100s", .study = {.replications = replications});
        for (size_t i = 0; i < COUNT_OF(looks); i++) {
            StudyOptions look = looks[i];
            look.replications = replications;
            assert_same_but_for_rounding(simulate(derived, .stop = "20000s", .warmup = "100s", .study = look), plain);
        }
    }
}

TEST(looking_at_a_run_changes_no_warning)
{
    const char *plain = messages_of(simulate(QUEUE_MODEL, .stop = "2000s", .set = {"load=2"}));
    assert_contains(plain, "never settles");
    const StudyOptions looks[] = {{.window = 700}, {.instants = {(const double[]){50}, 1}}};
    for (size_t i = 0; i < COUNT_OF(looks); i++)
        assert_string_equal(messages_of(simulate(QUEUE_MODEL, .stop = "2000s", .set = {"load=2"}, .study = looks[i])),
                            plain);
}

TEST(showing_very_many_histograms_moves_no_other_interval)
{
    const char *model = "<star name='in' class='Source' interval='exponential(1s)'/>"
                        "<star name='done' class='Sink' count='1100'/><connect from='in' to='done[*]'/>";
    const char *all = "done[*]";
    for (uint64_t replications = 1; replications <= 12; replications += 11) {
        StudyOptions plain = {.replications = replications}, shown = {.replications = replications, .show = {&all, 1}};
        assert_exactly(metric_ci95(simulate(model, .stop = "100s", .study = shown), "in.count"),
                       metric_ci95(simulate(model, .stop = "100s", .study = plain), "in.count"));
    }
}
