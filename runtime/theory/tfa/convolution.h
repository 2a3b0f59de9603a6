/* Sums of independent quantities on a lattice. */
#ifndef THEORY_TFA_CONVOLUTION_H
#define THEORY_TFA_CONVOLUTION_H

#include "theory/tfa/lattice.h"

/* The distribution of the sum of the two. */
Lattice convolve(Arena *arena, const Lattice *a, const Lattice *b);

/* The sum over k of k times a Poisson number whose mean is cell k of `means`: the convolution of all of Lencse's
 * transaction types (5.5) at once. Cells too small to tell from rounding error are left out. */
Lattice compound_poisson(Arena *arena, const Lattice *means);

#endif
