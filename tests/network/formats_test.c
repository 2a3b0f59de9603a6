/* Directions, weights and lengths of links; the formats of other tools; and matrices as people lay them out. */
#include "fixtures.h"

#define FILL "--gravity 6Mbit/s --link-rate 100Mbit/s"
#define DIGRAPH "digraph { edge [rate=\"100Mbit/s\", delay=\"1ms\"]; "

static Outcome generate_file(const char *name, const char *text, const char *options)
{
    return shell("orrery generate %s -o net %s", put_file(name, text), options);
}

static const char *store_of(const char *name, const char *text, const char *options)
{
    Outcome outcome = generate_file(name, text, options);
    if (outcome.status != 0)
        fail_msg("%s", outcome.err);
    return get_file("net/network.cfg");
}

/* ---- Direction ---- */

TEST(each_direction_of_a_directed_graph_keeps_its_own_links)
{
    const char *store = store_of("g", DIGRAPH "a -> b; a -> b; b -> a [rate=\"5Mbit/s\", delay=\"3ms\"] }", FILL);
    assert_contains(store, "link.0 a b\ndouble rate.0 200000000\ndouble delay.0 0.001\n");
    assert_contains(store, "link.1 b a\ndouble rate.1 5000000\ndouble delay.1 0.003\n");
}

TEST(opposite_edges_of_an_undirected_graph_are_parallel)
{
    const char *store = store_of("g", "graph { edge [delay=\"1ms\"]; a -- b -- a }", FILL);
    assert_contains(store, "double rate.0 200000000\n");
    assert_contains(store, "double rate.1 200000000\n");
}

TEST(every_format_gives_the_same_one_way_ring)
{
    static const char *const rings[] = {
        "digraph { a -> b -> c; a -> c [dir=back] }",
        "graph [ node [ id a ] node [ id b ] node [ id c ] edge [ source a target b ] edge [ source b target c ]\n"
        "edge [ source c target a ] directed 1 ]",
        "<g:graphml xmlns:g='urn:g'><g:graph edgedefault='directed'><g:node id='a'/><g:node id='b'/><g:node id='c'/>"
        "<g:edge source='a' target='b'/><g:edge source='b' target='c'/><g:edge source='c' target='a'/></g:graph>"
        "</g:graphml>",
        "{\"directed\": true, \"edges\": [{\"source\": \"a\", \"target\": \"b\"}, {\"source\": \"b\", \"target\": "
        "\"c\"}, {\"source\": \"c\", \"target\": \"a\"}]}",
    };
    const char *wanted = store_of("g", DIGRAPH "a -> b -> c -> a }", FILL);
    for (size_t i = 0; i < COUNT_OF(rings); i++)
        assert_string_equal(store_of("g", rings[i], FILL " --link-delay 1ms"), wanted);
    wanted = store_of("g", "graph { a -- b -- c -- a }", FILL " --link-delay 1ms");
    assert_string_equal(store_of("g", rings[0], FILL " --link-delay 1ms --duplex"), wanted);
}

/* Six flows of 1 Mbit/s, three of one hop and three of two, share three links. */
TEST(traffic_goes_the_long_way_round_a_one_way_ring)
{
    assert_contains(generate_file("g", DIGRAPH "a -> b -> c -> a }", FILL).err, "one-way");
    Table peaks = csv_of("orrery peaks net/network.xml");
    assert_int_equal(peaks.row_count, 3);
    assert_near(number_of(&peaks, "c:a", "utilization"), 0.03, 0.03);
    Table analysis = csv_of("orrery run net/network.xml --method analytic");
    assert_near(number_of(&analysis, "link[c:a].utilization", "value"), 0.03, 0.03);
    assert_contains(shell("orrery failures net/network.xml --method analytic").err, "cuts the network (3)");
}

TEST(a_demand_with_no_way_back_is_refused)
{
    put_file("m.csv", MATRIX_HEADER "a,c,1\n");
    Outcome outcome = generate_file("g", DIGRAPH "a -> b -> a; b -> c }", "--matrix m.csv");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "--duplex");
    assert_contains(generate_file("g", DIGRAPH "a -> b -> a; b -> c }", FILL).out, "2 flows");
}

TEST(arrows_that_no_network_can_mean_are_reported_and_taken_for_duplex)
{
    Outcome outcome = generate_file("g", DIGRAPH "a -> b -> c }", FILL);
    assert_contains(outcome.err, "assumed to be duplex");
    assert_contains(outcome.out, "c:b");
}

