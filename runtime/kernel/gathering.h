/* The calls that orr_gather() asks for. */
#ifndef KERNEL_GATHERING_H
#define KERNEL_GATHERING_H

#include "kernel/run.h"

/* Does what `advance` would, but has it pause often, and lets the stars gather after each pause and at the end. */
void advance_and_gather(Run *run, void (*advance)(void *run));

#endif
