#include "fixtures.h"

#include "math/random.h"
#include "network/live_routes.h"
#include "network/routes.h"

#include <stdlib.h>

/* ---- Mended routes, against those that the routers find from nothing ---- */

enum { NODES = 9, ARCS = 30, FLOWS = NODES * NODES };

/* Few values, so that paths tie: some only within the tolerance, and some over links that cost nothing. */
static double draw_cost(Stream *stream)
{
    static const double costs[] = {0, 0.1, 0.1, 0.2, 0.3, 0.4, 0.7, INFINITY};
    return costs[stream_bits(stream) % COUNT_OF(costs)];
}

static void set_cost(Network *network, ArcCost change)
{
    network->arcs[change.arc].cost = change.cost;
    network->arcs[change.arc].down = isinf(change.cost);
}

static void assert_same_routes(const LiveRoutes *live, const Network *network, bool ecmp, const double *matrix)
{
    SCRATCH_ARENA(scratch);
    const Routes *routes = routes_find(network, ecmp, &scratch);
    const double *loads = routes_carry(routes, matrix);
    for (size_t arc = 0; arc < ARCS; arc++)
        assert_between(live_routes_loads(live)[arc], loads[arc] * (1 - 1e-9), loads[arc] * (1 + 1e-9));
    bool is_whole = true;
    for (size_t i = 0; i < FLOWS; i++)
        is_whole &= i / NODES == i % NODES || routes_connect(routes, i / NODES, i % NODES);
    assert_int_equal(live_routes_are_whole(live), is_whole);
}

TEST(mended_routes_are_those_found_from_nothing)
{
    for (uint64_t seed = 0; seed < 20; seed++) {
        Stream stream = stream_create(seed, 0, 0);
        Arc arcs[ARCS];
        Network network = {test_arena(), .node_count = NODES, .arcs = arcs, .arc_count = ARCS};
        for (uint32_t arc = 0; arc < ARCS; arc++) {
            uint32_t link = arc / 2, ends[] = {link % NODES, (link + 1 + 2 * (link / NODES)) % NODES};
            arcs[arc] = (Arc){ends[arc % 2], ends[1 - arc % 2]};
            set_cost(&network, (ArcCost){arc, draw_cost(&stream)});
        }
        double matrix[FLOWS];
        for (size_t i = 0; i < FLOWS; i++)
            matrix[i] = 1 + stream_uniform(&stream);
        LiveRoutes *live = live_routes_create(&network, seed % 2, &(const double *){matrix}, 1, test_arena());
        for (int step = 0; step < 150; step++) {
            size_t first = (size_t)(stream_bits(&stream) % ARCS), count = 1 + (size_t)(stream_bits(&stream) % 3);
            ArcCost changes[3];
            for (size_t i = 0; i < count; i++)
                changes[i] = (ArcCost){(first + 7 * i) % ARCS, draw_cost(&stream)};
            size_t mark = live_routes_change(live, changes, count);
            if (step % 3 == 0)
                live_routes_undo(live, mark);
            for (size_t i = 0; step % 3 && i < count; i++)
                set_cost(&network, changes[i]);
            assert_same_routes(live, &network, seed % 2, matrix);
        }
    }
}

/* ---- Failures ---- */

static const char square[] = "A,B,100,1\nB,D,100,1\nA,C,100,4\nC,D,100,4\n";
static const char across[] = "A,D,60\nD,A,20\n";

TEST(a_failed_node_loses_its_own_traffic_and_the_rest_goes_round)
{
    generate_from(square, "A,D,60\nD,A,20\nA,B,5\nB,A,2\n", "");
    Table table = csv_of("orrery failures net/network.xml --nodes");
    assert_exactly(number_of(&table, "node B", "traffic_cut"), 7e6);
    assert_string_equal(cell_of(&table, "node B", "busiest"), "A:C");
    assert_exactly(number_of(&table, "node B", "offered"), 0.6);
    assert_string_equal(shell("orrery failures net/network.xml --nodes").err, "");
}

TEST(a_failed_member_leaves_the_rate_of_the_others)
{
    generate_from("A,B,40,1\nA,B,100,1\nA,B,40,1\n", "A,B,60\nB,A,20\n", "--set udp_share=1");
    Table table = csv_of("orrery failures net/network.xml --method analytic");
    assert_int_equal(table.row_count, 4);
    assert_near(number_of(&table, "A:B member 1", "offered"), 60.0 / 140, 1e-12);
    assert_near(number_of(&table, "A:B member 3", "offered"), 60.0 / 80, 1e-12);
    assert_near(number_of(&table, "A:B member 3", "value"), 60.0 / 80, 1e-3);
}

