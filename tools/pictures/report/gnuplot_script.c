/* A figure in gnuplot's language. */
#include "figure.h"

#include "documents/utf8.h"

#include <ctype.h>
#include <math.h>

/* Okabe and Ito's colours, which the colour-blind can tell apart. Markers and dashes differ too, for greyscale. */
static const char *const colours[MOST_CURVES] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                 "#e69f00", "#56b4e9", "#1f2933", "#7b8794"};
static const int markers[MOST_CURVES] = {7, 5, 9, 13, 11, 6, 4, 8};

typedef struct {
    const PlotAxis *axis;
    double low, high; /* of the data, in base units */
    double unit;      /* what 1 on the axis stands for */
    const char *unit_name;
    bool is_logarithmic;
    bool has_fixed_unit; /* by the model, so its numbers may be long */
} Scale;

/* gnuplot runs what stands in backquotes and expands @, but only before it decodes octal escapes. One that
 * starts with 0 would take in a fourth digit, so digits after an escape are escaped too. */
static void add_quoted(Text *script, const char *text)
{
    text_add(script, "\"");
    bool is_escaped = false;
    for (text = utf8_printable(script->arena, text); *text; text++) {
        unsigned char byte = (unsigned char)*text;
        is_escaped = isdigit(byte) ? is_escaped : byte < 0x80 && !isalpha(byte) && !strchr(" .,:=_-+/()[]%", byte);
        text_format(script, is_escaped ? "\\%03o" : "%c", byte);
        /* Its SVG terminal would pass "&#x" on as a character reference; a zero-width space parts the two. */
        if (byte == '&' && text[1] == '#')
            text_add(script, "\u200b");
    }
    text_add(script, "\"");
}

static void choose_unit(const Figure *figure, Scale *scale)
{
    static const struct {
        const char *base, *name;
        double value, from;
    } units[] = {
        {"s", "ns", 1e-9, 1e-12},      {"s", "µs", 1e-6, 2e-6},
        {"s", "ms", 1e-3, 2e-3},       {"s", "s", 1, 1},
        {"s", "h", 3600, 2e4},         {"s", "d", 86400, 2e6},
        {"B", "kB", 1e3, 5e3},         {"B", "MB", 1e6, 2e6},
        {"B", "GB", 1e9, 2e9},         {"bit/s", "kbit/s", 1e3, 5e3},
        {"bit/s", "Mbit/s", 1e6, 2e6}, {"bit/s", "Gbit/s", 1e9, 2e9},
        {"%", "%", 0.01, 0},
    };
    double largest = fmax(fabs(scale->low), fabs(scale->high));
    scale->unit = 1;
    scale->unit_name = scale->axis->unit ? scale->axis->unit : "";
    for (size_t i = 0; scale->axis->unit && i < COUNT_OF(units); i++) {
        if (same(units[i].base, scale->axis->unit) && largest >= units[i].from) {
            scale->unit = units[i].value;
            scale->unit_name = units[i].name;
        }
    }
    const char *base = scale->axis->unit;
    if (base && shown_unit(base, figure->time_unit) != base) {
        scale->has_fixed_unit = true;
        scale->unit = shown_unit_size(base, figure->time_unit);
        scale->unit_name = arena_format(figure->arena, "%s%s", same(base, "s") ? "" : "1/", figure->time_unit);
    }
    /* A small share reads better as 1e-6 than as 1e-4%. */
    if (scale->is_logarithmic && same(scale->unit_name, "%"))
        *scale = (Scale){scale->axis, scale->low, scale->high, 1, "", true};
}

static double spread_of(Sample sample)
{
    return isfinite(sample.spread) ? sample.spread : 0;
}

static bool is_logarithm(const PlotAxis *axis)
{
    return starts_with(axis->name, "log2 ") && !axis->is_logarithmic;
}

