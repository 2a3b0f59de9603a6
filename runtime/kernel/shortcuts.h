/* Finds the wires on which the kernel may take a shortcut, from what stars have declared by <orrery/shortcuts.h>. */
#ifndef KERNEL_SHORTCUTS_H
#define KERNEL_SHORTCUTS_H

#include "kernel/run.h"

/* Once every star is set up. */
void find_shortcuts(const Run *run);

#endif
