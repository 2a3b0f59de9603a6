/* What an arriving segment does: the handshake, acknowledgements, and reassembly. */
#include "internal.h"

#include <string.h>

/* ---- The handshake ---- */

static void agree_on_options(Tcp *tcp, const OrrPacketHeader *syn)
{
    /* RFC 3168, 6.1.1: a SYN asks for ECN with ECE and CWR, and a SYN-ACK accepts with ECE alone. */
    unsigned ecn_bits = syn->control & ORR_TCP_ACK ? ORR_TCP_ECE : ORR_TCP_ECE | ORR_TCP_CWR;
    tcp->ecn = tcp->ecn && (syn->control & (ORR_TCP_ECE | ORR_TCP_CWR)) == ecn_bits;
    tcp->sends_blocks = (tcp->sack && syn->sack_permitted) || syn->needs_sack;
    tcp->sack = (tcp->sack && syn->sack_permitted) || tcp->config->rack;
    tcp->echoes_each_mark = syn->needs_each_mark;
    tcp->acks_are_ecn_capable |= tcp->echoes_each_mark;
    tcp->peer_window = syn->window;
    tcp->mss = (uint16_t)lesser(tcp->config->mss, syn->window);
    tcp->congestion.mss = tcp->mss;
    tcp->congestion.threshold = syn->window;
    tcp->expected = 1;
}

TCP_RARE static void establish(Tcp *tcp, OrrTime now)
{
    /* RFC 5681, 3.1: one segment only, if the SYN was lost. */
    tcp_set_window(tcp, tcp->congestion.mss * (tcp->retries ? 1 : tcp->config->initial_window));
    if (tcp->timed_end)
        tcp_measure_round_trip(tcp, now);
    else if (tcp->retries)
        tcp_forget_lost_syn(tcp);
    tcp->unacked = 1;
    tcp->retries = 0;
    tcp->idle_since = now;
    tcp->retransmit_deadline = ORR_NEVER;
    if (tcp->tracked)
        tcp_track_handshake(tcp, now);
}

TCP_RARE static void receive_syn_or_reset(Tcp *tcp, const OrrPacketHeader *header, OrrTime now)
{
    if (header->control & ORR_TCP_RST) {
        tcp_abort(tcp);
        tcp->owed = 0;
        return;
    }
    if (!tcp->expected)
        agree_on_options(tcp, header);
    if (!tcp_established(tcp) && (header->control & ORR_TCP_ACK))
        establish(tcp, now);
    tcp->owed |= tcp_established(tcp) ? TCP_OWE_BARE_ACK : TCP_OWE_SYN;
}

/* ---- Acknowledgements ---- */

static void accept_progress(Tcp *tcp, const OrrPacketHeader *header, OrrTime now)
{
    uint64_t acked = tcp_accept_ack(tcp, header->ack, now);
    tcp->next = greater(tcp->next, header->ack);
    tcp->retries = 0;
    tcp->duplicate_acks = 0;

    bool may_grow = tcp->phase == TCP_STEADY || tcp->phase == TCP_SACK_TIMEOUT;
    if (may_grow && !(header->control & ORR_TCP_ECE) && !tcp_module_owns_window(tcp))
        tcp_grow_window(tcp, acked, now);
    if (tcp->phase != TCP_STEADY)
        tcp_recover_on_progress(tcp, acked, now);
    else if (!tcp->paused || tcp->unacked < tcp->highest)
        tcp_restart_timer(tcp, now);
}

/* Gives whether it is a duplicate, as TCP without SACK has it. With SACK, only news of further data makes one (RFC
 * 6675, section 2). */
static inline bool accept_ack(Tcp *tcp, const OrrPacketHeader *header, OrrTime now)
{
    if (header->ack <= tcp->unacked)
        return tcp_is_duplicate_ack(tcp, header);
    accept_progress(tcp, header, now);
    return false;
}

static inline void count_duplicates(Tcp *tcp, bool duplicate)
{
    if (duplicate)
        tcp_recover_on_duplicate(tcp);
    if (tcp->phase >= TCP_SACK_RECOVERY)
        tcp_set_pipe(tcp);
}

