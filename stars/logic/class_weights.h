/* Reads the `weights` of Branch and RoundRobin and the `matrix` of ClassSwitch, for them and their stand-ins. */
#ifndef LOGIC_CLASS_WEIGHTS_H
#define LOGIC_CLASS_WEIGHTS_H

#include "math/weights.h"

#include <orrery/star.h>

/* The outcomes are slots of `out`. */
ClassWeights read_output_weights(void *star, const OrrNested *weights, const OrrBus *out);
/* The outcomes are classes, and no class is left without. */
ClassWeights read_class_matrix(void *star, const OrrNested *matrix);

_Noreturn void refuse_unlisted_class(const void *star, size_t job_class);

/* A class that `weights` leaves out is an error. */
static inline const Weights *require_weights(const void *star, const ClassWeights *weights, size_t job_class)
{
    const Weights *own = weights_of_class(weights, job_class);
    if (own->count == 0)
        refuse_unlisted_class(star, job_class);
    return own;
}

#endif
