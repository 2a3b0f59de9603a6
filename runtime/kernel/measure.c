/* The stars' statistics: registering, resetting and reading them. */
#include "kernel/engine.h"
#include "stats/histogram.h"

#include <math.h>

/* What a reading is worked out from. Each member only adds up over time, so a batch is a difference of two. */
struct Mark {
    double amount, weight, squares;
    OrrHistogram *histogram; /* for a quantile: as it stood when the batch began */
};

typedef struct {
    Run *run;
    double *values, *weights;
    const bool *skipped;
} Request;

/* One metric of one record. */
typedef struct {
    const MetricGroup *group;
    const OrrMetric *metric;
    size_t index;
} Reading;

static void *field_of(const Reading *reading, OrrField field)
{
    return (char *)reading->group->record + field.offset;
}

static void for_each_reading(Request *request, void (*action)(Request *request, const Reading *reading))
{
    const Run *run = request->run;
    for (const MetricGroup *group = run->groups.items; group < run->groups.items + run->groups.count; group++)
        for (size_t i = 0; i < group->count; i++)
            action(request, &(Reading){group, &group->metrics[i], group->first + i});
}

/* ---- Registering and resetting ---- */

static void clear(void *field, OrrType type, OrrTime now)
{
    if (type == ORR_TYPE_COUNT) {
        *(OrrCount *)field = (OrrCount){0};
    } else if (type == ORR_TYPE_TALLY) {
        *(OrrTally *)field = (OrrTally){.min = INFINITY, .max = -INFINITY};
    } else if (type == ORR_TYPE_HISTOGRAM) {
        histogram_clear(field);
    } else if (type == ORR_TYPE_LEVEL) {
        double value = ((OrrLevel *)field)->value;
        *(OrrLevel *)field = (OrrLevel){value, 0, now, INFINITY, -INFINITY, value};
    }
}

static void prepare(Region *region, void *record, OrrField field)
{
    void *at = (char *)record + field.offset;
    if (field.type == ORR_TYPE_HISTOGRAM && !((OrrHistogram *)at)->buckets)
        histogram_init(at, &region->arena);
    if (field.type == ORR_TYPE_GAUGE)
        *(OrrGauge *)at = (OrrGauge){NAN, NAN};
    if (field.type == ORR_TYPE_ANSWER)
        *(OrrAnswer *)at = (OrrAnswer){NAN};
    clear(at, field.type, 0);
}

static void add_group(void *star, const OrrMetrics *metrics, MetricGroup group)
{
    Region *region = header_of(star)->region;
    Run *run = region->run;
    if (run->has_started)
        orr_fail(star, NULL, "metrics can be added only in setup");
    if (!metrics->count)
        return;
    group.star = orr_block(star);
    group.metrics =
        descriptor_items(&region->arena, metrics->items, metrics->count, metrics->item_size, sizeof(OrrMetric));
    group.count = metrics->count;
    group.first = run->reading_count;
    run->reading_count += group.count;
    for (size_t i = 0; i < group.count; i++) {
        const char *fault = metric_fault(&group.metrics[i]);
        if (fault)
            orr_fail(star, NULL, "its metric '%s' %s", group.metrics[i].name, fault);
        prepare(region, group.record, group.metrics[i].field);
        prepare(region, group.record, group.metrics[i].over);
    }
    PUSH(&region->arena, run->groups, group);
}

void orr_add_metrics(void *star, const OrrMetrics *metrics, void *record, const char *label)
{
    add_group(star, metrics, (MetricGroup){.label = label, .record = record});
}

void orr_share_metrics(void *star, const OrrMetrics *metrics, void *record, const char *owner)
{
    add_group(star, metrics, (MetricGroup){.owner = owner, .record = record});
}

static void settle(const Run *run)
{
    for (const Star *star = run->stars; star < run->stars + run->graph->stars.count; star++)
        if (star->block->star->settle)
            star->block->star->settle(star->state);
}

static void reset_one(Request *request, const Reading *reading)
{
    const OrrMetric *metric = reading->metric;
    clear(field_of(reading, metric->field), metric->field.type, request->run->time);
    clear(field_of(reading, metric->over), metric->over.type, request->run->time);
    Mark *mark = request->run->marks ? &request->run->marks[reading->index] : NULL;
    if (mark)
        *mark = (Mark){.histogram = mark->histogram};
    if (mark && mark->histogram)
        histogram_clear(mark->histogram);
}

