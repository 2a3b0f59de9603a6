/* What --paired adds to a sweep's document. */
#ifndef ORRERY_DOCUMENTS_DIFFERENCES_H
#define ORRERY_DOCUMENTS_DIFFERENCES_H

#include "study/pairing.h"
#include "sweep.h"

typedef struct {
    Writer *writer;
    const ShownSweep *shown;
    Pairing pairing;
    bool *is_judged; /* by column: it gets verdicts */
} Differences;

/* Those of which the user has said which way is better. */
ColumnPicks columns_with_a_direction(const ShownSweep *shown, Arena *arena);
/* `tabled` are the columns that a table shows. */
Differences *differences_create(Writer *writer, const ShownSweep *shown, ColumnPicks tabled);
/* For JSON and CSV: further columns of the sheet of points, and a row's cells for them. */
void add_difference_columns(const Differences *self, SheetColumns *columns);
void write_difference_cells(Differences *self, size_t point);
/* After that sheet: for a table, the differences and their verdicts in words. */
void write_verdicts(Differences *self);

#endif
