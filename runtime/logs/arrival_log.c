#include "logs/arrival_log.h"

#include "base/limits.h"
#include "base/text.h"
#include "logs/row_classes.h"
#include "tables/cells.h"
#include "tables/dates.h"

#include <math.h>

/* The columns as the file has them, with NaN for what is missing. */
typedef struct {
    TableInstants instants;
    const double *sizes, *priorities;
    const double **fields;
    RowClasses classes;
} LogColumns;

/* ---- Putting rows in order ---- */

typedef struct {
    double time;
    size_t row;
} TimedRow;

typedef struct {
    TimedRow *rows;
    size_t count;
    size_t early, first_early; /* rows whose time is before that of the row above */
    size_t incomplete;         /* rows that have a time, but were left out */
} RowOrder;

static int by_time(const void *a, const void *b)
{
    const TimedRow *one = a, *other = b;
    if (one->time != other->time)
        return one->time < other->time ? -1 : 1;
    return (one->row > other->row) - (one->row < other->row);
}

static bool is_complete(const LogColumns *columns, size_t field_count, size_t row)
{
    for (size_t i = 0; i < field_count; i++)
        if (isnan(columns->fields[i][row]))
            return false;
    return !(columns->sizes && isnan(columns->sizes[row])) && !(columns->priorities && isnan(columns->priorities[row]));
}

static RowOrder order_rows(Arena *scratch, const LogColumns *columns, const LogRequest *request)
{
    RowOrder order = {ARENA_NEW(scratch, TimedRow, columns->instants.count)};
    for (size_t row = 0; row < columns->instants.count; row++) {
        double time = columns->instants.seconds[row];
        if (isnan(time))
            continue;
        if (request->missing == MISSING_SKIPS_ROW && !is_complete(columns, request->field_count, row)) {
            order.incomplete++;
            continue;
        }
        if (order.count > 0 && time < order.rows[order.count - 1].time)
            order.first_early = order.early++ ? order.first_early : row;
        order.rows[order.count++] = (TimedRow){time, row};
    }
    if (order.early > 0)
        sort(order.rows, order.count, sizeof *order.rows, by_time);
    return order;
}

static const double *gather(Arena *arena, const double *column, const RowOrder *order, MissingRule missing)
{
    double *values = column ? ARENA_NEW(arena, double, order->count) : NULL;
    for (size_t i = 0; column && i < order->count; i++) {
        double value = column[order->rows[i].row];
        values[i] = missing == MISSING_IS_ZERO && isnan(value) ? 0 : value;
    }
    return values;
}

/* Times are counted from `zero`. */
static void arrange(ArrivalLog *log, Arena *arena, const LogColumns *columns, const RowOrder *order, double zero,
                    const LogRequest *request)
{
    double *times = ARENA_NEW(arena, double, order->count);
    for (size_t i = 0; i < order->count; i++)
        times[i] = order->rows[i].time - zero;
    const double **fields = ARENA_NEW(arena, const double *, request->field_count);
    for (size_t i = 0; i < request->field_count; i++)
        fields[i] = gather(arena, columns->fields[i], order, request->missing);
    uint16_t *classes = columns->classes.of_row ? ARENA_NEW(arena, uint16_t, order->count) : NULL;
    for (size_t i = 0; classes && i < order->count; i++)
        classes[i] = columns->classes.of_row[order->rows[i].row];
    log->kind = columns->instants.kind;
    log->clock = gather(arena, request->wants_clock ? columns->instants.as_written : NULL, order, MISSING_IS_NAN);
    log->arrivals = (OrrArrivals){.count = order->count,
                                  .times = times,
                                  .sizes = gather(arena, columns->sizes, order, request->missing),
                                  .priorities = gather(arena, columns->priorities, order, request->missing),
                                  .fields = fields,
                                  .classes = classes,
                                  .class_names = columns->classes.names,
                                  .class_count = columns->classes.count};
}

/* ---- Finding a table's columns ---- */

typedef struct {
    TableColumn time, size, priority, job_class;
} FoundColumns;

static bool refuse_untimed(const Table *table, const LogRequest *request)
{
    enum { MOST_LISTED = 12 };
    Text headings = {table->arena};
    for (size_t i = 0; i < table->header.count && i < MOST_LISTED; i++)
        text_format(&headings, "%s'%.40s'", i ? ", " : "", table->header.cells[i]);
    return report_error(table->diagnostics, CODE_UNKNOWN_COLUMN, (Place){table->path, table->header.line},
                        "no column is called '%s'; name the right one with %s: %s%s",
                        request->are_gaps ? "gap" : "time", request->time.option, text_string(&headings),
                        table->header.count > MOST_LISTED ? ", ..." : "");
}

static bool is_chosen(const Table *table, TableColumn column, const char *choice)
{
    Table quiet = *table;
    quiet.diagnostics = NULL;
    TableColumn chosen = choice ? table_choose(&quiet, choice) : (TableColumn){0};
    return chosen.found && chosen.index == column.index;
}