static void reset_all(void *context)
{
    Request *request = context;
    Run *run = request->run;
    settle(run);
    for_each_reading(request, reset_one);
    run->measuring_since = run->time;
    for (const Star *star = run->stars; star < run->stars + run->graph->stars.count; star++)
        if (star->block->star->reset)
            star->block->star->reset(star->state);
}

bool run_reset_statistics(Run *run)
{
    return run_guard(run, reset_all, &(Request){run});
}

/* ---- Reading ---- */

static double amount_of(const Run *run, void *field, OrrType type)
{
    if (type == ORR_TYPE_LEVEL) {
        const OrrLevel *level = field;
        return level->area + level->value * (double)(run->time - level->since);
    }
    return *(const double *)field; /* a count's total, or a tally's count */
}

/* A weight of NaN marks a total; a reading that does not add up over time gives false. */
static bool sums_of(const Run *run, const Reading *reading, Mark *sums)
{
    const OrrMetric *metric = reading->metric;
    OrrType type = metric->field.type;
    void *field = field_of(reading, metric->field);
    const OrrTally *tally = field;
    double ticks = (double)(run->time - run->measuring_since);
    bool is_usual = metric->statistic == ORR_USUAL;
    if (metric->statistic == ORR_RATE)
        *sums = (Mark){amount_of(run, field, type), ticks / run->graph->ticks_per_second};
    else if (metric->statistic == ORR_RATIO)
        *sums = (Mark){amount_of(run, field, type), amount_of(run, field_of(reading, metric->over), metric->over.type)};
    else if (metric->statistic == ORR_NUMBER || (is_usual && type == ORR_TYPE_COUNT))
        *sums = (Mark){amount_of(run, field, type), NAN};
    else if (is_usual && type == ORR_TYPE_LEVEL)
        *sums = (Mark){amount_of(run, field, type), ticks};
    else if (metric->statistic != ORR_MIN && metric->statistic != ORR_MAX &&
             (type == ORR_TYPE_TALLY || type == ORR_TYPE_HISTOGRAM))
        *sums = (Mark){tally->sum, tally->count, tally->squares};
    else
        return false;
    return true;
}

static double value_from_sums(const Reading *reading, const Mark *sums, const OrrHistogram *earlier)
{
    const OrrMetric *metric = reading->metric;
    if (isnan(sums->weight))
        return sums->amount;
    if (sums->weight == 0)
        return NAN;
    if (metric->statistic == ORR_QUANTILE)
        return histogram_quantile(field_of(reading, metric->field), earlier, metric->quantile, metric->whole);
    double mean = sums->amount / sums->weight;
    if (metric->statistic == ORR_CV)
        return mean == 0 ? NAN : sqrt(fmax(sums->squares / sums->weight - mean * mean, 0)) / fabs(mean);
    return mean;
}

static double value_of_level(const Run *run, const OrrLevel *level, OrrStatistic statistic)
{
    if (statistic == ORR_INITIAL || statistic == ORR_FINAL)
        return statistic == ORR_INITIAL ? level->initial : level->value;
    OrrLevel settled = *level;
    orr_level_set(&settled, run->time, level->value);
    return settled.min > settled.max ? level->value : statistic == ORR_MIN ? settled.min : settled.max;
}

static double value_as_it_stands(const Run *run, const Reading *reading)
{
    const OrrMetric *metric = reading->metric;
    const void *field = field_of(reading, metric->field);
    const OrrTally *tally = field;
    switch (metric->field.type) {
    case ORR_TYPE_LEVEL:
        return value_of_level(run, field, metric->statistic);
    case ORR_TYPE_TALLY:
    case ORR_TYPE_HISTOGRAM:
        return tally->count == 0 ? NAN : metric->statistic == ORR_MIN ? tally->min : tally->max;
    case ORR_TYPE_INTEGER:
        return (double)*(const int64_t *)field;
    default: /* a number, or the value of a gauge or answer */
        return *(const double *)field;
    }
}

static void read_one(Request *request, const Reading *reading)
{
    Mark sums;
    request->values[reading->index] = sums_of(request->run, reading, &sums) ? value_from_sums(reading, &sums, NULL)
                                                                            : value_as_it_stands(request->run, reading);
}

