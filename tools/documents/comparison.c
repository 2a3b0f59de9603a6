/* JSON nests the values by method, CSV has a row for each, and a table has a column for each method. */
#include "comparison.h"

#include "digest.h"
#include "results.h"

#include <math.h>

static Counterpart value_by(const MethodComparison *comparison, size_t answer, const char *path)
{
    return counterpart_in(comparison->answers[answer].results, comparison->answers[0].results, path);
}

static Selection compared_metrics(Writer *writer, const MethodComparison *comparison)
{
    return (Selection){comparison->answers[0].results->catalog, comparison->show, {writer_arena(writer)}};
}

/* ---- Every value ---- */

static void write_methods(Writer *writer, const MethodComparison *comparison)
{
    break_line(writer, 1);
    open_object(writer, "methods", 1);
    for (size_t i = 0; i < comparison->answer_count; i++) {
        const MethodAnswer *answer = &comparison->answers[i];
        open_object(writer, method_name(answer->method), 0);
        numeral_field(writer, "seconds", "%.6f", answer->seconds);
        write_results_data(writer, &(ShownResults){answer->results, comparison->show});
        close_nested(writer);
    }
    close_nested(writer);
}

static void write_differences(Writer *writer, const MethodComparison *comparison)
{
    break_line(writer, 1);
    open_object(writer, "differences", 2);
    for (size_t i = 1; i < comparison->answer_count; i++) {
        open_object(writer, method_name(comparison->answers[i].method), 3);
        for (Selection selection = compared_metrics(writer, comparison); selection_next(&selection);) {
            Counterpart value = value_by(comparison, i, selection_path(&selection));
            if (isnan(value.difference))
                continue;
            open_object(writer, selection_path(&selection), 0);
            number_field(writer, "relative", value.difference);
            flag_field(writer, "unexplained", value.is_unexplained);
            close_nested(writer);
        }
        close_nested(writer);
    }
    close_nested(writer);
}

static void write_rows(Writer *writer, const MethodComparison *comparison)
{
    static const SheetColumn columns[] = {{"metric"}, {"method"},         {"value", ""},   {"ci95", ""},
                                          {"unit"},   {"difference", ""}, {"unexplained"}, {"note"}};
    if (!open_sheet(writer, &(Sheet){NULL, columns, COUNT_OF(columns), FORMAT_CSV}))
        return;
    for (Selection selection = compared_metrics(writer, comparison); selection_next(&selection);) {
        const char *path = selection_path(&selection);
        MetricValue reference = estimate_in(comparison->answers[0].results, &selection.metric);
        for (size_t i = 0; i < comparison->answer_count; i++) {
            Counterpart value = value_by(comparison, i, path);
            open_row(writer);
            text_cell(writer, path);
            text_cell(writer, method_name(comparison->answers[i].method));
            number_cell(writer, value.value);
            number_cell(writer, value.ci95);
            text_cell(writer, exported_unit(selection.metric.info->unit));
            number_cell(writer, value.difference);
            text_cell(writer, isnan(value.difference) ? NULL : value.is_unexplained ? "true" : "false");
            const char *note = i ? value.note : note_or_bound(writer_arena(writer), &reference);
            text_cell(writer, comparison->answers[i].results->partial ? "partial" : note);
            close_row(writer);
        }
    }
    close_sheet(writer);
}

/* ---- The main values, for people ---- */

typedef struct {
    Writer *writer;
    const MethodComparison *comparison;
    Grid grid;
    bool has_flag;
} SideBySide;

static const char *difference_text(Arena *arena, double difference)
{
    double percent = 100 * difference;
    return isfinite(percent) ? arena_format(arena, "%+.*f%%", fabs(percent) < 100 ? 1 : 0, percent) : "";
}

