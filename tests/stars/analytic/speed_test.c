/* Speeds, weights, visits and residence times by formula. */
#include "by_formula.h"

#define WIRE(from, to) "<connect from='" from "' to='" to "'/>"
#define TWO_CLASSES(station)                                                                            \
    "<star name='A' class='Source' interval='exponential(5s)' job_class='A'/>"                          \
    "<star name='B' class='Source' interval='exponential(4s)' job_class='B'/>"                          \
    "<star name='desk' class='station' " station "/><star name='done' class='Sink'/>" WIRE("A", "desk") \
        WIRE("B", "desk") WIRE("desk", "done")

TEST(a_list_of_speeds_can_stand_for_several_servers)
{
    /* M/M/4 at a load of 3.2 waits with Erlang C's chance of 0.5964325, for 1 / 0.8 s. */
    const Results *open = solve(one_station(poisson(3.2), "service='exponential(1s)' speed='[1, 2, 3, 4]'"));
    assert_near(metric(open, "desk.sojourn"), 1 + 0.5964325 / 0.8, 1e-6);
    assert_contains(note_of(open, "desk.sojourn"), "exact");
    const Results *limited =
        solve(one_station(poisson(3.6), "service='1s' discipline='ps' buffer='9' speed='[1, 2, 3, 4]'"));
    assert_near(metric(limited, "desk.sojourn"), 1.507100, 1e-6);
    assert_near(metric(solve(one_station(poisson(1.6), "service='1s' speed='2'")), "desk.wait"), 1, 1e-9);
    const Results *overloaded = solve(one_station(poisson(3), "service='exponential(1s)' speed='[4, 2]'"));
    assert_near(metric(overloaded, "desk.throughput"), 2, 1e-9);
    assert_near(metric(overloaded, "desk.utilization"), 1, 1e-9);
}

TEST(a_closed_load_dependent_station_has_the_throughput_of_its_chain)
{
    const double speeds[] = {1, 1.5, 0.8, 2};
    double weight = 1, total = 1, thinking = 10;
    for (int jobs = 1; jobs <= 10; jobs++) {
        weight *= (11 - jobs) / 2.0 * 0.4 / (fmin(jobs, 2) * speeds[jobs < 4 ? jobs - 1 : 3]);
        total += weight;
        thinking += weight * (10 - jobs);
    }
    const Results *results = solve(
        "<star name='people' class='Population' users='10' think='exponential(2s)'/>"
        "<star name='disk' class='station' service='exponential(0.4s)' servers='2' speed='[1, 1.5, 0.8, 2]'/>" WIRE(
            "people", "disk") WIRE("disk", "people"));
    assert_near(metric(results, "people.throughput"), thinking / total / 2, 1e-9);
    assert_near(metric(results, "disk.in_system"), 10 - thinking / total, 1e-9);
    assert_contains(note_of(results, "disk.sojourn"), "exact");
}

TEST(two_closed_classes_at_load_dependent_stations_are_as_simulated)
{
    assert_exact_as_simulated(
        "<star name='A' class='Population' users='3' think='exponential(2s)' job_class='A'/>"
        "<star name='B' class='Population' users='2' think='exponential(1s)' job_class='B'/>"
        "<star name='cpu' class='station' service='[A: 0.3s, B: 0.6s]' discipline='ps' speed='[1, 1.4, 1.6]'/>"
        "<star name='disk' class='station' service='exponential(0.5s)' servers='2' speed='[1, 0.7, 0.7, 1.2]'/>"
        "<star name='next' class='Branch' weights='[1, 2]'/><star name='home' class='Switch' key='job_class'/>" WIRE(
            "A", "cpu") WIRE("B", "cpu") WIRE("cpu", "next") WIRE("next.out[0]", "disk") WIRE("disk", "cpu")
            WIRE("next.out[1]", "home") WIRE("home.out[A]", "A") WIRE("home.out[B]", "B"),
        "1.5e5s",
        "A.throughput B.response cpu.utilization[A] cpu.sojourn[B] cpu.visits[A] disk.wait disk.wait_probability "
        "disk.utilization disk.residence[B] disk.queue_length disk.visits");
}

