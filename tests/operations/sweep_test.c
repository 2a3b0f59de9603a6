#include "base/file.h"
#include "support/program.h"

TEST(a_grid_has_every_combination_with_the_last_axis_fastest)
{
    const json_t *points =
        member(ask("sweep m.xml --method analytic --vary servers=1,2 --vary load=0.1:0.7:0.2"), "points");
    assert_int_equal(json_array_size(points), 8);
    const double loads[] = {0.1, 0.3, 0.5, 0.7};
    for (size_t i = 0; i < 8; i++) {
        const json_t *point = json_array_get(points, i);
        double load = loads[i % 4];
        assert_exactly(number(point, "set/load"), load);
        assert_exactly(number(point, "set/servers"), i < 4 ? 1 : 2);
        assert_near(number(point, "metrics/desk.sojourn/value"), i < 4 ? 1 / (1 - load) : 1 / (1 - load * load / 4),
                    1e-9);
    }
}

TEST(values_may_have_units_rise_by_ratio_or_be_expressions)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    assert_string_equal(succeed("orrery sweep m.xml --method analytic --show desk.utilization --format csv "
                                "--vary 'desk.service=10ms:1s:*10,uniform(0s, 1s)'"),
                        "desk.service,desk.utilization\n0.01,0.005\n0.1,0.05\n1,0.5\n\"uniform(0s, 1s)\",0.25\n");
    assert_contains(succeed("orrery sweep m.xml --method analytic --vary load=0.5,0.8 | tr -s ' '"),
                    "\n 0.8 80% [1] 4 s [2]");
}

TEST(a_point_equals_a_run_and_all_points_see_the_same_arrivals)
{
    const char *sweep = "sweep m.xml --vary servers=1:4:1 --replications 3";
    const json_t *json = ask(format("%s --jobs 1", sweep));
    assert_true(json_equal(member(json, "points/1/metrics"),
                           member(ask("run m.xml --set servers=2 --replications 3"), "metrics")));
    assert_exactly(number(json, "points/0/metrics/in.count/value"), number(json, "points/3/metrics/in.count/value"));
    assert_true(json_equal(json, ask(format("%s --jobs 2", sweep)))); /* shares the points */
    assert_true(json_equal(json, ask(format("%s --jobs 3", sweep)))); /* shares each point's replications */
}

TEST(a_killed_sweep_resumes_and_gives_the_same_file)
{
    put_file("m.xml", "<universe name='m' stop='length'><param name='length' value='1s'/>" QUEUE_MODEL "</universe>");
    succeed("orrery sweep m.xml --vary length=100s,200s,1e15s --jobs 1 -o r.csv & "
            "until [ \"$(grep -ac '[0-9a-f]\\{16\\} [0-9a-f]\\{16\\} ' r.csv.journal)\" = 2 ]; do sleep 0.02; done; "
            "kill -KILL $!; wait");
    assert_false(file_exists("r.csv"));
    Outcome resumed = shell("orrery sweep m.xml --vary length=100s:300s:100s -o r.csv");
    assert_contains(resumed.err, "2 of 3 points were taken from r.csv.journal");
    assert_string_equal(get_file("r.csv"), succeed("orrery sweep m.xml --vary length=100s:300s:100s --format csv"));
    assert_string_equal(succeed("ls -A"), "m.xml\nr.csv\n");
}

TEST(a_failing_point_is_named_and_the_finished_ones_wait_for_the_same_model)
{
    const char *failing = "sweep m.xml --vary servers=1,0.5,2 --jobs 1 -o r.csv";
    assert_contains(complaint(1, failing), "m.xml:3: error: with servers=0.5:");
    assert_false(file_exists("r.csv"));
    assert_contains(complaint(1, failing), "1 of 3 points were taken");
    assert_lacks(complaint(1, format("%s --seed 2", failing)), "were taken");
    assert_lacks(shell("sed -i s/4000s/3000s/ m.xml; orrery %s", failing).err, "were taken");
}

TEST(a_warning_names_its_point)
{
    assert_contains(complaint(0, "sweep m.xml --vary load=0.5,2"), "with load=2: desk never settles");
    assert_contains(complaint(1, "sweep m.xml --vary laod=0.5,2"), "did you mean 'load'?");
}

TEST(a_point_whose_data_has_changed_is_run_again)
{
    put_file("d.xml", "<universe name='d' stop='100s'><param name='n' value='1'/><param name='k' value='1'/>"
                      "<star name='in' class='TraceSource' file='arrivals{k}.csv'/>"
                      "<star name='desk' class='station' servers='n' service=\"empirical('work.txt')\"/>"
                      "<connect from='in' to='desk'/></universe>");
    put_file("arrivals1.csv", "1\n2\n");
    put_file("arrivals2.csv", "1\n3\n");
    put_file("work.txt", "1\n3\n");
    const char *failing = "sweep d.xml --vary n=1,0.5,2 --vary k=1,2 --jobs 1 -o r.csv";
    complaint(1, failing);
    assert_contains(complaint(1, failing), "2 of 6 points were taken");
    put_file("arrivals2.csv", "1\n4\n");
    assert_contains(complaint(1, failing), "1 of 6 points were taken");
    assert_contains(complaint(1, failing), "2 of 6 points were taken");
    put_file("work.txt", "1.5\n2.5\n");
    assert_lacks(complaint(1, failing), "were taken");
}

TEST(the_table_marks_a_value_that_has_no_interval)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    assert_contains(succeed("orrery sweep m.xml --vary load=0.5,2 --show desk.wait"), "± ?");
}

TEST(setting_what_is_varied_draws_a_warning)
{
    assert_contains(complaint(0, "sweep m.xml --method analytic --vary load=0.5,0.6 --set load=0.1"), "has no effect");
}
