/* Columns of dates and clock times. Day and month are never guessed. */
#include "tables/cells.h"
#include "tables/dates.h"
#include "tables/instants.h"
#include "tables/values.h"

#include <math.h>

typedef struct {
    const Table *table;
    size_t column;
    TableColumn of_dates;
    DateOrder order; /* open until a date needs it */
    Stamp first;
    size_t first_row;
    TimeColumn *times;
    struct {
        const char *text;
        Stamp stamp;
    } last[2]; /* of the column, and of its dates */
} StampColumn;

bool holds_stamps(const Table *table, size_t row, size_t column)
{
    const char *cell = table_cell(table, row, column);
    Stamp stamp;
    if (!stamp_parse(cell, &stamp))
        return !cell_is_numeric(cell) && !cell_is_time(cell);
    if (cell_is_numeric(cell)) /* 20240131, or 20240131235959 */
        return (stamp.has_clock || strstr(table->content->columns[column].heading.name, "date")) &&
               word_index("19 20 21", (char[]){cell[0], cell[1], 0}) >= 0 && !isnan(stamp_day(&stamp, ORDER_OPEN));
    return !stamp.clock.is_short || short_clock_of(table, column) != SHORT_CLOCK_MINUTES;
}

/* ---- Day and month ---- */

static DateOrder stated_order(const Table *table, size_t column)
{
    const char *pattern = table->content->columns[column].heading.pattern;
    if (!pattern || !strchr(pattern, 'd'))
        return table->content->choices.order;
    return *pattern == 'y' ? ORDER_YEAR_FIRST : *pattern == 'd' ? ORDER_DAY_FIRST : ORDER_MONTH_FIRST;
}

/* `*doubtful` becomes the first row whose date depends on the order. */
static DateOrder proven_order(const Table *table, size_t column, size_t *doubtful)
{
    for (size_t row = 0; row < table->row_count; row++) {
        Stamp stamp;
        if (!stamp_parse(table_cell(table, row, column), &stamp) || !stamp.has_date || stamp.order != ORDER_OPEN)
            continue;
        if (stamp_proven_order(&stamp) != ORDER_OPEN)
            return stamp_proven_order(&stamp);
        if (fabs(stamp.days[ORDER_DAY_FIRST] - stamp.days[ORDER_MONTH_FIRST]) > 0 && row < *doubtful)
            *doubtful = row;
    }
    return ORDER_OPEN;
}

/* One program wrote all the dates of a table, so another column may show the order. */
static DateOrder order_in_other_columns(const Table *table, size_t column)
{
    const TableRow *first = &table->content->layout.first;
    DateOrder order = ORDER_OPEN;
    for (size_t i = 0; i < first->count && i < table->column_count && order == ORDER_OPEN; i++) {
        Stamp stamp;
        if (i != column && table->content->columns[i].is_used && stamp_parse(first->cells[i], &stamp) && stamp.has_date)
            order = proven_order(table, i, &(size_t){0});
    }
    return order;
}

static bool settle_order(StampColumn *self, size_t row, size_t column, const Stamp *stamp)
{
    const Table *table = self->table;
    size_t doubtful = table->row_count;
    if ((self->order = stated_order(table, column)) != ORDER_OPEN)
        return true;
    if ((self->order = proven_order(table, column, &doubtful)) == ORDER_OPEN)
        self->order = order_in_other_columns(table, column);
    if (self->order == ORDER_OPEN && doubtful < table->row_count && !stamp->has_dots)
        return report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, doubtful),
                            "no date shows whether the day or the month comes first in '%s'; say so after the path, as "
                            "in '%s#day-first' or '#month-first', or in the heading, as (dd/mm/yyyy)",
                            table_cell(table, doubtful, column), table->path);
    /* No country puts the month first between dots. But 24/01/31 may start with its year. */
    bool is_doubtful = self->order == ORDER_OPEN && doubtful < table->row_count;
    if (is_doubtful || (stamp->has_short_year && self->order != ORDER_MONTH_FIRST))
        report_warning(table->diagnostics, CODE_ASSUMED, table_place(table, row),
                       "'%s' was read as day, month and year; confirm that as '%s#day-first' does, or say #month-first "
                       "or #year-first",
                       table_cell(table, row, column), table->path);
    self->order = self->order == ORDER_OPEN ? ORDER_DAY_FIRST : self->order;
    return true;
}

/* ---- Rows ---- */

