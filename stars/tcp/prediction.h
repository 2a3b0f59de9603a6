/* Header prediction, after Jacobson. On a calm connection nearly every segment is the next data or a plain ACK. For
 * those two, these do exactly what tcp_receive() and tcp_next() would, and leave out the questions whose answers are
 * known. */
#ifndef TCP_PREDICTION_H
#define TCP_PREDICTION_H

#include "internal.h"

/* It must see each ACK of its data, so it is calm only as a receiver. */
static inline bool tcp_tracker_is_busy(const Tcp *tcp)
{
    return tcp->unacked < tcp->end + tcp->closing || tcp_tracker_deadline(tcp->tracker) != ORR_NEVER ||
           tcp->tracker->held_until != ORR_NEVER;
}

/* Ask once tcp_next() has given false. The answer holds for as long as only this file's functions are called. */
static inline bool tcp_is_calm(const Tcp *tcp)
{
    if (tcp->tracked && tcp_tracker_is_busy(tcp))
        return false;
    bool repairs = tcp->phase != TCP_STEADY || tcp->next != tcp->highest || tcp->duplicate_acks || tcp->retries ||
                   tcp->reassembly.count || (tcp->sack && tcp->scoreboard.count);
    bool signals = tcp->echo_mark || tcp->announce_reduction; /* a paused end has yet to announce */
    return tcp_established(tcp) && !repairs && !signals && !tcp->peer_fin && !tcp->failed;
}

static inline bool is_ordinary(const Tcp *tcp, const OrrPacketHeader *header)
{
    return (header->control & ~ORR_TCP_PSH) == ORR_TCP_ACK && !header->sack_count && header->sequence == tcp->expected;
}

/* ---- The receiver ---- */

/* The packet must also be unmarked. */
static inline bool tcp_is_next_data(const Tcp *tcp, const OrrPacketHeader *header)
{
    return is_ordinary(tcp, header) && header->length && header->ack == tcp->unacked;
}

/* Gives the ACK to send now, or false if that is delayed. */
static inline bool tcp_take_next_data(Tcp *tcp, const OrrPacketHeader *header, OrrTime now, TcpSegment *ack)
{
    tcp->silence = 0;
    if (!tcp_accept_data(tcp, header->length, now))
        return false;
    tcp->ack_deadline = ORR_NEVER;
    *ack = (TcpSegment){.sequence = tcp->highest, .control = ORR_TCP_ACK, .ecn_capable = tcp->acks_are_ecn_capable};
    return true;
}

/* ---- The sender ---- */

static inline bool tcp_is_plain_ack(const Tcp *tcp, const OrrPacketHeader *header)
{
    return is_ordinary(tcp, header) && !header->length && header->ack > tcp->unacked && header->ack <= tcp->highest;
}

static inline void tcp_take_plain_ack(Tcp *tcp, const OrrPacketHeader *header, OrrTime now)
{
    tcp->silence = 0;
    tcp_grow_window(tcp, tcp_accept_ack(tcp, header->ack, now), now);
    tcp_restart_timer(tcp, now);
}

/* The last segment and the FIN are left to tcp_next(). */
static inline bool tcp_is_at_last_segment(const Tcp *tcp)
{
    return tcp->next + tcp->mss >= tcp->end;
}

static inline bool tcp_has_unsent(const Tcp *tcp)
{
    return tcp->next < tcp->end + tcp->closing;
}

static inline bool tcp_next_whole(Tcp *tcp, OrrTime now, TcpSegment *segment)
{
    uint64_t past = tcp->next + tcp->mss;
    if (tcp_is_at_last_segment(tcp) || !tcp_may_fly(tcp, past - tcp->unacked, tcp->congestion.window))
        return false;
    *segment = (TcpSegment){.sequence = tcp->next, .length = tcp->mss, .control = ORR_TCP_ACK, .ecn_capable = tcp->ecn};
    tcp->next = tcp->highest = past;
    tcp->ack_deadline = ORR_NEVER;
    tcp_time_round_trip(tcp, past, now);
    if (tcp->retransmit_deadline == ORR_NEVER)
        tcp_restart_timer(tcp, now);
    return true;
}

#endif
