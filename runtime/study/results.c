#include "study/results.h"

#include "graph/machine.h"

#include <math.h>
#include <stdlib.h>

double results_value(const Results *results, const char *path)
{
    Metric metric;
    return catalog_find(results->catalog, path, &metric) ? results->values[metric.slot] : NAN;
}

/* Compares records whose first member is their slot. */
static int by_slot(const void *a, const void *b)
{
    size_t first = *(const size_t *)a, second = *(const size_t *)b;
    return (first > second) - (first < second);
}

const Series *results_series(const Results *results, size_t slot)
{
    if (!results->series.count)
        return NULL;
    return bsearch(&slot, results->series.items, results->series.count, sizeof(Series), by_slot);
}

const MetricHistogram *results_histogram(const Results *results, size_t slot)
{
    if (!results->histograms.count)
        return NULL;
    return bsearch(&slot, results->histograms.items, results->histograms.count, sizeof(MetricHistogram), by_slot);
}

/* The chance p at which n trials show no case one time in twenty: (1 - p)^n = 0.05. */
double results_unseen(const Results *results, size_t slot)
{
    return results->trials[slot] > 0 ? -expm1(log(0.05) / results->trials[slot]) : 0;
}

double results_doubt(const Results *results, size_t slot)
{
    /* An event of probability 6/n goes unseen in n trials one time in 400. */
    if (results->ci95[slot] == 0 && results->trials[slot] > 0)
        return 6 / results->trials[slot];
    /* What has no chance in it is exact for its run, but a run that ends in mid-cycle still misses the long-run mean.
     */
    if (results->unevenness && !(results->ci95[slot] >= results->unevenness[slot]) && !results->too_short[slot])
        return 1.5 * results->unevenness[slot];
    return 1.5 * results->ci95[slot];
}

const char *exported_unit(const char *unit)
{
    return !unit ? "" : same(unit, "%") ? "fraction" : unit;
}

const char *last_dot(const char *path)
{
    const char *dot = NULL;
    for (int depth = 0; *path; path++) {
        depth += (*path == '[') - (*path == ']');
        if (*path == '.' && depth == 0)
            dot = path;
    }
    return dot;
}

bool metric_is_main(const Metric *metric)
{
    return !metric->hidden && !metric->info->detail;
}

bool metric_is_variable(const Metric *metric)
{
    const StateMachine *machine = metric->block ? metric->block->machine : NULL;
    return machine && !metric->label && metric->info->field.type == ORR_TYPE_LEVEL &&
           !(machine->holds_jobs && same(metric->name, "held"));
}

static bool needs_longer_run(const Results *results, size_t slot)
{
    return results->too_short[slot] && !(results->stopped && results->stopped[slot]);
}

/* In a large array some block is always seldom used. That is worth a warning only if it is common. */
static bool is_widely_short(const Results *results)
{
    size_t shown = 0, too_short = 0;
    for (Selection selection = {results->catalog}; selection_next(&selection);) {
        shown += metric_is_main(&selection.metric);
        too_short += metric_is_main(&selection.metric) && needs_longer_run(results, selection.metric.slot);
    }
    return too_short * 10 > shown || shown < 100;
}

/* A longer run would make a coarse tick no finer, and perhaps coarser. */
static const char *remedy_for_short_run(const Diagnostics *diagnostics)
{
    for (size_t i = 0; diagnostics && i < diagnostics->list.count; i++)
        if (diagnostics->list.items[i].code == CODE_COARSE_TICK)
            return "mend the clock's tick first";
    return "raise " OPTION("stop") " or " OPTION("replications");
}

void results_warn_if_short(const Results *results, Strings show, Arena *arena, Diagnostics *diagnostics)
{
    enum { METRICS_NAMED = 3 };
    Text names = {arena};
    size_t count = 0;
    bool counts_arrays = show.count || is_widely_short(results);
    for (Selection selection = {results->catalog, show, {arena}}; selection_next(&selection);) {
        const Metric *metric = &selection.metric;
        if (needs_longer_run(results, metric->slot) &&
            (show.count || (metric_is_main(metric) && !metric_is_variable(metric))) &&
            (counts_arrays || !strchr(metric->owner, '[')) && count++ < METRICS_NAMED)
            text_format(&names, "%s%s", count > 1 ? ", " : "", selection_path(&selection));
    }
    if (count > METRICS_NAMED)
        text_format(&names, " and %zu more", count - METRICS_NAMED);
    if (count)
        report_warning(diagnostics, CODE_RUN_TOO_SHORT, (Place){0},
                       "the run is too short or too unsteady for an honest interval on %s; %s", text_string(&names),
                       remedy_for_short_run(diagnostics));
}

QuantityText time_text(const Model *model, double seconds, int digits)
{
    return quantity_text(seconds, shown_unit("s", model->graph.time_unit), digits);
}

double *undefined_values(Arena *arena, size_t count)
{
    double *values = ARENA_NEW(arena, double, count);
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
    return values;
}

const char *selection_path(Selection *selection)
{
    return metric_path(&selection->metric, &selection->text);
}

static bool is_selected(Selection *selection)
{
    if (!selection->globs.count)
        return !selection->metric.hidden;
    const char *path = selection_path(selection);
    for (size_t i = 0; i < selection->globs.count; i++) {
        const char *glob = selection->globs.items[i];
        if (glob_matches(glob, path) || glob_matches(glob, selection->metric.owner))
            return true;
    }
    return false;
}

bool selection_next(Selection *selection)
{
    while (selection->next < catalog_count(selection->catalog)) {
        selection->metric = catalog_metric(selection->catalog, selection->next++);
        if (is_selected(selection))
            return true;
    }
    return false;
}

bool globs_select_metrics(const Catalog *catalog, Strings globs, const char *option, Arena *arena,
                          Diagnostics *diagnostics)
{
    bool all_match = true;
    for (size_t i = 0; i < globs.count; i++) {
        Selection selection = {catalog, {&globs.items[i], 1, 1}, {arena}};
        if (selection_next(&selection))
            continue;
        Suggestion suggestion = {globs.items[i]};
        catalog_suggest(catalog, arena, &suggestion);
        all_match = report_error(diagnostics, CODE_UNKNOWN_METRIC, (Place){option}, "no metric matches '%s'%s",
                                 globs.items[i], suggestion_text(arena, &suggestion));
    }
    return all_match;
}

bool some_glob_matches(Strings globs, const char *path)
{
    for (size_t i = 0; i < globs.count; i++)
        if (glob_matches(globs.items[i], path))
            return true;
    return false;
}
