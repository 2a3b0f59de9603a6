#include "stats/metric.h"

#include "stats/histogram.h"

#include <math.h>

static const void *field_of(const void *record, OrrField field)
{
    return (const char *)record + field.offset;
}

/* ---- Preparing and resetting ---- */

static void clear(void *field, OrrType type, OrrTime now)
{
    if (type == ORR_TYPE_COUNT) {
        *(OrrCount *)field = (OrrCount){0};
    } else if (type == ORR_TYPE_TALLY) {
        *(OrrTally *)field =
            (OrrTally){.squares = copysign(0, ((OrrTally *)field)->squares), .min = INFINITY, .max = -INFINITY};
    } else if (type == ORR_TYPE_HISTOGRAM) {
        histogram_clear(field);
    } else if (type == ORR_TYPE_LEVEL) {
        double value = ((OrrLevel *)field)->value;
        *(OrrLevel *)field = (OrrLevel){value, 0, now, INFINITY, -INFINITY, value};
    }
}

static void prepare(void *field, OrrType type, Arena *arena)
{
    if (type == ORR_TYPE_HISTOGRAM && !((OrrHistogram *)field)->buckets)
        histogram_init(field, arena);
    if (type == ORR_TYPE_GAUGE)
        *(OrrGauge *)field = (OrrGauge){NAN, NAN};
    if (type == ORR_TYPE_ANSWER)
        *(OrrAnswer *)field = (OrrAnswer){NAN};
    clear(field, type, 0);
}

/* OrrTally says what the sign means. */
static void prepare_for_cv(void *field, OrrType type)
{
    if (type == ORR_TYPE_TALLY)
        ((OrrTally *)field)->squares = -0.0;
    else
        histogram_keep_spread(field);
}

void metric_prepare(const OrrMetric *metric, void *record, Arena *arena)
{
    prepare((char *)record + metric->field.offset, metric->field.type, arena);
    prepare((char *)record + metric->over.offset, metric->over.type, arena);
    if (metric->statistic == ORR_CV)
        prepare_for_cv((char *)record + metric->field.offset, metric->field.type);
}

void metric_move(const OrrMetric *metric, void *record, Arena *arena)
{
    if (metric->field.type == ORR_TYPE_HISTOGRAM)
        histogram_move((OrrHistogram *)((char *)record + metric->field.offset), arena);
    if (metric->over.type == ORR_TYPE_HISTOGRAM)
        histogram_move((OrrHistogram *)((char *)record + metric->over.offset), arena);
}

void metric_reset(const OrrMetric *metric, void *record, OrrTime now)
{
    clear((char *)record + metric->field.offset, metric->field.type, now);
    clear((char *)record + metric->over.offset, metric->over.type, now);
}

void batch_start_clear(BatchStart *start)
{
    start->sums = (MetricSums){0};
    if (start->histogram)
        histogram_clear(start->histogram);
    if (start->spread)
        *start->spread = (Spread){0};
}

/* ---- Reading ---- */

static double amount_of(const void *record, OrrField field, OrrTime now)
{
    if (field.type == ORR_TYPE_LEVEL) {
        const OrrLevel *level = field_of(record, field);
        return level->area + level->value * (double)(now - level->since);
    }
    return *(const double *)field_of(record, field); /* a count's total, or a tally's count */
}

/* False for a metric that does not add up over time. */
static bool sums_of(const OrrMetric *metric, const void *record, MeasuredTime time, MetricSums *sums)
{
    OrrType type = metric->field.type;
    const OrrTally *tally = field_of(record, metric->field);
    double ticks = (double)(time.now - time.since);
    bool is_usual = metric->statistic == ORR_USUAL;
    if (metric->statistic == ORR_RATE)
        *sums = (MetricSums){amount_of(record, metric->field, time.now), ticks / time.ticks_per_second};
    else if (metric->statistic == ORR_RATIO)
        *sums = (MetricSums){amount_of(record, metric->field, time.now), amount_of(record, metric->over, time.now)};
    else if (metric->statistic == ORR_NUMBER || (is_usual && type == ORR_TYPE_COUNT))
        *sums = (MetricSums){amount_of(record, metric->field, time.now), NAN};
    else if (is_usual && type == ORR_TYPE_LEVEL)
        *sums = (MetricSums){amount_of(record, metric->field, time.now), ticks};
    else if (metric->statistic != ORR_MIN && metric->statistic != ORR_MAX &&
             (type == ORR_TYPE_TALLY || type == ORR_TYPE_HISTOGRAM))
        *sums = (MetricSums){tally->sum, tally->count};
    else
        return false;
    return true;
}

