/* What the tests of generated networks share. */
#ifndef TESTS_NETWORK_FIXTURES_H
#define TESTS_NETWORK_FIXTURES_H

#include "support/support.h"
#include "tables/table.h"

#define LINKS_HEADER "from,to,rate (Mbit/s),delay (ms)\n"
#define MATRIX_HEADER "from,to,rate (Mbit/s)\n"

/* Generates net/network.xml from the rows of a table of links and of a matrix. */
static inline Outcome generate_from(const char *links, const char *matrix, const char *options)
{
    put_file("links.csv", format(LINKS_HEADER "%s", links));
    put_file("matrix.csv", format(MATRIX_HEADER "%s", matrix));
    return shell("orrery generate links.csv --matrix matrix.csv -o net %s", options);
}

static inline Table csv_of(const char *command)
{
    Table table;
    char *text = arena_string(test_arena(), succeed("%s --format csv", command));
    assert_true(table_parse(&table, test_arena(), text, "output", NULL, test_diagnostics()));
    return table;
}

/* The cell of `column` in the row that starts with `key`. */
static inline const char *cell_of(const Table *table, const char *key, const char *column)
{
    for (size_t row = 0; row < table->row_count; row++)
        if (same(table_cell(table, row, 0), key))
            return table_cell(table, row, table_choose(table, column).index);
    fail_msg("there is no row '%s'", key);
    return "";
}

static inline double number_of(const Table *table, const char *key, const char *column)
{
    Quantity quantity = {NAN};
    return quantity_parse(cell_of(table, key, column), &quantity) ? quantity.value : NAN;
}

#endif
