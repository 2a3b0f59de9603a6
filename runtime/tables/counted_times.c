/* Columns of times that are numbers. Their size may show that they count from 1970, or from 1900 as spreadsheets do. */
#include "tables/dates.h"
#include "tables/instants.h"
#include "tables/values.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    double least, greatest;
} Extent;

static Extent extent_of(const double *values, size_t count)
{
    Extent extent = {INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        extent.least = values[i] < extent.least ? values[i] : extent.least;
        extent.greatest = values[i] > extent.greatest ? values[i] : extent.greatest;
    }
    return extent;
}

/* From 1980 to 2100. */
static bool counts_from_1970(Extent extent, double unit)
{
    return extent.least * unit > 3.2e8 && extent.greatest * unit < 4.1e9;
}

/* From 1990 to 2050. */
static bool counts_days_from_1900(Extent extent, double unit)
{
    return extent.least * unit > 32874 && extent.greatest * unit < 54789;
}

bool may_be_date(double number)
{
    Extent extent = {number, number};
    for (int power = 0; power <= 9; power += 3)
        if (counts_from_1970(extent, pow(10, -power)))
            return true;
    return counts_days_from_1900(extent, 1) && number != floor(number);
}

/* As fractions of a day, whole seconds have endless decimals. By chance one number in ten fits. */
static bool are_whole_seconds_in_days(const double *values, size_t count)
{
    size_t endless = 0;
    for (size_t i = 0; i < count; i++) {
        if (fabs(remainder(values[i] * SECONDS_IN_DAY, 1)) > 0.05)
            return false;
        endless += fabs(remainder(values[i] * 1e4, 1)) > 1e-3;
    }
    return endless >= 3 || (endless > 0 && count <= 4);
}

/* A double rounds 1709283600.123456789 to a quarter of a microsecond, so plain digits are read anew. */
static double since_origin(const char *cell, double seconds, double origin, double per_second)
{
    size_t whole = strspn(cell, "0123456789");
    bool has_fraction = cell[whole] == '.' && !cell[whole + 1 + strspn(cell + whole + 1, "0123456789")];
    if (whole < 9 || whole > 19 || per_second < 1 || (cell[whole] && !has_fraction))
        return seconds - origin;
    int64_t count = (int64_t)(strtoull(cell, NULL, 10) - (uint64_t)origin * (uint64_t)per_second);
    return ((double)count + (has_fraction ? strtod(cell + whole, NULL) : 0)) / per_second;
}

/* `scale` makes seconds of the values, and `per_second` of the cells. */
static void take_from_1970(const Table *table, size_t column, Extent extent, double scale, double per_second,
                           TimeColumn *times)
{
    times->kind = INSTANTS_DATES;
    times->has_zones = true;
    times->origin = floor(extent.least * scale / SECONDS_IN_DAY) * SECONDS_IN_DAY;
    for (size_t row = 0; row < table->row_count; row++)
        times->seconds[row] =
            since_origin(table_cell(table, row, column), times->seconds[row] * scale, times->origin, per_second);
}

/* `scale` makes days of the values. Spreadsheets keep milliseconds. */
static void take_from_1900(const Table *table, Extent extent, double scale, TimeColumn *times)
{
    double first_day = floor(extent.least * scale);
    times->kind = INSTANTS_DATES;
    times->origin = (first_day - DAY_OF_1970) * SECONDS_IN_DAY;
    for (size_t row = 0; row < table->row_count; row++)
        times->seconds[row] = round((times->seconds[row] * scale - first_day) * SECONDS_IN_DAY * 1e3) / 1e3;
}

/* Gives what the numbers were taken for. */
static const char *assume_unit(const Table *table, size_t column, Extent extent, TimeColumn *times)
{
    static const char *const units[] = {"s since 1970", "ms since 1970", "us since 1970", "ns since 1970"};
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        double per_second = pow(1000, (double)i);
        if (counts_from_1970(extent, 1 / per_second)) {
            take_from_1970(table, column, extent, 1 / per_second, per_second, times);
            return units[i];
        }
    }
    if (!counts_days_from_1900(extent, 1))
        return "s";
    if (!strstr(table->content->columns[column].heading.name, "date") &&
        !are_whole_seconds_in_days(times->seconds, table->row_count))
        return "s (a spreadsheet's dates would be in d)";
    take_from_1900(table, extent, 1, times);
    return "d since 1900, as a spreadsheet counts dates,";
}

bool read_counted_times(const Table *table, TableColumn column, UnitChoice unit, TimeColumn *times)
{
    Dimension dimension;
    bool is_assumed = false;
    unit.usual = "s";
    *times = (TimeColumn){INSTANTS_ELAPSED};
    if (!settle_unit(table, &column, unit) ||
        !(times->as_written = times->seconds = read_present(table, column, unit.usual, &dimension, &is_assumed)))
        return false;
    Extent extent = extent_of(times->seconds, table->row_count);
    Quantity stated = {1};
    unit_parse(column.unit, &stated);
    if (is_assumed)
        warn_of_assumed_unit(table, column.index, assume_unit(table, column.index, extent, times), unit);
    else if (stated.value == SECONDS_IN_DAY && counts_days_from_1900(extent, 1.0 / SECONDS_IN_DAY))
        take_from_1900(table, extent, 1.0 / SECONDS_IN_DAY, times);
    else if (counts_from_1970(extent, 1))
        take_from_1970(table, column.index, extent, 1, stated.value > 1 ? 0 : round(1 / stated.value), times);
    return true;
}
