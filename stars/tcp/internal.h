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

static inline double tcp_seconds(const Tcp *tcp, OrrTime ticks)
{
    return (double)ticks * tcp->config->seconds_per_tick;
}

/* The nearest tick; ORR_NEVER for what is too large. */
static inline OrrTime tcp_ticks(const Tcp *tcp, double seconds)
{
    double ticks = seconds / tcp->config->seconds_per_tick + 0.5;
    return ticks < (double)ORR_NEVER ? (OrrTime)ticks : ORR_NEVER;
}

static inline bool tcp_module_owns_window(const Tcp *tcp)
{
    return !tcp->config->control.grow;
}

/* RFC 5681, section 2. A keepalive probe, which lies before `expected`, is not one. */
static inline bool tcp_is_duplicate_ack(const Tcp *tcp, const OrrPacketHeader *header)
{
    return header->ack == tcp->unacked && tcp->unacked < tcp->highest && !header->length &&
           !(header->control & ORR_TCP_FIN) && header->sequence >= tcp->expected;
}

/* The next segment that was never sent, if the receiver has room for it; otherwise an empty range. */
static inline SequenceRange tcp_fresh_segment(const Tcp *tcp)
{
    uint64_t past = lesser(tcp->highest + tcp->mss, tcp->end);
    bool fits = tcp->highest < tcp->end + tcp->closing && past <= tcp->unacked + tcp->peer_window;
    return (SequenceRange){tcp->highest, fits ? past + (past == tcp->end && tcp->closing) : tcp->highest};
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

/* recovery.c */
void tcp_grow_by_segments(Tcp *tcp, uint64_t acked, OrrTime now);

static inline void tcp_grow_once(Tcp *tcp, uint64_t acked, OrrTime now)
{
    const TcpConfig *config = tcp->config;
    if (tcp->congestion.window >= tcp->peer_window)
        return;
    config->control.grow(config->module, &tcp->congestion, (double)(int64_t)acked, tcp_seconds(tcp, now));
    tcp_set_window(tcp, tcp->congestion.window);
}

static inline void tcp_grow_window(Tcp *tcp, uint64_t acked, OrrTime now)
{
    if (tcp->config->byte_counting && acked > tcp->mss)
        tcp_grow_by_segments(tcp, acked, now);
    else
        tcp_grow_once(tcp, acked, now);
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
void tcp_start_recovery(Tcp *tcp);
void tcp_recover_on_timeout(Tcp *tcp, OrrTime now);
void tcp_answer_repaired_loss(Tcp *tcp);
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

static inline bool tcp_pipe_has_room(const Tcp *tcp)
{
    return (double)(tcp->pipe + tcp->mss) <= tcp->congestion.window;
}

/* The part of a block that is outstanding, which may be none. */
static inline SequenceRange tcp_sack_block(const Tcp *tcp, const OrrPacketHeader *header, unsigned index)
{
    return (SequenceRange){greater(header->ack + header->sack[index].start, tcp->unacked),
                           lesser(header->ack + header->sack[index].end, tcp->highest)};
}

/* ---- Only for a tracked connection ---- */

/* tracker.c */
void tcp_open_tracker(Tcp *tcp);
/* Cancels its timers. */
void tcp_stop_tracker(Tcp *tcp);
/* The bytes that are sent, and neither delivered nor taken for lost. */
uint64_t tcp_in_network(const Tcp *tcp);
/* Sets the timer of a module that has `wake`, once all its operations have been called. */
void tcp_heed_module(Tcp *tcp, OrrTime now);
void tcp_expire_tracked(Tcp *tcp, OrrTime now);
void tcp_track_handshake(Tcp *tcp, OrrTime now);
/* Before more data is added. */
void tcp_track_writing(Tcp *tcp, OrrTime now);
void tcp_track_sending(Tcp *tcp, SequenceRange range, OrrTime now);
/* Before and after TCP acts on an ACK. The first stands in for tcp_update_scoreboard(), and the second hands the
 * sample to the module. */
bool tcp_begin_sample(Tcp *tcp, const OrrPacketHeader *header, OrrTime now, OrrAckSample *sample);
void tcp_end_sample(Tcp *tcp, OrrAckSample *sample);

/* rack.c */
void rack_enlist(TcpTracker *tracker, uint64_t number);
/* The segment is about to be delivered, lost or sent again. */
void rack_withdraw(TcpTracker *tracker, const SentSegment *segment);
/* `delivered` is the last to be sent of those that an ACK newly reports. */
void rack_advance(Rack *rack, const SentSegment *delivered, OrrTime now);
void rack_take_ack(Tcp *tcp, const OrrPacketHeader *header, bool is_progress, OrrTime now);
void rack_expire(Tcp *tcp, OrrTime now);
void rack_time_out(Tcp *tcp, OrrTime now);
void rack_schedule_probe(Tcp *tcp, OrrTime now);
void rack_forget_probe(Rack *rack);
/* These give a segment that must then be sent: the lowest that is lost, if any is, and a probe. */
SequenceRange rack_take_lost(Tcp *tcp);
SequenceRange rack_take_probe(Tcp *tcp);

/* hystart.c: after the module has grown the window. */
void tcp_temper_slow_start(Tcp *tcp, const OrrAckSample *sample, double window_before);
/* prr.c: sets the window, if PRR is on and has a recovery to govern. */
void tcp_reduce_in_proportion(Tcp *tcp, double delivered);
/* pacing.c: a segment has been sent. */
void tcp_pace(Tcp *tcp, uint16_t length, OrrTime now);

#endif
