#include "fixtures.h"

#include "support/simulate.h"

/* A triangle with a spur. */
static const char links[] = "A,B,100,1\nA,C,40,1\nB,C,100,1\nC,D,100,1\n";
static const char matrix[] = "A,B,50\nB,A,10\nA,D,4\nD,A,4\n";

TEST(failures_are_ranked_with_cuts_first)
{
    generate_from(links, matrix, "");
    Table table = csv_of("orrery failures net/network.xml");
    static const char *const order[] = {"none", "C:D", "A:B", "A:C", "B:C"};
    for (size_t i = 0; i < COUNT_OF(order); i++)
        assert_string_equal(table_cell(&table, i, 0), order[i]);
    assert_exactly(number_of(&table, "C:D", "traffic_cut"), 8e6);
    assert_string_equal(cell_of(&table, "A:B", "busiest"), "A:C");
    assert_near(number_of(&table, "A:B", "offered"), 54.0 / 40, 1e-12);
    assert_contains(shell("orrery failures net/network.xml").err, "cuts the network (1): C:D");
}

TEST(a_simulated_failure_loses_what_does_not_fit)
{
    generate_from(links, matrix, "--set udp_share=1 --set udp_pattern=constant --set buffer=10");
    Table table = csv_of("orrery failures net/network.xml --method simulation --stop 3s --warmup 1s");
    assert_near(number_of(&table, "A:B", "loss"), 1 - 40.0 / 54, 0.01);
    assert_near(number_of(&table, "C:D", "throughput"), 60e6, 0.01);
    assert_near(number_of(&table, "none", "value"), 0.5, 0.01);
    assert_contains(shell("orrery failures net/network.xml --method simulation --stop 1s --warmup 0s --rank x").err,
                    "no metric matches");
    assert_int_equal(shell("orrery failures net/network.xml --stop 1s").status, 2);
}

TEST(each_link_peaks_in_its_own_hour)
{
    generate_from(links, matrix, "");
    put_file("day.csv", "time,from,to,rate (Mbit/s)\n09:00,A,B,70\n09:00,A,D,1\n21:00,A,B,20\n21:00,A,D,9\n");
    put_file("night.csv", "Mbit/s,A\nB,33\n");
    Table table = csv_of("orrery peaks net/network.xml day.csv night.csv --set growth=2");
    assert_exactly(number_of(&table, "A:B", "peak"), 140e6);
    assert_string_equal(cell_of(&table, "A:B", "period"), "09:00");
    assert_near(number_of(&table, "A:C", "utilization"), 18.0 / 40, 1e-12);
    assert_string_equal(cell_of(&table, "C:D", "period"), "21:00");
    assert_string_equal(cell_of(&table, "B:A", "period"), "night.csv");
}

TEST(the_tools_route_as_the_routers_do_when_a_delay_is_set_inside_a_port)
{
    generate_from(links, matrix, "");
    Table table = csv_of("orrery peaks net/network.xml --set 'link[A:B].wire.time=5ms'");
    assert_exactly(number_of(&table, "A:C", "peak"), 54e6);
}

TEST(ecmp_halves_the_load_and_a_set_link_is_obeyed)
{
    generate_from("A,B,100,1\nA,C,100,1\nB,D,100,1\nC,D,100,1\n", "A,D,40\nD,A,40\n", "--set routing=ecmp");
    Table table = csv_of("orrery peaks net/network.xml");
    assert_exactly(number_of(&table, "C:D", "peak"), 20e6);
    table = csv_of("orrery peaks net/network.xml --set 'link[A:B].down=true' --set 'link[C:D].rate=50Mbit/s'");
    assert_near(number_of(&table, "C:D", "utilization"), 0.8, 1e-12);
}

TEST(every_method_spreads_ecmp_and_goes_round_a_failure)
{
    static const char *const methods[] = {"simulation --stop 45s --warmup 5s", "analytic", "tfa"};
    generate_from("A,B,10,1\nA,C,10,1\nB,D,10,1\nC,D,10,1\n", "A,D,4\nD,A,1\n",
                  "--set routing=ecmp --set objects=1 --set object_size=5kB");
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        Table table = csv_of(format("orrery failures net/network.xml --method %s", methods[i]));
        assert_near(number_of(&table, "none", "value"), 0.2, 3 / sqrt(1900)); /* pages on each path */
        assert_near(number_of(&table, "A:B", "value"), 0.4, 3 / sqrt(3800));
    }
}

