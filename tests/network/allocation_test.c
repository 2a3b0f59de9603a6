#include "fixtures.h"
#include "network/allocation.h"
#include "support/simulate.h"

static const PageShape belows_page = {6, 10000, 360, 1460, 65535, 1};

static double clients_of(const char *flow)
{
    const Results *results = simulate("net/network.xml", .stop = "1ms", .warmup = "0s");
    return metric(results, format("%s.clients", flow));
}

/* Six objects of 10 kB are 7 + 35 segments. With the SYN, the FIN and a bare ACK, 45 packets come down; 3 for the
 * requests, 41 ACKs and 3 for the connection go up. Flights of 1, 2, 4 and then 8, 16, 11 follow the handshake. */
static const double bytes_down = 60000 + 45 * 40, bytes_up = 6 * 360 + 47 * 40, page_round_trips = 7;
static const char *const fixed_pages =
    "--set objects=6 --set object_size=10kB --set client_rate=inf --set server_rate=inf";

static double one_clients_rate(double round_trip)
{
    return 8 * bytes_down / (40 + page_round_trips * round_trip);
}

TEST(a_page_takes_the_packets_and_rounds_that_one_counts_by_hand)
{
    PageVolume volume = page_volume(&belows_page);
    assert_near(volume.bytes_down, bytes_down, 1e-9);
    assert_near(volume.bytes_up, bytes_up, 1e-9);
    assert_near(page_seconds(&belows_page, &volume, (PagePath){0.04, INFINITY, INFINITY}), page_round_trips * 0.04,
                1e-9);
    assert_near(page_seconds(&belows_page, &volume, (PagePath){0, 56e3, INFINITY}), 8 * bytes_down / 56e3, 1e-9);
}

/* He counts up to 7 headers too many, 0.5% of the page, and for 200 kB a round trip too few, 0.4% of 10 s. */
TEST(one_clients_rate_is_close_to_belows_table_6_2)
{
    static const double rows[][3] = {
        {60000, 40, 12328.47}, {60000, 10, 48292.54}, {200000, 40, 40844.59}, {200000, 10, 159526.4}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Workload workload = {belows_page, .off_time = rows[i][1]};
        workload.page.object_size = rows[i][0] / 6;
        workload.volume = page_volume(&workload.page);
        double seconds = page_seconds(&workload.page, &workload.volume, (PagePath){0.04057, INFINITY, INFINITY});
        assert_near(client_throughput(&workload, seconds), rows[i][2], 0.009);
    }
}

/* Both directions' throughput over what the generator expects of four clients that never pause. */
static void assert_expected_without_pause(const char *options, const char *stop, double tolerance)
{
    put_file("links.csv", LINKS_HEADER "A,B,1000,30\n");
    put_file("clients.csv", "from,to,clients\nA,B,4\n");
    succeed("orrery generate links.csv --clients clients.csv -o net --set off_time=0s %s", options);
    const Results *results = simulate("net/network.xml", .stop = stop, .warmup = "2s");
    assert_near(metric(results, "flow[A:B].throughput"), metric(results, "flow[A:B].target"), tolerance);
    assert_near(metric(results, "flow[B:A].throughput"), metric(results, "flow[B:A].target"), tolerance);
}

/* A round trip is 6% of the longest of these pages, and the run's ends cut off up to 1%. */
TEST(pages_of_one_size_are_predicted_to_less_than_a_round_trip)
{
    static const char *const options[] = {
        "",
        "--set objects=1",
        "--set delayed_ack=true --set initial_window=10",
        "--set delayed_ack=true --set initial_window=2 --set byte_counting=true --set object_size=20kB",
        "--set pacing=true --set initial_window=10 --set object_size=50kB --set window=1MB --set client_rate=1Gbit/s",
        "--set jitter=5ms",
        "--set application=http10",
        "--set application=http10 --set objects=12",
        "--set application=ftp",
        "--set client_rate=256kbit/s",
        "--set mss=536B --set window=8kB",
    };
    for (size_t i = 0; i < COUNT_OF(options); i++)
        assert_expected_without_pause(format("--set objects=3 --set object_size=7kB %s", options[i]), "100s", 0.03);
}

/* Taking every page as the mean one would be 9% off. 4,800 pages make a standard error of 1.2%. */
TEST(pages_of_random_size_are_predicted_by_their_distribution)
{
    assert_expected_without_pause("--set objects=1 --set 'object_size=exponential(12kB)'", "300s", 3 * 0.012);
}

TEST(the_bottleneck_gets_belows_number_of_clients)
{
    const char *folder = source_path("config/bottleneck");
    succeed("orrery generate %s/links.csv --matrix %s/matrix.csv -o net", folder, folder);
    /* His equations give 2506, and count 0.5% more headers down and 4% more up than a connection sends. */
    assert_near(clients_of("traffic") / 2, 2506, 0.01);
}

