/* A column of names, by which a table's rows fall into classes. */
#ifndef LOGS_ROW_CLASSES_H
#define LOGS_ROW_CLASSES_H

#include "tables/table.h"

typedef struct {
    const char **names; /* in order of name, after "" for the rows that give none */
    size_t count;
    uint16_t *of_row;
} RowClasses;

/* The names are put in `arena`, and the rest in the table's. */
bool classify_rows(RowClasses *classes, Arena *arena, const Table *table, TableColumn column);

#endif
