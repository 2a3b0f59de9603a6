#include "plot_transfers.h"

#include <math.h>

/* A 99th percentile needs a hundred observations. */
enum { MOST_BINS = 20, LEAST_IN_A_BIN = 100 };

typedef struct {
    const char *metric, *title, *unit;
    bool is_tail;
} TransferMeasure;

static const TransferMeasure measures[] = {
    {"slowdown", "mean slowdown"},
    {"slowdown_p99", "slowdown, 99th percentile", .is_tail = true},
    {"completion_time", "mean completion time", "s"},
    {"completion_time_p99", "completion time, 99th percentile", "s", true},
};

/* NULL if the panel is full. */
static Curve *add_curve(Figure *figure, const char *title, const char *unit, const char *label, CurveStyle style)
{
    Panel *panel = figure_panel_for(figure, (PlotAxis){"transfer size", "B", true}, (PlotAxis){title, unit, true});
    return panel ? figure_add_curve(figure, panel, label, style, panel->curves.count) : NULL;
}

/* Over less than a decade or two, a logarithmic axis has too few labels. */
static void straighten_narrow_axes(Figure *figure)
{
    for (size_t i = 0; i < figure->panels.count; i++) {
        Panel *panel = figure->panels.items[i];
        double low = INFINITY, high = 0;
        for (size_t k = 0; k < panel->curves.count; k++) {
            for (size_t at = 0; at < panel->curves.items[k]->samples.count; at++) {
                low = fmin(low, panel->curves.items[k]->samples.items[at].y);
                high = fmax(high, panel->curves.items[k]->samples.items[at].y);
            }
        }
        panel->y.is_logarithmic = high > 20 * low;
    }
}

/* ---- Bands ---- */

void plot_transfer_bands(Figure *figure, const Results *results)
{
    const char *glob = "traffic.transfer_size[*]";
    for (size_t i = 0; i < COUNT_OF(measures); i++) {
        Curve *curve = NULL;
        for (Selection bands = {results->catalog, {&glob, 1}, {figure->arena}}; selection_next(&bands);) {
            const char *path = arena_format(figure->arena, "traffic.%s[%s]", measures[i].metric, bands.metric.label);
            Metric metric;
            if (!catalog_find(results->catalog, path, &metric) || !isfinite(results->values[metric.slot]))
                continue;
            curve = curve ? curve : add_curve(figure, measures[i].title, measures[i].unit, NULL, CURVE_JOINED);
            double value = results->values[metric.slot], ci95 = results->ci95[metric.slot];
            if (curve) /* a logarithmic axis cannot show a bar that reaches 0 */
                figure_add_sample(figure, curve, results->values[bands.metric.slot], value,
                                  ci95 > 0.9 * value ? 0.9 * value : ci95);
        }
    }
    straighten_narrow_axes(figure);
}

/* ---- Records ---- */

typedef struct {
    double size, slowdown, completion_time;
} CompletedTransfer;

typedef struct {
    const char *label;
    VECTOR(CompletedTransfer) transfers;
} TransferGroup;

typedef struct {
    Figure *figure;
    double from, to;
    bool is_one_file;
    VECTOR(TransferGroup) groups;
} RecordPlot;

bool holds_transfer_records(const Table *table)
{
    return table_find(table, "completion_time").found && table_find(table, "slowdown").found &&
           table_find(table, "size").found && table_find(table, "start").found;
}

static const char *text_in(const Table *table, size_t row, TableColumn column)
{
    return column.found ? table_cell(table, row, column.index) : "";
}

/* NULL if there are too many. */
static TransferGroup *group_named(RecordPlot *plot, const char *label)
{
    for (size_t i = 0; i < plot->groups.count; i++)
        if (same(plot->groups.items[i].label, label))
            return &plot->groups.items[i];
    if (plot->groups.count > MOST_CURVES)
        return NULL;
    PUSH(plot->figure->arena, plot->groups, (TransferGroup){arena_string(plot->figure->arena, label)});
    return &plot->groups.items[plot->groups.count - 1];
}

