/* OrrRandom: a constant or a distribution, with its stream. */
#ifndef KERNEL_SAMPLER_H
#define KERNEL_SAMPLER_H

#include "kernel/star.h"
#include "math/distribution.h"

typedef struct OrrSampler {
    const Distribution *distribution; /* NULL for a constant */
    Stream stream;
    double ticks_per_second;
    double exponential_mean; /* above 0 if the law is exponential and the range cannot refuse it */
    double low, high;        /* the parameter's range; NaN where there is no value to draw */
    double constant;
    OrrTime ticks;          /* the constant as a time */
    double remainder, owed; /* what rounding leaves of it, and how much of that has built up */
    const Star *star;
    const OrrParam *param;
    OrrFormula formula;       /* in place of both: see random_create() */
    uint64_t untouched;       /* the stream's first word before any draw */
    struct OrrSampler *older; /* in its region's list */
} RandomSampler;

/* Without a value, the sampler fails when it is used: it stands for the job classes that a list leaves out. */
OrrRandom sampler_create(Star *star, const OrrParam *param, const Value *value, const char *purpose);

#endif