TEST(weights_and_means_order_the_classes_as_simulated)
{
    const char *paths = "desk.sojourn[A] desk.sojourn[B] desk.utilization[B]";
    assert_exact_as_simulated(
        TWO_CLASSES("service='[A: exponential(0.5s), B: exponential(2s)]' discipline='dps' weights='[A: 1, B: 2]'"),
        "3e5s", paths);
    assert_exact_as_simulated(TWO_CLASSES("service='[A: 0.5s, B: 2s]' discipline='lept'"), "1e5s", paths);
    assert_exact_as_simulated(TWO_CLASSES("service='[A: 0.5s, B: 2s]' discipline='sept' preemptive='true'"), "1e5s",
                              paths);
}

/* A job of class A comes back with the chance 3/4, so it makes 4 visits. The desk is M/M/1 at a load of 0.525. */
TEST(visits_and_residence_are_jacksons_by_both_methods)
{
    const char *model =
        "<star name='A' class='Source' interval='exponential(5s)' job_class='A'/>"
        "<star name='B' class='Source' interval='exponential(4s)' job_class='B'/>"
        "<star name='desk' class='station' service='exponential(0.5s)'/><star name='done' class='Sink'/>"
        "<star name='sort' class='Switch' key='job_class'/><star name='again' class='Branch' weights='[3, 1]'/>"
        "<star name='apart' class='Source' interval='1s' job_class='A'/><star name='end' class='Sink'/>" WIRE(
            "A", "desk") WIRE("B", "desk") WIRE("desk", "sort") WIRE("sort.out[A]", "again") WIRE("sort.out[B]", "done")
            WIRE("again.out[0]", "desk") WIRE("again.out[1]", "done") WIRE("apart", "end");
    const Results *results = solve(model);
    double sojourn = 0.5 / (1 - 0.525);
    assert_near(metric(results, "desk.visits[A]"), 4, 1e-9);
    assert_near(metric(results, "desk.visits"), 1.05 / 0.45, 1e-9);
    assert_near(metric(results, "desk.residence[A]"), 4 * sojourn, 1e-9);
    assert_near(metric(results, "desk.residence"), metric(results, "done.latency"), 1e-9);
    assert_near(metric(results, "desk.utilization[A]"), 0.4, 1e-9);
    assert_exact_as_simulated(model, "1e5s",
                              "desk.visits[A] desk.visits desk.residence[A] desk.residence[B] desk.utilization[A]");
}

TEST(what_has_no_formula_is_refused_by_name)
{
    const char *const cases[][2] = {
        {"service='1s' speed='[1, 2]'", "a varying 'speed'"},
        {"service='exponential(1s)' speed='job.size / 1B'", "a 'speed' other than"},
        {"service='exponential(1s)' speed='[0, 1]'", "all above 0"},
        {"service='exponential(1s)' speed='[1, 2]' patience='exponential(1s)'", "a varying 'speed'"},
        {"service='exponential(1s)' servers='2' server_speeds='[1, 2]'", "server_speeds"},
        {"service='exponential(1s)' discipline='gps'", "'gps'"},
        {"service='1s' discipline='dps'", "'dps'"},
        {"service='1s' discipline='lifo' preemptive='true' after_preemption='restart'", "after_preemption"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *model = one_station(poisson(0.5), cases[i][0]);
        assert_contains(analytic_refusal(model), cases[i][1]);
        assert_contains(refusal(model, .method = ORR_TFA), "no formula for station with");
    }
    const char *plain = one_station(poisson(0.5), "service='1s'");
    assert_contains(analytic_refusal(format("%s" WIRE("desk", "desk.cancel"), plain)), "'cancel' wired");
    assert_contains(analytic_refusal(format("%s" WIRE("desk", "desk.set_servers"), plain)), "'set_servers' wired");
}
