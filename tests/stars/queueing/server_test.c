/* Breakdowns, shifts and blocking. */
#include "checks.h"

TEST(a_job_resumes_after_a_repair_and_none_starts_on_a_broken_server)
{
    /* Down from 3 to 5 s and from 8 to 10 s. */
    const Results *results =
        simulate(JOB("a", "2s", "") JOB("b", "8.5s", "") DESK("service='2s' uptime='3s' repair='2s'"), .stop = "12.5s");
    assert_metric(results, "desk.sojourn[a]", 4);
    assert_metric(results, "desk.wait[b]", 1.5);
    assert_metric(results, "desk.down", 4 / 12.5);
    assert_metric(results, "desk.utilization", 4 / 12.5);
}

TEST(a_service_that_ends_at_a_breakdown_is_complete)
{
    const Results *results = simulate(JOB("a", "1s", "batch='2'") DESK("service='2s' uptime='3s' repair='2s'"));
    assert_metric(results, "desk.sojourn_min", 2);
    assert_metric(results, "desk.wait_max", 4);
}

TEST(breakdowns_give_white_and_christies_mean)
{
    const double arrivals = 0.5, failures = 0.05, repairs = 0.2, up = repairs / (failures + repairs);
    const Results *results = simulate(EXAMPLE("breakdowns"));
    assert_estimate(results, "machine.down", 1 - up);
    assert_estimate(results, "machine.in_system",
                    arrivals / (up - arrivals) * (1 + failures / pow(failures + repairs, 2)));
}

TEST(servers_break_down_independently)
{
    /* Each of two is down half of the time, and service is too short to matter. */
    const Results *results = simulate(
        POISSON("1") DESK("service='1ns' servers='2' buffer='0' uptime='exponential(1s)' repair='uniform(0s, 2s)'"),
        .stop = "20000s");
    assert_estimate(results, "desk.loss", 0.25);
}

TEST(a_server_whose_shift_ends_finishes_its_job_and_takes_no_other)
{
    /* Two jobs run from 0 to 3 s, then one from 4 to 7 s, and two from 10 to 13 s. */
    const Results *results = simulate(
        JOB("a", "0s", "batch='5'")
            DESK("service='3s' shift_times='[0s, 2s, 4s, 5s]' shift_servers='[2, 0, 1, 0]' shift_period='10s'"),
        .stop = "20s");
    assert_metric(results, "desk.wait", (4 + 10 + 10) / 5.0);
    assert_metric(results, "desk.on_duty", 16.0 / 20);
    assert_metric(results, "desk.utilization", 15.0 / 16);
}

TEST(without_a_period_the_last_shift_lasts)
{
    const Results *results =
        simulate(JOB("a", "1s", "batch='6'") DESK("service='2s' shift_times='[0s, 3s]' shift_servers='[0, 2]'"));
    assert_metric(results, "desk.wait", 4);
    assert_metric(results, "desk.done", 6);
}

TEST(blocked_servers_are_freed_in_the_order_in_which_they_finished)
{
    /* The slow station works from 1 to 5, 9 and 13 s. c is blocked from 2 to 5 s, and b from 3 to 9 s. */
    const Results *results = simulate(
        JOB("a", "0s", "") JOB(
            "b", "2s",
            "") "<star name='c' class='Source' interval='1s' limit='1'/>"
                "<star name='desk' class='station' service='1s' blocking='true'/>"
                "<star name='other' class='station' service='1s' blocking='true'/>"
                "<star name='slow' class='station' service='4s' buffer='0'/>"
                "<connect from='c' to='other'/><connect from='desk' to='slow'/><connect from='other' to='slow'/>"
                "<connect from='slow.admitted' to='desk.release'/><connect from='slow.admitted' to='other.release'/>",
        .stop = "20s");
    assert_metric(results, "other.sojourn", 4);
    assert_metric(results, "desk.sojourn[b]", 7);
    assert_metric(results, "desk.blocked", 6.0 / 20);
    assert_metric(results, "desk.utilization", 2.0 / 20);
    assert_metric(results, "slow.done", 3);
    assert_metric(results, "slow.in_system_max", 1);
}

TEST(a_saturated_line_has_hunts_throughput)
{
    for (int places = 0; places < 3; places += 2) {
        const Results *results = simulate(EXAMPLE("blocking"), .set = {format("places=%d", places)});
        assert_estimate(results, "drill.throughput", (places + 2.0) / (places + 3));
        assert_estimate(results, "saw.blocked", 1 / (places + 3.0));
        assert_metric(results, "drill.lost", 0);
    }
}

TEST(a_shift_of_inf_serves_all_that_wait_and_its_jobs_finish_after_it)
{
    /* Of five at 1 s, one starts then and four at 2 s. Server 0 is busy until 4 s, and takes c's first job then. */
    const Results *results =
        simulate(JOB("a", "1s", "batch='5'") JOB("b", "2.5s", "batch='3'") JOB("c", "3s", "batch='2'")
                     DESK("service='3s' shift_times='[0s, 2s, 3s]' shift_servers='[1, inf, 1]'"),
                 .stop = "20s");
    assert_metric(results, "desk.wait[a]", 4 / 5.0);
    assert_metric(results, "desk.wait[b]", 0);
    assert_metric(results, "desk.wait[c]", (1 + 4) / 2.0);
    assert_metric(results, "desk.done", 10);
}

TEST(a_door_that_is_shut_half_the_time_delays_by_an_eighth_of_its_period)
{
    const Results *results =
        simulate(POISSON("2") DESK("service='0.5s' shift_times='[0s, 5s]' shift_servers='[inf, 0]' shift_period='10s'"),
                 .stop = "2e4s");
    assert_estimate(results, "desk.wait", 10 / 8.0);
}

TEST(before_the_first_shift_of_a_period_the_last_one_holds)
{
    const Results *results =
        simulate(JOB("a", "1s", "") JOB("b", "7s", "")
                     DESK("service='1s' shift_times='[3s, 6s]' shift_servers='[1, 0]' shift_period='10s'"),
                 .stop = "20s");
    assert_metric(results, "desk.wait[a]", 2);
    assert_metric(results, "desk.wait[b]", 6);
}

TEST(a_job_takes_the_server_that_became_free_last)
{
    /* Server 1 goes off duty at 5 s. The job on it then is on overtime, and one on server 0 keeps `late` waiting. */
    /* clang-format off */
#define TWO_THEN_ONE(first, second) \
    JOB("a", "0s", "") JOB("b", "0.5s", "") JOB("long", "4s", "") JOB("late", "6s", "") \
    DESK("service='[a: " first ", b: " second ", default: 3s]' shift_times='[0s, 5s]' shift_servers='[2, 1]'")
    /* clang-format on */
    /* At first the last server is taken, so a has server 1. */
    assert_metric(simulate(TWO_THEN_ONE("3s", "1s")), "desk.wait[late]", 0);
    assert_metric(simulate(TWO_THEN_ONE("1s", "3s")), "desk.wait[late]", 1);
}
