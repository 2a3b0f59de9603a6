/* The pilot of splitting. Each of its trials shows how the level is spread above the top threshold, which places the
 * next few, and how often each leads to the next, which sets their factors. Its trials count for no estimate. */
#ifndef STUDY_THRESHOLDS_H
#define STUDY_THRESHOLDS_H

#include "study/splitting.h"

typedef enum {
    PILOT_GOES_ON,
    PILOT_READY,    /* the plan leads to cases; it has no thresholds if they are common */
    PILOT_STUCK,    /* the level stopped rising before there were any */
    PILOT_TOO_RARE, /* it still rises at a chance of LEAST_CHANCE, with none seen */
    PILOT_SWAMPED,  /* retrials multiplied beyond all bounds */
} PilotState;

#define LEAST_CHANCE 1e-24

/* How often the runs that went on from a threshold reached the next, or from the top one a case. */
typedef struct {
    double begun, arrived;
} LevelCrossing;

typedef struct {
    SplittingPlan *plan;
    Arena *arena;
    VECTOR(LevelCrossing) passages; /* by threshold */
    uint64_t trials, repeats;
    double root_work;      /* of one root without retrials */
    double roots, entries; /* that were run since there is a first threshold, and how often they reached it */
    double highest;        /* level that was seen */
    bool has_seen_a_case;
} ThresholdPilot;

/* Lays out the plan of the first trial, given the events of an ordinary run. */
ThresholdPilot threshold_pilot_create(SplittingPlan *plan, double events, Arena *arena);
/* Revises the plan after a trial of it. It sorts the survey's samples. */
PilotState threshold_pilot_learn(ThresholdPilot *self, const Yield *yield, PilotSurvey *survey);

#endif
