#include "base/file.h"
#include "support/program.h"

/* ---- Comparing designs ---- */

/* The sojourn of M/M/1 is 1 / (service rate - arrival rate), and its median ln 2 times that. */
TEST(a_paired_difference_is_sharp_and_holds_the_true_one)
{
    const char *runs[] = {"--replications 8", "--stop 40000s"};
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        const json_t *point =
            member(ask(format("sweep m.xml --vary 'desk.service=exponential(1s),exponential(1s / 0.98)' --paired %s",
                              runs[i])),
                   "points/1");
        double ci95 = number(point, "differences/desk.sojourn/ci95"), expected = 1 / 0.48 - 1 / 0.5;
        assert_between(ci95, 1e-4, number(point, "metrics/desk.sojourn/ci95") / 3);
        assert_within(number(point, "differences/desk.sojourn/value"), expected, 2 * ci95);
        assert_within(number(point, "differences/desk.sojourn_p50/value"), M_LN2 * expected,
                      2 * number(point, "differences/desk.sojourn_p50/ci95"));
    }
}

/* Below eight replications nothing is added for skewness, so it is the textbook's paired t, with 2.776 for five. */
TEST(a_paired_interval_is_students_on_the_differences_of_each_replication)
{
    const json_t *points = member(ask("sweep m.xml --vary load=0.5,0.6 --paired --each --replications 5"), "points");
    double sum = 0, squares = 0;
    for (int i = 0; i < 5; i++) {
        const char *each = format("metrics/desk.utilization/each/%d", i);
        double difference = number(member(points, "1"), each) - number(member(points, "0"), each);
        sum += difference;
        squares += difference * difference;
    }
    assert_near(number(points, "1/differences/desk.utilization/value"), sum / 5, 1e-9);
    assert_near(number(points, "1/differences/desk.utilization/ci95"), 2.776 * sqrt((squares - sum * sum / 5) / 4 / 5),
                1e-3);
}

TEST(a_design_is_called_better_only_where_the_good_way_is_known)
{
    const char *sweep = "sweep m.xml --vary servers=1,2 --paired --replications 4 --show desk";
    const json_t *point = member(ask(sweep), "points/1/differences");
    assert_string_equal(string(point, "desk.wait/verdict"), "better");
    assert_string_equal(string(point, "desk.utilization/verdict"), "lower");
    assert_string_equal(
        string(ask(format("%s --maximize desk.utilization", sweep)), "points/1/differences/desk.utilization/verdict"),
        "worse");
    assert_contains(succeed("orrery %s", sweep), "lower: servers=2 is better");
    assert_contains(complaint(1, format("%s --minimize desk.wiat", sweep)), "did you mean 'desk.wait'?");
}

/* The order of service moves no mean wait, and no arrival. Neither point loses a job. */
TEST(equal_designs_get_no_winner)
{
    const json_t *differences = member(ask("sweep m.xml --vary desk.discipline=fifo,lifo --set buffer=200 --paired "
                                           "--replications 8 --show desk.wait --show in.count --show desk.loss"),
                                       "points/1/differences");
    assert_string_equal(string(differences, "desk.wait/verdict"), "unsure");
    assert_string_equal(string(differences, "in.count/verdict"), "same");
    assert_string_equal(string(differences, "desk.loss/verdict"), "unsure");
}

TEST(scenarios_are_rows_whose_empty_cells_leave_the_model_alone)
{
    put_file("s.csv", "Name;load;servers;desk.service (ms)\ntoday;;;\nbusy;0,8;;\nquick;0,8;2;500\n");
    const json_t *points = member(ask("sweep m.xml --scenarios s.csv --method analytic"), "points");
    const double utilizations[] = {0.5, 0.8, 0.2};
    for (size_t i = 0; i < COUNT_OF(utilizations); i++)
        assert_near(number(json_array_get(points, i), "metrics/desk.utilization/value"), utilizations[i], 1e-9);
    assert_string_equal(string(points, "2/set/scenario"), "quick");
    assert_exactly(number(points, "2/set/desk.service"), 0.5);
    assert_contains(complaint(2, "sweep m.xml --scenarios s.csv --vary load=0.1,0.2"), "varied twice");
}

TEST(a_mistake_in_a_scenario_is_told_at_its_line)
{
    put_file("s.csv", "load,servers\n0.5,1\n0.5,twoo\n0.6,1\n");
    assert_contains(complaint(1, "sweep m.xml --scenarios s.csv --method analytic"), "s.csv:3: error");
    put_file("s.csv", "laod\n0.5\n0.6\n");
    assert_contains(complaint(1, "sweep m.xml --scenarios s.csv"), "s.csv:1: error: unknown parameter 'laod'");
    put_file("s.csv", "0.5,1\n0.6,2\n");
    assert_contains(complaint(1, "sweep m.xml --scenarios s.csv"), "need a header");
}

TEST(the_first_of_each_replication_is_the_single_run)
{
    assert_near(number(ask("run m.xml --replications 3 --each"), "metrics/desk.wait/each/0"),
                number(ask("run m.xml"), "metrics/desk.wait/value"), 1e-12);
    assert_string_equal(succeed("orrery run m.xml --replications 2 --each --show in.count --format csv | cut -d, -f6"),
                        "replication\n\n1\n2\n");
}
