/* Durations beyond the clock's range, which is 106 days in these runs. */
#include "checks.h"

TEST(a_bucket_that_takes_long_to_fill_starts_with_its_whole_burst)
{
    static const char *const rates[] = {"1/d", "1 / 400d", "1e-30/s"};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        const char *model = format(
            JOB("a", "0s", "batch='200'") STAR_DESK("TokenBucket", "rate='%s' burst='100' buffer='0'"), rates[i]);
        assert_metric(simulate(model), "done.count", 100);
    }
}

TEST(a_bucket_that_takes_long_to_fill_still_fills)
{
    const Results *results =
        simulate(JOB("a", "0s", "batch='300'") STAR_DESK("TokenBucket", "rate='1/d' burst='200'"), .stop = "3.5d");
    assert_metric(results, "done.count[a]", 203);
}

TEST(sjf_tells_long_jobs_apart)
{
    const Results *results = simulate(JOB("a", "0s", "") JOB("b", "1s", "") JOB("c", "2s", "")
                                          DESK("service='[a: 5s, b: 300d, c: 200d]' discipline='sjf'"));
    assert_metric(results, "desk.wait[c]", 3);
    assert_metric(results, "desk.queue_length[b]", 0.9);
}

TEST(preemptive_sjf_knows_what_is_left_of_a_long_job)
{
    /* b displaces a, and has 190 days left when c comes and 180 when d does. */
    const Results *results = simulate(
        "<star name='a' class='Source' interval='inf' start='0d' job_class='a'/><star name='b' class='Source' "
        "interval='inf' start='1d' job_class='b'/>"
        "<star name='c' class='Source' interval='inf' start='11d' job_class='c'/><star name='d' class='Source' "
        "interval='inf' start='21d' job_class='d'/>"
        "<connect from='a' to='desk'/><connect from='b' to='desk'/><connect from='c' to='desk'/><connect from='d' "
        "to='desk'/>" DESK("service='[a: 300d, b: 200d, c: 195d, d: 175d]' discipline='sjf' preemptive='true'"),
        .stop = "40d");
    assert_metric(results, "desk.queue_length[a]", 39 / 40.0);
    assert_metric(results, "desk.queue_length[b]", 19 / 40.0);
    assert_metric(results, "desk.queue_length[c]", 29 / 40.0);
    assert_metric(results, "desk.queue_length[d]", 0);
}

TEST(a_clock_with_a_long_period_has_its_first_cycle)
{
    assert_metric(simulate(CHAIN("year Clock period='365d' offsets='[0s, 5s, 200d]'", "done Sink")), "done.count", 2);
}

TEST(a_probe_reports_a_long_window_as_it_was_given)
{
    assert_metric(simulate(CHAIN("jobs Source interval='1s'", "probe Probe window='365d'")), "probe.window",
                  365 * 86400);
}