static Scale measure(const Figure *figure, const Panel *panel, const PlotAxis *axis)
{
    Scale scale = {axis, INFINITY, -INFINITY, .is_logarithmic = axis->is_logarithmic};
    for (size_t i = 0; i < panel->curves.count; i++) {
        for (size_t k = 0; k < panel->curves.items[i]->samples.count; k++) {
            Sample sample = panel->curves.items[i]->samples.items[k];
            double value = axis == &panel->x ? sample.x : sample.y;
            if (!isfinite(sample.x + sample.y) || (axis->is_logarithmic && value <= 0))
                continue;
            scale.low = fmin(scale.low, value - (axis == &panel->y && is_logarithm(axis) ? spread_of(sample) : 0));
            scale.high = fmax(scale.high, value + (axis == &panel->y ? spread_of(sample) : 0));
        }
    }
    if (scale.low > scale.high)
        scale = (Scale){axis, 0, 1};
    choose_unit(figure, &scale);
    return scale;
}

static bool has_style(const Panel *panel, CurveStyle style)
{
    for (size_t i = 0; i < panel->curves.count; i++)
        if (panel->curves.items[i]->style == style)
            return true;
    return false;
}

/* gnuplot labels only the powers of ten, of which a short axis may have none. */
static void add_logarithmic_tics(Text *script, char letter, double low, double high)
{
    text_format(script, "set %ctics (%g", letter, round_up(low));
    for (double tic = round_up(low); (tic = round_up(1.5 * tic)) <= high;)
        text_format(script, ", %g", tic);
    text_add(script, ")\n");
}

static void add_axis(Text *script, char letter, const Scale *scale, double low, double high)
{
    const PlotAxis *axis = scale->axis;
    text_format(script, "set %clabel ", letter);
    add_quoted(script,
               *scale->unit_name ? arena_format(script->arena, "%s (%s)", axis->name, scale->unit_name) : axis->name);
    text_format(script, "\n%sset logscale %c\n", scale->is_logarithmic ? "" : "un", letter);
    text_format(script, "set %crange [%.12g:%.12g]\n", letter, low / scale->unit, high / scale->unit);
    text_format(script, "set %ctics %s", letter, axis->categories.count ? "()" : "autofreq norotate");
    size_t letters = 0;
    for (size_t i = 0; i < axis->categories.count; i++)
        letters += strlen(axis->categories.items[i]) + 2;
    text_add(script, letters > 44 ? " rotate by 40 right\nset lmargin 12\n" : letters ? " norotate\n" : "\n");
    if (scale->is_logarithmic && low > 0 && high < 100 * low && round_up(low / scale->unit) <= high / scale->unit)
        add_logarithmic_tics(script, letter, low / scale->unit, high / scale->unit);
}

/* In `set xtics`, a label with % is a format, and is cut short. One that a plot takes from its data is plain text. */
static void add_categories(Text *script, const PlotAxis *axis)
{
    text_format(script, "array names[%zu] = [", axis->categories.count);
    for (size_t i = 0; i < axis->categories.count; i++) {
        add_quoted(script, axis->categories.items[i]);
        text_add(script, i + 1 < axis->categories.count ? ", " : "]\n");
    }
}

static void add_x_axis(Text *script, const Panel *panel, const Scale *x)
{
    double span = x->high - x->low, margin = 0;
    if (panel->x.categories.count) {
        add_categories(script, &panel->x);
        add_axis(script, 'x', x, -0.6, (double)panel->x.categories.count - 0.4);
    } else if (x->is_logarithmic) {
        add_axis(script, 'x', x, x->low / 1.3, x->high * 1.3);
    } else {
        if (has_style(panel, CURVE_BARS))
            margin = span / fmax(1, (double)panel->curves.items[0]->samples.count - 1) / 2;
        else if (has_style(panel, CURVE_POINTS) || has_style(panel, CURVE_JOINED) || has_style(panel, CURVE_CLOUD))
            margin = span / 25;
        if (span == 0)
            margin = x->high == 0 ? 1 : fabs(x->high) / 2;
        add_axis(script, 'x', x, margin == 0 && x->low > 0 && x->low < span / 20 ? 0 : x->low - margin,
                 x->high + margin);
        if (x->has_fixed_unit && span > 0 && (x->high >= 1000 * x->unit || span < 0.1 * x->unit))
            text_format(script, "set xtics %g\n", round_up(span / x->unit / 5));
    }
}

