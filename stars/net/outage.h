/* The count of what failures during a run lose, which ports and routers add up. */
#ifndef NET_OUTAGE_H
#define NET_OUTAGE_H

#include <orrery/star.h>

typedef struct {
    OrrCount lost;
} Outage;

extern const OrrMetrics outage_metrics;
/* clang-format off */
#define OUTAGE_ADDITION {&outage_metrics, "traffic.*", "for the whole network, if a part of it fails or returns"}
/* clang-format on */

/* In setup, for a star that a failure can touch. */
void outage_report(void *star, Outage *outage);

#endif
