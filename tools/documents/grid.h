/* Text in aligned columns, and numbers as people like to read them. */
#ifndef ORRERY_DOCUMENTS_GRID_H
#define ORRERY_DOCUMENTS_GRID_H

#include "base/text.h"

#include <stdio.h>

typedef struct {
    const char *text;
    bool right;
} GridCell;

typedef VECTOR(GridCell) GridRow;

/* Start with (Grid){arena}. A row may be short or empty. */
typedef struct {
    Arena *arena;
    size_t indent;
    bool is_markdown; /* a Markdown table, whose heading is the first row */
    VECTOR(GridRow) rows;
} Grid;

void grid_row(Grid *grid);
/* Each adds a cell to the last row. The text is not copied. */
void grid_left(Grid *grid, const char *text);
void grid_right(Grid *grid, const char *text);
void grid_print(const Grid *grid, FILE *stream);

/* "3.982 s", "79.6%", "1,580,432"; "-" for NaN. `unit` is a metric's. */
const char *readable_value(Arena *arena, double value, const char *unit);
/* To two digits. */
const char *readable_roughly(Arena *arena, double value, const char *unit);
/* "± 0.11 s"; "" if there is no interval, or no spread. */
const char *readable_interval(Arena *arena, double half_width, const char *unit);

#endif
