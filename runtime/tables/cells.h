/* What a single cell holds. */
#ifndef TABLES_CELLS_H
#define TABLES_CELLS_H

#include "tables/table.h"

typedef enum {
    CELL_NUMBER,
    CELL_DOUBTFUL_UNIT, /* a number, whose unit may mean bits or bytes */
    CELL_DOUBTFUL_MARK, /* nothing tells 1,500 from 1.500 */
    CELL_NO_NUMBER
} CellReading;

/* A number and perhaps a unit, by the table's decimal mark. */
CellReading cell_read(const Table *table, const char *cell, Quantity *quantity);
/* The same with either mark. */
bool cell_is_numeric(const char *cell);
/* A date, a clock time or a duration, and no mere number. */
bool cell_is_time(const char *cell);
/* A unit alone, perhaps in brackets. */
bool cell_is_unit(const char *cell);
/* Whether the text starts as "#N/A" or "#REF!" does. */
bool is_spreadsheet_error(const char *text);
/* What a spreadsheet takes for a formula, and what would be taken for such text behind its guard. */
bool needs_guard(const char *text);

/* Those that a table's numbers prove. */
typedef struct {
    bool has_point, has_comma;
} DecimalMarks;
void marks_note(DecimalMarks *marks, const char *cell);

/* What csv_write_text() puts before a text: nothing, or a quote and perhaps an apostrophe. */
const char *csv_opening(const char *text);

#endif
