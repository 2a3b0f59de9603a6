#include "expr/evaluator_distributions.h"

#include "expr/evaluator_arguments.h"
#include "expr/evaluator_arithmetic.h"
#include "expr/evaluator_files.h"
#include "expr/evaluator_phases.h"

#include <float.h>
#include <math.h>

enum { MOST_POWER_TAIL_TERMS = 200 };

static const ArgumentRule any_finite = {-1e300, 1e300, "finite"};
static const ArgumentRule not_negative = {0, DBL_MAX, "finite and not negative"};
static const ArgumentRule positive = {DBL_MIN, DBL_MAX, "finite and above 0"};
static const ArgumentRule shape_rule = {0.05, 1e6, "from 0.05 to 1e6", .plain = true};
static const ArgumentRule weight_rule = {0, 1e300, "finite and not negative"};

static bool call_exponential(const Evaluator *evaluator, Value *arguments, Value *value)
{
    if (!need_argument(evaluator, arguments, "mean", (ArgumentRule){0, INFINITY, "0 or more"}))
        return false;
    /* An infinite mean is "never", as in exponential(1s / load) with no load. */
    const Distribution *made = (isinf(arguments->number) ? distribution_constant : distribution_exponential)(
        evaluator->arena, arguments->number);
    return give_call(evaluator, arguments, made, arguments->dimension, value);
}

static bool call_geometric(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return need_argument(evaluator, arguments, "mean",
                         (ArgumentRule){1, 1e12, "from 1 to 1e12, as it counts from 1"}) &&
           give_call(evaluator, arguments, distribution_geometric(evaluator->arena, arguments->number),
                     arguments->dimension, value);
}

static bool call_poisson(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return need_argument(evaluator, arguments, "mean", (ArgumentRule){0, 1e9, "from 0 to 1e9"}) &&
           give_call(evaluator, arguments, distribution_poisson(evaluator->arena, arguments->number),
                     arguments->dimension, value);
}

static bool give_pair(const Evaluator *evaluator, const Value *arguments,
                      const Distribution *(*make)(Arena *, double, double), Value *value)
{
    return give_call(evaluator, arguments, make(evaluator->arena, arguments[0].number, arguments[1].number),
                     arguments[1].dimension, value);
}

static bool need_order(const Evaluator *evaluator, Value *low, Value *high)
{
    return unify(evaluator, low, high) &&
           (low->number <= high->number ||
            EVALUATOR_FAIL(evaluator, CODE_OUT_OF_RANGE,
                           "the low end of '%s' (%s) is above its high end (%s); swap them", evaluator->node->name,
                           value_string(evaluator->arena, low), value_string(evaluator->arena, high)));
}

static bool call_uniform(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return need_argument(evaluator, &arguments[0], "low end", any_finite) &&
           need_argument(evaluator, &arguments[1], "high end", any_finite) &&
           need_order(evaluator, &arguments[0], &arguments[1]) &&
           give_pair(evaluator, arguments, distribution_uniform, value);
}

static bool call_triangular(const Evaluator *evaluator, Value *arguments, Value *value)
{
    Value *low = &arguments[0], *mode = &arguments[1], *high = &arguments[2];
    if (!need_argument(evaluator, low, "low end", any_finite) || !need_argument(evaluator, mode, "mode", any_finite) ||
        !need_argument(evaluator, high, "high end", any_finite) || !need_order(evaluator, low, high) ||
        !unify(evaluator, mode, low) || !unify(evaluator, mode, high))
        return false;
    if (mode->number < low->number || mode->number > high->number)
        return EVALUATOR_FAIL(evaluator, CODE_OUT_OF_RANGE,
                              "the mode (%s) must lie between the ends; write triangular(low, mode, high)",
                              value_string(evaluator->arena, mode));
    return give_call(evaluator, arguments,
                     distribution_triangular(evaluator->arena, low->number, mode->number, high->number),
                     high->dimension, value);
}

