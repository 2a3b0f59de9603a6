/* Visits and residence time: a station's passages and their time, for each job that enters its system or goes round it.
 */
#ifndef QUEUEING_VISITS_H
#define QUEUEING_VISITS_H

#include "census.h"

typedef struct StationVisits StationVisits;

extern const OrrMetrics visit_metrics;

/* In the setup of a station, whose ledger is open: adds the metrics. */
StationVisits *visits_open(Ledger *ledger);
/* In its `settle`, once its ledger is up to date. */
void visits_settle(StationVisits *visits);

#endif
