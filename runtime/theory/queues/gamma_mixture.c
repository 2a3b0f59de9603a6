/* Moments, transforms and mixed-Poisson weights of a mixture of gamma laws and fixed values. */
#include "gamma_mixture.h"

#include <math.h>

OrrMixture mixture_gamma(Scratch *scratch, double shape, double mean)
{
    OrrComponent *component = scratch_take(scratch, 1, sizeof *component);
    *component = (OrrComponent){.weight = 1, .mean = mean, .shape = shape};
    return (OrrMixture){component, 1, .scale = 1, .mean = mean, .variance = mean * mean / shape};
}

OrrMixture mixture_scaled(OrrMixture law, double factor)
{
    law.scale *= factor;
    law.mean = factor == 0 ? 0 : law.mean * factor;
    law.variance = factor == 0 ? 0 : law.variance * factor * factor;
    return law;
}

OrrMixture mixture_combined(Scratch *scratch, const OrrMixture *laws, const double *weights, size_t count)
{
    size_t size = 0;
    double total = 0;
    bool all_equal = true;
    for (size_t i = 0; i < count; i++) {
        size += laws[i].count;
        total += weights[i];
        all_equal = all_equal && mixture_equal(&laws[0], &laws[i]);
    }
    if (all_equal)
        return laws[0];

    OrrComponent *components = scratch_take(scratch, size, sizeof *components);
    OrrMixture mix = {components, .scale = 1};
    for (size_t i = 0; i < count; i++) {
        if (weights[i] == 0)
            continue;
        mix.mean += weights[i] / total * laws[i].mean;
        mix.is_quadrature |= laws[i].is_quadrature;
        for (size_t k = 0; k < laws[i].count; k++) {
            OrrComponent part = laws[i].items[k];
            components[mix.count++] =
                (OrrComponent){part.weight * weights[i] / total, part.mean * laws[i].scale, part.shape};
        }
    }
    for (size_t i = 0; i < count; i++)
        if (weights[i] > 0)
            mix.variance += weights[i] / total * (laws[i].variance + pow(laws[i].mean - mix.mean, 2));
    return mix;
}

bool mixture_equal(const OrrMixture *a, const OrrMixture *b)
{
    if (a->mean != b->mean || a->variance != b->variance || a->count != b->count)
        return false;
    if (a->items == b->items)
        return true;
    for (size_t i = 0; i < a->count; i++) {
        OrrComponent x = a->items[i], y = b->items[i];
        if (x.weight != y.weight || x.shape != y.shape || x.mean * a->scale != y.mean * b->scale)
            return false;
    }
    return true;
}

bool mixture_is_exponential(const OrrMixture *law)
{
    const OrrComponent *parts = law->items;
    for (size_t i = 0; i < law->count; i++)
        if (parts[i].shape != 1 || parts[i].mean != parts[0].mean)
            return false;
    return law->mean > 0;
}

bool mixture_is_discrete(const OrrMixture *law)
{
    for (size_t i = 0; i < law->count; i++)
        if (isfinite(law->items[i].shape))
            return false;
    return !law->is_quadrature;
}

double mixture_least(const OrrMixture *law)
{
    if (!mixture_is_discrete(law))
        return 0;
    double least = INFINITY;
    for (size_t i = 0; i < law->count; i++)
        least = fmin(least, law->items[i].mean * law->scale);
    return least;
}

double mixture_greatest(const OrrMixture *law)
{
    if (!mixture_is_discrete(law))
        return law->mean == 0 ? 0 : INFINITY;
    double greatest = 0;
    for (size_t i = 0; i < law->count; i++)
        greatest = fmax(greatest, law->items[i].mean * law->scale);
    return greatest;
}

double mixture_second_moment(const OrrMixture *law)
{
    return law->variance + law->mean * law->mean;
}

double mixture_scv(const OrrMixture *law)
{
    return law->mean > 0 ? law->variance / (law->mean * law->mean) : 0;
}

double complex mixture_transform(const OrrMixture *law, double complex s)
{
    double complex sum = 0;
    for (size_t i = 0; i < law->count; i++) {
        OrrComponent part = law->items[i];
        double complex z = s * part.mean * law->scale;
        sum += part.weight * cexp(isinf(part.shape) ? -z : -part.shape * clog(1 + z / part.shape));
    }
    return sum;
}

/* The events during one component are Poisson or negative binomial: P(n + 1) = P(n) (first + slope n) / (n + 1). */
typedef struct {
    double mean, first, slope, shape;
} Counting;

static double next_probability(const Counting *counting, double probability, size_t n)
{
    return probability * (counting->first + counting->slope * (double)n) / (double)(n + 1);
}

static double probability_of(const Counting *counting, size_t events)
{
    double n = (double)events, shape = counting->shape;
    int sign;
    if (isinf(shape))
        return exp(n * log(counting->mean) - counting->mean - lgamma_r(n + 1, &sign));
    return exp(lgamma_r(n + shape, &sign) - lgamma_r(shape, &sign) - lgamma_r(n + 1, &sign) + n * log(counting->slope) -
               shape * log1p(counting->mean / shape));
}

/* Adds a component's share to the counts, and gives its share of P(N >= count). */
static double add_component(EventCounts *counts, size_t count, const Counting *counting, double weight)
{
    /* Starting at the mode keeps the recurrence from underflowing on its way there. */
    size_t mode = (size_t)fmin(fmax(counting->mean * (1 - 1 / counting->shape), 0), (double)(count - 1));
    double at_mode = probability_of(counting, mode), head = 0, head_events = 0;
    double probability = at_mode;
    for (size_t n = mode; n-- > 0 && probability > NEGLIGIBLE;) {
        probability /= next_probability(counting, 1, n);
        counts->exactly[n] += weight * probability;
        head += probability;
        head_events += probability * (double)n;
    }
    probability = at_mode;
    for (size_t n = mode; n < count && probability > NEGLIGIBLE; n++) {
        counts->exactly[n] += weight * probability;
        head += probability;
        head_events += probability * (double)n;
        probability = next_probability(counting, probability, n);
    }
    if (head < 1 - 1e-4) {
        counts->excess += weight * (counting->mean - head_events - (double)count * (1 - head));
        return weight * (1 - head);
    }
    double tail = 0;
    for (size_t n = count; probability > fmax(NEGLIGIBLE, 1e-18 * tail); n++) {
        tail += probability;
        counts->excess += weight * probability * (double)(n - count);
        probability = next_probability(counting, probability, n);
    }
    return weight * tail;
}

EventCounts mixture_event_counts(Scratch *scratch, const OrrMixture *law, double rate, size_t count)
{
    EventCounts counts = {scratch_numbers(scratch, count), scratch_numbers(scratch, count)};
    double tail = 0;
    for (size_t i = 0; i < law->count; i++) {
        OrrComponent part = law->items[i];
        double mean = rate * part.mean * law->scale, slope = mean / (mean + part.shape);
        Counting counting = {mean, isinf(part.shape) ? mean : slope * part.shape, slope, part.shape};
        if (mean > 0)
            tail += add_component(&counts, count, &counting, part.weight);
        else
            counts.exactly[0] += part.weight;
    }
    for (size_t n = count; n-- > 0;) {
        counts.more[n] = tail;
        tail += counts.exactly[n];
    }
    return counts;
}
