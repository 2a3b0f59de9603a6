/* The part of a star that runs TCP connections: their parameters, memory, timers and packets.
 * A TcpHost is the first member of its star, so a pointer to one is a pointer to the other. */
#ifndef TCP_HOST_H
#define TCP_HOST_H

#include "prediction.h"
#include "slab.h"
#include "variants.h"

#include <orrery/shortcuts.h>
#include <orrery/star.h>

#define TCP_CACHED_SOCKETS 256 /* about as many as stay in the cache */

/* What a connection adds to its flow's metrics. */
typedef struct {
    OrrCount retransmissions, timeouts;
} TcpRepairs;

/* The first member of its star's record of a connection. */
typedef struct TcpSocket {
    uint32_t connection, client_slot, server_slot, client; /* as in the packet's header */
    uint32_t slot;                                         /* one of those two */
    uint32_t peer;                                         /* its address */
    bool open, traced;
    bool calm;             /* open, not traced, and as tcp_is_calm() says */
    bool marks_end;        /* the last byte written so far ends an answer: see ORR_TCP_END_OF_ANSWER */
    uint8_t packet_flags;  /* of all that it sends; its host's, unless its star says otherwise */
    uint16_t job_class;    /* likewise; by default none */
    OrrTime wake;          /* its slot's earliest wake-up; 0 if it has none */
    OrrTime *line_free_at; /* the line that it sends on, which it may share */
    Tcp tcp;
    TcpRepairs *repairs;
    OrrTime release;                  /* its slot's latest wake-up for pacing */
    OrrTime pause, leaves_at;         /* by jitter: the pause, below 0 at first, and when its last segment's ends */
    struct TcpSocket *next_in_bucket; /* of a SocketIndex */
} TcpSocket;

typedef struct TcpHost TcpHost;

/* What sets one kind of host apart. */
typedef struct {
    size_t socket_size;
    bool is_client;
    /* The connection has closed or failed at time `at`, and its record is about to be reused. */
    void (*ended)(TcpHost *host, TcpSocket *socket, OrrTime at);
    /* A client writes the `opening` of its SYN. */
    void (*write_opening)(const TcpSocket *socket, OrrPacketHeader *syn);
} TcpRole;

struct TcpHost {
    OrrSymbol address;
    uint8_t packet_flags;
    bool delays; /* by a line or by jitter */
    OrrOutput out;
    OrrPace pace; /* of each line that its sockets send on */
    double jitter_ticks;
    Slab sockets;
    OrrTimer deadlines, keepalive;
    OrrTimer releases; /* apart from the deadlines, which each of them would otherwise displace */
    OrrRandom pauses;
    bool keepalive_set;
    const TcpRole *role;
    TcpConfig *configs; /* one for each of `variants` */
    size_t state_size;  /* the most that any variant keeps for a connection */
    FILE *trace;
    struct TcpHosts *all; /* of the run */
    uint64_t opened;      /* connections so far */

    OrrModules variants;
    double mss, window, rto_initial, rto_min, ack_delay, jitter;
    int64_t initial_window;
    bool sack, delayed_ack, limited_transmit, byte_counting, hystart, prr, rack, pacing;
};

