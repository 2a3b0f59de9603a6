/* A connection's life: opening, writing, closing, and its timers. */
#include "internal.h"

#include <math.h>

void tcp_open(Tcp *tcp, const TcpConfig *config, void *state, bool ecn)
{
    *tcp = (Tcp){
        .config = config,
        .end = 1,
        .retransmit_deadline = ORR_NEVER,
        .ack_deadline = ORR_NEVER,
        .sack = config->sack,
        .ecn = ecn,
        .reassembly = {tcp->reassembly.items, 0, tcp->reassembly.capacity},
        .scoreboard = {tcp->scoreboard.items, 0, tcp->scoreboard.capacity},
        .rto = config->rto_initial,
        .congestion.state = state,
    };
}

void tcp_connect(Tcp *tcp)
{
    tcp->owed |= TCP_OWE_SYN;
}

void tcp_write(Tcp *tcp, uint64_t bytes, OrrTime now)
{
    /* RFC 5681, 4.1: a window that has not been used for a timeout says nothing about the path. */
    if (tcp->unacked == tcp->end && now - tcp->idle_since > tcp->rto)
        tcp_set_window(tcp, fmin(tcp->congestion.window, tcp->congestion.mss * tcp->config->initial_window));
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
}

bool tcp_expire(Tcp *tcp, OrrTime now)
{
    if (tcp->ack_deadline <= now) {
        tcp->ack_deadline = ORR_NEVER;
        tcp->owed |= TCP_OWE_ACK;
    }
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
        tcp_recover_on_timeout(tcp);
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