TCP_RARE static void receive_tracked_ack(Tcp *tcp, const OrrPacketHeader *header, OrrTime now)
{
    OrrAckSample sample;
    bool has_news = tcp_begin_sample(tcp, header, now, &sample);
    double window = tcp->congestion.window;
    bool duplicate = accept_ack(tcp, header, now);
    if (tcp->config->hystart)
        tcp_temper_slow_start(tcp, &sample, window);
    if (tcp->config->rack)
        rack_take_ack(tcp, header, sample.acked > 0, now);
    else
        count_duplicates(tcp, tcp->sack ? has_news : duplicate);
    if (tcp->phase != TCP_STEADY && (sample.delivered > 0 || (tcp->owed & TCP_OWE_RETRANSMISSION)))
        tcp_reduce_in_proportion(tcp, sample.delivered);
    tcp_end_sample(tcp, &sample);
}

static void receive_ack(Tcp *tcp, const OrrPacketHeader *header, OrrTime now)
{
    if (!tcp->tracked) {
        bool duplicate = accept_ack(tcp, header, now);
        if (tcp->sack)
            duplicate = (header->sack_count || tcp->scoreboard.count) && tcp_update_scoreboard(tcp, header);
        count_duplicates(tcp, duplicate);
    } else if (tcp->unacked < tcp->highest || tcp->tracker->rack.probe_end) {
        receive_tracked_ack(tcp, header, now);
    }
    if (header->control & ORR_TCP_ECE)
        tcp_answer_mark(tcp, now);
}

/* ---- Data ---- */

/* RFC 5681, 4.2: whatever is out of order, old, or fills a gap is acknowledged at once. So is a FIN. */
TCP_RARE static void reassemble(Tcp *tcp, const OrrPacketHeader *header)
{
    SequenceRange range = {header->sequence, header->sequence + header->length};
    uint64_t window_end = tcp->expected + tcp->config->window;
    if ((header->control & ORR_TCP_FIN) && range.end <= window_end)
        tcp->peer_fin = range.end++;
    else
        range.end = lesser(range.end, window_end);

    SequenceRanges *held = &tcp->reassembly;
    bool beyond_a_gap = range.start > tcp->expected;
    if (!beyond_a_gap && !held->count) { /* as is usual for a FIN */
        tcp->expected = greater(tcp->expected, range.end);
    } else if (!beyond_a_gap) {
        tcp->expected = ranges_gap(held, greater(tcp->expected, range.end)).start;
        ranges_drop_below(held, tcp->expected);
    } else if (range.start < range.end) {
        ranges_add(held, range, &tcp->config->memory);
        memmove(tcp->latest_arrivals + 1, tcp->latest_arrivals, (ORR_SACK_BLOCKS - 1) * sizeof(uint64_t));
        tcp->latest_arrivals[0] = range.start;
    }
    tcp->owed |= held->count ? TCP_OWE_BARE_ACK : TCP_OWE_ACK;
}

/* RFC 8257, 3.2: a change is acknowledged at once, and so is what still waited for its ACK before it. */
TCP_RARE static void change_echo(Tcp *tcp)
{
    tcp->owed |= tcp->ack_deadline == ORR_NEVER ? TCP_OWE_ACK : TCP_OWE_ACK | TCP_OWE_EARLIER_ACK;
    tcp->earlier_ack = tcp->expected;
    tcp->echo_mark = !tcp->echo_mark;
}

static void receive_data(Tcp *tcp, const OrrPacketHeader *header, bool marked, OrrTime now)
{
    if (marked != tcp->echo_mark) {
        if (tcp->echoes_each_mark)
            change_echo(tcp);
        else if (tcp->ecn) /* RFC 3168, 6.1.3 */
            tcp->echo_mark = marked || !(header->control & ORR_TCP_CWR);
    }
    if (header->sequence != tcp->expected || tcp->reassembly.count || (header->control & ORR_TCP_FIN))
        reassemble(tcp, header);
    else if (tcp_accept_data(tcp, header->length, now))
        tcp->owed |= TCP_OWE_ACK;
}

void tcp_receive(Tcp *tcp, const OrrPacketHeader *header, bool marked, OrrTime now)
{
    tcp->silence = 0;
    if (header->control & (ORR_TCP_SYN | ORR_TCP_RST)) {
        receive_syn_or_reset(tcp, header, now);
        return;
    }
    if (header->ack > tcp->highest)
        return;
    if (!tcp_established(tcp)) {
        if (!tcp->expected)
            return;
        establish(tcp, now);
    }
    receive_ack(tcp, header, now);
    if (header->length || (header->control & ORR_TCP_FIN))
        receive_data(tcp, header, marked, now);
    else if (header->sequence < tcp->expected)
        tcp->owed |= TCP_OWE_ACK; /* answers a keepalive probe */
}