TEST(unequal_targets_allow_for_each_others_acks)
{
    generate_from("A,B,1000,20.085\n", "A,B,20\nB,A,4\n", fixed_pages);
    double q = bytes_up / bytes_down, rate = one_clients_rate(0.04057);
    assert_near(clients_of("flow[A:B]"), (20e6 - q * 4e6) / (1 - q * q) / rate, 0.002);
    assert_near(clients_of("flow[B:A]"), (4e6 - q * 20e6) / (1 - q * q) / rate, 0.005);
}

TEST(thin_flows_add_up_and_grow_together)
{
    Text links = {test_arena()}, matrix = {test_arena()};
    for (int i = 0; i < 50; i++) {
        text_format(&links, "hub,n%d,100,20\n", i);
        text_format(&matrix, "hub,n%d,0.005\nn%d,hub,0.015\n", i, i);
    }
    assert_contains(generate_from(text_string(&links), text_string(&matrix), fixed_pages).err,
                    "fewer than ten clients");
    const Results *results = simulate("net/network.xml", .stop = "1ms", .warmup = "0s", .set = {"growth=1.3"});
    double from_hub = 0, q = bytes_up / bytes_down;
    for (int i = 0; i < 50; i++)
        from_hub += clients_of(format("flow[hub:n%d]", i));
    assert_within(from_hub, 50 * (5000 - q * 15000) / (1 - q * q) / one_clients_rate(0.0404), 1);
    assert_within(metric(results, "traffic.clients"), from_hub + 1.3 * 50, 1);
    assert_near(metric(results, "traffic.target"), 1.3e6, 1e-9);
}

/* With pages of one size and 3,000 of them, the standard error is under 1.8%. */
TEST(the_matrix_is_carried_whatever_the_options)
{
    static const char *const options[] = {
        "--set delayed_ack=true --set initial_window=10",
        "--set application=http10",
        "--set application=ftp",
        "--set client_rate=256kbit/s",
        "--set client_upload_rate=33kbit/s",
        "--reduce 5",
        "--preset linux",
        "--set udp_share=0.5 --set udp_pattern=constant",
    };
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        generate_from("A,B,100,30\n", "A,B,4\nB,A,1\n",
                      format("--set objects=3 --set object_size=7kB --set 'off_time=exponential(4s)' %s", options[i]));
        assert_within(metric(simulate("net/network.xml", .stop = "110s", .warmup = "10s"), "traffic.error_sum"), 0,
                      3 * 0.018);
    }
}

TEST(reduction_divides_the_clients_and_warns_beyond_belows_range)
{
    generate_from("A,B,100,20\n", "A,B,50\nB,A,50\n", "");
    double full = clients_of("traffic");
    assert_string_equal(generate_from("A,B,100,20\n", "A,B,50\nB,A,50\n", "--reduce 8").err, "");
    assert_near(clients_of("traffic"), full / 8, 0.003);
    assert_contains(generate_from("A,B,100,20\n", "A,B,50\nB,A,50\n", "--reduce 9").err, "only up to 8");
    assert_contains(generate_from("A,B,100,20\n", "A,B,95\nB,A,50\n", "--reduce 8").err, "only up to 4");
    assert_contains(generate_from("A,B,100,20\n", "A,B,50\nB,A,50\n", "--reduce 500").err, "cannot carry");
}

TEST(dimensioning_counts_the_busier_direction_and_its_framing)
{
    generate_from("A,B,1,1\nB,C,7,1\n", "A,B,30\nB,A,6\n", "--dimension 60%");
    assert_contains(get_file("net/network.cfg"), "double rate.1 50000000\n");
    assert_contains(get_file("net/network.cfg"), "double rate.2 7000000\n");
    generate_from("A,B,1,1\n", "A,B,30\nB,A,30\n", "--dimension 50% --set framing=aal5 --set object_size=10kB");
    /* Over 3,600 pages. */
    assert_near(metric(simulate("net/network.xml", .stop = "65s", .warmup = "5s", .set = {"objects=6"}),
                       "link[A:B].utilization"),
                0.5, 3 / sqrt(3600));
}

TEST(hard_and_impossible_traffic_is_named)
{
    assert_contains(generate_from("A,B,10,1\n", "A,B,15\nB,A,2\n", "").err, "link[A:B] at 150%");
    assert_contains(generate_from("A,B,99,1\n", "A,B,50\nB,A,1\n", "").err,
                    "by the ACKs of the reverse flow alone (1): B:A");
    assert_contains(generate_from("A,B,9,1\nA,C,9,1\nB,D,9,1\nC,D,9,1\n", "A,D,1\n", "").err, "tied routes");
    const char *before = get_file("net/network.cfg");
    assert_contains(generate_from("A,B,10,1\n", "A,B,1e9\n", "").err, "more than the limit");
    assert_contains(generate_from("A,B,10,1\n", "A,B,0\n", "").err, "the matrix is empty");
    assert_contains(generate_from("A,B,10,1\nC,D,10,1\n", "A,D,1\n", "").err, "no route");
    assert_contains(generate_from("A,B,10,1\n", "A,B,1\n", "--set tcp=vegas").err, "--set tcp=vegas: error");
    assert_contains(generate_from("A,B,10,1\n", "A,B,1\n", "--set of_time=1s").err, "did you mean 'off_time'");
    assert_contains(generate_from("A,B,10,1\n", "A,B,1\n", "--set growth=2").err, "use --scale");
    assert_contains(generate_from("A,B,10,1\n", "A,B,1\n", "--set routing=adaptive").err, "only calls");
    assert_string_equal(get_file("net/network.cfg"), before);
}

