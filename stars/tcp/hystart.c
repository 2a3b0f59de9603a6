/* HyStart++, RFC 9406: the first slow start turns cautious when the round trip rises, and ends if it stays high. */
#include "internal.h"

#include <math.h>

/* Section 4.3. */
#define LEAST_RISE_SECONDS 0.004
#define MOST_RISE_SECONDS 0.016
enum { RISE_DIVISOR = 8, ROUND_SAMPLES = 8, GROWTH_DIVISOR = 4, CONSERVATIVE_ROUNDS = 5 };

static void judge_round_trip(HyStart *self, double rtt)
{
    self->least = self->samples++ ? fmin(self->least, rtt) : rtt;
    if (self->samples < ROUND_SAMPLES)
        return;
    double rise = fmax(LEAST_RISE_SECONDS, fmin(self->last_least / RISE_DIVISOR, MOST_RISE_SECONDS));
    if (self->least < self->baseline) {
        self->baseline = 0;
    } else if (self->baseline == 0 && self->last_least > 0 && self->least >= self->last_least + rise) {
        self->baseline = self->least;
        self->conservative_rounds = 0;
    }
}

void tcp_temper_slow_start(Tcp *tcp, const OrrAckSample *sample, double window_before)
{
    OrrCongestion *sender = &tcp->congestion;
    HyStart *self = &tcp->tracker->hystart;
    if (tcp->reduced_until || window_before >= sender->threshold)
        return;
    if (self->baseline > 0)
        sender->window = window_before + (sender->window - window_before) / GROWTH_DIVISOR;
    if (sample->ends_round) {
        self->last_least = self->least;
        self->least = 0;
        self->samples = 0;
        if (self->baseline > 0 && ++self->conservative_rounds == CONSERVATIVE_ROUNDS)
            sender->threshold = sender->window;
    }
    if (sample->rtt > 0)
        judge_round_trip(self, sample->rtt);
}
