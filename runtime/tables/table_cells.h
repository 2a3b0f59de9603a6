/* What table.c needs to know about single cells. */
#ifndef TABLES_TABLE_CELLS_H
#define TABLES_TABLE_CELLS_H

#include "tables/table.h"

/* A number, with either decimal mark and perhaps a unit. */
bool cell_is_numeric(const char *cell);
/* A unit alone, perhaps in brackets. */
bool cell_is_unit(const char *cell);
char find_decimal_mark(const Table *table);

#endif
