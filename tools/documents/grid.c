#include "grid.h"

#include "base/units.h"
#include "utf8.h"

#include <math.h>

enum { GAP = 2 };

void grid_row(Grid *grid)
{
    PUSH(grid->arena, grid->rows, (GridRow){0});
}

static void add_cell(Grid *grid, GridCell cell)
{
    GridRow *row = &grid->rows.items[grid->rows.count - 1];
    cell.text = cell.text ? utf8_mended(grid->arena, cell.text) : "";
    PUSH(grid->arena, *row, cell);
}

void grid_left(Grid *grid, const char *text)
{
    add_cell(grid, (GridCell){text, false});
}

void grid_right(Grid *grid, const char *text)
{
    add_cell(grid, (GridCell){text, true});
}

/* How many columns of a terminal UTF-8 text takes. */
static size_t text_width(const char *text)
{
    size_t width = 0;
    for (; *text; text++)
        width += (*text & 0xc0) != 0x80;
    return width;
}

/* Spaces are owed until some text follows, so no line ends in them. */
static void print_row(const GridRow *row, const size_t *widths, size_t owed, FILE *stream)
{
    for (size_t i = 0; i < row->count; i++) {
        const GridCell *cell = &row->items[i];
        size_t padding = widths[i] - text_width(cell->text);
        if (!*cell->text) {
            owed += padding ? padding + GAP : 0;
            continue;
        }
        fprintf(stream, "%*s", (int)(owed + (cell->right ? padding : 0)), "");
        for (const char *at = cell->text; *at; at++)
            putc((unsigned char)*at < ' ' ? ' ' : *at, stream);
        owed = GAP + (cell->right ? 0 : padding);
    }
    putc('\n', stream);
}

static void print_aligned(const Grid *grid, FILE *stream)
{
    size_t columns = 0;
    for (size_t i = 0; i < grid->rows.count; i++)
        columns = grid->rows.items[i].count > columns ? grid->rows.items[i].count : columns;
    size_t *widths = ARENA_NEW(grid->arena, size_t, columns);
    for (size_t i = 0; i < grid->rows.count; i++) {
        for (size_t column = 0; column < grid->rows.items[i].count; column++) {
            size_t width = text_width(grid->rows.items[i].items[column].text);
            widths[column] = width > widths[column] ? width : widths[column];
        }
    }
    for (size_t i = 0; i < grid->rows.count; i++)
        print_row(&grid->rows.items[i], widths, grid->indent, stream);
}

static void print_markdown_cell(const char *text, FILE *stream)
{
    bool in_code = false;
    for (; *text; text++) {
        in_code ^= *text == '`';
        if (*text == '|' || (!in_code && strchr("<*", *text)))
            putc('\\', stream);
        putc(*text == '\n' ? ' ' : *text, stream);
    }
}

static void print_markdown(const Grid *grid, FILE *stream)
{
    for (size_t i = 0; i < grid->rows.count; i++) {
        const GridRow *row = &grid->rows.items[i];
        for (size_t column = 0; column < row->count; column++) {
            fputs("| ", stream);
            print_markdown_cell(row->items[column].text, stream);
            fputs(" ", stream);
        }
        fputs("|\n", stream);
        for (size_t column = 0; i == 0 && column < row->count; column++)
            fputs(column + 1 < row->count ? "|---" : "|---|\n", stream);
    }
}

void grid_print(const Grid *grid, FILE *stream)
{
    (grid->is_markdown ? print_markdown : print_aligned)(grid, stream);
}

static const char *with_commas(Arena *arena, double value)
{
    const char *digits = arena_format(arena, "%.0f", fabs(value));
    Text text = {arena};
    text_add(&text, value < 0 ? "-" : "");
    for (size_t left = strlen(digits); left; left--) {
        text_append(&text, digits++, 1);
        text_add(&text, left > 1 && left % 3 == 1 ? "," : "");
    }
    return text_string(&text);
}

static const char *readable(Arena *arena, double value, const char *unit, int digits)
{
    if (unit && same(unit, "%") && value != 0 && fabs(value) < 1e-5)
        unit = NULL; /* a loss of 1e-7 is not thought of as 1e-5% */
    if ((!unit || !*unit) && fabs(value) >= pow(10, digits - 1) && fabs(value) < 1e15)
        return with_commas(arena, value);
    return arena_string(arena, quantity_text(value, unit, digits).text);
}

const char *readable_value(Arena *arena, double value, const char *unit)
{
    return isnan(value) ? "-" : readable(arena, value, unit, 4);
}

const char *readable_roughly(Arena *arena, double value, const char *unit)
{
    return readable(arena, value, unit, 2);
}

const char *readable_interval(Arena *arena, double half_width, const char *unit)
{
    return half_width > 0 ? arena_format(arena, "± %s", readable_roughly(arena, half_width, unit)) : "";
}
