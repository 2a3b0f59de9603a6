/* When each row happened, and the time between two columns. */
#include "tables/instants.h"

#include "tables/cells.h"
#include "tables/dates.h"
#include "tables/values.h"

#include <math.h>

enum { HOUR = 3600, HALF_DAY = 12 * HOUR, WEEK = 7 * SECONDS_IN_DAY, FIRST_MONDAY = 4 * SECONDS_IN_DAY };

/* ---- Clock times and their days ---- */

/* "date" for "time", and "arrival_date" for "arrival_time". */
static bool names_date_of(const char *name, const char *of_times)
{
    size_t stem = ends_with(name, "date") ? strlen(name) - strlen("date") : 0;
    return word_index("date day datum", name) >= 0 || (stem && strncmp(name, of_times, stem - 1) == 0);
}

/* The column that gives the dates for one of clock times: by its heading, or the one before if there is no header or
 * only a space between them. */
static TableColumn find_dates(const Table *table, size_t column)
{
    const TableRow *first = &table->content->layout.first;
    const StoredColumn *columns = table->content->columns;
    Stamp stamp;
    if (column >= first->count || column >= table->column_count || !stamp_parse(first->cells[column], &stamp) ||
        stamp.has_date)
        return (TableColumn){0};
    for (size_t i = 0; i < first->count && i < table->column_count; i++) { /* it may be no data */
        bool is_beside = i + 1 == column && (!table->header.count || table->separator == ' ');
        if ((is_beside || names_date_of(columns[i].heading.name, columns[column].heading.name)) &&
            stamp_parse(first->cells[i], &stamp) && stamp.has_date && stamp.clock.seconds == 0)
            return table_column(table, i);
    }
    return (TableColumn){0};
}

/* 1 if the clock mostly runs forward from row to row, -1 if backward, and 0 if the rows are in no order. */
static int direction_of(const TimeColumn *times, size_t count)
{
    size_t forward = 0, backward = 0, far = 0;
    double last = NAN;
    for (const double *time = times->seconds; time < times->seconds + count; time++) {
        double step = remainder(*time - last, SECONDS_IN_DAY);
        forward += step > 0;
        backward += step < 0;
        far += step < -HOUR;
        last = isnan(*time) ? last : *time;
    }
    if (backward > 3 * forward && backward > 1)
        return -1;
    return far > 1 && 4 * far > forward ? 0 : 1;
}

/* A step of more than half a day against the direction crosses midnight, and one of nearly a day crosses it back. */
static void count_midnights(const Table *table, TimeColumn *times)
{
    int direction = direction_of(times, table->row_count), days = 0;
    size_t crossing = 0, setback = 0;
    double last = NAN;
    for (size_t row = 0; row < table->row_count; row++) {
        double step = (times->seconds[row] - last) * (direction ? direction : 1);
        last = isnan(times->seconds[row]) ? last : times->seconds[row];
        if (direction && (step < -HALF_DAY || (step > SECONDS_IN_DAY - HOUR && days))) {
            days += step < 0 ? direction : -direction;
            crossing = crossing ? crossing : row;
        } else if (step < -HOUR && !setback) {
            setback = row;
        }
        times->seconds[row] += (double)days * SECONDS_IN_DAY;
        if (times->as_written != times->seconds)
            times->as_written[row] += (double)days * SECONDS_IN_DAY;
    }
    if (crossing)
        report_warning(table->diagnostics, CODE_ASSUMED, table_place(table, crossing),
                       "the times have no dates, and were taken to pass midnight here");
    if (setback)
        report_warning(table->diagnostics, CODE_ASSUMED, table_place(table, setback),
                       "the times have no dates and jump back here; this was taken for the same day, so if it is "
                       "another, add a column 'date'");
}

/* ---- Instants ---- */

static bool read_times(const Table *table, TableColumn column, TableColumn of_dates, UnitChoice unit, TimeColumn *times)
{
    size_t row = first_present(table, column.index);
    if (row == table->row_count ||
        !(holds_stamps(table, row, column.index) ? read_stamps(table, column.index, of_dates, times)
                                                 : read_counted_times(table, column, unit, times)))
        return false;
    warn_of_missing(table, column.index, times->seconds);
    return true;
}

/* Counts from the last start of a day, or of a week, that no time comes before. */
static void move_origin(TimeColumn *times, size_t count)
{
    double earliest = INFINITY, period = times->kind == INSTANTS_DATES ? WEEK : SECONDS_IN_DAY;
    for (size_t row = 0; row < count; row++)
        earliest = fmin(earliest, fmin(times->seconds[row], times->as_written[row]));
    double origin = times->origin - FIRST_MONDAY, shift = origin - floor((origin + earliest) / period) * period;
    for (size_t row = 0; row < count; row++) {
        times->seconds[row] += shift;
        if (times->as_written != times->seconds)
            times->as_written[row] += shift;
    }
}

bool table_instants(const Table *table, TableColumn column, UnitChoice unit, TableInstants *instants)
{
    TimeColumn times;
    if (!read_times(table, column, find_dates(table, column.index), unit, &times))
        return false;
    if (times.kind == INSTANTS_CLOCK)
        count_midnights(table, &times);
    if (times.kind != INSTANTS_ELAPSED)
        move_origin(&times, table->row_count);
    *instants = (TableInstants){times.kind, table->row_count, times.seconds, times.as_written};
    return true;
}

/* ---- Differences ---- */

