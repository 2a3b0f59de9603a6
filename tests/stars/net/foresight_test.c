/* Faults that the wiring shows are reported before the run. */
#include "support/simulate.h"

/* Two nodes, with the attributes and the links given. */
static const char *pair(const char *a, const char *b, const char *there, const char *back)
{
    return format("<star name='A' class='clientServerNode' address='A' %s/>"
                  "<star name='B' class='clientServerNode' address='B' %s/>"
                  "<star name='there' class='routerPort' rate='1Mbit/s' %s/>"
                  "<star name='back' class='routerPort' rate='1Mbit/s' %s/>"
                  "<connect from='A.out[0]' to='there'/><connect from='there' to='B'/>"
                  "<connect from='B.out[0]' to='back'/><connect from='back' to='A'/>",
                  a, b, there, back);
}

static Outcome check(const char *model, const char *options)
{
    put_file("m.xml", format("<universe name='m' stop='10s'>%s</universe>", model));
    return shell("orrery check m.xml %s", options);
}

static void assert_refused(const char *model, const char *reason)
{
    for (int drawn = 0; drawn <= 1; drawn++) {
        Outcome outcome = check(model, drawn ? "--as-drawn" : "");
        assert_int_equal(outcome.status, 1);
        assert_contains(outcome.err, reason);
    }
}

static void assert_quiet(const char *model)
{
    Outcome outcome = check(model, "");
    assert_int_equal(outcome.status, 0);
    assert_string_equal(outcome.err, "");
}

static void assert_warns_once(const char *model, const char *reason)
{
    Outcome outcome = check(model, "");
    assert_int_equal(outcome.status, 0);
    assert_contains(outcome.err, reason);
    const char *said = strstr(shell("orrery run m.xml").err, reason);
    assert_non_null(said);
    assert_lacks(said + 1, reason);
}

#define UDP_TO_B "udp_peers='[B]' udp_rates='100kbit/s'"
#define FROM_B "peers='[B]' bulk='1'"

TEST(a_udp_peer_must_list_its_sender)
{
    assert_refused(pair(UDP_TO_B, "", "", ""), "'A', which is not among the peers of B.browsers");
    assert_quiet(pair(UDP_TO_B, "peers='[A]'", "", ""));
    assert_quiet(pair("udp_peers='[B]' udp_rates='0'", "", "", ""));
}

TEST(traffic_with_no_route_there_or_back_is_warned_of)
{
    assert_warns_once(pair(UDP_TO_B, "", "down='true'", ""), "no route from 'A' to 'B'");
    assert_warns_once(pair(FROM_B, "", "down='true'", ""), "no route from 'A' to 'B'");
    assert_warns_once(pair(FROM_B, "", "", "down='true'"), "no route from 'B' to 'A'");
    assert_quiet(pair("peers='[B]'", "", "down='true'", ""));
}

TEST(adaptive_routing_refuses_other_traffic)
{
    assert_refused(pair(FROM_B " routing='adaptive'", "", "", ""), "meets adaptive routing at A.router");
}

TEST(jobs_need_a_destination_that_takes_them)
{
    const char *nodes = pair("", "", "", ""), *wire = "<connect from='jobs' to='A'/>";
    assert_refused(format("%s<star name='jobs' class='Source' interval='1s' destination='B'/>%s", nodes, wire),
                   "the jobs of jobs reach B.browsers");
    assert_warns_once(format("%s<star name='jobs' class='Source' interval='1s'/>%s", nodes, wire), "no destination");
}

TEST(a_host_takes_only_what_is_meant_for_it)
{
    const char *udp = "udp UdpSource rate='1Mbit/s' source='A' destination='B'", *line = "line routerPort rate='inf'";
    assert_refused(CHAIN(udp, line, "host HttpClients address='C' peers='[A]'", "done Sink"), "whose address is 'C'");
    assert_refused(CHAIN(udp, line, "host HttpServers address='B'", "done Sink"), "for the clients of 'B' reach host");
    assert_quiet(CHAIN(udp, line, "host HttpClients address='B' peers='[A]'", "done Sink"));
}

TEST(cells_are_cut_once_and_put_together_once)
{
    const char *udp = "udp UdpSource rate='1Mbit/s'";
    assert_refused(CHAIN(udp, "whole Reassembler", "done Sink"), "are no cells");
    assert_refused(CHAIN(udp, "cut Segmenter", "again Segmenter", "done Sink"), "cannot be cut again");
    assert_quiet(CHAIN(udp, "cut Segmenter", "whole Reassembler", "again Segmenter", "done Sink"));
}

TEST(a_packet_queue_needs_one_line_that_asks_for_packets)
{
    const char *parts = CHAIN("udp UdpSource rate='1Mbit/s'", "queue PacketQueue rate='2Mbit/s'",
                              "line Server rate='2Mbit/s' servers='2'", "done Sink");
    assert_refused(format("%s<connect from='line.idle' to='queue.demand'/>", parts), "two demands");
    assert_warns_once(parts, "no packet will ever leave it");
}