static void add_metric(SideBySide *self, const Metric *metric)
{
    const MethodComparison *comparison = self->comparison;
    Grid *grid = &self->grid;
    const char *path = metric_path(metric, &(Text){grid->arena});
    MetricValue reference = estimate_in(comparison->answers[0].results, metric);
    const char *unit = shown_unit(reference.unit, reference.time_unit);
    Counterpart values[METHOD_COUNT];
    bool is_compared = comparison->show.count || comparison->answer_count == 1;
    for (size_t i = 0; i < comparison->answer_count; i++) {
        values[i] = value_by(comparison, i, path);
        is_compared |= i && !isnan(values[i].value);
    }
    if (!is_compared)
        return;
    grid_row(grid);
    grid_left(grid, path);
    for (size_t i = 0; i < comparison->answer_count; i++) {
        grid_right(grid, readable_value(grid->arena, values[i].value, unit));
        if (i)
            grid_right(grid, difference_text(grid->arena, values[i].difference));
        else
            grid_left(grid, readable_error(grid->arena, &reference));
        grid_left(grid, values[i].is_unexplained ? "!" : "");
        grid_left(grid, footnote_mark(self->writer, values[i].note));
        self->has_flag |= values[i].is_unexplained;
    }
}

static void add_metrics(SideBySide *self)
{
    const Results *reference = self->comparison->answers[0].results;
    Digest digest = digest_create(reference, self->comparison->show, self->grid.arena);
    for (size_t i = 0; i < digest.metrics.count; i++)
        add_metric(self, &digest.metrics.items[i]);
    for (size_t family = 0; family < digest.families.count; family++) {
        for (size_t row = 0; row < digest.families.items[family]->shown.count; row++) {
            const Owner *owner = &digest.families.items[family]->shown.items[row];
            for (size_t i = owner->first; i < owner->end; i++) {
                Metric metric = catalog_metric(reference->catalog, i);
                if (metric_is_main(&metric) &&
                    (isnan(owner->utilization) || word_index("utilization loss wait", metric.name) >= 0))
                    add_metric(self, &metric);
            }
        }
    }
}

static void add_caption_row(const MethodComparison *comparison, Grid *grid, bool gives_times)
{
    grid_row(grid);
    grid_row(grid);
    grid_left(grid, gives_times ? "run time" : "");
    for (size_t i = 0; i < comparison->answer_count; i++) {
        const MethodAnswer *answer = &comparison->answers[i];
        grid_right(grid, gives_times ? arena_string(grid->arena, quantity_text(answer->seconds, "s", 2).text)
                                     : method_name(answer->method));
        for (int cell = 0; cell < 3; cell++) /* the interval or difference, the flag and the note */
            grid_left(grid, "");
    }
}

static void write_side_by_side(Writer *writer, const MethodComparison *comparison)
{
    SideBySide table = {writer, comparison, {writer_arena(writer)}};
    write_results_heading(writer, comparison->answers[0].results);
    add_caption_row(comparison, &table.grid, false);
    add_metrics(&table);
    add_caption_row(comparison, &table.grid, true);
    write_grid(writer, &table.grid);
    write_footnotes(writer);
    if (table.has_flag || comparison->skipped_count)
        write_sentence(writer, "\n");
    if (table.has_flag)
        write_sentence(writer, "! marks a difference that the simulation's interval does not explain.\n");
}

static void write_skipped(Writer *writer, const MethodComparison *comparison)
{
    break_line(writer, 1);
    open_object(writer, "skipped", 0);
    for (size_t i = 0; i < comparison->skipped_count; i++) {
        const char *method = method_name(comparison->skipped[i].method);
        const char *obstacle = spell_marks(writer_arena(writer), comparison->skipped[i].obstacle, SPELL_AS_FLAGS);
        text_field(writer, method, obstacle);
        write_sentence(writer, "%s does not apply: %s\n", method, obstacle);
    }
    close_nested(writer);
}

void write_comparison(Writer *writer, const void *comparison)
{
    if (writer_is(writer, FORMAT_JSON)) {
        write_methods(writer, comparison);
        write_differences(writer, comparison);
    }
    write_rows(writer, comparison);
    if (writer_is(writer, FORMAT_TABLE))
        write_side_by_side(writer, comparison);
    write_skipped(writer, comparison);
}
