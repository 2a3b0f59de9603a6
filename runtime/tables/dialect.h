/* Telling from its first lines how a table parts its cells. */
#ifndef TABLES_DIALECT_H
#define TABLES_DIALECT_H

#include "tables/rows.h"

/* How many rows show the separator and the usual width, and how far down a header may stand. */
enum { SAMPLE_ROWS = 200 };

/* For the table that starts at `*line`, which is moved past a line "sep=;". False after an error. */
bool find_dialect(Dialect *dialect, const TableSource *source, unsigned *line, Diagnostics *diagnostics);

#endif
