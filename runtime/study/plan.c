#include "study/plan.h"

enum { MOST_SERIES_VALUES = 10000000, MOST_HISTOGRAMS = 1000 };

static ReadingKind kind_of(const OrrMetric *metric)
{
    OrrType type = metric->field.type;
    if (type == ORR_TYPE_GAUGE || type == ORR_TYPE_ANSWER || type == ORR_TYPE_NUMBER || type == ORR_TYPE_INTEGER)
        return READING_GAUGE;
    switch (metric->statistic) {
    case ORR_USUAL:
        return type == ORR_TYPE_COUNT ? READING_TOTAL : type == ORR_TYPE_LEVEL ? READING_LEVEL : READING_MEAN;
    case ORR_RATIO:
        return metric->over.type == ORR_TYPE_LEVEL ? READING_MEAN : READING_SHARE;
    case ORR_NUMBER:
        return READING_TOTAL;
    case ORR_MIN:
        return READING_MIN;
    case ORR_MAX:
        return READING_MAX;
    case ORR_QUANTILE:
    case ORR_CV:
        return READING_SHAPE;
    case ORR_INITIAL:
    case ORR_FINAL:
        return READING_STATE;
    default:
        return READING_MEAN;
    }
}

/* Readings of one record that name the same field share a histogram. */
static size_t histogram_number(Plan *plan, const MetricGroup *group, size_t metric, Arena *arena)
{
    for (size_t i = plan->from_histograms.count; i-- && plan->from_histograms.items[i].reading >= group->first;) {
        const HistogramReading *earlier = &plan->from_histograms.items[i];
        if (earlier->metric->field.offset == group->metrics[metric].field.offset)
            return earlier->histogram;
    }
    PUSH(arena, plan->histograms, group->first + metric);
    return plan->histograms.count - 1;
}

static void mark_selected(const Plan *plan, Strings globs, bool *marks, Arena *arena)
{
    for (Selection selection = {plan->catalog, globs, {arena}}; globs.count && selection_next(&selection);)
        marks[selection.metric.slot] = true;
}

/* Marks the histograms of the wanted readings, and gives how many were not marked before. */
static size_t keep_wanted(const Plan *plan, const bool *is_wanted, bool *is_kept)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->from_histograms.count; i++) {
        const HistogramReading *use = &plan->from_histograms.items[i];
        count += is_wanted[use->reading] && !is_kept[use->histogram];
        is_kept[use->histogram] |= is_wanted[use->reading];
    }
    return count;
}

/* Intervals on quantiles take several copies of each histogram. So a model with very many keeps only those that were
 * asked for by name, and those of blocks outside arrays. */
static void thin_out_histograms(Plan *plan, Arena *arena)
{
    bool *is_wanted = ARENA_NEW(arena, bool, plan->slots), *is_kept = ARENA_NEW(arena, bool, plan->histograms.count);
    size_t outside_arrays = 0;
    for (Selection selection = {plan->catalog}; outside_arrays < MOST_HISTOGRAMS && selection_next(&selection);) {
        size_t slot = selection.metric.slot;
        if (slot < plan->readings && plan->is_quantile[slot] && selection.metric.info->least_count == 0 &&
            !strchr(selection.metric.owner, '[')) {
            is_wanted[slot] = true;
            outside_arrays++;
        }
    }
    memset(is_wanted + plan->readings - plan->merged_count, true, plan->merged_count);
    mark_selected(plan, plan->options->watch, is_wanted, arena);
    plan->unasked_histograms = keep_wanted(plan, is_wanted, is_kept);
    const bool *is_unasked = arena_copy(arena, is_kept, plan->histograms.count, sizeof *is_kept);
    plan->is_on_request = ARENA_NEW(arena, bool, plan->histograms.count);
    mark_selected(plan, plan->options->show, is_wanted, arena);
    mark_selected(plan, plan->options->histograms, is_wanted, arena);
    HistogramReading *uses = plan->from_histograms.items;
    size_t use_count = plan->from_histograms.count, *numbers = ARENA_NEW(arena, size_t, plan->histograms.count),
           kept = 0;
    keep_wanted(plan, is_wanted, is_kept);
    for (size_t i = 0; i < plan->histograms.count; i++) {
        numbers[i] = kept;
        plan->is_on_request[kept] = !is_unasked[i];
        if (is_kept[i])
            plan->histograms.items[kept++] = plan->histograms.items[i];
    }
    plan->histograms.count = kept;
    plan->from_histograms.count = 0;
    for (size_t i = 0; i < use_count; i++) {
        HistogramReading use = uses[i];
        plan->skipped[use.reading] = plan->is_quantile[use.reading] && !is_kept[use.histogram];
        if (is_kept[use.histogram])
            uses[plan->from_histograms.count++] = (HistogramReading){use.reading, numbers[use.histogram], use.metric};
    }
}

