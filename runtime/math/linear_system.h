/* Dense systems of linear equations. */
#ifndef MATH_LINEAR_SYSTEM_H
#define MATH_LINEAR_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

/* Replaces b, which has `columns` columns, by the solution of a x = b, and spoils a. Both are stored row by row. False
 * if a is singular. */
bool linear_system_solve(double *a, size_t size, double *b, size_t columns);

#endif
