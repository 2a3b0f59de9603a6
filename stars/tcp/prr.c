/* Proportional rate reduction, RFC 6937, with its slow-start bound: in fast recovery each ACK releases a share of what
 * it delivers, so the flight glides down to the threshold. */
#include "internal.h"

#include <math.h>

void tcp_reduce_in_proportion(Tcp *tcp, double delivered)
{
    if (!tcp->config->prr || (tcp->phase != TCP_FAST_RECOVERY && tcp->phase != TCP_SACK_RECOVERY))
        return;
    RateReduction *self = &tcp->tracker->reduction;
    double mss = tcp->mss, threshold = tcp->congestion.threshold;
    self->delivered += delivered;
    /* But for RACK, TCP counts a retransmission as on its way from the moment that it is owed. */
    double owed = (tcp->owed & TCP_OWE_RETRANSMISSION) && !tcp->config->rack ? mss : 0;
    double pipe = (double)tcp_in_network(tcp) - owed, allowed;
    if (pipe > threshold)
        allowed = ceil(self->delivered * threshold / (self->flight * mss)) * mss - self->sent;
    else
        allowed = fmin(threshold - pipe, fmax(self->delivered - self->sent, delivered) + mss);
    /* Without SACK the window is held against all that is not acknowledged. */
    tcp_set_window(tcp, (tcp->sack ? pipe : (double)tcp_flight(tcp) - owed) + fmax(allowed, 0));
}
