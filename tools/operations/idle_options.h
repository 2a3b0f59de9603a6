/* Options that a method accepts, so that one command line serves all methods, but makes no use of. */
#ifndef ORRERY_OPERATIONS_IDLE_OPTIONS_H
#define ORRERY_OPERATIONS_IDLE_OPTIONS_H

#include "experiment.h"

/* Warns of each. `graph` is that of a command which makes a single run. One that answers many cases gives NULL, and
 * hears only of what has no effect on any model. */
void warn_of_idle_options(Invocation *invocation, const Experiment *experiment, const Graph *graph);

#endif
