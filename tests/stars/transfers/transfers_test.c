/* One-way transfers, their records and their patterns, and the figures of UDP flows. */
#include "support/requests.h"
#include "support/simulate.h"
#include "tables/table.h"

#include <stdlib.h>

/* A sends to B through `there` and a faster line, and hears back on one of 10 Mbit/s and 1 ms. */
static const char *pair(const char *hosts, const char *there, const char *more)
{
    return format(
        "<star name='a' class='TransferHost' address='A' %s/><star name='b' class='TransferHost' address='B' %s/>"
        "<star name='there' class='routerPort' rate='10Mbit/s' delay='1ms' %s/>"
        "<star name='on' class='routerPort' rate='100Mbit/s'/>"
        "<star name='back' class='routerPort' rate='10Mbit/s' delay='1ms'/>"
        "<connect from='a' to='there'/><connect from='there' to='on'/><connect from='on' to='b'/>"
        "<connect from='b' to='back'/><connect from='back' to='a'/>%s",
        hosts, hosts, there, more);
}

static const char *listed(const char *table)
{
    return format("<star name='listed' class='Transfers' file='%s'/>", put_file("flows.csv", table));
}

#define RECORDED .study.run = {.output_folder = ".", .transfer_records = "records.csv"}

static const Table *records(void)
{
    Table *table = ARENA_NEW(test_arena(), Table, 1);
    assert_true(table_read(table, test_arena(), "records.csv", NULL, (Place){0}, test_diagnostics()));
    return table;
}

static const char *cell(const Table *table, size_t row, const char *column)
{
    return table_cell(table, row, table_find(table, column).index);
}

static double figure(const Table *table, size_t row, const char *column)
{
    return *cell(table, row, column) ? strtod(cell(table, row, column), NULL) : NAN;
}

static void generate(const char *arguments)
{
    succeed("orrery generate %s -o net", arguments);
}

#define TREE "'fattree(k: 4, rate: 100Mbit/s, delay: 50us)'"

/* ---- One transfer ---- */

TEST(a_transfer_within_its_first_window_takes_the_least_time)
{
    const Results *results = simulate(pair("initial_window='10'", "", listed("from,to,start,size\nA,B,1,3000\n")));
    /* SYN, SYN-ACK; then an ACK and 1500, 1500 and 120 B, of which the last waits for the second on the fast line. */
    double handshake = 2e-3 + 2 * 320 / 1e7 + 320 / 1e8;
    double data = 1e-3 + 8 * (40 + 3000) / 1e7 + 8 * (1500 + 120) / 1e8;
    assert_near(metric(results, "traffic.completion_time"), handshake + data, 1e-9);
    assert_near(metric(results, "traffic.slowdown[under_10kB]"), 1, 1e-9);
    assert_exactly(metric(results, "traffic.transfers[10kB_to_100kB]"), 0);
}

TEST(the_least_time_holds_for_any_size_and_framing)
{
    static const char *const ports[] = {"", "framing='ethernet'", "framing='aal5'"};
    const char *table = listed("from,to,start,size\nA,B,0,1\nA,B,1,1460\nA,B,2,1461\nA,B,3,14600\nB,A,4,50kB\n");
    for (size_t i = 0; i < 2 * COUNT_OF(ports); i++) {
        simulate(pair("initial_window='100' sack='true' window='1MB'", ports[i / 2], table), .as_drawn = i % 2,
                 RECORDED);
        for (size_t row = 0; row < 5; row++)
            assert_near(figure(records(), row, "slowdown"), 1, 1e-8);
    }
}

TEST(every_row_has_one_record_however_it_ends)
{
    const char *table =
        listed("from,to,start,size,stop,class\nA,B,0,1kB,,x\nA,B,1,inf,2,y\nA,B,3,1GB,,\nA,B,99,1kB,,\n");
    const Results *results = simulate(pair("", "", table), .stop = "6s", .warmup = "4s", RECORDED);
    assert_contains(take_messages(), "before 1 of the table's transfers start");
    const Table *rows = records();
    assert_int_equal(rows->row_count, 4);
    assert_string_equal(cell(rows, 0, "class"), "x");
    for (size_t row = 1; row < 4; row++)
        assert_string_equal(cell(rows, row, "completion_time"), "");
    /* The stopped one sends for a second, less its slow start, and then delivers its window. */
    assert_within(figure(rows, 1, "received"), 1.25e6 * 1460 / 1500, 65535);
    assert_within(figure(rows, 2, "goodput"), 1e7 * 1460 / 1500, 8 * 1460 / 2.0);
    assert_near(metric(results, "traffic.goodput"), figure(rows, 2, "goodput"), 1e-8);
    assert_exactly(metric(results, "traffic.unfinished_transfers"), 1);
}

