/* Random models of the blocks that theory answers. Times are of the order of a second. */
#ifndef TESTS_RANDOM_MODELS_H
#define TESTS_RANDOM_MODELS_H

#include "support/simulate.h"

typedef struct {
    const char *param; /* "station.buffer" */
    const char *value;
} ParamChoice;

typedef struct {
    const char *body; /* the elements of a universe */
    VECTOR(ParamChoice) choices;
    double warmup, measured; /* seconds */
} RandomModel;

enum { MEAN_BYTES = 1000 };

/* It is a sound model for simulation, but theory may refuse it. */
RandomModel random_model(uint64_t number);

#endif
