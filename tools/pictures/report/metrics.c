/* A report's numbers: each owner's metrics with theory beside them, and their series. */
#include "documents/estimate.h"
#include "sections.h"

#include <math.h>

enum { MOST_FLOWS = 500 };

Counterpart report_prediction(const Report *report, const Metric *metric)
{
    const Results *theory = report->options.theory->results;
    return counterpart_in(theory, report->results, theory ? metric_path(metric, &(Text){report->arena}) : NULL);
}

/* Lists that many metrics refer to by number. */
typedef struct {
    json_t *list;
    Map numbers;
} Glossary;

/* The number of the key's entry. If that is the size of the list, the caller adds the entry. */
static size_t entry_number(Arena *arena, Glossary *glossary, const char *key)
{
    const size_t *known = map_get(&glossary->numbers, key);
    size_t number = known ? *known : json_array_size(glossary->list);
    if (!known)
        map_put(arena, &glossary->numbers, key, arena_copy(arena, &number, 1, sizeof number));
    return number;
}

/* Whether the tables have it, unless some metrics are asked for. */
static bool is_usual(const Metric *metric)
{
    return starts_with(metric->owner, "flow[")
               ? !metric->label && word_index("throughput target clients pages page_time", metric->name) >= 0
               : !metric->hidden && !metric->info->detail;
}

static size_t kind_number(Arena *arena, Glossary *kinds, const Metric *metric, bool is_main)
{
    const OrrMetric *info = metric->info;
    const char *name = metric->label ? arena_format(arena, "%s[%s]", metric->name, metric->label) : metric->name;
    const char *key =
        arena_format(arena, "%s %s %d %s", name, info->unit ? info->unit : "", is_main, info->doc ? info->doc : "");
    size_t number = entry_number(arena, kinds, key);
    if (number == json_array_size(kinds->list)) {
        json_t *kind = tree_add(kinds->list, NULL, json_object());
        tree_add_text(kind, "name", name);
        tree_add_text(kind, "unit", info->unit);
        tree_add_text(kind, "doc", info->doc);
        tree_add(kind, "main", json_boolean(is_main));
    }
    return number;
}

static size_t note_number(Arena *arena, Glossary *notes, const char *note)
{
    size_t number = entry_number(arena, notes, note);
    if (number == json_array_size(notes->list))
        tree_add_text(notes->list, NULL, note);
    return number;
}

/* The texts are made here, from the values as they are; the page has only their first digits, to sort by. */
static void add_texts(json_t *json, const Report *report, MetricValue estimate, double theory)
{
    SCRATCH_ARENA(scratch);
    estimate.time_unit = report_time_unit(report, estimate.value, estimate.unit);
    tree_add_text(json, "text", readable_estimate(&scratch, &estimate));
    const char *error = readable_error(&scratch, &estimate);
    if (*error)
        tree_add_text(json, "error", error);
    if (!isfinite(theory))
        return;
    tree_add_number(json, "theory", theory);
    tree_add_text(json, "theoryText", readable_value(&scratch, theory, shown_unit(estimate.unit, estimate.time_unit)));
    double share = theory == estimate.value ? 0 : (theory - estimate.value) / fabs(estimate.value);
    if (isfinite(share))
        tree_add_number(json, "difference", round(1000 * share) / 10);
}

static void describe_metric(json_t *json, const Report *report, const Metric *metric, size_t kind, Glossary *notes)
{
    const Results *results = report->results;
    tree_add_number(json, "kind", (double)kind);
    tree_add_number(json, "value", results->values[metric->slot]);
    if (results->ci95[metric->slot] > 0)
        tree_add_number(json, "ci95", results->ci95[metric->slot]);
    Counterpart prediction = report_prediction(report, metric);
    add_texts(json, report, estimate_in(results, metric), prediction.value);
    if (prediction.is_unexplained)
        tree_add(json, "differs", json_true());
    const char *note = prediction.note && isfinite(prediction.value) ? prediction.note : results->notes[metric->slot];
    if (note)
        tree_add_number(json, "note", (double)note_number(report->arena, notes, note));
    const Series *series = results_series(results, metric->slot);
    json_t *values = series ? tree_add(json, "series", json_array()) : NULL;
    for (size_t i = 0; series && i < results->times.count; i++)
        tree_add_number(values, NULL, series->values[i]);
}

/* The throughput below which flows are left out. A network can have half a million of them. */
static double least_flow(const Report *report)
{
    const char *glob = "flow[*].throughput";
    VECTOR(double) rates = {0};
    for (Selection selection = {report->results->catalog, {&glob, 1}, {report->arena}}; selection_next(&selection);)
        PUSH(report->arena, rates, fmax(0, report->results->values[selection.metric.slot]));
    sort(rates.items, rates.count, sizeof *rates.items, compare_numbers);
    return rates.count > MOST_FLOWS ? nextafter(rates.items[rates.count - MOST_FLOWS - 1], INFINITY) : -INFINITY;
}

static bool is_thin_flow(const Report *report, const char *owner, double least)
{
    if (least < 0 || !starts_with(owner, "flow["))
        return false;
    char path[256];
    snprintf(path, sizeof path, "%s.throughput", owner);
    return !(results_value(report->results, path) >= least);
}

/* By the catalog's order. */
static const bool *find_shown(const Report *report)
{
    const Catalog *catalog = report->results->catalog;
    bool *is_shown = ARENA_NEW(report->arena, bool, catalog_count(catalog));
    for (Selection selection = {catalog, report->options.show, {report->arena}};
         selection.globs.count && selection_next(&selection);)
        is_shown[selection.next - 1] = true;
    return is_shown;
}

void report_add_metrics(const Report *report, json_t *data)
{
    const Results *results = report->results;
    json_t *owners = tree_add(data, "owners", json_array()), *metrics = NULL;
    Glossary kinds = {tree_add(data, "kinds", json_array())}, notes = {tree_add(data, "notes", json_array())};
    const char *owner = NULL;
    double least = least_flow(report);
    size_t flows_omitted = 0;
    bool is_omitted = false;
    const bool *is_shown = find_shown(report);
    for (size_t i = 0; i < catalog_count(results->catalog); i++) {
        Metric metric = catalog_metric(results->catalog, i);
        if (!owner || !same(owner, metric.owner)) {
            owner = metric.owner;
            metrics = NULL;
            is_omitted = is_thin_flow(report, owner, least);
            flows_omitted += is_omitted;
        }
        bool is_minor = !is_shown[i] && (metric.hidden || (metric.info->detail && isnan(results->values[metric.slot])));
        if (is_omitted ||
            (is_minor && (isnan(results->values[metric.slot]) || !map_get(&report->blocks_by_path, owner))))
            continue;
        if (!metrics) {
            json_t *entry = tree_add(owners, NULL, json_object());
            tree_add_text(entry, "name", owner);
            metrics = tree_add(entry, "metrics", json_array());
        }
        size_t kind =
            kind_number(report->arena, &kinds, &metric, report->options.show.count ? is_shown[i] : is_usual(&metric));
        describe_metric(tree_add(metrics, NULL, json_object()), report, &metric, kind, &notes);
    }
    tree_add_number(data, "flowsOmitted", (double)flows_omitted);
}