/* 8 Mbit/s of pages send 8 * 4040 / 61800 = 0.523 Mbit/s back. */
TEST(an_uplink_that_acks_alone_overload_is_named)
{
    assert_contains(generate_from("A,B,10,1\nB,A,0.1,1\n", "A,B,8\n", fixed_pages).err, "link[B:A] at 523%");
}

/* 20 pages a second of 0.7 s each hold 14 connections; the usual two servers would take 4. */
TEST(a_limit_on_connections_brings_enough_servers)
{
    generate_from("A,B,100,50\n", "A,B,10\n", format("%s --set max_connections=2", fixed_pages));
    const Results *results = simulate("net/network.xml", .stop = "110s", .warmup = "10s");
    assert_near(metric(results, "flow[A:B].throughput"), 10e6, 3 / sqrt(2000));
    assert_contains(generate_from("A,B,100,50\n", "A,B,10\n", "--set max_connections=2 --set servers=2").err,
                    "raise servers, server_rate or max_connections");
}

TEST(totals_hold_every_flow_whatever_dots_and_brackets_the_names_have)
{
    generate_from("x],St. Ives,10,1\n", "x],St. Ives,1\nSt. Ives,x],2\n", "");
    assert_exactly(metric(simulate("net/network.xml", .stop = "1ms", .warmup = "0s"), "traffic.target"), 3e6);
}

TEST(any_name_survives_into_the_metrics)
{
    static const char odd[] = "\"Zü <b>&\"\"{x}] #*\"";
    generate_from(format("%s,=1+1,10,1\n=1+1,08,10,1\n", odd), format("%s,08,1\n", odd), "");
    const Results *results = simulate("net/network.xml", .stop = "20s", .warmup = "0s");
    assert_exactly(metric(results, "flow[Zü <b>&\"{x}] #*:08].target"), 1e6);
    assert_true(metric(results, "link[=1+1:08].packets") > 0);
}

TEST(a_file_named_in_a_setting_is_found_from_the_network)
{
    put_file("sizes.txt", "1000\n3000\n");
    assert_int_equal(generate_from("A,B,10,1\n", "A,B,1\n", "--set \"object_size=empirical('sizes.txt')\"").status, 0);
    assert_true(clients_of("traffic") > 0);
}

/* Constant-rate UDP has no noise, so the routers must put on each link what the generator expects. */
TEST(expected_loads_are_what_the_routers_deliver_on_random_networks)
{
    uint64_t state = 1;
    for (int trial = 0; trial < 5; trial++) {
        Text links = {test_arena()};
        for (uint64_t i = 1; i < 16; i++) {
            state = text_hash(state, "next");
            text_format(&links, "n%d,n%d,1000,%d\n", (int)(i % 8), (int)((state >> 32) % (i < 8 ? i : 8)),
                        (int)(1 + (state >> 48) % 2));
        }
        put_file("links.csv", format(LINKS_HEADER "%s", text_string(&links)));
        succeed("orrery generate links.csv --gravity 20Mbit/s --set udp_share=1 --set udp_pattern=constant -o net");
        Table expected = csv_of("orrery peaks net/network.xml");
        const Results *results = simulate("net/network.xml", .stop = "11s", .warmup = "1s");
        for (size_t row = 0; row < expected.row_count; row++) {
            const char *link = table_cell(&expected, row, 0);
            assert_within(metric(results, format("link[%s].throughput", link)), number_of(&expected, link, "peak"),
                          16 * 12000 / 10.0); /* a packet for each flow */
        }
    }
}

static double buffer_of(const Model *model, const char *link)
{
    return block_setting(block_child(model->graph.universe, link), "buffer")->value.number;
}

/* The longest round trip is 60 ms, in which 100 Mbit/s send 500 packets; one takes 1.2 ms at 10 Mbit/s. */
TEST(under_the_preset_linux_buffers_and_jitter_follow_the_rates)
{
    generate_from("A,B,100,10\nB,C,10,20\n", "A,C,1\n", "--preset linux");
    const Model *model = load("net/network.xml");
    assert_exactly(buffer_of(model, "link[A:B]"), 500);
    assert_exactly(buffer_of(model, "link[C:B]"), 50);
    assert_near(block_setting(model->graph.universe, "jitter")->value.number, 0.0012, 1e-9);
    assert_exactly(buffer_of(load("net/network.xml", .set = {"buffer_time=1ms"}), "link[A:B]"), 32);
    assert_exactly(buffer_of(load("net/network.xml", .set = {"buffer=7"}), "link[A:B]"), 7);
}
