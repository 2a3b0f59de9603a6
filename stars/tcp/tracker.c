/* Follows each segment from its sending to its ACK, and makes a sample of each ACK. The delivery rate is that of
 * Cheng, Cardwell, Hassas Yeganeh and Jacobson's draft "Delivery Rate Estimation". */
#include "internal.h"

TCP_RARE void tcp_open_tracker(Tcp *tcp)
{
    const RangeMemory *memory = &tcp->config->memory;
    if (!tcp->tracker) {
        tcp->tracker = memory->resize(memory->owner, NULL, 1, sizeof(TcpTracker));
        *tcp->tracker = (TcpTracker){0};
    }
    TcpTracker *tracker = tcp->tracker;
    *tracker = (TcpTracker){
        .sent = {tracker->sent.items, tracker->sent.capacity, 1, 1},
        .least_rtt = ORR_NEVER,
        .rack.to_resend = ranges_reuse(tracker->rack.to_resend),
    };
    tcp_stop_tracker(tcp);
}

void tcp_stop_tracker(Tcp *tcp)
{
    TcpTracker *tracker = tcp->tracker;
    tracker->held_until = tracker->module_deadline = ORR_NEVER;
    tracker->rack.reorder_deadline = tracker->rack.probe_deadline = ORR_NEVER;
}

uint64_t tcp_in_network(const Tcp *tcp)
{
    const TcpTracker *tracker = tcp->tracker;
    if (tcp->config->rack)
        return tracker->undelivered - tracker->rack.lost;
    if (tcp->sack)
        return tcp->phase == TCP_STEADY ? tracker->undelivered : tcp->pipe;
    return tcp_flight(tcp) - lesser(tracker->overtaken, tcp_flight(tcp));
}

/* ---- The module ---- */

void tcp_heed_module(Tcp *tcp, OrrTime now)
{
    double wake_at = tcp->congestion.wake_at;
    OrrTime *deadline = &tcp->tracker->module_deadline;
    if (!(wake_at > 0) || tcp->failed) {
        *deadline = ORR_NEVER;
        return;
    }
    OrrTime asked = tcp_ticks(tcp, wake_at); /* one that is overdue waits a tick, so that time moves on */
    *deadline = asked > now || asked == *deadline ? asked : orr_time_add(now, 1);
}

/* Fast recovery without SACK inflates the window past the receiver's, which is left as it is. */
static void bound_window(Tcp *tcp, double before)
{
    if (tcp->congestion.window != before)
        tcp_set_window(tcp, tcp->congestion.window);
}

static void start_module(Tcp *tcp, OrrTime now)
{
    const TcpConfig *config = tcp->config;
    double before = tcp->congestion.window;
    if (config->control.start)
        config->control.start(config->module, &tcp->congestion, tcp_seconds(tcp, now));
    bound_window(tcp, before);
}

TCP_RARE void tcp_expire_tracked(Tcp *tcp, OrrTime now)
{
    const TcpConfig *config = tcp->config;
    if (tcp->tracker->module_deadline <= now) {
        double before = tcp->congestion.window;
        tcp->tracker->module_deadline = ORR_NEVER;
        tcp->congestion.wake_at = 0;
        config->control.wake(config->module, &tcp->congestion, tcp_seconds(tcp, now));
        bound_window(tcp, before);
    }
    if (config->rack)
        rack_expire(tcp, now);
}

/* ---- Sending ---- */

static void note_round_trip(Tcp *tcp, OrrTime ticks, double seconds)
{
    TcpTracker *tracker = tcp->tracker;
    tracker->least_rtt = ticks < tracker->least_rtt ? ticks : tracker->least_rtt;
    tracker->recent_rtt += tracker->recent_rtt > 0 ? (seconds - tracker->recent_rtt) / 8 : seconds;
    tracker->rack.may_probe = true;
}

TCP_RARE void tcp_track_handshake(Tcp *tcp, OrrTime now)
{
    double rtt = tcp->congestion.latest_rtt;
    if (rtt > 0)
        note_round_trip(tcp, tcp_ticks(tcp, rtt), rtt);
    start_module(tcp, now);
}

TCP_RARE void tcp_track_writing(Tcp *tcp, OrrTime now)
{
    TcpTracker *tracker = tcp->tracker;
    uint64_t flight = tcp_in_network(tcp);
    if (tcp->next >= tcp->end && (double)flight < tcp->congestion.window && !tracker->rack.lost)
        tracker->limited_until = greater(tracker->delivered + flight, 1);
    if (tcp->unacked == tcp->end)
        start_module(tcp, now);
}

