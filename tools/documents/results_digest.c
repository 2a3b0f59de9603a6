/* Results for people: the main values, with series and histograms if they were asked for. */
#include "digest.h"
#include "results.h"

#include <math.h>

enum { MOST_COLUMNS = 7, SERIES_SIDE_BY_SIDE = 4, MOST_SERIES = 16, HISTOGRAM_ROWS = 16, HISTOGRAM_WIDTH = 40 };

typedef struct {
    Writer *writer;
    Arena *arena;
    const Results *results;
    Strings show;
} Writing;

void write_results_heading(Writer *writer, const Results *results)
{
    const Model *model = results->model;
    if (model->graph.method != ORR_SIMULATION) {
        write_sentence(writer, "%s: by %s\n", model->name, method_title(model->graph.method));
        return;
    }
    write_sentence(writer, "%s: %s", model->name, results->partial ? "PARTIAL, " : "");
    if (results->replications > 1)
        write_sentence(writer, "%s replications of ",
                       readable_value(writer_arena(writer), (double)results->replications, NULL));
    write_sentence(writer, "%s simulated", time_text(model, results->reached, 6).text);
    if (results->warmup > 0)
        write_sentence(writer, ", the first %s as warm-up", time_text(model, results->warmup, 6).text);
    write_sentence(writer, ", seed %llu, %s events\n", (unsigned long long)model->seed,
                   readable_value(writer_arena(writer), (double)results->events, NULL));
    const RunSpread *spread = &results->spread;
    if (spread->threads > 1)
        write_sentence(writer, "%zu regions on %u threads, with a parallelism of %.3g\n", spread->regions,
                       spread->threads, spread->parallelism);
}

static const char *path_of(Arena *arena, const Metric *metric)
{
    return metric_path(metric, &(Text){arena});
}

static void write_list(const Writing *writing, const Digest *digest)
{
    const Results *results = writing->results;
    Arena *arena = writing->arena;
    Grid grid = {arena};
    size_t owners = 0;
    for (size_t i = 0; i < digest->metrics.count; i++)
        owners += !i || !same(digest->metrics.items[i].owner, digest->metrics.items[i - 1].owner);
    for (size_t i = 0; i < digest->metrics.count; i++) {
        const Metric *metric = &digest->metrics.items[i];
        if (!i || (digest->metrics.count > 2 * owners && !same(metric->owner, metric[-1].owner)))
            grid_row(&grid);
        grid_row(&grid);
        grid_left(&grid, path_of(arena, metric));
        MetricValue estimate = estimate_in(results, metric);
        grid_right(&grid, readable_estimate(arena, &estimate));
        grid_left(&grid, readable_error(arena, &estimate));
        grid_left(&grid, footnote_mark(writing->writer, results->notes[metric->slot]));
    }
    write_grid(writing->writer, &grid);
    if (digest->metrics_omitted)
        write_sentence(writing->writer, "... and %zu more; --show picks among them\n", digest->metrics_omitted);
}

/* The first few main metrics that some owner has a value for. */
static Strings columns_of(const Writing *writing, const Family *family)
{
    Strings columns = {0};
    Map seen = {0};
    for (size_t row = 0; row < family->shown.count; row++) {
        for (size_t i = family->shown.items[row].first; i < family->shown.items[row].end; i++) {
            Metric metric = catalog_metric(writing->results->catalog, i);
            if (columns.count == MOST_COLUMNS || !metric_is_main(&metric) || metric.label ||
                isnan(writing->results->values[metric.slot]) || map_get(&seen, metric.name))
                continue;
            map_put(writing->arena, &seen, metric.name, &seen);
            PUSH(writing->arena, columns, metric.name);
        }
    }
    return columns;
}