TEST(all_bytes_arrive_once_over_a_lossy_line)
{
    static const char *const hosts[] = {"", "sack='true' delayed_ack='true'", "tcp='bbr' rack='true'", "tcp='dctcp'"};
    const char *load = "<star name='drawn' class='Transfers' size='exponential(8kB)' load='5%' stop='20s'/>";
    for (size_t i = 0; i < COUNT_OF(hosts); i++) {
        const Results *results = simulate_both_ways(pair(hosts[i], "error_rate='5%'", load), .stop = "2000s");
        double count = metric(results, "traffic.transfers");
        assert_exactly(count, metric(results, "a.started") + metric(results, "b.started"));
        assert_near(2000 * metric(results, "traffic.goodput"), 8 * count * metric(results, "traffic.transfer_size"),
                    1e-9);
        assert_near(metric(results, "a.goodput") + metric(results, "b.goodput"), metric(results, "traffic.goodput"),
                    1e-9);
        /* Little's law. */
        assert_near(2000 * metric(results, "traffic.open_transfers"),
                    count * metric(results, "traffic.completion_time"), 1e-9);
        assert_true(metric(results, "traffic.retransmissions") > 0);
    }
}

TEST(a_job_leaves_when_its_transfer_is_over)
{
    const char *jobs =
        "<star name='in' class='Source' interval='1s' limit='3' size='5kB' destination='B'/>"
        "<star name='done' class='Sink'/><star name='lost' class='Sink'/><connect from='in' to='a.send'/>"
        "<connect from='a.done' to='done'/><connect from='a.dropped' to='lost'/>";
    assert_exactly(metric(simulate(pair("", "", jobs)), "done.count"), 3);
    const Results *cut = simulate(pair("", "down='true'", jobs), .stop = "1000s");
    assert_exactly(metric(cut, "lost.count"), 3);
    assert_exactly(metric(cut, "traffic.failed_transfers"), 3);
}

/* Each is held to its window over its round trip, so the goodputs are as 2 to 1: (2 + 1)^2 / (2 (4 + 1)). */
TEST(fairness_is_jains_index)
{
    put_file("links.csv", "from,to,rate,delay\nS,A,100Gbit/s,10ms\nS,B,100Gbit/s,20ms\n");
    put_file("flows.csv", "from,to,start,size\nS,A,0,inf\nS,B,0,inf\n");
    generate("links.csv --flows flows.csv");
    const Results *results = simulate("net/network.xml", .stop = "5s", .warmup = "1s");
    assert_within(metric(results, "traffic.fairness"), 0.9, 0.005); /* one window in a hundred */
    assert_exactly(metric(results, "traffic.fairness[endless]"), metric(results, "traffic.fairness"));
}

/* ---- Patterns ---- */

