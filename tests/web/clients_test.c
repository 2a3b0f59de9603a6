/* The pool of clients: its applications, access lines, failures and metrics. */
#include "web/pair.h"

static double page_time(const char *attributes)
{
    return metric(simulate(pair("", format("clients='1' " ONCE "%s", attributes))), "flow[S:C].page_time");
}

TEST(a_page_of_ten_segments_takes_five_round_trips_and_every_byte_is_counted)
{
    const Results *results = simulate(pair("", "clients='1' " ONCE "objects='1' object_size='14600B'"));
    assert_near(metric(results, "flow[S:C].page_time"), 0.5, 1e-9);
    assert_near(metric(results, "flow[S:C].goodput"), 8 * 14600 / 10.0, 1e-9);
    /* Down: the SYN-ACK, the data and the FIN. Up: the SYN, an ACK, the request, ten ACKs and the last ACK. */
    assert_near(metric(results, "flow[S:C].throughput"), 8 * (14600 + 12 * 40) / 10.0, 1e-9);
    assert_near(metric(results, "flow[C:S].throughput"), 8 * (360 + 14 * 40) / 10.0, 1e-9);
    assert_exactly(metric(results, "flow[C:S].clients"), 0);
    assert_exactly(metric(results, "flow[C:S].target"), 0);
}

TEST(http11_asks_for_the_other_objects_together_once_it_has_the_first)
{
    assert_near(page_time("objects='3' object_size='1000B'"), 0.3, 1e-9);
}

TEST(http10_takes_two_round_trips_for_each_batch_of_objects)
{
    assert_near(page_time("application='http10' parallel='1' objects='5' object_size='1000B'"), 1.0, 1e-9);
    assert_near(page_time("application='http10' parallel='2' objects='5' object_size='1000B'"), 0.6, 1e-9);
    assert_near(page_time("application='http10' parallel='4' objects='5' object_size='1000B'"), 0.4, 1e-9);
}

TEST(ftp_takes_a_command_and_a_new_connection_for_each_file)
{
    assert_near(page_time("application='ftp' objects='4' object_size='1000B'"), 0.1 + 4 * 0.3, 1e-9);
}

TEST(an_idle_control_connection_outlasts_a_long_transfer)
{
    const char *model = pair("", "clients='1' " ONCE "application='ftp' objects='2' object_size='2MB'");
    const Results *results = simulate(
        model, .stop = "3000s", .set = {"clients.client_rate=14kbit/s", "clients.window=3000B", "servers.rto_min=5s"});
    assert_near(metric(results, "flow[S:C].page_time"), 2 * 2e6 * 8 / 14e3 * 1500 / 1460, 0.01);
}

TEST(a_window_starts_afresh_after_an_idle_timeout)
{
    /* Each object has 15 segments. Without the pause the second takes one round trip; with it, four again. */
    const char *model = pair("", "clients='1' " ONCE "objects='2' object_size='15 * 1460B'");
    assert_near(metric(simulate(model), "flow[S:C].page_time"), 0.1 + 0.4 + 0.1, 1e-9);
    assert_near(metric(simulate(model, .set = {"servers.service=1s"}), "flow[S:C].page_time"), 0.1 + 2 * 1.4, 1e-9);
}

TEST(download_and_upload_are_limited_apart_for_each_client)
{
    const char *model = pair("", "bulk='3'");
    const Results *down = simulate(model, .stop = "60s", .warmup = "10s", .set = {"clients.client_rate=1Mbit/s"});
    assert_near(metric(down, "flow[S:C].throughput"), 3e6, 0.001);
    const Results *up = simulate(model, .stop = "60s", .warmup = "10s",
                                 .set = {"clients.client_rate=1Mbit/s", "clients.client_upload_rate=16kbit/s"});
    assert_near(metric(up, "flow[C:S].throughput"), 3 * 16e3, 0.001);
    assert_near(metric(up, "flow[S:C].throughput"), 3 * 16e3 * 1500 / 40, 0.001);
}

TEST(an_access_line_by_arithmetic_equals_one_made_of_links)
{
    const char *model =
        "<param name='inside' value='true'/>"
        "<star name='servers' class='HttpServers' address='S' server_rate='inf' delayed_ack='true'/>"
        "<star name='clients' class='HttpClients' address='C' peers='[S]' clients='1' " ONCE "delayed_ack='true'"
        "      objects='12' object_size='300kB' client_rate='inside ? 250kbit/s : inf'"
        "      client_upload_rate='inside ? 32kbit/s : inf'/>"
        "<star name='lossy' class='routerPort' rate='inf' delay='30ms' error_rate='3%'/>"
        "<star name='down' class='routerPort' rate='inside ? inf : 250kbit/s'/>"
        "<star name='up' class='routerPort' rate='inside ? inf : 32kbit/s' delay='31.7ms'/>"
        "<connect from='servers' to='lossy'/> <connect from='lossy' to='down'/> <connect from='down' to='clients'/>"
        "<connect from='clients' to='up'/> <connect from='up' to='servers'/>";
    const Results *arithmetic = simulate(model, .stop = "1000s");
    const Results *links = simulate(model, .stop = "1000s", .set = {"inside=false"});
    assert_true(metric(links, "flow[S:C].retransmissions") > 50);
    assert_exactly(metric(arithmetic, "flow[S:C].retransmissions"), metric(links, "flow[S:C].retransmissions"));
    assert_near(metric(arithmetic, "flow[S:C].page_time"), metric(links, "flow[S:C].page_time"), 1e-9);
}

