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

/* ---- Optimising ---- */

#define STAFFING                                                                            \
    "optimize w.xml --vary cutters=1:8 --vary welders=1:8 --vary painters=1:8 --stop 400h " \
    "--minimize '3 * cutters + 5 * welders + 2 * painters' "

/* By Erlang's C formula 3, 5 and 4 people wait 9.367 min, and all that cost less over 20 min. */
static void assert_cheapest_staff(const json_t *found)
{
    assert_exactly(number(found, "answer/cutters"), 3);
    assert_exactly(number(found, "answer/welders"), 5);
    assert_exactly(number(found, "answer/painters"), 4);
    assert_exactly(number(found, "objective/value"), 42);
}

static void put_workshop(const char *addition)
{
    const char *text = get_file(source_path("universes/workshop.xml"));
    put_file("w.xml", format("%.*s%s</universe>", (int)(strstr(text, "</universe>") - text), text, addition));
}

TEST(theory_proves_the_cheapest_staff_and_names_the_runner_up)
{
    put_workshop("");
    const json_t *found = ask(STAFFING "--goal 'total_wait <= 13min' --method analytic");
    assert_cheapest_staff(found);
    assert_true(json_is_true(member(found, "proven")));
    assert_exactly(number(found, "designs/1/objective/value"), 44);
    assert_near(number(found, "metrics/total_wait/value"), 9.367 * 60, 1e-4);
}

TEST(without_theory_simulation_finds_it_in_a_fraction_of_the_grids_runs)
{
    put_workshop(
        "<star name='x' class='Source' interval='1e6h'/><connect from='x' to='y'/><connect from='y' to='z'/>"
        "<star name='y' class='station' service='1s' discipline='sjf' patience='1s'/><star name='z' class='Sink'/>");
    const json_t *found = ask(STAFFING "--goal 'total_wait <= 13min' --jobs 1");
    assert_cheapest_staff(found);
    assert_false(json_is_true(member(found, "proven")));
    assert_between(number(found, "runs"), 1, 512 * number(found, "run/replications") / 5);
    const json_t *again =
        ask(format("run w.xml --stop 400h --set cutters=3 --set welders=5 --set painters=4 --seed %.0f "
                   "--replications %.0f",
                   number(found, "run/seed"), number(found, "run/replications")));
    assert_true(json_equal(member(found, "metrics"), member(again, "metrics")));
}

/* Kleinrock's square-root assignment: queue i gets the rate 1 + (1 + 2) / (1.5 sqrt(price i)). */
TEST(continuous_rates_follow_a_goals_boundary_to_the_least_cost)
{
    put_file("t.xml", "<universe stop='1s'><param name='u' value='2'/><param name='v' value='2'/>"
                      "<star name='in' class='Source' interval='exponential(1s)'/><star name='done' class='Sink'/>"
                      "<star name='p' class='station' service='exponential(1s / u)'/><connect from='in' to='p'/>"
                      "<star name='q' class='station' service='exponential(1s / v)'/><connect from='p' to='q'/>"
                      "<connect from='q' to='done'/></universe>");
    const json_t *found = ask("optimize t.xml --vary u=0.5:8 --vary v=0.5:8 --minimize 'u + 4 * v' "
                              "--goal 'done.latency <= 1.5s' --method analytic");
    assert_near(number(found, "objective/value"), 11, 1e-4);
    assert_near(number(found, "answer/u"), 3, 0.01);
}

/* In M/M/1 the power, load / sojourn, is greatest at a load of a half. */
TEST(an_objective_may_be_maximized_over_metrics_and_words)
{
    const json_t *found =
        ask("optimize m.xml --vary load=0.05:2 --maximize 'desk.throughput / desk.sojourn' --method analytic");
    assert_near(number(found, "answer/load"), 0.5, 1e-3);
    found = ask("optimize m.xml --vary 'desk.service=exponential(1s),1s,uniform(0s, 2s)' --minimize desk.wait");
    assert_exactly(number(found, "answer/desk.service"), 1);
}

TEST(a_goal_may_be_a_budget_over_parameters)
{
    const json_t *found =
        ask("optimize m.xml --set load=2 --vary desk.servers=1:9 --vary buffer=0:20 --minimize desk.loss "
            "--goal '100 * desk.servers + buffer <= 305' --method analytic");
    assert_exactly(number(found, "answer/desk.servers"), 3);
    assert_exactly(number(found, "answer/buffer"), 5);
}

