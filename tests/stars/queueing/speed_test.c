/* Speeds, servers that follow a signal, weighted sharing, and what follows pre-emption. */
#include "checks.h"

#define OTHER(time, service)                                                                                    \
    "<star name='visitor' class='Source' interval='10d' start='" time "'/><connect from='visitor' to='other'/>" \
    "<star name='other' class='station' service='" service "'/><connect from='other' to='done'/>"
#define SIGNAL(attributes) \
    "<star name='plan' class='Clock' " attributes "/><connect from='plan' to='desk.set_servers'/>"
#define CLASS(name, rate)                                                                               \
    "<star name='" name "' class='Source' interval='exponential(1s / " rate ")' job_class='" name "'/>" \
    "<connect from='" name "' to='desk'/>"

/* ---- Speed ---- */

TEST(a_list_of_speeds_applies_at_once_to_work_under_way)
{
    /* a has 6 s left when b comes, and does them in 3 s. */
    const Results *results =
        simulate(JOB("a", "0s", "") JOB("b", "4s", "") DESK("service='10s' speed='[1, 2]'"), .stop = "50s");
    assert_metric(results, "desk.sojourn[a]", 7);
    assert_metric(results, "desk.sojourn[b]", 13);
}

TEST(a_speed_of_zero_stalls_the_work_until_another_level_changes)
{
    const Results *results =
        simulate(JOB("a", "0s", "") OTHER("2s", "3s") DESK("service='4s' speed='1 - other.in_system'"));
    assert_metric(results, "desk.sojourn[a]", 7);
    assert_metric(results, "desk.utilization", 0.7);
}

TEST(a_service_that_ends_as_the_speed_falls_to_zero_is_complete)
{
    const Results *results =
        simulate(JOB("a", "0s", "") OTHER("1s", "5s") DESK("service='3s' speed='3 - 3 * other.in_system'"));
    assert_metric(results, "desk.sojourn[a]", 1);
}

TEST(a_formula_is_not_worked_out_for_an_empty_station)
{
    const Results *results =
        simulate(JOB("a", "1s", "") JOB("b", "2s", "") DESK("service='2s' servers='inf' speed='1 / self.in_system'"));
    assert_metric(results, "desk.sojourn[a]", 3);
    assert_metric(results, "desk.sojourn[b]", 3);
}

TEST(a_formula_and_its_list_give_the_same_run)
{
    const char *const disciplines[] = {"", "discipline='ps'", "discipline='sjf' preemptive='true' servers='2'"};
    for (size_t i = 0; i < COUNT_OF(disciplines); i++) {
        const char *model = POISSON("1.5") DESK("service='exponential(1s)' %s speed='%s'");
        const Results *listed = simulate(format(model, disciplines[i], "[1, 2, 3]"), .stop = "300s");
        const Results *worked_out = simulate(format(model, disciplines[i], "min(self.in_system, 3)"), .stop = "300s");
        assert_near(metric(listed, "desk.sojourn"), metric(worked_out, "desk.sojourn"), 1e-9);
    }
}

TEST(a_speed_in_proportion_to_the_jobs_is_a_server_for_each)
{
    const Results *results =
        simulate(POISSON("3") DESK("service='1s' discipline='ps' speed='self.in_system'"), .stop = "200s");
    assert_metric(results, "desk.sojourn_min", 1);
    assert_metric(results, "desk.sojourn_max", 1);
}

TEST(a_job_takes_the_first_free_of_unequal_servers)
{
    const Results *results = simulate(JOB("a", "0s", "") JOB("b", "1s", "") JOB("c", "2s", "") JOB("d", "20s", "")
                                          DESK("service='8s' servers='3' server_speeds='[4, 1]'"),
                                      .stop = "50s");
    assert_metric(results, "desk.sojourn[a]", 2);
    assert_metric(results, "desk.sojourn[b]", 8);
    assert_metric(results, "desk.sojourn[c]", 2);
    assert_metric(results, "desk.sojourn[d]", 2);
}

