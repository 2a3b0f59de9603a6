#include "tables/shapes.h"

#include "base/text.h"
#include "tables/cells.h"

#include <ctype.h>
#include <strings.h>

bool holds_value(const char *cell)
{
    size_t signs = strspn(cell, "<>=~ ");
    return cell_is_numeric(cell + signs) || cell_is_time(cell) || is_spreadsheet_error(cell) ||
           word_index("NaN nan NaT NA N/A n/a null NULL None", cell) >= 0;
}

size_t count_cells(const TableRow *row, bool (*test)(const char *cell))
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += test(row->cells[i]);
    return count;
}

bool has_values(const TableRow *row)
{
    for (size_t i = 0; i < row->count; i++)
        if (holds_value(row->cells[i]))
            return true;
    return false;
}

static bool is_likely_heading(const char *cell)
{
    static const char words[] = TIME_HEADINGS
        " " SIZE_HEADINGS " from to source target src dst dest destination node rate capacity "
        "delay latency duration wait service gap interval value count id name page url host user type class status";
    SCRATCH_ARENA(scratch);
    Heading heading = heading_parse(&scratch, cell);
    const char *last = strrchr(heading.name, '_');
    return (heading.unit && unit_parse(heading.unit, &(Quantity){0})) || heading.pattern ||
           (*heading.name && word_index(words, last ? last + 1 : heading.name) >= 0);
}

size_t count_likely_headings(const TableRow *row)
{
    return has_values(row) ? 0 : count_cells(row, is_likely_heading);
}

const char *label_of(const TableRow *row)
{
    const char *const *cell = row->cells;
    while (!**cell)
        cell++;
    return *cell;
}

bool is_any_label(const char *cell, const char *const *words)
{
    for (int first = tolower((unsigned char)*cell); *words; words++)
        if (first == **words && strncasecmp(cell, *words, strlen(*words)) == 0 &&
            (!cell[strlen(*words)] || same(cell + strlen(*words), ":")))
            return true;
    return false;
}

/* A spreadsheet labels its subtotals as "Monday Total". */
static bool labels_total(const char *cell)
{
    static const char *const words[] = {"total", "totals", "subtotal", "sub-total", "gesamt", "summe", NULL};
    if (*cell < 'A')
        return false;
    const char *space = strrchr(cell, ' ');
    return is_any_label(space ? space + 1 : cell, words);
}

bool is_total(const TableRow *row)
{
    return count_cells(row, labels_total) && (row->count == 1 || has_values(row));
}

bool rows_equal(const TableRow *a, const TableRow *b)
{
    for (size_t i = 0; a->count == b->count && i < a->count; i++)
        if (!same(a->cells[i], b->cells[i]))
            return false;
    return a->count == b->count;
}

TableRow row_copy(Arena *arena, const TableRow *row)
{
    return (TableRow){strings_copy(arena, (Strings){row->cells, row->count}).items, row->count, row->line};
}

bool drop_margin(TableRow *row, unsigned margin)
{
    for (; margin && !*row->cells[0]; margin--) {
        row->cells++;
        row->count--;
    }
    return !margin;
}

void skipped_add(SkippedRows *skipped, const TableRow *row)
{
    if (skipped->count++)
        return;
    const char *cell = label_of(row);
    size_t length = strcspn(cell, "\n");
    bool is_long = length > sizeof skipped->start - sizeof "...";
    if (is_long)
        for (length = sizeof skipped->start - sizeof "..."; (cell[length] & 0xc0) == 0x80;)
            length--;
    snprintf(skipped->start, sizeof skipped->start, "%.*s%s", (int)length, cell, is_long ? "..." : "");
    skipped->line = row->line;
}

void skipped_warn(const SkippedRows *skipped, const Table *table, const char *reason)
{
    Place place = {table->path, skipped->line};
    if (skipped->count == 1)
        report_warning(table->diagnostics, CODE_SKIPPED_INPUT, place, "the row '%s' was skipped %s", skipped->start,
                       reason);
    else if (skipped->count)
        report_warning(table->diagnostics, CODE_SKIPPED_INPUT, place, "the row '%s' and %zu more were skipped %s",
                       skipped->start, skipped->count - 1, reason);
}
