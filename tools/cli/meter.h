/* What a user sees and can do during a long run: a progress bar with the time left, and Ctrl-C. */
#ifndef ORRERY_CLI_METER_H
#define ORRERY_CLI_METER_H

#include "operations/command.h"

/* Takes the invocation's scheduled steps to their end. The first Ctrl-C cancels them; a second one ends the program.
 * The bar is drawn on standard error, if that is a terminal and `quiet` is not set. */
void meter_run(Invocation *invocation, bool quiet);

#endif