static void add_owner_row(const Writing *writing, Grid *grid, const char *owner, Strings columns)
{
    const Results *results = writing->results;
    Text marks = {grid->arena};
    grid_row(grid);
    grid_left(grid, owner);
    for (size_t i = 0; i < columns.count; i++) {
        Metric metric;
        if (!catalog_find(results->catalog, arena_format(grid->arena, "%s.%s", owner, columns.items[i]), &metric)) {
            grid_right(grid, "-");
            continue;
        }
        MetricValue estimate = estimate_in(results, &metric);
        const char *bound = readable_bound(grid->arena, &estimate);
        grid_right(grid, bound ? bound : readable_estimate(grid->arena, &estimate));
        const char *mark = footnote_mark(writing->writer, results->notes[metric.slot]);
        text_add(&marks, strstr(text_string(&marks), mark) ? "" : mark);
    }
    grid_left(grid, text_string(&marks));
}

static void write_family(const Writing *writing, const Family *family)
{
    Strings columns = columns_of(writing, family);
    Grid grid = {writing->arena};
    grid_row(&grid);
    grid_row(&grid);
    grid_left(&grid, family->shown.count == family->members.count
                         ? ""
                         : arena_format(writing->arena, "%s %zu of %s", family->has_utilization ? "busiest" : "first",
                                        family->shown.count,
                                        readable_value(writing->arena, (double)family->members.count, NULL)));
    for (size_t i = 0; i < columns.count; i++)
        grid_right(&grid, columns.items[i]);
    for (size_t i = 0; i < family->shown.count; i++)
        add_owner_row(writing, &grid, family->shown.items[i].name, columns);
    write_grid(writing->writer, &grid);
}

static void write_series_block(const Writing *writing, const Metric *metrics, size_t count)
{
    const Results *results = writing->results;
    Arena *arena = writing->arena;
    Grid grid = {arena};
    grid_row(&grid);
    grid_row(&grid);
    grid_right(&grid, "time");
    for (size_t i = 0; i < count; i++) {
        grid_right(&grid, path_of(arena, &metrics[i]));
        grid_left(&grid, "");
    }
    for (size_t point = 0; point < results->times.count; point++) {
        grid_row(&grid);
        grid_right(&grid, arena_string(arena, time_text(results->model, results->times.items[point], 9).text));
        for (size_t i = 0; i < count; i++) {
            const Series *series = results_series(results, metrics[i].slot);
            const char *unit = shown_unit(metrics[i].info->unit, results->model->graph.time_unit);
            grid_right(&grid, readable_value(arena, series->values[point], unit));
            grid_left(&grid, readable_interval(arena, series->ci95[point], unit));
        }
    }
    write_grid(writing->writer, &grid);
}

static void write_series(const Writing *writing)
{
    VECTOR(Metric) metrics = {0};
    Selection selection = {writing->results->catalog, writing->show, {writing->arena}};
    while (selection_next(&selection))
        if (results_series(writing->results, selection.metric.slot) &&
            (writing->show.count || metric_is_main(&selection.metric)))
            PUSH(writing->arena, metrics, selection.metric);
    size_t count = writing->show.count || metrics.count < MOST_SERIES ? metrics.count : MOST_SERIES;
    for (size_t i = 0; i < count; i += SERIES_SIDE_BY_SIDE)
        write_series_block(writing, metrics.items + i,
                           count - i < SERIES_SIDE_BY_SIDE ? count - i : SERIES_SIDE_BY_SIDE);
    if (count < metrics.count)
        write_sentence(writing->writer, "... and %zu more series; --show picks among them\n", metrics.count - count);
}

