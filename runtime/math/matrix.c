/* Small dense matrices in scratch memory. */
#include "matrix.h"

#include "linear_system.h"

#include <string.h>

double *matrix_identity(Scratch *scratch, size_t size)
{
    double *identity = scratch_numbers(scratch, size * size);
    for (size_t i = 0; i < size; i++)
        identity[i * size + i] = 1;
    return identity;
}

bool matrix_solve(Scratch *scratch, const double *a, size_t size, double *b, size_t columns)
{
    ScratchMark mark = scratch->top;
    double *factors = memcpy(scratch_numbers(scratch, size * size), a, size * size * sizeof *a);
    bool is_regular = linear_system_solve(factors, size, b, columns);
    scratch_rewind(scratch, mark);
    return is_regular;
}
