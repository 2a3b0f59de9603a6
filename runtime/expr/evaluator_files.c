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

/* ---- Tables of cumulative shares ---- */

typedef struct {
    TableColumn values, shares;
    size_t first; /* row: 1 after a line that holds only the mean, as in Homa's workloads */
} ShareTable;

/* The shares are the column so named, or else the last; the values are the first of the others. */
static ShareTable find_shares(const Table *table)
{
    TableColumn shares = table_find(
        table, "cdf cumulative cumulative_probability cumulative_share percentile quantile probability share percent");
    shares = shares.found ? shares : table_column(table, table->column_count - 1);
    TableColumn values = table_column(table, shares.index == 0);
    bool has_mean = table->header.count == 0 && table->row_count > 1 && !*table_cell(table, 0, shares.index);
    return (ShareTable){values, shares, has_mean};
}

/* From the row `first` on, where none may be less than the one before. */
static double *read_rising(const Table *table, TableColumn column, size_t first, const char *what, Dimension *dimension)
{
    double *numbers = ARENA_NEW(table->arena, double, table->row_count);
    for (size_t row = first; row < table->row_count; row++) {
        Quantity quantity;
        if (!table_quantity(table, row, column, &quantity))
            return NULL;
        const char *cell = table_cell(table, row, column.index);
        bool is_first_unit = row == first || (numbers[row - 1] == 0 && dimension_equal(*dimension, DIMENSION_NONE));
        *dimension = is_first_unit ? quantity.dimension : *dimension;
        numbers[row] = quantity.value;
        if (!isfinite(quantity.value) || (quantity.value != 0 && !dimension_equal(quantity.dimension, *dimension))) {
            report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, row),
                         "the %s %.40s must be finite, and of the kind of those above it", what, cell);
            return NULL;
        }
        if (row > first && numbers[row] < numbers[row - 1]) {
            report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, row),
                         "the %s falls from %.40s to %.40s; for 'cdf' each row has a value and the share that is no "
                         "greater, in rising order",
                         what, table_cell(table, row - 1, column.index), cell);
            return NULL;
        }
    }
    return numbers + first;
}

/* Published tables are rounded, and may end just short. */
static bool is_whole_share(double share)
{
    return fabs(share - 1) <= 1e-3 || fabs(share - 100) <= 0.1;
}

static const double *read_shares(const Table *table, ShareTable form)
{
    Dimension dimension = DIMENSION_NONE;
    size_t last = table->row_count - 1;
    const double *shares = read_rising(table, form.shares, form.first, "cumulative share", &dimension);
    if (!shares)
        return NULL;
    if (dimension_equal(dimension, DIMENSION_NONE) && shares[0] >= 0 && is_whole_share(shares[last - form.first]))
        return shares;
    size_t row = shares[0] < 0 ? form.first : last;
    report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, row),
                 "the cumulative shares in column %zu must run from 0 or more to 1 or 100, but they %s at %.40s",
                 form.shares.index + 1, row == last ? "end" : "begin", table_cell(table, row, form.shares.index));
    return NULL;
}

/* ns-2's tables, and so pFabric's, have a 1 between each value and its share. */
static void warn_of_other_columns(const Table *table)
{
    bool has_only_ones = table->header.count == 0 && table->column_count == 3;
    for (size_t row = 0; has_only_ones && row < table->row_count; row++)
        has_only_ones = same(table_cell(table, row, 1), "1");
    if (!has_only_ones)
        table_warn_of_unused(table, "'cdf' takes a value and its cumulative share");
}

/* A stated mean tells whether the table's author took the values alone, or the straight lines between them too. */
static const Distribution *law_with_mean(Arena *arena, const Table *table, const double *values, const double *shares,
                                         double mean)
{
    size_t count = table->row_count - 1;
    double *weights = ARENA_NEW(table->arena, double, count);
    for (size_t i = 0; i < count; i++)
        weights[i] = shares[i] - (i > 0 ? shares[i - 1] : 0);
    const Distribution *lines = distribution_piecewise(arena, values, shares, count);
    const Distribution *steps = distribution_discrete(arena, values, weights, count);
    bool has_steps = fabs(steps->mean - mean) < fmin(fabs(lines->mean - mean), 0.01 * fabs(mean));
    if (!has_steps && fabs(lines->mean - mean) > 0.01 * fabs(mean))
        report_warning(
            table->diagnostics, CODE_SKIPPED_INPUT, table_place(table, 0),
            "this line has no share, and is skipped; it may be meant as the mean, but the table's is %g, not %g",
            lines->mean, mean);
    return has_steps ? steps : lines;
}

