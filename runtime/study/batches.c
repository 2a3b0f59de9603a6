/* Every metric is reduced to one deviation for each batch, such that the metric's error is close to their mean: by the
 * ratio estimator for readings, and by the jackknife for derived metrics. */
#include "study/batches.h"

#include "math/student.h"
#include "math/time_series.h"

#include <float.h>
#include <math.h>

enum {
    CELL_BUDGET = 4 << 20,
    /* What a histogram costs for each batch, in cells: the time to read it, or the memory to keep it. */
    HISTOGRAM_READ = 60,
    HISTOGRAM_KEPT = 500,
    MERGED_BATCHES = 16,
};

static size_t capacity_for(const Plan *plan, bool consecutive, size_t histograms)
{
    size_t capacity = MOST_BATCHES,
           cost = plan->slots - plan->added_percentiles + (consecutive ? HISTOGRAM_READ : HISTOGRAM_KEPT) * histograms;
    while (capacity > FEWEST_BATCHES && capacity * cost > CELL_BUDGET)
        capacity /= 2;
    return capacity;
}

Batches batches_create(const Plan *plan, bool consecutive, Arena *arena)
{
    Batches batches = {plan, consecutive, capacity_for(plan, consecutive, plan->unasked_histograms),
                       capacity_for(plan, consecutive, plan->histograms.count)};
    batches.origins = undefined_values(arena, plan->readings);
    batches.cells = ARENA_NEW(arena, BatchCell, plan->slots * batches.capacity);
    batches.zones = 1;
    for (const HistogramReading *use = plan->from_histograms.items;
         use && use < plan->from_histograms.items + plan->from_histograms.count; use++)
        if (plan->is_quantile[use->reading] && zone_of(use->metric->quantile) != ZONE_MIDDLE)
            batches.zones = ZONE_COUNT;
    batches.sketches = ARENA_NEW(arena, BatchQuantiles, plan->histograms.count * batches.zones * batches.capacity);
    batches.slacks = ARENA_NEW(arena, double, plan->from_histograms.count);
    return batches;
}

Batches batches_copy(const Batches *batches, Arena *arena)
{
    const Plan *plan = batches->plan;
    Batches copy = *batches;
    copy.origins = arena_copy(arena, copy.origins, plan->readings, sizeof *copy.origins);
    copy.cells = arena_copy(arena, copy.cells, plan->slots * copy.capacity, sizeof *copy.cells);
    copy.sketches =
        arena_copy(arena, copy.sketches, plan->histograms.count * copy.zones * copy.capacity, sizeof *copy.sketches);
    copy.slacks = arena_copy(arena, copy.slacks, plan->from_histograms.count, sizeof *copy.slacks);
    return copy;
}

static BatchCell *cells_of(const Batches *batches, size_t slot)
{
    return &batches->cells[slot * batches->capacity];
}

/* The share of a value that may be rounding. For a tally that is known: its running sum is off by up to an epsilon for
 * each term so far. */
static double rounding_of(const Batches *batches, size_t batch, size_t reading, double weight)
{
    if (!batches->plan->is_tally[reading])
        return 1e-9;
    double terms = weight;
    for (size_t i = 0; batches->consecutive && i < batch; i++)
        terms += cells_of(batches, reading)[i].weight;
    return fmin(1e-9, fmax(1e-12, terms * DBL_EPSILON));
}

void batches_add(Batches *batches, size_t batch, size_t reading, double value, double weight)
{
    batches->count = batch < batches->count ? batches->count : batch + 1;
    if (isnan(value) || !(weight > 0))
        return;
    if (isnan(batches->origins[reading]))
        batches->origins[reading] = value;
    /* What rounding leaves of a constant is no spread. */
    double difference = value - batches->origins[reading];
    BatchCell *cell = &cells_of(batches, reading)[batch];
    cell->sum += fabs(difference) <= rounding_of(batches, batch, reading, weight) * fabs(value)
                     ? 0
                     : (float)(weight * difference);
    cell->weight += (float)weight;
}

void batches_clear(Batches *batches, size_t reading)
{
    memset(cells_of(batches, reading), 0, batches->capacity * sizeof(BatchCell));
    batches->origins[reading] = NAN;
}

