/* The retransmission timeout, RFC 6298. */
#include "internal.h"

#include <math.h>

#define GRANULARITY_SECONDS 0.001
#define AFTER_LOST_SYN_SECONDS 3.0

static void set_timeout(Tcp *tcp, double seconds)
{
    const TcpConfig *config = tcp->config;
    double bounded = seconds < TCP_RTO_MAX_SECONDS ? seconds : TCP_RTO_MAX_SECONDS; /* fmin() would be a call */
    OrrTime ticks = (OrrTime)(bounded / config->seconds_per_tick + 0.5);
    tcp->rto = ticks > config->rto_min ? ticks : config->rto_min;
}

/* Section 2. This also ends a back-off, which Karn's rule keeps until a segment is acknowledged at its first try. */
TCP_RARE void tcp_measure_round_trip(Tcp *tcp, OrrTime now)
{
    OrrCongestion *sender = &tcp->congestion;
    double rtt = (double)(now - tcp->timed_since) * tcp->config->seconds_per_tick;
    if (sender->smoothed_rtt == 0) {
        tcp->rtt_variation = rtt / 2;
        sender->smoothed_rtt = rtt;
    } else {
        tcp->rtt_variation += (fabs(sender->smoothed_rtt - rtt) - tcp->rtt_variation) / 4;
        sender->smoothed_rtt += (rtt - sender->smoothed_rtt) / 8;
    }
    sender->latest_rtt = rtt;
    tcp->timed_end = 0;
    double margin = 4 * tcp->rtt_variation;
    set_timeout(tcp, sender->smoothed_rtt + (margin > GRANULARITY_SECONDS ? margin : GRANULARITY_SECONDS));
}

/* Rule 5.5. */
void tcp_back_off(Tcp *tcp)
{
    set_timeout(tcp, 2 * (double)tcp->rto * tcp->config->seconds_per_tick);
}

/* Rule 5.7: the SYN may have timed out because the path is long, so data starts with a cautious timeout. */
void tcp_forget_lost_syn(Tcp *tcp)
{
    set_timeout(tcp, fmax(AFTER_LOST_SYN_SECONDS, (double)tcp->config->rto_initial * tcp->config->seconds_per_tick));
}
