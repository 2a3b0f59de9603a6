/* Making a run's star from a block of the graph, and taking it down. */
#ifndef KERNEL_INSTANCE_H
#define KERNEL_INSTANCE_H

#include "kernel/run.h"
#include "kernel/star.h"

void star_instantiate(Run *run, Star *star, const Block *block);
/* Also for a star that is zeroed, or half made. */
void star_destroy(Star *star, Allocator *allocator);

#endif
