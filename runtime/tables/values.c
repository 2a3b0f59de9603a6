/* A column as numbers in base units. */
#include "tables/values.h"

#include "tables/cells.h"
#include "tables/dates.h"
#include "tables/spelling.h"

#include <math.h>

ShortClock short_clock_of(const Table *table, size_t column)
{
    const char *pattern = table->content->columns[column].heading.pattern;
    if (pattern && strstr(pattern, "h:m") && !strstr(pattern, ":s"))
        return SHORT_CLOCK_HOURS;
    if (pattern && strstr(pattern, "m:s") && !strstr(pattern, "h:"))
        return SHORT_CLOCK_MINUTES;
    return table->content->choices.short_clock;
}

bool report_short_clock(const Table *table, size_t row, size_t column)
{
    return report_error(
        table->diagnostics, CODE_BAD_TABLE, table_place(table, row),
        "'%s' may be minutes and seconds, or hours and minutes; say which in the heading, as (mm:ss) or "
        "(hh:mm), or after the path, as in '%s#mm:ss'",
        table_cell(table, row, column), table->path);
}

static bool read_duration(const Table *table, size_t row, size_t column, Quantity *quantity)
{
    const char *cell = table_cell(table, row, column);
    Place place = table_place(table, row);
    ClockTime duration;
    if (!*cell)
        return report_error(table->diagnostics, CODE_BAD_TABLE, place, "column %zu is empty, where a number is needed",
                            column + 1);
    if (!duration_parse(cell, &duration))
        return report_error(table->diagnostics, CODE_BAD_TABLE, place, "'%.60s' in column %zu is %s", cell, column + 1,
                            cell_is_time(cell) ? "a date or a time of day, where a number or a duration is needed"
                                               : "not a number, or has an unknown unit");
    ShortClock meaning = duration.is_short ? short_clock_of(table, column) : SHORT_CLOCK_HOURS;
    *quantity = (Quantity){duration.seconds / (meaning == SHORT_CLOCK_MINUTES ? 60 : 1), DIMENSION_TIME};
    return meaning != SHORT_CLOCK_OPEN || report_short_clock(table, row, column);
}

/* `*is_bare` tells whether the cell states no unit. */
static bool read_cell(const Table *table, size_t row, size_t column, Quantity *quantity, bool *is_bare)
{
    const char *cell = table_cell(table, row, column);
    CellReading reading = cell_read(table, cell, quantity);
    *is_bare = reading == CELL_NUMBER && dimension_equal(quantity->dimension, DIMENSION_NONE) && !strchr(cell, '%');
    if (reading == CELL_DOUBTFUL_MARK)
        return report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, row),
                            "'%s' may have decimals or thousands; write it with no thousands separator, or with "
                            "one more decimal",
                            cell);
    if (reading == CELL_DOUBTFUL_UNIT)
        report_warning(table->diagnostics, CODE_ASSUMED, (Place){table->path, table->header.line},
                       "in column %zu, kb and mb were taken for bytes, and Kb and Mb for bits; write kB or kbit to say "
                       "which",
                       column + 1);
    return reading != CELL_NO_NUMBER || read_duration(table, row, column, quantity);
}

static bool parse_unit(const Table *table, TableColumn column, Quantity *unit)
{
    return unit_parse(column.unit, unit) ||
           report_error(table->diagnostics, CODE_UNKNOWN_UNIT, (Place){table->path, table->header.line},
                        "unknown unit '%s' for column %zu; units look like ms, kB or Mbit/s", column.unit,
                        column.index + 1);
}

bool table_quantity(const Table *table, size_t row, TableColumn column, Quantity *quantity)
{
    bool is_bare = false;
    Quantity unit;
    if (!read_cell(table, row, column.index, quantity, &is_bare) || (is_bare && !parse_unit(table, column, &unit)))
        return false;
    if (is_bare)
        *quantity = (Quantity){quantity->value * unit.value, unit.dimension};
    return true;
}

/* A spreadsheet's sum often has no label. In 1, 1, 2, 4, 8 it is no sum. */
static void warn_of_sum(const Table *table, size_t column, const double *values)
{
    size_t last = table->row_count - 1;
    double sum = 0;
    for (size_t row = 0; row < last; row++)
        sum += isnan(values[row]) ? 0 : values[row];
    if (last >= 4 && sum > 0 && fabs(values[last] - sum) <= 1e-9 * sum && sum > 2 * values[last - 1])
        report_warning(table->diagnostics, CODE_LIKELY_SLIP, table_place(table, last),
                       "the last value of %s is the sum of the others; if it is a total, remove it",
                       column_label(table, column));
}

