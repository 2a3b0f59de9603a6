/* One end of a TCP connection. It makes no engine calls: its owner hands it segments and the time, and after each
 * call takes what it has to send with tcp_next(). Data is counted, not carried, and is read as soon as it is in order.
 * The SYN is number 0, the first byte is number 1, and numbers never wrap. */
#ifndef TCP_TCP_H
#define TCP_TCP_H

#include "tracker.h"

#include <orrery/congestion.h>
#include <orrery/packet.h>

#define TCP_ENDLESS ((uint64_t)1 << 61) /* bytes: more than any run can send */
#define TCP_RETRIES 15
#define TCP_RTO_MAX_SECONDS 60.0
#define TCP_KEEPALIVE_SECONDS 60.0

/* Shared by many connections. */
typedef struct {
    OrrCongestionControl control;
    void *module;
    double seconds_per_tick;
    OrrTime rto_initial, rto_min;
    OrrTime ack_delay; /* 0 acknowledges every segment at once */
    uint32_t mss, window;
    uint32_t initial_window; /* segments */
    bool sack, limited_transmit, byte_counting;
    bool hystart, prr, rack, pacing; /* tcp_complete_config() may overrule these, */
    bool tracks;                     /* and sets this */
    RangeMemory memory;
} TcpConfig;

typedef enum {
    TCP_STEADY,
    TCP_FAST_RECOVERY, /* RFC 5681 and 6582 */
    TCP_SACK_RECOVERY, /* RFC 6675 */
    TCP_SACK_TIMEOUT,  /* RFC 6675, 5.1: slow start, resending only what the receiver lacks */
} TcpPhase;

/* Segments that are owed whatever the window says. */
enum {
    TCP_OWE_ACK = 1, /* may ride on data */
    TCP_OWE_BARE_ACK = 2,
    TCP_OWE_SYN = 4,
    TCP_OWE_RETRANSMISSION = 8,
    TCP_OWE_PROBE = 16,
    TCP_OWE_RESET = 32,
    TCP_OWE_EARLIER_ACK = 64, /* for the data before the last, which was marked otherwise */
    TCP_OWE_LOSS_PROBE = 128,
};

/* The members that every packet touches come first. */
typedef struct {
    const TcpConfig *config;
    uint64_t unacked;            /* SND.UNA */
    uint64_t next;               /* SND.NXT; it goes back after a timeout */
    uint64_t highest;            /* the greatest value that `next` has had */
    uint64_t end;                /* past the last byte written; the FIN's number */
    uint64_t expected;           /* RCV.NXT */
    uint64_t peer_fin;           /* the number of the peer's FIN; 0 until it is seen */
    OrrTime retransmit_deadline; /* ORR_NEVER with nothing outstanding, unless `paused` */
    OrrTime ack_deadline;        /* ORR_NEVER unless an ACK is being delayed */
    uint32_t peer_window;
    uint16_t mss;
    uint8_t owed;
    uint8_t phase;
    uint8_t duplicate_acks;
    uint8_t retries; /* timeouts since the last progress */
    uint8_t silence; /* keepalive intervals since the peer was heard */
    bool closing, failed;
    bool ecn;                  /* wanted, until the handshake; then agreed */
    bool echo_mark;            /* sets ECE until the peer answers with CWR, or see `echoes_each_mark` */
    bool acks_are_ecn_capable; /* as one of the ends counts marks */
    SequenceRanges reassembly; /* received beyond `expected` */
    OrrTime rto;               /* with its back-off */
    uint64_t timed_end;        /* the ACK that ends the round trip being measured; 0 if none is */
    OrrTime timed_since;
    OrrCongestion congestion;
    bool sack, sends_blocks; /* as a sender and as a receiver; agreed like `ecn`, unless the sender needs them */
    bool echoes_each_mark;   /* for a peer that counts marks: ECE says whether the last segment had one */
    bool tracked;            /* it uses `tracker` */
    bool announce_reduction; /* the next new data carries CWR */
    bool reduced_by_mark;
    bool paused;           /* by a mark at a window of one segment: nothing new goes out until the timer expires */
    bool partly_recovered; /* this fast recovery has had a partial ACK */
    double rtt_variation;  /* seconds */
    OrrTime idle_since;
    uint64_t recover;          /* recovery ends, and another may begin, when `unacked` reaches this */
    uint64_t reduced_until;    /* `highest` when the window last fell */
    SequenceRanges scoreboard; /* selectively acknowledged */
    uint64_t resent_until;     /* RFC 6675: HighRxt, RescueRxt and pipe */
    uint64_t rescued_until;
    uint64_t pipe;
    uint64_t latest_arrivals[ORR_SACK_BLOCKS]; /* out of order, the newest first */
    uint64_t earlier_ack;                      /* see TCP_OWE_EARLIER_ACK */
    TcpTracker *tracker;                       /* may be left from an earlier connection */
} Tcp;

