/* The documents of failures, peaks, upgrade and weights. What they are given must last as long as they do. */
#ifndef ORRERY_DOCUMENTS_PLANNING_H
#define ORRERY_DOCUMENTS_PLANNING_H

#include "analysis/upgrades.h"
#include "document.h"
#include "network/failures.h"
#include "network/weights.h"

/* They have been ranked. */
Document failures_document(const Network *network, const Failures *failures);
Document peaks_document(const Network *network, const Peak *peaks);
Document upgrades_document(const UpgradeQuestion *question, const Upgrades *upgrades);
Document weights_document(const WeightSearch *weights);

#endif
