/* Splitting after Villén-Altamirano's RESTART, with prolonged retrials. A *root* is an ordinary run. Whenever a run's
 * level reaches the next threshold it is saved, and further *retrials* go on from there, each with a future of its own.
 * A retrial ends when its level falls below that threshold's floor. The run that was saved goes on, and takes their
 * weight back. So the weighted sums have the mean that one root's plain sums have, whatever the thresholds are. */
#ifndef STUDY_SPLITTING_H
#define STUDY_SPLITTING_H

#include "study/rare_event.h"
#include "study/scheduler.h"

typedef struct {
    double level, floor;
    uint64_t factor; /* how many go on for each that reaches it */
} Threshold;

typedef struct {
    const RareEvent *event;
    OrrTime warmup;
    VECTOR(Threshold) thresholds; /* ascending */
    uint64_t roots;               /* in one trial */
    uint64_t slices;              /* of each root's time */
    uint64_t most_slice_work;     /* beyond it, what stems from one slice is split no further */
    uint64_t most_work;           /* a trial that needs more is given up */
} SplittingPlan;

typedef VECTOR(double) Samples;

/* What one trial found. Trials are independent. */
typedef struct {
    uint64_t events;
    uint64_t work;    /* instants, and as many again as saving and restoring are worth */
    bool is_given_up; /* so the rest is incomplete */
    MetricSums *sums; /* by the event's source, weighted; a total's weight is the number of roots */
    Samples scores;   /* the weighted cases that stem from each slice of a root, where there are any */
} Yield;

/* What the pilot wants to know besides. A *stay* is one run's time at the top threshold, or with none a slice. */
typedef struct {
    double *entries; /* by threshold: how often it was reached */
    double *begun;   /* and how many runs went on from it */
    bool was_curbed; /* some slice reached its limit of work */
    Samples peaks;   /* the highest level of each stay */
    Samples rises;   /* an even sample of the levels to which they rose */
    size_t hits;     /* stays with a case */
    double top_score;
    double mean_level; /* over the instants below the first threshold */
} PilotSurvey;

/* Start with (SplittingTrial){scheduler, plan, number, arena, diagnostics}; the number picks its random streams. */
typedef struct {
    Scheduler *scheduler;
    const SplittingPlan *plan;
    uint64_t number;
    Arena *arena;
    Diagnostics *diagnostics; /* gets errors only */
    PilotSurvey *survey;      /* to fill in, or NULL */

    bool has_ended; /* neither failed nor cancelled */
    Yield yield;
} SplittingTrial;

void splitting_schedule(SplittingTrial *trial);

#endif
