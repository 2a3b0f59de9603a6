#include "logs/row_classes.h"

#include "base/folding.h"
#include "base/limits.h"
#include "base/map.h"
#include "base/text.h"

#include <ctype.h>

typedef struct {
    const char *name;
    uint16_t found_as;
    size_t rows, first_row;
} ClassSpelling;

/* Gives each row the number of its spelling, in order of appearance; the first spelling is that of no name. */
static bool find_spellings(const Table *table, size_t column, uint16_t *of_row, ClassSpelling *spellings, size_t *count)
{
    Map by_name = {0};
    for (size_t row = 0; row < table->row_count; row++) {
        const char *cell = table_cell(table, row, column);
        /* Other words for a missing value may be names: NA is a region, and None a kind of contract. */
        ClassSpelling *spelling = !*cell || same(cell, "-") ? spellings : map_get(&by_name, cell);
        if (!spelling && *count > LIMIT_JOB_CLASSES)
            return report_error(table->diagnostics, CODE_OVER_LIMIT, table_place(table, row),
                                "column %zu has more different values than the limit of %d classes", column + 1,
                                LIMIT_JOB_CLASSES);
        if (!spelling) {
            spelling = &spellings[*count];
            *spelling = (ClassSpelling){cell, (uint16_t)(*count)++};
            map_put(table->arena, &by_name, cell, spelling);
        }
        spelling->first_row = spelling->rows++ ? spelling->first_row : row;
        of_row[row] = spelling->found_as;
    }
    return true;
}

/* A name is printed in tables, where a line break or an escape code has no place. */
static const char *printable(Arena *arena, const char *name)
{
    char *copy = arena_string(arena, name);
    for (char *at = copy; *at; at++)
        *at = iscntrl((unsigned char)*at) ? (char)' ' : *at;
    return copy;
}

/* Of those that differ from this one only in case or in the form of an accent: the commonest, and then the first. */
static size_t usual_spelling(const ClassSpelling *spellings, size_t count, size_t index)
{
    size_t usual = 0;
    for (size_t i = 1; i < count; i++)
        if ((!usual || spellings[i].rows > spellings[usual].rows) &&
            same_when_folded(spellings[i].name, spellings[index].name))
            usual = i;
    return usual;
}

/* Names the classes, and gives the class of each spelling. */
static const uint16_t *name_classes(RowClasses *classes, Arena *arena, const Table *table, ClassSpelling *spellings,
                                    size_t count)
{
    for (size_t i = 0; i < count; i++)
        spellings[i].name = printable(arena, spellings[i].name);
    sort(spellings + 1, count - 1, sizeof *spellings, by_natural_order);
    uint16_t *numbers = ARENA_NEW(table->arena, uint16_t, count);
    size_t *usual = ARENA_NEW(table->arena, size_t, count), variants = 0, example = 0;
    classes->names = ARENA_NEW(arena, const char *, count);
    for (size_t i = 0; i < count; i++) {
        usual[i] = i ? usual_spelling(spellings, count, i) : 0;
        if (usual[i] != i)
            continue;
        numbers[spellings[i].found_as] = (uint16_t)classes->count;
        classes->names[classes->count++] = spellings[i].name;
    }
    for (size_t i = 0; i < count; i++)
        if (usual[i] != i) {
            numbers[spellings[i].found_as] = numbers[spellings[usual[i]].found_as];
            example = variants++ ? example : i;
        }
    if (variants > 0)
        report_warning(
            table->diagnostics, CODE_ASSUMED, table_place(table, spellings[example].first_row),
            "'%.60s' is taken for the class '%.60s', as it differs only in case or in how an accent is stored%s",
            spellings[example].name, spellings[usual[example]].name,
            variants > 1 ? arena_format(table->arena, "; %zu spellings are joined so", variants) : "");
    return numbers;
}

bool classify_rows(RowClasses *classes, Arena *arena, const Table *table, TableColumn column)
{
    *classes = (RowClasses){.of_row = ARENA_NEW(table->arena, uint16_t, table->row_count)};
    ClassSpelling *spellings = ARENA_NEW(table->arena, ClassSpelling, LIMIT_JOB_CLASSES + 1);
    spellings[0].name = "";
    size_t count = 1;
    if (!find_spellings(table, column.index, classes->of_row, spellings, &count))
        return false;
    if (spellings[0].rows > 0)
        report_warning(table->diagnostics, CODE_SKIPPED_INPUT, table_place(table, spellings[0].first_row),
                       "column %zu is empty in %zu of %zu rows, which belong to none of its classes", column.index + 1,
                       spellings[0].rows, table->row_count);
    const uint16_t *numbers = name_classes(classes, arena, table, spellings, count);
    for (size_t row = 0; row < table->row_count; row++)
        classes->of_row[row] = numbers[classes->of_row[row]];
    return true;
}
