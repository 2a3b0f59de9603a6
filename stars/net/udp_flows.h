/* The delay, jitter and loss of UDP flows, measured where they end. As in RTP (RFC 3550, 6.4.1), packets are numbered,
 * and a gap in the numbers counts as loss until it is filled. */
#ifndef NET_UDP_FLOWS_H
#define NET_UDP_FLOWS_H

#include <orrery/star.h>

/* What one source sends to one destination. */
typedef struct {
    uint32_t from, to;
    const struct UdpFlows *flows;
    uint32_t number; /* among all of the run, from 1 */
    uint64_t sent;
    uint64_t sent_earlier[2]; /* before the current period of patience, and before the one that went before */
    OrrTime period_end;
} UdpStream;

typedef struct {
    OrrHistogram delay;
    OrrTally jitter;
    OrrCount expected, lost;
} UdpMeter;

/* clang-format off */
#define UDP_METRICS(Struct, meter, prefix, is_detail) \
    {prefix "delay", ORR_FIELD(Struct, meter delay), .unit = "s", .detail = is_detail, \
     .doc = "Mean time from a UDP packet's sending to its arrival"}, \
    {prefix "delay_p50", ORR_FIELD(Struct, meter delay), ORR_QUANTILE, .quantile = 0.5, .unit = "s", .detail = true, \
     .doc = "The median delay"}, \
    {prefix "delay_p95", ORR_FIELD(Struct, meter delay), ORR_QUANTILE, .quantile = 0.95, .unit = "s", .detail = true, \
     .doc = "The delay that 95% stay within"}, \
    {prefix "delay_p99", ORR_FIELD(Struct, meter delay), ORR_QUANTILE, .quantile = 0.99, .unit = "s", \
     .detail = is_detail, .doc = "The delay that 99% stay within"}, \
    {prefix "jitter", ORR_FIELD(Struct, meter jitter), .unit = "s", .detail = is_detail, \
     .doc = "Mean difference between the delays of successive packets, without its sign (RFC 3550)"}, \
    {prefix "loss", ORR_FIELD(Struct, meter lost), ORR_RATIO, ORR_FIELD(Struct, meter expected), .unit = "%", \
     .detail = is_detail, .doc = "Share of the UDP packets that never came"}
#define UDP_FLOW_ADDITION {&udp_flow_metrics, "flow[A:B].*", "at B, if a UdpSource sends there from A"}
/* clang-format on */
extern const OrrMetrics udp_flow_metrics;

typedef struct UdpReceiver UdpReceiver;

/* In setup. The stream must not move. */
void udp_stream_open(void *star, UdpStream *stream);
/* Numbers a new packet. */
void udp_stream_stamp(const void *star, UdpStream *stream, OrrParticle *packet);
/* In its source's `settle`: counts as lost what is long overdue in a flow that has fallen silent. */
void udp_stream_settle(const void *star, const UdpStream *stream);

/* In setup, for a host: it reports flow[A:B].udp_delay and the like. Of two at one address, the `preferred` does. */
UdpReceiver *udp_receiver_at(void *star, uint32_t address, bool is_preferred);
/* The same for a star that measures whatever comes to it, in one meter. */
UdpReceiver *udp_receiver_of_all(void *star, UdpMeter *meter);
void udp_measure(UdpReceiver *receiver, const OrrParticle *packet);

/* The owner of the metrics of the bytes that go from one address to another. */
const char *flow_name(void *star, uint32_t from, uint32_t to);

#endif
