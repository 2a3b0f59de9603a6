/* Distributions on the whole numbers. Cell k means exactly k, so adding two needs no correction for the cells' width;
 * Lencse's split of each product over two cells (4.1) would add half a cell with every convolution. */
#ifndef THEORY_TFA_LATTICE_H
#define THEORY_TFA_LATTICE_H

#include "base/arena.h"

typedef struct {
    int64_t first; /* the value of cells[0] */
    size_t count;
    double *cells;
} Lattice;

/* All zero. */
Lattice lattice_new(Arena *arena, int64_t first, int64_t last);
Lattice lattice_point(Arena *arena, int64_t value);
Lattice lattice_copy(Arena *arena, const Lattice *lattice);

static inline int64_t lattice_last(const Lattice *lattice)
{
    return lattice->first + (int64_t)lattice->count - 1;
}

static inline double lattice_at(const Lattice *lattice, int64_t value)
{
    return value < lattice->first || value > lattice_last(lattice) ? 0 : lattice->cells[value - lattice->first];
}

/* The probability of the values from `low` to `high`, both included. */
double lattice_between(const Lattice *lattice, int64_t low, int64_t high);
double lattice_mean(const Lattice *lattice);
/* The mean of max(0, value - level). */
double lattice_excess(const Lattice *lattice, int64_t level);
int64_t lattice_quantile(const Lattice *lattice, double probability);
/* Drops the cells of at most `negligible` from both ends, and scales the rest to a sum of 1. */
void lattice_trim(Lattice *lattice, double negligible);

#endif
