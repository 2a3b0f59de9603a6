/* Chooses the next segment to send, and writes its header. */
#include "internal.h"

/* Any segment carries the latest acknowledgement. */
static bool send_control(Tcp *tcp, uint64_t sequence, unsigned control, TcpSegment *segment)
{
    tcp->owed &= (uint8_t)~TCP_OWE_ACK;
    tcp->ack_deadline = ORR_NEVER;
    *segment = (TcpSegment){.sequence = sequence, .control = (uint8_t)control};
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
    if (tcp->ecn && length && !segment->retransmission) { /* RFC 3168, 6.1.4 and 6.1.5 */
        segment->ecn_capable = true;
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
    if (pay(tcp, TCP_OWE_BARE_ACK))
        return send_control(tcp, tcp->highest, ORR_TCP_ACK, segment);
    if (pay(tcp, TCP_OWE_PROBE))
        return send_control(tcp, tcp->highest - 1, ORR_TCP_ACK, segment);
    pay(tcp, TCP_OWE_RETRANSMISSION);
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

bool tcp_next(Tcp *tcp, OrrTime now, TcpSegment *segment)
{
    if (tcp->owed > TCP_OWE_ACK)
        return send_owed(tcp, now, segment);
    if (tcp->phase >= TCP_SACK_RECOVERY) {
        if (!tcp->failed && send_in_recovery(tcp, now, segment))
            return true;
    } else {
        SequenceRange unsent = {tcp->next, tcp->end + tcp->closing};
        if (unsent.start < unsent.end && window_allows_more(tcp) && tcp_established(tcp) && !tcp->failed)
            return send_range(tcp, unsent, now, segment);
    }
    return tcp->owed && send_control(tcp, tcp->highest, ORR_TCP_ACK, segment);
}

void tcp_write_header(const Tcp *tcp, const TcpSegment *segment, OrrPacketHeader *header)
{
    tcp_write_calm_header(tcp, segment, header);
    header->control |= tcp->echo_mark ? ORR_TCP_ECE : 0;
    if (!tcp->sack)
        return;
    /* Blocks ride on bare ACKs alone, so that no packet outgrows the MSS. */
    if (segment->control & ORR_TCP_SYN)
        header->sack_permitted = true;
    else if (tcp->reassembly.count && !segment->length)
        tcp_write_sack_blocks(tcp, header);
}
