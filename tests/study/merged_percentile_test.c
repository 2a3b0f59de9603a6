/* One percentile over several blocks, and the campus site that is sized by one. */
#include "support/simulate.h"

/* M/M/1 at load 0.5, whose sojourn is exponential with the mean `gap`. */
#define LANES                                                                                                          \
    "<galaxy name='lane'><param name='gap'/><star name='in' class='Source' interval='exponential(gap)'/>"              \
    "<star name='desk' class='station' service='exponential(gap / 2)'/><star name='done' class='Sink'/>"               \
    "<connect from='in' to='desk'/><connect from='desk' to='done'/><metric name='latency' from='done.latency'/>"       \
    "<metric name='latency_p95' from='done.latency_p95'/><metric name='own' value='percentile(latency, 90%)'/>"        \
    "</galaxy><galaxy name='shell'><star name='in' class='lane' gap='1s'/><metric name='own' from='in.own'/></galaxy>" \
    "<star name='fast' class='lane' count='2' gap='1s'/><star name='slow' class='lane' gap='2s'/>\n"

static const char lanes[] = LANES "<metric name='all' value='percentile([fast[*].latency, slow.latency], 95%)'/>";

static const char *with_metric(const char *value)
{
    return format("%s<metric name='m' value='%s'/>", LANES, value);
}

/* With y = exp(-t / 2), the tail is 0.8 y^2 + 0.2 y. */
static double mixture_percentile(void)
{
    return -2 * log((sqrt(0.2 * 0.2 + 4 * 0.8 * 0.05) - 0.2) / (2 * 0.8));
}

static void assert_covers(StudyOptions study, const char *stop)
{
    enum { SEEDS = 40 };
    Model model = *load(lanes, .stop = stop, .warmup = "50s");
    double given = 0, held = 0;
    study.jobs = 1;
    for (model.seed = 1; model.seed <= SEEDS; model.seed++) {
        SCRATCH_ARENA(arena);
        const Results *results = study_run(&model, &study, &arena, test_diagnostics());
        given += !isnan(metric_ci95(results, "all"));
        held += fabs(metric(results, "all") - mixture_percentile()) <= metric_ci95(results, "all");
    }
    assert_true(given >= 0.8 * SEEDS);
    assert_true(held / given >= 0.95 - 3 * sqrt(0.95 * 0.05 / given));
}

TEST(its_interval_covers_the_mixture_in_one_run_and_in_replications)
{
    assert_covers((StudyOptions){0}, "4000s");
    assert_covers((StudyOptions){.replications = 8}, "500s");
}

TEST(of_one_block_it_is_that_blocks_own_however_often_it_is_named)
{
    const char *model = with_metric("percentile([slow.latency, slow.done.latency], 95%)");
    for (uint64_t replications = 1; replications <= 3; replications += 2) {
        const Results *results =
            simulate(model, .stop = "4000s", .warmup = "50s", .study = {.replications = replications, .window = 500});
        assert_true(metric(results, "m") == metric(results, "slow.latency_p95"));
        assert_true(metric_ci95(results, "m") == metric_ci95(results, "slow.latency_p95"));
        Metric merged = {0}, own = {0};
        assert_true(catalog_find(results->catalog, "m", &merged) &&
                    catalog_find(results->catalog, "slow.latency_p95", &own));
        assert_memory_equal(results_series(results, merged.slot)->values, results_series(results, own.slot)->values,
                            results->times.count * sizeof(double));
    }
}

TEST(it_moves_no_other_figure_and_is_the_same_as_drawn)
{
    const Results *with = simulate(lanes, .stop = "2000s"), *without = simulate(LANES, .stop = "2000s");
    assert_int_equal(with->fingerprint, without->fingerprint);
    assert_true(metric_ci95(with, "slow.latency_p95") == metric_ci95(without, "slow.latency_p95"));
    assert_true(metric(with, "all") == metric(simulate(lanes, .stop = "2000s", .as_drawn = true), "all"));
}

TEST(it_keeps_its_unit_and_interval_through_exports_and_arithmetic)
{
    const char *model = LANES "<metric name='m' value='2 * box.own / 1ms'/><star name='box' class='shell'/>";
    const Results *results = simulate(model, .stop = "8000s");
    Metric own = {0};
    assert_true(catalog_find(results->catalog, "box.own", &own));
    assert_string_equal(own.info->unit, "s");
    assert_true(fabs(metric(results, "m") - 2000 * log(10)) <= 1.6 * metric_ci95(results, "m"));
    assert_true(fabs(metric_ci95(results, "m") / metric_ci95(results, "box.own") / 2000 - 1) < 1e-3);
}

TEST(theory_gives_it_where_the_parts_agree_and_otherwise_says_why_not)
{
    const Results *results = simulate(with_metric("percentile(fast[*].latency, 99.9%)"), .method = ORR_ANALYTIC);
    assert_true(fabs(metric(results, "m") - log(1000)) < 1e-6);
    results = simulate(lanes, .method = ORR_ANALYTIC);
    Metric all = {0};
    assert_true(catalog_find(results->catalog, "all", &all) && isnan(metric(results, "all")));
    assert_contains(results->notes[all.slot], "2.996 s to 5.991 s");
}

TEST(mistakes_in_a_call_are_named)
{
    static const char *const cases[][2] = {
        {"percentile(slow.latency, 95)", "such as 95%, not 95"},
        {"percentile(slow.latency_p95, 95%)", "'slow.latency_p95' keeps no distribution"},
        {"percentile(slow.latncy, 95%)", "did you mean 'slow.latency'?"},
        {"percentile([1s, 2s], 50%)", "takes metrics by name"},
        {"percentile([slow.latency, slow.desk.occupancy], 50%)", "cannot mix"},
        {"percentile(slow.latency, slow.desk.utilization)", "metrics cannot be read here"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(refusal(with_metric(cases[i][0])), cases[i][1]);
    assert_contains(refusal("<param name='p' value='percentile(a.b, 5%)'/>"), "only in the value of a <metric>");
}

static void assert_within_error(const Results *results, const char *path, double expected)
{
    if (!(fabs(metric(results, path) - expected) <= 1.6 * metric_ci95(results, path)))
        fail_msg("%s is %g ± %g, not %g", path, metric(results, path), metric_ci95(results, path), expected);
}

/* The response-time law gives the pages, and the utilization law the loads. */
TEST(the_campus_obeys_the_operational_laws)
{
    const Results *results = simulate(source_path("universes/campus/campus.xml"));
    double pages = 200 / (30 + metric(results, "users.page_time_labs")) +
                   300 / (40 + metric(results, "users.page_time_halls")) +
                   150 / (30 + metric(results, "users.page_time_phones"));
    assert_within_error(results, "users.pages", pages * 580);
    assert_within_error(results, "web.utilization", pages * 3 * 0.120 / (10 * 2));
    assert_within_error(results, "db.utilization", pages * 3 * (1 - metric(results, "cache.hit_ratio")) * 0.025);
}
