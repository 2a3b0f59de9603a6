/* orrery topology, and the options of generate that keep a large network within a page's memory. */
#include "support/program.h"

static void generate_ring(size_t count, const char *options)
{
    Text links = {test_arena()};
    text_add(&links, "from,to,rate,delay\n");
    for (size_t i = 0; i < count; i++)
        text_format(&links, "n%zu,n%zu,1Gbit/s,1ms\n", i, (i + 1) % count);
    succeed("orrery generate %s --gravity 1Mbit/s %s -o net", put_file("links.csv", text_string(&links)), options);
}

static double distance(const json_t *map, double a, double b)
{
    const json_t *first = member(map, format("nodes/%g", a)), *second = member(map, format("nodes/%g", b));
    return hypot(number(first, "x") - number(second, "x"), number(first, "y") - number(second, "y"));
}

TEST(springs_make_a_circle_of_a_ring)
{
    enum { NODES = 80 };
    generate_ring(NODES, "--gravity-nodes 2");
    const json_t *map = ask("topology net/network.xml");
    assert_true(json_is_false(member(map, "has_positions")));
    assert_int_equal(json_array_size(member(map, "links")), 2 * NODES);
    double diameter = distance(map, 0, NODES / 2.0), side = diameter * sin(M_PI / NODES);
    for (size_t i = 0; i < 2 * (size_t)NODES; i++) {
        const json_t *link = member(map, format("links/%zu", i));
        assert_near(distance(map, number(link, "from"), number(link, "to")), side, 0.5);
    }
}

TEST(nodes_stand_at_their_positions_and_are_eased_apart)
{
    generate_ring(4,
                  format("--nodes %s", put_file("nodes.csv", "node,x,y\nn0,0,0\nn1,3000,0\nn2,3000,4000\nn3,0,1\n")));
    const json_t *map = ask("topology net/network.xml");
    assert_string_equal(string(map, "nodes/2/name"), "n2");
    assert_string_equal(string(map, "nodes/2/block"), "node[n2]");
    assert_true(number(map, "nodes/2/y") > number(map, "nodes/1/y"));
    assert_near(distance(map, 1, 2) / (number(map, "nodes/1/x") - number(map, "nodes/0/x")), 4.0 / 3, 0.01);
    assert_true(distance(map, 0, 3) > 60);
    assert_string_equal(string(map, "links/0/block"), "link[n0:n1]");
    assert_exactly(number(map, "links/0/to"), 1);
    assert_exactly(number(map, "links/0/rate"), 1e9);
}

TEST(only_a_network_has_a_map)
{
    assert_contains(complaint(1, "topology m.xml"), "no network");
}

TEST(gravity_can_be_kept_to_the_best_connected_nodes_and_its_flows_limited)
{
    put_file("links.csv", "from,to,rate,delay\nA,B,1Gbit/s,1ms\nB,C,1Gbit/s,1ms\nC,D,1Gbit/s,1ms\n");
    assert_contains(succeed("orrery generate links.csv --gravity 8Mbit/s --gravity-nodes 2 --max-flows 2 -o net"),
                    "2 flows");
    assert_exactly(number(ask("run net/network.xml --method analytic"), "metrics/flow[B:C].target/value"), 4e6);
    assert_contains(complaint(1, "generate links.csv --gravity 8Mbit/s --max-flows 11 -o net"), "12 flows");
    assert_contains(complaint(2, "generate links.csv --gravity-nodes 2 -o net"), "needs --gravity");
}
