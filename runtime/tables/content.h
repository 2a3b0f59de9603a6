/* What a Table keeps to itself. */
#ifndef TABLES_CONTENT_H
#define TABLES_CONTENT_H

#include "tables/layout.h"

typedef struct {
    Heading heading;
    bool is_used;
    /* Once it is loaded: its cells, each with its zero, and where each row's starts. */
    Text text;
    uint32_t *starts;
} StoredColumn;

struct TableContent {
    TableChoices choices;
    TableSource source;
    TableLayout layout;
    VECTOR(unsigned) lines; /* of each row of data */
    StoredColumn *columns;
    Arena *cells;
    unsigned loads;
};

/* Goes through the file from `line`, notes which rows are data, and warns of the others. `*line` becomes that of the
 * next table, or 0. */
bool find_body(Table *table, unsigned *line);

/* As table_choose(), but its absence is no error. */
TableColumn column_chosen(const Table *table, const char *choice);
/* For messages: "column 'wait (ms)'", or "column 2". */
const char *column_label(const Table *table, size_t index);

#endif
