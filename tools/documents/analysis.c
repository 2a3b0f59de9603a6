#include "analysis.h"

#include "results.h"

#include <math.h>

enum { MOST_OCTAVES = 62 };

/* Each fitted distribution is a few findings labelled with its rank, and each octave is one. */
typedef VECTOR(Finding) Findings;

static Findings all_findings(Arena *arena, const Analysis *analysis)
{
    Findings all = {0};
    for (size_t i = 0; i < analysis->findings.count; i++)
        PUSH(arena, all, analysis->findings.items[i]);
    PUSH(arena, all, (Finding){"log_scale", NULL, analysis->hurst.intercept, NAN});
    for (unsigned octave = 1; octave <= MOST_OCTAVES; octave++) {
        LogScalePoint point = log_scale_point(analysis->wavelets, octave);
        if (!isnan(point.value))
            PUSH(arena, all, (Finding){arena_format(arena, "log_scale[%u]", octave), NULL, point.value, point.ci95});
    }
    for (size_t i = 0; i < analysis->fits.count; i++) {
        const Fit *fit = &analysis->fits.items[i];
        PUSH(arena, all,
             (Finding){arena_format(arena, "fit_distance[%zu]", i + 1), NULL, fit->distance, NAN, fit->source});
        PUSH(arena, all,
             (Finding){arena_format(arena, "fit_p99_error[%zu]", i + 1), "%", fit->p99_error, NAN, fit->source});
    }
    return all;
}

static void write_findings(Writer *writer, const Analysis *analysis)
{
    static const SheetColumn columns[] = {METRIC_COLUMNS};
    if (!open_sheet(writer, &(Sheet){"metrics", columns, COUNT_OF(columns), FORMAT_DATA, .is_keyed = true}))
        return;
    Findings all = all_findings(writer_arena(writer), analysis);
    if (analysis->choice && writer_is(writer, FORMAT_CSV))
        PUSH(writer_arena(writer), all, (Finding){"distribution", NULL, NAN, NAN, analysis->choice});
    for (const Finding *finding = all.items; finding < all.items + all.count; finding++) {
        open_row(writer);
        write_metric_cells(writer, finding->name,
                           (MetricValue){finding->value, finding->ci95, finding->unit, finding->note});
        close_row(writer);
    }
    close_sheet(writer);
}

static void write_fits(Writer *writer, const Analysis *analysis)
{
    Arena *arena = writer_arena(writer);
    Grid grid = {arena, 2};
    grid_row(&grid);
    grid_left(&grid, "distribution");
    grid_right(&grid, "distance");
    grid_right(&grid, "p99");
    grid_right(&grid, "error");
    for (size_t i = 0; i < analysis->fits.count; i++) {
        const Fit *fit = &analysis->fits.items[i];
        grid_row(&grid);
        grid_left(&grid, fit->source);
        grid_right(&grid, arena_format(arena, "%.4f", fit->distance));
        grid_right(&grid, readable_value(arena, fit->p99, *analysis->unit ? analysis->unit : NULL));
        grid_right(&grid, isfinite(fit->p99_error) ? arena_format(arena, "%+.1f%%", 100 * fit->p99_error) : "-");
        grid_left(&grid, fit->fits ? "fits" : "");
    }
    write_sentence(writer, "\nFitted distributions, best first:\n");
    write_grid(writer, &grid);
    bool fits = analysis->fits.count > 0 && analysis->fits.items[0].fits;
    write_sentence(
        writer, "\n%s\n  %s\n",
        fits ? "To paste into a model:" : "The best does not fit. To draw from the data instead:", analysis->choice);
}

static void write_summary(Writer *writer, const Analysis *analysis)
{
    static const char *const kinds[] = {"a series", "a trace of times and sizes", "a packet capture"};
    Arena *arena = writer_arena(writer);
    write_sentence(writer, "%s: %s\n\n", analysis->question.path, kinds[analysis->kind]);
    Grid grid = {arena, 2};
    for (size_t i = 0; i < analysis->findings.count; i++) {
        const Finding *finding = &analysis->findings.items[i];
        grid_row(&grid);
        grid_left(&grid, finding->name);
        grid_right(&grid, readable_value(arena, finding->value, finding->unit));
        grid_left(&grid, finding->note ? finding->note : readable_interval(arena, finding->ci95, finding->unit));
    }
    write_grid(writer, &grid);
    if (analysis->choice)
        write_fits(writer, analysis);
}

void write_analysis(Writer *writer, const void *analysis)
{
    static const char *const kinds[] = {"series", "trace", "capture"};
    const Analysis *self = analysis;
    text_field(writer, "file", self->question.path);
    text_field(writer, "kind", kinds[self->kind]);
    write_findings(writer, self);
    if (self->choice) {
        break_line(writer, 1);
        text_field(writer, "distribution", self->choice);
    }
    write_summary(writer, self);
}
