/* BCMP networks whose jobs change class, and go by class. */
#include "by_formula.h"
#include "stars/audit/checks.h"

/* A is served, and then again as B, any number of times. */
static const char *open_network(const char *desk)
{
    return format("%s" STAR("done", "Sink", "") WIRE("sort.out[0]", "done") WIRE("sort.out[1]", "desk"),
                  CHAIN("jobs Source interval='exponential(4s)' job_class='A'", format("desk station %s", desk),
                        "change ClassSwitch matrix='[A: [A: 0.5, B: 0.5]]'",
                        "sort Branch weights='[A: [1, 0], B: [1, 3]]'"));
}

TEST(an_open_network_with_class_switching_is_exact)
{
    /* A brings 1/4 a second, and B 3/8: loads of 1/4 and 3/16. */
    const Results *results = solve(open_network("discipline='ps' service='[A: 1s, B: 0.5s]'"));
    assert_near(metric(results, "desk.sojourn[A]"), 16.0 / 9, 1e-9);
    assert_near(metric(results, "done.throughput[B]"), 0.125, 1e-9);
    assert_near(metric(results, "done.latency[B]"), (1 + 3 * 0.5) * 16 / 9, 1e-9);
    assert_contains(note_of(results, "done.latency"), "exact");
}

TEST(first_come_first_served_with_a_mean_for_each_class_is_approximate)
{
    assert_contains(note_of(solve(open_network("service='exponential(1s)'")), "desk.wait"), "exact");
    assert_contains(note_of(solve(open_network("service='[A: exponential(1s), B: exponential(0.5s)]'")), "desk.wait"),
                    "approximate");
    assert_contains(note_of(solve(source_path("universes/rework.xml"),
                                  .set = {"tester.discipline=fifo",
                                          "tester.service=[new: exponential(1s), default: exponential(2s)]"}),
                            "orders.throughput"),
                    "approximate");
}

TEST(tfa_splits_its_units_by_class)
{
    const Results *results = simulate(open_network("service='1s'"), .method = ORR_TFA, .stop = "1000s");
    assert_near(metric(results, "desk.throughput"), 0.625, 1e-6);
}

TEST(the_classes_of_a_population_make_one_chain)
{
    /* Mean-value analysis of one class, with each station's demand summed over the classes. */
    const double demands[] = {1 + 0.5 / 3, 2.0 / 3};
    double present[2] = {0}, throughput = 0;
    for (int users = 1; users <= 5; users++) {
        throughput = users / (4 + demands[0] * (1 + present[0]) + demands[1] * (1 + present[1]));
        for (size_t i = 0; i < COUNT_OF(present); i++)
            present[i] = throughput * demands[i] * (1 + present[i]);
    }
    const char *model = source_path("universes/rework.xml");
    const Results *results = solve(model, .set = {"bench.buffer=4", "tester.buffer=4"});
    assert_near(metric(results, "orders.throughput"), throughput, 1e-9);
    assert_near(metric(results, "tester.sojourn[repaired]"), present[0] / throughput / demands[0] * 0.5, 1e-9);
    assert_exact_as_simulated(model, "50000s",
                              "orders.throughput tester.sojourn[new] tester.sojourn[repaired] bench.wait");
}

static const char *circulating(const char *matrix)
{
    return format(
        "%s" WIRE("change", "desk"),
        CHAIN("jobs Source interval='0s' limit='3' job_class='A'",
              "desk station discipline='ps' service='[A: exponential(9s), B: exponential(1s), C: exponential(3s)]'",
              format("change ClassSwitch matrix='%s'", matrix)));
}

TEST(circulating_jobs_may_leave_a_class_for_good)
{
    const Results *results = solve(circulating("[A: [A: 0.5, B: 0.5], B: [C: 1], C: [B: 1]]"));
    assert_near(metric(results, "desk.throughput"), 0.5, 1e-9);
    assert_near(metric(results, "desk.sojourn[C]"), 9, 1e-9);
}

TEST(circulating_jobs_that_part_for_good_have_no_formula)
{
    assert_contains(analytic_refusal(circulating("[A: [B: 0.5, C: 0.5]]")), "unless all its jobs go round one loop");
}

TEST(weighted_turns_are_refused_by_name)
{
    assert_contains(analytic_refusal(format("%s" STAR("done", "Sink", "count='2'") WIRE("turns.out[*]", "done[*]"),
                                            CHAIN("jobs Source interval='1s'", "turns RoundRobin weights='[1, 2]'"))),
                    "no formula for RoundRobin with weights=");
}