TEST(shortest_remaining_time_knows_of_speeds_and_breakdowns)
{
    /* At 2 s, a has 6 s of work left at speed 2, so b with 7 s does not displace it; by the clock it would have 8 s. */
    const char *model =
        JOB("a", "0s", "") JOB("b", "2s", "") DESK("service='[a: 10s, b: %s]' discipline='sjf' preemptive='true' %s");
    assert_metric(simulate(format(model, "7s", "speed='2'"), .stop = "50s"), "desk.sojourn[a]", 5);
    assert_metric(simulate(format(model, "5s", "speed='2'"), .stop = "50s"), "desk.sojourn[a]", 7.5);
    /* The server is down from 1 s to 3 s, so a has 9 s left. */
    put_file("up.csv", "1\n1000\n");
    const char *broken = format(model, "8.5s", "uptime=\"replay('up.csv', 1, 's')\" repair='2s'");
    assert_metric(simulate(broken, .stop = "50s"), "desk.sojourn[b]", 9.5);
}

/* ---- Servers that follow a signal ---- */

/* Arrivals and departures fall on the instants of the changes. */
TEST(a_signal_goes_before_the_jobs_of_its_instant_as_a_shift_does)
{
    const char *const stations[] = {"buffer='0'",
                                    "buffer='2'",
                                    "discipline='ps' buffer='1'",
                                    "discipline='lifo'",
                                    "discipline='lifo' preemptive='true' buffer='3'",
                                    "patience='3s'"};
    const char *const metrics[] = {"desk.sojourn", "desk.utilization", "desk.on_duty", "desk.lost", "desk.in_system"};
    const char *arrivals = "<star name='arrivals' class='Source' interval='1s' start='0s'/>" ARRIVALS_AT_DESK;
    for (size_t i = 0; i < COUNT_OF(stations); i++) {
        const Results *shifts = simulate(format("%s" DESK("service='2s' %s shift_times='[0s, 2s, 6s, 7s]' "
                                                          "shift_servers='[0, 3, 0, 1]' shift_period='9s'"),
                                                arrivals, stations[i]),
                                         .stop = "100s");
        const Results *signal = simulate(
            format("%s" SIGNAL("period='9s' offsets='[0s, 2s, 6s, 7s]' values='[0, 3, 0, 1]'") DESK("service='2s' %s"),
                   arrivals, stations[i]),
            .stop = "100s");
        for (size_t k = 0; k < COUNT_OF(metrics); k++)
            assert_near(metric(signal, metrics[k]), metric(shifts, metrics[k]), 1e-9);
    }
}

TEST(a_signal_does_what_the_same_shifts_do)
{
    const char *const disciplines[] = {"", "discipline='ps' buffer='2'", "discipline='lifo' preemptive='true'"};
    const char *const metrics[] = {"desk.sojourn", "desk.utilization", "desk.on_duty", "desk.lost"};
    for (size_t i = 0; i < COUNT_OF(disciplines); i++) {
        const Results *shifts =
            simulate(format(POISSON("1") DESK("service='exponential(1s)' %s shift_times='[0s, 4s, 6s]' "
                                              "shift_servers='[3, 0, 1]' shift_period='9s'"),
                            disciplines[i]),
                     .stop = "500s");
        const Results *signal =
            simulate(format(POISSON("1") SIGNAL("period='9s' offsets='[0s, 4s, 6s]' values='[3, 0, 1]'")
                                DESK("service='exponential(1s)' servers='3' %s"),
                            disciplines[i]),
                     .stop = "500s");
        for (size_t k = 0; k < COUNT_OF(metrics); k++)
            assert_near(metric(signal, metrics[k]), metric(shifts, metrics[k]), 1e-9);
    }
}

TEST(a_busy_server_finishes_before_it_goes)
{
    const Results *results = simulate(JOB("a", "0s", "") JOB("b", "1s", "") SIGNAL(
        "period='1d' offsets='[2s, 7s]' values='[0, 2]'") DESK("service='3s'"));
    assert_metric(results, "desk.sojourn[a]", 3);
    assert_metric(results, "desk.wait[b]", 6);
    assert_metric(results, "desk.on_duty", 0.9);
    assert_metric(results, "desk.utilization", 6.0 / 9);
}

/* ---- Weights ---- */

