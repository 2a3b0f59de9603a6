/* A particle of kind ORR_PACKET is an IP packet. Its addresses are the particle's `source` and `destination`, and its
 * `size` counts every IP byte. Routers and links need only those and `flags`; the rest is in the payload. */
#ifndef ORRERY_PACKET_H
#define ORRERY_PACKET_H

#include <orrery/particle.h>

#include <stdbool.h>

/* The bits of a packet's `flags`. */
enum {
    ORR_PACKET_TO_SERVER = ORR_FORWARDING_FLAG, /* for its destination's server side, not the client side */
    ORR_PACKET_ECN_CAPABLE = 2,                 /* RFC 3168, ECT: a queue may mark it in place of dropping it */
    ORR_PACKET_MARKED = 4,                      /* RFC 3168, CE */
    ORR_PACKET_UDP = 8, /* of the header, only `connection`, `client`, `length` and `client_slot`, its flow, count */
    ORR_PACKET_CIRCUIT = 16,  /* follows the route that it carries: see orr_circuit() */
    ORR_PACKET_TRANSFER = 32, /* belongs to a one-way transfer, whose sender is the client */
};

/* The bits of a header's `control`, with the values that they have on the wire (RFC 9293, 3.1). */
enum {
    ORR_TCP_FIN = 0x01,
    ORR_TCP_SYN = 0x02,
    ORR_TCP_RST = 0x04,
    ORR_TCP_PSH = 0x08,
    ORR_TCP_ACK = 0x10,
    ORR_TCP_END_OF_ANSWER = 0x20, /* not on the wire: stands for the length that a real answer would state */
    ORR_TCP_ECE = 0x40,
    ORR_TCP_CWR = 0x80,
};

#define ORR_TCP_HEADER_BYTES 40 /* IPv4 and TCP, without options */
#define ORR_UDP_HEADER_BYTES 28 /* IPv4 and UDP */
#define ORR_SACK_BLOCKS 3
#define ORR_UNSCALED_WINDOW 65535 /* the largest that needs no window-scale option (RFC 7323) */

/* Bytes that arrived out of order: from ack + start up to, but not including, ack + end. */
typedef struct {
    uint32_t start, end;
} OrrSackBlock;

typedef struct __attribute__((may_alias)) {
    uint32_t connection;  /* counted by the client's node, and the same both ways: hash it, or make a port of it */
    uint32_t client_slot; /* where each end keeps the connection, so that neither has to search */
    uint32_t server_slot;
    uint16_t length; /* bytes of data */
    uint8_t control;
    uint8_t sack_count : 2;
    uint8_t sack_permitted : 1; /* on a SYN */
    uint8_t needs_sack : 1;     /* likewise, but not on the wire: these two stand for setting up the peer to match */
    uint8_t needs_each_mark : 1;
    uint64_t ack, sequence; /* each direction's SYN is number 0, and the numbers never wrap */
    uint32_t window;        /* bytes, not scaled */
    uint32_t client;        /* which of its node's clients has the connection */
    union {
        OrrSackBlock sack[ORR_SACK_BLOCKS];
        unsigned char opening[ORR_SACK_BLOCKS * sizeof(OrrSackBlock)]; /* on a SYN: the application's own */
    };
} OrrPacketHeader;

_Static_assert(sizeof(OrrPacketHeader) <= ORR_PAYLOAD_SIZE, "the header fits in a particle");

static inline OrrPacketHeader *orr_packet_header(OrrParticle *packet)
{
    return (OrrPacketHeader *)(void *)packet->payload;
}

static inline const OrrPacketHeader *orr_packet_read(const OrrParticle *packet)
{
    return (const OrrPacketHeader *)(const void *)packet->payload;
}

/* The bytes of TCP options, each padded to whole words, that a packet's size includes. A SYN has SACK-permitted and
 * window scale where it needs them; any other segment has its SACK blocks. */
static inline unsigned orr_tcp_option_bytes(const OrrPacketHeader *header)
{
    if (header->control & ORR_TCP_SYN)
        return (header->sack_permitted ? 4U : 0U) + (header->window > ORR_UNSCALED_WINDOW ? 4U : 0U);
    return header->sack_count ? 4U + 8U * header->sack_count : 0U;
}

#endif
