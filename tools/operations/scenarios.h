/* Reading --scenarios: a table with a column for each parameter and a row for each design. */
#ifndef ORRERY_OPERATIONS_SCENARIOS_H
#define ORRERY_OPERATIONS_SCENARIOS_H

#include "study/sweep.h"

/* The axis has a value for each row. A column `scenario` or `name` names the rows, unless the model has such a
 * parameter. False after an error. */
bool read_scenarios(const char *path, const LoadOptions *load, Arena *arena, Diagnostics *diagnostics, Axis *axis);
/* Messages about a setting take it for a --vary. This moves those about a cell to its line. */
void place_in_scenarios(const Axis *axis, Arena *arena, Diagnostics *diagnostics);

#endif
