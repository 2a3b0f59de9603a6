/* The pool of servers: rates, service, admission, balancing, variants and traces. */
#include "web/pair.h"

#include <orrery/congestion.h>

#include <string.h>

TEST(each_server_sends_at_its_own_rate_and_balancing_uses_them_all)
{
    const char *rules[] = {"by_client", "round_robin", "least_connections", "random"};
    for (int i = 0; i < 4; i++) {
        const char *model = pair("window='14600B' rto_min='10s' rto_initial='10s'", i < 3 ? "bulk='4'" : "bulk='40'");
        const Results *results = simulate(
            model, .stop = "60s", .warmup = "20s",
            .set = {"servers.servers=4", "servers.server_rate=1Mbit/s", format("servers.balance=%s", rules[i])});
        assert_near(metric(results, "flow[S:C].throughput"), 4e6, 0.002);
    }
}

static const Results *busy_servers(const char *servers, const char *balance)
{
    const char *model = pair("", "clients='100000' off_time='exponential(2000s)' objects='1' object_size='1B'");
    return simulate(model, .stop = "2000s", .warmup = "10s",
                    .set = {format("servers.servers=%s", servers), format("servers.balance=%s", balance),
                            format("servers.service=exponential(%s * 10ms)", servers)});
}

TEST(a_server_with_a_service_time_is_an_mm1_queue)
{
    /* At load 0.5 the mean wait equals the mean service time. A random split keeps arrivals Poisson. */
    const Results *one = busy_servers("1", "by_client"), *random = busy_servers("4", "random");
    assert_within(metric(one, "servers.request_wait"), 0.01, 2 * metric_ci95(one, "servers.request_wait"));
    assert_within(metric(random, "servers.request_wait"), 0.04, 2 * metric_ci95(random, "servers.request_wait"));
}

TEST(round_robin_makes_each_server_an_erlang_queue)
{
    /* E2/M/1 at load 0.5: s = (1 / (2 - s))^2 gives s = (3 - sqrt(5)) / 2, and the wait is s / (1 - s) services. */
    const Results *results = busy_servers("2", "round_robin");
    double s = (3 - sqrt(5)) / 2;
    assert_within(metric(results, "servers.request_wait"), 0.02 * s / (1 - s),
                  2 * metric_ci95(results, "servers.request_wait"));
}

TEST(connections_over_the_limit_wait_in_the_backlog_and_the_rest_are_refused)
{
    /* The first has its page at 0.2 s and is gone at 0.35 s. Each later one is answered as the one before goes, and
     * the fourth comes back with a second SYN after 1 s. */
    const char *model = pair("", "clients='4' " ONCE "objects='1' object_size='1000B'");
    const Results *results =
        simulate(model, .set = {"servers.servers=1", "servers.max_connections=1", "servers.backlog=2"});
    assert_exactly(metric(results, "servers.refused"), 1);
    assert_exactly(metric(results, "servers.requests"), 4);
    assert_near(metric(results, "flow[S:C].page_time"), (0.2 + 0.4 + 0.6 + 1.2) / 4, 1e-9);
    assert_near(metric(results, "servers.request_wait"), (0.2 + 0.4) / 4, 1e-9);
}

TEST(a_request_that_cannot_start_within_the_clocks_range_has_no_wait_to_count)
{
    const char *model = pair("", "clients='2' " ONCE "objects='1'");
    const Results *results = simulate(model, .set = {"servers.servers=1", "servers.service=1000d"});
    assert_exactly(metric(results, "servers.request_wait"), 0);
}

TEST(ftp_data_connections_need_no_place_of_their_own)
{
    const char *model = pair("", "clients='3' " ONCE "application='ftp' objects='2'");
    const Results *results = simulate(model, .stop = "60s", .set = {"servers.servers=1", "servers.max_connections=1"});
    assert_exactly(metric(results, "flow[S:C].pages"), 3);
}

/* A user's congestion control, with a parameter and a metric: the window stays at so many segments. */
typedef struct {
    double segments;
    OrrCount connections;
} Fixed;

static void hold(void *module, OrrCongestion *sender, double acked, double now)
{
    (void)acked, (void)now;
    Fixed *fixed = module;
    bool *seen = sender->state;
    orr_count(&fixed->connections, !*seen);
    *seen = true;
    sender->window = fixed->segments * sender->mss;
}

static double keep(void *module, OrrCongestion *sender, OrrCongestionSignal signal, double flight)
{
    (void)module, (void)signal, (void)flight;
    return sender->window;
}

