/* What all distributions have in common. */
#include "distribution_class.h"

#include <math.h>
#include <string.h>

const Distribution *distribution_keep(Arena *arena, Distribution distribution)
{
    return arena_copy(arena, &distribution, 1, sizeof distribution);
}

const Distribution *keep_with_moments(Arena *arena, Distribution distribution)
{
    distribution.mean = distribution_moment(&distribution, 1, -INFINITY, INFINITY);
    double square = distribution_moment(&distribution, 2, -INFINITY, INFINITY);
    distribution.variance = isfinite(square) ? fmax(0, square - distribution.mean * distribution.mean) : INFINITY;
    return distribution_keep(arena, distribution);
}

double draw_by_inversion(const Distribution *self, Stream *stream)
{
    return distribution_quantile(self, stream_uniform(stream));
}

double binomial_coefficient(int n, int k)
{
    double result = 1;
    for (int i = 1; i <= k; i++)
        result = result * (n - k + i) / i;
    return result;
}

double distribution_draw(const Distribution *distribution, Stream *stream)
{
    return distribution->law->draw(distribution, stream);
}

double distribution_moment(const Distribution *distribution, int order, double from, double to)
{
    if (to < distribution->low || from >= distribution->high)
        return 0;
    if (order == 0 && from < distribution->low && to >= distribution->high)
        return 1;
    if (!distribution->law->has_atoms) {
        from = fmax(from, distribution->low);
        to = fmin(to, distribution->high);
    }
    return from < to ? distribution->law->moment(distribution, order, from, to) : 0;
}

double distribution_cdf(const Distribution *distribution, double x)
{
    return x >= distribution->high ? 1 : fmin(1, fmax(0, distribution_moment(distribution, 0, -INFINITY, x)));
}

/* Numbers the doubles in rising order, so that 64 halvings reach any one of them exactly. */
static uint64_t rank_of(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
}

static double of_rank(uint64_t rank)
{
    uint64_t bits = rank >> 63 ? rank ^ UINT64_C(1) << 63 : ~rank;
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

double distribution_quantile(const Distribution *distribution, double probability)
{
    if (probability <= 0 || probability >= 1)
        return probability <= 0 ? distribution->low : distribution->high;
    if (distribution->law->quantile)
        return distribution->law->quantile(distribution, probability);
    uint64_t low = rank_of(distribution->low), high = rank_of(distribution->high);
    while (low < high) {
        uint64_t middle = low + (high - low) / 2;
        bool reached = probability <= 0.5
                           ? distribution_cdf(distribution, of_rank(middle)) >= probability
                           : distribution_moment(distribution, 0, of_rank(middle), INFINITY) <= 1 - probability;
        if (reached)
            high = middle;
        else
            low = middle + 1;
    }
    return of_rank(low);
}

LawKind distribution_law(const Distribution *distribution)
{
    return distribution->law->kind;
}

const Distribution *distribution_root(const Distribution *distribution)
{
    LawKind kind = distribution_law(distribution);
    return kind == LAW_AFFINE || kind == LAW_CLAMPED || kind == LAW_TRUNCATED || kind == LAW_REPLAYED
               ? distribution_root(distribution->inner)
               : distribution;
}

bool distribution_counts(const Distribution *distribution)
{
    LawKind kind = distribution_law(distribution);
    return kind == LAW_GEOMETRIC || kind == LAW_POISSON || kind == LAW_ZIPF;
}

const char *distribution_name(const Distribution *distribution)
{
    return distribution->law->name;
}

bool distribution_equal(const Distribution *a, const Distribution *b)
{
    if (a == b)
        return true;
    if (a->law != b->law || a->parameters[0] != b->parameters[0] || a->parameters[1] != b->parameters[1] ||
        a->low != b->low || a->high != b->high || a->choice_count != b->choice_count)
        return false;
    for (size_t i = 0; i < a->defining_numbers; i++)
        if (a->numbers[i] != b->numbers[i])
            return false;
    for (size_t i = 0; i < a->choice_count; i++)
        if (a->choices[i].value != b->choices[i].value || a->choices[i].probability != b->choices[i].probability)
            return false;
    return !a->inner || distribution_equal(a->inner, b->inner);
}
