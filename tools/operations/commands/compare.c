/* orrery compare: answers one universe by every method that applies, and sets the answers side by side. */
#include "documents/digest.h"
#include "documents/grid.h"
#include "documents/writing.h"
#include "operations/experiment.h"

#include "base/host.h"
#include "study/scenario.h"
#include "tables/table.h"

#include <math.h>

enum { METHOD_COUNT = 3 };

typedef struct {
    OrrMethod method;
    Scenario scenario;
    double seconds;
    const char *obstacle; /* why the method does not apply */
} Column;

/* The first answer is the one that the others are measured against. */
typedef struct {
    FILE *stream;
    Arena *arena;
    Strings show;
    Column answers[METHOD_COUNT], skipped[METHOD_COUNT];
    size_t answer_count, skipped_count;
} Comparison;

typedef struct {
    double value, ci95;
    const char *note;
    double difference;   /* from the first answer, as a share of it */
    bool is_unexplained; /* by the simulation's own error */
} Cell;

static Cell cell_of(const Comparison *comparison, size_t column, const char *path)
{
    const Results *results = comparison->answers[column].scenario.results,
                  *base = comparison->answers[0].scenario.results;
    Metric metric, base_metric;
    if (!catalog_find(results->catalog, path, &metric))
        return (Cell){NAN, NAN, NULL, NAN};
    Cell cell = {results->values[metric.slot], results->ci95[metric.slot], results->notes[metric.slot], NAN};
    if (!column || !catalog_find(base->catalog, path, &base_metric))
        return cell;
    double reference = base->values[base_metric.slot], gap = cell.value - reference;
    cell.difference = gap == 0 ? 0 : gap / fabs(reference);
    cell.is_unexplained = comparison->answers[0].method == ORR_SIMULATION &&
                          fabs(gap) > results_doubt(base, base_metric.slot) + 1e-6 * fabs(reference);
    return cell;
}

/* ---- JSON and CSV ---- */

static Selection compared_metrics(const Comparison *comparison)
{
    return (Selection){comparison->answers[0].scenario.results->catalog, comparison->show, {comparison->arena}};
}

static void write_json_differences(const Comparison *comparison, size_t column)
{
    FILE *stream = comparison->stream;
    size_t written = 0;
    fprintf(stream, "%s\n  \"%s\": {", column > 1 ? "," : "", method_name(comparison->answers[column].method));
    for (Selection selection = compared_metrics(comparison); selection_next(&selection);) {
        Cell cell = cell_of(comparison, column, selection_path(&selection));
        if (isnan(cell.difference))
            continue;
        fputs(written++ ? ",\n   " : "\n   ", stream);
        write_json_text(stream, selection_path(&selection));
        fputs(": {\"relative\": ", stream);
        write_json_number(stream, cell.difference);
        fprintf(stream, ", \"unexplained\": %s}", cell.is_unexplained ? "true" : "false");
    }
    putc('}', stream);
}

static void write_json(const Comparison *comparison, const Diagnostics *diagnostics)
{
    FILE *stream = comparison->stream;
    write_json_start(stream);
    fputs(",\n \"methods\": {", stream);
    for (size_t i = 0; i < comparison->answer_count; i++) {
        const Column *answer = &comparison->answers[i];
        fprintf(stream, "%s\n \"%s\": {\"seconds\": %.6f, ", i ? "," : "", method_name(answer->method),
                answer->seconds);
        write_json_results(&(Writing){stream, comparison->arena, answer->scenario.results, comparison->show});
        putc('}', stream);
    }
    fputs("},\n \"differences\": {", stream);
    for (size_t i = 1; i < comparison->answer_count; i++)
        write_json_differences(comparison, i);
    fputs("},\n \"skipped\": {", stream);
    for (size_t i = 0; i < comparison->skipped_count; i++) {
        fprintf(stream, "%s\"%s\": ", i ? ", " : "", method_name(comparison->skipped[i].method));
        write_json_text(stream, comparison->skipped[i].obstacle);
    }
    putc('}', stream);
    write_json_end(stream, comparison->arena, diagnostics);
}

