#include "udp_flows.h"

#include "base/containers.h"

#include <orrery/formula.h>
#include <orrery/packet.h>

#include <math.h>
#include <stdlib.h>

static const double patience = 1; /* seconds */

/* What a receiver knows of one stream. */
typedef struct {
    UdpMeter *meter; /* or NULL */
    uint64_t next;   /* past the highest number that is accounted for; 0 until a packet has come */
    OrrTime latest_arrival, latest_delay;
} UdpArrivals;

struct UdpReceiver {
    void *star;
    uint32_t address;
    bool is_preferred;
    UdpMeter *only_meter; /* NULL at a host */
    size_t first, count;  /* the streams that may come */
    UdpArrivals *arrivals;
};

typedef struct UdpFlows {
    VECTOR(UdpStream *) streams; /* by destination and then source, once it is complete */
    VECTOR(UdpReceiver *) receivers;
} UdpFlows;

const OrrMetrics udp_flow_metrics = ORR_METRICS(UDP_METRICS(UdpMeter, , "udp_", true));

/* ---- Setup ---- */

static int by_ends(const void *first, const void *second)
{
    const UdpStream *a = *(UdpStream *const *)first, *b = *(UdpStream *const *)second;
    if (a->to != b->to)
        return a->to < b->to ? -1 : 1;
    if (a->from != b->from)
        return a->from < b->from ? -1 : 1;
    return (a->number > b->number) - (a->number < b->number);
}

static void open_meters(const UdpFlows *flows, UdpReceiver *receiver)
{
    void *star = receiver->star;
    UdpMeter *meter = receiver->only_meter;
    UdpStream *const *streams = flows->streams.items + receiver->first;
    receiver->arrivals = orr_alloc(star, receiver->count, sizeof *receiver->arrivals);
    for (size_t i = 0; i < receiver->count; i++) {
        if (!receiver->only_meter && streams[i]->from && (i == 0 || streams[i]->from != streams[i - 1]->from)) {
            meter = orr_alloc(star, 1, sizeof *meter);
            orr_share_metrics(star, &udp_flow_metrics, meter, flow_name(star, streams[i]->from, streams[i]->to));
        }
        receiver->arrivals[i].meter = meter;
    }
}

static void complete(void *assembly)
{
    UdpFlows *flows = assembly;
    if (!flows->streams.count || !flows->receivers.count)
        return;
    qsort(flows->streams.items, flows->streams.count, sizeof *flows->streams.items, by_ends);
    void *star = flows->receivers.items[0]->star;
    UdpReceiver **hosts = orr_alloc(star, orr_symbol_count(star, "address"), sizeof *hosts);
    for (size_t i = 0; i < flows->receivers.count; i++) {
        UdpReceiver *receiver = flows->receivers.items[i];
        if (receiver->only_meter)
            receiver->count = flows->streams.count;
        else if (receiver->is_preferred || !hosts[receiver->address])
            hosts[receiver->address] = receiver;
    }
    for (size_t i = 0; i < flows->streams.count; i++) {
        UdpReceiver *host = hosts[flows->streams.items[i]->to];
        flows->streams.items[i]->number = (uint32_t)i + 1;
        if (host && !host->count++)
            host->first = i;
    }
    for (size_t i = 0; i < flows->receivers.count; i++)
        open_meters(flows, flows->receivers.items[i]);
}

static UdpFlows *flows_of(void *star)
{
    return orr_assembly(star, "udp flows", sizeof(UdpFlows), complete);
}

void udp_stream_open(void *star, UdpStream *stream)
{
    UdpFlows *flows = flows_of(star);
    STAR_PUSH(star, flows->streams, stream);
    stream->flows = flows;
    stream->number = (uint32_t)flows->streams.count;
}

static UdpReceiver *add_receiver(UdpReceiver wanted)
{
    UdpFlows *flows = flows_of(wanted.star);
    UdpReceiver *receiver = orr_alloc(wanted.star, 1, sizeof *receiver);
    *receiver = wanted;
    STAR_PUSH(wanted.star, flows->receivers, receiver);
    return receiver;
}

