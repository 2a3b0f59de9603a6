/* Works out what kind of data a file holds, and its statistics. */
#include "analysis.h"

#include "base/text.h"
#include "capture.h"
#include "expr/expression.h"
#include "tables/table.h"

#include <math.h>

/* Welford's running mean and sum of squares about it. */
typedef struct {
    double count, mean, squares;
} SeriesMoments;

static void moments_add(SeriesMoments *moments, double value)
{
    double difference = value - moments->mean;
    moments->count += 1;
    moments->mean += difference / moments->count;
    moments->squares += difference * (value - moments->mean);
}

static void moments_add_zeros(SeriesMoments *moments, double count)
{
    double kept = moments->count / (moments->count + count);
    moments->squares += moments->mean * moments->mean * kept * count;
    moments->mean *= kept;
    moments->count += count;
}

static double deviation_of(const SeriesMoments *moments)
{
    return moments->count > 1 ? sqrt(moments->squares / (moments->count - 1)) : NAN;
}

static double cv_of(const SeriesMoments *moments)
{
    return moments->mean > 0 ? deviation_of(moments) / moments->mean : NAN;
}

static void add_finding(Analysis *analysis, const char *name, double value, const char *unit)
{
    PUSH(analysis->arena, analysis->findings, (Finding){name, unit && *unit ? unit : NULL, value, NAN});
}

static void add_hurst(Analysis *analysis, double least_scale)
{
    const Question *question = &analysis->question;
    HurstEstimate hurst = question->first_octave
                              ? hurst_over(analysis->wavelets, question->first_octave, question->last_octave)
                              : hurst_from_scale(analysis->wavelets, least_scale);
    bool found = !isnan(hurst.hurst);
    analysis->hurst = hurst;
    PUSH(analysis->arena, analysis->findings, (Finding){"hurst", NULL, hurst.hurst, hurst.ci95, hurst.note});
    add_finding(analysis, "hurst_fit", hurst.fit, NULL);
    add_finding(analysis, "hurst_first_octave", found ? (double)hurst.first_octave : NAN, NULL);
    add_finding(analysis, "hurst_last_octave", found ? (double)hurst.last_octave : NAN, NULL);
}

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
           refuse_option(analysis, question->filter && analysis->kind != DATA_CAPTURE, "filter");
}

/* ---- Traces and captures. They are read twice, as the window depends on the mean gap. ---- */

typedef struct {
    double packets, bytes, last_time;
    SeriesMoments gaps;
} Totals;

static void add_to_totals(void *context, double time, double bytes)
{
    Totals *totals = context;
    if (totals->packets > 0)
        moments_add(&totals->gaps, time - totals->last_time);
    totals->packets += 1;
    totals->bytes += bytes;
    totals->last_time = time;
}

typedef struct {
    Wavelets *wavelets;
    double length;
    double index, packets, bytes; /* of the open window, which is left out at the end as it is not full */
    double peak_bytes;
    SeriesMoments counts;
} Windows;

static void add_to_windows(void *context, double time, double bytes)
{
    Windows *windows = context;
    /* A time written as a multiple of the window must not fall short of it by rounding. */
    double index = floor(time / windows->length * (1 + 1e-14));
    if (index > windows->index) {
        wavelets_add(windows->wavelets, windows->bytes > 0 ? windows->bytes : windows->packets);
        wavelets_add_zeros(windows->wavelets, (uint64_t)(index - windows->index - 1));
        windows->peak_bytes = fmax(windows->peak_bytes, windows->bytes);
        moments_add(&windows->counts, windows->packets);
        moments_add_zeros(&windows->counts, index - windows->index - 1);
        windows->index = index;
        windows->packets = windows->bytes = 0;
    }
    windows->packets += 1;
    windows->bytes += bytes;
}

/* A trace's columns; both are NULL for a capture. */
typedef struct {
    const double *times, *sizes;
    size_t count;
} Trace;

static bool visit_all(const Analysis *analysis, const Trace *trace, PacketVisitor *visit, void *context)
{
    if (!trace->times)
        return capture_read(analysis->question.path, analysis->question.filter, visit, context, analysis->diagnostics);
    for (size_t i = 0; i < trace->count; i++)
        visit(context, trace->times[i] - trace->times[0], trace->sizes ? trace->sizes[i] : 0);
    return true;
}

