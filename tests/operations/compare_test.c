#include "support/program.h"

TEST(an_exact_formula_agrees_with_the_simulation)
{
    const json_t *json = ask("compare m.xml --stop 50000s");
    double simulated = number(json, "methods/simulation/metrics/desk.wait/value");
    assert_near(number(json, "methods/analytic/metrics/desk.wait/value"), 1, 1e-9);
    assert_near(number(json, "differences/analytic/desk.wait/relative"), 1 / simulated - 1, 1e-6);
    assert_true(json_is_false(member(json, "differences/analytic/desk.wait/unexplained")));
    assert_true(number(json, "methods/simulation/seconds") > 0);
}

TEST(a_difference_beyond_the_interval_is_flagged)
{
    /* Ten seconds from an empty start are far from the steady state's wait of 9 s. */
    const char *compare = "compare m.xml --method analytic --set load=0.9 --stop 10s --warmup 0s --replications 200";
    assert_true(json_is_true(member(ask(compare), "differences/analytic/desk.wait/unexplained")));
    const char *table = succeed("orrery %s --show desk.wait", compare);
    assert_contains(table, "%  !");
    assert_contains(table, "run time");
    assert_lacks(table, "tfa");
    assert_contains(succeed("orrery %s --show desk.wait --format csv | cut -d, -f1,2,7", compare),
                    "\ndesk.wait,analytic,true\n");
}

TEST(a_method_that_does_not_apply_is_skipped_with_its_reason_unless_it_was_asked_for)
{
    const char *compare = format("compare %s --stop 20s --warmup 0s", source_path("universes/traffic_light.xml"));
    assert_contains(string(ask(compare), "skipped/analytic"), "simulation");
    assert_contains(succeed("orrery %s", compare), "analytic does not apply: ");
    assert_contains(complaint(1, format("%s --method analytic", compare)), "simulation");
}
