/* Gaussian elimination with partial pivoting. */
#include "linear_system.h"

#include <math.h>

static void swap_rows(double *first, double *second, size_t count)
{
    for (size_t j = 0; j < count; j++) {
        double kept = first[j];
        first[j] = second[j];
        second[j] = kept;
    }
}

static void subtract_row(double *restrict row, const double *restrict other, double factor, size_t count)
{
    /* The systems of queues are mostly banded, so this skips most of the work. */
    if (factor == 0)
        return;
    for (size_t j = 0; j < count; j++)
        row[j] -= factor * other[j];
}

/* The row, from the diagonal down, with the greatest entry in that column. */
static size_t pivot_row(const double *a, size_t size, size_t column)
{
    size_t best = column;
    for (size_t i = column + 1; i < size; i++)
        if (fabs(a[i * size + column]) > fabs(a[best * size + column]))
            best = i;
    return best;
}

static void substitute_back(const double *upper, size_t size, double *b, size_t columns)
{
    for (size_t k = size; k-- > 0;) {
        for (size_t j = 0; j < columns; j++)
            b[k * columns + j] /= upper[k * size + k];
        for (size_t i = 0; i < k; i++)
            subtract_row(&b[i * columns], &b[k * columns], upper[i * size + k], columns);
    }
}

bool linear_system_solve(double *a, size_t size, double *b, size_t columns)
{
    for (size_t k = 0; k < size; k++) {
        size_t pivot = pivot_row(a, size, k);
        if (a[pivot * size + k] == 0)
            return false;
        swap_rows(&a[k * size + k], &a[pivot * size + k], size - k);
        swap_rows(&b[k * columns], &b[pivot * columns], columns);
        for (size_t i = k + 1; i < size; i++) {
            double factor = a[i * size + k] / a[k * size + k];
            subtract_row(&a[i * size + k + 1], &a[k * size + k + 1], factor, size - k - 1);
            subtract_row(&b[i * columns], &b[k * columns], factor, columns);
        }
    }
    substitute_back(a, size, b, columns);
    return true;
}
