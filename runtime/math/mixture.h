/* A distribution as a mixture of gamma laws and fixed values. */
#ifndef MATH_MIXTURE_H
#define MATH_MIXTURE_H

#include "math/distribution.h"

#include <orrery/mixture.h>

/* For a distribution with no negative values. */
OrrMixture distribution_mixture(Arena *arena, const Distribution *distribution);

#endif
