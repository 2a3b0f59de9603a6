/* The links that miss a goal at their peak, and the least rate that would do. */
#ifndef ORRERY_ANALYSIS_UPGRADES_H
#define ORRERY_ANALYSIS_UPGRADES_H

#include "network/peaks.h"

typedef struct {
    const Network *network;
    const Peak *peaks;   /* by arc */
    const size_t *order; /* in which to list the arcs */
    const char *goal;    /* a condition on utilization, peak and rate */
    OrrList rates;       /* to choose from */
} UpgradeQuestion;

typedef struct {
    size_t arc;
    double rate; /* NaN if none is enough */
} Upgrade;

typedef struct {
    VECTOR(Upgrade) list;
    bool falls_short; /* for some link no rate is enough */
} Upgrades;

/* False after an error in the goal. */
bool find_upgrades(Upgrades *upgrades, const UpgradeQuestion *question, Arena *arena, Diagnostics *diagnostics);

#endif
