/* Distributions that are kept within limits: by clamping, or by drawing again. */
#include "distribution_class.h"

#include <math.h>

static double limited(double x, double low, double high)
{
    return x < low ? low : x > high ? high : x;
}

static double clamp_draw(const Distribution *self, Stream *stream)
{
    return limited(distribution_draw(self->inner, stream), self->low, self->high);
}

static double clamp_moment(const Distribution *self, int order, double from, double to)
{
    double sum = distribution_moment(self->inner, order, fmax(from, self->low), fmin(to, self->high));
    if (from < self->low)
        sum += pow(self->low, order) * distribution_cdf(self->inner, self->low);
    if (to >= self->high && isfinite(self->high))
        sum += pow(self->high, order) * distribution_moment(self->inner, 0, self->high, INFINITY);
    return sum;
}

static double clamp_quantile(const Distribution *self, double probability)
{
    return limited(distribution_quantile(self->inner, probability), self->low, self->high);
}

/* Under a large mean, the second moment has no digits left for the variance. The law is then moved to 0 and limited
 * there, if moving it is exact. Otherwise the limits must cut off next to nothing for the variance to be known better.
 */
static double narrow_variance(Arena *arena, const Distribution *whole)
{
    const Distribution *inner = whole->inner;
    double mean = whole->mean;
    Distribution moved = *whole;
    moved.inner = distribution_affine(arena, inner, 1, -mean);
    moved.low -= mean;
    moved.high -= mean;
    if (moved.inner->inner != inner)
        return keep_with_moments(arena, moved)->variance;
    double cut_off = distribution_cdf(inner, whole->low) + distribution_moment(inner, 0, whole->high, INFINITY);
    return cut_off < 1e-9 && isfinite(inner->variance) ? inner->variance : whole->variance;
}

static const Distribution *keep_limited(Arena *arena, Distribution distribution)
{
    const Distribution *whole = keep_with_moments(arena, distribution);
    if (!(whole->variance < 1e-8 * whole->mean * whole->mean))
        return whole;
    Distribution narrow = *whole;
    narrow.variance = narrow_variance(arena, whole);
    return distribution_keep(arena, narrow);
}

const Distribution *distribution_clamp(Arena *arena, const Distribution *inner, double low, double high)
{
    static const DistributionClass law = {LAW_CLAMPED,  "clamp",        clamp_draw,
                                          clamp_moment, clamp_quantile, .has_atoms = true};
    if (low <= inner->low && high >= inner->high)
        return inner;
    double least = limited(inner->low, low, high), most = limited(inner->high, low, high);
    if (least == most)
        return distribution_constant(arena, least);
    inner = inner->law == &law ? inner->inner : inner;
    return keep_limited(arena, (Distribution){&law, 0, 0, least, most, {least, most}, inner});
}

/* Where an interval must begin so as to hold an atom at `low`. */
static double just_below(double low)
{
    return nextafter(low, -INFINITY);
}

static double truncated_moment(const Distribution *self, int order, double from, double to)
{
    return distribution_moment(self->inner, order, fmax(from, just_below(self->low)), fmin(to, self->high)) /
           self->parameters[0];
}

/* Where few values would be kept, inversion is the quicker. */
static double truncated_draw(const Distribution *self, Stream *stream)
{
    if (self->parameters[0] < 0.002 && !distribution_replays(self))
        return draw_by_inversion(self, stream);
    for (;;) {
        double x = distribution_draw(self->inner, stream);
        if (x >= self->low && x <= self->high)
            return x;
    }
}

static const Distribution *choices_within(Arena *arena, const Distribution *inner, double low, double high)
{
    size_t first = choices_up_to(inner, just_below(low)), count = choices_up_to(inner, high) - first;
    double *values = ARENA_NEW(arena, double, count), *weights = ARENA_NEW(arena, double, count);
    for (size_t i = 0; i < count; i++) {
        values[i] = inner->choices[first + i].value;
        weights[i] = inner->choices[first + i].probability;
    }
    return distribution_discrete(arena, values, weights, count);
}

const Distribution *distribution_truncate(Arena *arena, const Distribution *inner, double low, double high)
{
    static const DistributionClass law = {LAW_TRUNCATED, "truncate", truncated_draw, truncated_moment,
                                          .has_atoms = true};
    if (low <= inner->low && high >= inner->high)
        return inner;
    low = fmax(distribution_counts(inner) ? ceil(low) : low, inner->low);
    high = fmin(distribution_counts(inner) ? floor(high) : high, inner->high);
    double kept = distribution_moment(inner, 0, just_below(low), high);
    if (!(kept >= 1e-12 && low <= high))
        return NULL;
    if (low == high || distribution_law(inner) == LAW_UNIFORM)
        return distribution_uniform(arena, low, high);
    if (distribution_law(inner) == LAW_DISCRETE)
        return choices_within(arena, inner, low, high);
    return keep_limited(arena, (Distribution){&law, 0, 0, low, high, {kept}, inner});
}
