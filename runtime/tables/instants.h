/* A column of times as it stands, before clock times are given their days. */
#ifndef TABLES_INSTANTS_H
#define TABLES_INSTANTS_H

#include "tables/table.h"

typedef struct {
    InstantKind kind;
    double origin; /* of dates: whole seconds since 1970. What is counted from it keeps its nanoseconds */
    double *seconds;
    double *as_written; /* `seconds` itself unless a row has a zone other than UTC */
    bool has_zones;
} TimeColumn;

/* Of dates or clock times, which may take their dates from `of_dates`. False after an error. */
bool read_stamps(const Table *table, size_t column, TableColumn of_dates, TimeColumn *times);
/* Of numbers or durations, which their size may show to be dates. */
bool read_counted_times(const Table *table, TableColumn column, UnitChoice unit, TimeColumn *times);
/* Whether a number with no unit is of the size that dates have. */
bool may_be_date(double number);
/* Whether the column is one for read_stamps(), by its cell in that row. */
bool holds_stamps(const Table *table, size_t row, size_t column);

#endif
