/* A packed replication is its RunSummary, values, weights and series, and then each histogram as a PackedHistogram and
 * its buckets. Every part is a multiple of eight bytes long. */
#include "study/pool.h"

#include "math/student.h"
#include "study/percentiles.h"
#include "study/trials.h"

#include <math.h>

typedef struct {
    OrrTally tally;
    uint64_t bucket_count;
} PackedHistogram;

static size_t series_length(const Plan *plan)
{
    return plan->series_slots.count * plan->times.count;
}

static OrrHistogram *histograms_of(const Pool *pool, size_t histogram)
{
    return &pool->histograms[histogram * (pool->batches.capacity + 1)];
}

const OrrHistogram *pool_histogram(const Pool *pool, size_t histogram)
{
    return &histograms_of(pool, histogram)[pool->batches.capacity];
}

Pool pool_create(const Plan *plan, Arena *arena)
{
    Pool pool = {plan, arena, .batches = batches_create(plan, false, arena)};
    pool.values = ARENA_NEW(arena, double, plan->readings);
    pool.weights = ARENA_NEW(arena, double, plan->readings);
    pool.series = ARENA_NEW(arena, Moments, series_length(plan));
    size_t histograms = plan->histograms.count * (pool.batches.capacity + 1);
    pool.histograms = ARENA_NEW(arena, OrrHistogram, histograms);
    for (size_t i = 0; i < histograms; i++)
        histogram_init(&pool.histograms[i], arena);
    return pool;
}

static void pack(Text *bytes, const void *items, size_t count, size_t size)
{
    if (count)
        text_append(bytes, items, count * size);
}

void sample_pack(const Plan *plan, const RunSample *sample, const Run *run, Text *bytes)
{
    pack(bytes, &sample->summary, 1, sizeof sample->summary);
    pack(bytes, sample->values, plan->readings, sizeof(double));
    pack(bytes, sample->weights, plan->readings, sizeof(double));
    pack(bytes, sample->series, series_length(plan), sizeof(double));
    for (size_t i = 0; i < plan->histograms.count; i++) {
        const OrrHistogram *histogram = run_histogram(run, plan->histograms.items[i]);
        Buckets buckets = histogram_buckets(histogram, bytes->arena);
        pack(bytes, &(PackedHistogram){histogram->tally, buckets.count}, 1, sizeof(PackedHistogram));
        pack(bytes, buckets.items, buckets.count, sizeof(Bucket));
    }
}

RunSummary packed_summary(const Text *bytes)
{
    RunSummary summary;
    memcpy(&summary, bytes->items, sizeof summary);
    return summary;
}

const double *packed_readings(const Text *bytes)
{
    return (const void *)(bytes->items + sizeof(RunSummary));
}

static void add_reading(Pool *pool, size_t batch, size_t reading, double value, double weight)
{
    ReadingKind kind = pool->plan->kinds[reading];
    if (kind == READING_TOTAL || kind > READING_SHAPE)
        weight = 1;
    if (isnan(value) || !(weight > 0))
        return;
    double *pooled = &pool->values[reading];
    bool is_first = pool->weights[reading] == 0;
    pool->weights[reading] += weight;
    if (is_first)
        *pooled = value;
    else if (kind == READING_MIN)
        *pooled = fmin(*pooled, value);
    else if (kind == READING_MAX)
        *pooled = fmax(*pooled, value);
    else if (isfinite(*pooled))
        *pooled += (value - *pooled) * weight / pool->weights[reading];
    if (kind != READING_MIN && kind != READING_MAX)
        batches_add(&pool->batches, batch, reading, value, weight);
}

static void moments_add(Moments *moments, double value)
{
    if (isnan(value))
        return;
    double step = value - moments->mean;
    moments->mean += step / ++moments->count;
    moments->squares += step * (value - moments->mean);
}

void pool_add(Pool *pool, const Text *bytes)
{
    const Plan *plan = pool->plan;
    size_t batch = pool->count % pool->batches.capacity;
    RunSummary summary = packed_summary(bytes);
    summary.events += pool->summary.events;
    summary.fingerprint ^= (pool->summary.fingerprint ^ pool->summary.fingerprint >> 29) * UINT64_C(0x9e3779b97f4a7c15);
    pool->summary = summary;
    pool->count++;

    const double *values = packed_readings(bytes);
    const double *weights = values + plan->readings, *series = weights + plan->readings;
    for (size_t i = 0; i < plan->readings; i++)
        add_reading(pool, batch, i, values[i], weights[i]);
    for (size_t i = 0; i < series_length(plan); i++)
        moments_add(&pool->series[i], series[i]);
    const void *next = series + series_length(plan);
    for (size_t i = 0; i < plan->histograms.count; i++) {
        const PackedHistogram *packed = next;
        const Bucket *buckets = (const void *)(packed + 1);
        OrrHistogram *histograms = histograms_of(pool, i);
        bool is_on_request = plan->is_on_request && plan->is_on_request[i];
        histogram_add_buckets(&histograms[is_on_request ? batch % pool->batches.capacity_on_request : batch],
                              &packed->tally, buckets, (size_t)packed->bucket_count);
        histogram_add_buckets(&histograms[pool->batches.capacity], &packed->tally, buckets,
                              (size_t)packed->bucket_count);
        next = buckets + packed->bucket_count;
    }
}

/* A mean of short replications' quantiles would be biased, so quantiles come from all the observations together. */
static void pool_quantiles(Pool *pool, Results *results)
{
    const Plan *plan = pool->plan;
    for (size_t i = 0; i < plan->histograms.count; i++)
        for (size_t batch = 0; batch < pool->batches.count; batch++)
            percentiles_sketch(&pool->batches, i, batch, &histograms_of(pool, i)[batch], NULL);
    for (size_t i = 0; i < plan->from_histograms.count; i++) {
        const HistogramReading *use = &plan->from_histograms.items[i];
        if (!plan->is_quantile[use->reading])
            continue;
        const OrrHistogram *whole = pool_histogram(pool, use->histogram);
        results->values[use->reading] = histogram_quantile(whole, NULL, use->metric->quantile, use->metric->whole);
        percentiles_prepare(&pool->batches, use, whole, results);
    }
}

static void estimate_series(const Pool *pool, Results *results)
{
    enum { MOST_FREEDOM = 500 }; /* beyond it, t changes by less than 0.3% */
    double critical[MOST_FREEDOM + 1] = {0};
    const Moments *moments = pool->series;
    for (size_t i = 0; i < results->series.count; i++) {
        Series *series = &results->series.items[i];
        for (size_t point = 0; point < results->times.count; point++, moments++) {
            series->values[point] = moments->count > 0 ? moments->mean : NAN;
            if (moments->count < 2)
                continue;
            unsigned freedom = (unsigned)fmin(moments->count - 1, MOST_FREEDOM);
            if (critical[freedom] == 0)
                critical[freedom] = student_critical(0.95, freedom);
            series->ci95[point] = critical[freedom] * sqrt(moments->squares / (moments->count - 1) / moments->count);
        }
    }
}

void pool_estimate(Pool *pool, const Causes *causes, Results *results, Arena *scratch)
{
    const Plan *plan = pool->plan;
    for (size_t i = 0; i < plan->readings; i++)
        results->values[i] = pool->weights[i] > 0 ? pool->values[i] : NAN;
    pool_quantiles(pool, results);
    catalog_derive(plan->catalog, results->values);
    causes_estimate(causes, &pool->batches, results, scratch);
    count_trials(plan, pool->weights, causes->is_random, results, scratch);
    estimate_series(pool, results);
}
