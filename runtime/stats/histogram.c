#include "stats/histogram.h"

#include <math.h>
#include <string.h>

/* A double's exponent picks the octave, and the top of its mantissa the bucket. */
enum { BUCKET_BITS = 7, PER_OCTAVE = 1 << BUCKET_BITS, BUCKET_SHIFT = 52 - BUCKET_BITS, SPARE_OCTAVES = 4 };

/* The buckets of an octave's first observations. In a model of many blocks most octaves never see more, and this takes
 * a sixteenth of the room of their counters. */
typedef struct {
    uint8_t count, buckets[63];
} Few;

typedef struct {
    uint64_t *counts; /* NULL while `few` will do */
    Few *few;         /* NULL until something falls in the octave */
} OctaveCounts;

/* Sums of the observations less the first. They are kept, on the slow path, only while the observations lie so close
 * together that the tally's squares could lose their spread. */
typedef struct {
    bool is_kept;
    double origin, count, sum, squares;
    uint64_t *at_origin; /* the counter of its bucket, once there is one */
} ShiftedSums;

struct OrrBuckets {
    OctaveCounts *octaves;
    size_t first, count;
    size_t quick_count; /* `count`, or 0 to send every observation down the slow path */
    uint64_t zeros;
    Arena *arena;
    ShiftedSums *shifted; /* NULL unless histogram_keep_spread() was called */
};

static const OrrTally empty_tally = {.min = INFINITY, .max = -INFINITY};

void histogram_init(OrrHistogram *histogram, Arena *arena)
{
    *histogram = (OrrHistogram){empty_tally, ARENA_NEW(arena, struct OrrBuckets, 1)};
    histogram->buckets->arena = arena;
}

void histogram_move(OrrHistogram *histogram, Arena *arena)
{
    histogram->buckets->arena = arena;
}

static void restart_shifted_sums(struct OrrBuckets *buckets)
{
    *buckets->shifted = (ShiftedSums){.is_kept = true};
    buckets->quick_count = 0;
}

void histogram_keep_spread(OrrHistogram *histogram)
{
    struct OrrBuckets *buckets = histogram->buckets;
    buckets->shifted = ARENA_NEW(buckets->arena, ShiftedSums, 1);
    restart_shifted_sums(buckets);
}

Spread histogram_spread(const OrrHistogram *histogram)
{
    const ShiftedSums *sums = histogram->buckets->shifted;
    if (!sums || sums->count == 0 || sums->count != histogram->tally.count)
        return spread_of_tally(&histogram->tally);
    return (Spread){sums->count, sums->origin, sums->sum, sums->squares - sums->sum * sums->sum / sums->count};
}

void histogram_clear(OrrHistogram *histogram)
{
    struct OrrBuckets *buckets = histogram->buckets;
    histogram->tally = empty_tally;
    buckets->zeros = 0;
    if (buckets->shifted)
        restart_shifted_sums(buckets);
    for (size_t i = 0; i < buckets->count; i++) {
        if (buckets->octaves[i].counts)
            memset(buckets->octaves[i].counts, 0, PER_OCTAVE * sizeof(uint64_t));
        else if (buckets->octaves[i].few)
            buckets->octaves[i].few->count = 0;
    }
}

static inline OctaveCounts find_octave(const struct OrrBuckets *buckets, size_t octave)
{
    return octave - buckets->first < buckets->count ? buckets->octaves[octave - buckets->first] : (OctaveCounts){0};
}

static uint64_t *count_few(const Few *few, uint64_t *counts)
{
    memset(counts, 0, PER_OCTAVE * sizeof *counts);
    for (size_t i = 0; few && i < few->count; i++)
        counts[few->buckets[i]]++;
    return counts;
}

/* An octave's counters, worked out in `spare` if it has none; NULL if nothing ever fell in it. */
static const uint64_t *read_octave(const struct OrrBuckets *buckets, size_t number, uint64_t spare[PER_OCTAVE])
{
    OctaveCounts octave = find_octave(buckets, number);
    return octave.counts || !octave.few ? octave.counts : count_few(octave.few, spare);
}

static OctaveCounts *add_octave(struct OrrBuckets *buckets, size_t octave)
{
    if (octave - buckets->first >= buckets->count) {
        size_t first = octave > SPARE_OCTAVES ? octave - SPARE_OCTAVES : 0, end = octave + SPARE_OCTAVES;
        if (buckets->count && octave >= buckets->first)
            first = buckets->first;
        else if (buckets->count)
            end = buckets->first + buckets->count;
        OctaveCounts *octaves = ARENA_NEW(buckets->arena, OctaveCounts, end - first);
        for (size_t i = first; i < end; i++)
            octaves[i - first] = find_octave(buckets, i);
        buckets->octaves = octaves;
        buckets->first = first;
        buckets->count = end - first;
    }
    return &buckets->octaves[octave - buckets->first];
}