static void stamp(Tcp *tcp, uint64_t number, OrrTime now)
{
    TcpTracker *tracker = tcp->tracker;
    SentSegment *segment = sent_at(&tracker->sent, number);
    segment->at = now;
    segment->delivered = tracker->delivered;
    segment->delivered_at = tracker->delivered_at;
    segment->interval_start = tracker->interval_start;
    segment->order = ++tracker->order;
    segment->fate = SENT_IN_FLIGHT;
    segment->application_limited = tracker->limited_until != 0;
    if (tcp->config->rack)
        rack_enlist(tracker, number);
}

/* Without RACK a repeat may be cut otherwise than the first copies were. It then counts for all that it touches. */
static void restamp(Tcp *tcp, SequenceRange range, OrrTime now)
{
    SentSegments *sent = &tcp->tracker->sent;
    for (uint64_t number = sent_find(sent, range.start, tcp->mss); number < sent->past; number++) {
        SentSegment *segment = sent_at(sent, number);
        if (sent_range(segment).start >= range.end)
            break;
        if (segment->fate == SENT_DELIVERED)
            continue;
        if (tcp->config->rack)
            rack_withdraw(tcp->tracker, segment);
        segment->repeated = true;
        stamp(tcp, number, now);
    }
}

void tcp_track_sending(Tcp *tcp, SequenceRange range, OrrTime now)
{
    TcpTracker *tracker = tcp->tracker;
    SentSegments *sent = &tracker->sent;
    uint64_t recorded = range.start;
    if (sent->first == sent->past)
        tracker->interval_start = tracker->delivered_at = now;
    else
        recorded = sent_at(sent, sent->past - 1)->end;
    if (range.start < recorded)
        restamp(tcp, range, now);
    if (range.end > recorded) {
        uint64_t number = sent_append(sent, &tcp->config->memory);
        SentSegment *segment = sent_at(sent, number);
        segment->end = range.end;
        segment->length = (uint16_t)(range.end - recorded);
        segment->repeated = false;
        tracker->undelivered += segment->length;
        stamp(tcp, number, now);
    }
    tracker->reduction.sent += (double)(int64_t)(range.end - range.start);
}

/* ---- ACKs ---- */

/* What one ACK newly reports. A segment counts as delivered once its last byte is. */
typedef struct {
    OrrTime now;
    uint64_t bytes;
    uint64_t forward_most;
    const SentSegment *latest; /* in order of sending */
} DeliveryNews;

static inline void deliver(Tcp *tcp, SentSegment *segment, DeliveryNews *delivery)
{
    TcpTracker *tracker = tcp->tracker;
    if (tcp->config->rack) {
        rack_withdraw(tracker, segment);
        tracker->rack.has_seen_reordering |= segment->end < tracker->rack.forward_most && !segment->repeated;
        delivery->forward_most = greater(delivery->forward_most, segment->end);
    }
    segment->fate = SENT_DELIVERED;
    delivery->bytes += segment->length;
    bool is_for_earlier_copy = segment->repeated && delivery->now - segment->at < tracker->least_rtt;
    if (!is_for_earlier_copy && (!delivery->latest || sent_before(delivery->latest->order, segment->order)))
        delivery->latest = segment;
}

static void deliver_in_order(Tcp *tcp, uint64_t ack, DeliveryNews *delivery)
{
    SentSegments *sent = &tcp->tracker->sent;
    for (; sent->first < sent->past && sent_at(sent, sent->first)->end <= ack; sent->first++) {
        SentSegment *segment = sent_at(sent, sent->first);
        if (segment->fate == SENT_DELIVERED)
            tcp->tracker->sacked--;
        else
            deliver(tcp, segment, delivery);
    }
}

/* Visits only what the scoreboard lacks, as a block is reported again and again while it grows. Gives whether
 * there was any. */
static bool deliver_block(Tcp *tcp, SequenceRange block, DeliveryNews *delivery)
{
    SentSegments *sent = &tcp->tracker->sent;
    SequenceRange news = ranges_gap(&tcp->scoreboard, block.start);
    if (news.start >= block.end)
        return false;
    while (news.start < block.end) {
        for (uint64_t number = sent_find(sent, news.start, tcp->mss);
             number < sent->past && sent_at(sent, number)->end <= lesser(news.end, block.end); number++) {
            deliver(tcp, sent_at(sent, number), delivery);
            tcp->tracker->sacked++;
        }
        news = news.end < block.end ? ranges_gap(&tcp->scoreboard, news.end) : (SequenceRange){block.end};
    }
    ranges_add(&tcp->scoreboard, block, &tcp->config->memory);
    return true;
}

