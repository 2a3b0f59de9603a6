/* A sweep's plot: a panel for each kind of metric, and a curve for each block and each setting of the other axes. */
#include "plots.h"
#include "study/scenario.h"

#include <math.h>

enum { SMOOTH_POINTS = 48, USUAL_COLUMNS = 4 };

/* The one with most values. */
static size_t plot_axis(const Sweep *sweep)
{
    size_t best = 0;
    for (size_t i = 1; i < sweep->axes.count; i++)
        if (sweep->axes.items[i].values.count > sweep->axes.items[best].values.count)
            best = i;
    return best;
}

static bool is_scale(const Axis *axis)
{
    for (size_t i = 0; i < axis->values.count; i++)
        if (!isfinite(axis->values.items[i].number))
            return false;
    return true;
}

/* Each value is at least half as large again as the one before, as with a step of *2 or in 1,2,5,10,20,50. */
static bool is_geometric(const Axis *axis)
{
    const AxisValue *values = axis->values.items;
    for (size_t i = 1; i < axis->values.count; i++)
        if (!(values[i - 1].number > 0 && values[i].number >= 1.5 * values[i - 1].number))
            return false;
    return axis->values.count > 3 && values[axis->values.count - 1].number >= 16 * values[0].number;
}

Axes sweep_theory_axes(const Sweep *sweep, Arena *arena)
{
    Axes axes = {arena_copy(arena, sweep->axes.items, sweep->axes.count, sizeof(Axis)), sweep->axes.count,
                 sweep->axes.count};
    Axis *axis = &axes.items[plot_axis(sweep)], coarse = *axis;
    if (!is_scale(axis) || axis->values.count < 2)
        return axes;
    /* Whole numbers may be counts, of servers or places, which take nothing between. */
    bool is_whole = !*axis->unit || same(axis->unit, "B");
    for (size_t i = 0; i < coarse.values.count; i++)
        is_whole &= coarse.values.items[i].number == floor(coarse.values.items[i].number);
    size_t steps = (SMOOTH_POINTS + coarse.values.count - 2) / (coarse.values.count - 1);
    *axis = (Axis){coarse.name, coarse.unit};
    for (size_t i = 0; i < coarse.values.count; i++) {
        AxisValue from = coarse.values.items[i];
        PUSH(arena, axis->values, from);
        for (size_t step = 1; i + 1 < coarse.values.count && step < steps; step++) {
            double to = coarse.values.items[i + 1].number;
            double number = from.number + (to - from.number) * (double)step / (double)steps;
            number = is_whole ? round(number) : number;
            if (number != to && number != axis->values.items[axis->values.count - 1].number)
                PUSH(arena, axis->values, (AxisValue){setting_text(arena, number, axis->unit), number});
        }
    }
    return axes;
}

/* The points of one curve are those of one `family`: they differ only along the plot's axis. */
static size_t point_at(const Sweep *sweep, size_t axis, size_t family, size_t step)
{
    size_t stride = 1;
    for (size_t i = axis + 1; i < sweep->axes.count; i++)
        stride *= sweep->axes.items[i].values.count;
    return (family / stride * sweep->axes.items[axis].values.count + step) * stride + family % stride;
}

static int by_x(const void *a, const void *b)
{
    return compare_numbers(&((const Sample *)a)->x, &((const Sample *)b)->x);
}

typedef struct {
    bool has_values, is_approximate;
} CurveBasis;

static CurveBasis fill_curve(Figure *figure, Curve *curve, const Sweep *sweep, size_t axis, size_t family,
                             size_t column)
{
    const Axis *along = &sweep->axes.items[axis];
    CurveBasis basis = {0};
    bool is_numeric = is_scale(along);
    for (size_t step = 0; step < along->values.count; step++) {
        SweepCell cell = sweep_cell(sweep, point_at(sweep, axis, family, step), column);
        figure_add_sample(figure, curve, is_numeric ? along->values.items[step].number : (double)step, cell.value,
                          cell.ci95);
        basis.has_values |= isfinite(cell.value) != 0;
        basis.is_approximate |= isfinite(cell.value) && cell.accuracy == ORR_APPROXIMATE;
    }
    sort(curve->samples.items, curve->samples.count, sizeof(Sample), by_x);
    return basis;
}

typedef struct {
    Figure *figure;
    const Sweep *sweep, *theory;
    size_t axis, families;
    PlotAxis x;
} SweepPlot;

/* Such as "desk [gold], servers = 2". */
static const char *curve_label(const SweepPlot *plot, const char *path, size_t family)
{
    Text label = {plot->figure->arena};
    const char *dot = last_dot(path), *bracket = strchr(dot ? dot : path, '[');
    size_t owner_length = dot ? (size_t)(dot - path) : strcspn(path, "[");
    text_append(&label, path, owner_length);
    if (bracket)
        text_format(&label, " %s", bracket);
    for (size_t i = 0; i < plot->sweep->axes.count; i++) {
        const char *name = plot->sweep->axes.items[i].name;
        if (dot && strncmp(name, path, owner_length + 1) == 0)
            name += owner_length + 1;
        if (i != plot->axis)
            text_format(&label, ", %s = %s", name,
                        shown_setting(label.arena,
                                      sweep_setting(plot->sweep, point_at(plot->sweep, plot->axis, family, 0), i)->text,
                                      plot->sweep->time_unit));
    }
    return text_string(&label);
}

