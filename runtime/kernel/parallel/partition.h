/* Where to cut a graph into regions that can run side by side. Pure arithmetic on loads and delays. */
#ifndef KERNEL_PARALLEL_PARTITION_H
#define KERNEL_PARALLEL_PARTITION_H

#include "base/arena.h"

#include <orrery/particle.h>

typedef struct {
    size_t from, to;
    OrrTime least_delay;
} PartitionEdge;

typedef struct {
    size_t star_count;
    const double *loads;  /* each star's events per tick */
    PartitionEdge *edges; /* the wires, which are sorted in place */
    size_t edge_count;
    unsigned threads;
} PartitionProblem;

typedef struct {
    size_t *region_of;   /* for each star */
    size_t region_count; /* 1 if it cannot be cut */
    OrrTime lookahead;   /* no wire between regions is faster */
    double speed_up;     /* expected, against one region on one thread */
} Partition;

/* The best cut into two regions or more, even if it is worse than none. */
Partition choose_partition(const PartitionProblem *problem, Arena *arena);

#endif