/* ---- Weights and lengths ---- */

TEST(weights_are_costs_and_lengths_are_delays)
{
    static const char *const triangles[] = {
        "from,to,weight,Length (km)\na,b,1,100\nb,c,,200\na,c,10,321.8688\n",
        "from;to;cost;distance_m\na;b;1;100000\nb;c;1;200 km\na;c;10;200 mi\n",
        "graph { a -- b [weight=1, dist=100]; b -- c [length=\"200km\"]; a -- c [weight=10, length_miles=200] }",
    };
    const char *wanted = store_of("t", "from,to,cost,delay (us)\na,b,1,500\nb,c,1,1000\na,c,10,1609.344\n", FILL);
    assert_contains(wanted, "double cost.2 10\n");
    for (size_t i = 0; i < COUNT_OF(triangles); i++)
        assert_string_equal(store_of("t", triangles[i], FILL), wanted);
    assert_contains(generate_file("t", triangles[2], FILL).err, "assumed to be in km");
}

/* ---- Formats ---- */

static const char repetita[] = "NODES 3\nlabel x y\nZ 0.0 0.0\nM 0.0 0.0\nA 0.0 0.0\n\n"
                               "EDGES 4\nlabel src dest weight bw delay\n"
                               "e0 0 1 7 9000 250\ne1 1 0 8 5000 250\ne2 1 2 1 9000 10\ne3 2 1 1 9000 10\n";

TEST(repetita_counts_in_kilobits_and_microseconds_and_numbers_its_nodes)
{
    put_file("demands", "DEMANDS 2\nlabel src dest bw\nd0 0 2 3000\nd1 2 0 1000\n");
    const char *store = store_of("graph", repetita, "--matrix demands");
    assert_contains(store, "link.3 Z M\ndouble rate.3 9000000\ndouble delay.3 0.00025\ndouble cost.3 7\n");
    assert_contains(store, "link.2 M Z\ndouble rate.2 5000000\ndouble delay.2 0.00025\ndouble cost.2 8\n");
    assert_contains(store, "peers.0 Z\ndouble targets.0 3000000\n");
    put_file("later", "DEMANDS 2\nlabel src dest bw\nd0 0 1 4500\nd1 1 0 1000\n");
    Table peaks = csv_of("orrery peaks net/network.xml later");
    assert_near(number_of(&peaks, "Z:M", "utilization"), 0.5, 0.03);
}

TEST(node_link_json_names_its_ends_by_id_or_by_position)
{
    static const char *const files[] = {
        "{\"nodes\": [{\"id\": 5, \"name\": \"P\"}, {\"id\": 0, \"name\": \"Q\", \"lat\": NaN}],"
        "\"links\": [{\"source\": 5, \"target\": 0, \"dist\": 200}], \"graph\": {\"demands\": {\"5\": {\"0\": 2}}}}",
        "{\"graph\": {\"demands\": {\"P\": {\"Q\": \"2Mbit/s\"}}}, \"nodes\": [{\"id\": \"P\"}, {\"id\": \"Q\"}],"
        "\"links\": [{\"source\": 0, \"target\": 1, \"delay_ms\": 1}]}",
    };
    generate_from("P,Q,100,1\n", "P,Q,2\n", "");
    const char *wanted = get_file("net/network.cfg");
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_string_equal(store_of("g", files[i], "--link-rate 100Mbit/s --matrix-unit Mbit/s"), wanted);
}

TEST(either_of_rocketfuels_lists_brings_the_other)
{
    static const char weights[] = "Ulm,+DE1 Rome,+IT2 2.5\nRome,+IT2 Ulm,+DE1 4\n";
    static const char latencies[] = "Ulm,+DE1 Rome,+IT2 7\nRome,+IT2 Ulm,+DE1 7\n";
    assert_contains(generate_file("weights.intra", weights, FILL).err, "have no delay");
    const char *store = store_of("latencies.intra", latencies, FILL);
    assert_contains(store, "double delay.1 0.007\ndouble cost.1 2.5\n");
    assert_string_equal(store_of("weights.intra", weights, FILL), store);
    assert_contains(succeed("orrery run net/network.xml --method analytic"), "link[Ulm,+DE1:Rome,+IT2]");
    assert_contains(generate_file("list", weights, FILL " --link-delay 1ms").err, "taken for routing costs");
    assert_contains(store_of("list", latencies, FILL " --delay-unit us"), "double delay.0 7e-06\n");
}

