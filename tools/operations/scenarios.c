#include "scenarios.h"

#include "study/scenario.h"
#include "tables/table.h"

#include <math.h>

#define NAME_HEADINGS "scenario name design"
#define REMARK_HEADINGS "note notes comment comments remark remarks description"

/* Rows may be all words, or nearly empty, so the header is known by the parameters of the universe and its blocks. */
static const char *likely_headings(const Block *universe, Arena *arena)
{
    enum { MOST_BLOCKS = 200 };
    Text names = {arena};
    text_add(&names, NAME_HEADINGS);
    for (size_t i = 0; universe && i <= universe->child_count && i <= MOST_BLOCKS; i++) {
        const Block *block = i ? universe->children[i - 1] : universe;
        for (size_t k = 0; k < block->setting_count; k++) {
            const char *path = arena_format(arena, "%s%s%s", block->path, i ? "." : "", block->settings[k].name);
            text_format(&names, " %s", heading_parse(arena, path).name);
        }
    }
    return text_string(&names);
}

/* A parameter's name keeps its capitals and brackets, so only a unit in round brackets or after a space is taken off.
 */
static Heading parameter_heading(Arena *arena, const char *text)
{
    const char *unit = heading_parse(arena, text).unit, *bracket = strrchr(text, ends_with(text, ")") ? '(' : '[');
    if (!unit || !bracket || bracket == text || (*bracket == '[' && bracket[-1] != ' '))
        return (Heading){text};
    return (Heading){trimmed(arena, text, (size_t)(bracket - text)), unit};
}

/* `none` is a value of the language, and so not missing. */
static AxisValue read_cell(const Table *table, size_t row, TableColumn column, Axis *axis)
{
    const char *cell = table_cell(table, row, column.index);
    if (!*cell || word_index("- NA N/A n/a", cell) >= 0)
        return (AxisValue){NULL, NAN};
    char *text = arena_string(table->arena, cell), *comma = strchr(text, ',');
    if (comma && table->decimal_mark == ',')
        *comma = '.';
    Quantity quantity;
    if (!quantity_parse(text, &quantity))
        return (AxisValue){arena_string(table->arena, cell), NAN};
    if (!table_quantity(table, row, column, &quantity) || !isfinite(quantity.value))
        return (AxisValue){text, NAN};
    const char *unit = dimension_unit(table->arena, quantity.dimension);
    axis->unit = *unit ? unit : axis->unit;
    bool is_as_written = !column.unit && !strchr(text, ' ');
    return (AxisValue){is_as_written ? text : setting_text(table->arena, quantity.value, unit), quantity.value};
}

static bool read_parameter(const Table *table, size_t index, Axis *scenarios)
{
    Heading heading = parameter_heading(table->arena, table->header.cells[index]);
    for (size_t i = 0; i < scenarios->parameters.count; i++)
        if (same(scenarios->parameters.items[i].name, heading.name))
            return report_error(table->diagnostics, CODE_DUPLICATE_NAME, (Place){table->path, table->header.line},
                                "two columns set '%s'", heading.name);
    TableColumn column = table_column(table, index);
    column.unit = heading.unit;
    Axis axis = {heading.name, ""};
    for (size_t row = 0; row < table->row_count; row++)
        PUSH(table->arena, axis.values, read_cell(table, row, column, &axis));
    PUSH(table->arena, scenarios->parameters, axis);
    return !table->diagnostics->errors;
}

static bool name_rows(const Table *table, TableColumn names, Axis *axis)
{
    Arena *arena = table->arena;
    Map seen = {0};
    for (size_t row = 0; row < table->row_count; row++) {
        const char *given = names.found ? table_cell(table, row, names.index) : "";
        char *name = *given ? arena_string(arena, given) : arena_format(arena, "%zu", row + 1);
        if (map_get(&seen, name))
            return report_error(table->diagnostics, CODE_DUPLICATE_NAME, table_place(table, row),
                                "two scenarios are called '%s'", name);
        map_put(arena, &seen, name, name);
        PUSH(arena, axis->values, (AxisValue){name, NAN, table_place(table, row)});
    }
    return true;
}

/* Whether the column has one of these headings, and is no parameter. */
static bool is_headed(const Table *table, size_t column, const char *headings, const Block *universe)
{
    const char *heading = table->header.cells[column];
    return word_index(headings, heading_parse(table->arena, heading).name) >= 0 &&
           !(universe && block_setting(universe, heading));
}

bool read_scenarios(const char *path, const LoadOptions *load, Arena *arena, Diagnostics *diagnostics, Axis *axis)
{
    SCRATCH_DIAGNOSTICS(ignored);
    SCRATCH_ARENA(scratch);
    const Model *model = model_load_into(&scratch, load, &ignored);
    escape_if_out_of_memory(&ignored);
    const Block *universe = model ? model->graph.universe : NULL;
    Table *table = ARENA_NEW(arena, Table, 1);
    if (!table_read(table, arena, path, likely_headings(universe, arena), (Place){OPTION("scenarios")}, diagnostics))
        return false;
    for (size_t i = 0; i < table->header.count; i++)
        if (*table->header.cells[i])
            table_column(table, i);
    *axis = (Axis){"scenario", "", .place = {table->path, table->header.line}};
    TableColumn names = {0};
    for (size_t i = 0; i < table->header.count; i++) {
        if (!names.found && is_headed(table, i, NAME_HEADINGS, universe))
            names = table_column(table, i);
        else if (*table->header.cells[i] && !is_headed(table, i, REMARK_HEADINGS, universe) &&
                 !read_parameter(table, i, axis))
            return false;
    }
    if (!axis->parameters.count)
        return report_error(diagnostics, CODE_BAD_TABLE, table_place(table, 0),
                            "scenarios need a header that names a parameter in each column, as in 'scenario,servers'");
    for (size_t i = 0; i < axis->parameters.count; i++)
        if (same(axis->parameters.items[i].name, axis->name))
            axis->name = "scenario name";
    table_warn_of_unused(table, "a heading names the parameter that it sets");
    return name_rows(table, names, axis);
}

static void place_message(const Axis *axis, Diagnostic *message, Arena *arena)
{
    for (size_t i = 0; i < axis->parameters.count; i++) {
        const Axis *column = &axis->parameters.items[i];
        const char *start = arena_format(arena, OPTION("vary") " %s=", column->name);
        for (size_t row = 0; starts_with(message->place.file, start) && row < column->values.count; row++) {
            const char *text = column->values.items[row].text;
            if (!text || !same(message->place.file + strlen(start), text))
                continue;
            message->place = message->code == CODE_UNKNOWN_PARAMETER || message->code == CODE_UNKNOWN_BLOCK
                                 ? axis->place
                                 : axis->values.items[row].place;
            return;
        }
    }
}

void place_in_scenarios(const Axis *axis, Arena *arena, Diagnostics *diagnostics)
{
    for (size_t i = 0; i < diagnostics->list.count; i++)
        if (diagnostics->list.items[i].place.file)
            place_message(axis, &diagnostics->list.items[i], arena);
}
