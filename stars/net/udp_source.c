/* UdpSource: datagrams at given mean rates, whatever becomes of them. */
#include "foresight.h"
#include "fractal.h"
#include "hash.h"
#include "udp_flows.h"

#include <orrery/packet.h>
#include <orrery/redrawing.h>
#include <orrery/star.h>

#include <math.h>

#define USUAL_HURST 0.75 /* the parameter's default */

typedef enum { CONSTANT, POISSON, SUPFRP } UdpPattern;

typedef struct {
    uint32_t destination;
    OrrPace pace;     /* in ticks for each mean gap, or under supfrp for each cutoff of one process */
    UdpStream stream; /* not open at a rate of 0 */
} UdpFlow;

typedef struct {
    OrrOutput out;
    OrrSymbol source, job_class;
    OrrSymbols destinations;
    OrrList rates;
    double size, hurst, shape;
    UdpPattern pattern;
    int64_t processes;
    UdpFlow *flows;
    uint32_t senders, port;
    OrrRandom random;
    OrrTimer timer; /* its tag is the flow's number */
    OrrCount packets, bits;
} UdpSource;

static OrrTime redraw_poisson_gap(void *star, OrrTag tag, OrrTime left)
{
    (void)left;
    UdpSource *self = star;
    return orr_pace_time(&self->flows[tag.number].pace, orr_exponential(&self->random));
}

static void setup(void *star)
{
    UdpSource *self = star;
    size_t count = self->destinations.count;
    if (self->rates.count != 1 && self->rates.count != count)
        orr_fail_as(star, "out-of-range", "rate", "there are %zu rates for %zu destinations; give one, or one for each",
                    self->rates.count, count);
    if (self->pattern != SUPFRP && self->hurst != USUAL_HURST)
        orr_fail_as(star, "no-effect", "hurst",
                    "only the pattern supfrp has a Hurst parameter; choose it, or leave that out");
    self->shape = fractal_shape(self->hurst);
    self->random = orr_stream(star, "gaps");
    if (self->pattern == POISSON)
        orr_allow_redrawing(&self->timer, redraw_poisson_gap);
    self->port = hash_of_path(orr_path(star));
    self->flows = orr_alloc(star, count + 1, sizeof *self->flows);
    for (size_t i = 0; i < count; i++) {
        double rate = self->rates.items[self->rates.count == 1 ? 0 : i];
        UdpFlow *flow = &self->flows[i];
        flow->destination = self->destinations.items[i].number;
        flow->pace.ticks_per_byte = 8 * self->size / rate / orr_seconds(star, 1);
        if (flow->pace.ticks_per_byte < 1)
            orr_fail_as(star, "out-of-range", "rate", "%g bit/s is more than a packet for each tick of the clock",
                        rate);
        if (self->pattern == SUPFRP)
            flow->pace.ticks_per_byte *= (double)self->processes / fractal_mean_gap(self->shape);
        flow->stream = (UdpStream){self->source.number, flow->destination};
        if (rate > 0)
            udp_stream_open(star, &flow->stream);
    }
}

static bool is_among(OrrList peers, OrrSymbol sender)
{
    for (size_t i = 0; i < peers.count; i++)
        if (peers.items[i] == sender.number)
            return true;
    return false;
}

static void check_destinations(void *star)
{
    UdpSource *self = star;
    NextStop first = next_stop(star, orr_block(star));
    for (const UdpFlow *flow = self->flows; flow < self->flows + self->destinations.count; flow++) {
        if (isinf(flow->pace.ticks_per_byte))
            continue;
        NextStop end = check_journey(star, "destination", (Journey){first, flow->destination});
        if (end.kind != STOP_CLIENTS || is_among(end.peers, self->source))
            continue;
        if (!self->source.number)
            orr_fail_as(star, "missing-parameter", NULL,
                        "%s takes packets only from its peers; give this star a 'source', and list that there",
                        orr_block_path(end.block));
        orr_fail_as(star, "unknown-node", "destination",
                    "it sends from '%s', which is not among the peers of %s; add that to the list",
                    orr_symbol_name(star, "address", self->source.number), orr_block_path(end.block));
    }
}

static void wait_for(UdpSource *self, OrrTag tag, double units)
{
    OrrTime gap = orr_pace_time(&self->flows[tag.number].pace, units);
    if (gap != ORR_NEVER)
        orr_wake_after(&self->timer, gap, tag);
}

