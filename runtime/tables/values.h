/* What the readers of numbers and of times share. */
#ifndef TABLES_VALUES_H
#define TABLES_VALUES_H

#include "tables/content.h"

/* What the user, or else the heading, says that 03:20 means. */
ShortClock short_clock_of(const Table *table, size_t column);
bool report_short_clock(const Table *table, size_t row, size_t column);
/* The first row whose cell is not missing; `row_count`, and an error, if there is none. */
size_t first_present(const Table *table, size_t column);
/* Counts the NaN among a column's values. */
void warn_of_missing(const Table *table, size_t column, const double *values);
/* Gives the column the user's unit, or one of the wanted dimension that is its whole heading, as "seconds" is. */
bool settle_unit(const Table *table, TableColumn *column, UnitChoice unit);
/* `meaning` is such as "s", or "ms since 1970". */
void warn_of_assumed_unit(const Table *table, size_t column, const char *meaning, UnitChoice unit);
/* With NaN for what is missing, and no warning. Numbers with no unit get `usual`, which sets `*is_assumed`. */
double *read_present(const Table *table, TableColumn column, const char *usual, Dimension *dimension, bool *is_assumed);
/* Reports values that are not of the dimension of the unit `usual`, unless that is NULL. */
bool need_dimension(const Table *table, size_t column, Dimension dimension, const char *usual);

#endif
