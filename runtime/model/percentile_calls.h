/* The calls of percentile() in <metric> elements. Each is a reading of its own, after those of the stars. */
#ifndef MODEL_PERCENTILE_CALLS_H
#define MODEL_PERCENTILE_CALLS_H

#include "model/listings.h"

/* Adds their number to the catalog's readings. */
void reserve_percentile_calls(Catalog *catalog);
/* Gives each call in the derivation's expression its reading. Gives the slot of the metric: that reading, if the call
 * is all there is to it, and otherwise the derivation's own. */
size_t claim_percentile_calls(Catalog *catalog, size_t derived_slot);
/* The call whose reading a slot is, or NULL. */
PercentileCall *percentile_call_at(const Catalog *catalog, size_t slot);

/* What the paths of one call name. */
typedef struct {
    MetricListings means;
    MetricListings percentiles; /* the one that is asked for, of as many of those as have it */
    const char *unfit;          /* the first path to something that has no distribution, or NULL */
} PercentileSources;

/* Adds what one path names. */
void percentile_sources_add(PercentileSources *sources, const Catalog *catalog, const char *path, MetricListings found,
                            Arena *arena);
/* False after an error. */
bool resolve_percentile_call(Catalog *catalog, PercentileCall *call, const PercentileSources *sources,
                             const Percentile *percentile, Diagnostics *diagnostics);
/* Once all are resolved: gives the metrics that stand for them, exports too, their units. */
void settle_percentile_units(Catalog *catalog);

#endif
