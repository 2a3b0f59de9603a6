/* RACK-TLP, RFC 8985: a segment is lost once a later one has arrived and its own time is up, and a silent tail is
 * probed. Segments in flight stand in a list in order of sending, so only its head need be looked at. */
#include "internal.h"

/* ---- The list ---- */

void rack_enlist(TcpTracker *tracker, uint64_t number)
{
    Rack *rack = &tracker->rack;
    SentSegment *segment = sent_at(&tracker->sent, number);
    segment->earlier = rack->newest;
    segment->later = 0;
    *(rack->newest ? &sent_at(&tracker->sent, rack->newest)->later : &rack->oldest) = number;
    rack->newest = number;
}

void rack_withdraw(TcpTracker *tracker, const SentSegment *segment)
{
    Rack *rack = &tracker->rack;
    if (segment->fate == SENT_LOST) {
        rack->lost -= segment->length;
        return;
    }
    *(segment->earlier ? &sent_at(&tracker->sent, segment->earlier)->later : &rack->oldest) = segment->later;
    *(segment->later ? &sent_at(&tracker->sent, segment->later)->earlier : &rack->newest) = segment->earlier;
}

/* ---- Finding losses ---- */

static void declare_lost(Tcp *tcp, SentSegment *segment)
{
    Rack *rack = &tcp->tracker->rack;
    rack_withdraw(tcp->tracker, segment);
    segment->fate = SENT_LOST;
    rack->lost += segment->length;
    ranges_add(&rack->to_resend, sent_range(segment), &tcp->config->memory);
}

/* 6.2, step 2. */
void rack_advance(Rack *rack, const SentSegment *delivered, OrrTime now)
{
    rack->rtt = now - delivered->at;
    if (sent_before(rack->order, delivered->order))
        rack->order = delivered->order;
}

/* 6.2, steps 4 and 5. No receiver here sends D-SACKs, so the reordering window never widens. */
static OrrTime due_time(const Tcp *tcp, const SentSegment *segment)
{
    const TcpTracker *tracker = tcp->tracker;
    bool is_sure = tcp->phase != TCP_STEADY || tracker->sacked >= TCP_DUPLICATE_THRESHOLD;
    bool waits = tracker->least_rtt != ORR_NEVER && (tracker->rack.has_seen_reordering || !is_sure);
    return orr_time_add(segment->at, orr_time_add(tracker->rack.rtt, waits ? tracker->least_rtt / 4 : 0));
}

/* The timer is set for the first segment that is in doubt, where the RFC searches for the last. */
static void find_losses(Tcp *tcp, OrrTime now)
{
    Rack *rack = &tcp->tracker->rack;
    rack->reorder_deadline = ORR_NEVER;
    while (rack->oldest) {
        SentSegment *segment = sent_at(&tcp->tracker->sent, rack->oldest);
        if (!sent_before(segment->order, rack->order))
            break;
        if (due_time(tcp, segment) > now) {
            rack->reorder_deadline = due_time(tcp, segment);
            break;
        }
        declare_lost(tcp, segment);
    }
    if (rack->lost && tcp->phase == TCP_STEADY)
        tcp_start_recovery(tcp);
}

/* 6.3. */
void rack_time_out(Tcp *tcp, OrrTime now)
{
    TcpTracker *tracker = tcp->tracker;
    Rack *rack = &tracker->rack;
    SentSegment *first = sent_at(&tracker->sent, tracker->sent.first);
    if (first->fate == SENT_IN_FLIGHT)
        declare_lost(tcp, first);
    while (rack->oldest && due_time(tcp, sent_at(&tracker->sent, rack->oldest)) <= now)
        declare_lost(tcp, sent_at(&tracker->sent, rack->oldest));
    rack->reorder_deadline = ORR_NEVER;
    rack_forget_probe(rack);
}

/* ---- The tail loss probe ---- */

void rack_forget_probe(Rack *rack)
{
    rack->probe_end = 0;
    rack->probe_deadline = ORR_NEVER;
}

static bool wants_probe(const Tcp *tcp)
{
    return tcp->phase == TCP_STEADY && tcp->unacked < tcp->highest && !tcp->tracker->sacked && !tcp->paused;
}

/* 7.2. The peer is taken to delay its ACKs as long as this end does. */
void rack_schedule_probe(Tcp *tcp, OrrTime now)
{
    TcpTracker *tracker = tcp->tracker;
    tracker->rack.probe_deadline = ORR_NEVER;
    if (!wants_probe(tcp))
        return;
    OrrTime wait = tcp_ticks(tcp, tracker->recent_rtt > 0 ? 2 * tracker->recent_rtt : 1);
    if (tracker->sent.past - tracker->sent.first == 1)
        wait = orr_time_add(wait, tcp->config->ack_delay);
    OrrTime due = orr_time_add(now, wait ? wait : 1);
    tracker->rack.probe_deadline = due < tcp->retransmit_deadline ? due : tcp->retransmit_deadline;
}

/* 7.3: new data if there is any, and otherwise the last segment again. */
SequenceRange rack_take_probe(Tcp *tcp)
{
    TcpTracker *tracker = tcp->tracker;
    SequenceRange range = tcp_fresh_segment(tcp);
    tracker->rack.probe_is_repeat = range.start == range.end;
    if (tracker->rack.probe_is_repeat)
        range = sent_range(sent_at(&tracker->sent, tracker->sent.past - 1));
    tracker->rack.probe_end = range.end;
    tracker->rack.may_probe = false;
    return range;
}

/* 7.4.2. If both copies arrived, the second draws a duplicate ACK. Without one, the probe has repaired a loss. */
static void judge_probe(Tcp *tcp, const OrrPacketHeader *header, bool is_progress)
{
    Rack *rack = &tcp->tracker->rack;
    if (!rack->probe_end || header->ack < rack->probe_end)
        return;
    if (rack->probe_is_repeat && header->ack > rack->probe_end)
        tcp_answer_repaired_loss(tcp);
    else if (rack->probe_is_repeat && (is_progress || header->length || header->sack_count))
        return;
    rack->probe_end = 0;
}

/* ---- Events ---- */

void rack_take_ack(Tcp *tcp, const OrrPacketHeader *header, bool is_progress, OrrTime now)
{
    judge_probe(tcp, header, is_progress);
    find_losses(tcp, now);
    if (is_progress || !wants_probe(tcp))
        rack_schedule_probe(tcp, now);
}

void rack_expire(Tcp *tcp, OrrTime now)
{
    Rack *rack = &tcp->tracker->rack;
    if (rack->reorder_deadline <= now) {
        find_losses(tcp, now);
        tcp_reduce_in_proportion(tcp, 0);
    }
    if (rack->probe_deadline > now)
        return;
    rack->probe_deadline = ORR_NEVER;
    if (!wants_probe(tcp))
        return;
    if (!rack->probe_end && rack->may_probe)
        tcp->owed |= TCP_OWE_LOSS_PROBE;
    tcp_restart_timer(tcp, now);
}

/* Some that were taken for lost have turned up since, and are passed over. */
SequenceRange rack_take_lost(Tcp *tcp)
{
    TcpTracker *tracker = tcp->tracker;
    SequenceRanges *waiting = &tracker->rack.to_resend;
    ranges_drop_below(waiting, tcp->unacked);
    while (waiting->count) {
        const SentSegment *segment =
            sent_at(&tracker->sent, sent_find(&tracker->sent, ranges_at(waiting, 0)->start, tcp->mss));
        ranges_drop_below(waiting, segment->end);
        if (segment->fate == SENT_LOST)
            return sent_range(segment);
    }
    return (SequenceRange){0};
}
