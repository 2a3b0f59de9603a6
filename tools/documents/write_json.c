/* Results as JSON. A document of millions of metrics is too large to build in memory, so only strings go through
 * Jansson. */
#include "writing.h"

#include "base/format_version.h"

#include <inttypes.h>
#include <jansson.h>
#include <math.h>

void write_json_text(FILE *stream, const char *text)
{
    const char *end = text;
    while (*end >= ' ' && *end <= '~' && *end != '"' && *end != '\\')
        end++;
    json_t *string = *end ? json_string(text) : NULL;
    if (string) {
        json_dumpf(string, stream, JSON_ENCODE_ANY);
        json_decref(string);
        return;
    }
    /* It is plain, or else it is not UTF-8, as a file's name need not be. */
    putc('"', stream);
    fwrite(text, 1, (size_t)(end - text), stream);
    for (; *end; end++)
        putc(*end >= ' ' && *end <= '~' && *end != '"' && *end != '\\' ? *end : '?', stream);
    putc('"', stream);
}

void write_json_number(FILE *stream, double value)
{
    if (value == 0)
        putc('0', stream);
    else
        fputs(isfinite(value) ? number_text(value).text : "null", stream);
}

void write_json_metric(FILE *stream, const char *path, double value, double ci95, const char *unit, const char *note)
{
    write_json_text(stream, path);
    fputs(": {\"value\": ", stream);
    write_json_number(stream, value);
    fputs(", \"ci95\": ", stream);
    write_json_number(stream, ci95);
    fputs(", \"unit\": ", stream);
    write_json_text(stream, exported_unit(unit));
    if (note) {
        fputs(", \"note\": ", stream);
        write_json_text(stream, note);
    }
    putc('}', stream);
}

static void write_metrics(const Writing *writing)
{
    const Results *results = writing->results;
    const char *separator = "\n  ";
    fputs(",\n \"metrics\": {", writing->stream);
    for (Selection selection = {results->catalog, writing->show, {writing->arena}}; selection_next(&selection);) {
        size_t slot = selection.metric.slot;
        fputs(separator, writing->stream);
        write_json_metric(writing->stream, selection_path(&selection), results->values[slot], results->ci95[slot],
                          selection.metric.info->unit, results->notes[slot]);
        separator = ",\n  ";
    }
    fputs("\n }", writing->stream);
}

/* Opens a metric's object with its unit. */
static void open_member(FILE *stream, Selection *selection, size_t *written)
{
    fputs((*written)++ ? ",\n  " : "\n  ", stream);
    write_json_text(stream, selection_path(selection));
    fputs(": {\"unit\": ", stream);
    write_json_text(stream, exported_unit(selection->metric.info->unit));
}

static void write_numbers(FILE *stream, const char *name, const double *numbers, size_t count)
{
    fprintf(stream, ", \"%s\": [", name);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? ", " : "", stream);
        write_json_number(stream, numbers[i]);
    }
    putc(']', stream);
}

static void write_series(const Writing *writing)
{
    const Results *results = writing->results;
    FILE *stream = writing->stream;
    size_t written = 0;
    fputs(",\n \"series\": {", stream);
    for (Selection selection = {results->catalog, writing->show, {writing->arena}}; selection_next(&selection);) {
        const Series *series = results_series(results, selection.metric.slot);
        if (!series)
            continue;
        open_member(stream, &selection, &written);
        write_numbers(stream, "time", results->times.items, results->times.count);
        write_numbers(stream, "value", series->values, results->times.count);
        write_numbers(stream, "ci95", series->ci95, results->times.count);
        putc('}', stream);
    }
    fputs("\n }", stream);
}

static void write_histograms(const Writing *writing)
{
    const Results *results = writing->results;
    FILE *stream = writing->stream;
    size_t written = 0;
    fputs(",\n \"histograms\": {", stream);
    for (Selection selection = {results->catalog, results->histogram_globs, {writing->arena}};
         selection_next(&selection);) {
        const MetricHistogram *histogram = results_histogram(results, selection.metric.slot);
        if (!histogram)
            continue;
        size_t count = histogram->buckets.count;
        double *columns = ARENA_NEW(writing->arena, double, 3 * count);
        for (size_t i = 0; i < count; i++) {
            columns[i] = histogram->buckets.items[i].low;
            columns[count + i] = histogram->buckets.items[i].high;
            columns[2 * count + i] = histogram->buckets.items[i].count;
        }
        open_member(stream, &selection, &written);
        write_numbers(stream, "low", columns, count);
        write_numbers(stream, "high", columns + count, count);
        write_numbers(stream, "count", columns + 2 * count, count);
        putc('}', stream);
    }
    fputs("\n }", stream);
}

void write_json_run(FILE *stream, uint64_t seed, uint64_t replications, uint64_t events, uint64_t fingerprint)
{
    fprintf(stream,
            "\"run\": {\"seed\": %" PRIu64 ", \"replications\": %" PRIu64 ", \"events\": %" PRIu64
            ", \"fingerprint\": \"%016" PRIx64 "\"",
            seed, replications, events, fingerprint);
}

void write_json_results(const Writing *writing)
{
    const Results *results = writing->results;
    FILE *stream = writing->stream;
    fputs("\"model\": ", stream);
    write_json_text(stream, results->model->name);
    fprintf(stream, ", \"method\": \"%s\"", method_name(results->model->graph.method));
    write_metrics(writing);
    if (results->series.count)
        write_series(writing);
    if (results->histograms.count)
        write_histograms(writing);
    fputs(",\n ", stream);
    write_json_run(stream, results->model->seed, results->replications, results->events, results->fingerprint);
    fprintf(stream, ", \"warmup\": %s, \"stop\": ", number_text(results->warmup).text);
    write_json_number(stream, results->reached);
    const RunSpread *spread = &results->spread;
    if (spread->regions > 1) {
        fprintf(stream, ", \"threads\": %u, \"regions\": %zu, \"parallelism\": %.3g, \"lookahead\": ", spread->threads,
                spread->regions, spread->parallelism);
        write_json_number(stream, spread->lookahead);
    }
    fprintf(stream, ", \"partial\": %s}", results->partial ? "true" : "false");
}

void write_json_start(FILE *stream)
{
    fprintf(stream, "{\"format_version\": %d", RESULTS_VERSION);
}

void write_json_end(FILE *stream, Arena *arena, const Diagnostics *diagnostics)
{
    size_t written = 0;
    fputs(",\n \"warnings\": [", stream);
    for (size_t i = 0; i < diagnostics->list.count; i++) {
        if (diagnostics->list.items[i].is_error)
            continue;
        fputs(written++ ? ",\n  " : "", stream);
        write_json_text(stream, diagnostic_text(arena, &diagnostics->list.items[i]));
    }
    fputs("]}\n", stream);
}
