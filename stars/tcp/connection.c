/* A connection's life: opening, writing, closing, and its timers. */
#include "internal.h"

#include <math.h>

void tcp_complete_config(TcpConfig *config)
{
    const OrrCongestionControl *control = &config->control;
    config->hystart &= control->grow != NULL;
    config->prr &= control->grow != NULL;
    config->rack |= !control->grow; /* it sends on through losses, and so loses many of its repairs too */
    config->tracks = config->hystart || config->prr || config->rack || config->pacing || control->start ||
                     control->acknowledged || control->wake || control->counts_marks;
}

void tcp_open(Tcp *tcp, const TcpConfig *config, void *state, bool ecn)
{
    *tcp = (Tcp){
        .config = config,
        .end = 1,
        .retransmit_deadline = ORR_NEVER,
        .ack_deadline = ORR_NEVER,
        .sack = config->sack || config->rack,
        .acks_are_ecn_capable = config->control.counts_marks,
        .tracked = config->tracks,
        .ecn = ecn,
        .reassembly = ranges_reuse(tcp->reassembly),
        .scoreboard = ranges_reuse(tcp->scoreboard),
        .rto = config->rto_initial,
        .congestion.state = state,
        .tracker = tcp->tracker,
    };
    if (tcp->tracked)
        tcp_open_tracker(tcp);
}

void tcp_connect(Tcp *tcp)
{
    tcp->owed |= TCP_OWE_SYN;
}

void tcp_write(Tcp *tcp, uint64_t bytes, OrrTime now)
{
    /* RFC 5681, 4.1: a window that has not been used for a timeout says nothing about the path. */
    if (tcp->unacked == tcp->end && now - tcp->idle_since > tcp->rto && !tcp_module_owns_window(tcp))
        tcp_set_window(tcp, fmin(tcp->congestion.window, tcp->congestion.mss * tcp->config->initial_window));
    if (tcp->tracked)
        tcp_track_writing(tcp, now);
    tcp->end += bytes;
}

void tcp_close(Tcp *tcp)
{
    tcp->closing = true;
}

void tcp_abort(Tcp *tcp)
{
    tcp->failed = true;
    tcp->owed = tcp->expected ? TCP_OWE_RESET : 0;
    tcp->retransmit_deadline = tcp->ack_deadline = ORR_NEVER;
    if (tcp->tracked)
        tcp_stop_tracker(tcp);
}

bool tcp_expire(Tcp *tcp, OrrTime now)
{
    if (tcp->ack_deadline <= now) {
        tcp->ack_deadline = ORR_NEVER;
        tcp->owed |= TCP_OWE_ACK;
    }
    if (tcp->tracked)
        tcp_expire_tracked(tcp, now);
    if (tcp->retransmit_deadline > now)
        return false;
    tcp->paused = false;
    if (tcp->unacked == tcp->highest) { /* only the pause has ended, and nothing is lost */
        tcp->retransmit_deadline = ORR_NEVER;
        return false;
    }
    if (tcp->retries == TCP_RETRIES) {
        tcp_abort(tcp);
        return true;
    }
    if (tcp_established(tcp))
        tcp_recover_on_timeout(tcp, now);
    else
        tcp->owed |= TCP_OWE_SYN;
    tcp->retries++;
    tcp_back_off(tcp);
    tcp_restart_timer(tcp, now);
    return true;
}

/* RFC 9293, 3.8.4. With data outstanding, the retransmission timer keeps watch instead. The first call after the
 * peer was heard only starts a whole interval of silence. */
void tcp_keep_alive(Tcp *tcp)
{
    if (tcp->unacked < tcp->highest || tcp->silence++ == 0)
        return;
    if (tcp->silence > TCP_RETRIES + 1)
        tcp_abort(tcp);
    else
        tcp->owed |= TCP_OWE_PROBE;
}