static Spread spread_of(const OrrMetric *metric, const void *record)
{
    const void *field = field_of(record, metric->field);
    return metric->field.type == ORR_TYPE_TALLY ? spread_of_tally(field) : histogram_spread(field);
}

static double value_since(const OrrMetric *metric, const void *record, const MetricSums *sums, const BatchStart *start)
{
    if (isnan(sums->weight))
        return sums->amount;
    if (sums->weight == 0)
        return NAN;
    if (metric->statistic == ORR_QUANTILE)
        return sums->weight < metric->least_count
                   ? NAN
                   : histogram_quantile(field_of(record, metric->field), start->histogram, metric->quantile,
                                        metric->whole);
    if (metric->statistic == ORR_CV)
        return spread_cv(spread_since(spread_of(metric, record), start->spread ? *start->spread : (Spread){0}));
    return sums->amount / sums->weight;
}

static double value_of_level(const OrrLevel *level, OrrStatistic statistic, OrrTime now)
{
    if (statistic == ORR_INITIAL || statistic == ORR_FINAL)
        return statistic == ORR_INITIAL ? level->initial : level->value;
    OrrLevel settled = *level;
    orr_level_set(&settled, now, level->value);
    return settled.min > settled.max ? level->value : statistic == ORR_MIN ? settled.min : settled.max;
}

static double value_as_it_stands(const OrrMetric *metric, const void *record, OrrTime now)
{
    const void *field = field_of(record, metric->field);
    const OrrTally *tally = field;
    switch (metric->field.type) {
    case ORR_TYPE_LEVEL:
        return value_of_level(field, metric->statistic, now);
    case ORR_TYPE_TALLY:
    case ORR_TYPE_HISTOGRAM:
        return tally->count == 0 ? NAN : metric->statistic == ORR_MIN ? tally->min : tally->max;
    case ORR_TYPE_INTEGER:
        return (double)*(const int64_t *)field;
    default: /* a number, or the value of a gauge or answer */
        return *(const double *)field;
    }
}

double metric_value(const OrrMetric *metric, const void *record, MeasuredTime time)
{
    MetricSums sums;
    return sums_of(metric, record, time, &sums) ? value_since(metric, record, &sums, &(BatchStart){0})
                                                : value_as_it_stands(metric, record, time.now);
}

double metric_instant(const OrrMetric *metric, void *record)
{
    if (metric->instant)
        return metric->instant(record);
    if (metric->field.type != ORR_TYPE_LEVEL)
        return NAN;
    const OrrLevel *level = field_of(record, metric->field), *whole = field_of(record, metric->over);
    if (metric->statistic == ORR_USUAL)
        return level->value;
    return metric->over.type == ORR_TYPE_LEVEL && whole->value != 0 ? level->value / whole->value : NAN;
}

static void keep_histogram(BatchStart *start, const OrrHistogram *histogram, Arena *arena)
{
    if (!start->histogram) {
        OrrHistogram *copy = ARENA_NEW(arena, OrrHistogram, 1);
        histogram_init(copy, arena);
        start->histogram = copy;
    }
    histogram_clear(start->histogram);
    histogram_add(start->histogram, histogram);
}

BatchValue metric_end_batch(const OrrMetric *metric, const void *record, MeasuredTime time, BatchStart *start,
                            Arena *arena)
{
    MetricSums sums, before = start->sums;
    if (!sums_of(metric, record, time, &sums))
        return (BatchValue){value_as_it_stands(metric, record, time.now), 0};
    MetricSums batch = {sums.amount - before.amount, sums.weight - before.weight};
    double value = arena ? value_since(metric, record, &batch, start) : NAN;
    if (arena && metric->statistic == ORR_QUANTILE && batch.weight > 0)
        keep_histogram(start, field_of(record, metric->field), arena);
    if (arena && metric->statistic == ORR_CV) {
        start->spread = start->spread ? start->spread : ARENA_NEW(arena, Spread, 1);
        *start->spread = spread_of(metric, record);
    }
    start->sums = sums;
    return (BatchValue){value, isnan(batch.weight) ? 1 : batch.weight};
}
