#include "series_analysis.h"

#include "base/text.h"
#include "expr/value.h"
#include "findings.h"
#include "logs/row_classes.h"

#include <math.h>

typedef struct {
    double *values;
    size_t count;
} SeriesSample;

/* Leaves the sample sorted. */
static void describe(Arena *arena, Findings *findings, SeriesSample sample, const char *unit)
{
    SeriesMoments moments = {0};
    for (size_t i = 0; i < sample.count; i++)
        moments_add(&moments, sample.values[i]);
    sort(sample.values, sample.count, sizeof *sample.values, compare_numbers);
    add_finding(arena, findings, "count", moments.count, NULL);
    add_finding(arena, findings, "mean", moments.mean, unit);
    add_finding(arena, findings, "deviation", moments_deviation(&moments), unit);
    add_finding(arena, findings, "cv", moments_cv(&moments), NULL);
    add_finding(arena, findings, "min", sample.values[0], unit);
    add_finding(arena, findings, "p50", sample_quantile(sample.values, sample.count, 0.5), unit);
    add_finding(arena, findings, "p95", sample_quantile(sample.values, sample.count, 0.95), unit);
    add_finding(arena, findings, "p99", sample_quantile(sample.values, sample.count, 0.99), unit);
    add_finding(arena, findings, "max", sample.values[sample.count - 1], unit);
}

/* The best law if it fits, and otherwise the data themselves. */
static const char *choose_distribution(const Analysis *analysis)
{
    const Question *question = &analysis->question;
    Arena *arena = analysis->arena;
    if (analysis->fits.count > 0 && analysis->fits.items[0].fits)
        return analysis->fits.items[0].source;
    Text text = {arena};
    text_format(&text, "empirical(%s", value_quoted(arena, question->path));
    if (question->column || question->unit)
        text_format(&text, ", %s", value_quoted(arena, question->column ? question->column : "1"));
    if (question->unit)
        text_format(&text, ", %s", value_quoted(arena, question->unit));
    text_add(&text, ")");
    return text_string(&text);
}

/* ---- Groups ---- */

/* Each class's values that are not missing. */
static SeriesSample *split_into_samples(Arena *arena, const double *values, size_t rows, const RowClasses *classes)
{
    SeriesSample *samples = ARENA_NEW(arena, SeriesSample, classes->count);
    for (size_t row = 0; row < rows; row++)
        samples[classes->of_row[row]].count++;
    for (size_t i = 0; i < classes->count; i++)
        samples[i] = (SeriesSample){ARENA_NEW(arena, double, samples[i].count)};
    for (size_t row = 0; row < rows; row++) {
        SeriesSample *sample = &samples[classes->of_row[row]];
        if (!isnan(values[row]))
            sample->values[sample->count++] = values[row];
    }
    return samples;
}

static DataGroup describe_group(const Analysis *analysis, const char *name, SeriesSample sample)
{
    Arena *arena = analysis->arena;
    DataGroup group = {name};
    describe(arena, &group.findings, sample, analysis->unit);
    Fits fits = fit_distributions(arena, sample.values, sample.count, analysis->unit);
    double median = sample_quantile(sample.values, sample.count, 0.5);
    bool is_constant = sample.values[0] == sample.values[sample.count - 1];
    group.fits = is_constant || (fits.count > 0 && fits.items[0].fits);
    group.law = is_constant || fits.count == 0
                    ? arena_string(arena, quantity_text(median, *analysis->unit ? analysis->unit : NULL, 6).text)
                    : fits.items[0].source;
    return group;
}

static void add_groups(Analysis *analysis, const double *values, size_t rows, const RowClasses *classes)
{
    Arena *arena = analysis->arena;
    const SeriesSample *samples = split_into_samples(arena, values, rows, classes);
    Text laws = {arena};
    for (size_t i = 1; i < classes->count; i++) {
        if (samples[i].count == 0)
            continue;
        DataGroup group = describe_group(analysis, classes->names[i], samples[i]);
        PUSH(arena, analysis->groups, group);
        text_format(&laws, "%s%s: %s", laws.count ? ", " : "",
                    is_identifier(group.name) ? group.name : value_quoted(arena, group.name), group.law);
    }
    if (laws.count > 0)
        analysis->choice = arena_format(arena, "[%s]", text_string(&laws));
}

/* ---- The whole ---- */

static bool add_whole(Analysis *analysis, const Table *table, const double *values)
{
    SeriesSample sample = {ARENA_NEW(analysis->arena, double, table->row_count)};
    for (size_t row = 0; row < table->row_count; row++) {
        if (fabs(values[row]) > 1e100)
            return report_error(table->diagnostics, CODE_OUT_OF_RANGE, table_place(table, row),
                                "this number is too large to take statistics of");
        if (!isnan(values[row]))
            wavelets_add(analysis->wavelets, sample.values[sample.count++] = values[row]);
    }
    describe(analysis->arena, &analysis->findings, sample, analysis->unit);
    add_hurst(analysis, 0);
    if (!analysis->question.by) {
        analysis->fits = fit_distributions(analysis->arena, sample.values, sample.count, analysis->unit);
        analysis->choice = choose_distribution(analysis);
    }
    return true;
}

bool analyze_series(Analysis *analysis, const Table *table)
{
    const Question *question = &analysis->question;
    TableColumn by = question->by ? table_choose(table, question->by) : (TableColumn){0};
    if (question->by && !by.found)
        return false;
    Dimension dimension;
    UnitChoice unit = {question->unit, .option = OPTION("unit")};
    const double *values = question->column ? table_series(table, question->column, unit, &dimension)
                                            : table_values(table, table_column(table, 0), unit, &dimension);
    RowClasses classes = {0};
    if (!values || (by.found && !classify_rows(&classes, analysis->arena, table, by)))
        return false;
    table_release_cells(table);
    analysis->unit = dimension_unit(analysis->arena, dimension);
    if (!add_whole(analysis, table, values))
        return false;
    if (by.found)
        add_groups(analysis, values, table->row_count, &classes);
    return true;
}
