/* What splitting is to estimate, and the level by which it tells how near a run has come to that. */
#ifndef STUDY_RARE_EVENT_H
#define STUDY_RARE_EVENT_H

#include "kernel/snapshot.h"
#include "model/catalog.h"

typedef VECTOR(size_t) Readings;

/* Which part of a reading's sums counts the rare cases. */
typedef enum { CASES_NONE, CASES_IN_AMOUNT, CASES_IN_REST /* of a share: its weight less its amount */ } Cases;

typedef struct {
    const Model *model;
    Arena *arena;
    Diagnostics *diagnostics;
    const Catalog *catalog;
    Run *run;                  /* for what it tells of its metrics */
    Diagnostics *run_messages; /* an ordinary run gives the same */

    const char *path;
    Metric metric;
    Readings sources; /* that the metric is, or is derived from */
    Cases *cases;     /* by source */

    const char *level_text;
    const Expression *level;
    Readings level_sources;
    bool level_is_derived; /* it reads derived metrics too */
} RareEvent;

/* Each gives false after an error. The arena owns all, and the diagnostics serve the later calls too. */
bool rare_event_open(RareEvent *event, const Model *model, const char *path, Arena *arena, Diagnostics *diagnostics);
bool rare_event_try_restoring(const RareEvent *event);
bool rare_event_set_level(RareEvent *event, const char *text);
/* `values` are an ordinary run's, by slot. */
bool rare_event_find_cases(RareEvent *event, const double *values);

/* A name of the slot, for people. */
const char *rare_event_path(const RareEvent *event, size_t slot);

#endif