/* `*has_bare` tells whether a cell stated no unit. */
static double *read_column(const Table *table, TableColumn column, bool allows_missing, Dimension *dimension,
                           bool *has_bare)
{
    double *values = ARENA_NEW(table->arena, double, table->row_count);
    Quantity unit = {0};
    *has_bare = false;
    for (size_t row = 0, present = 0; row < table->row_count; row++) {
        Quantity quantity = {0};
        bool is_bare = false;
        values[row] = NAN;
        if (allows_missing && cell_is_missing(table_cell(table, row, column.index)))
            continue;
        if (!read_cell(table, row, column.index, &quantity, &is_bare) ||
            (is_bare && !*has_bare && !parse_unit(table, column, &unit)))
            return NULL;
        *has_bare |= is_bare;
        if (is_bare)
            quantity = (Quantity){quantity.value * unit.value, unit.dimension};
        if (!present++)
            *dimension = quantity.dimension;
        if (!isfinite(quantity.value) || !dimension_equal(quantity.dimension, *dimension)) {
            report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, row), "'%s' is not %s",
                         table_cell(table, row, column.index),
                         isfinite(quantity.value) ? dimension_name(table->arena, *dimension) : "finite");
            return NULL;
        }
        values[row] = quantity.value;
    }
    return values;
}

double *table_numbers(const Table *table, TableColumn column, Dimension *dimension)
{
    return read_column(table, column, false, dimension, &(bool){false});
}

size_t first_present(const Table *table, size_t column)
{
    size_t row = 0;
    while (row < table->row_count && cell_is_missing(table_cell(table, row, column)))
        row++;
    if (row == table->row_count)
        report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, 0), "every value of %s is missing",
                     column_label(table, column));
    return row;
}

void warn_of_missing(const Table *table, size_t column, const double *values)
{
    size_t count = 0, first = 0;
    for (size_t row = table->row_count; row-- > 0;)
        if (isnan(values[row])) {
            count++;
            first = row;
        }
    if (count)
        report_warning(table->diagnostics, CODE_SKIPPED_INPUT, table_place(table, first),
                       "%zu of the %zu values of %s %s", count, table->row_count, column_label(table, column),
                       count > 1 ? "are missing, the first of them here" : "is missing, on this line");
}

bool settle_unit(const Table *table, TableColumn *column, UnitChoice unit)
{
    Quantity given, stated, usual;
    if (unit.given && column->unit && unit_parse(unit.given, &given) && unit_parse(column->unit, &stated) &&
        !table->content->columns[column->index].heading.doubtful &&
        (given.value != stated.value || !dimension_equal(given.dimension, stated.dimension)))
        return report_error(table->diagnostics, CODE_WRONG_UNIT, (Place){table->path, table->header.line},
                            "the heading of column %zu says %s, but %s says %s; leave that out", column->index + 1,
                            column->unit, unit.option ? unit.option : "the unit given", unit.given);
    if (unit.given)
        column->unit = unit.given;
    const char *heading = column->index < table->header.count ? table->header.cells[column->index] : "";
    SpelledUnit whole = unit_spelled(heading, strlen(heading));
    if (!column->unit && unit.usual && strlen(heading) > 1 && !whole.is_doubtful && *whole.text &&
        unit_parse(whole.text, &stated) && unit_parse(unit.usual, &usual) &&
        dimension_equal(stated.dimension, usual.dimension))
        column->unit = arena_string(table->arena, whole.text);
    return true;
}

void warn_of_assumed_unit(const Table *table, size_t column, const char *meaning, UnitChoice unit)
{
    report_warning(table->diagnostics, CODE_ASSUMED, (Place){table->path, table->header.line},
                   "%s states no unit, so %s was assumed; state one in brackets in its heading%s%s",
                   column_label(table, column), meaning, unit.option ? ", or by " : "", unit.option ? unit.option : "");
}

double *read_present(const Table *table, TableColumn column, const char *usual, Dimension *dimension, bool *is_assumed)
{
    bool is_unstated = !column.unit && usual && *usual;
    if (is_unstated)
        column.unit = usual;
    if (first_present(table, column.index) == table->row_count)
        return NULL;
    double *values = read_column(table, column, true, dimension, is_assumed);
    *is_assumed &= is_unstated;
    return values && need_dimension(table, column.index, *dimension, usual) ? values : NULL;
}

bool need_dimension(const Table *table, size_t column, Dimension dimension, const char *usual)
{
    Quantity wanted;
    return !usual || !unit_parse(usual, &wanted) || dimension_equal(dimension, wanted.dimension) ||
           report_error(table->diagnostics, CODE_WRONG_UNIT, table_place(table, 0), "column %zu should hold %s, not %s",
                        column + 1, dimension_name(table->arena, wanted.dimension),
                        dimension_name(table->arena, dimension));
}

double *table_values(const Table *table, TableColumn column, UnitChoice unit, Dimension *dimension)
{
    bool is_assumed = false;
    double *values =
        settle_unit(table, &column, unit) ? read_present(table, column, unit.usual, dimension, &is_assumed) : NULL;
    if (!values)
        return NULL;
    if (is_assumed)
        warn_of_assumed_unit(table, column.index, unit.usual, unit);
    warn_of_missing(table, column.index, values);
    warn_of_sum(table, column.index, values);
    return values;
}