static const OrrModuleClass fixed_window = {
    .family = ORR_CONGESTION_FAMILY,
    .name = "fixed",
    .doc = "A constant window.",
    .size = sizeof(Fixed),
    .params = ORR_PARAMS({"segments", ORR_FIELD(Fixed, segments), .doc = "The window"}),
    .metrics = ORR_METRICS({"fixed_senders", ORR_FIELD(Fixed, connections), .doc = "Connections that used it"}),
    .operations =
        &(const OrrCongestionControl){sizeof(OrrCongestionControl), sizeof(bool), .grow = hold, .reduce = keep},
};

static void register_fixed(OrrRegistry *registry)
{
    orr_register_module(registry, &fixed_window);
}

TEST(a_users_variant_has_parameters_metrics_and_state_for_each_connection)
{
    const char *model = pair("", "clients='3' first_off_time='uniform(0s, 50s)' off_time='inf' object_size='10kB'");
    const Results *results =
        simulate(model, .stop = "100s", .set = {"servers.tcp=fixed(segments: 5)"}, .register_more = register_fixed);
    assert_exactly(metric(results, "servers.fixed_senders"), 3);
}

TEST(each_flow_can_have_a_variant_of_its_own)
{
    const Results *results = simulate(source_path("universes/tcp_fairness.xml"), .stop = "30s", .warmup = "10s",
                                      .set = {"first=fixed(segments: 5)", "second=newreno", "b.window=8 * 1460B"},
                                      .register_more = register_fixed);
    assert_near(metric(results, "flow[S:A].goodput"), 2 * 5 * 1460 * 8 / 0.1, 0.01);
    assert_near(metric(results, "flow[S:B].goodput"), 2 * 8 * 1460 * 8 / 0.1, 0.01);
}

TEST(a_trace_shows_one_connection_and_changes_nothing)
{
    const char *model = pair("", "clients='2' " ONCE "objects='1' object_size='2920B'");
    const Results *traced = simulate(model, .set = {"servers.tcp_trace=history.csv", "servers.tcp_trace_connection=2"},
                                     .study.run.output_folder = ".");
    assert_int_equal(traced->fingerprint, simulate(model)->fingerprint);
    const char *history = get_file("history.csv");
    assert_contains(history, "time,event,flags,sequence,ack,length,cwnd,ssthresh,flight,rtt,srtt,rto\n"
                             "0.050000000,receive,S,0,0,0,0,65535,0,,,1.000000000\n"
                             "0.050000000,send,SA,0,1,0,");
    assert_contains(history,
                    "\n0.250000000,send,PA,1461,361,1460,2920,65535,1460,0.100000000,0.100000000,0.250000000\n");
    assert_null(strstr(strstr(history, "receive,S,") + 1, "receive,S,"));
}

TEST(a_trace_of_a_connection_that_never_comes_draws_a_warning)
{
    simulate(pair("", "clients='1' " ONCE), .set = {"servers.tcp_trace=history.csv", "servers.tcp_trace_connection=2"},
             .study.run.output_folder = ".");
    assert_contains(take_messages(), "never came");
}

TEST(variants_and_traces_that_match_no_client_are_refused)
{
    const char *model = pair("", "clients='1'");
    assert_contains(refusal(model, .set = {"servers.tcp=[cubic, reno]"}), "'tcp' has 2 items and 'tcp_for' 0");
    assert_contains(refusal(model, .set = {"servers.tcp=[cubic, reno]", "servers.tcp_for=[D]"}), "'D' has no clients");
    assert_contains(refusal(model, .set = {"servers.tcp=[cubic, reno, reno]", "servers.tcp_for=[C, C]"}), "twice");
    assert_contains(refusal(model, .set = {"servers.tcp_trace=x.csv", "clients.clients=0"}), "nobody downloads");
    assert_contains(refusal(model, .set = {"servers.tcp=cubik"}), "cubic");
}

TEST(options_that_could_have_no_effect_are_named)
{
    const char *model = pair("", "clients='1'");
    assert_contains(refusal(model, .set = {"servers.backlog=5"}), "without max_connections");
    put_file("pair.xml", format("<universe name='pair' stop='1s'>%s</universe>", model));
    assert_contains(shell("orrery run pair.xml --set servers.sack=true").err, "set it at both ends");
    assert_lacks(shell("orrery run pair.xml --set servers.sack=true --set clients.sack=true").err, "both ends");
}
