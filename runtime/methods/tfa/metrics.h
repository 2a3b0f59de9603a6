/* What an element reports. */
#ifndef METHODS_TFA_METRICS_H
#define METHODS_TFA_METRICS_H

#include "theory/tfa/time_phase.h"

typedef struct {
    OrrTfaMetrics listed; /* in the star's descriptor */
    OrrAnswer load_shares[LOAD_STEPS + 1], wait_shares[DELAY_STEPS], slot_delays[DELAY_STEPS];
} ElementMetrics;

/* In setup: adds the distributions to the star's metrics. */
void element_metrics_add(void *star, ElementMetrics *metrics);
/* `packets` are those offered per second. */
void element_metrics_set(ElementMetrics *metrics, const SlottedResource *resource, const SlotAnswer *answer,
                         double packets);

#endif