TEST(a_header_makes_three_columns_a_table)
{
    assert_contains(store_of("t", "Links of 2024\nNode A\tNode B\trate (Mbit/s)\na\tb\t10\nb\tc\t20\nc\td\t30\n",
                             "--gravity 1Mbit/s --link-delay 1ms"),
                    "double rate.0 10000000\n");
}

TEST(a_host_that_would_forward_is_reported)
{
    assert_contains(generate_file("t", "3 2 2\n1 2\n0 1 1Gbps 1us 0 // up\n0 2 1Gbps 1us 0\n", FILL).err,
                    "also forward, which they do not in ns-3 (1): 0");
}

TEST(a_rocketfuel_map_lists_each_routers_neighbours)
{
    Outcome outcome = generate_file("map.cch",
                                    "1 @Ulm,+DE + bb (2) &1 -> <2> <3> {-9} =a r0\n2 @Rome (1) -> <1> =b r0\n"
                                    "3 @Rome (1) -> <1> =c r1\n",
                                    FILL " --link-delay 1ms");
    assert_contains(outcome.out, "3 nodes, 2 links");
    assert_contains(outcome.err, "other networks are left out (1): -9");
}

TEST(only_the_hosts_of_an_ns3_list_have_traffic_and_only_its_counted_links_are_read)
{
    Outcome outcome = generate_file(
        "t", "3 1 2\n0\n0 1 100Gbps 0.001ms 0\n0 2 25Gb/s 1000ns 0.01\n0 3 25Gbps 1us 0\n\nFirst line: counts\n", FILL);
    assert_contains(outcome.out, "3 nodes, 2 links, 2 flows");
    assert_contains(outcome.err, "t:5: warning: the file is skipped from here on");
    assert_contains(outcome.err, "t:4: warning: error rates are not used");
    assert_contains(get_file("net/network.cfg"), "link.2 0 2\ndouble rate.2 25000000000\ndouble delay.2 1e-06\n");
}

TEST(an_sndlib_demand_counts_routing_units)
{
    assert_contains(store_of("t",
                             "NODES (\n a ( 0 0 )\n b ( 1 1 )\n)\nLINKS (\n l ( a b ) 900 0 0 0 ( )\n)\n"
                             "DEMANDS (\n d ( a b ) 2.5 4 UNLIMITED\n)\n",
                             "--rate-unit Mbit/s --matrix-unit Mbit/s"),
                    "double targets.1 10000000\n");
}

TEST(names_are_decoded_as_their_file_says)
{
    assert_contains(generate_file("g",
                                  "graph [ node [ id 0 label \"K&ouml;ln&#233;&yuml;&Scaron;\" ] node [ id 1 label "
                                  "\"AT&T &amp; <&x;>\" ] edge [ source 0 target 1 dist 1 ] ]",
                                  FILL)
                        .out,
                    "KölnéÿŠ:AT&T & <&x;>");
    static const char graphml[] = "<?xml version='1.0' encoding='%s'?><graphml><graph><node id='\xa3\xf3"
                                  "d\xbc'/><node id='U'/><edge source='U' target='\xa3\xf3"
                                  "d\xbc'/></graph></graphml>";
    assert_contains(generate_file("g", format(graphml, "iso-8859-2"), FILL " --link-delay 1ms").out, "Łódź:U");
    assert_contains(generate_file("g", format(graphml, "martian"), FILL).err, "encoding called MARTIAN");
}