/* From zero, unless the values are logarithms or negative, so that small differences do not look large. */
static void add_y_axis(Text *script, const Scale *y)
{
    if (y->is_logarithmic) {
        add_axis(script, 'y', y, y->low / 2, y->high * 2);
        return;
    }
    double low = y->low < 0 || is_logarithm(y->axis) ? y->low - (y->high - y->low) / 16 : 0;
    add_axis(script, 'y', y, low, y->high > low ? y->high + (y->high - low) / 16 : low + y->unit);
}

static void add_data(Text *script, size_t number, const Curve *curve, const Scale *x, const Scale *y)
{
    text_format(script, "$curve%zu << END\n", number);
    for (size_t i = 0; i < curve->samples.count; i++) {
        Sample sample = curve->samples.items[i];
        if (!isfinite(sample.x + sample.y) || (x->is_logarithmic && sample.x <= 0) ||
            (y->is_logarithmic && sample.y <= 0)) {
            text_add(script, "\n");
            continue;
        }
        double low = sample.y - spread_of(sample);
        text_format(script, "%.10g %.7g %.7g %.7g\n", sample.x / x->unit, sample.y / y->unit,
                    (y->is_logarithmic ? fmax(low, y->low / 2) : low) / y->unit,
                    (sample.y + spread_of(sample)) / y->unit);
    }
    text_add(script, "END\n");
}

static bool has_spread(const Curve *curve)
{
    for (size_t i = 0; i < curve->samples.count; i++)
        if (spread_of(curve->samples.items[i]) > 0)
            return true;
    return false;
}

/* What lies beneath the curve itself: its band, its error bars or the line that joins its points. */
static void add_underlay(Text *script, size_t number, const Curve *curve)
{
    const char *colour = colours[curve->colour % MOST_CURVES];
    if (curve->style == CURVE_JOINED)
        text_format(script, "$curve%zu using 1:2 with lines lw 1.2 lc rgb '%s' notitle, ", number, colour);
    if (!has_spread(curve))
        return;
    if (curve->style == CURVE_LINE)
        text_format(script,
                    "$curve%zu using 1:3:4 with filledcurves fs transparent solid 0.22 noborder lc rgb '%s' notitle, ",
                    number, colour);
    else if (curve->style != CURVE_BARS)
        text_format(script, "$curve%zu using 1:2:3:4 with yerrorbars pt -1 lw 1.4 lc rgb '%s' notitle, ", number,
                    colour);
}

static void add_curve(Text *script, size_t number, const Curve *curve)
{
    static const char *const dashes[] = {"solid", "solid", "(12,4)", "(3,3)", "(12,3,3,3)"};
    size_t colour = curve->colour % MOST_CURVES;
    bool is_dense = curve->samples.count > 150;
    text_format(script, "$curve%zu using 1:2 with ", number);
    switch (curve->style) {
    case CURVE_LINE:
        text_format(script, "lines lw %g dt %s", is_dense ? 1.3 : 2.2,
                    dashes[is_dense ? 0 : colour % COUNT_OF(dashes)]);
        break;
    case CURVE_POINTS:
    case CURVE_JOINED:
        text_format(script, "points pt %d ps 0.9", markers[colour]);
        break;
    case CURVE_CLOUD:
        text_format(script, "points pt 7 ps %g", curve->samples.count > 300 ? 0.35 : 0.65);
        break;
    case CURVE_THEORY:
        text_add(script, "lines lw 1.8");
        break;
    case CURVE_GUIDE:
        text_add(script, "lines lw 1.5 dt (8,5)");
        break;
    case CURVE_STEPS:
        text_add(script, "steps lw 1.8");
        break;
    case CURVE_BARS:
        text_add(script, "boxes fs solid 0.55 noborder");
        break;
    case CURVE_EVENTS:
        text_format(script, "points pt %d ps 1 lw 1.6", colour % 2 ? 2 : 6);
        break;
    }
    text_format(script, " lc rgb '%s' title ", colours[colour]);
    add_quoted(script, curve->label ? curve->label : "");
    if (curve->style == CURVE_BARS && has_spread(curve))
        text_format(script, ", $curve%zu using 1:2:3:4 with yerrorbars pt -1 lw 1.4 lc rgb '#1f2933' notitle", number);
}