static const Distribution *read_cdf(const Evaluator *evaluator, const Table *table, const Value *arguments,
                                    Dimension *dimension)
{
    if (table->column_count < 2) {
        report_error(
            table->diagnostics, CODE_BAD_TABLE, table_place(table, 0),
            "'cdf' needs two columns, a value and its cumulative share; for a list of samples use empirical()");
        return NULL;
    }
    ShareTable form = find_shares(table);
    if (evaluator->node->count > 1 && !apply_unit(evaluator, table, &arguments[1], &form.values))
        return NULL;
    const double *shares = read_shares(table, form);
    const double *values = shares ? read_rising(table, form.values, form.first, "value", dimension) : NULL;
    Quantity mean = {0};
    if (!values || (form.first > 0 && !table_quantity(table, 0, form.values, &mean)))
        return NULL;
    warn_of_other_columns(table);
    return form.first > 0 ? law_with_mean(evaluator->arena, table, values, shares, mean.value)
                          : distribution_piecewise(evaluator->arena, values, shares, table->row_count);
}

/* ---- Samples ---- */

/* Published tables are small, and a large log is not worth reading again to find out. */
static bool looks_cumulative(const Table *table)
{
    if (table->column_count < 2 || table->column_count > 4 || table->row_count < 3 || table->row_count > 100000)
        return false;
    Table quiet = *table;
    quiet.diagnostics = NULL;
    ShareTable form = find_shares(&quiet);
    const double *shares = read_shares(&quiet, form);
    return shares && !is_whole_share(shares[0]) &&
           read_rising(&quiet, form.values, form.first, "value", &(Dimension){0});
}

static void warn_of_shares(const Evaluator *evaluator, const Table *table, const Value *arguments)
{
    Arena *arena = table->arena;
    const char *unit = evaluator->node->count > 2 ? value_string(arena, &arguments[2]) : NULL;
    report_warning(evaluator->diagnostics, CODE_LIKELY_SLIP, evaluator->node->place,
                   "%s looks like a table of cumulative shares, but '%s' takes each row as one sample; to draw by the "
                   "shares, write cdf(%s%s%s)",
                   table->path, evaluator->node->name, value_quoted(arena, arguments[0].text), unit ? ", " : "",
                   unit ? value_quoted(arena, unit) : "");
}

static const double *read_column(const Evaluator *evaluator, const Table *table, const Value *arguments,
                                 Dimension *dimension)
{
    size_t count = evaluator->node->count;
    if (count == 1 && table->column_count > 1) {
        report_error(evaluator->diagnostics, CODE_BAD_ARGUMENTS, evaluator->node->place,
                     "%s has %zu columns; name one, as in %s('%s', 'column')", table->path, table->column_count,
                     evaluator->node->name, arguments[0].text);
        return NULL;
    }
    TableColumn given = {0};
    if (count > 2 && !apply_unit(evaluator, table, &arguments[2], &given))
        return NULL;
    UnitChoice unit = {given.unit, .option = "the third argument"};
    return count == 1 ? table_values(table, table_column(table, 0), unit, dimension)
                      : table_series(table, value_string(evaluator->arena, &arguments[1]), unit, dimension);
}

/* Those that are not missing; none after an error. */
static OrrList read_samples(const Evaluator *evaluator, const Table *table, const Value *arguments,
                            Dimension *dimension)
{
    const double *values = read_column(evaluator, table, arguments, dimension);
    if (looks_cumulative(table))
        warn_of_shares(evaluator, table, arguments);
    double *samples = ARENA_NEW(table->arena, double, values ? table->row_count : 0);
    size_t count = 0;
    for (size_t row = 0; values && row < table->row_count; row++)
        if (!isnan(values[row]))
            samples[count++] = values[row];
    return (OrrList){samples, count};
}

static const Distribution *read_empirical(const Evaluator *evaluator, const Table *table, const Value *arguments,
                                          Dimension *dimension)
{
    OrrList samples = read_samples(evaluator, table, arguments, dimension);
    return samples.count > 0 ? distribution_discrete(evaluator->arena, samples.items, NULL, samples.count) : NULL;
}

static const Distribution *read_replayed(const Evaluator *evaluator, const Table *table, const Value *arguments,
                                         Dimension *dimension)
{
    OrrList samples = read_samples(evaluator, table, arguments, dimension);
    return samples.count > 0 ? distribution_replayed(evaluator->arena, samples.items, samples.count) : NULL;
}

/* ---- Calls ---- */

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
