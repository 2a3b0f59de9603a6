/* Chooses the next segment to send, and writes its header. */
#include "internal.h"

/* Any segment carries the latest acknowledgement. */
static bool send_control(Tcp *tcp, uint64_t sequence, unsigned control, TcpSegment *segment)
{
    tcp->owed &= (uint8_t)~TCP_OWE_ACK;
    tcp->ack_deadline = ORR_NEVER;
    *segment =
        (TcpSegment){.sequence = sequence, .control = (uint8_t)control, .ecn_capable = tcp->acks_are_ecn_capable};
    return true;
}

/* Starts the clocks for a segment that takes up numbers, as far as `past`. */
static void record_sending(Tcp *tcp, TcpSegment *segment, uint64_t past, OrrTime now)
{
    segment->retransmission = segment->sequence < tcp->highest;
    if (segment->retransmission)
        tcp->timed_end = 0; /* Karn's rule */
    else if (tcp->phase == TCP_STEADY)
        tcp_time_round_trip(tcp, past, now);
    tcp->next = greater(tcp->next, past);
    tcp->highest = greater(tcp->highest, past);
    if (tcp->retransmit_deadline == ORR_NEVER)
        tcp_restart_timer(tcp, now);
}

/* Sends the first segment of a range, which may end with the FIN's number. */
static inline bool send_range(Tcp *tcp, SequenceRange range, OrrTime now, TcpSegment *segment)
{
    uint64_t past = lesser(lesser(range.end, tcp->end), range.start + tcp->mss);
    uint16_t length = (uint16_t)(past - range.start);
    unsigned control = ORR_TCP_ACK;
    if (past == tcp->end) {
        control |= (length ? ORR_TCP_PSH : 0U) | (range.end > past ? ORR_TCP_FIN : 0U);
        past = range.end;
    }
    send_control(tcp, range.start, control, segment);
    segment->length = length;
    record_sending(tcp, segment, past, now);
    segment->ecn_capable = tcp->ecn && length && !segment->retransmission; /* RFC 3168, 6.1.4 and 6.1.5 */
    if (segment->ecn_capable) {
        segment->control |= tcp->announce_reduction ? ORR_TCP_CWR : 0;
        tcp->announce_reduction = false;
    }
    return true;
}

static bool send_syn(Tcp *tcp, OrrTime now, TcpSegment *segment)
{
    unsigned control = tcp->expected ? ORR_TCP_SYN | ORR_TCP_ACK : ORR_TCP_SYN;
    if (tcp->ecn)
        control |= tcp->expected ? ORR_TCP_ECE : ORR_TCP_ECE | ORR_TCP_CWR;
    send_control(tcp, 0, control, segment);
    record_sending(tcp, segment, 1, now);
    return true;
}

static bool pay(Tcp *tcp, unsigned debt)
{
    bool owed = tcp->owed & debt;
    tcp->owed &= (uint8_t)~debt;
    return owed;
}

TCP_RARE static bool send_owed(Tcp *tcp, OrrTime now, TcpSegment *segment)
{
    if (pay(tcp, TCP_OWE_RESET))
        return send_control(tcp, tcp->highest, ORR_TCP_RST | ORR_TCP_ACK, segment);
    if (pay(tcp, TCP_OWE_SYN))
        return send_syn(tcp, now, segment);
    if (pay(tcp, TCP_OWE_EARLIER_ACK)) {
        *segment = (TcpSegment){tcp->highest, .control = ORR_TCP_ACK, .ecn_capable = true, .is_earlier_ack = true};
        return true;
    }
    if (pay(tcp, TCP_OWE_BARE_ACK))
        return send_control(tcp, tcp->highest, ORR_TCP_ACK, segment);
    if (pay(tcp, TCP_OWE_PROBE))
        return send_control(tcp, tcp->highest - 1, ORR_TCP_ACK, segment);
    if (pay(tcp, TCP_OWE_LOSS_PROBE))
        return send_range(tcp, rack_take_probe(tcp), now, segment);
    pay(tcp, TCP_OWE_RETRANSMISSION);
    if (tcp->config->rack)
        return send_range(tcp, rack_take_lost(tcp), now, segment);
    SequenceRange gap = ranges_gap(&tcp->scoreboard, tcp->unacked);
    return send_range(tcp, (SequenceRange){tcp->unacked, lesser(gap.end, tcp->highest)}, now, segment);
}

TCP_RARE static bool send_in_recovery(Tcp *tcp, OrrTime now, TcpSegment *segment)
{
    SequenceRange range = tcp_choose_in_recovery(tcp);
    if (range.start == range.end)
        return false;
    send_range(tcp, range, now, segment);
    tcp->pipe += segment->length + (segment->control & ORR_TCP_FIN);
    return true;
}

/* Only whole segments go out, but for the last of the data. */
static bool window_allows_more(const Tcp *tcp)
{
    uint64_t flight = lesser(tcp->next + tcp->mss, tcp->end) - tcp->unacked;
    double window = tcp->congestion.window;
    if (tcp->duplicate_acks && tcp->config->limited_transmit) /* RFC 3042 */
        window += tcp->duplicate_acks * tcp->mss;
    return tcp_may_fly(tcp, flight, window) && !tcp->paused;
}

