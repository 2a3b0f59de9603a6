/* What a user sees and can do during a long run: a progress bar with the time left, and Ctrl-C. */
#ifndef ORRERY_CLI_METER_H
#define ORRERY_CLI_METER_H

#include "mpi/driver.h"
#include "operations/operation.h"

/* Advances the operation to its end, and hands its orders to the dispatcher, if there is one. The first Ctrl-C cancels
 * it; a second one ends the program. The bar is drawn on standard error, if that is a terminal and not in use. */
void meter_run(OrrOperation *operation, Dispatcher *dispatcher);

#endif
