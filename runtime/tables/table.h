/* The one reader for tables as people save them, and the way to write a CSV field. doc/tables.md says what it reads.
 *
 * It never guesses silently: a row that it leaves out and a unit that it assumes draw a warning, and what is ambiguous
 * is refused. Of a large file only the columns that were asked for are kept, so find all before reading any. */
#ifndef TABLES_TABLE_H
#define TABLES_TABLE_H

#include "base/diagnostics.h"
#include "base/units.h"

#include <stdio.h>

/* The usual headings of arrival times and of sizes, the likeliest first. */
#define TIME_HEADINGS                                                                                         \
    "time timestamp arrival t arrival_time arrived arrived_at date_time ts epoch unix_time start_time start " \
    "started started_at created created_at submit_time frame_time_epoch frame_time_relative date"
#define SIZE_HEADINGS                                                                                               \
    "size bytes length len packet_size packet_length pkt_size pkt_len frame_size frame_length frame_len file_size " \
    "flow_size message_size response_size content_length bytes_sent body_bytes_sent sc_bytes octets"

typedef struct {
    const char **cells;
    unsigned count; /* up to the last cell that is not empty */
    unsigned line;
} TableRow;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const char *path;
    TableRow header;                /* no cells in a table of bare numbers */
    bool has_loose_header;          /* it may be a mere remark, as one after `#` may */
    size_t row_count, column_count; /* of the data: at least one of each */
    char separator;                 /* ' ' for white space */
    char decimal_mark;              /* '.' or ',', or 0 if no number shows which */
    struct TableContent *content;
} Table;

/* Reads text, an access log, either of them in gzip, or a workbook. The path may be "-", and may end in choices, as in
 * "book.xlsx#Calls" or "log.csv#day-first". `expected` may list column names, in lower case as in "from to rate", to
 * tell the header from the lines above it. */
bool table_read(Table *table, Arena *arena, const char *path, const char *expected, Place named_at,
                Diagnostics *diagnostics);
/* Its two halves, for a caller that first looks at the text: read_text_file() that also unpacks gzip, and gives a
 * workbook's sheet as lines with tabs; and the reading of that text, which must last as long as the table. */
char *table_text(Arena *arena, const char *path, Place named_at, Diagnostics *diagnostics);
bool table_parse(Table *table, Arena *arena, const char *text, const char *path, const char *expected,
                 Diagnostics *diagnostics);

/* "" where the row has no such cell. If the file has to be read again and cannot be, it reports that and escapes. */
const char *table_cell(const Table *table, size_t row, size_t column);
Place table_place(const Table *table, size_t row);
/* Empty, or a word such as NA, null or "-". */
bool cell_is_missing(const char *cell);
/* Frees the cells that table_cell() gave. Numbers, headings and places stay. */
void table_release_cells(const Table *table);

/* "Page time (ms)", "page_time [msec]" and "page_time_ms" have the name "page_time" and the unit "ms". */
typedef struct {
    const char *name;
    const char *unit;     /* NULL if there is none */
    const char *doubtful; /* the unit as written, if it may mean another, as "kb" may */
    const char *pattern;  /* what stands in brackets in place of a unit, such as "dd/mm/yyyy", in lower case */
} Heading;
Heading heading_parse(Arena *arena, const char *text);

typedef struct {
    bool found;
    size_t index;
    const char *unit; /* of cells that state none; the caller may supply one where it is NULL */
} TableColumn;

/* Each of these four marks its column as used. */
TableColumn table_column(const Table *table, size_t index);
/* The column with the earliest of these names, as in "rate capacity speed". Two of one name are an error. */
TableColumn table_find(const Table *table, const char *names);
/* The same, but in a table with no header, or a loose one, the column `otherwise`, counted from 1; 0 for none. */
TableColumn table_find_or(const Table *table, const char *names, size_t otherwise);
/* The column that a user asks for, by heading or by number from 1. Its absence is an error. */
TableColumn table_choose(const Table *table, const char *choice);
/* One warning that names the columns that are not marked as used. `remedy` ends it, and may be NULL. */
void table_warn_of_unused(const Table *table, const char *remedy);

/* A cell in base units; a number with no unit here or in its column is plain. 00:03:20 is a time. Anything else is
 * reported. */
bool table_quantity(const Table *table, size_t row, TableColumn column, Quantity *quantity);
/* All `row_count` values of a column, which must be finite and of one dimension. NULL after an error. */
double *table_numbers(const Table *table, TableColumn column, Dimension *dimension);

/* What a caller knows of a column's unit. Each may be NULL. */
typedef struct {
    const char *given;  /* by the user; the heading may not contradict it */
    const char *usual;  /* the values must be of its dimension; it is assumed, with a warning, where none is stated */
    const char *option; /* by which the user gives one, such as OPTION("time-unit") or "'time_unit'" */
} UnitChoice;

/* As table_numbers(), but missing values are NaN, and a warning counts them. At least one is not missing. */
double *table_values(const Table *table, TableColumn column, UnitChoice unit, Dimension *dimension);
/* The same for what a user asks for: a column, or the difference of two, as in "left - arrived". Those may hold dates
 * or clock times. */
double *table_series(const Table *table, const char *choice, UnitChoice unit, Dimension *dimension);
/* Marks the columns of such a choice as used, without reading them. False after an error. */
bool table_want_series(const Table *table, const char *choice);

typedef enum {
    INSTANTS_ELAPSED, /* plain times, as they are written */
    INSTANTS_CLOCK,   /* times of day, counted from the midnight before the earliest */
    INSTANTS_DATES    /* also as numbers since 1970 or 1900; counted from 00:00 UTC of a Monday before the earliest */
} InstantKind;

/* A time for each row, in the file's order. NaN where it is missing. */
typedef struct {
    InstantKind kind;
    size_t count;
    const double *seconds;
    /* The same by the clock of each row's own zone: modulo a day it is the time of day as written, and for dates,
     * modulo a week, the time since Monday began. */
    const double *as_written;
} TableInstants;

/* When each row happened; `unit.usual` is not used. Missing times are NaN, as above. False after an error. */
bool table_instants(const Table *table, TableColumn column, UnitChoice unit, TableInstants *instants);

/* Writes text, not a number, as one CSV field. What a spreadsheet would take for a formula gets a leading apostrophe,
 * which the reader takes off again. */
void csv_write_text(FILE *stream, const char *text);

#endif
