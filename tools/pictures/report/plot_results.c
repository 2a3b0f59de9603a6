/* Plots of one study's results. */
#include "plots.h"

#include <math.h>

enum { BINS = 40, MOST_WHOLE_BINS = 60, MOST_BARS = 24, USUAL_PANELS = 3, MOST_FLOWS = 3000 };

/* What is plotted unasked, in order of preference. */
static const char *const telling_names[] = {"in_system",  "wait",         "utilization", "loss",
                                            "throughput", "queue_length", "latency",     "rate"};

static const char *curve_name(Arena *arena, const Metric *metric)
{
    const char *owner = *metric->owner ? metric->owner : metric->name;
    return metric->label ? arena_format(arena, "%s [%s]", owner, metric->label) : owner;
}

typedef struct {
    Metric metric;
    double size;
} PlotCandidate;

typedef VECTOR(PlotCandidate) Candidates;

static int by_size_descending(const void *a, const void *b)
{
    const PlotCandidate *first = a, *second = b;
    return first->size != second->size ? (first->size < second->size ? 1 : -1)
                                       : natural_compare(first->metric.owner, second->metric.owner);
}

/* The selected metrics of one name, or of any if that is NULL. If there are more than `most`, the largest come first.
 */
static Candidates candidates(Arena *arena, const Results *results, Strings show, const char *name, size_t most)
{
    Candidates found = {0};
    bool is_all_zero = true;
    for (Selection selection = {results->catalog, show, {arena}}; selection_next(&selection);) {
        Metric metric = selection.metric;
        double value = results->values[metric.slot];
        if (name && (!same(metric.name, name) || metric.info->detail || metric.label))
            continue;
        PUSH(arena, found, (PlotCandidate){metric, isnan(value) ? -INFINITY : value});
        is_all_zero &= !(fabs(value) > 0);
    }
    if (found.count > most && name)
        sort(found.items, found.count, sizeof *found.items, by_size_descending);
    if (name && is_all_zero)
        found.count = 0;
    return found;
}

static void add_series(Figure *figure, const Results *results, const Metric *metric, bool over_windows)
{
    const Series *series = results_series(results, metric->slot);
    bool is_defined = false;
    for (size_t i = 0; series && i < results->times.count; i++)
        is_defined |= isfinite(series->values[i]);
    Panel *panel = is_defined
                       ? figure_panel_for(figure, (PlotAxis){"time", "s"}, (PlotAxis){metric->name, metric->info->unit})
                       : NULL;
    if (!panel)
        return;
    const double *times = results->times.items;
    Curve *curve = figure_add_curve(figure, panel, curve_name(figure->arena, metric),
                                    results->times.count < 8 ? CURVE_JOINED : CURVE_LINE, panel->curves.count);
    for (size_t i = 0; i < results->times.count; i++) {
        double start = !over_windows ? times[i] : i ? times[i - 1] : results->warmup;
        figure_add_sample(figure, curve, (start + times[i]) / 2, series->values[i], series->ci95[i]);
    }
}

void plot_series(Figure *figure, const Results *results, Strings show, bool over_windows)
{
    figure->is_stacked = true;
    size_t before = figure->panels.count;
    for (size_t i = 0; !show.count && i < COUNT_OF(telling_names) && figure->panels.count < before + USUAL_PANELS;
         i++) {
        Candidates found = candidates(figure->arena, results, show, telling_names[i], MOST_CURVES / 2);
        for (size_t k = 0; k < found.count && k < MOST_CURVES / 2; k++)
            add_series(figure, results, &found.items[k].metric, over_windows);
    }
    bool has_usual = figure->panels.count > before;
    for (Selection selection = {results->catalog, show, {figure->arena}}; !has_usual && selection_next(&selection);)
        add_series(figure, results, &selection.metric, over_windows);
    if (figure->panels.count > before)
        figure_match_colours(
            &(Figure){figure->arena, .panels = {figure->panels.items + before, figure->panels.count - before}});
}

static void add_bar(Figure *figure, const Results *results, const Metric *metric)
{
    if (!isfinite(results->values[metric->slot]))
        return;
    Panel *panel = figure_panel_for(figure, (PlotAxis){""}, (PlotAxis){metric->name, metric->info->unit});
    if (!panel || panel->x.categories.count == MOST_BARS) {
        figure->curves_omitted += panel != NULL;
        return;
    }
    if (!panel->curves.count)
        figure_add_curve(figure, panel, NULL, CURVE_BARS, 0);
    figure_add_sample(figure, panel->curves.items[0], (double)panel->x.categories.count, results->values[metric->slot],
                      results->ci95[metric->slot]);
    PUSH(figure->arena, panel->x.categories, curve_name(figure->arena, metric));
    if (results->too_short[metric->slot])
        panel->title = "no whisker: no interval that can be trusted";
}

/* Bars that are all one block's, such as "trunk [0]" and "trunk [10]", go by their labels, and the block names the
 * axis. */
