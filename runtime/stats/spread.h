/* The mean and the variance of observations, in a form that keeps its digits under a large mean. */
#ifndef STATS_SPREAD_H
#define STATS_SPREAD_H

#include <orrery/statistics.h>

typedef struct {
    double count;
    double origin, sum; /* the sum is of the observations less the origin */
    double deviations;  /* the sum of squares about the mean; NaN if rounding has left nothing of it */
} Spread;

Spread spread_of_tally(const OrrTally *tally);
/* Of the observations that are not in `earlier`. */
Spread spread_since(Spread all, Spread earlier);
/* The standard deviation over the mean; NaN if there are no observations, or their mean is 0. */
double spread_cv(Spread spread);

#endif
