/* Statistics of measured data: a series of numbers, a trace of times and sizes, or a packet capture. */
#ifndef ORRERY_ANALYSIS_ANALYSIS_H
#define ORRERY_ANALYSIS_ANALYSIS_H

#include "logs/time_bins.h"
#include "math/fitting.h"
#include "math/hurst.h"

typedef enum { DATA_SERIES, DATA_TRACE, DATA_CAPTURE } DataKind;

/* What the user asked for. Whatever was not given is NULL or 0. */
typedef struct {
    const char *path;
    const char *column, *unit;
    const char *time_column, *time_unit, *size_column, *size_unit;
    const char *by, *filter;
    double window, least_scale, bin, period; /* seconds */
    unsigned first_octave, last_octave;
} Question;

typedef struct {
    const char *name, *unit;
    double value, ci95;
    const char *note;
} Finding;

typedef VECTOR(Finding) Findings;

/* The rows that have one value in the column `by`. All groups have findings of the same names. */
typedef struct {
    const char *name;
    Findings findings;
    const char *law; /* of a series: the best, whether or not it `fits` */
    bool fits;
    const double *rates; /* of a profile */
} DataGroup;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Question question;
    DataKind kind;
    Findings findings;
    VECTOR(DataGroup) groups;
    Wavelets *wavelets;
    HurstEstimate hurst;
    double window; /* of a trace or a capture, in seconds */
    /* Of a series. */
    const char *unit;
    Fits fits;
    const char *choice; /* the distribution to paste into a model, or a list with one for each group */
    /* Of a profile; without one there are no bins. */
    TimeBins bins;
    InstantKind instant_kind;
    const double *counts, *rates;
} Analysis;

/* Fills in an analysis whose first three members are set. */
bool analyze(Analysis *analysis);

#endif
