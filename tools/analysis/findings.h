/* What the analyses of series and of arrivals share: moments, and the list of what was found. */
#ifndef ORRERY_ANALYSIS_FINDINGS_H
#define ORRERY_ANALYSIS_FINDINGS_H

#include "analysis.h"

/* Welford's running mean and sum of squares about it. */
typedef struct {
    double count, mean, squares;
} SeriesMoments;

void moments_add(SeriesMoments *moments, double value);
void moments_add_zeros(SeriesMoments *moments, double count);
double moments_deviation(const SeriesMoments *moments);
double moments_cv(const SeriesMoments *moments);

void add_finding(Arena *arena, Findings *findings, const char *name, double value, const char *unit);
/* From the analysis's wavelets. `least_scale` counts their values. */
void add_hurst(Analysis *analysis, double least_scale);

#endif
