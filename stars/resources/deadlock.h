/* Finds jobs that hold resources and wait for each other's. What is stuck stays so, and one look at the end finds it.
 */
#ifndef RESOURCES_DEADLOCK_H
#define RESOURCES_DEADLOCK_H

#include "resources.h"

/* In `finish`. It uses up the arbiter's counts of who is waiting. */
void report_deadlock(Arbiter *arbiter);

#endif
