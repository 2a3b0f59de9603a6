/* TFA's answers as metrics. */
#include "methods/tfa/metrics.h"

#include <math.h>

static const OrrMetrics load_share_metric =
    ORR_METRICS({"load_probability",
                 {0, ORR_TYPE_ANSWER},
                 .unit = "%",
                 .detail = true,
                 .doc = "Share of the slots with this utilization in per cent, rounded down to tens"});
static const OrrMetrics wait_share_metric = ORR_METRICS({"delay_probability",
                                                         {0, ORR_TYPE_ANSWER},
                                                         .unit = "%",
                                                         .detail = true,
                                                         .doc = "Share of the work that waits this many slots"});
static const OrrMetrics slot_delay_metric =
    ORR_METRICS({"slot_delay_probability",
                 {0, ORR_TYPE_ANSWER},
                 .unit = "%",
                 .detail = true,
                 .doc = "Share of the slots whose last bit waits this many slots (Lencse's delay distribution)"});

OrrAnswer orr_tfa_answer(double value)
{
    return (OrrAnswer){value, {ORR_APPROXIMATE, "traffic-flow analysis"}};
}

OrrAnswer orr_tfa_count(const void *star, double rate)
{
    return orr_tfa_answer(rate * orr_measured_seconds(star));
}

void element_metrics_add(void *star, ElementMetrics *metrics)
{
    for (int i = 0; i <= LOAD_STEPS; i++)
        orr_add_metrics(star, &load_share_metric, &metrics->load_shares[i],
                        orr_format(star, "%d", 100 * i / LOAD_STEPS));
    for (int i = 0; i < DELAY_STEPS; i++) {
        const char *label = orr_format(star, "%d", i);
        orr_add_metrics(star, &wait_share_metric, &metrics->wait_shares[i], label);
        orr_add_metrics(star, &slot_delay_metric, &metrics->slot_delays[i], label);
    }
}

void element_metrics_set(ElementMetrics *metrics, const SlottedResource *resource, const SlotAnswer *answer,
                         double packets)
{
    OrrTfaMetrics *listed = &metrics->listed;
    listed->utilization = orr_tfa_answer(answer->carried / resource->speed);
    listed->loss = orr_tfa_answer(packets > 0 ? answer->loss : NAN);
    listed->wait = orr_tfa_answer(packets > 0 ? answer->wait : NAN);
    listed->queue_length = orr_tfa_answer(answer->offered > 0 ? answer->backlog * packets / answer->offered : 0);
    listed->wait_probability = orr_tfa_answer(answer->wait_probability);
    listed->full_probability = orr_tfa_answer(answer->full_probability);
    listed->slot = orr_tfa_answer(resource->slot);
    for (size_t i = 0; i < ORR_TFA_QUANTILES; i++)
        listed->wait_quantiles[i] = orr_tfa_answer(answer->wait_quantiles[i]);
    for (size_t i = 0; i <= LOAD_STEPS; i++)
        metrics->load_shares[i] = orr_tfa_answer(answer->load_shares[i]);
    for (int64_t i = 0; i < DELAY_STEPS; i++) {
        metrics->wait_shares[i] = orr_tfa_answer(answer->is_unbounded ? NAN : lattice_at(&answer->waits, i));
        metrics->slot_delays[i] = orr_tfa_answer(answer->slot_delays[i]);
    }
    if (answer->is_unbounded)
        listed->wait.basis.accuracy = listed->queue_length.basis.accuracy = ORR_UNSTABLE;
}
