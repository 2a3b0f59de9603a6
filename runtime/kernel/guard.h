/* The way into a run: it catches failures, and hands the regions' messages to the run's diagnostics. */
#ifndef KERNEL_GUARD_H
#define KERNEL_GUARD_H

#include "kernel/run.h"

/* Calls `action` for the run as a whole, while no region is running. A failure ends the run, and gives false. */
bool run_guard(Run *run, void (*action)(void *context), void *context);
/* The same, even if the run has failed before. */
bool run_guard_regardless(Run *run, void (*action)(void *context), void *context);

#endif