typedef struct {
    uint64_t sequence;
    uint16_t length;
    uint8_t control;
    bool retransmission;
    bool ecn_capable;
    bool is_earlier_ack;
} TcpSegment;

/* Works out what follows from the module and the switches. */
void tcp_complete_config(TcpConfig *config);

/* `tcp` is all zero, or an earlier connection whose memory it reuses. `state` is zeroed room for congestion control.
 * The connection then waits for a SYN, unless tcp_connect() follows. */
void tcp_open(Tcp *tcp, const TcpConfig *config, void *state, bool ecn);
void tcp_connect(Tcp *tcp);
void tcp_write(Tcp *tcp, uint64_t bytes, OrrTime now);
/* Sends a FIN after the data. Nothing may be written afterwards. */
void tcp_close(Tcp *tcp);
/* Gives up, and tells the peer with a reset. */
void tcp_abort(Tcp *tcp);

/* `marked` says that the packet met congestion on its way. */
void tcp_receive(Tcp *tcp, const OrrPacketHeader *header, bool marked, OrrTime now);
/* Acts on whatever deadline has come. Gives true for a retransmission timeout. */
bool tcp_expire(Tcp *tcp, OrrTime now);
/* Call every TCP_KEEPALIVE_SECONDS. An end that hears nothing probes its peer, and fails after TCP_RETRIES probes. */
void tcp_keep_alive(Tcp *tcp);

/* Gives the next segment to send now, which then counts as sent, or false if there is none. */
bool tcp_next(Tcp *tcp, OrrTime now, TcpSegment *segment);
/* Fills in TCP's part of a zeroed header. */
void tcp_write_header(const Tcp *tcp, const TcpSegment *segment, OrrPacketHeader *header);

static inline OrrTime earlier_of(OrrTime a, OrrTime b)
{
    return a < b ? a : b;
}

/* Of the two timers that every connection has. A calm one has no others. */
static inline OrrTime tcp_calm_deadline(const Tcp *tcp)
{
    return earlier_of(tcp->ack_deadline, tcp->retransmit_deadline);
}

/* Of the timers that a tracked connection adds, but for pacing. */
static inline OrrTime tcp_tracker_deadline(const TcpTracker *tracker)
{
    return earlier_of(tracker->module_deadline,
                      earlier_of(tracker->rack.reorder_deadline, tracker->rack.probe_deadline));
}

/* When to call tcp_expire(), and then tcp_next(). Ask once that has given false. */
static inline OrrTime tcp_deadline(const Tcp *tcp)
{
    if (!tcp->tracked)
        return tcp_calm_deadline(tcp);
    return earlier_of(tcp_calm_deadline(tcp), earlier_of(tcp_tracker_deadline(tcp->tracker), tcp->tracker->held_until));
}

static inline bool tcp_established(const Tcp *tcp)
{
    return tcp->unacked > 0;
}

static inline bool tcp_peer_closed(const Tcp *tcp)
{
    return tcp->peer_fin && tcp->expected > tcp->peer_fin;
}

/* The bytes of data that have arrived in order. */
static inline uint64_t tcp_received(const Tcp *tcp)
{
    return tcp->expected - (tcp->expected > 0) - tcp_peer_closed(tcp);
}

/* Both FINs are acknowledged, or the connection has failed. */
static inline bool tcp_finished(const Tcp *tcp)
{
    return tcp->failed || (tcp->unacked > tcp->end && tcp_peer_closed(tcp));
}

#endif