TEST(a_fault_in_any_format_gets_its_line)
{
    static const char *const cases[][2] = {
        {"NODES 2\nlabel x y\na 0 0\nb 0\n", "t:4: error: this line has 2 words"},
        {"NODES 2\nlabel x y\na 0 0\nb 0 0\nEDGES 2\nlabel src dest bw\ne 0 1 5\n",
         "t:5: error: 2 lines are announced"},
        {"NODES 1\nlabel x y\na 0 0\nEDGES\nlabel src dest bw\ne 0 1 5\n", "t:6: error: this link ends at '1'"},
        {"3 1 2\n0\n0 1 1Gbps 1us 0\n0 3 1Gbps 1us 0\n", "t:4: error: there is no node 3"},
        {"3 1 2\n0\n0 1 1Gbps 1us 0\n", "t:1: error: 2 links are announced"},
        {"3 2 1\n0\n0 1 1Gbps 1us 0\n", "t:1: error: 2 switches are announced"},
        {"999999999 1 1\n0\n0 1 1Gbps 1us 0\n", "t:1: error: there are more than the limit"},
        {"a b 1\nb c 2\nc d x\n", "t:3: error: 'x' is not a number"},
        {"{\"links\": [\n{\"source\": 1,}]}", "t:2: error: this is not valid JSON"},
        {"{\"links\": [\n{\"source\": 1, \"target\": 2},\n{\"source\": 1}]}", "t:3: error: an edge needs"},
        {"{\"nodes\": [], \"adjacency\": []}", "node_link_data()"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Outcome outcome = generate_file("t", cases[i][0], FILL);
        assert_int_equal(outcome.status, 1);
        assert_contains(outcome.err, cases[i][1]);
    }
}

/* ---- Tables ---- */

TEST(a_node_that_is_spelt_differently_once_is_mended_or_reported)
{
    static const char *const slips[] = {"new york", "New  York", "NewYork", "New\u00a0York"};
    static const char rows[] = LINKS_HEADER "New York,Bonn,100,1\nNew York,Ulm,100,1\nOslo,%s,100,1\nOslo,Bonn,100,1\n";
    const char *wanted = store_of("t", format(rows, "New York"), FILL);
    for (size_t i = 0; i < COUNT_OF(slips); i++) {
        assert_contains(generate_file("t", format(rows, slips[i]), FILL).err, "t:4: warning: names that differ once");
        assert_string_equal(get_file("net/network.cfg"), wanted);
    }
    assert_contains(generate_file("t", format(rows, "New Yrok"), FILL).err, "'New Yrok' and 'New York'");
}

TEST(names_that_count_are_no_slips)
{
    Outcome outcome = generate_file("t",
                                    LINKS_HEADER "hostA,leaf1,100,1\nhostB,leaf2,100,1\nleaf1,leaf2,100,1\n"
                                                 "leaf12,leaf2,100,1\npod-a,leaf1,100,1\npod-b,leaf2,100,1\n",
                                    FILL);
    assert_null(strstr(outcome.err, "names"));
    assert_contains(generate_file("t", LINKS_HEADER "a,x,100,1\nx,y,100,1\ny,A,100,1\n", FILL).out, "4 nodes");
}

TEST(a_square_matrix_is_read_as_its_corner_says_without_its_marks_and_totals)
{
    static const char *const squares[] = {
        "from\\to (Mbit/s),a,b\na,x,5\nb,10,X\n",
        "to\\from (Mbit/s),a,b\na,,10\nb,5,\n",
        "Destination / Source [Mbit/s],a,b\na,\u2014,10\nb,5,\u00d7\n",
        "to \u2192 from \u2193 (Mbit/s),a,b\na,,5\nb,10,\n",
        "Mbit/s,A,\u00a0b\na,x,5\nb,10,x\n",
        "Mbit/s,a,b,Total\na,0,5,5\nb,10,0,10\nTotal,10,5,15\n",
        "Mbit/s,a,b,All\na,0,5,5\nb,10,0,10\nAll,10,5,15\n",
    };
    generate_from("a,b,100,1\n", "a,b,5\nb,a,10\n", "");
    const char *wanted = get_file("net/network.cfg");
    for (size_t i = 0; i < COUNT_OF(squares); i++) {
        succeed("orrery generate links.csv -o net --matrix %s", put_file("square.csv", squares[i]));
        assert_string_equal(get_file("net/network.cfg"), wanted);
    }
    assert_contains(shell("orrery generate links.csv -o net --matrix square.csv").err, "column 'All'");
}

TEST(nodes_may_be_called_as_headings_are)
{
    generate_from("Site A,Site B,100,1\n", "Site A,Site B,5\n", "");
    const char *wanted = get_file("net/network.cfg");
    put_file("square.csv", ",Site A,Site B\nSite A,0,5\nSite B,0,0\n");
    succeed("orrery generate links.csv -o net --matrix square.csv --matrix-unit Mbit/s");
    assert_string_equal(get_file("net/network.cfg"), wanted);
}

TEST(weights_that_are_no_numbers_are_reported_and_not_used)
{
    Outcome outcome = generate_file("t", "from,to,delay,weight\na,b,1ms,heavy\nb,c,1ms,2\n", FILL);
    assert_contains(outcome.err, "t:2: warning: no weights are used");
    assert_null(strstr(get_file("net/network.cfg"), "double cost"));
}
