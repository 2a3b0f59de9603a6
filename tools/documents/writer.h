/* What the three writers share. */
#ifndef ORRERY_DOCUMENTS_WRITER_H
#define ORRERY_DOCUMENTS_WRITER_H

#include "base/map.h"
#include "document.h"

typedef enum { DATUM_ABSENT, DATUM_TEXT, DATUM_NUMBER, DATUM_ESTIMATE } DatumKind;

/* What a cell holds. */
typedef struct {
    DatumKind kind;
    const char *text; /* of a number: how people are to read it, or NULL */
    double number;
    const MetricValue *estimate;
} Datum;

/* How one format writes a sheet. It sees only the columns that it shows. */
typedef struct {
    void (*open)(Writer *writer);
    void (*open_row)(Writer *writer);
    void (*cell)(Writer *writer, const SheetColumn *column, const Datum *datum);
    void (*close_row)(Writer *writer);
    void (*close)(Writer *writer);
} SheetSyntax;

extern const SheetSyntax table_syntax, json_syntax, csv_syntax;

/* An object or a list of JSON that is open. */
typedef struct {
    char closing;
    int indent;
    bool has_items;
} Nesting;

struct Writer {
    Format format;
    const SheetSyntax *syntax;
    FILE *stream;
    Arena *arena;
    bool keeps_infinities, is_annotated;
    struct HtmlWriter *html; /* takes a table's sentences and grids in place of the stream; may be NULL */

    Sheet sheet;
    size_t column; /* of the next cell */
    size_t cells;  /* that this row has shown */

    VECTOR(Nesting) nestings;
    int next_indent; /* 0 unless a line is to be broken */

    VECTOR(double) bounds; /* of this row, for the last columns of CSV */

    Grid grid;
    Strings footnotes;
    Map footnote_marks;
};

static inline bool is_shown(const Writer *writer, Format formats)
{
    return !formats || (formats & writer->format);
}

#endif
