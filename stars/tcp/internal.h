/* What the parts of TCP call in one another. */
#ifndef TCP_INTERNAL_H
#define TCP_INTERNAL_H

#include "tcp.h"

#define TCP_DUPLICATE_THRESHOLD 3

/* Keeps what only loss or a handshake needs out of the path of the common packet. */
#define TCP_RARE __attribute__((noinline))

static inline uint64_t tcp_flight(const Tcp *tcp)
{
    return tcp->next - tcp->unacked;
}

static inline void tcp_restart_timer(Tcp *tcp, OrrTime now)
{
    tcp->retransmit_deadline = tcp->unacked < tcp->highest ? orr_time_add(now, tcp->rto) : ORR_NEVER;
}

/* Sets the congestion window, within its bounds. */
static inline void tcp_set_window(Tcp *tcp, double bytes)
{
    double capped = bytes < tcp->peer_window ? bytes : tcp->peer_window;
    tcp->congestion.window = capped > tcp->mss ? capped : tcp->mss;
}

/* rto.c */
void tcp_measure_round_trip(Tcp *tcp, OrrTime now);
void tcp_back_off(Tcp *tcp);
void tcp_forget_lost_syn(Tcp *tcp);

static inline void tcp_time_round_trip(Tcp *tcp, uint64_t past, OrrTime now)
{
    if (tcp->timed_end)
        return;
    tcp->timed_end = past;
    tcp->timed_since = now;
}

static inline bool tcp_may_fly(const Tcp *tcp, uint64_t flight, double window)
{
    return (double)(int64_t)flight <= window && flight <= tcp->peer_window;
}

/* Gives how much is newly acknowledged. */
static inline uint64_t tcp_accept_ack(Tcp *tcp, uint64_t ack, OrrTime now)
{
    uint64_t acked = ack - tcp->unacked;
    tcp->unacked = ack;
    if (ack == tcp->end)
        tcp->idle_since = now;
    if (ack > tcp->timed_end - 1) /* never, if that is 0 */
        tcp_measure_round_trip(tcp, now);
    return acked;
}

static inline void tcp_grow_window(Tcp *tcp, uint64_t acked, OrrTime now)
{
    const TcpConfig *config = tcp->config;
    if (tcp->congestion.window >= tcp->peer_window)
        return;
    config->control->grow(config->module, &tcp->congestion, (double)(int64_t)acked,
                          (double)now * config->seconds_per_tick);
    tcp_set_window(tcp, tcp->congestion.window);
}

/* For data that comes in order. Gives whether to acknowledge it at once. */
static inline bool tcp_accept_data(Tcp *tcp, uint16_t length, OrrTime now)
{
    tcp->expected += length;
    if (!tcp->config->ack_delay || tcp->ack_deadline != ORR_NEVER)
        return true;
    tcp->ack_deadline = orr_time_add(now, tcp->config->ack_delay);
    return false;
}

/* A header with no echo of a mark and no options. */
static inline void tcp_write_calm_header(const Tcp *tcp, const TcpSegment *segment, OrrPacketHeader *header)
{
    header->sequence = segment->sequence;
    header->ack = tcp->expected;
    header->length = segment->length;
    header->control = segment->control;
    header->window = tcp->config->window;
}

/* recovery.c */
void tcp_recover_on_progress(Tcp *tcp, uint64_t acked, OrrTime now);
void tcp_recover_on_duplicate(Tcp *tcp);
void tcp_recover_on_timeout(Tcp *tcp);
void tcp_answer_mark(Tcp *tcp, OrrTime now);

/* sack.c */
/* Gives whether the header tells of data that was not known to have arrived. */
bool tcp_update_scoreboard(Tcp *tcp, const OrrPacketHeader *header);
/* Whatever is not selectively acknowledged below this number counts as lost. */
uint64_t tcp_lost_until(const Tcp *tcp);
void tcp_set_pipe(Tcp *tcp);
/* The numbers to send next in recovery; an empty range if none are. */
SequenceRange tcp_choose_in_recovery(Tcp *tcp);
void tcp_write_sack_blocks(const Tcp *tcp, OrrPacketHeader *header);

#endif
