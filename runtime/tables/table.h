/* The one reader for tables as people save them, and the way to write a CSV field.
 *
 * Cells are parted by commas, semicolons, tabs, bars or white space. Titles above the header, empty rows, `#` comments
 * and stray spaces are skipped, and numbers may have decimal commas. What is ambiguous is refused. */
#ifndef TABLES_TABLE_H
#define TABLES_TABLE_H

#include "base/diagnostics.h"
#include "base/units.h"

#include <stdio.h>

typedef struct {
    const char **cells;
    unsigned count; /* up to the last cell that is not empty */
    unsigned line;
} TableRow;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const char *path;
    TableRow header; /* no cells in a table of bare numbers */
    TableRow *rows;  /* the data: at least one row */
    size_t row_count, column_count;
    char separator;    /* ' ' for white space */
    char decimal_mark; /* '.' or ',', or 0 if no number shows which */
} Table;

/* `expected` may list column names, in lower case as in "from to rate", to tell the header from the lines above it. */
bool table_read(Table *table, Arena *arena, const char *path, const char *expected, Place named_at,
                Diagnostics *diagnostics);
/* The same for decoded text, which is cut up in place. */
bool table_parse(Table *table, Arena *arena, char *text, const char *path, const char *expected,
                 Diagnostics *diagnostics);

/* "" where the row has no such cell. */
const char *table_cell(const Table *table, size_t row, size_t column);
Place table_place(const Table *table, size_t row);

/* A heading such as "Page time (ms)", "page_time [ms]" or "page_time_ms" has the name "page_time" and the unit "ms". */
typedef struct {
    const char *name;
    const char *unit; /* NULL if there is none */
} Heading;
Heading heading_parse(Arena *arena, const char *text);

typedef struct {
    bool found;
    size_t index;
    const char *unit; /* of cells that state none; the caller may supply one where it is NULL */
} TableColumn;

/* The column with the earliest of these names, as in "rate capacity speed". Two of one name are an error. */
TableColumn table_find(const Table *table, const char *names);
TableColumn table_column(const Table *table, size_t index);
/* The column that a user asks for, by heading or by number from 1. Its absence is an error. */
TableColumn table_choose(const Table *table, const char *choice);

/* A cell in base units; a number with no unit here or in its column is plain. Anything else is reported. */
bool table_quantity(const Table *table, size_t row, TableColumn column, Quantity *quantity);
/* All `row_count` values of a column, which must be finite and of one dimension. NULL after an error. */
double *table_numbers(const Table *table, TableColumn column, Dimension *dimension);

/* Writes text, not a number, as one CSV field. What a spreadsheet would take for a formula gets a leading apostrophe,
 * which the reader takes off again. */
void csv_write_text(FILE *stream, const char *text);

#endif
