/* Works out what kind of data a file holds. */
#include "analysis.h"

#include "arrival_analysis.h"
#include "base/text.h"
#include "series_analysis.h"
#include "tables/cells.h"
#include "tables/dates.h"

/* An option that this kind of data has no use for is refused. */
static bool refuse_option(const Analysis *analysis, bool given, const char *option)
{
    static const char *const kinds[] = {"a series of numbers", "a trace of times and sizes", "a packet capture"};
    return !given ||
           report_error(analysis->diagnostics, CODE_BAD_OPTION, (Place){analysis->question.path},
                        "this is read as %s, for which " OPTION("%s") " has no meaning", kinds[analysis->kind], option);
}

static bool check_options(const Analysis *analysis)
{
    const Question *question = &analysis->question;
    bool series = analysis->kind == DATA_SERIES, trace = analysis->kind == DATA_TRACE;
    return refuse_option(analysis, question->column && !series, "column") &&
           refuse_option(analysis, question->unit && !series, "unit") &&
           refuse_option(analysis, question->time_column && !trace, "time") &&
           refuse_option(analysis, question->time_unit && !trace, "time-unit") &&
           refuse_option(analysis, question->size_column && !trace, "size") &&
           refuse_option(analysis, question->size_unit && !trace, "size-unit") &&
           refuse_option(analysis, question->window > 0 && series, "window") &&
           refuse_option(analysis, question->least_scale > 0 && series, "least-scale") &&
           refuse_option(analysis, question->bin > 0 && series, "profile") &&
           refuse_option(analysis, question->by && analysis->kind == DATA_CAPTURE, "by") &&
           refuse_option(analysis, question->filter && analysis->kind != DATA_CAPTURE, "filter");
}

static size_t first_value(const Table *table, TableColumn column)
{
    size_t row = 0;
    while (row + 1 < table->row_count && cell_is_missing(table_cell(table, row, column.index)))
        row++;
    return row;
}

/* 00:03:20 may be a duration, and so is no date. */
static bool holds_dates(const Table *table, TableColumn column)
{
    size_t row = first_value(table, column);
    Table quiet = *table;
    quiet.diagnostics = NULL;
    return cell_is_time(table_cell(table, row, column.index)) && !table_quantity(&quiet, row, column, &(Quantity){0});
}

/* Whether values such as 08:15:00 are times of day: by the heading, or else by their order, which midnight alone may
 * break. Durations that were sorted look the same, so that draws a warning. */
static bool holds_clock_times(const Table *table, TableColumn column)
{
    size_t first = first_value(table, column);
    if (!strchr(table_cell(table, first, column.index), ':'))
        return false;
    const char *name = table->header.count ? heading_parse(table->arena, table->header.cells[column.index]).name : "t";
    if (word_index("time t", name) < 0)
        return word_index(TIME_HEADINGS, name) >= 0;
    Stamp stamp;
    double latest = 0;
    for (size_t row = first; row < table->row_count; row++) {
        if (!stamp_parse(table_cell(table, row, column.index), &stamp))
            continue;
        if (stamp.clock.seconds < latest && stamp.clock.seconds > latest - SECONDS_IN_DAY / 2.0)
            return false;
        latest = stamp.clock.seconds;
    }
    report_warning(table->diagnostics, CODE_ASSUMED, table_place(table, first),
                   "these rise, and were read as times of day; confirm that with %s, or give %s for durations",
                   OPTION("time"), OPTION("column"));
    return true;
}

/* A column `time` with no sizes beside it may hold durations. */
static bool is_trace(const Question *question, const Table *table)
{
    if (table->column_count == 2 && (table->header.count == 0 || table->has_loose_header))
        return true;
    TableColumn time = table_find(table, TIME_HEADINGS);
    return time.found && (question->size_column || table_find(table, SIZE_HEADINGS).found ||
                          word_index("time t", heading_parse(table->arena, table->header.cells[time.index]).name) < 0 ||
                          holds_dates(table, time) || holds_clock_times(table, time));
}

static bool find_kind(Analysis *analysis, const Table *table)
{
    const Question *question = &analysis->question;
    analysis->kind = question->column ? DATA_SERIES : DATA_TRACE;
    if (question->column || question->time_column || question->bin > 0)
        return true;
    if (table->column_count == 1) {
        TableColumn only = table_column(table, 0);
        analysis->kind = holds_dates(table, only) || holds_clock_times(table, only) ? DATA_TRACE : DATA_SERIES;
        return true;
    }
    return is_trace(question, table) ||
           report_error(table->diagnostics, CODE_BAD_TABLE, (Place){table->path},
                        "it has %zu columns; choose a series with %s, or a trace with %s and %s", table->column_count,
                        OPTION("column"), OPTION("time"), OPTION("size"));
}

bool analyze(Analysis *analysis)
{
    const Question *question = &analysis->question;
    analysis->wavelets = arena_alloc(analysis->arena, 1, wavelets_size());
    if (is_capture(question->path)) {
        analysis->kind = DATA_CAPTURE;
        return check_options(analysis) && analyze_capture(analysis);
    }
    SCRATCH_ARENA(scratch);
    Table table;
    return table_read(&table, &scratch, question->path, NULL, (Place){0}, analysis->diagnostics) &&
           find_kind(analysis, &table) && check_options(analysis) &&
           (analysis->kind == DATA_SERIES ? analyze_series : analyze_trace)(analysis, &table);
}
