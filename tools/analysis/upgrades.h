/* The links that miss a goal at their peak, and the cheapest rate that would do. */
#ifndef ORRERY_ANALYSIS_UPGRADES_H
#define ORRERY_ANALYSIS_UPGRADES_H

#include "network/peaks.h"
#include "upgrade_offers.h"

typedef struct {
    const Network *network;
    const Peak *peaks;   /* by arc */
    const size_t *order; /* in which to list the arcs */
    const char *goal;    /* a condition on utilization, peak and rate */
    RateOffers offers;   /* to choose from */
} UpgradeQuestion;

typedef struct {
    size_t arc;
    double rate, price; /* NaN if no offer is enough */
} Upgrade;
typedef VECTOR(Upgrade) UpgradeList;

typedef struct {
    UpgradeList directions; /* each with the least rate that it needs by itself */
    UpgradeList purchases;  /* one for each link, under the fullest of its arcs that miss the goal */
    double *rates;          /* by arc, after the purchases */
    bool is_priced;
    double price;  /* of all purchases that can be made */
    size_t beyond; /* how many cannot, as no offer is enough */
} Upgrades;

/* False after an error in the goal. */
bool find_upgrades(Upgrades *upgrades, const UpgradeQuestion *question, Arena *arena, Diagnostics *diagnostics);

#endif
