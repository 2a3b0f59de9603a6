/* Exported and derived metrics. */
#include "support/simulate.h"

/* Lane i receives a job each second from t = 1, and holds it for i + 1 seconds. */
static const char lanes[] = "<galaxy name='lane'><param name='hold' unit='s'/>"
                            "<star name='in' class='Source' interval='1s'/><star name='d' class='Delay' "
                            "time='hold'/><star name='end' class='Sink'/>"
                            "<connect from='in' to='d'/><connect from='d' to='end'/>"
                            "<metric name='double' value='2 * done'/><metric name='done' from='end.count'/>"
                            "<metric name='spent' value='end.latency * done'/></galaxy>"
                            "<star name='lane' class='lane' count='3' hold='index + 1'/>";

static Metric described(const Results *results, const char *path)
{
    Metric found = {0};
    assert_true(catalog_find(results->catalog, path, &found));
    return found;
}

TEST(a_galaxy_reports_what_it_exports_and_derives)
{
    const Results *results = simulate(lanes);
    assert_exactly(metric(results, "lane[1].done"), 8);
    assert_exactly(metric(results, "lane[1].double"), 16);
    assert_exactly(metric(results, "lane[2].spent"), 21);
    assert_string_equal(described(results, "lane[2].spent").info->unit, "s");
    assert_false(described(results, "lane[1].done").hidden);
    assert_true(described(results, "lane[1].end.count").hidden);
}

TEST(a_universe_derives_metrics_from_parameters_loops_and_lists)
{
    const Results *results = simulate(
        format("%s<param name='price' value='20'/><metric name='all.cost' value='price + sum(lane[*].done)'/>"
               "<for var='i' from='1' to='2'><metric name='gap{i}' value='lane[i - 1].spent - lane[i].spent'/></for>",
               lanes));
    assert_exactly(metric(results, "all.cost"), 20 + 9 + 8 + 7);
    assert_exactly(metric(results, "gap2"), 16 - 21);
}

TEST(what_is_derived_from_an_undefined_metric_is_undefined)
{
    const Results *results =
        simulate("<star name='done' class='Sink'/><metric name='m' value='done.latency / 1s + 1'/>");
    assert_true(isnan(metric(results, "m")));
}

TEST(every_metric_is_found_again_by_its_path)
{
    const Results *results =
        simulate(format("%s%s", lanes,
                        CHAIN("in Source interval='1s' job_class='gold'", "desk station service='0.5s'", "done Sink")),
                 .as_drawn = true);
    Text text = {test_arena()};
    for (size_t i = 0; i < catalog_count(results->catalog); i++) {
        Metric listed = catalog_metric(results->catalog, i);
        assert_int_equal(described(results, metric_path(&listed, &text)).slot, listed.slot);
    }
    assert_exactly(metric(results, "desk.sojourn[gold]"), 0.5);
}

TEST(mixing_units_in_a_metric_is_refused_without_quoting_trial_values)
{
    assert_contains(refusal(format("%s<metric name='odd' value='lane[0].spent + lane[0].done'/>", lanes)),
                    "'+' cannot mix a time with a plain number; divide by a unit");
}

TEST(a_loop_shares_only_the_sums_that_its_variable_cannot_change)
{
    const Results *results = simulate(
        "<star name='in' class='Source' count='3' interval='1s / (index + 1)'/><star name='done' class='Sink'/>"
        "<connect from='in[*]' to='done'/><for var='i' from='0' to='2'>"
        "<metric name='share[{i}]' value='in[i].count / sum(in[*].count)'/>"
        "<metric name='scaled[{i}]' value='sum(i * in[*].count) / done.count'/></for>",
        .stop = "10.1s");
    for (int i = 0; i < 3; i++) {
        assert_near(metric(results, format("share[%d]", i)), (i + 1) / 6.0, 1e-12);
        assert_exactly(metric(results, format("scaled[%d]", i)), i);
    }
}
