/* Pacing: after each segment, the sender waits for as long as that one takes at its rate. */
#include "internal.h"

/* Linux's: the window over the round trip, doubled while slow start has far to go, and otherwise a fifth more. */
#define SLOW_START_GAIN 2.0
#define AVOIDANCE_GAIN 1.2

/* In bytes a second; 0 for no limit, as for the initial window. */
static double usual_rate(const Tcp *tcp)
{
    const OrrCongestion *sender = &tcp->congestion;
    double rtt = tcp->tracker->recent_rtt;
    if (!tcp->config->pacing || rtt == 0 || tcp->tracker->order <= tcp->config->initial_window)
        return 0;
    bool doubles = sender->window < (tcp->reduced_until ? sender->threshold / 2 : sender->threshold);
    return (doubles ? SLOW_START_GAIN : AVOIDANCE_GAIN) * sender->window / rtt;
}

void tcp_pace(Tcp *tcp, uint16_t length, OrrTime now)
{
    double rate = tcp->congestion.pacing_rate > 0 ? tcp->congestion.pacing_rate : usual_rate(tcp);
    if (rate > 0)
        tcp->tracker->release_at = orr_time_add(now, tcp_ticks(tcp, length / rate));
}