/* clang-format off */
#define TCP_LATER_MEMBER .group = "tcp", .joined_later = true
#define TCP_HOST_PARAMS \
    {"address", ORR_FIELD(TcpHost, address), .family = "address", .doc = "Its node's name in the network"}, \
    {"tcp", ORR_FIELD(TcpHost, variants), .value = "newreno", .family = ORR_CONGESTION_FAMILY, \
     .doc = "Congestion control: tahoe, reno, newreno, cubic, dctcp, bbr or a plug-in's; of a list, the last is the " \
            "usual one", \
     .group = "tcp"}, \
    {"mss", ORR_FIELD(TcpHost, mss), "B", "1460B", "[1, 65495]", "The most data in one segment", .group = "tcp"}, \
    {"window", ORR_FIELD(TcpHost, window), "B", "65535B", "[1, 1073725440]", \
     "The receiver's window, and its peer's first slow-start threshold", .group = "tcp"}, \
    {"initial_window", ORR_FIELD(TcpHost, initial_window), NULL, "1", "[1, 1000000]", \
     "The first congestion window, in segments", .group = "tcp"}, \
    {"rto_initial", ORR_FIELD(TcpHost, rto_initial), "s", "1s", "(0, 60]", \
     "The retransmission timeout before any round trip is measured", .group = "tcp"}, \
    {"rto_min", ORR_FIELD(TcpHost, rto_min), "s", "200ms", "(0, 60]", \
     "The least retransmission timeout", .group = "tcp"}, \
    {"sack", ORR_FIELD(TcpHost, sack), .value = "false", \
     .doc = "Selective acknowledgements, if both ends have them", .group = "tcp"}, \
    {"delayed_ack", ORR_FIELD(TcpHost, delayed_ack), .value = "false", \
     .doc = "Acknowledges every second segment", .group = "tcp"}, \
    {"ack_delay", ORR_FIELD(TcpHost, ack_delay), "s", "40ms", "(0, 0.5]", \
     "The longest that a delayed ACK waits", .group = "tcp"}, \
    {"limited_transmit", ORR_FIELD(TcpHost, limited_transmit), .value = "false", \
     .doc = "Sends new data on the first two duplicate ACKs (RFC 3042)", .group = "tcp"}, \
    {"byte_counting", ORR_FIELD(TcpHost, byte_counting), .value = "false", \
     .doc = "Grows the window by the segments that an ACK covers, not by the ACK (RFC 3465)", TCP_LATER_MEMBER}, \
    {"hystart", ORR_FIELD(TcpHost, hystart), .value = "false", \
     .doc = "Leaves the first slow start when the round trip rises (HyStart++, RFC 9406)", TCP_LATER_MEMBER}, \
    {"prr", ORR_FIELD(TcpHost, prr), .value = "false", \
     .doc = "Spreads the cut of the window over a recovery (proportional rate reduction, RFC 6937)", TCP_LATER_MEMBER}, \
    {"rack", ORR_FIELD(TcpHost, rack), .value = "false", \
     .doc = "Finds losses by time, probes a silent tail, and turns SACK on (RACK-TLP, RFC 8985)", TCP_LATER_MEMBER}, \
    {"pacing", ORR_FIELD(TcpHost, pacing), .value = "false", \
     .doc = "Spreads each window over the round trip", TCP_LATER_MEMBER}, \
    {"jitter", ORR_FIELD(TcpHost, jitter), "s", "0s", "[0, 1]", \
     "The longest random pause before a segment of data is sent; the order is kept", TCP_LATER_MEMBER}
#define TCP_HOST_OUTPUT {"out", ORR_FIELD(TcpHost, out), .delayed = true, .doc = "Packets for the network"}
#define TCP_HOST_TIMERS \
    {ORR_FIELD(TcpHost, deadlines), tcp_host_wake}, {ORR_FIELD(TcpHost, keepalive), tcp_host_keep_alive}, \
    {ORR_FIELD(TcpHost, releases), tcp_host_release}
/* clang-format on */
void tcp_host_wake(void *star, OrrTag slot);
void tcp_host_release(void *star, OrrTag slot);
void tcp_host_keep_alive(void *star, OrrTag tag);

/* `line_rate` is in bit/s. */
void tcp_host_setup(TcpHost *host, const TcpRole *role, double line_rate);

/* The caller fills in the header's members, `peer`, `line_free_at`, `repairs` and its own members. */
TcpSocket *tcp_host_open(TcpHost *host, size_t variant, bool ecn);
/* Call after anything is done to a connection: sends what it has to send, sets its timer, and ends it if it has
 * finished. `at` is the connection's time, which may be ahead of the engine's. */
