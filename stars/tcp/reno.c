/* Tahoe, Reno and NewReno: one rule for the window (RFC 5681, 3.1), and three ways to recover. */
#include "variants.h"

void reno_grow(void *module, OrrCongestion *sender, double acked, double now)
{
    (void)module, (void)now;
    if (sender->window < sender->threshold)
        orr_slow_start(sender, acked);
    else
        sender->window += sender->mss * sender->mss / sender->window;
}

static double halve(void *module, OrrCongestion *sender, OrrCongestionSignal signal, double flight)
{
    (void)module, (void)sender, (void)signal;
    return flight / 2;
}

#define WITH_RECOVERY(kind)                                                                        \
    &(const OrrCongestionControl)                                                                  \
    {                                                                                              \
        .size = sizeof(OrrCongestionControl), .recovery = kind, .grow = reno_grow, .reduce = halve \
    }

const OrrModuleClass tahoe_variant = {
    .family = ORR_CONGESTION_FAMILY,
    .name = "tahoe",
    .doc = "Fast retransmit without fast recovery: every loss leads to slow start.",
    .operations = WITH_RECOVERY(ORR_RECOVER_NONE),
};

const OrrModuleClass reno_variant = {
    .family = ORR_CONGESTION_FAMILY,
    .name = "reno",
    .doc = "Fast recovery that ends at the first new ACK (RFC 5681).",
    .operations = WITH_RECOVERY(ORR_RECOVER_FIRST),
};

const OrrModuleClass newreno_variant = {
    .family = ORR_CONGESTION_FAMILY,
    .name = "newreno",
    .doc = "Fast recovery that repairs a whole window, one loss each round trip (RFC 6582).",
    .operations = WITH_RECOVERY(ORR_RECOVER_ALL),
};
