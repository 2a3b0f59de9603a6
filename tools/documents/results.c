#include "results.h"

#include "annotations.h"
#include "each.h"
#include "study/each.h"

#include <inttypes.h>
#include <math.h>

const char *method_title(OrrMethod method)
{
    return method == ORR_TFA ? "traffic-flow analysis" : method == ORR_ANALYTIC ? "queueing theory" : "simulation";
}

void write_metric_cells(Writer *writer, const char *path, MetricValue metric)
{
    text_cell(writer, path);
    number_cell(writer, metric.value);
    number_cell(writer, metric.ci95);
    text_cell(writer, exported_unit(metric.unit));
    const char *note = writer_is(writer, FORMAT_CSV) ? note_or_bound(writer_arena(writer), &metric) : metric.note;
    if (note)
        text_cell(writer, note);
    else
        absent_cell(writer);
    bound_field(writer, &metric);
}

static Selection select_metrics(Writer *writer, const Results *results, Strings globs)
{
    return (Selection){results->catalog, globs, {writer_arena(writer)}};
}

/* ---- The metrics. CSV has only this sheet, so there series and histograms are further rows of it. ---- */

typedef struct {
    double value, ci95;
    const char *note;
    double time, low, high;
    double unseen;
    OrrList each;
    size_t replication; /* from 1; 0 for all together */
} MetricRow;

static void write_row(Writer *writer, const Results *results, Selection *selection, MetricRow row)
{
    const char *note = results->partial && writer_is(writer, FORMAT_CSV) ? "partial" : row.note;
    open_row(writer);
    write_metric_cells(writer, selection_path(selection),
                       (MetricValue){row.value, row.ci95, selection->metric.info->unit, note, .unseen = row.unseen});
    each_field(writer, &(MetricValue){.each = row.each});
    if (results->series.count)
        number_cell(writer, row.time);
    if (results->histograms.count) {
        number_cell(writer, row.low);
        number_cell(writer, row.high);
    }
    if (results->each)
        number_cell(writer, row.replication ? (double)row.replication : NAN);
    close_row(writer);
}

static void write_bucket_rows(Writer *writer, const Results *results)
{
    for (Selection selection = select_metrics(writer, results, results->histogram_globs); selection_next(&selection);) {
        const MetricHistogram *histogram = results_histogram(results, selection.metric.slot);
        for (size_t i = 0; histogram && i < histogram->buckets.count; i++) {
            Bucket bucket = histogram->buckets.items[i];
            write_row(writer, results, &selection,
                      (MetricRow){bucket.count, NAN, "count", NAN, bucket.low, bucket.high});
        }
    }
}

static void write_metrics(Writer *writer, const ShownResults *shown)
{
    const Results *results = shown->results;
    SheetColumn columns[METRIC_COLUMN_COUNT + 4] = {METRIC_COLUMNS};
    size_t count = METRIC_COLUMN_COUNT;
    if (results->series.count)
        columns[count++] = (SheetColumn){"time", "", FORMAT_CSV};
    if (results->histograms.count) {
        columns[count++] = (SheetColumn){"low", "", FORMAT_CSV};
        columns[count++] = (SheetColumn){"high", "", FORMAT_CSV};
    }
    if (results->each)
        columns[count++] = (SheetColumn){"replication", "", FORMAT_CSV};
    if (!open_sheet(writer,
                    &(Sheet){"metrics", columns, count, FORMAT_DATA, .is_keyed = true, .ends_on_new_line = true}))
        return;
    bool is_flat = writer_is(writer, FORMAT_CSV);
    for (Selection selection = select_metrics(writer, results, shown->show); selection_next(&selection);) {
        size_t slot = selection.metric.slot;
        OrrList each = results_each(results, slot);
        write_row(writer, results, &selection,
                  (MetricRow){results->values[slot], results->ci95[slot], results->notes[slot], NAN, NAN, NAN,
                              results_unseen(results, slot), each});
        for (size_t i = 0; is_flat && i < each.count; i++)
            write_row(writer, results, &selection,
                      (MetricRow){each.items[i], NAN, NULL, NAN, NAN, NAN, .replication = i + 1});
        const Series *series = is_flat ? results_series(results, slot) : NULL;
        for (size_t i = 0; series && i < results->times.count; i++)
            write_row(writer, results, &selection,
                      (MetricRow){series->values[i], series->ci95[i], NULL, results->times.items[i], NAN, NAN});
    }
    if (is_flat && results->histograms.count)
        write_bucket_rows(writer, results);
    close_sheet(writer);
}