static void shorten_bar_names(Arena *arena, PlotAxis *axis)
{
    const char **names = axis->categories.items, *bracket = axis->categories.count > 1 ? strstr(names[0], " [") : NULL;
    if (!bracket)
        return;
    size_t owner_length = (size_t)(bracket - names[0]), start = owner_length + strlen(" [");
    for (size_t i = 1; i < axis->categories.count; i++)
        if (strncmp(names[i], names[0], start) != 0)
            return;
    axis->name = arena_substring(arena, names[0], owner_length);
    for (size_t i = 0; i < axis->categories.count; i++)
        names[i] = arena_substring(arena, names[i] + start, strlen(names[i] + start) - 1);
}

void plot_values(Figure *figure, const Results *results, Strings show)
{
    for (size_t i = 0; !show.count && i < COUNT_OF(telling_names) && figure->panels.count <= USUAL_PANELS; i++) {
        Candidates found = candidates(figure->arena, results, show, telling_names[i], MOST_BARS / 2);
        for (size_t k = 0; k < found.count && k < MOST_BARS / 2; k++)
            add_bar(figure, results, &found.items[k].metric);
    }
    if (figure->panels.count)
        return;
    for (Selection selection = {results->catalog, show, {figure->arena}}; selection_next(&selection);)
        add_bar(figure, results, &selection.metric);
    for (size_t i = 0; i < figure->panels.count; i++)
        shorten_bar_names(figure->arena, &figure->panels.items[i]->x);
}

/* ---- Histograms ---- */

static bool holds_whole_numbers(const Metric *metric, Buckets buckets)
{
    bool is_whole = !metric->info->unit;
    for (size_t i = 0; i < buckets.count; i++)
        is_whole &= buckets.items[i].low == floor(buckets.items[i].low);
    return is_whole || metric->info->whole;
}

/* How much of a bucket lies in a bin, if its observations are spread evenly. */
static double overlap(Bucket bucket, double low, double high, bool is_whole)
{
    if (is_whole && bucket.high - bucket.low <= 1)
        return bucket.low >= low && bucket.low < high ? bucket.count : 0;
    if (bucket.high == bucket.low)
        return 0;
    return bucket.count * fmax(0, fmin(bucket.high, high) - fmax(bucket.low, low)) / (bucket.high - bucket.low);
}

void plot_histogram(Figure *figure, const Results *results, const Metric *metric)
{
    const MetricHistogram *histogram = results_histogram(results, metric->slot);
    if (!histogram || !histogram->buckets.count)
        return;
    Buckets buckets = histogram->buckets;
    bool is_whole = holds_whole_numbers(metric, buckets);
    double total = 0, below = 0, top = 0, zeros = !is_whole && buckets.items[0].high == 0 ? buckets.items[0].count : 0;
    for (size_t i = 0; i < buckets.count; i++)
        total += buckets.items[i].count;
    /* The far tail would squeeze the rest into a corner. */
    for (size_t i = 0; i < buckets.count && (i == 0 || below - zeros < 0.995 * (total - zeros)); i++) {
        below += buckets.items[i].count;
        top = is_whole ? buckets.items[i].low + 1 : buckets.items[i].high;
    }
    if (zeros == total || !isfinite(top))
        return;
    const char *time_unit = results->model->graph.time_unit;
    double unit = shown_unit_size(metric->info->unit, time_unit);
    double width = is_whole ? fmax(1, round_up(top / MOST_WHOLE_BINS)) : unit * round_up(top / unit / BINS / 1.5),
           shown = zeros;
    const char *path = arena_string(figure->arena, metric_path(metric, &(Text){figure->arena}));
    Panel *panel = figure_add_panel(figure, (PlotAxis){path, metric->info->unit}, (PlotAxis){"share", "%"});
    Curve *curve = figure_add_curve(figure, panel, NULL, CURVE_BARS, 0);
    for (int bin = 0; bin * width < top; bin++) {
        double count = 0;
        for (size_t i = 0; i < buckets.count; i++)
            count += overlap(buckets.items[i], bin * width, (bin + 1) * width, is_whole);
        figure_add_sample(figure, curve, (bin + 0.5) * width - (is_whole ? 0.5 : 0), count / total, 0);
        shown += count;
    }
    Text title = {figure->arena};
    if (zeros > 0)
        text_format(&title, "%s exactly 0", quantity_text(zeros / total, "%", 3).text);
    if (shown < total * (1 - 1e-9))
        text_format(
            &title, "%s%s above %s", zeros > 0 ? ", " : "", quantity_text(1 - shown / total, "%", 2).text,
            quantity_text((double)curve->samples.count * width - is_whole, shown_unit(metric->info->unit, time_unit), 3)
                .text);
    panel->title = title.count ? arena_format(figure->arena, "not drawn: %s", text_string(&title)) : NULL;
}

/* ---- Networks ---- */

