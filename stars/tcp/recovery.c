/* The sender's answers to ACKs and to congestion: duplicate ACKs, timeouts and ECN marks. */
#include "internal.h"

#include <math.h>

enum { MOST_SEGMENTS_COUNTED = 8 }; /* for one ACK: RFC 9406's L */

/* Byte counting, for any module. After a timeout an ACK may cover data that arrived long ago (RFC 3465, 2.3). */
TCP_RARE void tcp_grow_by_segments(Tcp *tcp, uint64_t acked, OrrTime now)
{
    bool repairs = tcp->unacked - acked < tcp->recover;
    for (int counted = 0; acked && counted < (repairs ? 1 : MOST_SEGMENTS_COUNTED); counted++) {
        uint64_t part = lesser(acked, tcp->mss);
        tcp_grow_once(tcp, part, now);
        acked -= part;
    }
}

/* Limited transmit and fast recovery put more in flight than the path is trusted with; that does not count. */
static double trusted_flight(Tcp *tcp)
{
    OrrCongestion *sender = &tcp->congestion;
    if (tcp->phase == TCP_FAST_RECOVERY)
        sender->window = fmin(sender->window, sender->threshold);
    else if (tcp->phase == TCP_SACK_RECOVERY && tcp->config->prr)
        tcp_set_window(tcp, sender->threshold);
    return fmin((double)(tcp->highest - tcp->unacked), sender->window);
}

/* Gives what the congestion control asks for, which may be less than the least threshold. */
static double reduce_threshold(Tcp *tcp, OrrCongestionSignal signal, double flight)
{
    OrrCongestion *sender = &tcp->congestion;
    double threshold = tcp->config->control.reduce(tcp->config->module, sender, signal, flight);
    sender->threshold = fmax(threshold, 2 * sender->mss); /* RFC 5681, equation 4 */
    tcp->reduced_until = tcp->highest;
    tcp->reduced_by_mark = signal == ORR_SIGNAL_MARK;
    tcp->announce_reduction = tcp->ecn;
    return threshold;
}

/* Resends everything from the first unacknowledged byte, in slow start. */
static void go_back(Tcp *tcp)
{
    tcp->congestion.window = tcp->mss;
    tcp->phase = TCP_STEADY;
    tcp->next = tcp->unacked;
    /* RFC 6582, section 4: needless retransmissions draw duplicate ACKs for `highest`, which must start nothing. */
    tcp->recover = tcp->highest + 1;
}

/* Or within its bounds, where the module has set it. */
static void lower_window(Tcp *tcp, double bytes)
{
    tcp_set_window(tcp, tcp_module_owns_window(tcp) ? tcp->congestion.window : bytes);
}

void tcp_start_recovery(Tcp *tcp)
{
    double flight = trusted_flight(tcp);
    if (tcp->tracked) {
        tcp->tracker->reduction = (RateReduction){.flight = flight};
        rack_forget_probe(&tcp->tracker->rack);
    }
    /* RFC 3168, 6.1.2: one reduction for a window of data, whether by marks or losses. */
    if (!tcp->reduced_by_mark || tcp->unacked >= tcp->reduced_until || tcp_module_owns_window(tcp))
        reduce_threshold(tcp, ORR_SIGNAL_LOSS, flight);
    /* The retransmission starts the timer anew, so that it gets a whole timeout (RFC 6298, section 5). */
    tcp->retransmit_deadline = ORR_NEVER;
    tcp->paused = false;
    OrrRecovery recovery = tcp->config->control.recovery;
    if (recovery == ORR_RECOVER_NONE) {
        go_back(tcp);
        return;
    }
    tcp->owed |= TCP_OWE_RETRANSMISSION;
    if (tcp->sack) {
        tcp->phase = TCP_SACK_RECOVERY;
        tcp->recover = tcp->highest;
        tcp->resent_until = tcp->rescued_until = lesser(tcp->unacked + tcp->mss, tcp->highest);
        lower_window(tcp, tcp->congestion.threshold);
    } else {
        tcp->phase = TCP_FAST_RECOVERY;
        tcp->recover = recovery == ORR_RECOVER_ALL ? tcp->highest : tcp->unacked + 1;
        tcp->partly_recovered = false;
        tcp_set_window(tcp, tcp->congestion.threshold + TCP_DUPLICATE_THRESHOLD * tcp->mss);
    }
}