/* ---- Series and histograms, as lists ---- */

static void open_metric(Writer *writer, Selection *selection)
{
    open_object(writer, selection_path(selection), 0);
    text_field(writer, "unit", exported_unit(selection->metric.info->unit));
}

static void write_series(Writer *writer, const ShownResults *shown)
{
    const Results *results = shown->results;
    break_line(writer, 1);
    open_object(writer, "series", 2);
    for (Selection selection = select_metrics(writer, results, shown->show); selection_next(&selection);) {
        const Series *series = results_series(results, selection.metric.slot);
        if (!series)
            continue;
        open_metric(writer, &selection);
        numbers_field(writer, "time", results->times.items, results->times.count);
        numbers_field(writer, "value", series->values, results->times.count);
        numbers_field(writer, "ci95", series->ci95, results->times.count);
        close_nested(writer);
    }
    break_line(writer, 1);
    close_nested(writer);
}

static void write_histograms(Writer *writer, const Results *results)
{
    break_line(writer, 1);
    open_object(writer, "histograms", 2);
    for (Selection selection = select_metrics(writer, results, results->histogram_globs); selection_next(&selection);) {
        const MetricHistogram *histogram = results_histogram(results, selection.metric.slot);
        if (!histogram)
            continue;
        size_t count = histogram->buckets.count;
        double *columns = ARENA_NEW(writer_arena(writer), double, 3 * count);
        for (size_t i = 0; i < count; i++) {
            columns[i] = histogram->buckets.items[i].low;
            columns[count + i] = histogram->buckets.items[i].high;
            columns[2 * count + i] = histogram->buckets.items[i].count;
        }
        open_metric(writer, &selection);
        numbers_field(writer, "low", columns, count);
        numbers_field(writer, "high", columns + count, count);
        numbers_field(writer, "count", columns + 2 * count, count);
        close_nested(writer);
    }
    break_line(writer, 1);
    close_nested(writer);
}

/* ---- The whole ---- */

void write_run_fields(Writer *writer, uint64_t seed, uint64_t replications, uint64_t events, uint64_t fingerprint)
{
    numeral_field(writer, "seed", "%" PRIu64, seed);
    numeral_field(writer, "replications", "%" PRIu64, replications);
    numeral_field(writer, "events", "%" PRIu64, events);
    char digits[sizeof "0123456789abcdef"];
    snprintf(digits, sizeof digits, "%016" PRIx64, fingerprint);
    text_field(writer, "fingerprint", digits);
}

static void write_run(Writer *writer, const Results *results)
{
    break_line(writer, 1);
    open_object(writer, "run", 0);
    write_run_fields(writer, results->model->seed, results->replications, results->events, results->fingerprint);
    number_field(writer, "warmup", results->warmup);
    number_field(writer, "stop", results->reached);
    const RunSpread *spread = &results->spread;
    if (spread->regions > 1) {
        number_field(writer, "threads", spread->threads);
        number_field(writer, "regions", (double)spread->regions);
        numeral_field(writer, "parallelism", "%.3g", spread->parallelism);
        number_field(writer, "lookahead", spread->lookahead);
    }
    flag_field(writer, "partial", results->partial);
    close_nested(writer);
}

void write_results_data(Writer *writer, const ShownResults *shown)
{
    const Results *results = shown->results;
    text_field(writer, "model", results->model->name);
    text_field(writer, "method", method_name(results->model->graph.method));
    if (results->model->graph.time_unit)
        text_field(writer, "time_unit", results->model->graph.time_unit);
    if (writer_annotates(writer))
        write_annotated_metrics(writer, results, shown->show);
    else
        write_metrics(writer, shown);
    if (results->series.count && writer_is(writer, FORMAT_JSON))
        write_series(writer, shown);
    if (results->histograms.count && writer_is(writer, FORMAT_JSON))
        write_histograms(writer, results);
    write_run(writer, results);
}

void write_results(Writer *writer, const void *shown)
{
    break_line(writer, 1);
    write_results_data(writer, shown);
    write_results_heading(writer, ((const ShownResults *)shown)->results);
    write_results_digest(writer, shown);
    write_each_replication(writer, shown);
}