void batches_flatten(Batches *batches, size_t reading)
{
    BatchCell *cells = cells_of(batches, reading);
    for (size_t i = 0; i < batches->count; i++)
        cells[i] = (BatchCell){0, 1};
}

static bool are_alike(BatchCell a, BatchCell b)
{
    if (a.weight == 0 || b.weight == 0)
        return a.weight == b.weight;
    return fabsf(a.sum / a.weight - b.sum / b.weight) <= 1e-6F * fabsf(b.sum / b.weight);
}

size_t batches_until_constant(const Batches *batches, size_t reading)
{
    const BatchCell *cells = cells_of(batches, reading);
    size_t count = batches->count;
    while (count && are_alike(cells[count - 1], cells[batches->count - 1]))
        count--;
    return count;
}

bool batches_end_with_weight(const Batches *batches, size_t reading)
{
    return cells_of(batches, reading)[batches->count - 1].weight > 0;
}

void batches_means(const Batches *batches, size_t reading, double *means)
{
    const BatchCell *cells = cells_of(batches, reading);
    for (size_t i = 0; i < batches->count; i++)
        means[i] = batches->origins[reading] + (double)cells[i].sum / (double)cells[i].weight;
}

/* A batch deviates by (sum - weight * centre) * scale. Without any weight the scale is NaN. */
typedef struct {
    double centre, scale;
} BatchFrame;

static BatchFrame frame_of(const Batches *batches, size_t slot, double value)
{
    const BatchCell *cells = cells_of(batches, slot);
    double sum = 0, weight = 0, spread = 0;
    for (size_t i = 0; i < batches->count; i++) {
        sum += cells[i].sum;
        weight += cells[i].weight;
        spread += fabsf(cells[i].sum);
    }
    if (!(weight > 0))
        return (BatchFrame){0, NAN};
    BatchFrame frame = {sum / weight, (double)batches->count / weight};
    ReadingKind kind = slot < batches->plan->readings ? batches->plan->kinds[slot] : READING_MEAN;
    if (kind == READING_TOTAL && batches->consecutive)
        frame.scale *= weight;
    /* Measured from the overall value, the batches' bias widens the interval instead of hiding (sectioning). */
    if (kind == READING_SHAPE && spread > 0 && (!batches->plan->is_quantile[slot] || batches->plan->skipped[slot]))
        frame.centre = value - batches->origins[slot];
    return frame;
}

static double deviation(BatchCell cell, BatchFrame frame)
{
    return (cell.sum - cell.weight * frame.centre) * frame.scale;
}

/* Derives each metric again without each batch in turn. What has no batches counts as exact if it is a gauge with no
 * interval, such as a target; otherwise nothing that depends on it gets an interval. */
static void jackknife(Batches *batches, const Results *results, Arena *scratch)
{
    const Plan *plan = batches->plan;
    BatchFrame *frames = ARENA_NEW(scratch, BatchFrame, plan->readings);
    double *slots = ARENA_NEW(scratch, double, plan->slots), others = (double)batches->count - 1;
    for (size_t i = 0; i < plan->readings; i++) {
        frames[i] = frame_of(batches, i, results->values[i]);
        if (isnan(frames[i].scale) && plan->kinds[i] == READING_GAUGE && !(results->ci95[i] > 0))
            frames[i].scale = 0;
    }
    for (size_t batch = 0; batch < batches->count; batch++) {
        for (size_t i = 0; i < plan->readings; i++)
            slots[i] = results->values[i] - deviation(cells_of(batches, i)[batch], frames[i]) / others;
        catalog_derive(plan->catalog, slots);
        for (size_t i = plan->readings; i < plan->slots; i++)
            cells_of(batches, i)[batch] = (BatchCell){(float)((results->values[i] - slots[i]) * others), 1};
    }
}

/* Above this correlation of neighbours, even merged batches are too short. For few batches it is what chance hardly
 * ever gives. */
static double correlation_limit(size_t count)
{
    return fmax(0.4, 3.3 / sqrt((double)count) - 1 / (double)count);
}

/* Student's t, plus the first Cornish-Fisher term for the skewness of the mean. Queues are skewed: a run that missed
 * the long excursions has both a low mean and a small spread. */