TEST(a_price_that_depends_on_what_is_varied_is_not_trusted)
{
    put_file("p.xml",
             "<universe stop='1s'>" QUEUE_MODEL "<param name='wage' value='servers == 37 ? 0.01 : 1'/></universe>");
    assert_exactly(number(ask("optimize p.xml --vary servers=1:60 --minimize 'wage * servers' --method analytic"),
                          "answer/servers"),
                   37);
}

TEST(unstable_and_failing_designs_are_never_the_answer)
{
    const char *search = "optimize m.xml --set load=2.5 --stop 1000s --vary servers=0:5 --minimize servers";
    assert_exactly(number(ask(search), "answer/servers"), 3);
    assert_contains(complaint(0, search), "1 design failed");
}

TEST(with_no_design_that_meets_the_goals_it_says_so_and_gives_the_nearest)
{
    const char *search = "optimize m.xml --vary buffer=0:3 --minimize buffer --goal 'desk.loss <= 1%' --stop 1000s";
    assert_contains(complaint(3, search), "not reached: the nearest is");
    assert_contains(shell("orrery %s", search).out, "NO DESIGN meets the goals, by simulation; buffer=3 comes nearest");
    assert_contains(complaint(3, "optimize m.xml --vary load=1.5:3 --minimize load --method analytic"), "unstable");
}

TEST(a_loss_too_rare_for_the_runs_is_called_neither_met_nor_missed)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    Outcome outcome =
        shell("orrery optimize m.xml --vary buffer=20:24 --minimize buffer --goal 'desk.loss <= 1e-7' --stop 500s");
    assert_contains(outcome.out, "NO DESIGN is sure to meet the goals");
    assert_contains(outcome.err, "too short to show a share this small");
}

/* M/M/1/3 at a load of a half loses 1/15 of its jobs, which is the limit itself. */
TEST(a_design_on_the_very_limit_takes_the_runs_and_lowers_the_confidence)
{
    const json_t *found = ask("optimize m.xml --vary buffer=0:9 --minimize buffer --goal 'desk.loss <= 1 / 15' "
                              "--stop 1000s --max-replications 32");
    assert_between(number(found, "answer/buffer"), 2, 3);
    assert_between(number(found, "confidence"), 0, 0.999);
    assert_between(number(found, "runs"), 32, 200);
}

#define DIMENSIONING                                                                                            \
    "optimize m.xml --stop 600s --vary buffer=0:9 --vary servers=1:3 --minimize '4 * servers + buffer' --goal " \
    "'desk.loss <= 5%' "

TEST(the_answer_does_not_depend_on_the_number_of_jobs)
{
    assert_true(json_equal(ask(DIMENSIONING "--jobs 1"), ask(DIMENSIONING "--jobs 3")));
}

/* A limit on the size of files ends it in mid-record, as a kill may. */
TEST(a_search_that_was_ended_resumes_and_gives_the_same_file)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    assert_int_not_equal(shell("ulimit -c 0; ulimit -f 6; orrery %s -o r.json", DIMENSIONING).status, 0);
    assert_contains(shell("orrery %s -o r.json", DIMENSIONING).err, "runs were taken from r.json.journal");
    assert_string_equal(get_file("r.json"), succeed("orrery %s --format json", DIMENSIONING));
    assert_false(file_exists("r.json.journal"));
}

TEST(mistakes_in_the_question_are_found_before_any_run)
{
    const char *const mistakes[][2] = {
        {"--vary srvers=1:3 --minimize load", "did you mean 'servers'?"},
        {"--vary servers=1:3 --minimize 'servers + desk.in_sytem'", "did you mean 'desk.in_system'?"},
        {"--vary servers=1:3 --minimize servers --goal 'desk.wait <= 3kB'", "is a time, but the limit is a size"},
        {"--vary servers=1:3 --minimize servers --goal '*.lss <= 1%'", "no metric matches"},
        {"--vary load=0.1:0.9 --minimize load --exhaustive", "no continuous range"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        assert_contains(complaint(1, format("optimize m.xml --stop 1e15s %s", mistakes[i][0])), mistakes[i][1]);
    assert_contains(complaint(2, "optimize m.xml --vary servers=1:3"), "one of --minimize and --maximize");
}

TEST(the_page_leads_with_the_decision_and_keeps_the_users_text_as_text)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    succeed("orrery optimize m.xml --method analytic --vary servers=1:3 --minimize servers "
            "--goal 'desk.wait <0.5s' -o r.html");
    assert_contains(get_file("r.html"), "<p class=\"lead\">servers=2 is the best design, by queueing theory</p>");
    assert_contains(get_file("r.html"), "misses desk.wait &lt;0.5s");
}
