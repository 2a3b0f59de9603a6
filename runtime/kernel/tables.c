/* Stars' way to the table reader. What is wrong with a file is reported at its own line. */
#include "base/file.h"
#include "kernel/region.h"
#include "tables/table.h"

#include <orrery/table.h>

struct OrrTable {
    Table table;
    void *star;
    const char *param;
};

const char *orr_table_path(void *star, const char *param)
{
    const Setting *setting = star_setting(star, param);
    if (!setting || setting->value.kind != VALUE_TEXT)
        orr_fail(star, param, "'%s' names no file", param);
    return path_beside(&header_of(star)->region->arena, setting->place.line ? setting->place.file : NULL,
                       setting->value.text);
}

const OrrTable *orr_read_table(void *star, const char *param)
{
    Region *region = header_of(star)->region;
    const char *path = orr_table_path(star, param);
    OrrTable *table = ARENA_NEW(&region->arena, OrrTable, 1);
    *table = (OrrTable){.star = star, .param = param};
    region->diagnostics.block = orr_path(star);
    if (!table_read(&table->table, &region->arena, path, NULL, star_setting(star, param)->place, &region->diagnostics))
        escape(ESCAPE_REPORTED);
    region->diagnostics.block = NULL;
    return table;
}

size_t orr_table_find(const OrrTable *table, const char *choice, const char *usual, size_t otherwise)
{
    size_t errors = table->table.diagnostics->errors;
    TableColumn column =
        choice ? table_choose(&table->table, choice) : table_find_or(&table->table, usual ? usual : "", otherwise);
    if (table->table.diagnostics->errors > errors)
        escape(ESCAPE_REPORTED);
    return column.found ? column.index + 1 : 0;
}

OrrList orr_table_numbers(const OrrTable *table, size_t column, const char *unit, const char *base_unit)
{
    Quantity wanted;
    Quantity given;
    if (!unit_parse(base_unit, &wanted) || column < 1 || column > table->table.column_count)
        orr_fail(table->star, table->param, "there is no column %zu of %s", column, base_unit ? base_unit : "numbers");
    Arena *arena = table->table.arena;
    const char *kind = dimension_name(arena, wanted.dimension);
    if (unit && !(unit_parse(unit, &given) && dimension_equal(given.dimension, wanted.dimension)))
        orr_fail(table->star, table->param, "'%s' is not a unit for %s", unit, kind);
    TableColumn source = table_column(&table->table, column - 1);
    if (!source.unit)
        source.unit = unit ? unit : base_unit;
    Dimension dimension;
    const double *values = table_numbers(&table->table, source, &dimension);
    if (!values)
        escape(ESCAPE_REPORTED);
    if (!dimension_equal(dimension, wanted.dimension))
        orr_table_fail(
            table, 0,
            arena_format(arena, "column %zu holds %s, not %s", column, dimension_name(arena, dimension), kind));
    return (OrrList){values, table->table.row_count};
}

void orr_table_fail(const OrrTable *table, size_t row, const char *problem)
{
    region_fail(header_of(table->star)->region, CODE_BAD_TABLE, table_place(&table->table, row), "%s", problem);
}

void orr_write_cell(FILE *file, const char *text)
{
    csv_write_text(file, text);
}
