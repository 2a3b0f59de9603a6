/* The statistics of arrivals: a table's rows, or a capture's packets. */
#ifndef ORRERY_ANALYSIS_ARRIVAL_ANALYSIS_H
#define ORRERY_ANALYSIS_ARRIVAL_ANALYSIS_H

#include "analysis.h"

bool analyze_trace(Analysis *analysis, const Table *table);
bool analyze_capture(Analysis *analysis);

#endif
