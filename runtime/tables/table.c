/* Reading a table: one pass through the file finds its rows, and later ones load the columns that are asked for. */
#include "base/limits.h"
#include "tables/content.h"
#include "tables/shapes.h"

/* A caller that asks for one column after another gets them all at last. */
enum { MOST_SPARING_LOADS = 8 };

/* Beside "wait_max", "wait_min" is not in minutes. */
static bool has_maximum(const Table *table)
{
    for (size_t i = 0; i < table->header.count; i++)
        if (ends_with(table->content->columns[i].heading.name, "max"))
            return true;
    return false;
}

static void parse_headings(const Table *table)
{
    StoredColumn *columns = table->content->columns = ARENA_NEW(table->arena, StoredColumn, table->column_count);
    for (size_t i = 0; i < table->column_count; i++)
        columns[i].heading =
            i < table->header.count ? heading_parse(table->arena, table->header.cells[i]) : (Heading){""};
    bool has_extremes = has_maximum(table);
    for (size_t i = 0; i < table->header.count; i++) {
        Heading *heading = &columns[i].heading;
        if (heading->unit && has_extremes && ends_with(table->header.cells[i], "in") && same(heading->unit, "min"))
            *heading = (Heading){arena_format(table->arena, "%s_min", heading->name)};
        if (heading->unit && table->has_loose_header && !unit_parse(heading->unit, &(Quantity){0}) &&
            (table->column_count > 1 || strpbrk(heading->unit, " 0123456789")))
            heading->unit = NULL; /* "Levels of the Nile (622 to 1284)" */
    }
}

static bool read_from_line(Table *table, unsigned *line, const char *expected)
{
    struct TableContent *content = table->content;
    return find_layout(&content->layout, table, &content->source, *line, expected) && find_body(table, line);
}

/* Moves `*line` past a table that was not chosen, whose warnings do not matter. */
static bool skip_table(const Table *table, unsigned *line)
{
    SCRATCH_DIAGNOSTICS(unheard);
    Table skipped = *table;
    skipped.diagnostics = &unheard;
    bool is_read = read_from_line(&skipped, line, NULL);
    escape_if_out_of_memory(&unheard);
    if (!is_read)
        diagnostics_add(table->diagnostics, *first_error(&unheard));
    return is_read;
}

static bool read_chosen(Table *table, const char *expected)
{
    const TableChoices *choices = &table->content->choices;
    unsigned line = 1;
    for (unsigned number = 1; number < choices->table; number++) {
        if (!skip_table(table, &line))
            return false;
        if (!line)
            return report_error(table->diagnostics, CODE_BAD_TABLE, (Place){table->path},
                                "there is no table %u; the file holds %u", choices->table, number);
    }
    if (!read_from_line(table, &line, choices->table ? NULL : expected))
        return false;
    if (line && !choices->table)
        report_warning(table->diagnostics, CODE_SKIPPED_INPUT, (Place){table->path, line},
                       "another table starts here, and was skipped with all below it; choose one as '%s#table-2' does",
                       table->path);
    parse_headings(table);
    return true;
}

static struct TableContent *begin(Table *table, Arena *arena, const char *path, Diagnostics *diagnostics)
{
    *table = (Table){arena, diagnostics, path, .content = ARENA_NEW(arena, struct TableContent, 1)};
    table->content->choices = table_choices(arena, path);
    table->content->cells = arena_child(arena);
    return table->content;
}

bool table_read(Table *table, Arena *arena, const char *path, const char *expected, Place named_at,
                Diagnostics *diagnostics)
{
    struct TableContent *content = begin(table, arena, path, diagnostics);
    return table_source_open(&content->source, arena, &content->choices, SMALL_FILE_BYTES, named_at, diagnostics) &&
           read_chosen(table, expected);
}

