#include "fixtures.h"
#include "import/import.h"

static const char triangle_csv[] = LINKS_HEADER "A,B,100,1\nB,Köln,622.08,2\nA,Köln,10000,4\n";

static const char *const triangles[] = {
    "graph { edge [rate=\"100Mbit/s\"]; B -- A [delay=\"1ms\"]; \"Köln\" -- B [rate=\"OC-12\", delay=\"2ms\"];\n"
    "  A -- \"Köln\" [rate=\"10GE\", delay_ms=4] }",

    "Creator \"x\"\ngraph [\n node [ id 7 label \"K&#246;ln\" ] node [ id 1 label \"A\" ] node [ id 2 label \"B\" ]\n"
    " edge [ source 1 target 2 LinkSpeed \"100\" LinkSpeedUnits \"M\" delay \"1ms\" ]\n"
    " edge [ id \"e1\" source 7 target 2 LinkLabel \"STM-4\" delay \"2ms\" ]\n"
    " edge [ source 1 target 7 LinkSpeedRaw 1e10 delay \"4ms\" ] ]",

    "<graphml><key id='d0' for='node' attr.name='label'/><key id='d1' for='edge' attr.name='LinkSpeedRaw'>"
    "<default>1e8</default></key><key id='d2' for='edge' attr.name='delay (ms)'/><graph>"
    "<node id='A'/><node id='B'/><node id='n'><data key='d0'>Köln</data></node>"
    "<edge source='A' target='B'><data key='d2'>1</data></edge>"
    "<edge source='B' target='n'><data key='d1'>622080000</data><data key='d2'>2</data></edge>"
    "<edge source='n' target='A'><data key='d1'>1e10</data><data key='d2'>4</data></edge></graph></graphml>",
};

static const char sndlib_native[] = "?SNDlib native format; type: network; version: 1.0\n"
                                    "META (\n unit = MBITPERSEC\n)\n# a comment\n"
                                    "NODES (\n a.at ( 0.0 0.0 )\n b ( 90.0 0.0 )\n)\n"
                                    "LINKS (\n L ( b a.at ) 155.00 0 0 0 ( 622.00 1.00 )\n)\n"
                                    "DEMANDS (\n D ( a.at b ) 1 7.5 UNLIMITED\n)\n"
                                    "ADMISSIBLE_PATHS (\n D (\n P ( L )\n )\n)\n";

static const char sndlib_xml[] =
    "<network xmlns='http://sndlib.zib.de/network'><meta><unit>MBITPERSEC</unit></meta><networkStructure>"
    "<nodes coordinatesType='geographical'><node id='a.at'><coordinates><x>0</x><y>0</y></coordinates></node>"
    "<node id='b'><coordinates><x>90</x><y>0</y></coordinates></node></nodes><links><link id='L'><source>b</source>"
    "<target>a.at</target><preInstalledModule><capacity>155</capacity></preInstalledModule></link></links>"
    "</networkStructure><demands><demand id='D'><source>a.at</source><target>b</target>"
    "<demandValue> 7.5 </demandValue></demand></demands></network>";

static Outcome generate_topology(const char *text, const char *options)
{
    return shell("orrery generate %s -o net %s", put_file("topology", text), options);
}

static const char *store_of(const char *text, const char *options)
{
    Outcome outcome = generate_topology(text, options);
    if (outcome.status != 0)
        fail_msg("%s", outcome.err);
    return get_file("net/network.cfg");
}

TEST(every_format_gives_the_same_store)
{
    const char *wanted = store_of(triangle_csv, "--gravity 6Mbit/s");
    for (size_t i = 0; i < COUNT_OF(triangles); i++)
        assert_string_equal(store_of(triangles[i], "--gravity 6Mbit/s"), wanted);
    assert_string_equal(store_of(sndlib_native, ""), store_of(sndlib_xml, ""));
}

TEST(a_quarter_of_the_equator_takes_fifty_milliseconds)
{
    const char *store = store_of(sndlib_native, "");
    assert_contains(store, format("double delay.0 %.9f", 6371 * M_PI / 2 / 200e3));
    assert_contains(store, "double rate.0 155000000\n");
    assert_contains(store, "double targets.1 7500000\n");
    assert_contains(store_of(sndlib_native, "--link-delay 3ms --both-ways"), "double delay.0 0.003\n");
    assert_contains(get_file("net/network.cfg"), "double targets.0 7500000\n");
}

TEST(labels_name_standard_speeds_and_nothing_else)
{
    assert_near(speed_of_label("OC-192c"), 9953.28e6, 1e-12);
    assert_near(speed_of_label("STM 16"), 2488.32e6, 1e-12);
    assert_exactly(speed_of_label("2x10GbE"), 20e9);
    assert_exactly(speed_of_label("2.5 Gbps"), 2.5e9);
    assert_exactly(speed_of_label("T1"), 1.544e6);
    assert_exactly(speed_of_label("DS-3"), 44.736e6);
    assert_exactly(speed_of_label("2*10 Gbit/s Ethernet"), 20e9);
    assert_exactly(speed_of_label("Gigabit Ethernet"), 1e9);
    assert_exactly(speed_of_label("100BaseT"), 1e8);
    assert_near(speed_of_label("STM-16 POS (2.5 Gbps)"), 2488.32e6, 1e-12);
    assert_near(speed_of_label("OC-192/STM-64"), 9953.28e6, 1e-12);
    static const char *const vague[] = {
        "Lit Fibre",  "<10 Gbps",  "34-155 Mbps",    "155",          "OC", "", "Ethernet",
        "OC-3/OC-12", "1/10 Gbps", "10GE (planned)", "10 GB/s link", "/"};
    for (size_t i = 0; i < COUNT_OF(vague); i++)
        assert_true(isnan(speed_of_label(vague[i])));
}