static bool analyze_arrivals(Analysis *analysis, const Trace *trace)
{
    Place file = {analysis->question.path};
    Totals totals = {0};
    if (!visit_all(analysis, trace, add_to_totals, &totals))
        return false;
    double duration = totals.last_time;
    if (!(duration > 0 && isfinite(duration)))
        return report_error(analysis->diagnostics, CODE_BAD_TABLE, file,
                            "it takes packets at two different times, and there are %.0f%s", totals.packets,
                            totals.packets > 1 ? ", all at one" : "");
    double window = analysis->question.window > 0 ? analysis->question.window : counting_window(totals.gaps.mean);
    if (!(duration / window < 1e13))
        return report_error(analysis->diagnostics, CODE_BAD_OPTION, file,
                            "a window of %g s is too short for %g s of data", window, duration);
    Windows windows = {analysis->wavelets, analysis->window = window};
    if (!visit_all(analysis, trace, add_to_windows, &windows))
        return false;
    double bytes = trace->times && !trace->sizes ? NAN : totals.bytes;
    add_finding(analysis, "packets", totals.packets, NULL);
    add_finding(analysis, "bytes", bytes, "B");
    add_finding(analysis, "duration", duration, "s");
    add_finding(analysis, "mean", bytes / totals.packets, "B");
    add_finding(analysis, "rate", totals.packets / duration, "1/s");
    add_finding(analysis, "throughput", 8 * bytes / duration, "bit/s");
    add_finding(analysis, "interval", totals.gaps.mean, "s");
    add_finding(analysis, "interval_cv", cv_of(&totals.gaps), NULL);
    add_finding(analysis, "window", window, "s");
    add_finding(analysis, "dispersion",
                windows.counts.mean > 0 ? windows.counts.squares / windows.index / windows.counts.mean : NAN, NULL);
    add_finding(analysis, "peak_bit_rate", windows.index > 0 && bytes >= 0 ? 8 * windows.peak_bytes / window : NAN,
                "bit/s");
    add_hurst(analysis, analysis->question.least_scale / window);
    return true;
}

/* A unit given by an option must not contradict the column's heading. */
static const double *read_column(const Table *table, TableColumn column, const char *unit, const char *usual_unit,
                                 Dimension *dimension)
{
    Quantity given, stated;
    if (unit && column.unit && unit_parse(unit, &given) && unit_parse(column.unit, &stated) &&
        (given.value != stated.value || !dimension_equal(given.dimension, stated.dimension))) {
        report_error(table->diagnostics, CODE_WRONG_UNIT, (Place){table->path, table->header.line},
                     "the heading of column %zu says %s, but the option says %s; leave the option out",
                     column.index + 1, column.unit, unit);
        return NULL;
    }
    if (unit || !column.unit)
        column.unit = unit ? unit : usual_unit;
    return table_numbers(table, column, dimension);
}

static const double *read_quantities(const Table *table, TableColumn column, const char *unit, Dimension wanted)
{
    Dimension dimension;
    const double *values = read_column(table, column, unit, dimension_unit(table->arena, wanted), &dimension);
    if (!values || dimension_equal(dimension, wanted))
        return values;
    report_error(table->diagnostics, CODE_WRONG_UNIT, table_place(table, 0), "column %zu should hold %s, not %s",
                 column.index + 1, dimension_name(table->arena, wanted), dimension_name(table->arena, dimension));
    return NULL;
}

static bool find_trace_columns(const Question *question, const Table *table, TableColumn *time, TableColumn *size)
{
    bool is_bare_pair = table->header.count == 0 && table->column_count == 2 && !question->time_column;
    size_t errors = table->diagnostics->errors;
    *time = is_bare_pair ? table_column(table, 0) : table_find(table, "time timestamp arrival t");
    *size = is_bare_pair ? table_column(table, 1) : table_find(table, "size bytes length len");
    if (question->time_column)
        *time = table_choose(table, question->time_column);
    if (question->size_column)
        *size = table_choose(table, question->size_column);
    if (table->diagnostics->errors > errors)
        return false;
    if (!time->found || (!size->found && !question->time_column))
        return report_error(table->diagnostics, CODE_BAD_TABLE, (Place){table->path},
                            "it has %zu columns; choose a series with %s, or a trace with %s and %s",
                            table->column_count, OPTION("column"), OPTION("time"), OPTION("size"));
    return size->found || !question->size_unit ||
           report_error(table->diagnostics, CODE_BAD_OPTION, (Place){table->path},
                        "no column holds sizes for " OPTION("size-unit") "; name one with " OPTION("size"));
}

