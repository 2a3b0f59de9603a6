/* How a catalog holds its metrics, and finding them there. */
#ifndef MODEL_LISTINGS_H
#define MODEL_LISTINGS_H

#include "model/catalog.h"

enum { METRICS_A_SIGNPOST = 16 };

typedef struct {
    const OrrMetric *info;
    const char *label;
    size_t slot;
} MetricListing;

/* A block, or a name such as flow[A:B] that stars share. */
typedef struct {
    const char *path; /* first, for sorting */
    const Block *block;
    VECTOR(MetricListing) listings;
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
} Derivation;

struct Catalog {
    Arena arena;
    const Model *model;
    VECTOR(MetricOwner *) owners;
    Map owners_by_path;
    VECTOR(size_t) signposts; /* the owners of metrics at even steps */
    size_t metric_count, reading_count;
    VECTOR(Derivation) derivations;
    Map selections; /* from a path with a `*` to the metrics that it matches */
};

/* NULL if there is no such metric; `owner` is then still set if that part of the path exists. */
const MetricListing *catalog_listing(const Catalog *catalog, const char *path, const MetricOwner **owner);

#endif