static double critical_value(Batches *batches, size_t count, double skewness)
{
    double *t = &batches->critical[count - 1];
    if (*t == 0)
        *t = student_critical(0.95, (unsigned)count - 1);
    return *t + (count >= FEWEST_BATCHES ? fabs(skewness) * (2 * *t * *t + 1) / 6 : 0);
}

/* A queue's spread and memory grow with its mean. So a short run that passes the check for correlation is likely to be
 * a calm one, whose interval is too narrow, and a stricter check only picks calmer ones. The factor is fitted to M/M/1
 * at loads from 0.5 to 0.95; it tends to 1 as a run lengthens. */
static double allowance_for_calm(double correlation, double half_width, double value)
{
    return isnan(value) ? 1 : fmin(2, 1 + 10 * correlation * fmin(half_width / fabs(value), 0.4));
}

/* Correlation is measured among the short batches, where it shows best, and the interval comes from merged ones. */
static Interval interval_of(Batches *batches, const BatchCell *cells, BatchFrame frame, double value)
{
    size_t count = batches->count, merge = batches->consecutive ? (count + MERGED_BATCHES - 1) / MERGED_BATCHES : 1;
    double deviations[MOST_BATCHES], squares = 0, cubes = 0;
    size_t filled = 0;
    for (size_t start = 0; start < count; start += merge) {
        double sum = 0, weight = 0;
        for (size_t i = start; i < start + merge && i < count; i++) {
            deviations[i] = deviation(cells[i], frame);
            sum += deviations[i];
            weight += cells[i].weight;
        }
        squares += sum * sum;
        cubes += sum * sum * sum;
        filled += weight > 0;
    }
    if (!isfinite(squares))
        return (Interval){NAN, false};
    double correlation = batches->consecutive ? fmax(0, series_correlation(deviations, count)) : 0;
    if (filled < (batches->consecutive ? FEWEST_BATCHES / 2 : 2) || correlation > correlation_limit(count))
        return (Interval){NAN, true};
    double factor = critical_value(batches, filled, squares > 0 ? cubes / pow(squares, 1.5) : 0);
    /* Merging keeps the covariance of neighbours, except across the merged batches' edges. */
    squares *= (1 + 2 * correlation) / (1 + 2 * correlation * (double)(merge - 1) / (double)merge);
    double half_width = factor * sqrt(squares * (double)filled / (double)(filled - 1)) / (double)count;
    return (Interval){half_width * allowance_for_calm(correlation, half_width, value), false, (unsigned)filled - 1};
}

double batches_half_width(Batches *batches, size_t reading)
{
    return interval_of(batches, cells_of(batches, reading), frame_of(batches, reading, NAN), NAN).half_width;
}

Interval batches_interval(Batches *batches, const BatchCell *cells)
{
    return interval_of(batches, cells, (BatchFrame){0, 1}, NAN);
}

static void keep_deviations(const Batches *batches, Results *results)
{
    size_t slots = batches->plan->slots;
    if (!results->deviations)
        results->deviations = ARENA_NEW(&results->arena, float, batches->capacity *slots);
    results->batch_count = batches->count;
    for (size_t slot = 0; slot < slots; slot++) {
        BatchFrame frame = frame_of(batches, slot, results->values[slot]);
        for (size_t i = 0; i < batches->count; i++)
            results->deviations[i * slots + slot] = (float)deviation(cells_of(batches, slot)[i], frame);
    }
}

void batches_estimate(Batches *batches, Results *results, Arena *scratch)
{
    const Plan *plan = batches->plan;
    if (plan->slots > plan->readings && batches->count > 1)
        jackknife(batches, results, scratch);
    for (size_t slot = 0; slot < plan->slots; slot++) {
        BatchFrame frame = frame_of(batches, slot, results->values[slot]);
        if (isnan(frame.scale) || !isfinite(results->values[slot]))
            continue;
        Interval interval = interval_of(batches, cells_of(batches, slot), frame, results->values[slot]);
        results->ci95[slot] = interval.half_width;
        results->too_short[slot] = interval.too_short;
    }
    if (plan->options->keeps_deviations)
        keep_deviations(batches, results);
}