char *table_text(Arena *arena, const char *path, Place named_at, Diagnostics *diagnostics)
{
    TableChoices choices = table_choices(arena, path);
    TableSource source;
    return table_source_open(&source, arena, &choices, LIMIT_FILE_BYTES + 1, named_at, diagnostics)
               ? (char *)source.bytes
               : NULL;
}

bool table_parse(Table *table, Arena *arena, const char *text, const char *path, const char *expected,
                 Diagnostics *diagnostics)
{
    begin(table, arena, path, diagnostics)->source =
        (TableSource){path, .bytes = text, .size = strlen(text), .is_decoded = true};
    return read_chosen(table, expected);
}

/* ---- Cells ---- */

typedef VECTOR(size_t) ColumnIndices;

static ColumnIndices columns_to_load(const Table *table, Arena *arena, size_t needed)
{
    struct TableContent *content = table->content;
    bool is_small = content->source.is_decoded && content->source.size <= SMALL_FILE_BYTES;
    bool takes_all = (is_small || ++content->loads > MOST_SPARING_LOADS) &&
                     table->column_count <= LIMIT_TABLE_CELLS / table->row_count;
    ColumnIndices indices = {0};
    size_t loaded = 0;
    for (size_t i = 0; i < table->column_count; i++)
        if (content->columns[i].starts)
            loaded++;
        else if (takes_all || i == needed || content->columns[i].is_used)
            PUSH(arena, indices, i);
    if (loaded + indices.count > LIMIT_TABLE_CELLS / table->row_count ||
        (!takes_all && content->loads > 2 * MOST_SPARING_LOADS)) {
        report_error(table->diagnostics, CODE_OVER_LIMIT, (Place){table->path},
                     "the table has more than the limit of %d cells", LIMIT_TABLE_CELLS);
        escape(ESCAPE_REPORTED);
    }
    return indices;
}

static void store_row(const Table *table, ColumnIndices indices, size_t index, const TableRow *row)
{
    for (size_t i = 0; i < indices.count; i++) {
        StoredColumn *column = &table->content->columns[indices.items[i]];
        const char *cell = indices.items[i] < row->count ? row->cells[indices.items[i]] : "";
        if (index == 0) {
            column->text = (Text){table->content->cells};
            column->starts = ARENA_NEW(table->content->cells, uint32_t, table->row_count);
        }
        column->starts[index] = (uint32_t)column->text.count;
        text_append(&column->text, cell, strlen(cell) + 1);
    }
}

/* A log that has grown meanwhile still gives the same rows. */
static void load_columns(const Table *table, size_t needed)
{
    SCRATCH_ARENA(scratch);
    const struct TableContent *content = table->content;
    ColumnIndices indices = columns_to_load(table, &scratch, needed);
    RowCutter cutter =
        rows_open(&scratch, &content->source, content->layout.dialect, content->lines.items[0], table->diagnostics);
    size_t index = 0;
    for (CutRow cut; index < table->row_count && rows_next(&cutter, &cut);)
        if (cut.row.line == content->lines.items[index]) {
            drop_margin(&cut.row, content->layout.margin);
            store_row(table, indices, index++, &cut.row);
        }
    if (index == table->row_count)
        return;
    if (!cutter.lines.has_failed)
        report_error(table->diagnostics, CODE_CANNOT_READ, (Place){table->path}, "the file changed while it was read");
    escape(ESCAPE_REPORTED);
}

const char *table_cell(const Table *table, size_t row, size_t column)
{
    if (column >= table->column_count)
        return "";
    const StoredColumn *stored = &table->content->columns[column];
    while (!stored->starts)
        load_columns(table, column);
    return stored->text.items + stored->starts[row];
}

void table_release_cells(const Table *table)
{
    arena_free(table->content->cells);
    for (size_t i = 0; i < table->column_count; i++)
        table->content->columns[i].starts = NULL;
}

Place table_place(const Table *table, size_t row)
{
    return (Place){table->path, table->content->lines.items[row]};
}
