/* DCTCP, RFC 8257: the window falls in proportion to the share of the data that was marked. */
#include "variants.h"

typedef struct {
    double alpha;         /* the smoothed share */
    double acked, marked; /* in this round */
    bool has_started;
} MarkedShare;

static void start(void *module, OrrCongestion *sender, double now)
{
    (void)now;
    MarkedShare *share = sender->state;
    if (!share->has_started)
        *share = (MarkedShare){.alpha = ((const Dctcp *)module)->initial_alpha, .has_started = true};
}

/* 3.3, steps 1 to 8. */
static void acknowledged(void *module, OrrCongestion *sender, const OrrAckSample *sample)
{
    const Dctcp *dctcp = module;
    MarkedShare *share = sender->state;
    share->acked += sample->acked;
    share->marked += sample->marked;
    if (!sample->ends_round || share->acked == 0)
        return;
    share->alpha += dctcp->g * (share->marked / share->acked - share->alpha);
    share->acked = share->marked = 0;
}

/* Step 9, and 3.5. */
static double reduce(void *module, OrrCongestion *sender, OrrCongestionSignal signal, double flight)
{
    (void)module;
    const MarkedShare *share = sender->state;
    return signal == ORR_SIGNAL_MARK ? sender->window * (1 - share->alpha / 2) : flight / 2;
}

const OrrModuleClass dctcp_variant = {
    .family = ORR_CONGESTION_FAMILY,
    .name = "dctcp",
    .doc = "For data centres: cuts the window by the share of ECN marks, and turns ECN on (RFC 8257).",
    .size = sizeof(Dctcp),
    .params = ORR_PARAMS({"g", ORR_FIELD(Dctcp, g), .value = "0.0625", .range = "(0, 1]",
                          .doc = "The weight of the latest round trip in the share of marks"},
                         {"initial_alpha", ORR_FIELD(Dctcp, initial_alpha), .value = "1", .range = "[0, 1]",
                          .doc = "The share of marks that a new connection assumes"}),
    .operations = &(const OrrCongestionControl){.size = sizeof(OrrCongestionControl),
                                                .state_size = sizeof(MarkedShare),
                                                .recovery = ORR_RECOVER_ALL,
                                                .grow = reno_grow,
                                                .reduce = reduce,
                                                .start = start,
                                                .acknowledged = acknowledged,
                                                .counts_marks = true},
};