static void read_batch_of_one(Request *request, const Reading *reading)
{
    Mark sums, *mark = &request->run->marks[reading->index];
    if (!sums_of(request->run, reading, &sums)) {
        request->values[reading->index] = value_as_it_stands(request->run, reading);
        request->weights[reading->index] = 0;
        return;
    }
    Mark batch = {sums.amount - mark->amount, sums.weight - mark->weight, sums.squares - mark->squares};
    bool is_skipped = request->skipped && request->skipped[reading->index];
    request->values[reading->index] = is_skipped ? NAN : value_from_sums(reading, &batch, mark->histogram);
    request->weights[reading->index] = isnan(batch.weight) ? 1 : batch.weight;
    sums.histogram = mark->histogram;
    if (reading->metric->statistic == ORR_QUANTILE && batch.weight > 0 && !is_skipped) {
        Arena *arena = &request->run->region->arena;
        if (!sums.histogram)
            histogram_init(sums.histogram = ARENA_NEW(arena, OrrHistogram, 1), arena);
        histogram_clear(sums.histogram);
        histogram_add(sums.histogram, field_of(reading, reading->metric->field));
    }
    *mark = sums;
}

static void read_instant_of_one(Request *request, const Reading *reading)
{
    const OrrMetric *metric = reading->metric;
    double value = NAN;
    if (metric->instant) {
        value = metric->instant(reading->group->record);
    } else if (metric->field.type == ORR_TYPE_LEVEL && metric->statistic == ORR_USUAL) {
        value = ((const OrrLevel *)field_of(reading, metric->field))->value;
    } else if (metric->field.type == ORR_TYPE_LEVEL && metric->over.type == ORR_TYPE_LEVEL) {
        double whole = ((const OrrLevel *)field_of(reading, metric->over))->value;
        value = whole == 0 ? NAN : ((const OrrLevel *)field_of(reading, metric->field))->value / whole;
    }
    request->values[reading->index] = value;
}

static void read_all(void *context)
{
    settle(((Request *)context)->run);
    for_each_reading(context, read_one);
}

static void read_batch_of_all(void *context)
{
    Run *run = ((Request *)context)->run;
    if (!run->marks)
        run->marks = ARENA_NEW(&run->region->arena, Mark, run->reading_count);
    settle(run);
    for_each_reading(context, read_batch_of_one);
}

static void read_instant_of_all(void *context)
{
    settle(((Request *)context)->run);
    for_each_reading(context, read_instant_of_one);
}

bool run_read(Run *run, double *values)
{
    return run_guard(run, read_all, &(Request){run, values});
}

bool run_read_batch(Run *run, double *values, double *weights, const bool *skipped)
{
    return run_guard(run, read_batch_of_all, &(Request){run, values, weights, skipped});
}

bool run_read_instant(Run *run, double *values)
{
    return run_guard(run, read_instant_of_all, &(Request){run, values});
}

const MetricGroup *run_metric_groups(const Run *run, size_t *count)
{
    *count = run->groups.count;
    return run->groups.items;
}

size_t run_reading_count(const Run *run)
{
    return run->reading_count;
}

static const void *field_behind(const Run *run, size_t index, OrrType type)
{
    if (index >= run->reading_count)
        return NULL;
    const MetricGroup *group = run->groups.items;
    for (size_t span = run->groups.count; span > 1; span -= span / 2)
        if (group[span / 2].first <= index)
            group += span / 2;
    OrrField field = group->metrics[index - group->first].field;
    return field.type == type ? (char *)group->record + field.offset : NULL;
}

bool run_remark(const Run *run, size_t reading, Remark *remark)
{
    const OrrAnswer *answer = field_behind(run, reading, ORR_TYPE_ANSWER);
    const OrrGauge *gauge = answer ? NULL : field_behind(run, reading, ORR_TYPE_GAUGE);
    if (answer || gauge)
        *remark = answer ? remark_on_answer(answer) : remark_on_gauge(gauge);
    return answer || gauge;
}

const OrrHistogram *run_histogram(const Run *run, size_t reading)
{
    return field_behind(run, reading, ORR_TYPE_HISTOGRAM);
}
