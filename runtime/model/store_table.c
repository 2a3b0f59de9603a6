#include "model/store_table.h"

#include "base/limits.h"
#include "model/store_key.h"
#include "tables/table.h"

#include <ctype.h>

typedef struct {
    Store *store;
    Diagnostics *diagnostics;
    bool overlay;
    Table table;
    Place header;
    Map columns; /* by key */
} ColumnReader;

/* One heading. "Delay_ms" is both the key `delay` and, as it is written, `delay_ms`. */
typedef struct {
    TableColumn column;
    const char *heading, *name;
    const char *written; /* NULL if that is no second name */
} StoreColumn;

/* 1,200 is one, even where the reader will refuse it as ambiguous. */
static bool is_number(const Table *table, size_t row, TableColumn column)
{
    const char *cell = table_cell(table, row, column.index);
    Table quiet = *table;
    quiet.diagnostics = NULL;
    return table_quantity(&quiet, row, column, &(Quantity){0}) ||
           (strchr(cell, ',') && !cell[strspn(cell, "0123456789,.")]);
}

/* A column with a unit, or with nothing but numbers. */
static bool holds_numbers(const ColumnReader *reader, const StoreColumn *column)
{
    const Table *table = &reader->table;
    size_t numbers = 0, texts = 0, first_text = 0;
    for (size_t row = 0; !column->column.unit && row < table->row_count; row++) {
        if (cell_is_missing(table_cell(table, row, column->column.index)))
            continue;
        if (is_number(table, row, column->column))
            numbers++;
        else if (!texts++)
            first_text = row;
    }
    if (texts && numbers >= texts)
        report_warning(reader->diagnostics, CODE_LIKELY_SLIP, table_place(table, first_text),
                       "'%.60s' is not a number, so all of cfg.%s is text",
                       table_cell(table, first_text, column->column.index), column->name);
    return !texts;
}

/* What trips over a gap later cannot tell where it is. */
static void warn_of_gaps(const ColumnReader *reader, const StoreKey *key, const Value *cells)
{
    size_t count = 0, first = 0;
    for (size_t row = 0; row < reader->table.row_count; row++)
        if (cells[row].kind == VALUE_NONE && !count++)
            first = row;
    if (count && count < reader->table.row_count)
        report_warning(reader->diagnostics, CODE_SKIPPED_INPUT, table_place(&reader->table, first),
                       "cfg.%s[%zu] has no number, so it is a gap%s", key->name, first,
                       count > 1 ? arena_format(reader->table.arena, ", as are %zu more", count - 1) : "");
}

static bool read_numbers(const ColumnReader *reader, const StoreColumn *column, StoreKey *key, Value *cells)
{
    const Table *table = &reader->table;
    Arena *arena = table->arena;
    bool has_dimension = column->column.unit && unit_parse(column->column.unit, &key->unit);
    for (size_t row = 0; row < table->row_count; row++) {
        const char *cell = table_cell(table, row, column->column.index);
        Quantity quantity;
        if (cell_is_missing(cell))
            continue;
        if (!table_quantity(table, row, column->column, &quantity))
            return false;
        cells[row] = value_number(quantity.value, quantity.dimension);
        if (value_fits_any_dimension(&cells[row]))
            continue;
        if (has_dimension && !dimension_equal(quantity.dimension, key->unit.dimension))
            return report_error(reader->diagnostics, CODE_WRONG_UNIT, table_place(table, row),
                                "'%.60s' is %s, unlike the rest of the column '%.60s', which is %s", cell,
                                dimension_name(arena, quantity.dimension), column->heading,
                                dimension_name(arena, key->unit.dimension));
        key->unit.dimension = quantity.dimension;
        has_dimension = true;
    }
    for (size_t row = 0; row < table->row_count; row++)
        cells[row].dimension = key->unit.dimension;
    warn_of_gaps(reader, key, cells);
    return true;
}

