/* Takes a distribution's values at even steps of probability, and at halving steps along its tail. */
#include "theory/tfa/atoms.h"

#include <float.h>
#include <math.h>
#include <stdint.h>

#define BODY_ATOMS 64
#define TAIL_ATOMS 20

/* Numbers that are not negative are ordered as their bits are, so bisecting those finds a jump exactly. */
static double quantile_of(double (*cdf)(const void *distribution, double x), const void *distribution,
                          double probability)
{
    union {
        double value;
        uint64_t bits;
    } low = {0}, high = {DBL_MAX}, middle;
    while (low.bits < high.bits) {
        middle.bits = low.bits + (high.bits - low.bits) / 2;
        if (cdf(distribution, middle.value) >= probability)
            high = middle;
        else
            low.bits = middle.bits + 1;
    }
    return low.value;
}

Atoms atoms_of_cdf(double (*cdf)(const void *distribution, double x), const void *distribution, double mean)
{
    Atoms atoms = {0};
    for (int i = 0; i < BODY_ATOMS + TAIL_ATOMS; i++) {
        double beyond = i < BODY_ATOMS ? 1 - (i + 0.5) / BODY_ATOMS : ldexp(0.25 / BODY_ATOMS, BODY_ATOMS - i);
        double value = quantile_of(cdf, distribution, 1 - beyond);
        if (atoms.count == 0 || value > atoms.values[atoms.count - 1])
            atoms.values[atoms.count++] = value;
    }
    double below = 0, own_mean = 0;
    for (size_t i = 0; i < atoms.count; i++) {
        double up_to = i + 1 < atoms.count ? cdf(distribution, atoms.values[i] / 2 + atoms.values[i + 1] / 2) : 1;
        atoms.shares[i] = up_to - below;
        below = up_to;
        own_mean += atoms.shares[i] * atoms.values[i];
    }
    for (size_t i = 0; i < atoms.count; i++)
        atoms.values[i] = own_mean > 0 ? atoms.values[i] * (mean / own_mean) : mean;
    return atoms;
}

double sum_like(double count, double value, double mean)
{
    return count * mean + fmin(count, sqrt(count)) * (value - mean);
}
