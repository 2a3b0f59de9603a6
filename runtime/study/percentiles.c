#include "study/percentiles.h"

#include <math.h>

/* Relative errors of a tail's weight that are too large for an interval: it rests on one or two excursions, or the run
 * is not long enough to expect five independent ones. */
#define MOST_TAIL_ERROR 1.5
#define MOST_LEAST_ERROR 0.85
/* Far out, an excursion holds more of the tail than the median shows. This one asks for twice as many. */
#define MOST_LEAST_ERROR_FAR_OUT 0.6

/* Evenly spaced in log-odds, so that each tail is as finely drawn as the middle. */
static double knot_probability(SketchZone zone, size_t knot)
{
    static const double first_odds[ZONE_COUNT] = {[ZONE_MIDDLE] = 6, [ZONE_LOW_TAIL] = 16, [ZONE_HIGH_TAIL] = -1};
    return knot == 0 ? 0 : knot == SKETCH_KNOTS - 1 ? 1 : 1 / (1 + exp(first_odds[zone] - 0.25 * (double)knot));
}

static BatchQuantiles *sketches_of(const Batches *batches, size_t histogram, SketchZone zone)
{
    return &batches->sketches[(histogram * batches->zones + zone) * batches->capacity];
}

void percentiles_sketch(Batches *batches, size_t number, size_t batch, const OrrHistogram *histogram,
                        const OrrHistogram *earlier)
{
    for (SketchZone zone = ZONE_MIDDLE; zone < ZONE_COUNT && zone < batches->zones; zone++) {
        BatchQuantiles *sketch = &sketches_of(batches, number, zone)[batch];
        double probabilities[SKETCH_KNOTS], values[SKETCH_KNOTS];
        sketch->count = histogram->tally.count - (earlier ? earlier->tally.count : 0);
        if (sketch->count == 0)
            continue;
        for (size_t i = 0; i < SKETCH_KNOTS; i++)
            probabilities[i] = knot_probability(zone, i);
        histogram_quantiles(histogram, earlier, probabilities, SKETCH_KNOTS, values);
        for (size_t i = 0; i < SKETCH_KNOTS; i++)
            sketch->values[i] = (float)values[i];
    }
}

static double share_above(const BatchQuantiles *sketch, SketchZone zone, float threshold)
{
    size_t knot = 0;
    while (knot < SKETCH_KNOTS && sketch->values[knot] <= threshold)
        knot++;
    if (knot == 0 || knot == SKETCH_KNOTS)
        return knot == 0;
    double part = (threshold - sketch->values[knot - 1]) / (sketch->values[knot] - sketch->values[knot - 1]);
    double below = knot_probability(zone, knot - 1);
    return 1 - below - part * (knot_probability(zone, knot) - below);
}

/* With the shares of observations above a quantile. */
static void fill_with_shares(Batches *batches, const HistogramReading *use, const OrrHistogram *whole,
                             double probability, double scale)
{
    SketchZone zone = zone_of(probability);
    const BatchQuantiles *sketches = sketches_of(batches, use->histogram, zone);
    float threshold = (float)histogram_quantile(whole, NULL, probability, false);
    batches_clear(batches, use->reading);
    for (size_t i = 0; i < batches->count; i++)
        batches_add(batches, i, use->reading, scale * share_above(&sketches[i], zone, threshold), sketches[i].count);
}

/* The half-width for the share of observations above a quantile. */
static double share_error(Batches *batches, const HistogramReading *use, const OrrHistogram *whole, double probability)
{
    fill_with_shares(batches, use, whole, probability, 1);
    return batches_half_width(batches, use->reading);
}

/* A run that missed its long excursions has a tail that looks precise. So the tail is granted no more independent
 * observations than the median, which every batch has a say in, shows the run to hold. */
static double least_error(Batches *batches, const HistogramReading *use, const OrrHistogram *whole)
{
    double at_median = fmax(share_error(batches, use, whole, 0.5), 1.96 * 0.5 / sqrt(whole->tally.count));
    return 2 * at_median * sqrt(use->metric->quantile * (1 - use->metric->quantile));
}

static void withhold(Batches *batches, const HistogramReading *use, Results *results)
{
    batches_clear(batches, use->reading);
    results->values[use->reading] = results->ci95[use->reading] = NAN;
    results->too_short[use->reading] = true;
    results->notes[use->reading] =
        arena_format(&results->arena, "too few observations: this percentile needs %.0f", use->metric->least_count);
}

void percentiles_prepare(Batches *batches, const HistogramReading *use, const OrrHistogram *whole, Results *results)
{
    double probability = use->metric->quantile, tail = fmin(probability, 1 - probability);
    if (whole->tally.count == 0)
        return;
    if (whole->tally.count < use->metric->least_count) {
        withhold(batches, use, results);
        return;
    }
    results->notes[use->reading] = NULL;
    double measured = share_error(batches, use, whole, probability);
    /* The error is taken as a factor, since a tail is rare. */
    double least = least_error(batches, use, whole) / tail, error = fmax(measured / tail, least);
    double half_width = 0, value = histogram_quantile(whole, NULL, probability, use->metric->whole);
    for (int sign = -1; sign <= 1; sign += 2) {
        double other_tail = tail > 0.25 ? tail * (1 + sign * error) : tail * exp(sign * error);
        double other = fmin(fmax(probability < 0.5 ? other_tail : 1 - other_tail, 0), 1);
        half_width = fmax(half_width, fabs(histogram_quantile(whole, NULL, other, use->metric->whole) - value));
    }
    bool is_flat = half_width <= 1e-9 * value;
    double slack = use->metric->whole ? 0 : histogram_slack(whole, value);
    batches->slacks[use - batches->plan->from_histograms.items] = slack;
    double most_least = zone_of(probability) == ZONE_MIDDLE ? MOST_LEAST_ERROR : MOST_LEAST_ERROR_FAR_OUT;
    results->too_short[use->reading] =
        isnan(measured) || (!is_flat && (error > MOST_TAIL_ERROR || least > most_least || measured == 0));
    if (results->too_short[use->reading]) {
        batches_clear(batches, use->reading);
        results->ci95[use->reading] = NAN;
    } else {
        half_width += slack;
        fill_with_shares(batches, use, whole, probability, is_flat ? 0 : half_width / measured);
    }
}
