/* An analysis as a table, JSON or CSV. */
#include "analysis/analysis.h"
#include "grid.h"
#include "writing.h"

#include <math.h>

enum { MOST_OCTAVES = 62 };

/* Each fitted distribution is a few findings labelled with its rank, and each octave is one. */
typedef VECTOR(Finding) Findings;

static Findings all_findings(const Analysis *analysis)
{
    Arena *arena = analysis->arena;
    Findings all = {0};
    for (size_t i = 0; i < analysis->findings.count; i++)
        PUSH(arena, all, analysis->findings.items[i]);
    PUSH(arena, all, (Finding){"log_scale", NULL, analysis->hurst.intercept, NAN});
    for (unsigned octave = 1; octave <= MOST_OCTAVES; octave++) {
        OrrLogScalePoint point = orr_log_scale_point(analysis->wavelets, octave);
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

static void write_as_json(FILE *stream, const Analysis *analysis)
{
    static const char *const kinds[] = {"series", "trace", "capture"};
    write_json_start(stream);
    fputs(", \"file\": ", stream);
    write_json_text(stream, analysis->question.path);
    fprintf(stream, ", \"kind\": \"%s\",\n \"metrics\": {", kinds[analysis->kind]);
    Findings all = all_findings(analysis);
    for (size_t i = 0; i < all.count; i++) {
        const Finding *finding = &all.items[i];
        fputs(i > 0 ? ",\n  " : "\n  ", stream);
        write_json_metric(stream, finding->name, finding->value, finding->ci95, finding->unit, finding->note);
    }
    fputs("}", stream);
    if (analysis->choice) {
        fputs(",\n \"distribution\": ", stream);
        write_json_text(stream, analysis->choice);
    }
    write_json_end(stream, analysis->arena, analysis->diagnostics);
}

static void write_as_csv(FILE *stream, const Analysis *analysis)
{
    fputs("metric,value,ci95,unit,note\n", stream);
    Findings all = all_findings(analysis);
    if (analysis->choice)
        PUSH(analysis->arena, all, (Finding){"distribution", NULL, NAN, NAN, analysis->choice});
    for (const Finding *finding = all.items; finding < all.items + all.count; finding++) {
        fputs(finding->name, stream);
        write_csv_number(stream, finding->value);
        write_csv_number(stream, finding->ci95);
        write_csv_field(stream, exported_unit(finding->unit));
        write_csv_field(stream, finding->note);
        putc('\n', stream);
    }
}

static void write_fits(FILE *stream, const Analysis *analysis)
{
    Arena *arena = analysis->arena;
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
    fputs("\nFitted distributions, best first:\n", stream);
    grid_print(&grid, stream);
    bool fits = analysis->fits.count > 0 && analysis->fits.items[0].fits;
    fprintf(
        stream, "\n%s\n  %s\n",
        fits ? "To paste into a model:" : "The best does not fit. To draw from the data instead:", analysis->choice);
}

static void write_as_table(FILE *stream, const Analysis *analysis)
{
    static const char *const kinds[] = {"a series", "a trace of times and sizes", "a packet capture"};
    Arena *arena = analysis->arena;
    fprintf(stream, "%s: %s\n\n", analysis->question.path, kinds[analysis->kind]);
    Grid grid = {arena, 2};
    for (size_t i = 0; i < analysis->findings.count; i++) {
        const Finding *finding = &analysis->findings.items[i];
        grid_row(&grid);
        grid_left(&grid, finding->name);
        grid_right(&grid, readable_value(arena, finding->value, finding->unit));
        grid_left(&grid, finding->note ? finding->note : readable_interval(arena, finding->ci95, finding->unit));
    }
    grid_print(&grid, stream);
    if (analysis->choice)
        write_fits(stream, analysis);
}

Status write_analysis(Invocation *invocation, Destination *destination, const Analysis *analysis)
{
    static void (*const writers[])(FILE *, const Analysis *) = {
        [FORMAT_TABLE] = write_as_table, [FORMAT_JSON] = write_as_json, [FORMAT_CSV] = write_as_csv};
    FILE *stream = destination_open(invocation, destination);
    if (!stream)
        return STATUS_FAILED;
    writers[destination->format](stream, analysis);
    return destination_close(invocation, destination, STATUS_DONE);
}
