/* What arrives at a line or node in one slot, put on a lattice (Lencse 5.5). */
#ifndef THEORY_TFA_SLOT_ARRIVALS_H
#define THEORY_TFA_SLOT_ARRIVALS_H

#include "theory/tfa/lattice.h"

/* A Poisson stream of transactions that each bring the same work: bytes for a line, seconds for a node. */
typedef struct {
    double rate; /* per second */
    double work;
} WorkStream;

typedef struct {
    const WorkStream *items;
    size_t count;
} WorkStreams;

/* The sum of rate times work to a power: 1 gives the work per second, 2 its variance. */
double streams_moment(WorkStreams streams, int power);

/* Into how many cells to divide a slot's `capacity`. If it can, it makes every stream's work a whole number of cells.
 */
int64_t choose_cells(WorkStreams streams, double slot, double capacity);

/* The cells that arrive in a slot. Work that falls between cells keeps its mean and variance. */
Lattice slot_arrivals(Arena *arena, WorkStreams streams, double slot, double cell);

#endif
