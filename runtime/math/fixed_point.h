/* Finds the values that a round leaves as they are. */
#ifndef MATH_FIXED_POINT_H
#define MATH_FIXED_POINT_H

#include "scratch.h"

#include <stdbool.h>

/* Turns values that are not negative into others. A value that becomes infinite stays so. */
typedef void Round(void *context, const double *values, double *results);

/* Starts from `values` and leaves the answer there, to about 12 digits. The last round is run on the answer.
 * False if the rounds do not settle. */
bool fixed_point_find(Scratch *scratch, Round *round, void *context, double *values, size_t count);

#endif
