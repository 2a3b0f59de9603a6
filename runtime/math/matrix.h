/* Small dense matrices, stored row by row. */
#ifndef MATH_MATRIX_H
#define MATH_MATRIX_H

#include "scratch.h"

#include <stdbool.h>

/* Adds a b to `sum`, where a has `rows` rows and b is square. */
static inline void matrix_add_product(double *sum, const double *a, const double *b, size_t rows, size_t size)
{
    for (size_t i = 0; i < rows; i++)
        for (size_t k = 0; k < size; k++)
            for (size_t j = 0; j < size; j++)
                sum[i * size + j] += a[i * size + k] * b[k * size + j];
}

static inline double sum_of(const double *values, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return sum;
}

double *matrix_identity(Scratch *scratch, size_t size);
/* Replaces b, which has `columns` columns, by the solution of a x = b. False if a is singular. */
bool matrix_solve(Scratch *scratch, const double *a, size_t size, double *b, size_t columns);

#endif
