/* What a user asks results to be given in: further percentiles, and a unit of time. */
#include "support/requests.h"
#include "support/simulate.h"

#include <math.h>

/* M/M/1 at half load: the sojourn is exponential with a mean of 1 h, and so is the wait of the half who wait. */
static void put_shop(const char *attributes, const char *more)
{
    put_file("shop.xml",
             format("<universe name='shop' stop='2000h' %s><param name='service' value='30min'/>%s%s</universe>",
                    attributes,
                    CHAIN("jobs Source interval='exponential(1h)' job_class='gold'",
                          "desk station service='exponential(service)'", "done Sink"),
                    more));
}

static double sojourn_quantile(double percent)
{
    return -3600 * log(1 - percent / 100);
}

static double value(const json_t *result, const char *path)
{
    return number(result, format("metrics/%s/value", path));
}

static void assert_covers(const json_t *result, const char *path, double truth)
{
    double half_width = number(result, format("metrics/%s/ci95", path));
    assert_between(half_width, 0, 0.2 * truth);
    assert_within(value(result, path), truth, 1.5 * half_width);
}

/* ---- Percentiles ---- */

TEST(an_added_percentile_agrees_with_theory_in_one_run_and_in_many)
{
    put_shop("", "");
    const char *const ways[] = {"--stop 3e5h", "--stop 1e4h --warmup 100h --replications 30"};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        const json_t *result = ask(format("run shop.xml --percentiles 99.9,10 %s", ways[i]));
        assert_covers(result, "desk.sojourn_p99_9", sojourn_quantile(99.9));
        assert_covers(result, "done.latency_p10[gold]", sojourn_quantile(10));
    }
}

TEST(theory_gives_added_percentiles_wherever_it_gives_the_usual_ones)
{
    put_shop("", "");
    const json_t *result = ask("run shop.xml --method analytic --percentiles 99.99");
    assert_near(value(result, "desk.sojourn_p99_99"), sojourn_quantile(99.99), 1e-9);
    assert_near(value(result, "done.latency_p99_99"), sojourn_quantile(99.99), 1e-9);
    assert_near(value(result, "desk.wait_p99_99[gold]"), sojourn_quantile(99.98), 1e-9);
    assert_true(isnan(value(result, "desk.occupancy_p99_99")));
}

TEST(galaxies_export_added_percentiles_and_nothing_else_changes)
{
    put_shop("", "<metric name='stay_p95' from='desk.sojourn_p95'/>");
    const json_t *plain = ask("run shop.xml"), *twin = ask("run shop.xml --percentiles 90,95");
    const json_t *drawn = ask("run shop.xml --percentiles 90 --as-drawn");
    assert_exactly(value(drawn, "desk.wait_p90[gold]"), value(twin, "desk.wait_p90[gold]"));
    assert_exactly(value(drawn, "stay_p90"), value(twin, "desk.sojourn_p90"));
    const char *path = NULL;
    json_t *metric = NULL;
    json_object_foreach((json_t *)member(plain, "metrics"), path, metric)
        assert_true(json_equal(metric, json_object_get(member(twin, "metrics"), path)));
    const char *table = succeed("orrery run shop.xml --percentiles 90");
    assert_true(strstr(table, "sojourn_p50") < strstr(table, "sojourn_p90") &&
                strstr(table, "sojourn_p90") < strstr(table, "sojourn_p95"));
}

TEST(naming_a_percentile_is_enough)
{
    put_shop("", "<metric name='tail' value='desk.sojourn_p97_5'/><metric name='low' from='done.latency_p25'/>");
    const json_t *result = ask("run shop.xml --method analytic --show tail --show low --show '*.sojourn_p90'");
    assert_near(value(result, "tail"), sojourn_quantile(97.5), 1e-9);
    assert_near(value(result, "low"), sojourn_quantile(25), 1e-9);
    assert_near(value(result, "desk.sojourn_p90"), sojourn_quantile(90), 1e-9);
    assert_lacks(succeed("orrery run shop.xml"), "p97_5");
    /* ln(1000) / (1 / service - 1 / h) <= 6 h */
    const json_t *sized =
        ask("size shop.xml --method analytic --vary service=1min:59min --goal 'desk.sojourn_p99_9 <= 6h'");
    assert_near(number(sized, "answer/service"), 3600 / (1 + log(1000) / 6), 1e-4);
}

TEST(a_percentile_has_no_figure_until_five_observations_are_expected_beyond_it)
{
    put_shop("", "");
    const json_t *result = ask("run shop.xml --percentiles 99.5,99.9");
    assert_true(value(result, "desk.sojourn_p99_5") > 0 && isnan(value(result, "desk.sojourn_p99_9")));
    assert_contains(string(result, "metrics/desk.sojourn_p99_9/note"), "needs 5000");
    assert_true(value(ask("run shop.xml --percentiles 99.9 --replications 4"), "desk.sojourn_p99_9") > 0);
    assert_true(isnan(value(ask("run shop.xml --percentiles 99.9 --replications 2"), "desk.sojourn_p99_9")));
}

TEST(what_is_no_percentile_is_refused)
{
    const char *const mistakes[] = {"100", "0", "-5", "p99", "99.9x", "nan", "90,"};
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        assert_contains(complaint(2, format("run m.xml --percentiles=%s", mistakes[i])),
                        "takes numbers from 0.0001 to 99.9999");
    assert_contains(complaint(1, "run m.xml --percentiles $(seq -s, 21)"), "at most 20");
    assert_contains(complaint(1, "run m.xml --show desk.sojourn_p999"), "no metric matches");
}

/* ---- The unit of time ---- */

TEST(tables_give_times_and_rates_in_the_unit_of_the_model)
{
    put_shop("time_unit='h' warmup='100h'", "");
    const char *theory = succeed("orrery run shop.xml --method analytic --show desk.wait --show desk.throughput");
    assert_contains(theory, " 0.5 h");
    assert_contains(theory, " 1/h");
    const char *const commands[] = {
        "run shop.xml --every 500h --histogram desk.wait", "compare shop.xml --show desk.wait | grep -v 'run time'",
        "sweep shop.xml --vary service=15min:30min:15min",
        "size shop.xml --vary service=1min:59min --goal 'desk.wait <= 1min' --method analytic",
        "run shop.xml --stop 50h 2>&1; true"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        put_file("out.txt", succeed("orrery %s", commands[i]));
        assert_contains(get_file("out.txt"), " h");
        assert_string_equal(shell("grep -E '[0-9][ /]?m?s\\b' out.txt").out, "");
    }
}

TEST(data_stay_in_base_units_and_name_the_unit)
{
    put_shop("", "");
    const char *csv = succeed("orrery sweep shop.xml --vary service=15min:30min:15min --format csv");
    const json_t *plain = ask("run shop.xml");
    put_shop("time_unit='min'", "");
    const json_t *result = ask("run shop.xml");
    assert_true(json_equal(member(plain, "metrics"), member(result, "metrics")));
    assert_string_equal(string(result, "time_unit"), "min");
    assert_string_equal(succeed("orrery sweep shop.xml --vary service=15min:30min:15min --format csv"), csv);
}

TEST(a_message_from_a_run_gives_its_time_in_that_unit)
{
    put_file("bad.xml", format("<universe stop='9d' time_unit='d'>%s</universe>",
                               CHAIN("jobs Source interval='36h'", "it Measure value='0 / job.value'")));
    assert_contains(complaint(1, "run bad.xml"), "it, at 1.5 d: ");
    put_shop("time_unit='hours'", "");
    assert_contains(complaint(1, "run shop.xml"), "'time_unit' is one of: ps ns us ms s min h d");
}