static bool read_records(RecordPlot *plot, const Table *table)
{
    enum { START, SIZE, TIME, SLOWDOWN, NUMBERS };
    TableColumn columns[NUMBERS] = {table_find(table, "start"), table_find(table, "size"),
                                    table_find(table, "completion_time"), table_find(table, "slowdown")};
    TableColumn tcp = table_find(table, "tcp"), job_class = table_find(table, "class");
    const char *slash = strrchr(table->path, '/'), *file = slash ? slash + 1 : table->path;
    Text label = {plot->figure->arena};
    size_t unfinished = 0;
    for (size_t row = 0; row < table->row_count; row++) {
        Quantity values[NUMBERS] = {{NAN}, {NAN}, {NAN}, {NAN}};
        for (size_t i = 0; i < NUMBERS; i++)
            if (*text_in(table, row, columns[i]) && !table_quantity(table, row, columns[i], &values[i]))
                return false;
        if (!(values[START].value >= plot->from && values[START].value <= plot->to && isfinite(values[SIZE].value)))
            continue;
        unfinished += isnan(values[TIME].value) != 0;
        if (!(values[TIME].value > 0 && values[SIZE].value > 0))
            continue;
        label.count = 0;
        if (plot->is_one_file)
            text_format(&label, "%s %s", text_in(table, row, tcp), text_in(table, row, job_class));
        else
            text_format(&label, "%.*s", (int)(strlen(file) - (ends_with(file, ".csv") ? strlen(".csv") : 0)), file);
        TransferGroup *group = group_named(plot, text_string(&label));
        if (group)
            PUSH(plot->figure->arena, group->transfers,
                 (CompletedTransfer){values[SIZE].value, values[SLOWDOWN].value, values[TIME].value});
    }
    if (unfinished)
        report_warning(table->diagnostics, CODE_SKIPPED_INPUT, (Place){table->path},
                       "the plot leaves out the transfers that did not finish (%zu), which are often the slowest",
                       unfinished);
    return true;
}

static double value_of(const CompletedTransfer *transfer, const TransferMeasure *measure)
{
    return measure->unit ? transfer->completion_time : transfer->slowdown;
}

static double summarize(const CompletedTransfer *bin, size_t size, const TransferMeasure *measure)
{
    SCRATCH_ARENA(scratch);
    double *values = ARENA_NEW(&scratch, double, size), sum = 0;
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        if (!isnan(value_of(&bin[i], measure)))
            sum += values[count++] = value_of(&bin[i], measure);
    if (!count || !measure->is_tail)
        return sum / (double)count;
    sort(values, count, sizeof *values, compare_numbers);
    return values[(size_t)ceil(0.99 * (double)count) - 1];
}

/* Bins hold about equal numbers of transfers, and all of one size; each stands at its median size. */
static void add_bins(Figure *figure, const TransferGroup *group, const TransferMeasure *measure)
{
    const CompletedTransfer *all = group->transfers.items;
    size_t count = group->transfers.count,
           width = count / MOST_BINS > LEAST_IN_A_BIN ? count / MOST_BINS : LEAST_IN_A_BIN;
    Curve *curve = add_curve(figure, measure->title, measure->unit, group->label, CURVE_JOINED);
    for (size_t first = 0, end = 0; curve && first < count; first = end) {
        for (end = first + width; end < count && all[end].size == all[end - 1].size;)
            end++;
        end = end + width > count ? count : end;
        figure_add_sample(figure, curve, all[(first + end) / 2].size, summarize(all + first, end - first, measure), 0);
    }
}

static void add_points(Figure *figure, const TransferGroup *group, const TransferMeasure *measure)
{
    Curve *curve =
        add_curve(figure, measure->unit ? "completion time" : "slowdown", measure->unit, group->label, CURVE_POINTS);
    for (size_t i = 0; curve && i < group->transfers.count; i++)
        figure_add_sample(figure, curve, group->transfers.items[i].size, value_of(&group->transfers.items[i], measure),
                          0);
}

bool plot_transfer_records(Figure *figure, const Table *tables, size_t count, double from, double to)
{
    RecordPlot plot = {figure, from, to, count == 1};
    for (size_t i = 0; i < count; i++)
        if (!read_records(&plot, &tables[i]))
            return false;
    if (plot.is_one_file)
        sort(plot.groups.items, plot.groups.count, sizeof *plot.groups.items, by_natural_order);
    bool are_few = true;
    for (size_t i = 0; i < plot.groups.count; i++)
        are_few &= plot.groups.items[i].transfers.count < (size_t)2 * LEAST_IN_A_BIN;
    for (size_t i = 0; i < plot.groups.count; i++) {
        TransferGroup *group = &plot.groups.items[i];
        sort(group->transfers.items, group->transfers.count, sizeof(CompletedTransfer), compare_numbers);
        for (const TransferMeasure *measure = measures; measure < measures + COUNT_OF(measures); measure++)
            if (!are_few)
                add_bins(figure, group, measure);
            else if (!measure->is_tail)
                add_points(figure, group, measure);
    }
    straighten_narrow_axes(figure);
    return true;
}
