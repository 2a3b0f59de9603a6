/* Both pools over a path that loses, reorders and duplicates: every page arrives whole, and every connection goes. */
#include "support/simulate.h"

#define CLIENTS 40
#define PAGE_BYTES (5 * 9000)

static const char *bad_way(const char *name, const char *from, const char *to)
{
    return format("<star name='%s' class='routerPort' rate='5Mbit/s' buffer='30' error_rate='4%%'/>"
                  "<star name='%s_fork' class='Branch' weights='[9, 1]'/>"
                  "<star name='%s_jitter' class='Delay' time='hyperexp([0.95, 0.05], [10ms, 400ms])'/>"
                  "<connect from='%s' to='%s'/> <connect from='%s' to='%s_fork'/>"
                  "<connect from='%s_fork.out[0]' to='%s_jitter'/> <connect from='%s_fork.out[1]' to='%s_jitter'/>"
                  "<connect from='%s_fork.out[1]' to='%s'/> <connect from='%s_jitter' to='%s'/>",
                  name, name, name, from, name, name, name, name, name, name, name, name, to, name, to);
}

static void check(const char *tcp, const char *application, int seed)
{
    const char *model = format(
        "<star name='servers' class='HttpServers' address='S' service='5ms' max_connections='6' backlog='3' %s/>"
        "<star name='clients' class='HttpClients' address='C' peers='[S]' clients='%d' application='%s' objects='5'"
        "      object_size='9kB' first_off_time='uniform(0s, 20s)' off_time='inf' client_rate='1Mbit/s' %s/>"
        "%s %s",
        tcp, CLIENTS, application, tcp, bad_way("down", "servers", "clients"), bad_way("up", "clients", "servers"));
    const char *seed_text = format("%d", seed);
    const Results *results = simulate(model, .stop = "3000s", .seed = seed_text);
    double replies = *application == 'f' ? 5 * 360 : 0;
    assert_exactly(metric(results, "flow[S:C].pages"), CLIENTS);
    assert_exactly(metric(results, "flow[S:C].failed_pages"), 0);
    assert_near(metric(results, "flow[S:C].goodput") * 3000 / 8, CLIENTS * (PAGE_BYTES + replies), 1e-12);

    const Results *afterwards = simulate(model, .stop = "6000s", .warmup = "3000s", .seed = seed_text);
    assert_exactly(metric(afterwards, "servers.connections"), 0);
    assert_exactly(metric(afterwards, "flow[C:S].throughput"), 0);
}

TEST(every_application_survives_a_bad_path_under_every_variant)
{
    const char *applications[] = {"http11", "http10", "ftp"};
    const char *stacks[] = {"tcp='tahoe'", "tcp='reno' delayed_ack='true'", "tcp='newreno'",
                            "tcp='newreno' sack='true'",
                            "tcp='cubic' sack='true' delayed_ack='true' initial_window='10' window='1MB'"};
    for (int i = 0; i < 15; i++)
        check(stacks[i % 5], applications[i / 5], i + 1);
}

TEST(every_application_survives_a_bad_path_under_todays_variants)
{
    const char *applications[] = {"http11", "http10", "ftp"};
    const char *stacks[] = {"tcp='dctcp' delayed_ack='true' prr='true'", "tcp='bbr' initial_window='10' jitter='5ms'",
                            "tcp='cubic' delayed_ack='true' byte_counting='true' hystart='true' prr='true' "
                            "rack='true' pacing='true' jitter='1ms'"};
    for (int i = 0; i < 9; i++)
        check(stacks[i % 3], applications[i / 3], i + 1);
}