static void add_panel(Text *script, const Figure *figure, const Panel *panel)
{
    Scale x = measure(figure, panel, &panel->x), y = measure(figure, panel, &panel->y);
    text_add(script, "set title ");
    add_quoted(script, panel->title ? panel->title : "");
    text_format(script, "\nset grid %sxtics ytics\nset boxwidth %g relative\n",
                has_style(panel, CURVE_BARS) ? "no" : "", panel->x.categories.count ? 0.6 : 0.9);
    add_x_axis(script, panel, &x);
    add_y_axis(script, &y);
    for (size_t i = 0; i < panel->curves.count; i++)
        add_data(script, i, panel->curves.items[i], &x, &y);
    text_add(script, "plot ");
    for (size_t i = 0; i < panel->curves.count; i++)
        add_underlay(script, i, panel->curves.items[i]);
    for (size_t i = 0; i < panel->curves.count; i++) {
        add_curve(script, i, panel->curves.items[i]);
        text_add(script, ", ");
    }
    if (panel->x.categories.count)
        text_add(script, "names using ($1 - 1):(NaN):xticlabels(names[$1]) notitle, ");
    /* Something for gnuplot to plot, even in a panel whose curves are all gaps. */
    text_add(script, "NaN notitle\n");
}

/* Sizes are in CSS pixels. */
static void add_terminal(Text *script, PictureFormat format, double width, double height)
{
    if (format == PICTURE_SVG)
        text_format(script, "set terminal svg size %g,%g dynamic font 'Arial,14' background 'white'", width, height);
    else if (format == PICTURE_PNG)
        text_format(script, "set terminal pngcairo size %g,%g font 'Arial,11' fontscale 2 linewidth 2 pointscale 2.6",
                    2 * width, 2 * height);
    else
        text_format(script, "set terminal pdfcairo size %gin,%gin font 'Arial,16' pointscale 0.7", width / 96,
                    height / 96);
    text_add(script, " noenhanced\n");
}

const char *figure_script(const Figure *figure, PictureFormat format)
{
    Text script = {figure->arena};
    size_t count = figure->panels.count, columns = count == 1 || (figure->is_stacked && count < 4) ? 1 : 2;
    size_t rows = (count + columns - 1) / columns;
    double width = columns == 2 ? 1100 : 760,
           height = count == 1 ? 470 : (columns == 2 ? 360 : 260) * (double)rows + 30;
    text_add(&script, "set encoding utf8\n");
    add_terminal(&script, format, figure->is_small ? 450 : width, figure->is_small ? 320 : height);
    text_add(&script, "set border 3 lc rgb '#616e7c'\nset tics nomirror out scale 0.6,0.3 textcolor rgb '#1f2933'\n"
                      "set grid back lt 1 lw 0.7 lc rgb '#dfe4ea'\nset errorbars 1.2\nset format '%g'\n"
                      "set key above left Left reverse samplen 2 width 1\n");
    /* gnuplot blanks a disc of this size in the middle of each error bar, and takes 0 for 1. */
    text_add(&script, "set pointintervalbox 1e-6\n");
    text_format(&script, "set multiplot layout %zu,%zu", rows, columns);
    if (figure->title) {
        text_add(&script, " title ");
        add_quoted(&script, figure->title);
        /* An empty second line keeps it clear of the key. */
        text_format(&script, " . \"\\n \" font 'Arial Bold,%d'",
                    format == PICTURE_PNG   ? 13
                    : format == PICTURE_SVG ? 16
                                            : 18);
    }
    text_add(&script, columns == 1 && count > 1 ? "\nset lmargin 11\n" : "\n");
    for (size_t i = 0; i < count; i++)
        add_panel(&script, figure, figure->panels.items[i]);
    text_add(&script, "unset multiplot\n");
    return text_string(&script);
}
