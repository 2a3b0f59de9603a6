/* A report's numbers: each owner's metrics with theory beside them, and their series. */
#include "sections.h"

#include <math.h>

enum { MOST_FLOWS = 500 };

json_t *json_of_number(double number)
{
    if (!isfinite(number))
        return json_null();
    return number == floor(number) && fabs(number) < 1e15 ? json_integer((json_int_t)number) : json_real(number);
}

json_t *json_of_text(const char *text)
{
    json_t *json = text ? json_string(text) : NULL;
    return json ? json : json_null();
}

Prediction report_prediction(const Report *report, const Metric *metric)
{
    Metric twin;
    if (!report->theory || !catalog_find(report->theory->catalog, metric_path(metric, &(Text){report->arena}), &twin))
        return (Prediction){NAN};
    double value = report->theory->values[twin.slot], measured = report->results->values[metric->slot];
    return (Prediction){value, report->theory->notes[twin.slot],
                        fabs(value - measured) > results_doubt(report->results, metric->slot) + 1e-6 * fabs(measured)};
}

/* Lists that many metrics refer to by number. */
typedef struct {
    json_t *list;
    Map numbers;
} Glossary;

/* Gives the entry's number. It takes `entry`, which it drops if it knows the key. */
static json_t *look_up(Arena *arena, Glossary *glossary, const char *key, json_t *entry)
{
    const size_t *known = map_get(&glossary->numbers, key);
    size_t number = known ? *known : json_array_size(glossary->list);
    if (known) {
        json_decref(entry);
    } else {
        map_put(arena, &glossary->numbers, key, arena_copy(arena, &number, 1, sizeof number));
        json_array_append_new(glossary->list, entry);
    }
    return json_integer((json_int_t)number);
}

static json_t *series_values(const Results *results, const Series *series)
{
    json_t *values = json_array();
    for (size_t i = 0; i < results->times.count; i++)
        json_array_append_new(values, json_of_number(series->values[i]));
    return values;
}

static json_t *describe_metric(const Report *report, const Metric *metric, Glossary *kinds, Glossary *notes)
{
    Arena *arena = report->arena;
    const Results *results = report->results;
    const OrrMetric *info = metric->info;
    const char *name = metric->label ? arena_format(arena, "%s[%s]", metric->name, metric->label) : metric->name;
    bool is_main = starts_with(metric->owner, "flow[")
                       ? word_index("throughput target clients pages page_time", name) >= 0
                       : !metric->hidden && !info->detail;
    json_t *kind = json_pack("{s:o,s:o,s:o,s:b}", "name", json_of_text(name), "unit", json_of_text(info->unit), "doc",
                             json_of_text(info->doc), "main", is_main);
    const char *key =
        arena_format(arena, "%s %s %d %s", name, info->unit ? info->unit : "", is_main, info->doc ? info->doc : "");
    json_t *json = json_pack("{s:o,s:o}", "kind", look_up(arena, kinds, key, kind), "value",
                             json_of_number(results->values[metric->slot]));
    if (results->ci95[metric->slot] > 0)
        json_object_set_new(json, "ci95", json_of_number(results->ci95[metric->slot]));
    Prediction prediction = report_prediction(report, metric);
    if (isfinite(prediction.value))
        json_object_set_new(json, "theory", json_of_number(prediction.value));
    if (prediction.differs)
        json_object_set_new(json, "differs", json_true());
    const char *note = prediction.note && isfinite(prediction.value) ? prediction.note : results->notes[metric->slot];
    if (note)
        json_object_set_new(json, "note", look_up(arena, notes, note, json_of_text(note)));
    const Series *series = results_series(results, metric->slot);
    if (series)
        json_object_set_new(json, "series", series_values(results, series));
    return json;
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

void report_add_metrics(const Report *report, json_t *data)
{
    const Results *results = report->results;
    Glossary kinds = {json_array()}, notes = {json_array()};
    json_t *owners = json_array(), *metrics = NULL, *times = json_array();
    const char *owner = NULL;
    double least = least_flow(report);
    size_t flows_omitted = 0;
    bool is_omitted = false;
    for (size_t i = 0; i < catalog_count(results->catalog); i++) {
        Metric metric = catalog_metric(results->catalog, i);
        if (!owner || !same(owner, metric.owner)) {
            owner = metric.owner;
            metrics = NULL;
            is_omitted = is_thin_flow(report, owner, least);
            flows_omitted += is_omitted;
        }
        bool is_minor = metric.hidden || (metric.info->detail && isnan(results->values[metric.slot]));
        if (is_omitted ||
            (is_minor && (isnan(results->values[metric.slot]) || !map_get(&report->blocks_by_path, owner))))
            continue;
        if (!metrics)
            json_array_append_new(
                owners, json_pack("{s:o,s:o}", "name", json_of_text(owner), "metrics", metrics = json_array()));
        json_array_append_new(metrics, describe_metric(report, &metric, &kinds, &notes));
    }
    for (size_t i = 0; results->times.count && i <= results->times.count; i++)
        json_array_append_new(times, json_of_number(i ? results->times.items[i - 1] : results->warmup));
    json_object_update_new(data, json_pack("{s:o,s:o,s:o,s:o,s:I}", "owners", owners, "kinds", kinds.list, "notes",
                                           notes.list, "times", times, "flowsOmitted", (json_int_t)flows_omitted));
}
