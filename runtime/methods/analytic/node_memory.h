/* The memory in which a built-in node calls the formulas of theory/. */
#ifndef METHODS_ANALYTIC_NODE_MEMORY_H
#define METHODS_ANALYTIC_NODE_MEMORY_H

#include "math/scratch.h"

#include <orrery/analytic.h>

/* What `solve` takes from this is given back when it returns. */
Scratch *node_work(OrrNode *node);
/* For laws and streams that other nodes will read. In a loop, what `solve` takes lasts until the next round. */
Scratch *node_lasting(OrrNode *node);

#endif
