/* A metric's value with what is known of its error. */
#ifndef ORRERY_DOCUMENTS_ESTIMATE_H
#define ORRERY_DOCUMENTS_ESTIMATE_H

#include "study/results.h"

typedef struct {
    double value, ci95;
    const char *unit;
    const char *note;      /* may be NULL */
    bool too_short;        /* for an interval */
    double unseen;         /* as results_unseen() gives it */
    const char *time_unit; /* for people; may be NULL */
    OrrList each;          /* by replication, if that was asked for */
} MetricValue;

MetricValue estimate_in(const Results *results, const Metric *metric);

/* A share that was never seen has an upper bound, and one that was always seen a lower. Each is a bit. */
typedef enum { BOUND_NONE = 0, BOUND_UPPER = 1, BOUND_LOWER = 2 } Bound;

Bound bound_of(const MetricValue *estimate);
/* "upper95" or "lower95". */
const char *bound_name(Bound bound);
double bound_value(const MetricValue *estimate);
/* "<0.0019%" or ">99.9981%"; NULL if it has no bound. */
const char *readable_bound(Arena *arena, const MetricValue *estimate);
const char *readable_estimate(Arena *arena, const MetricValue *estimate);
/* What a table puts beside the value: its bound, "± 0.11 s", "± ?" or "". */
const char *readable_error(Arena *arena, const MetricValue *estimate);
/* For CSV that has a row for each metric, whose columns are fixed: the note, or else such as "upper95=1.9e-05". */
const char *note_or_bound(Arena *arena, const MetricValue *estimate);

#endif
