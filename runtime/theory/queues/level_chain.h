/* The stationary law of a Markov chain on levels and phases that falls by at most one level at a time. */
#ifndef THEORY_QUEUES_LEVEL_CHAIN_H
#define THEORY_QUEUES_LEVEL_CHAIN_H

#include "math/scratch.h"

typedef struct {
    size_t levels, phases;
    size_t reach; /* the greatest rise */
    /* Writes one level's rates or probabilities into `blocks`, which is zeroed: reach + 2 square matrices, for a
     * fall, for staying, and for each rise. Nothing may lead above the top. A state's entry for itself is ignored. */
    void (*describe)(const void *context, size_t level, double *blocks);
    const void *context;
} LevelChain;

/* Gives the probability of each state, level by level. The smallest keep their digits, as nothing is subtracted. */
double *level_chain_solve(Scratch *scratch, const LevelChain *chain);

#endif
