/* Making a star's wires from the graph's connections. */
#ifndef KERNEL_CONNECTING_H
#define KERNEL_CONNECTING_H

#include "kernel/run.h"
#include "kernel/star.h"

/* Once every star is made. */
void star_connect(Run *run, Star *star);

#endif