static double owner_value(Arena *arena, const Results *results, const char *owner, const char *name, double *ci95)
{
    Metric metric;
    bool exists = catalog_find(results->catalog, arena_format(arena, "%s.%s", owner, name), &metric);
    if (ci95)
        *ci95 = exists ? results->ci95[metric.slot] : NAN;
    return exists ? results->values[metric.slot] : NAN;
}

void plot_targets(Figure *figure, const Results *results)
{
    const char *glob = "flow[*].target";
    Candidates flows = candidates(figure->arena, results, (Strings){&glob, 1}, NULL, 0);
    sort(flows.items, flows.count, sizeof *flows.items, by_size_descending);
    while (flows.count && !(flows.items[flows.count - 1].size > 0))
        flows.count--;
    if (!flows.count)
        return;
    size_t count = flows.count < MOST_FLOWS ? flows.count : MOST_FLOWS;
    double high = flows.items[0].size, low = flows.items[count - 1].size;
    bool is_wide = high > 30 * low;
    Panel *panel = figure_add_panel(figure, (PlotAxis){"target", "bit/s", is_wide},
                                    (PlotAxis){"measured throughput", "bit/s", is_wide});
    Curve *diagonal = figure_add_curve(figure, panel, "on target", CURVE_GUIDE, MOST_CURVES - 1);
    figure_add_sample(figure, diagonal, is_wide ? low : 0, is_wide ? low : 0, 0);
    figure_add_sample(figure, diagonal, high, high, 0);
    Curve *curve = figure_add_curve(figure, panel, NULL, count > MOST_BARS ? CURVE_CLOUD : CURVE_POINTS, 0);
    size_t silent = 0;
    for (size_t i = 0; i < count; i++) {
        double ci95 = NAN,
               measured = owner_value(figure->arena, results, flows.items[i].metric.owner, "throughput", &ci95);
        figure_add_sample(figure, curve, flows.items[i].size, measured, count > MOST_BARS ? 0 : ci95);
        silent += is_wide && !(measured > 0);
    }
    curve->label =
        arena_format(figure->arena, "%s%zu flow%s%s", count < flows.count ? "the largest " : "", count,
                     count == 1 ? "" : "s", silent ? arena_format(figure->arena, " (%zu at 0)", silent) : "");
}

/* ---- The log-scale diagram ---- */

void plot_log_scale(Figure *figure, const LogScale *diagram)
{
    Arena *arena = figure->arena;
    bool is_timed = diagram->window > 0;
    PlotAxis x = {is_timed ? "time scale" : "scale (samples)", is_timed ? "s" : NULL, true};
    Panel *panel = figure_panel_for(figure, x, (PlotAxis){"log2 of wavelet energy"});
    if (!panel)
        return;
    size_t colour = panel->curves.count ? panel->curves.items[panel->curves.count - 1]->colour + 1 : 0;
    Curve *points = figure_add_curve(figure, panel, diagram->name, CURVE_POINTS, colour);
    double unit = is_timed ? diagram->window : 1, slope = 2 * diagram->hurst - 1, weights = 0, intercept = 0;
    for (unsigned octave = 1; octave <= MOST_OCTAVES; octave++) {
        double value = diagram->values[octave], ci95 = diagram->ci95[octave];
        figure_add_sample(figure, points, ldexp(unit, (int)octave), value, ci95);
        if (octave >= diagram->first_octave && octave <= diagram->last_octave && isfinite(value) && ci95 > 0) {
            weights += 1 / (ci95 * ci95);
            intercept += (value - slope * octave) / (ci95 * ci95);
        }
    }
    if (!isfinite(intercept / weights))
        return;
    const char *interval = isfinite(diagram->hurst_ci95) ? arena_format(arena, " ± %.2f", diagram->hurst_ci95) : "";
    Curve *line = figure_add_curve(figure, panel, arena_format(arena, "H = %.2f%s", diagram->hurst, interval),
                                   CURVE_THEORY, colour);
    unsigned ends[] = {diagram->first_octave, diagram->last_octave};
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        figure_add_sample(figure, line, ldexp(unit, (int)ends[i]), intercept / weights + slope * ends[i], 0);
}

void plot_probe(Figure *figure, const Results *results, const char *owner)
{
    Arena *arena = figure->arena;
    LogScale diagram = {owner, .window = owner_value(arena, results, owner, "window", NULL)};
    for (unsigned octave = 1; octave <= MOST_OCTAVES; octave++)
        diagram.values[octave] =
            owner_value(arena, results, owner, arena_format(arena, "log_scale[%u]", octave), &diagram.ci95[octave]);
    diagram.hurst = owner_value(arena, results, owner, "hurst", &diagram.hurst_ci95);
    diagram.first_octave = (unsigned)lround(fmax(0, owner_value(arena, results, owner, "hurst_first_octave", NULL)));
    diagram.last_octave = (unsigned)lround(fmax(0, owner_value(arena, results, owner, "hurst_last_octave", NULL)));
    if (isfinite(diagram.values[1]))
        plot_log_scale(figure, &diagram);
}