TEST(parallel_links_add_up_and_opposite_ones_keep_their_directions)
{
    Outcome outcome = generate_from("A,B,100,2\nA,B,55,1\nB,C,10,1\nC,B,2,3\nC,C,1,1\n", "A,C,1\nC,A,1\n", "");
    const char *store = get_file("net/network.cfg");
    assert_contains(store, "link.1 B A\ndouble rate.1 155000000\ndouble delay.1 0.001\n");
    assert_contains(store, "link.2 B C\ndouble rate.2 10000000\n");
    assert_contains(store, "link.3 C B\ndouble rate.3 2000000\ndouble delay.3 0.003\n");
    assert_contains(outcome.err, "parallel links are merged");
    assert_contains(outcome.err, "links.csv:6: warning: links from a node to itself");
}

TEST(repeated_labels_and_isolated_nodes_are_reported)
{
    Outcome outcome = generate_topology("graph [ node [ id 1 label \"X\" ] node [ id 2 label \"X\" ]\n"
                                        "node [ id 3 label \"AT&T\" ] edge [ source 1 target 2 ] ]",
                                        "--gravity 1Mbit/s --link-rate 1Gbit/s --link-delay 1ms");
    assert_contains(outcome.out, "X_1:X_2");
    assert_contains(outcome.err, "nodes with no link are left out (1): AT&T");
}

TEST(a_square_matrix_equals_its_list_and_the_row_sends)
{
    assert_contains(generate_from("1,2,100,1\n", "1,2,3\n2,1,1\n1,2,2\n", "").err, "repeated demands are added up");
    const char *wanted = get_file("net/network.cfg");
    assert_contains(wanted, "double targets.1 5000000\n");
    succeed("orrery generate links.csv --matrix %s -o net", put_file("square.csv", "kbit/s;2;1\n1;5000;-\n2;;1000\n"));
    assert_string_equal(get_file("net/network.cfg"), wanted);
}

TEST(demands_with_no_route_are_refused_or_left_out)
{
    static const char links[] = "Bonn,B,10,1\nC,D,10,1\n", matrix[] = "BONN,B,1\nBon,B,1\nB,D,1\n";
    Outcome outcome = generate_from(links, matrix, "");
    assert_contains(outcome.err, "matrix.csv:3: error: no link of links.csv reaches a node called 'Bon'; did you mean");
    assert_contains(outcome.err, "--skip-unreachable");
    outcome = generate_from(links, matrix, "--skip-unreachable");
    assert_contains(outcome.err, "left out (2): Bon:B, B:D");
    assert_contains(outcome.out, "clients, 1 Mbit/s");
}

TEST(what_cannot_be_known_is_refused_with_its_fix)
{
    static const char *const cases[][3] = {
        {"from,to,rate,delay\nA,B,10,1ms\n", "topology:2: error: '10' has no unit", "--rate-unit"},
        {"from,to,rate,delay\nA,B,10Mbps,1\n", "topology:2: error: '1' has no unit", "--delay-unit"},
        {"from,to,rate,delay\nA,B,1ms,1ms\n", "is a time, where a bit rate", ""},
        {"from,to,delay\nA,B,1ms\n", "links have no rate (1): A:B", "--link-rate"},
        {"from,to,rate,delay,cost\nA,B,1Mbps,1ms,1\nB,C,1Mbps,1ms,\n", "topology:3", "all or none"},
        {"graph { a [pos=\"10,20\"]; b [pos=\"30,40\"]; a -- b [rate=FE] }", "no longitudes", "--link-delay"},
        {"NODES (\n a ( 300 200 )\n b ( 10 10 )\n)\nLINKS (\n l ( a b ) 0 0 0 0 ( )\n)\n", "no longitudes", ""},
        {"NODES (\n a ( 1 2 )\n", "never closed", ""},
        {"graph {\n a -- }", "topology:2: error: this is not valid DOT", ""},
        {"graph [ node [ id 1 ]\n edge [ source 1 target 2 ] ]", "topology:2", "no node has that id"},
        {"graph [ node [ id 1 ", "never closed", ""},
        {"<html/>", "neither a GraphML file", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Outcome outcome = generate_topology(cases[i][0], "--gravity 1Mbit/s");
        assert_int_equal(outcome.status, 1);
        assert_contains(outcome.err, cases[i][1]);
        assert_contains(outcome.err, cases[i][2]);
    }
}

TEST(a_file_cut_anywhere_is_read_or_refused_without_a_crash)
{
    const char *const files[] = {triangle_csv, triangles[0], triangles[1], sndlib_native};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        for (size_t length = 0; length < strlen(files[i]); length += 3) {
            Import import = {test_arena(), test_diagnostics(), put_file("cut", format("%.*s", (int)length, files[i])),
                             .demand_column = "rate"};
            bool read = import_topology(&import);
            assert_int_equal(read, !strstr(take_messages(), "error: "));
        }
}

TEST(a_standard_speed_may_fill_the_gaps_and_a_label_stays_on_one_line)
{
    put_file("net.gml",
             "graph [ node [ id 0 label \"Le\nMans\" ] node [ id 1 label \"Tours\" ] edge [ source 0 target 1 ] ]");
    succeed("orrery generate net.gml --gravity 1Mbit/s --link-rate STM-1 --link-delay 1ms -o net");
    assert_contains(get_file("net/network.cfg"), "double rate.0 155520000\n");
    assert_contains(get_file("net/network.cfg"), "Le Mans");
}
