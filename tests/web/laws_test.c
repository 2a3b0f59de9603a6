/* Endless transfers against the laws of TCP's throughput. */
#include "web/pair.h"

static double packets_per_round_trip(const Results *results)
{
    return metric(results, "flow[S:C].throughput") * 0.1 / (8 * 1500);
}

TEST(without_loss_one_window_crosses_in_each_round_trip)
{
    const Results *small = simulate(pair("", "bulk='1'"), .stop = "15s", .warmup = "5s");
    assert_near(packets_per_round_trip(small), 44, 1e-9);
    const Results *large = simulate(pair("window='2MB'", "bulk='1'"), .stop = "15s", .warmup = "5s");
    assert_near(packets_per_round_trip(large), floor(2e6 / 1460), 1e-9);
}

static double mathis_constant(const char *tcp)
{
    const Results *results = simulate(pair(format("window='1MB' %s", tcp), "bulk='4'"), .stop = "800s", .warmup = "50s",
                                      .set = {"down.error_rate=0.001"});
    return packets_per_round_trip(results) / 4 * sqrt(0.001);
}

TEST(under_random_loss_throughput_follows_the_square_root_law)
{
    /* Mathis et al. (1997), table 1, for random loss: 1.31, and 0.93 with delayed ACKs. About a thousand losses give a
     * standard error near 2%. */
    assert_near(mathis_constant(""), 1.31, 0.08);
    assert_near(mathis_constant("sack='true'"), 1.31, 0.08);
    assert_near(mathis_constant("sack='true' delayed_ack='true'"), 0.93, 0.08);
}

TEST(a_transfer_beyond_four_gigabytes_arrives_whole_under_loss)
{
    const char *model =
        pair("mss='60kB' window='6MB' sack='true'", "clients='1' " ONCE "objects='1' object_size='9GB'");
    const Results *results = simulate(model, .stop = "3000s", .set = {"down.error_rate=0.005"});
    assert_exactly(metric(results, "flow[S:C].pages"), 1);
    assert_near(metric(results, "flow[S:C].goodput") * 3000 / 8, 9e9, 1e-12);
}

static const Results *over_ten_megabits(const char *tcp, const char *bulk, const char *setting)
{
    return simulate(pair(format("window='4MB' initial_window='10' %s", tcp), format("bulk='%s'", bulk)), .stop = "45s",
                    .warmup = "5s", .set = {"down.rate=10Mbit/s", "down.buffer=300", setting});
}

/* Every 10 s it keeps to four segments for 200 ms and about a round trip. Its probes at 5/4 leave a quarter of a round
 * trip in the queue, which builds and drains in two of eight phases: a mean of 3 ms, and a few packets more. */
TEST(bbr_fills_a_line_but_for_its_probes_of_the_round_trip_and_keeps_the_queue_short)
{
    const Results *results = over_ten_megabits("tcp='bbr'", "1", NULL);
    assert_within(metric(results, "down.utilization"), 1 - 0.25 / 10, 0.01);
    assert_within(metric(results, "down.wait"), 0.1 / 4 / 8, 4 * 0.0012);
    assert_exactly(metric(results, "down.loss"), 0);
}

/* Cardwell et al. (2016), "BBR: congestion-based congestion control": it holds its rate up to several percent. */
TEST(bbr_keeps_its_rate_under_a_loss_that_cripples_cubic)
{
    assert_true(metric(over_ten_megabits("tcp='bbr'", "1", "down.error_rate=0.02"), "down.utilization") > 0.9);
    assert_true(metric(over_ten_megabits("tcp='cubic' rack='true'", "1", "down.error_rate=0.02"), "down.utilization") <
                0.2);
}

/* Alizadeh et al. (2010), "Data center TCP", 3.3: with N flows the queue peaks at K + N, and swings by the root of
 * 2 N (C RTT + K) over 2. */
TEST(dctcp_keeps_the_queue_about_its_threshold)
{
    const Results *results = over_ten_megabits("tcp='dctcp'", "2", "down.queue=step(threshold: 30)");
    double swing = sqrt(2 * 2 * (10e6 * 0.1 / 12000 + 30)) / 2;
    assert_within(metric(results, "down.queue_length"), 30 + 2 - swing / 2, swing / 2);
    assert_true(metric(results, "down.utilization") > 0.99);
    assert_exactly(metric(results, "down.loss"), 0);
}

TEST(jitter_adds_its_mean_to_the_round_trip_and_keeps_the_order)
{
    /* With one segment a round trip, 190,000 pauses in stretches of 20 have a standard error of 0.04 ms. */
    const Results *single =
        simulate(pair("window='1460B' jitter='10ms'", "bulk='1'"), .stop = "20000s", .warmup = "10s");
    assert_near(packets_per_round_trip(single), 0.1 / 0.105, 0.002);
    const Results *many = simulate(pair("jitter='10ms'", "bulk='1'"), .stop = "10s");
    assert_exactly(metric(many, "flow[S:C].retransmissions"), 0);
}

static bool warns_of_phases(const char *tcp, const char *bulk, const char *setting)
{
    size_t before = test_diagnostics()->list.count;
    simulate(pair(tcp, format("bulk='%s'", bulk)), .stop = "6s",
             .set = {"down.rate=4Mbit/s", "down.buffer=5", setting});
    for (size_t i = before; i < test_diagnostics()->list.count; i++)
        if (test_diagnostics()->list.items[i].code == CODE_PHASE_EFFECTS)
            return strstr(test_diagnostics()->list.items[i].text, "queue of down") != NULL;
    return false;
}

TEST(a_few_transfers_that_overflow_a_drop_tail_queue_with_nothing_random_draw_a_warning)
{
    assert_true(warns_of_phases("", "2", NULL));
    assert_true(warns_of_phases("jitter='0.1ms'", "2", NULL));
    assert_false(warns_of_phases("jitter='3ms'", "2", NULL));
    assert_false(warns_of_phases("", "1", NULL));
    assert_false(warns_of_phases("", "40", NULL));
    assert_false(warns_of_phases("window='8kB'", "2", NULL));
    assert_false(warns_of_phases("", "2", "down.error_rate=0.001"));
    assert_false(warns_of_phases("", "2", "down.queue=codel"));
}

TEST(what_a_variant_or_a_method_cannot_do_is_refused_by_name)
{
    assert_contains(refusal(pair("tcp='tahoe' rack='true'", "")), "cannot use rack");
    assert_contains(refusal(pair("tcp='tahoe' prr='true'", "")), "cannot use prr");
    assert_contains(refusal(pair("tcp='bbr'", "bulk='1'"), .method = ORR_ANALYTIC), "no formula for tcp=bbr");
    assert_contains(refusal(pair("tcp='bbr'", "clients='1'"), .method = ORR_TFA), "no formula for tcp=bbr");
    assert_contains(refusal(pair("pacing='true'", "clients='1'"), .method = ORR_TFA), "pacing");
}