static bool holds_no_sizes(const Table *table, TableColumn column)
{
    Quantity unit;
    return (column.unit && unit_parse(column.unit, &unit) && !dimension_equal(unit.dimension, DIMENSION_SIZE)) ||
           cell_is_time(table_cell(table, 0, column.index));
}

/* A column that the user has put to another use, such as a call's `length`, holds no sizes. */
static TableColumn find_sizes(const Table *table, const LogRequest *request)
{
    if (request->size.choice)
        return table_choose(table, request->size.choice);
    TableColumn column = table_find_or(table, SIZE_HEADINGS, request->time.choice ? 0 : 2);
    bool is_taken = is_chosen(table, column, request->class_column);
    for (size_t i = 0; i < request->field_count; i++)
        is_taken |= is_chosen(table, column, request->fields[i].choice);
    if (column.found && !is_taken && holds_no_sizes(table, column)) {
        report_warning(table->diagnostics, CODE_SKIPPED_INPUT, (Place){table->path, table->header.line},
                       "column %zu is not used, as it holds no sizes", column.index + 1);
        is_taken = true;
    }
    return is_taken ? (TableColumn){0} : column;
}

static bool find_columns(const Table *table, const LogRequest *request, FoundColumns *found)
{
    size_t errors = table->diagnostics->errors;
    const char *usual = request->are_gaps ? "gap interval time t interarrival interarrival_time iat" : TIME_HEADINGS;
    found->time = request->time.choice ? table_choose(table, request->time.choice) : table_find_or(table, usual, 1);
    if (table->diagnostics->errors > errors)
        return false;
    if (!found->time.found && table->column_count == 1 && cell_is_time(table_cell(table, 0, 0)) && !request->are_gaps)
        found->time = table_column(table, 0);
    if (!found->time.found)
        return refuse_untimed(table, request);
    for (size_t i = 0; i < request->field_count; i++)
        table_want_series(table, request->fields[i].choice);
    if (request->wants_priorities)
        found->priority = table_find_or(table, "priority", 0);
    if (request->class_column)
        found->job_class = table_choose(table, request->class_column);
    if (request->wants_sizes)
        found->size = find_sizes(table, request);
    if (request->size.unit.given && !found->size.found && table->diagnostics->errors == errors)
        return report_error(table->diagnostics, CODE_UNKNOWN_COLUMN, (Place){table->path},
                            "no column holds sizes for %s; name one with %s", request->size.unit.option,
                            request->size.option);
    return table->diagnostics->errors == errors;
}

/* ---- Reading them. Each gives NULL or false after an error. ---- */

static const double *read_amounts(const Table *table, TableColumn column, UnitChoice unit, const char *what)
{
    const double *values = table_values(table, column, unit, &(Dimension){0});
    for (size_t row = 0; values && row < table->row_count; row++)
        if (values[row] < 0) {
            report_error(table->diagnostics, CODE_OUT_OF_RANGE, table_place(table, row), "this %s is negative", what);
            return NULL;
        }
    return values;
}

static bool read_gaps(const Table *table, TableColumn column, UnitChoice unit, TableInstants *instants)
{
    const double *gaps = read_amounts(table, column, (UnitChoice){unit.given, "s", unit.option}, "gap");
    if (!gaps)
        return false;
    double *seconds = ARENA_NEW(table->arena, double, table->row_count), sum = 0;
    for (size_t row = 0; row < table->row_count; row++)
        seconds[row] = isnan(gaps[row]) ? NAN : (sum += gaps[row]);
    *instants = (TableInstants){INSTANTS_ELAPSED, table->row_count, seconds, seconds};
    return true;
}

static const double *read_priorities(const Table *table, TableColumn column)
{
    Dimension dimension;
    const double *values = table_values(table, column, (UnitChoice){0}, &dimension);
    for (size_t row = 0; values && row < table->row_count; row++)
        if (!isnan(values[row]) && (values[row] != floor(values[row]) || fabs(values[row]) > INT32_MAX ||
                                    !dimension_equal(dimension, DIMENSION_NONE))) {
            report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, row),
                         "a priority must be a whole number of at most nine digits");
            return NULL;
        }
    return values;
}

static const double *read_field(const Table *table, const LogColumn *field)
{
    Dimension dimension;
    const double *values = table_series(table, field->choice, field->unit, &dimension);
    if (!values || field->unit.usual || dimension_equal(dimension, DIMENSION_NONE))
        return values;
    report_error(table->diagnostics, CODE_WRONG_UNIT, (Place){table->path, table->header.line},
                 "'%s' is %s, but the field '%s' has no unit; declare it with unit=\"%s\"", field->choice,
                 dimension_name(table->arena, dimension), field->option, dimension_unit(table->arena, dimension));
    return NULL;
}