TEST(a_client_buffer_loses_what_does_not_fit)
{
    /* Of a burst of ten, one is on the line and two more find at most 3000 B ahead of them. */
    const char *model = pair("initial_window='10'", "clients='1' " ONCE "objects='1' object_size='14600B'");
    const Results *results =
        simulate(model, .stop = "250ms", .set = {"clients.client_rate=1Mbit/s", "clients.client_buffer=3000B"});
    assert_exactly(metric(results, "clients.overflows"), 7);
}

TEST(a_line_too_slow_for_the_clock_does_not_overflow)
{
    const char *model = pair("", "clients='1' " ONCE "client_upload_rate='inf'");
    assert_exactly(metric(simulate(model, .set = {"clients.client_rate=1e-9bit/s"}), "clients.overflows"), 0);
}

TEST(the_load_is_stationary_from_the_start)
{
    const char *laws[] = {"40s", "uniform(30s, 50s)", "exponential(40s)"};
    for (int i = 0; i < 3; i++) {
        const char *model = pair("", format("clients='8000' objects='1' object_size='1B' off_time='%s'", laws[i]));
        assert_within(metric(simulate(model, .stop = "10.2s"), "flow[S:C].pages"), 2000, 4 * sqrt(2000));
    }
}

TEST(a_page_fails_after_fifteen_retries_and_the_client_reads_again)
{
    /* Its SYNs wait 1 + 2 + 4 + 8 + 16 + 32 + 10 * 60 = 663 s, and it then reads for 37 s. */
    const char *model = pair("", "clients='1' first_off_time='0s' off_time='37s'");
    const Results *results = simulate(model, .stop = "2099s", .set = {"up.error_rate=1"});
    assert_exactly(metric(results, "flow[S:C].failed_pages"), 3);
    assert_exactly(metric(results, "flow[S:C].retransmissions"), 3 * 15);
    assert_exactly(metric(results, "flow[S:C].pages"), 0);
}

TEST(a_client_whose_server_falls_silent_gives_up)
{
    /* The SYN-ACK and the ACK of the request get through, and nothing after them. */
    const char *model = "<star name='servers' class='HttpServers' address='S' service='1s'/>"
                        "<star name='clients' class='HttpClients' address='C' peers='[S]' clients='1' " ONCE "/>"
                        "<star name='turn' class='RoundRobin'/> <star name='lost' class='Sink'/>"
                        "<connect from='clients' to='servers'/> <connect from='servers' to='turn'/>"
                        "<for var='i' from='0' to='1'><connect from='turn.out[i]' to='clients'/></for>"
                        "<for var='i' from='2' to='99'><connect from='turn.out[i]' to='lost'/></for>";
    assert_exactly(metric(simulate(model, .stop = "1000s"), "clients.failed_pages"), 0);
    assert_exactly(metric(simulate(model, .stop = "1100s"), "clients.failed_pages"), 1);
}

TEST(only_the_chosen_share_of_clients_uses_ecn)
{
    const char *model = pair("", "bulk='8'");
    double shares[] = {0, 0.5, 1}, marked[3], lost[3];
    for (int i = 0; i < 3; i++) {
        const Results *results =
            simulate(model, .stop = "200s", .warmup = "20s",
                     .set = {"down.rate=10Mbit/s", "down.queue=codel", format("clients.ecn_share=%g", shares[i])});
        marked[i] = metric(results, "down.marked");
        lost[i] = metric(results, "down.loss");
    }
    assert_true(marked[0] == 0 && lost[0] > 0 && marked[2] > 0 && lost[2] == 0);
    assert_between(marked[1] / (marked[1] + lost[1]), 0.4, 0.6);
}

TEST(mistakes_in_the_lists_and_options_are_refused_by_name)
{
    const char *model = pair("", "clients='1'");
    assert_contains(refusal(model, .set = {"clients.clients=[1, 2]"}), "2 values for 1 peers");
    assert_contains(refusal(model, .set = {"clients.clients=1.5"}), "whole numbers");
    assert_contains(refusal(model, .set = {"clients.clients=1e10"}), "more clients than the limit");
    assert_contains(refusal(model, .set = {"clients.peers=[]"}), "'peers' is empty");
    assert_contains(refusal(model, .set = {"clients.peers=[S, S]"}), "twice");
    assert_contains(refusal(model, .set = {"clients.peers=[T]"}), "no web servers have the address 'T'");
    assert_contains(refusal(model, .set = {"clients.window=1000B"}), "holds no segment");
    assert_contains(refusal(model, .set = {"clients.parallel=6"}), "only application=http10");
    assert_contains(refusal(model, .set = {"clients.client_buffer=5kB"}), "nothing waits");
    assert_contains(refusal(model, .set = {"clients.ack_delay=200ms"}), "without delayed_ack");
    assert_contains(refusal(model, .set = {"clients.patience=1e-20s"}), "less than a tick");
    assert_contains(refusal(pair("tcp='tahoe' sack='true'", "")), "tcp=tahoe has no fast recovery");
    assert_contains(refusal(format("%s<star name='twin' class='HttpClients' address='C'/>", model)), "address 'C' too");
    assert_contains(refusal(CHAIN("jobs Source interval='1s'", "pool HttpClients address='C'")), "takes only packets");
}