TEST(discriminatory_sharing_has_the_sojourns_of_fayolle_mitrani_and_iasnogorodski)
{
    const Results *results = simulate(CLASS("A", "0.2") CLASS("B", "0.3")
                                          DESK("service='exponential(1s)' discipline='dps' weights='[A: 4, B: 1]'"),
                                      .stop = "1e5s", .warmup = "100s");
    double d = 4 * (1 - 0.2) + 1 * (1 - 0.3);
    assert_estimate(results, "desk.sojourn[A]", 2 * (1 + 0.3 * (1 - 4) / d));
    assert_estimate(results, "desk.sojourn[B]", 2 * (1 + 0.2 * (4 - 1) / d));
    assert_estimate(results, "desk.utilization[A]", 0.2);
}

TEST(weights_go_to_each_job_or_to_its_class_and_no_job_has_more_than_a_server)
{
    static const struct {
        const char *station;
        double share; /* of a server, that the job of class a has */
    } cases[] = {
        {"discipline='dps' weights='[a: 3, b: 1]'", 3.0 / 7},
        {"discipline='gps' weights='[a: 3, b: 1]'", 3.0 / 4},
        {"discipline='gps'", 1.0 / 2},
        {"discipline='dps' weights='[a: 3, b: 1]' servers='2'", 6.0 / 7},
        {"discipline='gps' weights='[a: 3, b: 1]' servers='2'", 1},
        {"discipline='dps' weights='[a: 1, b: 9]' servers='3'", 3.0 / 37},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Results *results =
            simulate(format(JOB("a", "0s", "") JOB("b", "0s", "batch='4'") DESK("service='[a: 1s, b: 100s]' %s"),
                            cases[i].station),
                     .stop = "20s");
        assert_metric(results, "desk.sojourn[a]", 1 / cases[i].share);
        assert_near(metric(results, "desk.utilization[a]") + metric(results, "desk.utilization[b]"), 1, 1e-9);
    }
}

TEST(a_formula_reads_the_utilization_of_a_class_as_it_is_now)
{
    const char *const stations[] = {"servers='4'", "discipline='dps' weights='[a: 1, b: 3]'",
                                    "shift_times='[0s, 1s]' shift_servers='[2, 4]'"};
    for (size_t i = 0; i < COUNT_OF(stations); i++) {
        const char *model = format(
            JOB("a", "0s", "") JOB("b", "0.5s", "") DESK("service='5s' %s") "%s", stations[i],
            CHAIN("look Source interval='2s' limit='1'", "seen Measure value='desk.utilization[a]'", "end Sink"));
        assert_metric(simulate(model), "seen.mean", 0.25);
    }
}

TEST(a_shared_server_that_is_down_serves_nobody)
{
    const Results *results = simulate(
        JOB("a", "0s", "batch='2'") DESK("service='2s' discipline='ps' uptime='3s' repair='2s'"), .stop = "8s");
    assert_metric(results, "desk.sojourn", 6);
    assert_metric(results, "desk.utilization[a]", 0.5);
}

/* ---- Expected service, and pre-emption ---- */

