/* An optimum in plain words. */
#ifndef ORRERY_DOCUMENTS_OPTIMUM_WORDS_H
#define ORRERY_DOCUMENTS_OPTIMUM_WORDS_H

#include "estimate.h"
#include "study/search/optimum.h"

MetricValue reckoning_as_estimate(const Optimum *optimum, size_t criterion, Reckoning reckoning);
/* The headline, and then a sentence each on what the answer achieves, how sure that is, and whether it is proven. */
Strings optimum_summary(const Optimum *optimum, Arena *arena);
/* "misses wait <= 10s", "worse by 2" */
const char *candidate_verdict(const Optimum *optimum, const TriedDesign *candidate, Arena *arena);

#endif
