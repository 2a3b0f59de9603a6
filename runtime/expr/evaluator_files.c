#include "expr/evaluator_files.h"

#include "base/file.h"
#include "expr/evaluator_arguments.h"
#include "tables/table.h"

#include <math.h>

/* NULL after an error. */
typedef const Distribution *LawReader(const Evaluator *evaluator, const Table *table, const Value *arguments,
                                      Dimension *dimension);

static bool apply_unit(const Evaluator *evaluator, const Table *table, const Value *argument, TableColumn *column)
{
    const char *unit = value_string(evaluator->arena, argument);
    Quantity given, stated;
    if (!unit_parse(unit, &given))
        return EVALUATOR_FAIL(evaluator, CODE_UNKNOWN_UNIT,
                              "unknown unit '%s'; write one in quotes, such as 'ms' or 'kB'", unit);
    if (column->unit && unit_parse(column->unit, &stated) &&
        (stated.value != given.value || !dimension_equal(stated.dimension, given.dimension)))
        return EVALUATOR_FAIL(evaluator, CODE_WRONG_UNIT, "%s gives the unit as %s, not %s", table->path, column->unit,
                              unit);
    column->unit = unit;
    return true;
}

static bool choose_column(const Evaluator *evaluator, const Table *table, const Value *arguments, TableColumn *column)
{
    Arena *arena = evaluator->arena;
    size_t count = evaluator->node->count;
    if (count == 1 && table->column_count > 1)
        return EVALUATOR_FAIL(evaluator, CODE_BAD_ARGUMENTS, "%s has %zu columns; name one, as in %s('%s', 'column')",
                              table->path, table->column_count, evaluator->node->name, arguments[0].text);
    *column = count == 1 ? table_column(table, 0) : table_choose(table, value_string(arena, &arguments[1]));
    return column->found && (count < 3 || apply_unit(evaluator, table, &arguments[2], column));
}

static const double *read_values(const Evaluator *evaluator, const Table *table, const Value *arguments,
                                 Dimension *dimension)
{
    TableColumn column;
    return choose_column(evaluator, table, arguments, &column) ? table_numbers(table, column, dimension) : NULL;
}

static const Distribution *read_empirical(const Evaluator *evaluator, const Table *table, const Value *arguments,
                                          Dimension *dimension)
{
    const double *numbers = read_values(evaluator, table, arguments, dimension);
    return numbers ? distribution_discrete(evaluator->arena, numbers, NULL, table->row_count) : NULL;
}

static const Distribution *read_replayed(const Evaluator *evaluator, const Table *table, const Value *arguments,
                                         Dimension *dimension)
{
    const double *numbers = read_values(evaluator, table, arguments, dimension);
    return numbers ? distribution_replayed(evaluator->arena, numbers, table->row_count) : NULL;
}

static bool need_rising(const Table *table, TableColumn column, const double *numbers, const char *what)
{
    for (size_t i = 1; i < table->row_count; i++)
        if (numbers[i] < numbers[i - 1])
            return report_error(
                table->diagnostics, CODE_BAD_TABLE, table_place(table, i),
                "the %s falls from %.40s to %.40s; for 'cdf' each row has a value and the share that is no "
                "greater, in rising order",
                what, table_cell(table, i - 1, column.index), table_cell(table, i, column.index));
    return true;
}

/* Published tables are rounded, and may end just short. */
static bool is_whole_share(double share)
{
    return fabs(share - 1) <= 1e-3 || fabs(share - 100) <= 0.1;
}

static const double *read_shares(const Table *table, TableColumn column)
{
    Dimension dimension;
    size_t last = table->row_count - 1;
    const double *shares = table_numbers(table, column, &dimension);
    if (!shares || !need_rising(table, column, shares, "cumulative share"))
        return NULL;
    if (dimension_equal(dimension, DIMENSION_NONE) && shares[0] >= 0 && is_whole_share(shares[last]))
        return shares;
    size_t row = shares[0] < 0 ? 0 : last;
    report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, row),
                 "the cumulative shares in column %zu must run from 0 or more to 1 or 100, but they %s at %.40s",
                 column.index + 1, row == last ? "end" : "begin", table_cell(table, row, column.index));
    return NULL;
}

/* The shares are the column so named, or else the last; the values are the first of the others. */
static const Distribution *read_cdf(const Evaluator *evaluator, const Table *table, const Value *arguments,
                                    Dimension *dimension)
{
    if (table->column_count < 2) {
        report_error(
            table->diagnostics, CODE_BAD_TABLE, table_place(table, 0),
            "'cdf' needs two columns, a value and its cumulative share; for a list of samples use empirical()");
        return NULL;
    }
    TableColumn of_shares = table_find(
        table, "cdf cumulative cumulative_probability cumulative_share percentile quantile probability share percent");
    of_shares = of_shares.found ? of_shares : table_column(table, table->column_count - 1);
    TableColumn of_values = table_column(table, of_shares.index == 0);
    if (evaluator->node->count > 1 && !apply_unit(evaluator, table, &arguments[1], &of_values))
        return NULL;
    const double *shares = read_shares(table, of_shares);
    const double *values = shares ? table_numbers(table, of_values, dimension) : NULL;
    return values && need_rising(table, of_values, values, "value")
               ? distribution_piecewise(evaluator->arena, values, shares, table->row_count)
               : NULL;
}

static bool read_law(const Evaluator *evaluator, LawReader *reader, const Value *arguments, Value *value)
{
    Place place = evaluator->node->place;
    if (arguments[0].kind != VALUE_TEXT)
        return EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE, "'%s' needs a file's name in quotes, not %s",
                              evaluator->node->name, value_description(evaluator->arena, arguments));
    const char *path = path_beside(evaluator->arena, place.line > 0 ? place.file : NULL, arguments[0].text);
    /* Only the distribution is kept: the file's text and cells are several times its size. */
    SCRATCH_ARENA(scratch);
    Table table;
    Dimension dimension = DIMENSION_NONE;
    if (!table_read(&table, &scratch, path, NULL, place, evaluator->diagnostics))
        return false;
    const Distribution *made = reader(evaluator, &table, arguments, &dimension);
    return made && give_call(evaluator, arguments, made, dimension, value);
}

static bool read_law_once(const Evaluator *evaluator, LawReader *reader, Value *arguments, Value *value)
{
    Memo *memo = evaluator->node->memo;
    if (memo->arena != evaluator->arena)
        return read_law(evaluator, reader, arguments, value);
    Value given = {VALUE_LIST, .count = evaluator->node->count, .items = arguments};
    if (!value_equal(&given, &memo->arguments)) {
        if (!read_law(evaluator, reader, arguments, value))
            return false;
        given.items = arena_copy(evaluator->arena, arguments, given.count, sizeof *arguments);
        *memo = (Memo){memo->arena, given, *value};
    }
    *value = memo->result;
    return true;
}

bool call_empirical(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return read_law_once(evaluator, read_empirical, arguments, value);
}

bool call_replay(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return read_law_once(evaluator, read_replayed, arguments, value);
}

bool call_cdf(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return read_law_once(evaluator, read_cdf, arguments, value);
}
