/* Writes IPv4, TCP and UDP headers. */
#include "wire_format.h"

#include "hash.h"

#include <math.h>

enum { IP_BYTES = 20, LARGEST_PACKET = 65535, PROTOCOL_TCP = 6, PROTOCOL_UDP = 17 };
enum { HTTP_PORT = 80, DISCARD_PORT = 9, FIRST_CLIENT_PORT = 49152, CLIENT_PORTS = 16384, CLIENT_HOSTS = 253 };
enum { OPTION_NOTHING = 1, OPTION_WINDOW_SCALE = 3, OPTION_SACK_PERMITTED = 4, OPTION_SACK = 5 };

typedef struct {
    uint32_t address, port;
    uint32_t first_sequence;
} WireEnd;

static void put(WireHeaders *headers, unsigned length, uint64_t value)
{
    while (length-- > 0)
        headers->bytes[headers->header_length++] = (unsigned char)(value >> (8 * length));
}

/* RFC 1071. `sum` holds any words that are not among the bytes. */
static void put_checksum(WireHeaders *headers, unsigned at, unsigned from, uint64_t sum)
{
    for (unsigned i = from; i < headers->header_length; i += 2)
        sum += (uint64_t)headers->bytes[i] << 8 | headers->bytes[i + 1];
    while (sum >> 16)
        sum = (sum & 0xffff) + (sum >> 16);
    headers->bytes[at] = (unsigned char)(~sum >> 8);
    headers->bytes[at + 1] = (unsigned char)~sum;
}

/* Node n is the network 10.0.0.0 + 256 n, with its servers at .1 and its clients above. Connections that come to share
 * a port differ in their first sequence numbers, as real ones do. */
static WireEnd end_at(uint32_t node, bool is_server, const OrrPacketHeader *header, bool is_tcp)
{
    WireEnd end = {.address = 10U << 24 | (node & 0xffff) << 8};
    end.address |= is_server ? 1 : 2 + header->client % CLIENT_HOSTS;
    end.port = FIRST_CLIENT_PORT + header->connection % CLIENT_PORTS;
    if (is_server)
        end.port = is_tcp ? HTTP_PORT : DISCARD_PORT;
    end.first_sequence = (uint32_t)hash_pair(end.address, header->connection);
    return end;
}

static void put_ip(WireHeaders *headers, const OrrParticle *particle, unsigned protocol, WireEnd from, WireEnd to)
{
    unsigned flags = particle->kind == ORR_PACKET ? particle->flags : 0;
    put(headers, 1, 0x45);
    put(headers, 1, flags & ORR_PACKET_MARKED ? 3 : flags & ORR_PACKET_ECN_CAPABLE ? 2 : 0);
    put(headers, 2, headers->packet_length);
    put(headers, 2, particle->id);
    put(headers, 2, 0x4000); /* don't fragment */
    put(headers, 1, 64);     /* time to live */
    put(headers, 1, protocol);
    put(headers, 2, 0);
    put(headers, 4, from.address);
    put(headers, 4, to.address);
    put_checksum(headers, 10, 0, 0);
}

/* RFC 7323. An end always offers the same window, so each of its segments implies the shift that its SYN declared. */
static unsigned window_shift(uint32_t window)
{
    unsigned shift = 0;
    while (window >> shift > ORR_UNSCALED_WINDOW && shift < 14)
        shift++;
    return shift;
}

static void put_option(WireHeaders *headers, unsigned kind, unsigned length)
{
    for (unsigned padded = length; padded % 4 != 0; padded++)
        put(headers, 1, OPTION_NOTHING);
    put(headers, 1, kind);
    put(headers, 1, length);
}

static void put_options(WireHeaders *headers, const OrrPacketHeader *header, uint64_t ack)
{
    if (header->control & ORR_TCP_SYN) {
        if (header->sack_permitted)
            put_option(headers, OPTION_SACK_PERMITTED, 2);
        if (header->window > ORR_UNSCALED_WINDOW) {
            put_option(headers, OPTION_WINDOW_SCALE, 3);
            put(headers, 1, window_shift(header->window));
        }
    } else if (header->sack_count) {
        put_option(headers, OPTION_SACK, 2 + 8U * header->sack_count);
        for (unsigned i = 0; i < header->sack_count; i++) {
            put(headers, 4, ack + header->sack[i].start);
            put(headers, 4, ack + header->sack[i].end);
        }
    }
}

static void put_tcp(WireHeaders *headers, const OrrPacketHeader *header, WireEnd from, WireEnd to)
{
    uint64_t ack = to.first_sequence + header->ack;
    uint32_t window = header->window >> (header->control & ORR_TCP_SYN ? 0 : window_shift(header->window));
    put(headers, 4, from.first_sequence + header->sequence);
    put(headers, 4, header->control & ORR_TCP_ACK ? ack : 0);
    put(headers, 1, (ORR_TCP_HEADER_BYTES - IP_BYTES + orr_tcp_option_bytes(header)) / 4 << 4);
    put(headers, 1, header->control & ~(unsigned)ORR_TCP_END_OF_ANSWER);
    put(headers, 2, window < ORR_UNSCALED_WINDOW ? window : ORR_UNSCALED_WINDOW);
    put(headers, 4, 0); /* checksum and urgent pointer */
    put_options(headers, header, ack);
}

WireHeaders wire_headers(const OrrParticle *particle)
{
    bool is_packet = particle->kind == ORR_PACKET;
    const OrrPacketHeader *header = is_packet ? orr_packet_read(particle) : &(const OrrPacketHeader){0};
    bool is_tcp = is_packet && !(particle->flags & ORR_PACKET_UDP) && !particle->part;
    bool to_server = !is_tcp || (particle->flags & ORR_PACKET_TO_SERVER);
    WireEnd from = end_at(particle->source, !to_server, header, is_tcp);
    WireEnd to = end_at(particle->destination, to_server, header, is_tcp);
    unsigned protocol = is_tcp ? PROTOCOL_TCP : PROTOCOL_UDP;
    unsigned least = is_tcp ? ORR_TCP_HEADER_BYTES + orr_tcp_option_bytes(header) : ORR_UDP_HEADER_BYTES;

    WireHeaders headers = {.packet_length = (unsigned)fmin(fmax(round(particle->size), least), LARGEST_PACKET)};
    unsigned segment_length = headers.packet_length - IP_BYTES;
    put_ip(&headers, particle, protocol, from, to);
    put(&headers, 2, from.port);
    put(&headers, 2, to.port);
    if (is_tcp) {
        put_tcp(&headers, header, from, to);
        put_checksum(&headers, IP_BYTES + 16, IP_BYTES,
                     (uint64_t)from.address + to.address + protocol + segment_length);
    } else {
        put(&headers, 2, segment_length);
        put(&headers, 2, 0); /* over IPv4, no checksum */
    }
    return headers;
}
