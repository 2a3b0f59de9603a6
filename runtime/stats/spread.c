#include "stats/spread.h"

#include <float.h>
#include <math.h>

static double deviations_of(const OrrTally *tally)
{
    if (tally->count == 0 || tally->min == tally->max)
        return 0;
    if (signbit(tally->squares))
        return -tally->squares;
    /* Plain squares are all that a plug-in of release 0.1 leaves. Their rounding errors add up as a random walk. */
    double deviations = tally->squares - tally->sum * (tally->sum / tally->count);
    return deviations > 16 * DBL_EPSILON * sqrt(tally->count) * tally->squares ? deviations : NAN;
}

Spread spread_of_tally(const OrrTally *tally)
{
    return (Spread){tally->count, 0, tally->sum, deviations_of(tally)};
}

/* Chan, Golub and LeVeque's rule for joining two samples, solved for one of them. */
Spread spread_since(Spread all, Spread earlier)
{
    if (earlier.count == 0)
        return all;
    double earlier_sum = earlier.sum + (earlier.origin - all.origin) * earlier.count;
    Spread rest = {all.count - earlier.count, all.origin, all.sum - earlier_sum};
    double step = rest.sum / rest.count - earlier_sum / earlier.count;
    rest.deviations = all.deviations - earlier.deviations - step * step * earlier.count * rest.count / all.count;
    return rest;
}

double spread_cv(Spread spread)
{
    double mean = spread.origin + spread.sum / spread.count;
    return mean == 0 ? NAN : sqrt((spread.deviations < 0 ? 0 : spread.deviations) / spread.count) / fabs(mean);
}