__attribute__((noinline)) static void add_to_bucket(struct OrrBuckets *buckets, size_t number, size_t bucket,
                                                    uint64_t times)
{
    OctaveCounts *octave = add_octave(buckets, number);
    if (!octave->counts && !octave->few)
        octave->few = ARENA_NEW(buckets->arena, Few, 1);
    if (!octave->counts && times > sizeof octave->few->buckets - octave->few->count)
        octave->counts = count_few(octave->few, ARENA_NEW(buckets->arena, uint64_t, PER_OCTAVE));
    if (octave->counts)
        octave->counts[bucket] += times;
    else
        while (times--)
            octave->few->buckets[octave->few->count++] = (uint8_t)bucket;
}

/* False once the tally will do: when a zero has passed these sums by, or when the deviations come to ten times the
 * square of a value, which the rounding errors of 10^9 observations stay far below. */
static bool add_to_shifted_sums(ShiftedSums *sums, const OrrTally *tally, double value, double times)
{
    if (sums->count == 0)
        sums->origin = value;
    double shifted = value - sums->origin;
    sums->count += times;
    sums->sum += times * shifted;
    sums->squares += times * shifted * shifted;
    double mean_shift = sums->sum / sums->count, mean = sums->origin + mean_shift;
    return sums->count == tally->count && sums->squares - sums->sum * mean_shift < 10 * mean * mean;
}

static inline uint64_t bucket_number(double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits >> BUCKET_SHIFT;
}

__attribute__((noinline)) static void add_in_full(OrrHistogram *histogram, double value, uint64_t times)
{
    struct OrrBuckets *buckets = histogram->buckets;
    ShiftedSums *sums = buckets->shifted;
    size_t number = (size_t)bucket_number(value);
    uint64_t *counts = find_octave(buckets, number / PER_OCTAVE).counts;
    if (counts)
        counts[number % PER_OCTAVE] += times;
    else
        add_to_bucket(buckets, number / PER_OCTAVE, number % PER_OCTAVE, times);
    if (sums && sums->is_kept)
        sums->is_kept = add_to_shifted_sums(sums, &histogram->tally, value, (double)times);
    if (sums && value == sums->origin)
        sums->at_origin = counts ? &counts[number % PER_OCTAVE] : NULL;
    buckets->quick_count = sums && sums->is_kept ? 0 : buckets->count;
}

/* A constant never leaves the slow path, so it has a way round most of it. */
static inline void add_slowly(OrrHistogram *histogram, double value, uint64_t times)
{
    ShiftedSums *sums = histogram->buckets->shifted;
    if (sums && sums->at_origin && value == sums->origin && sums->is_kept) {
        *sums->at_origin += times;
        sums->count += (double)times;
    } else {
        add_in_full(histogram, value, times);
    }
}

static inline void add_value(OrrHistogram *histogram, double value, uint64_t times)
{
    struct OrrBuckets *buckets = histogram->buckets;
    if (!(value > 0)) {
        buckets->zeros += times;
        return;
    }
    size_t number = (size_t)bucket_number(value), place = number / PER_OCTAVE - buckets->first;
    if (__builtin_expect(place < buckets->quick_count && buckets->octaves[place].counts, 1))
        buckets->octaves[place].counts[number % PER_OCTAVE] += times;
    else
        add_slowly(histogram, value, times);
}

/* A histogram's tally always has plain squares. */
static inline void observe(OrrHistogram *histogram, double value, uint64_t times)
{
    OrrTally *tally = &histogram->tally;
    double weight = (double)times;
    tally->count += weight;
    tally->sum += weight * value;
    tally->squares += weight * value * value;
    tally->min = value < tally->min ? value : tally->min;
    tally->max = value > tally->max ? value : tally->max;
    add_value(histogram, value, times);
}

void orr_observe(OrrHistogram *histogram, double value)
{
    observe(histogram, value, 1);
}

void orr_observe_many(OrrHistogram *histogram, double value, uint64_t times)
{
    if (times > 0)
        observe(histogram, value, times);
}

static OrrTally tally_sum(const OrrTally *a, const OrrTally *b)
{
    return (OrrTally){a->count + b->count, a->sum + b->sum, a->squares + b->squares, fmin(a->min, b->min),
                      fmax(a->max, b->max)};
}

void histogram_add_buckets(OrrHistogram *into, const OrrTally *tally, const Bucket *buckets, size_t count)
{
    into->tally = tally_sum(&into->tally, tally);
    for (const Bucket *bucket = buckets; bucket < buckets + count; bucket++)
        add_value(into, bucket->low, (uint64_t)bucket->count);
}

static void add_counters(uint64_t *restrict into, const uint64_t *restrict from)
{
    for (size_t k = 0; k < PER_OCTAVE; k++)
        into[k] += from[k];
}

