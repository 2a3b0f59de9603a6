/* Lencse's correction for finite capacity (3.3): what a slot cannot carry waits for the next. With a buffer,
 *
 *     backlog' = min(buffer, max(0, backlog + arrivals - capacity))
 *
 * His sum over the tail starts one cell too early, which counts a demand of exactly the capacity twice. */
#ifndef THEORY_TFA_CAPACITY_H
#define THEORY_TFA_CAPACITY_H

#include "theory/tfa/lattice.h"

#define NO_BUFFER_LIMIT (INT64_MAX / 4)

typedef struct {
    const Lattice *arrivals; /* in one slot */
    int64_t capacity, buffer;
} SlottedQueue;

/* The steady backlog at the end of a slot, by whichever of the two ways below is quicker. False if the queue is
 * overloaded with no buffer limit, or so near to a load of 1 that its backlog does not fit on the lattice. */
bool steady_backlog(Arena *arena, const SlottedQueue *queue, Lattice *backlog);

/* Lencse's iteration, from an empty queue until the distribution stops changing. False if `most_steps` are too few. */
bool backlog_by_iteration(Arena *arena, const SlottedQueue *queue, unsigned most_steps, Lattice *backlog);
/* The iteration's fixed point, solved directly, with the backlog held between `low` and `high`. Near saturation the
 * iteration would take millions of steps. */
Lattice backlog_by_elimination(Arena *arena, const SlottedQueue *queue, int64_t low, int64_t high);

#endif
