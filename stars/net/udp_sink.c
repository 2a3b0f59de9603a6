/* UdpSink: takes UDP packets, and measures them as a listener would. */
#include "udp_flows.h"

#include <orrery/packet.h>

typedef struct {
    UdpReceiver *receiver;
    UdpMeter meter;
    OrrCount bits;
} UdpSink;

static void setup(void *star)
{
    UdpSink *self = star;
    self->receiver = udp_receiver_of_all(star, &self->meter);
}

static void receive(void *star, OrrParticle *packet)
{
    UdpSink *self = star;
    if (packet->kind != ORR_PACKET || !(packet->flags & ORR_PACKET_UDP))
        orr_fail_as(star, "bad-wire", NULL, "it takes only UDP packets, but received %s; a Sink takes anything",
                    packet->kind == ORR_PACKET ? "one of TCP" : "a job");
    orr_count(&self->bits, 8 * packet->size);
    udp_measure(self->receiver, packet);
    orr_release(star, packet);
}

const OrrStarClass udp_sink_star = {
    .name = "UdpSink",
    .doc = "Takes UDP packets, and reports their delay, jitter and loss.",
    .size = sizeof(UdpSink),
    .inputs = ORR_INPUTS({"in", receive, "All the packets of one or more flows"}),
    .metrics = ORR_METRICS(
        {"packets", ORR_FIELD(UdpSink, meter.delay), ORR_NUMBER, .doc = "Packets received"},
        {"throughput", ORR_FIELD(UdpSink, bits), ORR_RATE, .unit = "bit/s", .doc = "IP bits received per second"},
        UDP_METRICS(UdpSink, meter., "", false)),
    .setup = setup,
    .symbol = "sink",
};
