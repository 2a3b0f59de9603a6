/* The station's metrics, against schedules worked by hand and against closed forms. */
#include "checks.h"

#define IN_BOTH_FORMS(drawn) for (int drawn = 0; drawn < 2; drawn++)

TEST(m_m_1_has_the_textbook_means_and_percentiles)
{
    const Results *results = simulate(source_path("universes/mm1.xml"), .stop = "1e6s");
    assert_estimate(results, "desk.utilization", 0.8);
    assert_estimate(results, "desk.wait", 4);
    assert_estimate(results, "desk.in_system", 4);
    assert_estimate(results, "desk.queue_length", 3.2);
    assert_estimate(results, "desk.occupancy", 3.2);
    assert_estimate(results, "desk.sojourn_p50", 5 * log(2));
    assert_estimate(results, "desk.sojourn_p95", 5 * log(20));
    assert_estimate(results, "desk.wait_p95", 5 * log(16));
    /* An arrival finds more than k waiting with probability 0.8^(k + 2). */
    assert_metric(results, "desk.occupancy_p50", 2);
}

TEST(many_servers_give_erlang_c_and_a_finite_buffer_its_loss)
{
    const Results *open = simulate(POISSON("3.2") DESK("service='exponential(1s)' servers='4'"), .stop = "2e5s");
    assert_estimate(open, "desk.wait_probability", 0.5964325);
    assert_estimate(open, "desk.wait", 0.7455406);
    const Results *finite =
        simulate(POISSON("3.6") DESK("service='exponential(1s)' servers='4' buffer='6'"), .stop = "1e5s");
    assert_estimate(finite, "desk.loss", 0.06717441);
    assert_estimate(finite, "desk.sojourn", 1.5071);
}

TEST(with_a_server_for_everyone_nobody_waits)
{
    IN_BOTH_FORMS(drawn)
    {
        const Results *results = simulate(POISSON("30") DESK("service='uniform(0s, 2s)' servers='inf'"),
                                          .stop = "2000s", .warmup = "2s", .as_drawn = drawn);
        assert_estimate(results, "desk.in_system", 30);
        assert_metric(results, "desk.wait_max", 0);
    }
}

TEST(a_departure_frees_its_place_before_an_arrival_asks_for_it)
{
    IN_BOTH_FORMS(drawn)
    {
        const Results *results =
            simulate(CHAIN("source Source interval='1s' start='0s'", "b station service='1s' buffer='0'",
                           "a station service='1s' buffer='0'", "done Sink"),
                     .as_drawn = drawn);
        assert_metric(results, "done.count", 9);
    }
}

TEST(a_warm_up_counts_what_follows_it_and_remembers_who_is_inside)
{
    /* Ten jobs at 0 s leave at 1, 2, ... s. Of seven more at 5.5 s, five fit behind the four still waiting. */
    const char *model = JOB("a", "0s", "batch='10'") JOB("b", "5.5s", "batch='7'") DESK("service='1s' buffer='9'");
    const struct {
        const char *name;
        double value;
    } wanted[] = {{"inside_initially", 6},
                  {"arrived", 7},
                  {"done", 4},
                  {"lost", 2},
                  {"inside", 7},
                  {"loss", 2.0 / 7},
                  {"throughput", 1},
                  {"utilization", 1},
                  {"wait", 6.5},
                  {"wait_min", 5},
                  {"wait_max", 8},
                  {"sojourn", 6.5},
                  {"sojourn_min", 5},
                  {"sojourn_max", 8},
                  {"in_system", 31.0 / 4},
                  {"in_system_min", 5},
                  {"in_system_max", 10},
                  {"queue_length_min", 4},
                  {"queue_length_max", 9},
                  {"occupancy", 48.0 / 7},
                  {"occupancy_p50", 7},
                  {"wait_probability", 1},
                  {"inside[a]", 2},
                  {"inside[b]", 5}};
    IN_BOTH_FORMS(drawn)
    {
        const Results *results = simulate(model, .warmup = "4.5s", .stop = "8.5s", .as_drawn = drawn);
        for (size_t i = 0; i < sizeof wanted / sizeof *wanted; i++)
            check_near(wanted[i].name, metric(results, format("desk.%s", wanted[i].name)), wanted[i].value, 0, 1e-9,
                       __FILE__, __LINE__);
    }
}

TEST(a_job_that_takes_no_time_is_never_inside)
{
    IN_BOTH_FORMS(drawn)
    {
        assert_metric(simulate(POISSON("1") DESK("service='0s'"), .as_drawn = drawn), "desk.in_system_max", 0);
    }
}

TEST(setting_an_inner_star_changes_the_station)
{
    assert_metric(simulate(JOB("a", "0s", "") DESK("service='1s'"), .set = {"desk.server.service=3s"}), "desk.sojourn",
                  3);
}

TEST(contradictions_are_refused_by_name)
{
    const char *const cases[][2] = {
        {"servers='0'", "servers"},
        {"buffer='-1'", "buffer"},
        {"balk='[0, 1.5]'", "balk"},
        {"preemptive='true'", "'preemptive' needs the discipline"},
        {"discipline='ps' patience='1s'", "none gives up"},
        {"uptime='1s'", "both 'uptime' and 'repair'"},
        {"uptime='0s' repair='1s'", "above 0s"},
        {"uptime='1s' repair='1s' servers='inf'", "finite number"},
        {"blocking='true'", "never be freed"},
        {"shift_times='[0s, 1s]' shift_servers='[1]'", "one of each"},
        {"shift_times='[1s]' shift_servers='[1]'", "start at 0s"},
        {"shift_times='[0s, 2s, 2s]' shift_servers='[1, 2, 3]'", "must increase"},
        {"shift_times='[0s]' shift_servers='[1.5]'", "whole numbers"},
        {"shift_times='[0s]' shift_servers='[2]' servers='3'", "leave out 'servers'"},
        {"shift_times='[0s, 2s]' shift_servers='[1, 2]' shift_period='2s'", "must be longer"},
        {"shift_period='2s'", "needs 'shift_times'"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *message = refusal(format(POISSON("1") DESK("service='1s' %s"), cases[i][0]));
        assert_contains(message, cases[i][1]);
        assert_contains(message, "model.xml:3");
    }
}