static void add_midnights(const Table *table, double *differences)
{
    size_t count = 0, first = 0;
    for (size_t row = table->row_count; row-- > 0;)
        if (differences[row] < 0) {
            differences[row] += SECONDS_IN_DAY;
            count++;
            first = row;
        }
    if (count)
        report_warning(table->diagnostics, CODE_ASSUMED, table_place(table, first),
                       "the later clock time is the smaller in %zu of %zu rows, first here; midnight was taken to lie "
                       "between",
                       count, table->row_count);
}

static double *subtract_times(const Table *table, const TableColumn columns[2], UnitChoice unit)
{
    TimeColumn later, earlier;
    if (!read_times(table, columns[0], (TableColumn){0}, unit, &later) ||
        !read_times(table, columns[1], (TableColumn){0}, unit, &earlier))
        return NULL;
    if ((later.kind == INSTANTS_DATES) != (earlier.kind == INSTANTS_DATES) || later.has_zones != earlier.has_zones) {
        report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, 0), "only one of %s and %s has %s",
                     column_label(table, columns[0].index), column_label(table, columns[1].index),
                     later.kind == earlier.kind ? "zones" : "dates");
        return NULL;
    }
    for (size_t row = 0; row < table->row_count; row++)
        later.seconds[row] = later.seconds[row] - earlier.seconds[row] + (later.origin - earlier.origin);
    if (later.kind == INSTANTS_CLOCK && earlier.kind == INSTANTS_CLOCK)
        add_midnights(table, later.seconds);
    return later.seconds;
}

/* Plain numbers stay plain, unless they may be dates. */
static bool holds_times(const Table *table, TableColumn column, UnitChoice unit)
{
    const char *cell = "", *stated = unit.given ? unit.given : column.unit ? column.unit : unit.usual;
    for (size_t row = 0; row < table->row_count && cell_is_missing(cell); row++)
        cell = table_cell(table, row, column.index);
    Quantity quantity;
    if (cell_is_time(cell))
        return true;
    if (stated)
        return unit_parse(stated, &quantity) && dimension_equal(quantity.dimension, DIMENSION_TIME);
    return cell_read(table, cell, &quantity) == CELL_NUMBER && dimension_equal(quantity.dimension, DIMENSION_NONE) &&
           (may_be_date(quantity.value) || strstr(table->content->columns[column.index].heading.name, "date"));
}

static double *subtract(const Table *table, const TableColumn columns[2], UnitChoice unit, Dimension *dimension)
{
    if (holds_times(table, columns[0], unit) || holds_times(table, columns[1], unit)) {
        *dimension = DIMENSION_TIME;
        return need_dimension(table, columns[0].index, *dimension, unit.usual) ? subtract_times(table, columns, unit)
                                                                               : NULL;
    }
    double *values = table_values(table, columns[0], unit, dimension);
    if (!values)
        return NULL;
    unit.usual = dimension_unit(table->arena, *dimension);
    const double *subtracted = table_values(table, columns[1], unit, dimension);
    for (size_t row = 0; subtracted && row < table->row_count; row++)
        values[row] -= subtracted[row];
    return subtracted ? values : NULL;
}

/* Headings may hold hyphens, so each is tried. If none parts two columns, the message names what is unknown. */
static bool find_difference(const Table *table, const char *choice, TableColumn columns[2])
{
    const char *spaced = strstr(choice, " - ");
    for (const char *minus = spaced ? spaced + 1 : strchr(choice, '-'); minus; minus = strchr(minus + 1, '-')) {
        columns[0] = column_chosen(table, trimmed(table->arena, choice, (size_t)(minus - choice)));
        columns[1] = column_chosen(table, trimmed(table->arena, minus + 1, strlen(minus + 1)));
        if (columns[0].found && columns[1].found)
            return true;
    }
    columns[1] = (TableColumn){0};
    columns[0] = table_choose(table, spaced ? trimmed(table->arena, choice, (size_t)(spaced - choice)) : choice);
    if (spaced && columns[0].found)
        columns[1] = table_choose(table, spaced + strlen(" - "));
    return columns[spaced != NULL].found;
}

/* The second is not found unless it is a difference. */
static bool find_series(const Table *table, const char *choice, TableColumn columns[2])
{
    size_t errors = table->diagnostics ? table->diagnostics->errors : 0;
    /* Otherwise "left (s) - arrived (s)" would be the column "left", with a unit. */
    const char *bracket = strpbrk(choice, ")]");
    columns[0] = bracket && strchr(bracket, '-') ? (TableColumn){0} : column_chosen(table, choice);
    columns[1] = (TableColumn){0};
    return (columns[0].found || find_difference(table, choice, columns)) &&
           (!table->diagnostics || table->diagnostics->errors == errors);
}

bool table_want_series(const Table *table, const char *choice)
{
    return find_series(table, choice, (TableColumn[2]){{0}});
}

double *table_series(const Table *table, const char *choice, UnitChoice unit, Dimension *dimension)
{
    TableColumn columns[2];
    if (!find_series(table, choice, columns))
        return NULL;
    if (!columns[1].found)
        return table_values(table, columns[0], unit, dimension);
    double *values = subtract(table, columns, unit, dimension);
    for (size_t row = 0; values && row < table->row_count; row++)
        if (!isnan(values[row]))
            return values;
    if (values)
        report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, 0), "no row has both values of '%s'",
                     choice);
    return NULL;
}