static bool read_column(ColumnReader *reader, const StoreColumn *column)
{
    const Table *table = &reader->table;
    Store *store = reader->store;
    if ((store->cells += table->row_count + 1) > LIMIT_STORE_CELLS)
        return report_full_store(reader->header, reader->diagnostics);
    StoreKey *key = ARENA_NEW(store->arena, StoreKey, 1);
    Value *cells = ARENA_NEW(store->arena, Value, table->row_count), *row = ARENA_NEW(store->arena, Value, 1);
    *row = (Value){VALUE_LIST, .count = (uint32_t)table->row_count, .items = cells};
    *key = (StoreKey){{VALUE_LIST, .count = 1, .items = row},
                      column->name,
                      holds_numbers(reader, column) ? STORE_DOUBLE : STORE_STRING,
                      reader->header,
                      row};
    if (key->type == STORE_DOUBLE && !read_numbers(reader, column, key, cells))
        return false;
    for (size_t i = 0; key->type == STORE_STRING && i < table->row_count; i++) {
        const char *cell = table_cell(table, i, column->column.index);
        cells[i] = *cell ? value_text(arena_string(store->arena, cell)) : cells[i];
    }
    key = store_put(store, key, reader->diagnostics);
    if (column->written && !map_get(&reader->columns, column->written) && !store_matrix(store, column->written))
        map_put(store->arena, &store->keys, column->written, key);
    return true;
}

/* ---- Headings ---- */

static StoreColumn column_at(const ColumnReader *reader, size_t index)
{
    const Table *table = &reader->table;
    Arena *arena = reader->store->arena;
    StoreColumn column = {table_column(table, index), index < table->header.count ? table->header.cells[index] : ""};
    column.name = heading_parse(arena, column.heading).name;
    char *written = arena_string(arena, column.heading);
    for (char *at = written; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    column.written = is_identifier(written) && !same(written, column.name) ? written : NULL;
    return column;
}

static bool is_empty(const Table *table, size_t column)
{
    for (size_t row = 0; row < table->row_count; row++)
        if (*table_cell(table, row, column))
            return false;
    return true;
}

/* Brackets may hold a remark, as in "Users (peak)". */
static void drop_unknown_unit(const ColumnReader *reader, StoreColumn *column)
{
    if (!column->column.unit || unit_parse(column->column.unit, &(Quantity){0}))
        return;
    report_warning(reader->diagnostics, CODE_ASSUMED, reader->header,
                   "in the heading '%.60s', '%.40s' is no unit, so cfg.%s has none", column->heading,
                   column->column.unit, column->name);
    column->column.unit = NULL;
}

/* Leaves `name` NULL for a column that can be no key. */
static bool name_column(ColumnReader *reader, StoreColumn *column)
{
    if (!is_identifier(column->name)) {
        if (!is_empty(&reader->table, column->column.index))
            report_warning(reader->diagnostics, CODE_SKIPPED_INPUT, reader->header,
                           "column %zu is left out, as '%.60s' cannot be a key; start its heading with a letter, and "
                           "keep to ASCII",
                           column->column.index + 1, column->heading);
        column->name = NULL;
        return true;
    }
    const StoreColumn *earlier = map_get(&reader->columns, column->name);
    if (earlier)
        return report_error(reader->diagnostics, CODE_DUPLICATE_NAME, reader->header,
                            "the columns '%.60s' and '%.60s' are both cfg.%s; rename one", earlier->heading,
                            column->heading, column->name);
    map_put(reader->table.arena, &reader->columns, column->name, column);
    drop_unknown_unit(reader, column);
    if (reader->overlay)
        store_warn_if_misspelt(reader->store, column->name, reader->header, reader->diagnostics);
    return store_admits(reader->store, column->name, reader->overlay, reader->header, reader->diagnostics);
}

bool store_parse_table(Store *store, const char *text, const char *path, bool overlay, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    ColumnReader reader = {store, diagnostics, overlay};
    const Table *table = &reader.table;
    path = arena_string(store->arena, path);
    if (!table_parse(&reader.table, &scratch, text, path, NULL, diagnostics))
        return false;
    reader.header = (Place){path, table->header.line};
    if (!table->header.count)
        return report_error(diagnostics, CODE_BAD_STORE, table_place(table, 0),
                            "a table needs a row of headings, which name its keys; a store's line starts with int, "
                            "double or string");
    if (table->row_count > LIMIT_STORE_INDEX)
        return report_error(diagnostics, CODE_OVER_LIMIT, table_place(table, LIMIT_STORE_INDEX),
                            "a table in the store may have at most %d rows", LIMIT_STORE_INDEX);
    size_t count = table->column_count > table->header.count ? table->column_count : table->header.count;
    StoreColumn *columns = ARENA_NEW(&scratch, StoreColumn, count);
    for (size_t i = 0; i < count; i++)
        columns[i] = column_at(&reader, i);
    for (size_t i = 0; i < count; i++)
        if (!name_column(&reader, &columns[i]))
            return false;
    for (size_t i = 0; i < count; i++)
        if (columns[i].name && !read_column(&reader, &columns[i]))
            return false;
    return true;
}