UdpReceiver *udp_receiver_at(void *star, uint32_t address, bool is_preferred)
{
    return add_receiver((UdpReceiver){star, address, is_preferred});
}

UdpReceiver *udp_receiver_of_all(void *star, UdpMeter *meter)
{
    return add_receiver((UdpReceiver){star, .only_meter = meter});
}

/* ---- Packets ---- */

static void begin_period(const void *star, UdpStream *stream)
{
    OrrTime length = orr_ticks(star, fmax(patience, orr_seconds(star, 1))), now = orr_now(star);
    stream->sent_earlier[1] = now - stream->period_end < length ? stream->sent_earlier[0] : stream->sent;
    stream->sent_earlier[0] = stream->sent;
    stream->period_end = orr_time_add(now - now % length, length);
}

void udp_stream_stamp(const void *star, UdpStream *stream, OrrParticle *packet)
{
    if (packet->created >= stream->period_end)
        begin_period(star, stream);
    orr_packet_header(packet)->server_slot = stream->number;
    orr_packet_header(packet)->sequence = stream->sent++;
}

static void expect_until(UdpArrivals *arrivals, uint64_t number, uint64_t come)
{
    orr_count(&arrivals->meter->expected, (double)(number - arrivals->next));
    orr_count(&arrivals->meter->lost, (double)(number - arrivals->next - come));
    arrivals->next = number;
}

void udp_measure(UdpReceiver *receiver, const OrrParticle *packet)
{
    const OrrPacketHeader *header = orr_packet_read(packet);
    size_t place = (size_t)header->server_slot - 1 - receiver->first;
    UdpArrivals *arrivals = place < receiver->count ? &receiver->arrivals[place] : NULL;
    UdpMeter *meter = arrivals ? arrivals->meter : receiver->only_meter;
    if (!meter)
        return;
    OrrTime now = orr_now(receiver->star), delay = now - packet->created;
    orr_observe(&meter->delay, orr_seconds(receiver->star, delay));
    if (!arrivals) /* a plug-in's */
        return;
    if (arrivals->next)
        orr_tally(&meter->jitter, orr_seconds(receiver->star, llabs(delay - arrivals->latest_delay)));
    arrivals->latest_arrival = now;
    arrivals->latest_delay = delay;
    if (header->sequence >= arrivals->next)
        expect_until(arrivals, header->sequence + 1, 1);
    else if (meter->lost.total > 0)
        orr_count(&meter->lost, -1);
}

static void write_off_overdue(const UdpFlows *flows, const UdpReceiver *receiver)
{
    const void *star = receiver->star;
    for (size_t i = 0; i < receiver->count; i++) {
        UdpArrivals *arrivals = &receiver->arrivals[i];
        UdpStream stream = *flows->streams.items[receiver->first + i];
        if (!arrivals->next || orr_seconds(star, orr_now(star) - arrivals->latest_arrival) < patience)
            continue;
        if (orr_now(star) >= stream.period_end)
            begin_period(star, &stream);
        if (stream.sent_earlier[1] > arrivals->next && orr_seconds(star, arrivals->latest_delay) < patience)
            expect_until(arrivals, stream.sent_earlier[1], 0);
    }
}

void udp_stream_settle(const void *star, const UdpStream *stream)
{
    const UdpFlows *flows = stream->flows;
    if (stream->number != 1 || orr_settles_for_formula(star)) /* the first does it for all */
        return;
    for (size_t i = 0; i < flows->receivers.count; i++)
        write_off_overdue(flows, flows->receivers.items[i]);
}

const char *flow_name(void *star, uint32_t from, uint32_t to)
{
    return orr_format(star, "flow[%s:%s]", orr_symbol_name(star, "address", from),
                      orr_symbol_name(star, "address", to));
}