TEST(groups_are_read_in_the_forms_that_people_write)
{
    static const char *const forms[] = {
        "group,from,to\nduct,A,B\nother,B,D\nduct,c,a\n",
        "SRLG;Links\nother;B <-> D\nduct;A-B, A to C\n",
        "Group,Link 1,Link 2\nduct,A:B,A:C\nother,B:D,\n",
        "group,link\nduct,A:B\n,A:C\nother,B\n",
        "link,srlg\nA:B,duct;other\nC:D,\nA:C,duct\n",
        "group,links\nother,B:D\nduct,A:B,A:C\n",
        "other,B:D\nduct,A:B,A:C\n",
        "duct,A,B\nduct,A,C\nother,B,D\n",
        "# ducts\nother: B - D\nduct: A-B, A-C\n",
        "duct A-B A-C\nother B-D\n",
    };
    generate_from(square, across, "");
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        put_file("groups.csv", forms[i]);
        Table table = csv_of("orrery failures net/network.xml --groups groups.csv");
        assert_exactly(number_of(&table, "group duct", "traffic_cut"), 80e6);
        assert_string_equal(cell_of(&table, "group other", "busiest"), "A:C");
    }
    put_file("groups.csv", "group,links\nduct,A:B\nduct,A:D\n");
    assert_contains(shell("orrery failures net/network.xml --groups groups.csv").err, "groups.csv:3: error: no link");
}

/* ---- Weights ---- */

static double field_of(const char *json, const char *key)
{
    const char *at = strstr(json, format("\"%s\":", key));
    assert_non_null(at);
    return strtod(strchr(at, ':') + 1, NULL);
}

TEST(costs_split_traffic_only_under_ecmp_and_a_run_has_the_promised_loads)
{
    generate_from(square, across, "--set udp_share=1");
    assert_contains(succeed("orrery weights net/network.xml --effort 0.1"), "No costs were found");
    Table table = csv_of("orrery weights net/network.xml --effort 0.1 --set routing=ecmp");
    assert_exactly(number_of(&table, "A:C", "after"), 0.3);
    succeed("orrery weights net/network.xml --effort 0.1 --set routing=ecmp -o better.cfg");
    table = csv_of("orrery failures net/network.xml --set routing=ecmp --config better.cfg --method analytic");
    assert_near(number_of(&table, "none", "value"), 0.3, 1e-3);
}

/* Okamura and Seymour's K(2,3): four demands need two links each, so six links carry 8/6 of one, though no cut has
 * more demands than links. */
TEST(the_bound_is_that_of_the_flow_problem_and_above_every_cut)
{
    generate_from("A,X,100,1\nA,Y,100,1\nA,Z,100,1\nB,X,100,1\nB,Y,100,1\nB,Z,100,1\n",
                  "A,B,30\nB,A,30\nX,Y,30\nY,X,30\nY,Z,30\nZ,Y,30\nX,Z,30\nZ,X,30\n", "");
    const char *json = succeed("orrery weights net/network.xml --effort 0.1 --format json");
    assert_between(field_of(json, "bound"), 0.995 * 0.4, 0.4 + 1e-12);
    assert_string_equal(json, succeed("orrery weights net/network.xml --effort 0.1 --format json"));
}

TEST(costs_and_their_bound_cover_every_period_and_failure)
{
    generate_from("A,B,50,1\nB,D,50,1\nA,C,100,4\nC,D,100,4\nA,D,200,20\n", across, "");
    put_file("day.csv", "time,from,to,rate (Mbit/s)\n09:00,A,D,30\n21:00,D,A,90\n");
    const char *json = succeed("orrery weights net/network.xml day.csv --failures --effort 0.2 --format json");
    assert_near(field_of(strstr(json, "\"after\": {"), "highest"), 90.0 / 100, 1e-12);
    assert_between(field_of(json, "bound"), 0.995 * 90 / 150, 90.0 / 150 + 1e-12);
}

TEST(weights_refuses_a_network_that_would_ignore_its_costs)
{
    generate_from(square, across, "");
    assert_contains(shell("orrery weights net/network.xml --set 'link[A:B].cost=3'").err, "would override");
    succeed("sed -i 's/cost=\"has[^\"]*\"//' net/network.xml");
    assert_contains(shell("orrery weights net/network.xml").err, "older release");
}

/* ---- Upgrades and pages ---- */

TEST(a_duplex_link_is_one_purchase_at_the_lowest_price)
{
    static const char upgrade[] = "orrery upgrade net/network.xml --goal 'utilization <= 15%'";
    generate_from(square, across, "");
    assert_int_equal(csv_of(format("%s --rates STM-1,STM-4", upgrade)).row_count, 4);
    Table table = csv_of(format("%s --rates STM-1=1,STM-4=30,1GE=20", upgrade));
    assert_int_equal(table.row_count, 2);
    assert_exactly(number_of(&table, "A:B", "new_rate"), 1e9);
    put_file("prices.csv", "rate,price,link\nSTM-4,$30,\n1GE,$20,\n1GE,$50,D-B\n");
    assert_exactly(field_of(succeed("%s --prices prices.csv --format json", upgrade), "total_price"), 20 + 30);
    assert_int_equal(shell("%s --rates STM-1=1,STM-4", upgrade).status, 2);
}

TEST(each_page_has_maps_of_its_finding)
{
    generate_from(square, "A,D,120\nD,A,20\n", "--set routing=ecmp");
    assert_contains(succeed("orrery failures net/network.xml -o p.html && cat p.html"), "With A:B down: the worst");
    assert_contains(succeed("orrery weights net/network.xml --effort 0.1 -o p.html && cat p.html"), ">120%<");
    assert_contains(
        succeed("orrery upgrade net/network.xml --goal 'utilization < 70%%' --rates 1GE -o p.html && cat p.html"),
        "<figcaption>Upgraded");
}