static bool call_beta(const Evaluator *evaluator, Value *arguments, Value *value)
{
    size_t count = evaluator->node->count;
    if (count == 3)
        return EVALUATOR_FAIL(evaluator, CODE_BAD_ARGUMENTS, "'beta' takes both ends or none: beta(a, b, low, high)");
    Value low = count == 4 ? arguments[2] : value_number(0, DIMENSION_NONE);
    Value high = count == 4 ? arguments[3] : value_number(1, DIMENSION_NONE);
    if (!need_argument(evaluator, &arguments[0], "first shape", shape_rule) ||
        !need_argument(evaluator, &arguments[1], "second shape", shape_rule) ||
        !need_argument(evaluator, &low, "low end", any_finite) ||
        !need_argument(evaluator, &high, "high end", any_finite) || !need_order(evaluator, &low, &high))
        return false;
    const Distribution *share = distribution_beta(evaluator->arena, arguments[0].number, arguments[1].number);
    return give_call(evaluator, arguments,
                     distribution_affine(evaluator->arena, share, high.number - low.number, low.number), high.dimension,
                     value);
}

static bool call_zipf(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return need_argument(evaluator, &arguments[0], "n",
                         (ArgumentRule){1, 1e12, "a whole number from 1 to 1e12", true, true}) &&
           need_argument(evaluator, &arguments[1], "exponent", (ArgumentRule){0, 20, "from 0 to 20", .plain = true}) &&
           give_pair(evaluator, arguments, distribution_zipf, value);
}

static bool call_erlang(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return need_argument(evaluator, &arguments[0], "k",
                         (ArgumentRule){1, 1e6, "a whole number from 1 to 1e6", true, true}) &&
           need_argument(evaluator, &arguments[1], "mean", not_negative) &&
           give_pair(evaluator, arguments, distribution_gamma, value);
}

static bool call_gamma(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return need_argument(evaluator, &arguments[0], "shape",
                         (ArgumentRule){1e-6, 1e6, "from 1e-6 to 1e6", .plain = true}) &&
           need_argument(evaluator, &arguments[1], "mean", not_negative) &&
           give_pair(evaluator, arguments, distribution_gamma, value);
}

static bool call_weibull(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return need_argument(evaluator, &arguments[0], "shape", shape_rule) &&
           need_argument(evaluator, &arguments[1], "scale", not_negative) &&
           give_pair(evaluator, arguments, distribution_weibull, value);
}

static bool call_pareto(const Evaluator *evaluator, Value *arguments, Value *value)
{
    ArgumentRule has_mean = {1 + DBL_EPSILON, DBL_MAX, "above 1, or it has no mean", .plain = true};
    return need_argument(evaluator, &arguments[0], "shape", has_mean) &&
           need_argument(evaluator, &arguments[1], "mean", not_negative) &&
           give_pair(evaluator, arguments, distribution_pareto, value);
}

static bool call_normal(const Evaluator *evaluator, Value *arguments, Value *value)
{
    bool logarithmic = same(evaluator->node->name, "lognormal");
    return need_argument(evaluator, &arguments[0], "mean", logarithmic ? positive : any_finite) &&
           need_argument(evaluator, &arguments[1], "sd", not_negative) &&
           unify(evaluator, &arguments[0], &arguments[1]) &&
           give_pair(evaluator, arguments, logarithmic ? distribution_lognormal : distribution_normal, value);
}

static bool call_power_tail(const Evaluator *evaluator, Value *arguments, Value *value)
{
    ArgumentRule terms = {1, MOST_POWER_TAIL_TERMS, "a whole number from 1 to 200", true, true};
    if (!need_argument(evaluator, &arguments[0], "mean", not_negative) ||
        !need_argument(evaluator, &arguments[1], "alpha", (ArgumentRule){0.5, 100, "from 0.5 to 100", .plain = true}) ||
        !need_argument(evaluator, &arguments[2], "terms", terms))
        return false;
    const Distribution *made = distribution_power_tail(evaluator->arena, arguments[0].number, arguments[1].number,
                                                       (size_t)arguments[2].number);
    return give_call(evaluator, arguments, made, arguments[0].dimension, value);
}