static void plan_group(Plan *plan, const MetricGroup *group, Arena *arena)
{
    for (size_t i = 0; i < group->count; i++) {
        const OrrMetric *metric = &group->metrics[i];
        size_t reading = group->first + i;
        plan->kinds[reading] = (uint8_t)kind_of(metric);
        plan->has_instant[reading] = metric->instant || plan->kinds[reading] == READING_LEVEL ||
                                     (metric->statistic == ORR_RATIO && metric->field.type == ORR_TYPE_LEVEL);
        plan->is_tally[reading] = metric->statistic == ORR_USUAL &&
                                  (metric->field.type == ORR_TYPE_TALLY || metric->field.type == ORR_TYPE_HISTOGRAM);
        if (metric->field.type != ORR_TYPE_HISTOGRAM)
            continue;
        plan->is_quantile[reading] = metric->statistic == ORR_QUANTILE;
        plan->added_percentiles += metric->least_count > 0;
        HistogramReading use = {reading, histogram_number(plan, group, i, arena), metric};
        PUSH(arena, plan->from_histograms, use);
    }
}

static void plan_readings(Plan *plan, const Run *run, Arena *arena)
{
    plan->merged = catalog_merged(plan->catalog, &plan->merged_count);
    plan->readings = run_reading_count(run) + plan->merged_count;
    plan->slots = catalog_slot_count(plan->catalog);
    plan->kinds = ARENA_NEW(arena, uint8_t, plan->readings);
    plan->has_instant = ARENA_NEW(arena, bool, plan->readings);
    plan->is_tally = ARENA_NEW(arena, bool, plan->readings);
    plan->is_quantile = ARENA_NEW(arena, bool, plan->readings);
    plan->skipped = ARENA_NEW(arena, bool, plan->readings);
    size_t count = 0;
    const MetricGroup *groups = run_metric_groups(run, &count);
    for (const MetricGroup *group = groups; count--; group++)
        plan_group(plan, group, arena);
    for (size_t i = 0, first = run_reading_count(run); i < plan->merged_count; i++)
        plan_group(plan, &(MetricGroup){.metrics = &plan->merged[i].metric, .count = 1, .first = first + i}, arena);
    plan->unasked_histograms = plan->histograms.count;
    if (plan->histograms.count > MOST_HISTOGRAMS)
        thin_out_histograms(plan, arena);
    for (size_t i = 0; i < plan->from_histograms.count; i++) { /* the plan outlives the run */
        const OrrMetric **metric = &plan->from_histograms.items[i].metric;
        *metric = arena_copy(arena, *metric, 1, sizeof **metric);
    }
}

