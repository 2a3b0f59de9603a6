/* What a command gives. A document is a function that tells its content to a writer, part by part, so none of it is
 * held a second time. There are three kinds of part, and each writer takes those that its format can hold:
 *
 *                                     table   JSON   CSV
 *     a sheet: rows of typed cells      x       x     x
 *     fields, objects and lists                 x
 *     sentences and grids               x
 */
#ifndef ORRERY_DOCUMENTS_DOCUMENT_H
#define ORRERY_DOCUMENTS_DOCUMENT_H

#include "base/diagnostics.h"
#include "estimate.h"
#include "grid.h"

/* Each is a bit, so that a part can name several. */
typedef enum { FORMAT_TABLE = 1, FORMAT_JSON = 2, FORMAT_CSV = 4, FORMAT_DATA = FORMAT_JSON | FORMAT_CSV } Format;

typedef struct Writer Writer;

typedef struct {
    void (*write)(Writer *writer, const void *content);
    const void *content;
    bool keeps_infinities; /* JSON has no word for them, but readers take 1e999 for one; otherwise they are null */
    bool is_annotated;     /* JSON also has what a table knows of the values: see annotations.h */
} Document;

/* JSON starts with the version of its format, and ends with the warnings. */
void document_write(Document document, Format format, FILE *stream, const Diagnostics *diagnostics);
/* What a table shows, as HTML. */
const char *document_html(Document document, Arena *arena);

/* For a part that is not worth working out unless it is shown. */
bool writer_is(const Writer *writer, Format formats);
/* The table is for the readers of a page, who have no use for hints about options. */
bool writer_is_page(const Writer *writer);
bool writer_annotates(const Writer *writer);
/* It lasts while the document is written. */
Arena *writer_arena(Writer *writer);

/* ---- Sheets ---- */

typedef struct {
    const char *name;
    const char *unit; /* as a metric's; NULL for a column of text */
    Format formats;   /* that show it; 0 for all */
    const char *key;  /* in JSON, if that is not the name */
    bool holds_estimates;
    bool lacks_intervals; /* so CSV gives them no column */
    Bound bounds;         /* that its estimates have; CSV gives each a column, after all the others */
} SheetColumn;

typedef VECTOR(SheetColumn) SheetColumns;

typedef struct {
    const char *key; /* in JSON */
    const SheetColumn *columns;
    size_t column_count;
    Format formats; /* that show it; 0 for all */
    bool is_keyed;  /* JSON names each row by its first cell, and does not list them */
    bool ends_on_new_line;
    const char *if_empty; /* a sentence in place of a table without rows; may be NULL */
} Sheet;

/* False if this format does not show it; it then takes no rows, and is not closed. */
bool open_sheet(Writer *writer, const Sheet *sheet);
void close_sheet(Writer *writer);
/* A row has a cell for each column, in order. Fields and objects may stand among them. */
void open_row(Writer *writer);
void close_row(Writer *writer);
/* NULL and NaN are undefined values. */
void text_cell(Writer *writer, const char *text);
void number_cell(Writer *writer, double number);
/* A parameter's value: the text for people, and for programs the number, unless that is NaN. */
void setting_cell(Writer *writer, const char *text, double number);
void estimate_cell(Writer *writer, MetricValue estimate);
/* The row has no such thing, so JSON leaves the member out. */
void absent_cell(Writer *writer);
/* The same for all its remaining columns. */
void leave_row_empty(Writer *writer);

/* ---- Fields. Within a list, `key` is NULL. ---- */

/* With an `indent`, each item starts a line. */
void open_object(Writer *writer, const char *key, int indent);
void open_list(Writer *writer, const char *key, int indent);
void close_nested(Writer *writer);
/* What comes next starts a line. */
void break_line(Writer *writer, int indent);
void text_field(Writer *writer, const char *key, const char *text);
void number_field(Writer *writer, const char *key, double number);
void numbers_field(Writer *writer, const char *key, const double *numbers, size_t count);
/* "upper95" or "lower95", if it has one. */
void bound_field(Writer *writer, const MetricValue *estimate);
/* "each", if it has that. */
void each_field(Writer *writer, const MetricValue *estimate);
/* The members of an estimate's object. */
void estimate_fields(Writer *writer, const MetricValue *estimate);
void flag_field(Writer *writer, const char *key, bool flag);
/* For a number that a double cannot hold, or that has only so many good digits. */
void numeral_field(Writer *writer, const char *key, const char *format, ...) ORR_PRINTF(3, 4);

/* ---- For people ---- */

/* It ends its own lines. */
void write_sentence(Writer *writer, const char *format, ...) ORR_PRINTF(2, 3);
void write_grid(Writer *writer, const Grid *grid);
/* "[1]", or "" for NULL. */
const char *footnote_mark(Writer *writer, const char *note);
/* Those that were marked since the last call. A sheet writes its own. */
void write_footnotes(Writer *writer);

#endif
