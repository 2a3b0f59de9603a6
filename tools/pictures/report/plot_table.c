/* Plots of files: TCP's window from a trace, or any columns of a table. */
#include "plots.h"

#include <math.h>

enum { STRETCHES = 1500 };

typedef struct {
    Figure *figure;
    const Table *table;
    bool is_one_of_several, is_trace;
    PlotAxis x;
    const double *times;
    double from, to;
} TablePlot;

/* A trace's headings state no units. */
static const char *unit_in_trace(const char *name)
{
    return word_index("time rtt srtt rto", name) >= 0                          ? "s"
           : word_index("cwnd ssthresh flight sequence ack length", name) >= 0 ? "B"
                                                                               : NULL;
}

/* Empty cells are NaN. NULL after an error. */
static double *read_column(const TablePlot *plot, const char *choice, PlotAxis *axis)
{
    const Table *table = plot->table;
    Arena *arena = plot->figure->arena;
    TableColumn column = table_choose(table, choice);
    if (!column.found)
        return NULL;
    *axis = (PlotAxis){column.index < table->header.count ? heading_parse(arena, table->header.cells[column.index]).name
                                                          : arena_format(arena, "column %zu", column.index + 1)};
    if (plot->is_trace)
        column.unit = unit_in_trace(axis->name);
    double *values = ARENA_NEW(arena, double, table->row_count);
    Dimension dimension = DIMENSION_NONE;
    for (size_t row = 0, read = 0; row < table->row_count; row++) {
        Quantity quantity = {NAN, dimension};
        if (*table_cell(table, row, column.index) && !table_quantity(table, row, column, &quantity))
            return NULL;
        if (read && !dimension_equal(dimension, quantity.dimension)) {
            report_error(table->diagnostics, CODE_WRONG_UNIT, table_place(table, row),
                         "this is %s, but the cell above is %s", dimension_name(arena, quantity.dimension),
                         dimension_name(arena, dimension));
            return NULL;
        }
        read += isnan(quantity.value) ? 0 : 1;
        values[row] = quantity.value;
        dimension = quantity.dimension;
    }
    axis->unit = column.unit && same(column.unit, "%") ? "%" : dimension_unit(arena, dimension);
    return values;
}

static bool is_shown(const TablePlot *plot, size_t row)
{
    return plot->times[row] >= plot->from && plot->times[row] <= plot->to;
}

/* Keeps the lowest and highest sample of each short stretch, which is all that a line can show of it. */
static void thin_out(Curve *curve)
{
    size_t length = curve->samples.count / STRETCHES, kept = 0;
    Sample *samples = curve->samples.items;
    if (length < 3)
        return;
    for (size_t start = 0; start < curve->samples.count; start += length) {
        size_t low = start, high = start;
        for (size_t i = start; i < start + length && i < curve->samples.count; i++) {
            low = samples[i].y < samples[low].y ? i : low;
            high = samples[i].y >= samples[high].y ? i : high;
        }
        Sample first = samples[low < high ? low : high], second = samples[low < high ? high : low];
        samples[kept++] = first;
        samples[kept++] = second;
    }
    curve->samples.count = kept;
}

static Curve *add_curve(const TablePlot *plot, Panel *panel, const char *name, CurveStyle style, const double *values)
{
    const char *slash = strrchr(plot->table->path, '/'), *file = slash ? slash + 1 : plot->table->path;
    const char *label = plot->is_one_of_several ? arena_format(plot->figure->arena, "%s: %s", file, name) : name;
    Curve *curve = figure_add_curve(plot->figure, panel, label, style, panel->curves.count);
    for (size_t row = 0; row < plot->table->row_count; row++)
        if (is_shown(plot, row) && !isnan(values[row]))
            figure_add_sample(plot->figure, curve, plot->times[row], values[row], 0);
    thin_out(curve);
    return curve;
}

