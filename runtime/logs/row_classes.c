#include "logs/row_classes.h"

#include "base/limits.h"
#include "base/map.h"
#include "base/text.h"

typedef struct {
    const char *name;
    uint16_t found_as;
} ClassName;

static void number_by_name(RowClasses *classes, Arena *arena, const Table *table, ClassName *found)
{
    sort(found + 1, classes->count - 1, sizeof *found, by_natural_order);
    uint16_t *numbers = ARENA_NEW(table->arena, uint16_t, classes->count);
    classes->names = ARENA_NEW(arena, const char *, classes->count);
    for (size_t i = 0; i < classes->count; i++) {
        numbers[found[i].found_as] = (uint16_t)i;
        classes->names[i] = found[i].name;
    }
    for (size_t row = 0; row < table->row_count; row++)
        classes->of_row[row] = numbers[classes->of_row[row]];
}

bool classify_rows(RowClasses *classes, Arena *arena, const Table *table, TableColumn column)
{
    *classes = (RowClasses){.count = 1, ARENA_NEW(table->arena, uint16_t, table->row_count)};
    ClassName *found = ARENA_NEW(table->arena, ClassName, LIMIT_JOB_CLASSES + 1);
    found[0].name = "";
    Map by_name = {0};
    size_t unnamed = 0, first_unnamed = 0;
    for (size_t row = 0; row < table->row_count; row++) {
        const char *cell = table_cell(table, row, column.index);
        /* Other words for a missing value may be names: NA is a region, and None a kind of contract. */
        if (!*cell || same(cell, "-")) {
            first_unnamed = unnamed++ ? first_unnamed : row;
            continue;
        }
        ClassName *class = map_get(&by_name, cell);
        if (!class && classes->count > LIMIT_JOB_CLASSES)
            return report_error(table->diagnostics, CODE_OVER_LIMIT, table_place(table, row),
                                "column %zu has more different values than the limit of %d classes", column.index + 1,
                                LIMIT_JOB_CLASSES);
        if (!class) {
            class = &found[classes->count];
            *class = (ClassName){arena_string(arena, cell), (uint16_t)classes->count++};
            map_put(table->arena, &by_name, class->name, class);
        }
        classes->of_row[row] = class->found_as;
    }
    if (unnamed > 0)
        report_warning(table->diagnostics, CODE_SKIPPED_INPUT, table_place(table, first_unnamed),
                       "column %zu is empty in %zu of %zu rows, which belong to none of its classes", column.index + 1,
                       unnamed, table->row_count);
    number_by_name(classes, arena, table, found);
    return true;
}
