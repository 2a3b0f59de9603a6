/* Laws that are no mixture of gamma laws are cut into narrow cells. Each cell becomes the two values that have its
 * first three moments (a Gauss rule), so the mean and the variance are kept. */
#include "math/mixture.h"

#include <math.h>

enum { MOST_WHOLE_VALUES = 4096, MOST_CHOICES = 4096 };

/* A tail of less than this probability becomes one value. */
static const double RARE = 1e-24;

typedef VECTOR(OrrComponent) Components;

static void add(Arena *arena, Components *components, double weight, double mean, double shape)
{
    if (weight > 0)
        PUSH(arena, *components, (OrrComponent){weight, mean, shape});
}

static void add_cell(Arena *arena, Components *components, const Distribution *law, double from, double to)
{
    double weight = distribution_moment(law, 0, from, to);
    if (!(weight > 0))
        return;
    double mean = fmin(fmax(distribution_moment(law, 1, from, to) / weight, fmax(from, 0)), to);
    double variance = distribution_moment(law, 2, from, to) / weight - mean * mean;
    double third = distribution_moment(law, 3, from, to) / weight - mean * (3 * variance + mean * mean);
    double middle = third / (2 * variance), half = sqrt(middle * middle + variance);
    double below = middle - half, above = middle + half;
    /* Rounding hides the spread of a very narrow cell. */
    if (!(variance > 1e-8 * mean * mean && mean + below >= 0 && isfinite(to + half))) {
        add(arena, components, weight, mean, INFINITY);
        return;
    }
    add(arena, components, weight * above / (2 * half), mean + below, INFINITY);
    add(arena, components, weight * -below / (2 * half), mean + above, INFINITY);
}

static void add_cells(Arena *arena, Components *components, const Distribution *law)
{
    double from = -1, to = 0x1p-20 * law->mean;
    while (distribution_moment(law, 0, from, INFINITY) > RARE && to < 1e9 * law->mean) {
        add_cell(arena, components, law, from, to);
        from = to;
        to *= exp2(to < law->mean / 16 ? 0.5 : 0.0625);
    }
    add_cell(arena, components, law, from, INFINITY);
}

/* False, with nothing added, unless the law is on a short enough range of whole numbers. */
static bool add_whole_values(Arena *arena, Components *components, const Distribution *law)
{
    if (!distribution_counts(distribution_root(law)) || distribution_moment(law, 0, MOST_WHOLE_VALUES, INFINITY) > RARE)
        return false;
    double total = 0;
    for (int value = 0; distribution_moment(law, 0, value - 1, INFINITY) > RARE; value++) {
        double weight = distribution_moment(law, 0, value - 1e-9, value);
        add(arena, components, weight, value, INFINITY);
        total += weight;
    }
    components->count = total > 1 - 1e-9 ? components->count : 0;
    return components->count > 0;
}

OrrMixture distribution_mixture(Arena *arena, const Distribution *distribution)
{
    Components components = {0};
    LawKind kind = distribution_law(distribution);
    bool is_quadrature = false;
    if (kind == LAW_CONSTANT || distribution->mean == 0 || isinf(distribution->mean)) {
        add(arena, &components, 1, distribution->mean, INFINITY);
    } else if (kind == LAW_EXPONENTIAL || kind == LAW_ERLANG || kind == LAW_GAMMA) {
        add(arena, &components, 1, distribution->mean, kind == LAW_EXPONENTIAL ? 1 : distribution->parameters[0]);
    } else if ((kind == LAW_DISCRETE || kind == LAW_HYPEREXPONENTIAL) && distribution->choice_count <= MOST_CHOICES) {
        for (size_t i = 0; i < distribution->choice_count; i++)
            add(arena, &components, distribution->choices[i].probability, distribution->choices[i].value,
                kind == LAW_DISCRETE ? INFINITY : 1);
    } else if (!add_whole_values(arena, &components, distribution)) {
        add_cells(arena, &components, distribution);
        is_quadrature = true;
    }
    return (OrrMixture){components.items,   components.count,      is_quadrature, 1,
                        distribution->mean, distribution->variance};
}