void histogram_add(OrrHistogram *into, const OrrHistogram *from)
{
    into->tally = tally_sum(&into->tally, &from->tally);
    into->buckets->zeros += from->buckets->zeros;
    for (size_t octave = from->buckets->first; octave < from->buckets->first + from->buckets->count; octave++) {
        uint64_t *counts = find_octave(into->buckets, octave).counts;
        OctaveCounts added = find_octave(from->buckets, octave);
        if (counts && added.counts) {
            add_counters(counts, added.counts);
            continue;
        }
        for (size_t k = 0; added.counts && k < PER_OCTAVE; k++)
            if (added.counts[k])
                add_to_bucket(into->buckets, octave, k, added.counts[k]);
        for (size_t i = 0; !added.counts && added.few && i < added.few->count; i++) {
            if (counts)
                counts[added.few->buckets[i]]++;
            else
                add_to_bucket(into->buckets, octave, added.few->buckets[i], 1);
        }
    }
}

static double edge(uint64_t octave, uint64_t bucket)
{
    uint64_t bits = (octave * PER_OCTAVE + bucket) << BUCKET_SHIFT;
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

Buckets histogram_buckets(const OrrHistogram *histogram, Arena *arena)
{
    const struct OrrBuckets *buckets = histogram->buckets;
    Buckets list = {0};
    if (buckets->zeros)
        PUSH(arena, list, (Bucket){0, 0, (double)buckets->zeros});
    for (size_t octave = buckets->first; octave < buckets->first + buckets->count; octave++) {
        uint64_t spare[PER_OCTAVE];
        const uint64_t *counts = read_octave(buckets, octave, spare);
        for (size_t k = 0; counts && k < PER_OCTAVE; k++)
            if (counts[k])
                PUSH(arena, list, (Bucket){edge(octave, k), edge(octave, k + 1), (double)counts[k]});
    }
    return list;
}

static uint64_t octave_sum(const struct OrrBuckets *buckets, size_t number)
{
    OctaveCounts octave = find_octave(buckets, number);
    if (!octave.counts)
        return octave.few ? octave.few->count : 0;
    uint64_t sum = 0;
    for (size_t k = 0; k < PER_OCTAVE; k++)
        sum += octave.counts[k];
    return sum;
}

/* A whole number's bucket starts at that number or just below. */
static void find_quantiles(const OrrHistogram *histogram, const OrrHistogram *earlier, const double *probabilities,
                           size_t count, bool whole, double *values)
{
    const struct OrrBuckets *buckets = histogram->buckets;
    double total = histogram->tally.count - (earlier ? earlier->tally.count : 0);
    double below = (double)(buckets->zeros - (earlier ? earlier->buckets->zeros : 0));
    size_t found = 0;
    while (found < count && (total == 0 || (below > 0 && below >= probabilities[found] * total)))
        values[found++] = total == 0 ? NAN : 0;
    for (size_t octave = buckets->first; found < count && octave < buckets->first + buckets->count; octave++) {
        uint64_t in_octave = octave_sum(buckets, octave) - (earlier ? octave_sum(earlier->buckets, octave) : 0);
        double after = below + (double)in_octave, rank = probabilities[found] * total;
        bool is_needed = in_octave > 0 && after >= rank;
        uint64_t spare[2][PER_OCTAVE];
        const uint64_t *counts = is_needed ? read_octave(buckets, octave, spare[0]) : NULL;
        const uint64_t *excluded = is_needed && earlier ? read_octave(earlier->buckets, octave, spare[1]) : NULL;
        for (size_t k = 0; counts && k < PER_OCTAVE && after >= rank; k++) {
            double held = (double)(int64_t)(counts[k] - (excluded ? excluded[k] : 0));
            while (below + held >= rank && held > 0) {
                double low = fmax(edge(octave, k), histogram->tally.min);
                double high = fmin(edge(octave, k + 1), histogram->tally.max);
                double value = high > low ? low + (high - low) * (rank - below) / held : low;
                values[found++] = whole ? fmax(ceil(value) - 1, ceil(low)) : value;
                if (found == count)
                    return;
                rank = probabilities[found] * total;
            }
            below += held;
        }
        below = after;
    }
    while (found < count)
        values[found++] = histogram->tally.max;
}

double histogram_quantile(const OrrHistogram *histogram, const OrrHistogram *earlier, double probability, bool whole)
{
    double value = NAN;
    find_quantiles(histogram, earlier, &probability, 1, whole, &value);
    return value;
}

void histogram_quantiles(const OrrHistogram *histogram, const OrrHistogram *earlier, const double *probabilities,
                         size_t count, double *values)
{
    find_quantiles(histogram, earlier, probabilities, count, false, values);
}

static double count_in(const struct OrrBuckets *buckets, uint64_t bucket)
{
    uint64_t spare[PER_OCTAVE];
    const uint64_t *counts = read_octave(buckets, (size_t)(bucket / PER_OCTAVE), spare);
    return counts ? (double)counts[bucket % PER_OCTAVE] : 0;
}

double histogram_slack(const OrrHistogram *histogram, double quantile)
{
    uint64_t bucket = bucket_number(quantile);
    const struct OrrBuckets *buckets = histogram->buckets;
    if (!(quantile > 0) || count_in(buckets, bucket) <= count_in(buckets, bucket - 1) + count_in(buckets, bucket + 1))
        return 0;
    return fmax(quantile - fmax(edge(0, bucket), histogram->tally.min),
                fmin(edge(0, bucket + 1), histogram->tally.max) - quantile);
}