TEST(sept_and_lept_are_priorities_by_the_mean)
{
    const char *model =
        CLASS("A", "0.3") CLASS("B", "0.2") DESK("service='[A: exponential(1s), B: exponential(2s)]' %s");
    const char *const pairs[][2] = {{"discipline='sept'", "A.priority=1"}, {"discipline='lept'", "B.priority=1"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        assert_exactly(metric(simulate(format(model, pairs[i][0]), .stop = "2000s"), "desk.wait[A]"),
                       metric(simulate(format(model, "discipline='priority'"), .stop = "2000s", .set = {pairs[i][1]}),
                              "desk.wait[A]"));
}

TEST(a_displaced_job_resumes_restarts_or_draws_again)
{
    put_file("times.csv", "time [s]\n10\n3\n4\n");
    const char *const rules[] = {"resume", "restart", "resample"};
    const double sojourns[] = {13, 17, 11};
    const char *const stations[] = {"discipline='priority'", "discipline='sjf'", "discipline='lifo' speed='1'"};
    for (size_t i = 0; i < COUNT_OF(rules) * COUNT_OF(stations); i++) {
        const char *model =
            format(JOB("low", "1s", "") JOB("high", "5s", "priority='1'")
                       DESK("service=\"replay('times.csv')\" preemptive='true' %s after_preemption='%s'"),
                   stations[i / 3], rules[i % 3]);
        assert_metric(simulate(model, .stop = "50s"), "desk.sojourn[low]", sojourns[i % 3]);
    }
}

/* ---- Replayed times ---- */

TEST(replayed_times_come_in_order_and_start_again)
{
    put_file("times.csv", "job,work\nx,300\ny,100\nz,200\n");
    const char *model = JOB("a", "0s", "batch='5'") DESK("service=\"2 * replay('times.csv', 'work', 'ms')\"");
    for (int as_drawn = 0; as_drawn < 2; as_drawn++) {
        const Results *results = simulate(model, .as_drawn = as_drawn);
        assert_metric(results, "desk.sojourn", (0.6 + 0.8 + 1.2 + 1.8 + 2) / 5);
    }
    const char *open = POISSON("1") DESK("service=\"replay('times.csv', 'work', 'ms')\"");
    assert_contains(refusal(open, .method = ORR_ANALYTIC), "no formula for replay()");
    assert_contains(refusal(open, .method = ORR_TFA), "no formula for replay()");
}

TEST(a_job_that_blocking_holds_back_uses_up_one_replayed_time)
{
    put_file("times.csv", "1\n2\n4\n8\n16\n");
    const char *model =
        "<star name='jobs' class='Source' interval='0.1s' limit='3'/><connect from='jobs' to='saw'/>"
        "<star name='saw' class='station' service='0.1s' blocking='true'/><connect from='saw' to='desk'/>"
        "<connect from='desk.admitted' to='saw.release'/>" DESK(
            "service=\"replay('times.csv')\" discipline='sjf' buffer='0'");
    assert_metric(simulate(model, .stop = "50s"), "desk.sojourn", (1 + 2 + 4) / 3.0);
}

/* ---- Mistakes ---- */

TEST(what_has_no_meaning_is_refused_by_name)
{
    const char *const cases[][2] = {
        {"speed='-1'", "'speed' must be"},
        {"speed='2s'", "'speed' must be"},
        {"speed='[]'", "list of numbers"},
        {"speed='[a: 1]'", "list of numbers"},
        {"speed='[1, self.in_system]'", "list of numbers"},
        {"speed='job.size / 1B'", "cannot read a job"},
        {"speed='now > 1s ? 1 : 2'", "'now'"},
        {"speed='uniform(1, 2)'", "at random"},
        {"speed='self.in_system - 2'", "came to -1"},
        {"server_speeds='[1, 2]'", "lists 2 servers"},
        {"server_speeds='[0]'", "'server_speeds' must be"},
        {"server_speeds='[1]' discipline='ps'", "does not combine"},
        {"weights='2'", "'dps' or 'gps'"},
        {"discipline='dps' weights='uniform(1, 2)'", "fixed numbers"},
        {"discipline='gps' patience='1s'", "none gives up"},
        {"discipline='dps' preemptive='true'", "'preemptive' needs"},
        {"discipline='ps' shift_times='[0s]' shift_servers='[inf]'", "stay finite"},
        {"after_preemption='restart'", "no effect"},
        {"cancel_by='job.value'", "no effect"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *message = refusal(format(POISSON("1") DESK("service='1s' %s"), cases[i][0]));
        assert_contains(message, cases[i][1]);
        assert_contains(message, "model.xml:3");
    }
    assert_contains(refusal(POISSON("1") DESK("service='job.age' discipline='sept'")), "a formula has none");
    assert_contains(refusal(POISSON("1") SIGNAL("period='1s' values='[1.5]'") DESK("service='1s'")), "not 1.5");
    assert_contains(
        refusal(POISSON("1") SIGNAL("period='1s'") DESK("service='1s' shift_times='[0s]' shift_servers='[1]'")),
        "keep one of them");
    assert_contains(refusal(POISSON("1") DESK("service='1e9s' speed='1e9'")), "longer than the clock can count");
}
