/* How a catalog holds its metrics, and finding them there. */
#ifndef MODEL_LISTINGS_H
#define MODEL_LISTINGS_H

#include "model/catalog.h"
#include "stats/percentile.h"

enum { METRICS_A_SIGNPOST = 16 };

typedef struct {
    const OrrMetric *info;
    const char *label;
    size_t slot;
} MetricListing;

typedef VECTOR(MetricListing) MetricListings;

/* A block, or a name such as flow[A:B] that stars share. */
typedef struct {
    const char *path; /* first, for sorting */
    const Block *block;
    MetricListings listings;
    size_t first; /* the index of its first metric */
    const MetricDefinition *definitions;
    size_t definition_count;
} MetricOwner;

/* A slot beyond the readings: an expression, the sum of two slots, or with neither, null. */
typedef struct {
    const MetricDefinition *definition;
    OrrMetric *info; /* whose unit the expression decides */
    bool is_sum;
    size_t terms[2];
    size_t first_call, call_count; /* among the catalog's `calls` */
} Derivation;

/* One percentile() in an expression. */
typedef struct {
    const Expression *node;
    size_t slot, derived_slot; /* its own reading, and the derivation in which it stands */
    Dimension dimension;
    bool is_resolved;
} PercentileCall;

struct Catalog {
    Arena arena;
    const Model *model;
    VECTOR(MetricOwner *) owners;
    Map owners_by_path;
    VECTOR(size_t) signposts; /* the owners of metrics at even steps */
    size_t metric_count, reading_count;
    VECTOR(Derivation) derivations;
    VECTOR(MergedPercentile) merged; /* the last of the readings */
    VECTOR(PercentileCall) calls;    /* one for each of the first of those; any others are not in use */
    Map selections;                  /* from a path with a `*` to the metrics that it matches */
};

/* NULL if there is no such metric; `owner` is then still set if that part of the path exists. */
const MetricListing *catalog_listing(const Catalog *catalog, const char *path, const MetricOwner **owner);

#endif
