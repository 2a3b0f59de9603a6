/* The input as a table of numbers, of links and of demands. */
#include "tables/table.h"

#include "targets.h"

bool fuzz_table(const FuzzInput *input)
{
    fuzz_network(input);
    Table table;
    if (!table_parse(&table, input->arena, input->text, "input", NULL, input->diagnostics))
        return false;
    promise(table.row_count > 0);
    table_choose(&table, "time");
    Dimension dimension;
    for (size_t i = 0; i < table.column_count; i++)
        table_numbers(&table, table_column(&table, i), &dimension);
    return true;
}
