/* Choosing what a table shows when the user has not: every main metric of a small model, and of a large array of blocks
 * only the busiest. */
#ifndef ORRERY_DOCUMENTS_DIGEST_H
#define ORRERY_DOCUMENTS_DIGEST_H

#include "base/map.h"
#include "study/results.h"

/* The metrics of one owner: those of the catalog from `first` up to `end`. */
typedef struct {
    const char *name;
    size_t first, end;
    double utilization; /* NaN if it has none */
} Owner;

/* Owners whose names differ only within brackets, such as the links of a network. */
typedef struct {
    const char *glob; /* "link[*]" */
    Strings members;
    VECTOR(Owner) shown; /* the busiest first, if some are left out */
    bool has_utilization;
} Family;

typedef struct {
    VECTOR(Metric) metrics;    /* to list one by one */
    VECTOR(Family *) families; /* to show a row for each owner */
    VECTOR(Family *) omitted;
    size_t metrics_omitted; /* from the list, once it was full */
} Digest;

/* With globs, it lists just what they select. */
Digest digest_create(const Results *results, Strings show, Arena *arena);

#endif
