/* Headers in their wire format, and capture files read back with libpcap. */
#include "net/wire_format.h"
#include "support/simulate.h"

#ifdef ORRERY_PCAP
#include <pcap/pcap.h>
#endif

static uint32_t field(const WireHeaders *headers, unsigned at, unsigned length)
{
    uint32_t value = 0;
    for (unsigned i = 0; i < length; i++)
        value = value << 8 | headers->bytes[at + i];
    return value;
}

/* RFC 1071: words with a right checksum add up to a multiple of 0xffff. */
static uint32_t sum_of_words(const WireHeaders *headers, unsigned from, unsigned to)
{
    uint32_t sum = 0;
    for (unsigned at = from; at < to; at += 2)
        sum += field(headers, at, 2);
    return sum;
}

static WireHeaders segment(bool to_server, OrrPacketHeader header)
{
    OrrParticle packet = {.kind = ORR_PACKET,
                          .flags = to_server ? ORR_PACKET_TO_SERVER : ORR_PACKET_MARKED,
                          .source = to_server ? 1 : 258,
                          .destination = to_server ? 258 : 1};
    header.connection = 77;
    header.client = 5;
    packet.size = ORR_TCP_HEADER_BYTES + orr_tcp_option_bytes(&header) + header.length;
    *orr_packet_header(&packet) = header;
    return wire_headers(&packet);
}

TEST(a_segment_has_its_lengths_addresses_and_checksums)
{
    WireHeaders data =
        segment(false, (OrrPacketHeader){.sequence = 1, .length = 1460, .control = ORR_TCP_ACK, .window = 65535});
    assert_int_equal(data.header_length, 40);
    assert_int_equal(field(&data, 0, 4), 0x45030000 + 1500);
    assert_int_equal(field(&data, 12, 4), 0x0a010201);
    assert_int_equal(field(&data, 16, 4), 0x0a000107);
    assert_int_equal(field(&data, 20, 2), 80);
    assert_int_equal(field(&data, 32, 4), 0x5010ffff);
    assert_int_equal(sum_of_words(&data, 0, 20) % 0xffff, 0);
    assert_int_equal((sum_of_words(&data, 12, 40) + 6 + 1480) % 0xffff, 0);
}

TEST(the_two_directions_agree_on_ports_numbers_and_sack_blocks)
{
    const uint64_t far = (1ULL << 40) + 1000;
    WireHeaders data = segment(false, (OrrPacketHeader){.sequence = far + 2000, .length = 500, .control = ORR_TCP_ACK});
    WireHeaders ack =
        segment(true, (OrrPacketHeader){.ack = far, .control = ORR_TCP_ACK, .sack_count = 1, .sack = {{2000, 2500}}});
    assert_int_equal(field(&ack, 20, 2), field(&data, 22, 2));
    assert_int_equal(field(&ack, 12, 4), field(&data, 16, 4));
    assert_int_equal(field(&ack, 28, 4) + 2000, field(&data, 24, 4));
    assert_int_equal(field(&ack, 32, 1), 0x80);
    assert_int_equal(field(&ack, 40, 4), 0x0101050a);
    assert_int_equal(field(&ack, 44, 4), field(&data, 24, 4));
    assert_int_equal(field(&ack, 48, 4), field(&data, 24, 4) + 500);
}

TEST(a_large_window_is_scaled_as_its_syn_declared)
{
    WireHeaders syn = segment(true, (OrrPacketHeader){.control = ORR_TCP_SYN, .window = 1 << 20, .sack_permitted = 1});
    WireHeaders ack = segment(true, (OrrPacketHeader){.control = ORR_TCP_ACK, .window = 1 << 20});
    assert_int_equal(field(&syn, 40, 4), 0x01010402);
    assert_int_equal(field(&syn, 44, 3), 0x010303);
    assert_int_equal(field(&ack, 34, 2) << field(&syn, 47, 1), 1 << 20);
}

#ifdef ORRERY_PCAP

TEST(a_capture_holds_each_packet_at_the_start_of_its_sending)
{
    put_file("model.xml", format("<universe name='u' stop='2s'>%s</universe>",
                                 CHAIN("jobs Source interval='1.5s' batch='3' size='1000B'",
                                       "port routerPort rate='3Mbit/s' pcap='port.pcap'", "done Sink")));
    succeed("orrery run model.xml");
    char error[PCAP_ERRBUF_SIZE];
    pcap_t *file = pcap_open_offline_with_tstamp_precision("port.pcap", PCAP_TSTAMP_PRECISION_NANO, error);
    assert_non_null(file);
    assert_int_equal(pcap_datalink(file), DLT_RAW);
    struct pcap_pkthdr *record = NULL;
    const u_char *bytes = NULL;
    for (int i = 0; i < 3; i++) {
        assert_int_equal(pcap_next_ex(file, &record, &bytes), 1);
        assert_int_equal(record->ts.tv_sec, 1);
        assert_within((double)record->ts.tv_usec, 5e8 + i * 8e12 / 3e6, 0.5);
        assert_int_equal(record->len, 1000);
        assert_int_equal(bytes[9], 17);
    }
    assert_int_equal(pcap_next_ex(file, &record, &bytes), PCAP_ERROR_BREAK);
    pcap_close(file);
}

TEST(two_ports_cannot_capture_to_one_file)
{
    const char *port = "routerPort rate='1Mbit/s' pcap='same.pcap'";
    put_file("model.xml", format("<universe name='u' stop='2s'>%s</universe>",
                                 CHAIN(format("one %s", port), format("two %s", port), "done Sink")));
    Outcome outcome = shell("orrery run model.xml");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "same.pcap");
}

#else

TEST(without_libpcap_a_capture_is_refused_with_what_to_install)
{
    assert_contains(refusal(CHAIN("port routerPort rate='1Mbit/s' pcap='port.pcap'", "done Sink")), "libpcap-dev");
}

#endif