TEST(an_upgrade_is_the_least_rate_that_meets_the_goal)
{
    static const char upgrade[] = "orrery upgrade net/network.xml --goal 'utilization <= 60%'";
    generate_from(links, matrix, "");
    assert_contains(succeed("%s --rates 1GE", upgrade), "Every link meets the goal");
    Table table = csv_of(format("%s --rates 1GE,80Mbit/s,FE --failures", upgrade));
    assert_int_equal(table.row_count, 1);
    assert_exactly(number_of(&table, "A:C", "new_rate"), 100e6);
    assert_string_equal(cell_of(&table, "A:C", "failure"), "A:B");
    assert_int_equal(shell("%s --rates FE --scale 2", upgrade).status, 3);
    assert_contains(shell("orrery upgrade net/network.xml --goal 'loss < 1%%' --rates FE").err, "offered load");
}

TEST(a_model_that_was_not_generated_is_refused)
{
    Outcome outcome = shell("orrery failures %s", source_path("universes/mm1.xml"));
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "orrery generate");
}

TEST(a_probe_changes_no_formulas_answer_and_tfa_refuses_it)
{
    generate_from("A,B,10,1\n", "A,B,4\nB,A,1\n", "");
    const char *probed = "orrery run net/network.xml --set 'link[A:B].probe=true' --format csv --method";
    assert_string_equal(succeed("%s analytic --show 'link[*].wait'", probed),
                        succeed("orrery run net/network.xml --format csv --method analytic --show 'link[*].wait'"));
    assert_contains(shell("%s tfa", probed).err, "probe=\"true\"; answer it by simulation");
}

TEST(a_link_that_is_down_one_way_cuts_tcp_both_ways_but_not_udp)
{
    generate_from("A,B,10,1\n", "A,B,4\nB,A,1\n", "--set udp_share=0.25");
    Table table = csv_of("orrery failures net/network.xml --set 'link[B:A].down=true'");
    assert_exactly(number_of(&table, "none", "flows_cut"), 2);
    assert_exactly(number_of(&table, "none", "traffic_cut"), 1e6 + 0.75 * 4e6);
}

TEST(an_all_clear_that_would_mislead_draws_a_warning)
{
    static const char upgrade[] = "orrery upgrade net/network.xml --rates 1GE --goal";
    put_file("bulk.csv", "from,to,connections\nA,D,2\n");
    generate_from(links, matrix, "");
    assert_contains(shell("%s 'utilization <= 70'", upgrade).err, "written 70% or 0.7");
    assert_string_equal(shell("%s 'utilization <= 120%%'", upgrade).err, "");
    generate_from(links, matrix, "--bulk bulk.csv");
    assert_contains(shell("%s 'utilization <= 70%%'", upgrade).err, "endless transfers, which have no target (1): A:D");
    assert_contains(shell("orrery failures net/network.xml").err, "endless transfers");
}

TEST(each_node_gets_the_back_end_that_is_given)
{
    put_file("shop.xml", "<galaxy name='shop'><input name='in'/><output name='out'/><output name='busy'/>"
                         "<star name='db' class='station' service='1s' servers='inf'/><connect from='in' to='db'/>"
                         "<connect from='db' to='out'/><connect from='db.dropped' to='busy'/></galaxy>");
    generate_from("A,B,100,1\n", "A,B,0.1\n", "--back-end shop.xml --set objects=1 --set object_size=1kB");
    assert_between(metric(simulate("net/network.xml", .warmup = "0s", .stop = "5s"), "flow[A:B].page_time"), 1, 1.01);
    assert_contains(shell("cat net/network.xml").out, "].busy\" to=\"node[{cfg.node[i][0]}].failed");
    assert_contains(shell("cat net/network.xml").out, "class=\"../shop\"");
    assert_contains(
        shell("mkdir moved && mv net shop.xml moved && orrery check moved/net/network.xml && echo fine").out, "fine");
    put_file("shop.xml", "<galaxy name='shop'><input name='in'/></galaxy>");
    assert_contains(shell("orrery generate links.csv --gravity 1Mbit/s --back-end shop.xml -o net").err,
                    "output 'out'");
}