bool plan_create(Plan *plan, const Model *model, const StudyOptions *options, const Run *run, Arena *arena,
                 Diagnostics *diagnostics)
{
    const Catalog *catalog = catalog_create_in(arena, model, run, diagnostics);
    if (!catalog || !globs_select_metrics(catalog, options->show, OPTION("show"), arena, diagnostics) ||
        !globs_select_metrics(catalog, options->watch, OPTION("watch"), arena, diagnostics) ||
        !globs_select_metrics(catalog, options->histograms, OPTION("histogram"), arena, diagnostics))
        return false;
    *plan = (Plan){model, options, catalog, .warmup = model->graph.method == ORR_SIMULATION ? model->warmup : 0};
    plan_readings(plan, run, arena);
    return true;
}

double plan_seconds(const Plan *plan, OrrTime ticks)
{
    return (double)ticks / plan->model->graph.ticks_per_second;
}

static bool plan_instants(Plan *plan, Arena *arena, Diagnostics *diagnostics)
{
    OrrList instants = plan->options->instants;
    for (size_t i = 0; i < instants.count; i++) {
        OrrTime time = graph_ticks(&plan->model->graph, instants.items[i]);
        if (time > plan->model->stop)
            return report_error(diagnostics, CODE_BAD_OPTION, (Place){OPTION("at")},
                                "%s is after the run stops, at %s; raise " OPTION("stop"),
                                time_text(plan->model, instants.items[i], 6).text,
                                time_text(plan->model, plan_seconds(plan, plan->model->stop), 6).text);
        PUSH(arena, plan->times, time);
    }
    return true;
}

static bool plan_windows(Plan *plan, Arena *arena, Diagnostics *diagnostics)
{
    OrrTime stop = plan->model->stop;
    plan->window = graph_ticks(&plan->model->graph, plan->options->window);
    if (!plan->window)
        return report_error(diagnostics, CODE_BAD_OPTION, (Place){OPTION("every")},
                            "that is shorter than the clock's tick, which is %s",
                            quantity_text(plan_seconds(plan, 1), "s", 3).text);
    if ((stop - plan->warmup) / plan->window > MOST_SERIES_VALUES)
        return report_error(diagnostics, CODE_OVER_LIMIT, (Place){OPTION("every")},
                            "that makes more than %d windows; choose a longer one", MOST_SERIES_VALUES);
    for (OrrTime end = plan->warmup; end < stop;) {
        end = stop - end > plan->window ? end + plan->window : stop;
        PUSH(arena, plan->times, end);
    }
    return true;
}

static bool has_series(const Plan *plan, size_t slot)
{
    if (slot >= plan->readings)
        return true;
    return plan->window ? plan->kinds[slot] <= READING_SHAPE && !plan->skipped[slot] : plan->has_instant[slot];
}

bool plan_series(Plan *plan, Arena *arena, Diagnostics *diagnostics)
{
    bool has_windows = plan->options->window > 0;
    if (!(has_windows ? plan_windows(plan, arena, diagnostics) : plan_instants(plan, arena, diagnostics)))
        return false;
    if (!plan->times.count)
        return true;
    bool *wanted = ARENA_NEW(arena, bool, plan->slots);
    for (Selection selection = {plan->catalog, plan->options->show, {arena}}; selection_next(&selection);)
        wanted[selection.metric.slot] = true;
    for (size_t slot = 0; slot < plan->slots; slot++)
        if (wanted[slot] && has_series(plan, slot))
            PUSH(arena, plan->series_slots, slot);
    Place place = {has_windows ? OPTION("every") : OPTION("at")};
    if (!plan->series_slots.count)
        return report_error(diagnostics, CODE_BAD_OPTION, place, "none of the metrics shown has a value %s",
                            has_windows ? "over a window"
                                        : "at an instant; " OPTION("every") " gives averages over windows");
    if (plan->series_slots.count > MOST_SERIES_VALUES / plan->times.count)
        return report_error(diagnostics, CODE_OVER_LIMIT, place,
                            "%zu metrics at %zu times are more than %d values; pick some with " OPTION("show"),
                            plan->series_slots.count, plan->times.count, MOST_SERIES_VALUES);
    return true;
}
