/* Differences between a sweep's points, which share their random numbers, and what may be said of them. */
#ifndef STUDY_PAIRING_H
#define STUDY_PAIRING_H

#include "study/batches.h"
#include "study/sweep.h"

/* The sign of a change that is welcome. */
typedef enum { BETTER_LOWER = -1, BETTER_UNKNOWN, BETTER_HIGHER } Better;

typedef enum {
    SHIFT_UNDEFINED, /* one of the points has no value */
    SHIFT_UNSURE,
    SHIFT_NONE, /* the two agreed throughout */
    SHIFT_LOWER,
    SHIFT_HIGHER,
} Shift;

typedef struct {
    double value, ci95;
    bool too_short; /* for an interval */
    Shift shift;    /* beyond chance, among all the comparisons that are made */
} Difference;

/* Start with (Pairing){sweep, comparisons}. */
typedef struct {
    const Sweep *sweep;
    size_t comparisons;            /* how many shifts are reported: all are right with a chance of 95% */
    Batches batches;               /* only for its values of Student's t */
    double widening[MOST_BATCHES]; /* of an interval for that, by degrees of freedom; 0 until it is needed */
} Pairing;

/* A point's value less the first point's. */
Difference pairing_difference(Pairing *pairing, size_t point, size_t column);
/* By the names that built-in blocks give their metrics. Of a universe's own metrics nothing is known. */
Better usually_better(const char *path);

#endif
