/* The statistics of a series of numbers, and the distributions that fit it. */
#ifndef ORRERY_ANALYSIS_SERIES_ANALYSIS_H
#define ORRERY_ANALYSIS_SERIES_ANALYSIS_H

#include "analysis.h"

bool analyze_series(Analysis *analysis, const Table *table);

#endif