TEST(each_pattern_starts_transfers_at_its_load)
{
    generate(TREE " --flow-size 2kB --load 4%");
    static const struct {
        const char *pattern, *fan_in;
        double lines, together;
    } cases[] = {
        {"pattern=uniform", NULL, 16, 1}, {"pattern=permutation", NULL, 16, 1}, {"pattern=incast", "fan_in=3", 1, 3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double stop = 8 / cases[i].lines, expected = 8 * 0.04 * 1e8 / 16000;
        const Results *results =
            simulate("net/network.xml", .stop = format("%gs", stop), .set = {cases[i].pattern, cases[i].fan_in});
        assert_within(metric(results, "traffic.transfers") + metric(results, "traffic.unfinished_transfers"), expected,
                      4 * sqrt(expected * cases[i].together));
    }
}

TEST(a_permutation_gives_each_host_one_sender_and_an_incast_gives_one_host_all)
{
    generate(TREE " --flow-size 1kB --pattern permutation --stop 1s");
    const Results *results = simulate("net/network.xml");
    for (int host = 0; host < 16; host++)
        assert_exactly(metric(results, format("host[h%d].goodput", host)), 8000);
    assert_exactly(metric(simulate("net/network.xml", .set = {"pattern=incast"}), "host[h0].goodput"), 15 * 8000);
}

TEST(threads_change_no_figure_and_no_record)
{
    generate(TREE " --flow-size 'exponential(20kB)' --load 50% --set buffer=15 --set rto_min=5ms --stop 0.1s");
    const Results *alone = simulate("net/network.xml", RECORDED);
    const char *first = get_file("records.csv");
    const Results *shared = simulate(
        "net/network.xml", .study.run = {.threads = 2, .output_folder = ".", .transfer_records = "records.csv"});
    assert_true(shared->spread.regions > 1);
    assert_same_results(alone, shared);
    assert_string_equal(get_file("records.csv"), first);
}

/* ---- Generating ---- */

static const json_t *fabric(const char *expression)
{
    return member(answer_to(0, format("{`command`: `generate`, `arguments`: [`%s`], `files`: {}, "
                                      "`options`: {`flow-size`: `1MB`, `load`: 0.5, `output`: `net`}}",
                                      expression)),
                  "result");
}

TEST(fabrics_have_their_textbook_shape)
{
    const json_t *tree = fabric("fattree(k: 6, rate: 10Gbit/s, delay: 1us)");
    assert_exactly(number(tree, "hosts"), 6 * 6 * 6 / 4.0);
    assert_exactly(number(tree, "nodes"), 54 + 5 * 6 * 6 / 4.0);
    assert_int_equal(json_array_size(member(tree, "links")), 2 * 3 * 54);
    /* Of a host's 7 partners, 4 are beyond the leaf, whose 4 hosts share one uplink. Headers and ACKs add 80 B. */
    const json_t *spine =
        fabric("leafspine(leaves: 2, spines: 1, hosts: 4, rate: 1Gbit/s, uplink_rate: 2Gbit/s, delay: 1us)");
    assert_near(number(spine, "links/0/utilization"), 0.5 * 4 * 4 / 7 / 2 * 1540 / 1460, 1e-9);
}

TEST(transfers_share_a_node_with_web_traffic)
{
    put_file("links.csv", "from,to,rate,delay\nA,B,10Mbit/s,1ms\n");
    put_file("matrix.csv", "from,to,rate\nA,B,1Mbit/s\nB,A,1Mbit/s\n");
    put_file("flows.csv", "from,to,start,size,tcp\na,b,1,1MB,CUBIC\nB,A,2,1MB,\n");
    generate("links.csv --matrix matrix.csv --flows flows.csv --set udp_share=0.1");
    const Results *results = simulate("net/network.xml", .stop = "20s", .warmup = "0s", RECORDED);
    assert_exactly(metric(results, "traffic.transfers"), 2);
    assert_true(metric(results, "flow[A:B].pages") > 0 && metric(results, "flow[A:B].udp_delay") > 1e-3);
    assert_string_equal(cell(records(), 0, "tcp"), "cubic");
    assert_string_equal(cell(records(), 1, "tcp"), "newreno");
    assert_contains(complaint(1, "failures net/network.xml"), "leaves out this network's transfers");
    assert_contains(refusal("net/network.xml", .method = ORR_ANALYTIC), "no formula for TransferHost");
}

TEST(mistakes_are_told_at_their_place)
{
    static const char *const rows[][2] = {{"h0,h99,0,1kB,,", "flows.csv:3: error: no link"},
                                          {"h0,h0,0,1kB,,", "to itself"},
                                          {"h0,h1,-1,1kB,,", "start must be"},
                                          {"h0,h1,0,0,,", "size must be"},
                                          {"h0,h1,0,5ms,,", "where a size is needed"},
                                          {"h0,h1,2,1kB,1,", "stop must come after"},
                                          {"h0,h1,0,1kB,,cubik", "did you mean 'cubic'"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        put_file("flows.csv", format("from,to,start,size,stop,tcp\nh0,h1,0,1kB,,\n%s\n", rows[i][0]));
        assert_contains(complaint(1, "generate " TREE " --flows flows.csv -o net"), rows[i][1]);
    }
    assert_contains(complaint(1, "generate 'fattree(k: 5)' --flow-size 1MB -o net"), "an even k");
    assert_contains(complaint(1, "generate 'fattree(k: 1e9)' --flow-size 1MB -o net"), "the limits are");
    assert_contains(complaint(1, "generate " TREE " --flow-size inf --load 50% -o net"), "a finite mean");
    assert_contains(complaint(1, "run m.xml --flow-records records.csv"), "no transfers to record");
    assert_contains(refusal(pair("", "", listed("from,to,start,size\nA,C,0,1\n"))), "flows.csv:2");
}

/* ---- UDP ---- */

/* M/D/1 at a load of 0.5 waits half a sending time. */
TEST(udp_reports_the_delay_and_loss_of_its_line)
{
    const Results *results =
        simulate(CHAIN("udp UdpSource rate='6Mbit/s' pattern='poisson'",
                       "line routerPort rate='12Mbit/s' delay='10ms' error_rate='10%'", "ear UdpSink"),
                 .stop = "100s");
    assert_within(metric(results, "ear.delay"), 11.5e-3, 2 * metric_ci95(results, "ear.delay"));
    assert_within(metric(results, "ear.loss"), 0.1, 4 * sqrt(0.09 / 5e4));
}

/* Two independent uniform delays differ by a third of their range, with a variance of 1/18 and shared ends. */
TEST(udp_jitter_is_the_mean_change_of_delay)
{
    const Results *results = simulate(
        CHAIN("udp UdpSource rate='1.2Mbit/s'", "way Delay time='uniform(0ms, 3ms)'", "ear UdpSink"), .stop = "100s");
    assert_within(metric(results, "ear.jitter"), 1e-3, 4 * 3e-3 * sqrt(3 / 18.0 / 1e4));
    assert_exactly(metric(results, "ear.loss"), 0);
}

/* What was sent in the last second or two may still be on its way. */
TEST(udp_counts_as_lost_what_a_dead_line_swallows)
{
    const char *body =
        format("%s<change at='50s' set='line.down=true'/>",
               CHAIN("udp UdpSource rate='120kbit/s'", "line routerPort rate='12Mbit/s'", "ear UdpSink"));
    assert_between(metric(simulate(body, .stop = "100s"), "ear.loss"), 48.0 / 98, 0.5);
}