void tcp_host_transmit(TcpHost *host, TcpSocket *socket, OrrTime at);
/* These do all that a packet needs on a calm connection, which stays calm or is told otherwise. */
void tcp_host_take_next_data(TcpHost *host, TcpSocket *socket, OrrParticle *packet, OrrTime at);
void tcp_host_take_plain_ack(TcpHost *host, TcpSocket *socket, OrrParticle *packet, OrrTime at);
/* Lets a connection's deadlines pass, up to a time ahead of the engine's. Gives false if that ends it. */
bool tcp_host_run_ahead(TcpHost *host, TcpSocket *socket, OrrTime until);
/* Answers and releases a packet that belongs to no open connection. */
void tcp_host_answer_stray(TcpHost *host, OrrParticle *packet);
/* Ends the run over a particle that no TCP host can take. */
_Noreturn void tcp_host_refuse(TcpHost *host, const OrrParticle *particle);

/* phases.c. The first is part of tcp_host_setup(), and the second is for each host's `finish`. */
void tcp_host_enrol(TcpHost *host);
void tcp_host_warn_of_phases(TcpHost *host);

/* In `start`: creates the file that `traced` sockets write to. */
void tcp_trace_open(TcpHost *host, const char *param, const char *name);
/* `header` is NULL for an event that is not a segment. */
void tcp_trace(TcpHost *host, const TcpSocket *socket, const char *event, const OrrPacketHeader *header, OrrTime at);

static inline void tcp_host_check(TcpHost *host, const OrrParticle *particle)
{
    bool other_side = (particle->flags & ORR_PACKET_TO_SERVER) == host->packet_flags;
    if (particle->kind != ORR_PACKET || particle->destination != host->address.number || other_side)
        tcp_host_refuse(host, particle);
}

/* The record that a packet names, whether or not it holds that packet's connection. */
static inline TcpSocket *tcp_host_socket(const TcpHost *host, const OrrParticle *packet, bool is_client)
{
    uint32_t slot = is_client ? orr_packet_read(packet)->client_slot : orr_packet_read(packet)->server_slot;
    return slot < host->sockets.count ? slab_at(&host->sockets, slot) : NULL;
}

static inline void tcp_host_fetch(const TcpSocket *socket, const OrrParticle *packet)
{
    __builtin_prefetch(&orr_packet_read(packet)->sequence);
    __builtin_prefetch(socket);
    __builtin_prefetch((const char *)socket + CACHE_LINE);
    __builtin_prefetch((const char *)socket + 2 * CACHE_LINE);
    __builtin_prefetch(socket + 1);
}

/* In a large network each connection has left the cache by its next packet. So its record is sent for two packets
 * ahead, and its line, which only the record can name, one packet ahead. */
static inline void tcp_host_look_ahead(const TcpHost *host, bool is_client)
{
    const OrrParticle *next = orr_glimpse(host, 0), *later = orr_glimpse(host, 1);
    const TcpSocket *socket = later ? tcp_host_socket(host, later, is_client) : NULL;
    if (socket)
        tcp_host_fetch(socket, later);
    socket = next && is_client ? tcp_host_socket(host, next, is_client) : NULL;
    if (socket)
        __builtin_prefetch(socket->line_free_at);
}

/* The open connection that the packet belongs to. */
static inline TcpSocket *tcp_host_find(const TcpHost *host, const OrrParticle *packet, bool is_client)
{
    TcpSocket *socket = tcp_host_socket(host, packet, is_client);
    if (!socket)
        return NULL;
    if (host->sockets.count > TCP_CACHED_SOCKETS) {
        tcp_host_fetch(socket, packet);
        tcp_host_look_ahead(host, is_client);
    }
    bool matches = socket->connection == orr_packet_read(packet)->connection && socket->peer == packet->source;
    return socket->open && matches ? socket : NULL;
}

/* Hands a packet to its connection at time `at`, and releases it. */
static inline void tcp_host_deliver(TcpHost *host, TcpSocket *socket, OrrParticle *packet, OrrTime at)
{
    tcp_receive(&socket->tcp, orr_packet_read(packet), packet->flags & ORR_PACKET_MARKED, at);
    if (socket->traced)
        tcp_trace(host, socket, "receive", orr_packet_read(packet), at);
    orr_release(host, packet);
}

#endif