static bool has_room_for_unsent(const Tcp *tcp)
{
    return tcp->next < tcp->end + tcp->closing && window_allows_more(tcp) && tcp_established(tcp) && !tcp->failed;
}

static bool send_any_ack(Tcp *tcp, TcpSegment *segment)
{
    return tcp->owed && send_control(tcp, tcp->highest, ORR_TCP_ACK, segment);
}

static inline bool send_next(Tcp *tcp, OrrTime now, TcpSegment *segment)
{
    if (tcp->owed > TCP_OWE_ACK)
        return send_owed(tcp, now, segment);
    if (tcp->phase >= TCP_SACK_RECOVERY) {
        if (!tcp->failed && send_in_recovery(tcp, now, segment))
            return true;
    } else if (has_room_for_unsent(tcp)) {
        return send_range(tcp, (SequenceRange){tcp->next, tcp->end + tcp->closing}, now, segment);
    }
    return send_any_ack(tcp, segment);
}

/* ---- Tracked connections ---- */

/* Whether the windows let a segment go. In RFC 6675's recovery there may yet be none to send. */
static bool is_ready(const Tcp *tcp)
{
    if (tcp->unacked == tcp->end + tcp->closing || tcp->failed || !tcp_established(tcp))
        return false;
    if (!tcp->config->rack)
        return tcp->phase >= TCP_SACK_RECOVERY ? tcp_pipe_has_room(tcp) : has_room_for_unsent(tcp);
    SequenceRange fresh = tcp_fresh_segment(tcp);
    bool repairs = tcp->tracker->rack.lost;
    uint64_t length = repairs ? tcp->mss : lesser(fresh.end, tcp->end) - fresh.start;
    return (repairs || (fresh.start < fresh.end && !tcp->paused)) &&
           (double)(int64_t)(tcp_in_network(tcp) + length) <= tcp->congestion.window;
}

/* Only when something is owed or the connection is ready. */
static bool send_owed_or_ready(Tcp *tcp, OrrTime now, TcpSegment *segment)
{
    if (tcp->config->rack && tcp->owed <= TCP_OWE_ACK)
        return send_range(tcp, tcp->tracker->rack.lost ? rack_take_lost(tcp) : tcp_fresh_segment(tcp), now, segment);
    return send_next(tcp, now, segment);
}

__attribute__((flatten)) TCP_RARE static bool send_tracked(Tcp *tcp, OrrTime now, TcpSegment *segment)
{
    bool probes = tcp->owed & TCP_OWE_LOSS_PROBE;
    if (!send_owed_or_ready(tcp, now, segment))
        return false;
    segment->ecn_capable |= tcp->config->control.counts_marks;
    uint64_t past = segment->sequence + segment->length + (segment->control & ORR_TCP_FIN);
    if (past == segment->sequence)
        return true;
    tcp_track_sending(tcp, (SequenceRange){segment->sequence, past}, now);
    tcp_pace(tcp, segment->length, now);
    if (!tcp->config->rack || probes)
        return true;
    if (!segment->retransmission)
        rack_schedule_probe(tcp, now);
    else if (segment->sequence == tcp->unacked) /* a repeat of a repeat gets a whole timeout too */
        tcp_restart_timer(tcp, now);
    return true;
}

/* Most calls find only an ACK to send, or nothing, and so end here. Pacing holds back nothing that is owed. */
static inline bool next_tracked(Tcp *tcp, OrrTime now, TcpSegment *segment)
{
    TcpTracker *tracker = tcp->tracker;
    if (tcp->owed & (TCP_OWE_SYN | TCP_OWE_RETRANSMISSION | TCP_OWE_LOSS_PROBE))
        return send_tracked(tcp, now, segment);
    if (tcp->owed > TCP_OWE_ACK)
        return send_owed(tcp, now, segment);
    bool is_early = now < tracker->release_at;
    bool ready = (is_early && tracker->held_until == tracker->release_at) || is_ready(tcp); /* it is asked again then */
    if (ready && !is_early && send_tracked(tcp, now, segment))
        return true;
    tracker->held_until = ready && is_early ? tracker->release_at : ORR_NEVER;
    if (tcp->config->control.wake)
        tcp_heed_module(tcp, now);
    return send_any_ack(tcp, segment);
}

bool tcp_next(Tcp *tcp, OrrTime now, TcpSegment *segment)
{
    return tcp->tracked ? next_tracked(tcp, now, segment) : send_next(tcp, now, segment);
}

void tcp_write_header(const Tcp *tcp, const TcpSegment *segment, OrrPacketHeader *header)
{
    tcp_write_calm_header(tcp, segment, header);
    header->control |= tcp->echo_mark != segment->is_earlier_ack ? ORR_TCP_ECE : 0;
    if (segment->is_earlier_ack) {
        header->ack = tcp->earlier_ack;
    } else if (segment->control & ORR_TCP_SYN) {
        header->sack_permitted = tcp->sack;
        header->needs_sack = tcp->config->rack;
        header->needs_each_mark = tcp->config->control.counts_marks;
    } else if (tcp->reassembly.count && tcp->sends_blocks && !segment->length) {
        tcp_write_sack_blocks(tcp, header); /* on bare ACKs alone, so that no packet outgrows the MSS */
    }
}