/* Every flow starts in its steady state; constant ones at a random phase, so that they do not march in step. */
static void start(void *star)
{
    UdpSource *self = star;
    uint64_t processes = self->pattern == SUPFRP ? (uint64_t)self->processes : 1;
    for (uint64_t flow = 0; flow < self->destinations.count; flow++) {
        for (uint64_t process = 0; process < processes && isfinite(self->flows[flow].pace.ticks_per_byte); process++) {
            double uniform = orr_uniform(&self->random);
            double first = self->pattern == CONSTANT  ? uniform
                           : self->pattern == POISSON ? -log(uniform)
                                                      : fractal_first_gap(self->shape, uniform);
            wait_for(self, (OrrTag){flow}, first);
        }
    }
}

static double next_gap(UdpSource *self)
{
    if (self->pattern == CONSTANT)
        return 1;
    double exponential = orr_exponential(&self->random);
    return self->pattern == POISSON ? exponential : fractal_gap(self->shape, exponential);
}

static void send_datagram(void *star, OrrTag tag)
{
    UdpSource *self = star;
    OrrParticle *packet = orr_particle(star);
    packet->kind = ORR_PACKET;
    packet->flags = ORR_PACKET_UDP;
    packet->size = self->size;
    packet->job_class = (uint16_t)self->job_class.number;
    packet->source = self->source.number;
    packet->destination = self->flows[tag.number].destination;
    OrrPacketHeader *header = orr_packet_header(packet);
    header->length = (uint16_t)(self->size - ORR_UDP_HEADER_BYTES);
    /* A flow stands for many senders, whom ECMP spreads over its routes. */
    header->connection = self->senders++;
    header->client_slot = self->port + (uint32_t)tag.number;
    udp_stream_stamp(star, &self->flows[tag.number].stream, packet);
    orr_count(&self->packets, 1);
    orr_count(&self->bits, 8 * self->size);
    orr_send(&self->out, packet);
    wait_for(self, tag, next_gap(self));
}

static void settle(void *star)
{
    const UdpSource *self = star;
    for (size_t i = 0; i < self->destinations.count; i++)
        udp_stream_settle(star, &self->flows[i].stream);
}

const OrrStarClass udp_source_star = {
    .name = "UdpSource",
    .doc = "Sends UDP packets at a constant rate, as a Poisson stream, or as a self-similar aggregate.",
    .size = sizeof(UdpSource),
    .params = ORR_PARAMS(
        {"source", ORR_FIELD(UdpSource, source), .family = "address", .optional = true,
         .doc = "Address that the packets come from"},
        {"destination", ORR_FIELD(UdpSource, destinations), .family = "address", .value = "''",
         .doc = "Address that they go to, or a list for several flows"},
        {"rate", ORR_FIELD(UdpSource, rates), .unit = "bit/s", .range = "[0, inf)",
         .doc = "Mean rate of each flow in IP bits, or a list with one for each"},
        {"size", ORR_FIELD(UdpSource, size), .unit = "B", .value = "1500B", .range = "[28, 65535]",
         .doc = "Size of a packet, with its 28 bytes of headers"},
        {"pattern", ORR_FIELD(UdpSource, pattern), .value = "constant", .choices = "constant poisson supfrp",
         .doc = "Even gaps, exponential gaps, or a superposition of fractal renewal processes"},
        {"hurst", ORR_FIELD(UdpSource, hurst), .value = "0.75", .range = "(0.5, 1)",
         .doc = "The Hurst parameter under supfrp"},
        {"processes", ORR_FIELD(UdpSource, processes), .value = "10", .range = "[1, 1000000]",
         .doc = "How many processes make up a flow under supfrp; more of them move the bursts to longer time scales"},
        {"job_class", ORR_FIELD(UdpSource, job_class), .family = "job_class", .optional = true,
         .doc = "The class of its packets"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(UdpSource, out), .doc = "New packets"}),
    .timers = ORR_TIMERS({ORR_FIELD(UdpSource, timer), send_datagram}),
    .metrics = ORR_METRICS(
        {"packets", ORR_FIELD(UdpSource, packets), .doc = "Packets sent"},
        {"throughput", ORR_FIELD(UdpSource, bits), ORR_RATE, .unit = "bit/s", .doc = "IP bits sent per second"}),
    .setup = setup,
    .after_setup = check_destinations,
    .start = start,
    .settle = settle,
    .symbol = "source",
};
