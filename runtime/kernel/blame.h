/* Naming the stars at fault when a run is stuck in one instant or holds too many particles. */
#ifndef KERNEL_BLAME_H
#define KERNEL_BLAME_H

#include "kernel/region.h"

/* "'a', 'b'": the stars with most blame, in one region or with NULL in all. The first gives `place`. */
const char *most_blamed(const Run *run, const Region *region, Arena *arena, Place *place);
/* Once every thread has stopped at the limit of particles or for want of memory: says which stars hold the most. */
void report_particle_holders(Run *run);

#endif
