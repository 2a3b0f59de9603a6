/* Sharing loads out among threads. */
#ifndef KERNEL_PARALLEL_BALANCE_H
#define KERNEL_PARALLEL_BALANCE_H

#include "base/arena.h"

typedef struct {
    const double *loads;
    size_t count;
    unsigned threads;
    unsigned *thread_of; /* each load's */
} Sharing;

/* From scratch, for threads of equal speed. Gives the busiest thread's load. */
double share_out(const Sharing *sharing, Arena *arena);
/* Moves as few loads as it takes for the threads to finish together. `costs` are their times for a unit of load. */
void even_out(const Sharing *sharing, const double *costs, Arena *arena);

#endif
