/* Finding a table's header and its first row of data among the first rows of a file. */
#ifndef TABLES_LAYOUT_H
#define TABLES_LAYOUT_H

#include "tables/rows.h"

typedef struct {
    Dialect dialect;
    unsigned margin;          /* empty columns on the left */
    unsigned width;           /* of the header, or else of most rows */
    TableRow header;          /* as it stands, for knowing it again */
    TableRow first;           /* the first row of data */
    bool has_values;          /* and not only names */
    bool has_hashed_data;     /* rows that start as "#101" does are no comments */
    bool has_totals_for_data; /* most rows are labelled as totals */
} TableLayout;

/* For the table that starts at that line. Sets its header and separator, and warns of what it skips above the data. */
bool find_layout(TableLayout *layout, Table *table, const TableSource *source, unsigned line, const char *expected);
/* Whether it is no comment. */
bool is_candidate_row(const TableLayout *layout, const CutRow *row);
/* Whether a comment could as well be a row of the table. */
bool is_shaped_as_data(const TableLayout *layout, const TableRow *row);

#endif
