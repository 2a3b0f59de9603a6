/* What a row looks like: a header, data, or neither. */
#ifndef TABLES_SHAPES_H
#define TABLES_SHAPES_H

#include "tables/table.h"

/* A number or a time. One that is missing or broken, as "NA" or "<1", still marks its row as data. */
bool holds_value(const char *cell);
size_t count_cells(const TableRow *row, bool (*test)(const char *cell));
bool has_values(const TableRow *row);
/* The cells that state a unit or end in a word that headings often do; 0 if the row has values. */
size_t count_likely_headings(const TableRow *row);
/* The first cell that is not empty. */
const char *label_of(const TableRow *row);
/* Whether the cell is one of the words, in any letter case and perhaps with a colon. NULL ends them. */
bool is_any_label(const char *cell, const char *const *words);
bool is_total(const TableRow *row);
bool rows_equal(const TableRow *a, const TableRow *b);
TableRow row_copy(Arena *arena, const TableRow *row);
/* Takes up to so many empty cells off its left, and tells whether there were that many. */
bool drop_margin(TableRow *row, unsigned margin);

/* Rows that are left out for one reason, and draw one warning. */
typedef struct {
    size_t count;
    unsigned line;  /* of the first */
    char start[48]; /* of its text */
} SkippedRows;

void skipped_add(SkippedRows *skipped, const TableRow *row);
/* `reason` follows "was skipped", as in "as a total". */
void skipped_warn(const SkippedRows *skipped, const Table *table, const char *reason);

#endif