/* discrete([values], [weights]) and hyperexp([weights], [means]). */
static bool call_weighted(const Evaluator *evaluator, Value *arguments, Value *value)
{
    const char *name = evaluator->node->name;
    bool phases = same(name, "hyperexp");
    const char *what = phases ? "means" : "values";
    NumberColumn values, weights;
    if (!need_column(evaluator, &arguments[phases], what, phases ? not_negative : any_finite, &values) ||
        !need_column(evaluator, &arguments[!phases], "weights", weight_rule, &weights))
        return false;
    if (weights.count != values.count)
        return EVALUATOR_FAIL(evaluator, CODE_BAD_ARGUMENTS, "'%s' has %zu %s but %zu weights", name, values.count,
                              what, weights.count);
    if (dimension_equal(values.sample.dimension, DIMENSION_NONE) &&
        !dimension_equal(weights.sample.dimension, DIMENSION_NONE))
        return EVALUATOR_FAIL(evaluator, CODE_BAD_ARGUMENTS,
                              "the weights of '%s' have a unit and its %s have none; swap the lists", name, what);
    double total = 0;
    for (size_t i = 0; i < weights.count; i++)
        total += weights.numbers[i];
    if (total == 0)
        return EVALUATOR_FAIL(evaluator, CODE_BAD_ARGUMENTS, "'%s' needs a weight above 0", name);
    const Distribution *made = (phases ? distribution_hyperexponential : distribution_discrete)(
        evaluator->arena, values.numbers, weights.numbers, values.count);
    return give_call(evaluator, arguments, made, values.sample.dimension, value);
}

static bool need_limits(const Evaluator *evaluator, Value *inner, Value *low, Value *high)
{
    return (inner->kind == VALUE_DISTRIBUTION || need_number(evaluator, inner)) && need_number(evaluator, low) &&
           need_number(evaluator, high) && need_order(evaluator, low, high) && unify(evaluator, inner, low) &&
           unify(evaluator, inner, high);
}

static const Distribution *law_of(const Evaluator *evaluator, const Value *value)
{
    return value->kind == VALUE_DISTRIBUTION ? value->distribution
                                             : distribution_constant(evaluator->arena, value->number);
}

static bool call_truncate(const Evaluator *evaluator, Value *arguments, Value *value)
{
    Arena *arena = evaluator->arena;
    Value *inner = &arguments[0], *low = &arguments[1], *high = &arguments[2];
    if (!need_limits(evaluator, inner, low, high))
        return false;
    const Distribution *made = distribution_truncate(arena, law_of(evaluator, inner), low->number, high->number);
    return made ? give_call(evaluator, arguments, made, inner->dimension, value)
                : EVALUATOR_FAIL(evaluator, CODE_OUT_OF_RANGE,
                                 "%.80s never or all but never lies from %s to %s, so 'truncate' has nothing to keep",
                                 value_string(arena, inner), value_string(arena, low), value_string(arena, high));
}

static bool call_clamp(const Evaluator *evaluator, Value *arguments, Value *value)
{
    Value *inner = &arguments[0], *low = &arguments[1], *high = &arguments[2];
    if (!need_limits(evaluator, inner, low, high))
        return false;
    if (inner->kind == VALUE_DISTRIBUTION)
        return give_call(evaluator, arguments,
                         distribution_clamp(evaluator->arena, inner->distribution, low->number, high->number),
                         inner->dimension, value);
    double number = isnan(inner->number) ? NAN : fmin(fmax(inner->number, low->number), high->number);
    return give_number(evaluator, number, inner->dimension, value);
}

