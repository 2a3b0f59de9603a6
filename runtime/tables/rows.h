/* Cutting lines into rows of cells. */
#ifndef TABLES_ROWS_H
#define TABLES_ROWS_H

#include "tables/source.h"
#include "tables/table.h"

typedef struct {
    char separator;   /* ' ' for white space, '\n' for none */
    bool joins_dates; /* between spaces, "2024-01-31 10:00 PM" is one cell */
    bool is_access_log;
} Dialect;

typedef enum {
    ROW_PLAIN,
    ROW_COMMENT, /* "# text"; its cells are what follows the sign */
    ROW_HASHED,  /* "#text": a comment, or a row whose first cell starts so */
    ROW_FOREIGN  /* a line of an access log that is no request; it is one cell */
} RowKind;

typedef struct {
    TableRow row; /* never empty */
    RowKind kind;
    bool follows_gap; /* an empty row, or a rule */
} CutRow;

typedef struct {
    LineReader lines;
    Dialect dialect;
    Text text; /* of the row at hand */
    VECTOR(size_t) starts;
    Strings cells;
    size_t at;
} RowCutter;

RowKind kind_of_line(const char *line);
/* Spaces, a code fence, or a rule such as "----+----". */
bool is_blank_line(const char *line);

/* Starts at that line, counted from 1. */
RowCutter rows_open(Arena *arena, const TableSource *source, Dialect dialect, unsigned line, Diagnostics *diagnostics);
/* The cells last until the next call. False at the end, and after an error, which sets `lines.has_failed`. */
bool rows_next(RowCutter *cutter, CutRow *row);

#endif
