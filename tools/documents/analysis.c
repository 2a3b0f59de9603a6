#include "analysis.h"

#include "profile.h"
#include "results.h"

#include <math.h>

enum { MOST_OCTAVES = 62 };

static void add_group_findings(Arena *arena, Findings *all, const DataGroup *group)
{
    for (size_t i = 0; i < group->findings.count; i++) {
        Finding finding = group->findings.items[i];
        finding.name = arena_format(arena, "%s[%s]", finding.name, group->name);
        PUSH(arena, *all, finding);
    }
    if (group->law)
        PUSH(arena, *all, (Finding){arena_format(arena, "fits[%s]", group->name), NULL, group->fits, NAN, group->law});
}

/* Each fitted distribution is a few findings labelled with its rank, and each octave is one. */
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
    for (size_t i = 0; i < analysis->groups.count; i++)
        add_group_findings(arena, &all, &analysis->groups.items[i]);
    add_profile_findings(arena, &all, analysis);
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

/* A column that says the same of every group, or nothing, is left out. */
static bool is_worth_a_column(const Finding *finding, const Analysis *analysis)
{
    for (size_t i = 0; i < analysis->findings.count; i++)
        if (same(analysis->findings.items[i].name, finding->name))
            return !isnan(analysis->findings.items[i].value) && !same(finding->name, "duration");
    return true;
}

static void write_groups(Writer *writer, const Analysis *analysis)
{
    Arena *arena = writer_arena(writer);
    const DataGroup *groups = analysis->groups.items;
    Grid grid = {arena, 2};
    grid_row(&grid);
    grid_left(&grid, analysis->question.by);
    for (size_t k = 0; k < groups->findings.count; k++)
        if (is_worth_a_column(&groups->findings.items[k], analysis))
            grid_right(&grid, groups->findings.items[k].name);
    Text misfits = {arena};
    for (const DataGroup *group = groups; group < groups + analysis->groups.count; group++) {
        grid_row(&grid);
        grid_left(&grid, group->name);
        for (const Finding *finding = group->findings.items; finding < group->findings.items + group->findings.count;
             finding++)
            if (is_worth_a_column(finding, analysis))
                grid_right(&grid, readable_value(arena, finding->value, finding->unit));
        if (!group->fits)
            text_format(&misfits, "%s%s", misfits.count ? ", " : "", group->name);
    }
    write_sentence(writer, "\n");
    write_grid(writer, &grid);
    if (analysis->choice)
        write_sentence(writer, "\nTo paste into a model:\n  %s\n", analysis->choice);
    if (analysis->choice && misfits.count > 0)
        write_sentence(writer, "The best law does not fit for: %s. A TraceSource can replay the values themselves.\n",
                       text_string(&misfits));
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
    if (analysis->groups.count > 0)
        write_groups(writer, analysis);
    else if (analysis->choice)
        write_fits(writer, analysis);
    if (analysis->bins.count > 0 && writer_is(writer, FORMAT_TABLE))
        write_profile(writer, analysis);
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
    if (self->bins.count > 0 && writer_is(writer, FORMAT_JSON)) {
        break_line(writer, 1);
        text_field(writer, "profile", profile_blocks(writer_arena(writer), self));
    }
    write_summary(writer, self);
}