static bool deliver_blocks(Tcp *tcp, const OrrPacketHeader *header, DeliveryNews *delivery)
{
    bool has_news = false;
    ranges_drop_below(&tcp->scoreboard, header->ack);
    for (unsigned i = 0; i < header->sack_count; i++) {
        SequenceRange block = tcp_sack_block(tcp, header, i), *last = &tcp->tracker->last_blocks[i];
        if (block.start != last->start || block.end != last->end)
            has_news |= deliver_block(tcp, *last = block, delivery);
    }
    return has_news;
}

/* RFC 6937, section 2: without SACK a duplicate ACK stands for a segment, which a later ACK must not count again. */
static uint64_t estimate_delivery(Tcp *tcp, const OrrPacketHeader *header, uint64_t in_order)
{
    TcpTracker *tracker = tcp->tracker;
    if (tcp_is_duplicate_ack(tcp, header)) {
        uint64_t bytes = tracker->overtaken + tcp->mss < tracker->undelivered ? tcp->mss : 0;
        tracker->overtaken += bytes;
        return bytes;
    }
    uint64_t counted = lesser(tracker->overtaken, in_order - lesser(in_order, tcp->mss));
    if (in_order)
        tracker->overtaken = header->ack < tcp->recover ? tracker->overtaken - counted : 0;
    return in_order - counted;
}

/* The rate is taken over the longer of the times in which that data was sent and acknowledged, as ACKs may bunch. */
static void measure(Tcp *tcp, const SentSegment *latest, OrrTime now, OrrAckSample *sample)
{
    TcpTracker *tracker = tcp->tracker;
    if (!latest->repeated) {
        sample->rtt = tcp_seconds(tcp, now - latest->at);
        note_round_trip(tcp, now - latest->at, sample->rtt);
    }
    OrrTime sending = latest->at - latest->interval_start, acknowledging = now - latest->delivered_at;
    OrrTime interval = sending > acknowledging ? sending : acknowledging;
    if (interval >= tracker->least_rtt && interval > 0)
        sample->delivery_rate = (double)(int64_t)(tracker->delivered - latest->delivered) / tcp_seconds(tcp, interval);
    tracker->interval_start = latest->at;
    sample->total_when_sent = (double)(int64_t)latest->delivered;
    sample->application_limited = latest->application_limited;
    sample->ends_round = latest->delivered >= tracker->round_end;
    if (sample->ends_round)
        tracker->round_end = tracker->delivered;
}

bool tcp_begin_sample(Tcp *tcp, const OrrPacketHeader *header, OrrTime now, OrrAckSample *sample)
{
    TcpTracker *tracker = tcp->tracker;
    double acked = (double)(int64_t)(greater(header->ack, tcp->unacked) - tcp->unacked);
    *sample = (OrrAckSample){.now = tcp_seconds(tcp, now),
                             .acked = acked,
                             .marked = header->control & ORR_TCP_ECE ? acked : 0,
                             .flight_before = (double)(int64_t)tcp_in_network(tcp)};
    DeliveryNews delivery = {now, .forward_most = tracker->rack.forward_most};
    deliver_in_order(tcp, header->ack, &delivery);
    bool has_news =
        tcp->sack && (header->sack_count || tcp->scoreboard.count) && deliver_blocks(tcp, header, &delivery);
    tracker->undelivered -= delivery.bytes;
    tracker->rack.forward_most = delivery.forward_most;

    uint64_t bytes = tcp->sack ? delivery.bytes : estimate_delivery(tcp, header, delivery.bytes);
    if (!bytes)
        return has_news;
    tracker->delivered += bytes;
    tracker->delivered_at = now;
    if (tracker->delivered > tracker->limited_until)
        tracker->limited_until = 0;
    sample->delivered = (double)(int64_t)bytes;
    sample->total_delivered = (double)(int64_t)tracker->delivered;
    if (delivery.latest)
        measure(tcp, delivery.latest, now, sample);
    if (delivery.latest && tcp->config->rack)
        rack_advance(&tracker->rack, delivery.latest, now);
    return has_news;
}

void tcp_end_sample(Tcp *tcp, OrrAckSample *sample)
{
    const TcpConfig *config = tcp->config;
    if (!config->control.acknowledged || sample->delivered == 0)
        return;
    sample->flight = (double)(int64_t)tcp_in_network(tcp);
    double vanished = sample->flight_before - sample->delivered - sample->flight;
    sample->lost = vanished > 0 ? vanished : 0;
    if (tcp->phase == TCP_FAST_RECOVERY || tcp->phase == TCP_SACK_RECOVERY)
        sample->repair = ORR_REPAIR_FAST;
    else if (tcp->phase == TCP_SACK_TIMEOUT || tcp->next < tcp->highest)
        sample->repair = ORR_REPAIR_TIMEOUT;
    double before = tcp->congestion.window;
    config->control.acknowledged(config->module, &tcp->congestion, sample);
    bound_window(tcp, before);
}
