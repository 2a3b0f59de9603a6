/* Weighted choices that may differ by job class: of an output, or of a new class. */
#ifndef MATH_WEIGHTS_H
#define MATH_WEIGHTS_H

#include <stddef.h>

typedef struct {
    size_t outcome;
    double weight; /* positive */
    double sum;    /* of the weights up to and including this one */
} Weight;

/* In order of outcome. It is empty for a class that was given none. */
typedef struct {
    const Weight *items;
    size_t count;
} Weights;

typedef struct {
    Weights others;
    Weights *by_class; /* for every class; NULL if all have `others` */
} ClassWeights;

static inline const Weights *weights_of_class(const ClassWeights *weights, size_t job_class)
{
    return weights->by_class ? &weights->by_class[job_class] : &weights->others;
}

static inline double weights_total(const Weights *weights)
{
    return weights->items[weights->count - 1].sum;
}

/* The outcome in whose share of (0, 1) the point lies. */
static inline size_t weights_pick(const Weights *weights, double point)
{
    size_t low = 0, high = weights->count - 1;
    point *= weights_total(weights);
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (weights->items[middle].sum < point)
            low = middle + 1;
        else
            high = middle;
    }
    return weights->items[low].outcome;
}

/* The chance of an outcome. */
double weights_share(const Weights *weights, size_t outcome);

#endif
