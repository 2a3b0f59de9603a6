/* Moving the stars of a whole run, with their timers, wires and histograms, into the regions of a partition. */
#ifndef KERNEL_PARALLEL_MIGRATION_H
#define KERNEL_PARALLEL_MIGRATION_H

#include "kernel/parallel/partition.h"
#include "kernel/run.h"

/* Between two instants. Makes the run's team. */
void apply_partition(Run *run, const Partition *partition, unsigned threads);

#endif