/* Marks the first of each burst of such events, on the window as it was just before. */
static void add_events(const TablePlot *plot, Panel *panel, const char *event, const double *windows, size_t colour)
{
    TableColumn column = table_find(plot->table, "event");
    Curve *curve = NULL;
    double latest = -INFINITY, span = fmin(plot->to, plot->times[plot->table->row_count - 1]) - fmax(plot->from, 0);
    for (size_t row = 2; row < plot->table->row_count; row++) {
        if (!is_shown(plot, row) || !same(table_cell(plot->table, row, column.index), event))
            continue;
        if (!curve)
            curve = figure_add_curve(plot->figure, panel, event, CURVE_EVENTS, colour);
        if (plot->times[row] - latest > span / 100)
            figure_add_sample(plot->figure, curve, plot->times[row], fmax(windows[row - 1], windows[row - 2]), 0);
        latest = plot->times[row];
    }
}

static bool add_window(const TablePlot *plot)
{
    PlotAxis y;
    double *windows = read_column(plot, "cwnd", &y), *thresholds = windows ? read_column(plot, "ssthresh", &y) : NULL;
    if (!thresholds)
        return false;
    Panel *panel = figure_panel_for(plot->figure, plot->x, (PlotAxis){"congestion window", "B"});
    if (panel)
        add_curve(plot, panel, "cwnd", CURVE_STEPS, windows);
    if (!panel || plot->is_one_of_several)
        return true;
    /* The first threshold is the receiver's whole window, which may lie far above the plot. */
    double highest = 0;
    for (size_t row = 0; row < plot->table->row_count; row++)
        highest = fmax(highest, is_shown(plot, row) ? windows[row] : 0);
    for (size_t row = 0; row < plot->table->row_count; row++)
        thresholds[row] = thresholds[row] > 1.2 * highest ? NAN : thresholds[row];
    Curve *curve = add_curve(plot, panel, "ssthresh", CURVE_GUIDE, thresholds);
    curve->colour = MOST_CURVES - 1;
    panel->curves.count -= curve->samples.count == 0;
    add_events(plot, panel, "retransmit", windows, 1);
    add_events(plot, panel, "timeout", windows, MOST_CURVES - 2);
    return true;
}

static bool add_column(const TablePlot *plot, const char *choice)
{
    PlotAxis y;
    const double *values = read_column(plot, choice, &y);
    if (!values)
        return false;
    const char *name = y.name;
    /* Columns with one unit share a panel. */
    for (size_t i = 0; *y.unit && i < plot->figure->panels.count; i++) {
        PlotAxis *other = &plot->figure->panels.items[i]->y;
        if (!same(other->unit, y.unit))
            continue;
        if (!strstr(other->name, name))
            other->name = arena_format(plot->figure->arena, "%s, %s", other->name, name);
        y = *other;
    }
    bool rises = true;
    for (size_t row = 1; row < plot->table->row_count; row++)
        rises &= !(plot->times[row] < plot->times[row - 1]);
    Panel *panel = figure_panel_for(plot->figure, plot->x, y);
    if (panel)
        add_curve(plot, panel, name,
                  !rises                        ? CURVE_CLOUD
                  : plot->table->row_count < 30 ? CURVE_JOINED
                                                : CURVE_LINE,
                  values);
    return true;
}

bool plot_tables(Figure *figure, const Table *tables, size_t count, const char *x, Strings y, double from, double to)
{
    figure->is_stacked = true;
    for (const Table *table = tables; table < tables + count; table++) {
        bool is_trace = table_find(table, "cwnd").found && table_find(table, "event").found;
        TablePlot plot = {figure, table, count > 1, is_trace, .from = from, .to = to};
        if (!(plot.times = read_column(&plot, x ? x : "1", &plot.x)))
            return false;
        if (!y.count && !(is_trace ? add_window(&plot) : add_column(&plot, "2")))
            return false;
        for (size_t i = 0; i < y.count; i++)
            if (!add_column(&plot, y.items[i]))
                return false;
    }
    return true;
}