TCP_RARE void tcp_recover_on_duplicate(Tcp *tcp)
{
    if (tcp->phase == TCP_FAST_RECOVERY)
        tcp->congestion.window += tcp->mss; /* RFC 5681, 3.2 step 4 */
    if (tcp->phase != TCP_STEADY || tcp->unacked < tcp->recover)
        return;
    tcp->duplicate_acks++;
    if (tcp->duplicate_acks == TCP_DUPLICATE_THRESHOLD || (tcp->sack && tcp_lost_until(tcp) > tcp->unacked)) {
        tcp->duplicate_acks = 0;
        tcp_start_recovery(tcp);
    }
}

/* RFC 6582, 3.2 step 3. Only the first partial ACK restarts the timer, so a window with many losses ends in a
 * timeout and not in one round trip for each. */
static void answer_partial_ack(Tcp *tcp, uint64_t acked, OrrTime now)
{
    double deflated = tcp->congestion.window - (double)acked + (acked >= tcp->mss ? tcp->mss : 0);
    tcp->congestion.window = fmax(deflated, tcp->mss);
    tcp->owed |= TCP_OWE_RETRANSMISSION;
    if (!tcp->partly_recovered)
        tcp_restart_timer(tcp, now);
    tcp->partly_recovered = true;
}

TCP_RARE void tcp_recover_on_progress(Tcp *tcp, uint64_t acked, OrrTime now)
{
    bool recovered = tcp->unacked >= tcp->recover;
    if (tcp->phase == TCP_FAST_RECOVERY) {
        if (!recovered) {
            answer_partial_ack(tcp, acked, now);
            return;
        }
        double window = tcp->congestion.threshold;
        if (tcp->config->control.recovery == ORR_RECOVER_ALL) /* the first of RFC 6582's options: no burst */
            window = fmin(window, (double)(greater(tcp_flight(tcp), tcp->mss) + tcp->mss));
        tcp_set_window(tcp, window);
    } else if (recovered && tcp->phase == TCP_SACK_RECOVERY && tcp->config->prr) {
        tcp_set_window(tcp, tcp->congestion.threshold);
    }
    if (recovered)
        tcp->phase = TCP_STEADY;
    tcp_restart_timer(tcp, now);
}

void tcp_recover_on_timeout(Tcp *tcp, OrrTime now)
{
    if (!tcp->retries) /* RFC 5681, 3.1: the threshold holds while the same segment keeps timing out */
        reduce_threshold(tcp, ORR_SIGNAL_TIMEOUT, trusted_flight(tcp));
    tcp->duplicate_acks = 0;
    if (!tcp->sack) {
        go_back(tcp);
        return;
    }
    /* The scoreboard stays, as no receiver here discards what it has reported. */
    tcp->congestion.window = tcp->mss;
    tcp->phase = TCP_SACK_TIMEOUT;
    tcp->recover = tcp->highest;
    tcp->resent_until = tcp->unacked;
    if (tcp->config->rack) {
        rack_time_out(tcp, now);
        tcp->owed |= TCP_OWE_RETRANSMISSION;
    } else {
        tcp_set_pipe(tcp);
    }
    if (tcp->tracked)
        tcp->tracker->release_at = now;
}

/* RFC 8985, 7.4.2. The flight that lost it has long been delivered, so the window stands for that. */
void tcp_answer_repaired_loss(Tcp *tcp)
{
    OrrCongestion *sender = &tcp->congestion;
    if (tcp->unacked <= tcp->reduced_until)
        return;
    reduce_threshold(tcp, ORR_SIGNAL_LOSS, sender->window);
    lower_window(tcp, fmin(sender->window, sender->threshold));
}

/* RFC 3168, 6.1.2. The threshold stays at two segments or more, but a small window halves, down to one. From there only
 * the timer can slow the sender further. Segments go out whole, so any window below two is one. A sender
 * that counts marks stops at two, as Linux does. */
TCP_RARE void tcp_answer_mark(Tcp *tcp, OrrTime now)
{
    if (tcp->phase != TCP_STEADY || tcp->unacked <= tcp->reduced_until)
        return;
    OrrCongestion *sender = &tcp->congestion;
    bool has_floor = tcp->config->control.counts_marks || tcp_module_owns_window(tcp);
    double before = sender->window, least = has_floor ? 2 * sender->mss : fmin(before / 2, 2 * sender->mss);
    double asked = reduce_threshold(tcp, ORR_SIGNAL_MARK, trusted_flight(tcp));
    lower_window(tcp, has_floor ? fmax(fmin(sender->window, asked), least) : fmin(sender->window, fmax(asked, least)));
    if (before < 2 * sender->mss && !has_floor) {
        tcp->paused = true;
        tcp->retransmit_deadline = orr_time_add(now, tcp->rto);
    }
}