static bool read_columns(LogColumns *columns, Arena *arena, const Table *table, const LogRequest *request)
{
    FoundColumns found = {0};
    if (!find_columns(table, request, &found) ||
        !(request->are_gaps ? read_gaps : table_instants)(table, found.time, request->time.unit, &columns->instants))
        return false;
    size_t errors = table->diagnostics->errors;
    UnitChoice of_sizes = {request->size.unit.given, "B", request->size.unit.option};
    columns->sizes = found.size.found ? read_amounts(table, found.size, of_sizes, "size") : NULL;
    columns->priorities = found.priority.found ? read_priorities(table, found.priority) : NULL;
    columns->fields = ARENA_NEW(table->arena, const double *, request->field_count);
    for (size_t i = 0; i < request->field_count; i++)
        columns->fields[i] = read_field(table, &request->fields[i]);
    return (!found.job_class.found || classify_rows(&columns->classes, arena, table, found.job_class)) &&
           table->diagnostics->errors == errors;
}

bool log_from_table(ArrivalLog *log, Arena *arena, const Table *table, const LogRequest *request)
{
    *log = (ArrivalLog){table->path};
    LogColumns columns = {0};
    if (!read_columns(&columns, arena, table, request))
        return false;
    if (request->if_unused)
        table_warn_of_unused(table, request->if_unused);
    table_release_cells(table);
    SCRATCH_ARENA(scratch);
    RowOrder order = order_rows(&scratch, &columns, request);
    if (order.count == 0)
        return report_error(table->diagnostics, CODE_BAD_TABLE, (Place){table->path}, "no row has all its values");
    double first = order.rows[0].time;
    if (!isfinite(order.rows[order.count - 1].time - first))
        return report_error(table->diagnostics, CODE_OUT_OF_RANGE, (Place){table->path}, "its times are too far apart");
    if (order.incomplete > 0)
        report_warning(table->diagnostics, CODE_SKIPPED_INPUT, (Place){table->path},
                       "the rows that lack a value, %zu of %zu, send no job; missing=\"zero\" keeps them",
                       order.incomplete, table->row_count);
    /* Dates say when a row happened wherever it stands, but other times that fall may be no instants at all. */
    if (order.early > 0 && columns.instants.kind != INSTANTS_DATES)
        report_warning(table->diagnostics, CODE_ASSUMED, table_place(table, order.first_early),
                       "this time is before the last one, as %zu of %zu are, so the rows are sorted%s", order.early,
                       order.count, request->if_unordered);
    arrange(log, arena, &columns, &order, first, request);
    log->arrivals.origin = log->kind == INSTANTS_ELAPSED ? first : 0;
    return true;
}

/* ---- Captures ---- */

typedef struct {
    Arena *arena;
    const char *path;
    Diagnostics *diagnostics;
    VECTOR(double) times, sizes;
} PacketList;

static void list_packet(void *context, double time, double bytes)
{
    PacketList *list = context;
    if (list->times.count == LIMIT_HELD_PACKETS) {
        report_error(list->diagnostics, CODE_OVER_LIMIT, (Place){list->path},
                     "it has more packets than the limit of %d that can be held; take a part with a filter or editcap",
                     LIMIT_HELD_PACKETS);
        escape(ESCAPE_REPORTED);
    }
    PUSH(list->arena, list->times, time);
    PUSH(list->arena, list->sizes, bytes);
}

/* By UTC. A simulator's capture starts in 1970, and its times are no dates. */
static TableInstants instants_of(const PacketList *list, const CaptureSummary *summary, bool wants_clock)
{
    const double day = SECONDS_IN_DAY, ten_years = 3.2e8;
    bool has_dates = summary->first_stamp > ten_years;
    /* 1970 began on a Thursday, and a week more keeps an earlier packet after the Monday. */
    double first = has_dates ? fmod(summary->first_stamp + 3 * day, 7 * day) + 7 * day : summary->first_stamp;
    double *clock = wants_clock ? ARENA_NEW(list->arena, double, list->times.count) : NULL;
    for (size_t i = 0; clock && i < list->times.count; i++)
        clock[i] = first + list->times.items[i];
    return (TableInstants){has_dates ? INSTANTS_DATES : INSTANTS_ELAPSED, list->times.count, list->times.items, clock};
}

bool log_from_capture(ArrivalLog *log, Arena *arena, const char *path, const LogRequest *request,
                      Diagnostics *diagnostics)
{
    *log = (ArrivalLog){path};
    SCRATCH_ARENA(scratch);
    PacketList list = {&scratch, path, diagnostics};
    if (!capture_read(path, request->filter, list_packet, &list, &log->capture, diagnostics))
        return false;
    LogRequest of_packets = {.wants_clock = request->wants_clock};
    LogColumns columns = {instants_of(&list, &log->capture, request->wants_clock),
                          request->wants_sizes ? list.sizes.items : NULL};
    RowOrder order = order_rows(&scratch, &columns, &of_packets);
    arrange(log, arena, &columns, &order, log->capture.earliest, &of_packets);
    return true;
}