static void write_csv_rows(const Comparison *comparison)
{
    FILE *stream = comparison->stream;
    fputs("metric,method,value,ci95,unit,difference,unexplained,note\n", stream);
    for (Selection selection = compared_metrics(comparison); selection_next(&selection);) {
        const char *path = selection_path(&selection);
        for (size_t i = 0; i < comparison->answer_count; i++) {
            Cell cell = cell_of(comparison, i, path);
            csv_write_text(stream, path);
            write_csv_field(stream, method_name(comparison->answers[i].method));
            write_csv_number(stream, cell.value);
            write_csv_number(stream, cell.ci95);
            write_csv_field(stream, exported_unit(selection.metric.info->unit));
            write_csv_number(stream, cell.difference);
            write_csv_field(stream, isnan(cell.difference) ? "" : cell.is_unexplained ? "true" : "false");
            write_csv_field(stream, comparison->answers[i].scenario.results->partial ? "partial" : cell.note);
            putc('\n', stream);
        }
    }
}

/* ---- The table ---- */

typedef struct {
    Grid grid;
    Footnotes footnotes;
    bool has_flag;
} Sheet;

static const char *difference_text(Arena *arena, Cell cell)
{
    double percent = 100 * cell.difference;
    return isfinite(percent) ? arena_format(arena, "%+.*f%%", fabs(percent) < 100 ? 1 : 0, percent) : "";
}

static void add_metric(const Comparison *comparison, Sheet *sheet, const Metric *metric)
{
    Arena *arena = comparison->arena;
    const char *path = metric_path(metric, &(Text){arena}), *unit = metric->info->unit;
    bool is_short = comparison->answers[0].scenario.results->too_short[metric->slot];
    Cell cells[METHOD_COUNT];
    bool is_compared = comparison->show.count || comparison->answer_count == 1;
    for (size_t i = 0; i < comparison->answer_count; i++) {
        cells[i] = cell_of(comparison, i, path);
        is_compared |= i && !isnan(cells[i].value);
    }
    if (!is_compared)
        return;
    grid_row(&sheet->grid);
    grid_left(&sheet->grid, path);
    for (size_t i = 0; i < comparison->answer_count; i++) {
        grid_right(&sheet->grid, readable_value(arena, cells[i].value, unit));
        if (i)
            grid_right(&sheet->grid, difference_text(arena, cells[i]));
        else
            grid_left(&sheet->grid, is_short ? "± ?" : readable_interval(arena, cells[i].ci95, unit));
        grid_left(&sheet->grid, cells[i].is_unexplained ? "!" : "");
        grid_left(&sheet->grid, footnote_mark(&sheet->footnotes, cells[i].note));
        sheet->has_flag |= cells[i].is_unexplained;
    }
}

static void add_metrics(const Comparison *comparison, Sheet *sheet)
{
    const Results *base = comparison->answers[0].scenario.results;
    Digest digest = digest_create(base, comparison->show, comparison->arena);
    for (size_t i = 0; i < digest.metrics.count; i++)
        add_metric(comparison, sheet, &digest.metrics.items[i]);
    for (size_t family = 0; family < digest.families.count; family++) {
        for (size_t row = 0; row < digest.families.items[family]->shown.count; row++) {
            const Owner *owner = &digest.families.items[family]->shown.items[row];
            for (size_t i = owner->first; i < owner->end; i++) {
                Metric metric = catalog_metric(base->catalog, i);
                if (metric_is_main(&metric) &&
                    (isnan(owner->utilization) || word_index("utilization loss wait", metric.name) >= 0))
                    add_metric(comparison, sheet, &metric);
            }
        }
    }
}

static void add_caption_row(const Comparison *comparison, Grid *grid, bool gives_times)
{
    grid_row(grid);
    grid_row(grid);
    grid_left(grid, gives_times ? "run time" : "");
    for (size_t i = 0; i < comparison->answer_count; i++) {
        const Column *answer = &comparison->answers[i];
        grid_right(grid, gives_times ? arena_string(grid->arena, quantity_text(answer->seconds, "s", 2).text)
                                     : method_name(answer->method));
        for (int cell = 0; cell < 3; cell++) /* the interval or difference, the flag and the note */
            grid_left(grid, "");
    }
}

static void write_sheet(const Comparison *comparison)
{
    FILE *stream = comparison->stream;
    Sheet sheet = {{comparison->arena}, {comparison->arena}};
    write_table_heading(&(Writing){stream, comparison->arena, comparison->answers[0].scenario.results});
    add_caption_row(comparison, &sheet.grid, false);
    add_metrics(comparison, &sheet);
    add_caption_row(comparison, &sheet.grid, true);
    grid_print(&sheet.grid, stream);
    footnotes_print(&sheet.footnotes, stream);
    if (sheet.has_flag || comparison->skipped_count)
        putc('\n', stream);
    if (sheet.has_flag)
        fputs("! marks a difference that the simulation's interval does not explain.\n", stream);
    for (size_t i = 0; i < comparison->skipped_count; i++)
        fprintf(stream, "%s does not apply: %s\n", method_name(comparison->skipped[i].method),
                comparison->skipped[i].obstacle);
}

