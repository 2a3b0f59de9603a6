/* Distributions that pick from a table: a constant, one of some values, or one of some exponential phases. */
#include "distribution_class.h"

#include <math.h>

static double constant_draw(const Distribution *self, Stream *stream)
{
    (void)stream;
    return self->mean;
}

static double constant_moment(const Distribution *self, int order, double from, double to)
{
    return from < self->mean && self->mean <= to ? pow(self->mean, order) : 0;
}

const Distribution *distribution_constant(Arena *arena, double value)
{
    static const DistributionClass law = {LAW_CONSTANT, "constant", constant_draw, constant_moment, .has_atoms = true};
    return distribution_keep(arena, (Distribution){&law, value, 0, value, value, {value}});
}

static int compare_choices(const void *left, const void *right)
{
    const Choice *a = left, *b = right;
    if (a->value != b->value)
        return a->value < b->value ? -1 : 1;
    return (a->probability > b->probability) - (a->probability < b->probability);
}

/* Fills in the choices, with equal values merged, and their mean, variance and range. */
static Distribution tabulate(Arena *arena, const DistributionClass *law, const double *values, const double *weights,
                             size_t count)
{
    Choice *choices = ARENA_NEW(arena, Choice, count);
    for (size_t i = 0; i < count; i++)
        choices[i] = (Choice){values[i], weights ? weights[i] : 1};
    sort(choices, count, sizeof *choices, compare_choices);
    size_t kept = 0;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        if (choices[i].probability == 0)
            continue;
        total += choices[i].probability;
        if (kept > 0 && choices[kept - 1].value == choices[i].value)
            choices[kept - 1].probability += choices[i].probability;
        else
            choices[kept++] = choices[i];
        choices[kept - 1].cumulative = total;
    }
    Distribution result = {
        law, 0, 0, choices[0].value, choices[kept - 1].value, .choices = choices, .choice_count = kept};
    for (size_t i = 0; i < kept; i++) {
        choices[i].probability /= total;
        choices[i].cumulative /= total;
        result.mean += choices[i].probability * choices[i].value;
    }
    for (size_t i = 0; i < kept; i++)
        result.variance += choices[i].probability * pow(choices[i].value - result.mean, 2);
    return result;
}

const Choice *choice_reaching(const Distribution *self, double probability)
{
    const Choice *first = self->choices;
    for (size_t count = self->choice_count; count > 1; count -= count / 2)
        first += first[count / 2 - 1].cumulative < probability ? count / 2 : 0;
    return first;
}

static double choose(const Distribution *self, double probability)
{
    return choice_reaching(self, probability)->value;
}

static double discrete_draw(const Distribution *self, Stream *stream)
{
    return choose(self, stream_uniform(stream));
}

size_t choices_up_to(const Distribution *self, double x)
{
    size_t low = 0, high = self->choice_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (self->choices[middle].value <= x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static double discrete_moment(const Distribution *self, int order, double from, double to)
{
    size_t first = choices_up_to(self, from), end = choices_up_to(self, to);
    if (order == 0 && first < end)
        return self->choices[end - 1].cumulative - (first > 0 ? self->choices[first - 1].cumulative : 0);
    double sum = 0;
    for (size_t i = first; i < end; i++)
        sum += self->choices[i].probability * pow(self->choices[i].value, order);
    return sum;
}

const Distribution *distribution_discrete(Arena *arena, const double *values, const double *weights, size_t count)
{
    static const DistributionClass law = {LAW_DISCRETE,    "discrete", discrete_draw,
                                          discrete_moment, choose,     .has_atoms = true};
    Distribution result = tabulate(arena, &law, values, weights, count);
    return result.choice_count == 1 ? distribution_constant(arena, result.low) : distribution_keep(arena, result);
}

static double hyperexponential_draw(const Distribution *self, Stream *stream)
{
    double mean = discrete_draw(self, stream);
    return mean * stream_exponential(stream);
}

static double hyperexponential_moment(const Distribution *self, int order, double from, double to)
{
    double sum = 0;
    for (const Choice *phase = self->choices; phase < self->choices + self->choice_count; phase++) {
        if (phase->value == 0)
            sum += order == 0 && from < 0 ? phase->probability : 0;
        else
            sum += phase->probability * gamma_moment(1, phase->value, order, fmax(from, 0), to);
    }
    return sum;
}

const Distribution *distribution_hyperexponential(Arena *arena, const double *means, const double *weights,
                                                  size_t count)
{
    static const DistributionClass law = {LAW_HYPEREXPONENTIAL, "hyperexp", hyperexponential_draw,
                                          hyperexponential_moment, .has_atoms = true};
    Distribution result = tabulate(arena, &law, means, weights, count);
    if (result.choice_count == 1)
        return distribution_exponential(arena, result.low);
    result.variance = 2 * result.variance + result.mean * result.mean;
    result.low = 0;
    result.high = INFINITY;
    return distribution_keep(arena, result);
}

/* Phase j has a weight of theta^j and a mean in proportion to theta^(-j / alpha). */
const Distribution *distribution_power_tail(Arena *arena, double mean, double alpha, size_t terms)
{
    double *means = ARENA_NEW(arena, double, terms), *weights = ARENA_NEW(arena, double, terms);
    double total = 0, weighted = 0;
    for (size_t j = 0; j < terms; j++) {
        weights[j] = exp2(-(double)j);
        means[j] = exp2((double)j / alpha);
        total += weights[j];
        weighted += weights[j] * means[j];
    }
    for (size_t j = 0; j < terms; j++)
        means[j] *= mean * total / weighted;
    return distribution_hyperexponential(arena, means, weights, terms);
}
