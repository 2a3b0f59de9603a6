#include "outage.h"

const OrrMetrics outage_metrics =
    ORR_METRICS({"lost_to_failures", ORR_FIELD(Outage, lost),
                 .doc = "Packets lost at links and nodes that had failed, or for want of a way round them"});

void outage_report(void *star, Outage *outage)
{
    orr_share_metrics(star, &outage_metrics, outage, "traffic");
}
