/* Values that come in a given order, again and again. Its moments and quantiles are those of a random one of them. */
#include "distribution_class.h"

static double replayed_draw(const Distribution *self, Stream *stream)
{
    return self->numbers[stream->replayed++ % self->defining_numbers];
}

static double replayed_moment(const Distribution *self, int order, double from, double to)
{
    return distribution_moment(self->inner, order, from, to);
}

static double replayed_quantile(const Distribution *self, double probability)
{
    return distribution_quantile(self->inner, probability);
}

const Distribution *distribution_replayed(Arena *arena, const double *values, size_t count)
{
    static const DistributionClass law = {LAW_REPLAYED,    "replay",          replayed_draw,
                                          replayed_moment, replayed_quantile, .has_atoms = true};
    const Distribution *any = distribution_discrete(arena, values, NULL, count);
    if (any->low == any->high)
        return any;
    return distribution_keep(arena, (Distribution){&law,
                                                   any->mean,
                                                   any->variance,
                                                   any->low,
                                                   any->high,
                                                   {(double)count},
                                                   any,
                                                   .numbers = arena_copy(arena, values, count, sizeof *values),
                                                   .defining_numbers = count});
}

bool distribution_replays(const Distribution *distribution)
{
    while (distribution_law(distribution) != LAW_REPLAYED && distribution_root(distribution) != distribution)
        distribution = distribution->inner;
    return distribution_law(distribution) == LAW_REPLAYED;
}