/* 1, 2 or 5 times a power of ten of `unit`, so that the rows reach the 99th percentile. */
static double bin_width(Buckets buckets, double total, double unit)
{
    double reach = 0, below = 0;
    for (size_t i = 0; i < buckets.count && below < 0.99 * total; i++) {
        below += buckets.items[i].count;
        reach = buckets.items[i].high;
    }
    double least = reach > 0 ? reach / unit / HISTOGRAM_ROWS : 1, power = pow(10, floor(log10(least)));
    return unit * power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void write_histogram(const Writing *writing, const Metric *metric, Buckets buckets)
{
    Arena *arena = writing->arena;
    double bins[HISTOGRAM_ROWS + 1] = {0}, total = 0, tallest = 0;
    for (size_t i = 0; i < buckets.count; i++)
        total += buckets.items[i].count;
    const char *time_unit = writing->results->model->graph.time_unit;
    double width = bin_width(buckets, total, shown_unit_size(metric->info->unit, time_unit));
    size_t used = 0;
    for (size_t i = 0; i < buckets.count; i++) {
        size_t bin = (size_t)fmin((buckets.items[i].low + buckets.items[i].high) / 2 / width, HISTOGRAM_ROWS);
        bins[bin] += buckets.items[i].count;
        tallest = fmax(tallest, bins[bin]);
        used = bin + 1;
    }
    write_sentence(writing->writer, "\n%s, %s observations\n", path_of(arena, metric),
                   readable_value(arena, total, NULL));
    Grid grid = {arena, .indent = 2};
    for (size_t bin = 0; bin < used; bin++) {
        size_t length = (size_t)lround(HISTOGRAM_WIDTH * bins[bin] / tallest);
        grid_row(&grid);
        grid_left(&grid, "from");
        grid_right(&grid, readable_value(arena, (double)bin * width, shown_unit(metric->info->unit, time_unit)));
        grid_right(&grid, arena_format(arena, "%.2f%%", 100 * bins[bin] / total));
        grid_left(&grid, memset(ARENA_NEW(arena, char, length + 1), '#', length));
    }
    write_grid(writing->writer, &grid);
}

static void write_histograms(const Writing *writing)
{
    const Results *results = writing->results;
    for (Selection selection = {results->catalog, results->histogram_globs, {writing->arena}};
         selection_next(&selection);) {
        const MetricHistogram *histogram = results_histogram(results, selection.metric.slot);
        if (histogram)
            write_histogram(writing, &selection.metric, histogram->buckets);
    }
}

static void write_hint(const Writing *writing, const Digest *digest)
{
    if (!digest->families.count && !digest->omitted.count)
        return;
    write_sentence(writing->writer, "\nFor every value with its interval:");
    for (size_t i = 0; i < digest->families.count && i < 2; i++)
        write_sentence(writing->writer, " --show '%s'", digest->families.items[i]->glob);
    for (size_t i = 0; i < digest->omitted.count && i < 2; i++)
        write_sentence(writing->writer, " --show '%s'", digest->omitted.items[i]->glob);
    write_sentence(writing->writer, ", or --format csv\n");
}

/* Only for one that was asked for, as most links of a network lose nothing. */
static void point_to_splitting(const Writing *writing, const Digest *digest)
{
    if (!writing->show.count || writing->results->imprecise || writing->results->partial)
        return;
    for (size_t i = 0; i < digest->metrics.count; i++) {
        const Metric *metric = &digest->metrics.items[i];
        MetricValue estimate = estimate_in(writing->results, metric);
        if (!same(metric->name, "loss") || estimate.note || bound_of(&estimate) != BOUND_UPPER)
            continue;
        const char *path = path_of(writing->arena, metric);
        write_sentence(writing->writer, "\nNo loss was seen; --rare %s%s%s estimates one by splitting\n",
                       strchr(path, '[') ? "'" : "", path, strchr(path, '[') ? "'" : "");
        return;
    }
}

void write_results_digest(Writer *writer, const ShownResults *shown)
{
    if (!writer_is(writer, FORMAT_TABLE))
        return;
    const Results *results = shown->results;
    Writing writing = {writer, writer_arena(writer), results, shown->show};
    Digest digest = digest_create(results, shown->show, writing.arena);
    write_list(&writing, &digest);
    for (size_t i = 0; i < digest.families.count; i++)
        write_family(&writing, digest.families.items[i]);
    write_footnotes(writer);
    if (results->series.count)
        write_series(&writing);
    if (results->histograms.count)
        write_histograms(&writing);
    write_hint(&writing, &digest);
    point_to_splitting(&writing, &digest);
}
