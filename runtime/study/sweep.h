/* A study at every point of a grid of parameters. All points share the seed, and so their random numbers. */
#ifndef STUDY_SWEEP_H
#define STUDY_SWEEP_H

#include "study/study.h"

enum { MOST_SWEEP_POINTS = 1000000 };

typedef struct {
    const char *text; /* as --set takes it */
    double number;    /* in the base unit; NaN for a word, a list or a distribution */
    Place place;      /* of a scenario's row */
} AxisValue;

typedef VECTOR(struct Axis) Axes;

typedef struct Axis {
    const char *name;
    const char *unit; /* the base unit of its numbers, or "" */
    VECTOR(AxisValue) values;
    /* An axis of scenarios sets these together, and its own values are only names. A NULL text sets nothing. */
    Axes parameters;
    Place place; /* of their headings */
} Axis;

typedef struct {
    const char *path;
    const char *unit; /* as in OrrMetric, but never NULL */
    bool is_main;     /* a table shows it unasked */
} SweepColumn;

typedef struct {
    double value, ci95;
    const char *note;
    OrrAccuracy accuracy;
    bool exists;              /* the model has this metric at this point */
    bool too_short;           /* for an interval */
    double unseen;            /* as results_unseen() gives it */
    OrrList each, deviations; /* by replication and by batch, if the sweep keeps them and the metric has them */
} SweepCell;

typedef struct {
    bool is_done, imprecise;
    uint64_t replications, events, fingerprint;
    VECTOR(SweepCell) cells; /* read them with sweep_cell() */
} SweepPoint;

typedef struct {
    Arena *arena;
    const char *model_name;
    const char *time_unit; /* the model's; may be NULL */
    OrrMethod method;
    uint64_t seed;
    bool has_each, has_deviations;
    Axes axes; /* the caller's */
    VECTOR(SweepColumn) columns;
    SweepPoint *points; /* the last axis changes fastest */
    size_t point_count;
    size_t done, resumed; /* points; `done` falls short after an error or an interrupt */
} Sweep;

typedef struct {
    LoadOptions load;
    StudyOptions study; /* its `show` picks the columns */
    Axes axes;
    /* Each finished point is added to this file at once, and those that it already holds for the same model and options
     * are not run again. May be NULL. */
    const char *journal;
    const char *version; /* of the program, since points of another are not resumed; may be NULL */
} SweepOptions;

typedef struct Sweeper Sweeper;

/* Schedules the sweep. Its last step sets `*sweep`, which stays NULL if it could not start. The arena owns it. */
const Sweeper *sweep_schedule(Scheduler *scheduler, const SweepOptions *options, Arena *arena, Diagnostics *diagnostics,
                              Sweep **sweep);
/* Between steps: the points that are done. NULL if that is none of them, or all. */
const Sweep *sweep_so_far(const Sweeper *self, Arena *arena);

const AxisValue *sweep_setting(const Sweep *sweep, size_t point, size_t axis);
/* The same for one of the parameters of an axis of scenarios. */
const AxisValue *scenario_setting(const Sweep *sweep, size_t point, size_t axis, size_t parameter);
/* Its value and interval are NaN if the point lacks it. */
SweepCell sweep_cell(const Sweep *sweep, size_t point, size_t column);
/* Picks at most `most` main columns that tell the points apart, for a table or a plot. Gives how many. */
size_t sweep_pick_columns(const Sweep *sweep, size_t *columns, size_t most);

#endif