/* ---- Running ---- */

/* False if a method fails that is required. */
static bool answer_by(Invocation *invocation, Experiment experiment, OrrMethod method, bool is_required,
                      Comparison *comparison)
{
    Diagnostics *messages = diagnostics_in(invocation->arena);
    Invocation own = *invocation;
    own.diagnostics = messages;
    experiment.load.method = method;
    /* A metric to show may be one that only some methods have. */
    if (comparison->answer_count)
        experiment.study.show = (Strings){0};
    double start = wall_seconds();
    Column column = {method, {model_load_into(invocation->arena, &experiment.load, messages)}};
    if (column.scenario.model)
        column.scenario.results = experiment_run(&own, &experiment, column.scenario.model);
    column.seconds = wall_seconds() - start;
    bool applies = column.scenario.results != NULL;
    if (applies || is_required)
        diagnostics_merge(invocation->diagnostics, messages);
    if (applies) {
        comparison->answers[comparison->answer_count++] = column;
    } else {
        column.scenario = (Scenario){0};
        column.obstacle = spell_marks(invocation->arena, first_error(messages)->text, SPELL_AS_FLAGS);
        comparison->skipped[comparison->skipped_count++] = column;
    }
    return applies || !is_required;
}

static Status answer_by_each(Invocation *invocation, const Experiment *experiment, Comparison *comparison)
{
    Strings names = option_values(invocation, "--method");
    unsigned asked = 0;
    for (size_t i = 0; i < names.count; i++) {
        OrrMethod method = ORR_SIMULATION;
        method_parse(names.items[i], &method);
        asked |= method;
    }
    /* One method alone is compared with simulation. */
    if (asked && !(asked & (asked - 1)))
        asked |= ORR_SIMULATION;
    Experiment first = *experiment;
    first.load.method = !asked || asked & ORR_SIMULATION ? ORR_SIMULATION : ORR_ANALYTIC;
    Status status = experiment_check_method(invocation, &first);
    for (unsigned method = ORR_SIMULATION; status == STATUS_DONE && method <= ORR_TFA; method *= 2) {
        if (asked && !(asked & method))
            continue;
        if (!answer_by(invocation, *experiment, method, asked || method == ORR_SIMULATION, comparison))
            return STATUS_FAILED;
        if (comparison->answers[comparison->answer_count - 1].scenario.results->partial)
            return STATUS_INTERRUPTED;
    }
    return status;
}

static Status deliver(Invocation *invocation, Destination *destination, Comparison *comparison, Status status)
{
    if (status == STATUS_INTERRUPTED)
        destination->path = NULL;
    comparison->stream = destination_open(invocation, destination);
    if (!comparison->stream)
        return STATUS_FAILED;
    if (destination->format == FORMAT_JSON)
        write_json(comparison, invocation->diagnostics);
    else if (destination->format == FORMAT_CSV)
        write_csv_rows(comparison);
    else
        write_sheet(comparison);
    return destination_close(invocation, destination,
                             status == STATUS_DONE ? results_status(comparison->answers[0].scenario.results) : status);
}

static Status compare(Invocation *invocation)
{
    Experiment experiment;
    Destination destination;
    Status status = experiment_read(invocation, &experiment);
    if (status == STATUS_DONE)
        status = destination_read(invocation, &destination);
    if (status != STATUS_DONE)
        return status;
    Comparison comparison = {.arena = invocation->arena, .show = experiment.study.show};
    status = answer_by_each(invocation, &experiment, &comparison);
    if (comparison.answer_count && (status == STATUS_DONE || status == STATUS_INTERRUPTED))
        status = deliver(invocation, &destination, &comparison, status);
    return status;
}

const Command compare_command = {
    .name = "compare",
    .operands = "MODEL",
    .summary = "answer a universe by every method that applies, side by side",
    .details = "Differences are measured from the simulation. --method may repeat, to pick the methods.",
    .example = "orrery compare universes/mm1.xml",
    .option_groups = (const Option *const[]){model_options, replication_options, precision_options, show_options,
                                             destination_options, NULL},
    .run = compare,
};