static bool report_cell(const StampColumn *self, size_t row, size_t column, const char *fault)
{
    return report_error(self->table->diagnostics, CODE_BAD_TABLE, table_place(self->table, row),
                        "'%.60s' in column %zu %s", table_cell(self->table, row, column), column + 1, fault);
}

static bool parse_cell(StampColumn *self, size_t row, size_t column, Stamp *stamp)
{
    size_t which = column != self->column;
    const char *text = table_cell(self->table, row, column);
    bool is_stamp = stamp_parse_after(text, self->last[which].text, &self->last[which].stamp);
    self->last[which].text = text;
    *stamp = self->last[which].stamp;
    return is_stamp ||
           report_cell(self, row, column, "is not a time; times look like 12.5, 14:30:00 or 2024-01-31 14:30:00+01:00");
}

static bool read_days(StampColumn *self, size_t row, const Stamp *own, double *days)
{
    size_t column = self->of_dates.found ? self->of_dates.index : self->column;
    Stamp date = *own;
    if (self->of_dates.found && !parse_cell(self, row, column, &date))
        return false;
    if (!date.has_date)
        return report_cell(self, row, column, "is not a date");
    if (date.order == ORDER_OPEN && self->order == ORDER_OPEN && !settle_order(self, row, column, &date))
        return false;
    *days = stamp_day(&date, self->order);
    if (!isnan(*days))
        return true;
    const char *fault = date.order != ORDER_OPEN           ? "is no day of the calendar"
                        : self->order == ORDER_MONTH_FIRST ? "is no date if the month comes first"
                        : self->order == ORDER_DAY_FIRST   ? "is no date if the day comes first"
                                                           : "is no date if the year comes first";
    return report_cell(self, row, column, arena_format(self->table->arena, "%s%s", fault, DATE_RANGE_NOTE));
}

static bool need_likeness(const StampColumn *self, size_t row, const Stamp *stamp)
{
    if (stamp->has_date != self->first.has_date)
        return report_cell(self, row, self->column,
                           stamp->has_date ? "has a date, but the first time has none"
                                           : "has no date, but the first time has");
    if (stamp->has_zone != self->first.has_zone)
        return report_cell(self, row, self->column,
                           stamp->has_zone ? "has a zone, but the first time has none"
                                           : "has no zone, but the first time has");
    return !stamp->clock.is_short || stamp->clock.seconds <= SECONDS_IN_DAY ||
           short_clock_of(self->table, self->column) != SHORT_CLOCK_OPEN ||
           report_short_clock(self->table, row, self->column);
}

static bool read_row(StampColumn *self, size_t row)
{
    TimeColumn *times = self->times;
    Stamp stamp;
    double days = 0;
    if (!parse_cell(self, row, self->column, &stamp))
        return false;
    bool is_first = self->first_row > row;
    if (is_first) {
        self->first = stamp;
        self->first_row = row;
        times->kind = stamp.has_date || self->of_dates.found ? INSTANTS_DATES : INSTANTS_CLOCK;
        times->has_zones = stamp.has_zone;
    }
    if (!need_likeness(self, row, &stamp) || (times->kind == INSTANTS_DATES && !read_days(self, row, &stamp, &days)))
        return false;
    if (is_first)
        times->origin = days * SECONDS_IN_DAY;
    if (stamp.zone && times->as_written == times->seconds)
        times->as_written = arena_copy(self->table->arena, times->seconds, self->table->row_count, sizeof(double));
    times->as_written[row] = days * SECONDS_IN_DAY - times->origin + stamp.clock.seconds;
    times->seconds[row] = times->as_written[row] - stamp.zone;
    return true;
}

bool read_stamps(const Table *table, size_t column, TableColumn of_dates, TimeColumn *times)
{
    *times = (TimeColumn){.seconds = ARENA_NEW(table->arena, double, table->row_count)};
    times->as_written = times->seconds;
    StampColumn self = {table, column, of_dates, .first_row = table->row_count, .times = times};
    for (size_t row = 0; row < table->row_count; row++)
        if (cell_is_missing(table_cell(table, row, column)) ||
            (of_dates.found && cell_is_missing(table_cell(table, row, of_dates.index))))
            times->seconds[row] = times->as_written[row] = NAN;
        else if (!read_row(&self, row))
            return false;
    return self.first_row < table->row_count ||
           report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, 0), "no row has both a date and a time");
}