static bool call_residual(const Evaluator *evaluator, Value *arguments, Value *value)
{
    if (arguments->kind != VALUE_DISTRIBUTION && !need_number(evaluator, arguments))
        return false;
    const Distribution *inner = law_of(evaluator, arguments);
    if (isinf(inner->low) && inner->low > 0)
        return give_call(evaluator, arguments, inner, arguments->dimension, value);
    if (inner->low < 0)
        return EVALUATOR_FAIL(evaluator, CODE_OUT_OF_RANGE,
                              "'residual' needs a lifetime, but %.80s can be negative; use clamp(..., 0, inf)",
                              value_string(evaluator->arena, arguments));
    if (!isfinite(inner->mean))
        return EVALUATOR_FAIL(evaluator, CODE_OUT_OF_RANGE, "'residual' needs a finite mean; clamp the distribution");
    return give_call(evaluator, arguments, distribution_residual(evaluator->arena, inner), arguments->dimension, value);
}

const Function distribution_functions[] = {
    {"exponential", "mean", 1, 1, .each = call_exponential, .doc = "Memoryless: the gaps of a Poisson stream"},
    {"uniform", "low, high", 2, 2, .each = call_uniform, .doc = "Every value between two ends is equally likely"},
    {"triangular", "low, mode, high", 3, 3, .each = call_triangular,
     .doc = "From a least, a likeliest and a greatest value"},
    {"beta", "a, b, low, high", 2, 4, .each = call_beta,
     .doc = "Two shapes, between two ends, or else between 0 and 1"},
    {"erlang", "k, mean", 2, 2, .each = call_erlang, .doc = "The sum of k exponential phases; it varies less than one"},
    {"gamma", "shape, mean", 2, 2, .each = call_gamma, .doc = "Like erlang, with any shape above 0"},
    {"weibull", "shape, scale", 2, 2, .each = call_weibull,
     .doc = "Lifetimes that age (shape above 1) or have a long tail (below 1)"},
    {"normal", "mean, sd", 2, 2, .each = call_normal, .doc = "The bell curve; it can be negative"},
    {"lognormal", "mean, sd", 2, 2, .each = call_normal,
     .doc = "Positive and skewed; mean and sd are of the value itself"},
    {"pareto", "shape, mean", 2, 2, .each = call_pareto, .doc = "A heavy tail; the variance is infinite up to shape 2"},
    {"tpt", "mean, alpha, terms", 3, 3, .each = call_power_tail,
     .doc = "A truncated power tail, made of exponential phases"},
    {"geometric", "mean", 1, 1, .each = call_geometric, .doc = "A count of 1, 2, ...: tries until the first success"},
    {"poisson", "mean", 1, 1, .each = call_poisson, .doc = "A count of 0, 1, ...: events in a span of time"},
    {"zipf", "n, exponent", 2, 2, .each = call_zipf, .doc = "A rank of 1 to n: the popularity of pages or keys"},
    {"hyperexp", "[weights], [means]", 2, 2, call_weighted,
     .doc = "One of several exponential phases; it varies more than one"},
    {"coxian", "[means], [chances]", 2, 2, call_coxian,
     .doc = "Exponential phases in a row, and the chance of going on after each"},
    {"phase_type", "[start], [[rates]]", 2, 2, call_phase_type, .doc = "The time that a Markov chain takes to end"},
    {"discrete", "[values], [weights]", 2, 2, call_weighted, .doc = "One of the values, by their weights"},
    {"empirical", "'file', 'column', 'unit'", 1, 3, call_empirical, .doc = "Each of a file's values, equally likely"},
    {"replay", "'file', 'column', 'unit'", 1, 3, call_replay, .doc = "A file's values in their order, again and again"},
    {"cdf", "'file', 'unit'", 1, 2, call_cdf,
     .doc = "Straight lines between a file's values and their cumulative shares"},
    {"truncate", "distribution, low, high", 3, 3, .each = call_truncate,
     .doc = "A value beyond a limit is drawn again"},
    {"clamp", "distribution, low, high", 3, 3, .each = call_clamp, .doc = "A value beyond a limit becomes that limit"},
    {"residual", "distribution", 1, 1, .each = call_residual, .doc = "What is left of a lifetime at a random instant"},
    {NULL},
};
