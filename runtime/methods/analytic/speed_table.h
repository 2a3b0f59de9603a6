/* A station's `speed` as a list by the jobs present, whichever way it is given. */
#ifndef METHODS_ANALYTIC_SPEED_TABLE_H
#define METHODS_ANALYTIC_SPEED_TABLE_H

#include "station_node.h"

/* In `prepare`: sets `speeds` from `speed`, as far as jobs can be present. */
void speed_table_make(Station *station);
/* In the last round: refuses an answer that depends on the speeds past the table's end. */
void speed_table_check(Station *station);

#endif
