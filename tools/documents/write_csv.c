/* Results as CSV, one value to a row. A series adds the column `time`, and a histogram `low` and `high`. */
#include "writing.h"

#include "tables/table.h"

#include <math.h>

void write_csv_number(FILE *stream, double value)
{
    putc(',', stream);
    if (value == 0)
        putc('0', stream);
    else if (!isnan(value))
        fputs(number_text(value).text, stream);
}

void write_csv_field(FILE *stream, const char *text)
{
    putc(',', stream);
    if (text)
        csv_write_text(stream, text);
}

typedef struct {
    double value, ci95;
    const char *note;
    double time, low, high;
} Row;

static void write_row(const Writing *writing, Selection *selection, Row row)
{
    const Results *results = writing->results;
    FILE *stream = writing->stream;
    csv_write_text(stream, selection_path(selection));
    write_csv_number(stream, row.value);
    write_csv_number(stream, row.ci95);
    write_csv_field(stream, exported_unit(selection->metric.info->unit));
    write_csv_field(stream, results->partial ? "partial" : row.note);
    if (results->series.count)
        write_csv_number(stream, row.time);
    if (results->histograms.count) {
        write_csv_number(stream, row.low);
        write_csv_number(stream, row.high);
    }
    putc('\n', stream);
}

static void write_histograms(const Writing *writing)
{
    const Results *results = writing->results;
    for (Selection selection = {results->catalog, results->histogram_globs, {writing->arena}};
         selection_next(&selection);) {
        const MetricHistogram *histogram = results_histogram(results, selection.metric.slot);
        for (size_t i = 0; histogram && i < histogram->buckets.count; i++) {
            Bucket bucket = histogram->buckets.items[i];
            write_row(writing, &selection, (Row){bucket.count, NAN, "count", NAN, bucket.low, bucket.high});
        }
    }
}

void write_csv(const Writing *writing)
{
    const Results *results = writing->results;
    fprintf(writing->stream, "metric,value,ci95,unit,note%s%s\n", results->series.count ? ",time" : "",
            results->histograms.count ? ",low,high" : "");
    for (Selection selection = {results->catalog, writing->show, {writing->arena}}; selection_next(&selection);) {
        size_t slot = selection.metric.slot;
        write_row(writing, &selection,
                  (Row){results->values[slot], results->ci95[slot], results->notes[slot], NAN, NAN, NAN});
        const Series *series = results_series(results, slot);
        for (size_t i = 0; series && i < results->times.count; i++)
            write_row(writing, &selection,
                      (Row){series->values[i], series->ci95[i], NULL, results->times.items[i], NAN, NAN});
    }
    if (results->histograms.count)
        write_histograms(writing);
}