static bool analyze_trace(Analysis *analysis, const Table *table)
{
    const Question *question = &analysis->question;
    TableColumn time, size;
    if (!find_trace_columns(question, table, &time, &size))
        return false;
    Trace trace = {read_quantities(table, time, question->time_unit, DIMENSION_TIME),
                   size.found ? read_quantities(table, size, question->size_unit, DIMENSION_SIZE) : NULL,
                   table->row_count};
    if (!trace.times || (size.found && !trace.sizes))
        return false;
    for (size_t row = 0; row < trace.count; row++) {
        if (row > 0 && trace.times[row] < trace.times[row - 1])
            return report_error(
                table->diagnostics, CODE_BAD_TABLE, table_place(table, row),
                "this time is before the last one; sort the rows, or pick a series with " OPTION("column"));
        if (trace.sizes && trace.sizes[row] < 0)
            return report_error(table->diagnostics, CODE_OUT_OF_RANGE, table_place(table, row),
                                "this size is negative; pick a series with " OPTION("column"));
    }
    return analyze_arrivals(analysis, &trace);
}

/* ---- Series ---- */

static int ascending(const void *a, const void *b)
{
    double one = *(const double *)a, other = *(const double *)b;
    return (one > other) - (one < other);
}

static const char *quoted(Arena *arena, const char *text)
{
    Value list = {VALUE_LIST, .count = 1, .items = &(Value){VALUE_TEXT, .text = text}};
    const char *bracketed = value_string(arena, &list);
    return arena_substring(arena, bracketed + 1, strlen(bracketed) - 2);
}

/* The best law if it fits, and otherwise the data themselves. */
static const char *choose_distribution(const Analysis *analysis)
{
    const Question *question = &analysis->question;
    Arena *arena = analysis->arena;
    if (analysis->fits.count > 0 && analysis->fits.items[0].fits)
        return analysis->fits.items[0].source;
    Text text = {arena};
    text_format(&text, "empirical(%s", quoted(arena, question->path));
    if (question->column || question->unit)
        text_format(&text, ", %s", quoted(arena, question->column ? question->column : "1"));
    if (question->unit)
        text_format(&text, ", %s", quoted(arena, question->unit));
    text_add(&text, ")");
    return text_string(&text);
}

static bool analyze_series(Analysis *analysis, const Table *table)
{
    const Question *question = &analysis->question;
    TableColumn column = question->column ? table_choose(table, question->column) : table_column(table, 0);
    Dimension dimension;
    const double *values = column.found ? read_column(table, column, question->unit, NULL, &dimension) : NULL;
    if (!values)
        return false;
    size_t count = table->row_count;
    SeriesMoments moments = {0};
    for (size_t i = 0; i < count; i++) {
        if (fabs(values[i]) > 1e100)
            return report_error(table->diagnostics, CODE_OUT_OF_RANGE, table_place(table, i),
                                "this number is too large to take statistics of");
        moments_add(&moments, values[i]);
        wavelets_add(analysis->wavelets, values[i]);
    }
    double *sorted = arena_copy(analysis->arena, values, count, sizeof *values);
    sort(sorted, count, sizeof *sorted, ascending);
    const char *unit = analysis->unit = dimension_unit(analysis->arena, dimension);
    add_finding(analysis, "count", moments.count, NULL);
    add_finding(analysis, "mean", moments.mean, unit);
    add_finding(analysis, "deviation", deviation_of(&moments), unit);
    add_finding(analysis, "cv", cv_of(&moments), NULL);
    add_finding(analysis, "min", sorted[0], unit);
    add_finding(analysis, "p50", sample_quantile(sorted, count, 0.5), unit);
    add_finding(analysis, "p95", sample_quantile(sorted, count, 0.95), unit);
    add_finding(analysis, "p99", sample_quantile(sorted, count, 0.99), unit);
    add_finding(analysis, "max", sorted[count - 1], unit);
    add_hurst(analysis, 0);
    analysis->fits = fit_distributions(analysis->arena, sorted, count, unit);
    analysis->choice = choose_distribution(analysis);
    return true;
}

bool analyze(Analysis *analysis)
{
    const Question *question = &analysis->question;
    analysis->wavelets = arena_alloc(analysis->arena, 1, wavelets_size());
    if (is_capture(question->path)) {
        analysis->kind = DATA_CAPTURE;
        return check_options(analysis) && analyze_arrivals(analysis, &(Trace){0});
    }
    Table table;
    if (!table_read(&table, analysis->arena, question->path, NULL, (Place){0}, analysis->diagnostics))
        return false;
    bool is_series = question->column || (table.column_count == 1 && !question->time_column);
    analysis->kind = is_series ? DATA_SERIES : DATA_TRACE;
    return check_options(analysis) && (is_series ? analyze_series : analyze_trace)(analysis, &table);
}
