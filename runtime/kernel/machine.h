/* Runs a state machine as a star. */
#ifndef KERNEL_MACHINE_H
#define KERNEL_MACHINE_H

#include "graph/machine.h"

/* The descriptor of a machine that was read without errors. A block that has it also has `machine` set. */
const OrrStarClass *machine_descriptor(Arena *arena, const StateMachine *machine, const char *name);

#endif
