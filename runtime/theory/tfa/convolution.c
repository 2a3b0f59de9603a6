/* Convolution, term by term where that is affordable, since it keeps the digits of small tails; otherwise by FFT. */
#include "theory/tfa/convolution.h"

#include "theory/tfa/fft.h"

#include <float.h>
#include <math.h>

#define MOST_DIRECT_TERMS 4e6
#define TAIL_EXPONENT 36.0 /* tails below exp(-36) are not kept */

static double complex *spectrum_of(Arena *arena, const Lattice *lattice, size_t size)
{
    double complex *values = ARENA_NEW(arena, double complex, size);
    for (size_t i = 0; i < lattice->count; i++)
        values[i] = lattice->cells[i];
    fft_forward(values, size);
    return values;
}

/* The transform is periodic, so cell i is at (offset + i) modulo its size, a power of two. Rounding shows in the
 * imaginary parts, which should be zero; what is no larger than that is taken as zero. */
static void fill_from_spectrum(Lattice *lattice, double complex *values, size_t size, size_t offset)
{
    fft_inverse(values, size);
    double noise = DBL_EPSILON / 2;
    for (size_t i = 0; i < size; i++)
        noise = fmax(noise, 4 * fmax(fabs(cimag(values[i])), -creal(values[i])));
    for (size_t i = 0; i < lattice->count; i++) {
        double value = creal(values[(offset + i) & (size - 1)]);
        lattice->cells[i] = value > noise ? value : 0;
    }
    lattice_trim(lattice, 0);
}

static void convolve_by_fft(const Lattice *a, const Lattice *b, Lattice *sum)
{
    SCRATCH_ARENA(scratch);
    size_t size = fft_size(sum->count);
    double complex *left = spectrum_of(&scratch, a, size), *right = spectrum_of(&scratch, b, size);
    for (size_t i = 0; i < size; i++)
        left[i] *= right[i];
    fill_from_spectrum(sum, left, size, 0);
}

static void convolve_directly(const Lattice *a, const Lattice *b, double *restrict sum)
{
    for (size_t i = 0; i < a->count; i++)
        for (size_t j = 0; j < b->count; j++)
            sum[i + j] += a->cells[i] * b->cells[j];
}

Lattice convolve(Arena *arena, const Lattice *a, const Lattice *b)
{
    Lattice sum = lattice_new(arena, a->first + b->first, lattice_last(a) + lattice_last(b));
    if ((double)a->count * (double)b->count > MOST_DIRECT_TERMS)
        convolve_by_fft(a, b, &sum);
    else
        convolve_directly(a, b, sum.cells);
    return sum;
}

/* Room for all but a negligible part of the sum, by Bernstein's inequality. */
static Lattice room_for_sum(Arena *arena, const Lattice *means)
{
    double mean = 0, variance = 0, largest = (double)lattice_last(means);
    for (int64_t k = means->first; k <= lattice_last(means); k++) {
        mean += lattice_at(means, k) * (double)k;
        variance += lattice_at(means, k) * (double)k * (double)k;
    }
    double spread = sqrt(2 * TAIL_EXPONENT * variance);
    return lattice_new(arena, (int64_t)fmax(0, mean - spread),
                       (int64_t)ceil(mean + spread + 2 * TAIL_EXPONENT * largest / 3));
}

Lattice compound_poisson(Arena *arena, const Lattice *means)
{
    SCRATCH_ARENA(scratch);
    Lattice sum = room_for_sum(arena, means);
    size_t size = fft_size(sum.count);
    double complex *values = ARENA_NEW(&scratch, double complex, size);
    for (int64_t k = means->first > 1 ? means->first : 1; k <= lattice_last(means); k++)
        values[k] = lattice_at(means, k);
    fft_forward(values, size);
    double total = creal(values[0]);
    for (size_t i = 0; i < size; i++)
        values[i] = cexp(values[i] - total);
    fill_from_spectrum(&sum, values, size, (size_t)sum.first);
    return sum;
}
