/* What rounding to ticks does to times, and the warning that the tick is too coarse for them. */
#ifndef GRAPH_TICK_H
#define GRAPH_TICK_H

#include "graph/graph.h"

#define USUAL_TICKS_PER_SECOND 1e12
/* Half of the clock's range is left for what is due after the stop. */
#define MOST_TICKS_IN_A_RUN 0x1p62

/* Sums over some times, in ticks. */
typedef struct {
    double weight, total;
    double bias, scatter; /* of what rounding adds, and of its absolute value */
} Rounding;

void rounding_add(Rounding *rounding, double ticks, double weight);
Rounding rounding_of_law(const Distribution *law, double ticks_per_second);
bool rounding_matters(const Rounding *rounding);
/* `subject` says what has these times, as "'service'" does. */
void warn_of_coarse_tick(Diagnostics *diagnostics, const Graph *graph, const Block *block, Place place,
                         const char *subject, const Rounding *rounding);

#endif
