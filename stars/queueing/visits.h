/* Visits and residence time: a station's passages and their time, for each job that enters its system or goes round it.
 * A system is a part of the model that wires into inputs named `in` hold together. */
#ifndef QUEUEING_VISITS_H
#define QUEUEING_VISITS_H

#include "census.h"

typedef struct StationVisits StationVisits;

extern const OrrMetrics visit_metrics;

/* In the setup of a star that makes jobs: each that `jobs` counts is one that enters, or one cycle. */
void visits_add_origin(void *star, const OrrCount *jobs, size_t job_class);
/* In the setup of a station, whose ledger is open: adds the metrics. */
StationVisits *visits_open(Ledger *ledger);
/* In its `settle`, once its ledger is up to date. */
void visits_settle(StationVisits *visits);

#endif
