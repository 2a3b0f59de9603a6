/* Web servers that take time, by formula and by TFA. */
#include "by_formula.h"

#include "stars/audit/checks.h"
#include "web/pair.h"

#define USERS(count) "clients='" #count "' off_time='exponential(0.8s)' objects='1' object_size='100B' "
#define DATABASE(attributes) STAR("db", "station", attributes) WIRE("servers.request", "db") WIRE("db", "servers.reply")

static const char *site(const char *clients, const char *rest)
{
    return format("%s%s", pair("", clients), rest);
}

/* Reiser and Lavenberg's recursion for single servers. With the two round trips, a user is away for 1 s. */
static double page_time_by_mva(int users, double first, double second)
{
    double queues[2] = {0}, response = 0;
    for (int n = 1; n <= users; n++) {
        double times[] = {first * (1 + queues[0]), second * (1 + queues[1])};
        response = times[0] + times[1];
        for (int i = 0; i < 2; i++)
            queues[i] = n / (1 + response) * times[i];
    }
    return 0.2 + response;
}

TEST(cores_and_a_back_end_are_a_closed_network)
{
    const Results *results = solve(site(USERS(20), DATABASE("service='exponential(40ms)'")),
                                   .set = {"servers.servers=1", "servers.service=exponential(30ms)"});
    double page_time = page_time_by_mva(20, 0.03, 0.04);
    assert_near(metric(results, "clients.page_time"), page_time, 1e-4);
    assert_near(metric(results, "servers.utilization"), 20 / (0.8 + page_time) * 0.03, 1e-4);
    assert_near(metric(results, "db.utilization"), 20 / (0.8 + page_time) * 0.04, 1e-4);
    assert_contains(note_of(results, "clients.page_time"), "approximate");
    assert_contains(note_of(results, "db.wait"), "approximate");
}

TEST(each_server_has_its_own_clients)
{
    const Results *results =
        solve(site(USERS(40), ""), .set = {"servers.servers=4", "servers.service=exponential(80ms)"});
    assert_near(metric(results, "clients.page_time"), page_time_by_mva(10, 0.08, 0), 1e-3);
}

TEST(no_more_pages_are_served_than_the_cores_allow)
{
    const char *model = site("clients='5000' off_time='1s'", "");
    const Results *results = solve(model, .set = {"servers.cores=8", "servers.workers=3", "servers.service=50ms"});
    assert_near(metric(results, "clients.pages"), 10 * 2 * 3 / (6 * 0.05), 1e-3);
    assert_near(metric(results, "servers.utilization"), 3.0 / 8, 1e-3);
}

TEST(the_requests_of_a_page_overlap)
{
    /* The first takes its mean, and the greatest of four exponential times takes 1 + 1/2 + 1/3 + 1/4. */
    const char *model = site("clients='7' off_time='0s' objects='5' object_size='100B' request_size='10B'",
                             DATABASE("service='exponential(1s)' servers='inf'"));
    assert_near(metric(solve(model), "clients.page_time"), 0.3 + 1 + 25.0 / 12, 1e-3);
    assert_near(metric(solve(model, .set = {"clients.application=ftp"}), "clients.page_time"), 1.6 + 5, 1e-3);
}

TEST(cores_serve_a_pages_requests_side_by_side_under_tfa)
{
    const char *model = site("clients='1' off_time='100s' objects='5' object_size='100B' request_size='10B'", "");
    const Results *results =
        simulate(model, .method = ORR_TFA, .set = {"servers.service=1s", "servers.cores=8", "servers.workers=2"});
    assert_near(metric(results, "clients.page_time"), 0.3 + 1 + 4 / 2.0, 1e-3);
    assert_near(metric(results, "servers.utilization"), 5 / 103.3 / 16, 1e-3);
}

TEST(a_balancer_spreads_a_pages_connections_over_the_servers)
{
    const char *model = site("clients='1' off_time='1e4s' objects='5' object_size='100B' application='http10'", "");
    const Results *results =
        solve(model, .set = {"servers.service=1s", "servers.servers=4", "servers.balance=round_robin"});
    assert_near(metric(results, "clients.page_time"), 2 * (0.2 + 1), 1e-2);
}

#define NODE(name, peer)                                                              \
    STAR(name, "clientServerNode",                                                    \
         "address='" name "' peers='[" peer "]' client_rate='inf' server_rate='inf' " \
         "lan_rate='inf' lan_delay='0s' " USERS(10))                                  \
    STAR("from_" name, "routerPort", "rate='inf' delay='50ms'")                       \
    WIRE(name ".out[0]", "from_" name)                                                \
    WIRE("from_" name, peer) WIRE(name ".request", "db") WIRE("db", name ".reply") WIRE("db.dropped", name ".failed")

TEST(pools_that_share_a_back_end_load_it_together)
{
    const Results *results = solve(STAR("db", "station", "service='exponential(40ms)'") NODE("A", "B") NODE("B", "A"));
    assert_near(metric(results, "A.page_time"), page_time_by_mva(20, 0, 0.04), 1e-4);
}

TEST(what_has_no_formula_is_refused_by_name)
{
    const char *model = site(USERS(20), DATABASE("service='exponential(40ms)'"));
    assert_contains(analytic_refusal(model, .set = {"servers.workers=2"}), "'workers'");
    assert_near(metric(solve(model, .set = {"servers.workers=20"}), "clients.pages"),
                metric(solve(model), "clients.pages"), 0);
    assert_contains(analytic_refusal(model, .set = {"clients.patience=1s"}), "patience");
    assert_contains(analytic_refusal(model, .set = {"clients.shift_times=0s", "clients.shift_load=2"}), "shift_");
    assert_contains(analytic_refusal(site("", ONE_JOB("job", "0s", "") WIRE("job", "clients.fetch"))), "'fetch'");
    assert_contains(analytic_refusal(
                        site(USERS(1), STAR("luck", "Branch", "weights='[9, 1]'") WIRE("servers.request", "luck")
                                           WIRE("luck.out[0]", "servers.reply") WIRE("luck.out[1]", "servers.failed"))),
                    "'failed'");
}

TEST(tfa_tells_of_the_waits_and_the_limit_that_it_leaves_out)
{
    /* Each of 20 users asks for 100 ms in every 1.1 s. */
    const char *model = site(USERS(20), "");
    const Results *results = simulate(model, .method = ORR_TFA, .set = {"servers.service=100ms", "servers.cores=4"});
    assert_near(metric(results, "servers.utilization"), 20 / 1.1 * 0.1 / 8, 1e-6);
    assert_lacks(take_messages(), "service");
    assert_contains(said(model, .method = ORR_TFA, .set = {"servers.service=100ms"}), "91% busy");
    assert_contains(said(model, .method = ORR_TFA, .set = {"servers.service=100ms", "servers.servers=1"}),
                    "1.82 times the service");
    assert_contains(refusal(site(USERS(1), DATABASE("service='1ms'")), .method = ORR_TFA), "wired");
}
