/* The input as a table of numbers and times, of links and of demands; and as a file in any form that holds one. */
#include "tables/table.h"

#include "graph/registry.h"
#include "operations/scenarios.h"
#include "targets.h"

#include <math.h>

enum { MOST_COLUMNS_TRIED = 16 };

static void read_columns(const Table *table)
{
    promise(table->row_count > 0 && table->column_count > 0);
    Dimension dimension;
    table_series(table, "2 - 1", (UnitChoice){0}, &dimension);
    table_warn_of_unused(table, NULL);
    for (size_t i = 0; i < table->column_count && i < MOST_COLUMNS_TRIED; i++) {
        TableColumn column = table_column(table, i);
        TableInstants instants = {0};
        table_numbers(table, column, &dimension);
        table_values(table, column, (UnitChoice){NULL, "B"}, &dimension);
        table_instants(table, column, (UnitChoice){0}, &instants);
        for (size_t row = 0; instants.kind != INSTANTS_ELAPSED && row < instants.count; row++)
            promise(isnan(instants.seconds[row]) || (isfinite(instants.seconds[row]) && instants.seconds[row] > -1e-3));
    }
}

bool fuzz_table(const FuzzInput *input)
{
    Table table;
    bool is_read = table_parse(&table, input->arena, input->text, "input", NULL, input->diagnostics);
    if (is_read)
        read_columns(&table);
    fuzz_network(input);
    return is_read;
}

static void read_as_scenarios(const FuzzInput *input)
{
    LoadOptions load = {"m.xml", "<universe stop='1s'><param name='rate' value='1'/></universe>",
                        registry_create(input->arena, input->diagnostics)};
    Axis axis;
    if (read_scenarios("input", &load, input->arena, input->diagnostics, &axis))
        promise(axis.parameters.count > 0 && axis.parameters.items[0].values.count == axis.values.count);
}

bool fuzz_table_file(const FuzzInput *input)
{
    Table table;
    bool is_read = table_read(&table, input->arena, "input", NULL, (Place){0}, input->diagnostics);
    if (is_read)
        read_columns(&table);
    table_read(&table, input->arena, "input#table-2#day-first", "time size", (Place){0}, input->diagnostics);
    read_as_scenarios(input);
    return is_read;
}