/* Near saturation a formula shoots off the page, and would flatten everything that was measured. */
static void drop_far_values(Curve *theory, const Curve *measured)
{
    double highest = 0;
    for (size_t i = 0; i < measured->samples.count; i++)
        if (isfinite(measured->samples.items[i].y))
            highest = fmax(highest, measured->samples.items[i].y);
    for (size_t i = 0; highest > 0 && i < theory->samples.count; i++)
        if (theory->samples.items[i].y > 20 * highest)
            theory->samples.items[i].y = NAN;
}

static void add_theory(const SweepPlot *plot, Panel *panel, Curve *measured, const char *path, size_t family)
{
    for (size_t column = 0; plot->theory && column < plot->theory->columns.count; column++) {
        if (!same(plot->theory->columns.items[column].path, path))
            continue;
        Curve curve = {0};
        CurveBasis basis = fill_curve(plot->figure, &curve, plot->theory, plot->axis, family, column);
        if (!basis.has_values)
            return;
        curve.style = panel->x.categories.count ? CURVE_EVENTS : basis.is_approximate ? CURVE_GUIDE : CURVE_THEORY;
        curve.label = basis.is_approximate ? "approximation" : "theory";
        curve.colour = measured->colour;
        for (size_t i = 0; i < panel->curves.count && curve.label; i++)
            if (panel->curves.items[i]->style == curve.style)
                curve.label = NULL;
        drop_far_values(&curve, measured);
        *figure_add_curve(plot->figure, panel, NULL, curve.style, curve.colour) = curve;
        measured->style = CURVE_POINTS;
        if (plot->families == 1)
            measured->label = arena_format(plot->figure->arena, "%s, simulated", measured->label);
    }
}

static void add_column(const SweepPlot *plot, size_t column)
{
    Figure *figure = plot->figure;
    const SweepColumn *info = &plot->sweep->columns.items[column];
    const char *dot = last_dot(info->path), *name = dot ? dot + 1 : info->path;
    PlotAxis y = {arena_substring(figure->arena, name, strcspn(name, "[")), info->unit};
    for (size_t family = 0; family < plot->families; family++) {
        Panel *panel = figure_panel_for(figure, plot->x, y);
        if (!panel)
            continue;
        size_t colour = panel->curves.count ? panel->curves.items[panel->curves.count - 1]->colour + 1 : 0;
        CurveStyle style = plot->x.categories.count ? CURVE_POINTS : CURVE_JOINED;
        if (plot->sweep->axes.items[plot->axis].values.count > SMOOTH_POINTS && style == CURVE_JOINED)
            style = CURVE_LINE;
        Curve *curve = figure_add_curve(figure, panel, curve_label(plot, info->path, family), style, colour);
        fill_curve(figure, curve, plot->sweep, plot->axis, family, column);
        add_theory(plot, panel, curve, info->path, family);
    }
}

/* The key names the measured curves first. */
static void move_theory_last(Panel *panel)
{
    Curve **curves = panel->curves.items;
    for (size_t i = 0, measured = 0; i < panel->curves.count; i++) {
        Curve *curve = curves[i];
        if (curve->style == CURVE_THEORY || curve->style == CURVE_GUIDE || curve->style == CURVE_EVENTS)
            continue;
        for (size_t k = i; k > measured; k--)
            curves[k] = curves[k - 1];
        curves[measured++] = curve;
    }
}

void plot_sweep(Figure *figure, const Sweep *sweep, const Sweep *theory, bool columns_were_chosen)
{
    SweepPlot plot = {figure, sweep, theory, plot_axis(sweep)};
    const Axis *axis = &sweep->axes.items[plot.axis];
    plot.families = sweep->point_count / axis->values.count;
    plot.x = (PlotAxis){axis->name, axis->unit, is_geometric(axis)};
    for (size_t i = 0; !is_scale(axis) && i < axis->values.count; i++)
        PUSH(figure->arena, plot.x.categories, axis->values.items[i].text);
    if (plot.x.categories.count)
        plot.x = (PlotAxis){axis->name, .categories = plot.x.categories};

    size_t picked[USUAL_COLUMNS];
    size_t count = columns_were_chosen ? sweep->columns.count : sweep_pick_columns(sweep, picked, USUAL_COLUMNS);
    for (size_t i = 0; i < count; i++)
        add_column(&plot, columns_were_chosen ? i : picked[i]);
    for (size_t i = 0; i < figure->panels.count; i++)
        move_theory_last(figure->panels.items[i]);
}
