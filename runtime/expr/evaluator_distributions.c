#include "expr/evaluator_distributions.h"

#include "base/file.h"
#include "expr/evaluator_arithmetic.h"
#include "tables/table.h"

#include <float.h>
#include <math.h>

/* Each layer calls the one below it a few times for a moment, so the cost grows as a power of their number. */
enum { MOST_POWER_TAIL_TERMS = 200 };

typedef struct {
    double low, high;
    const char *text;
    bool plain, whole;
} Rule;

static const Rule any_finite = {-1e300, 1e300, "finite"};
static const Rule not_negative = {0, DBL_MAX, "finite and not negative"};
static const Rule positive = {DBL_MIN, DBL_MAX, "finite and above 0"};
static const Rule shape_rule = {0.05, 1e6, "from 0.05 to 1e6", .plain = true};
static const Rule weight_rule = {0, 1e300, "finite and not negative"};

static bool need(const Evaluator *evaluator, Value *argument, const char *what, Rule rule)
{
    if (!(rule.plain ? need_plain_number : need_number)(evaluator, argument))
        return false;
    double number = argument->number;
    return (number >= rule.low && number <= rule.high && (!rule.whole || number == floor(number))) ||
           EVALUATOR_FAIL(evaluator, CODE_OUT_OF_RANGE, "the %s of '%s' must be %s, not %s", what,
                          evaluator->node->name, rule.text, value_string(evaluator->arena, argument));
}

static bool give(const Evaluator *evaluator, const Value *arguments, const Distribution *distribution,
                 Dimension dimension, Value *value)
{
    const char *list =
        value_string(evaluator->arena, &(Value){VALUE_LIST, .count = evaluator->node->count, .items = arguments});
    const char *source =
        arena_format(evaluator->arena, "%s(%.*s)", evaluator->node->name, (int)strlen(list) - 2, list + 1);
    return give_distribution(evaluator, distribution, dimension, source, value);
}

static bool call_exponential(const Evaluator *evaluator, Value *arguments, Value *value)
{
    if (!need(evaluator, arguments, "mean", (Rule){0, INFINITY, "0 or more"}))
        return false;
    /* An infinite mean is "never", as in exponential(1s / load) with no load. */
    const Distribution *made = (isinf(arguments->number) ? distribution_constant : distribution_exponential)(
        evaluator->arena, arguments->number);
    return give(evaluator, arguments, made, arguments->dimension, value);
}

static bool call_geometric(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return need(evaluator, arguments, "mean", (Rule){1, 1e12, "from 1 to 1e12, as it counts from 1"}) &&
           give(evaluator, arguments, distribution_geometric(evaluator->arena, arguments->number), arguments->dimension,
                value);
}

static bool call_poisson(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return need(evaluator, arguments, "mean", (Rule){0, 1e9, "from 0 to 1e9"}) &&
           give(evaluator, arguments, distribution_poisson(evaluator->arena, arguments->number), arguments->dimension,
                value);
}

static bool give_pair(const Evaluator *evaluator, const Value *arguments,
                      const Distribution *(*make)(Arena *, double, double), Value *value)
{
    return give(evaluator, arguments, make(evaluator->arena, arguments[0].number, arguments[1].number),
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
    return need(evaluator, &arguments[0], "low end", any_finite) &&
           need(evaluator, &arguments[1], "high end", any_finite) &&
           need_order(evaluator, &arguments[0], &arguments[1]) &&
           give_pair(evaluator, arguments, distribution_uniform, value);
}

static bool call_erlang(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return need(evaluator, &arguments[0], "k", (Rule){1, 1e6, "a whole number from 1 to 1e6", true, true}) &&
           need(evaluator, &arguments[1], "mean", not_negative) &&
           give_pair(evaluator, arguments, distribution_gamma, value);
}

static bool call_gamma(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return need(evaluator, &arguments[0], "shape", (Rule){1e-6, 1e6, "from 1e-6 to 1e6", .plain = true}) &&
           need(evaluator, &arguments[1], "mean", not_negative) &&
           give_pair(evaluator, arguments, distribution_gamma, value);
}

static bool call_weibull(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return need(evaluator, &arguments[0], "shape", shape_rule) &&
           need(evaluator, &arguments[1], "scale", not_negative) &&
           give_pair(evaluator, arguments, distribution_weibull, value);
}

static bool call_pareto(const Evaluator *evaluator, Value *arguments, Value *value)
{
    Rule has_mean = {1 + DBL_EPSILON, DBL_MAX, "above 1, or it has no mean", .plain = true};
    return need(evaluator, &arguments[0], "shape", has_mean) && need(evaluator, &arguments[1], "mean", not_negative) &&
           give_pair(evaluator, arguments, distribution_pareto, value);
}

static bool call_normal(const Evaluator *evaluator, Value *arguments, Value *value)
{
    bool logarithmic = same(evaluator->node->name, "lognormal");
    return need(evaluator, &arguments[0], "mean", logarithmic ? positive : any_finite) &&
           need(evaluator, &arguments[1], "sd", not_negative) && unify(evaluator, &arguments[0], &arguments[1]) &&
           give_pair(evaluator, arguments, logarithmic ? distribution_lognormal : distribution_normal, value);
}

static bool call_power_tail(const Evaluator *evaluator, Value *arguments, Value *value)
{
    Rule terms = {1, MOST_POWER_TAIL_TERMS, "a whole number from 1 to 200", true, true};
    if (!need(evaluator, &arguments[0], "mean", not_negative) ||
        !need(evaluator, &arguments[1], "alpha", (Rule){0.5, 100, "from 0.5 to 100", .plain = true}) ||
        !need(evaluator, &arguments[2], "terms", terms))
        return false;
    const Distribution *made = distribution_power_tail(evaluator->arena, arguments[0].number, arguments[1].number,
                                                       (size_t)arguments[2].number);
    return give(evaluator, arguments, made, arguments[0].dimension, value);
}

typedef struct {
    double *numbers;
    size_t count;
    Value sample; /* any item that shows the dimension */
} NumberColumn;

static bool need_column(const Evaluator *evaluator, const Value *list, const char *what, Rule rule,
                        NumberColumn *column)
{
    size_t count = list->kind == VALUE_LIST ? list->count : 1;
    *column = (NumberColumn){ARENA_NEW(evaluator->arena, double, count), count, value_number(0, DIMENSION_NONE)};
    for (size_t i = 0; i < count; i++) {
        Value item = list->kind == VALUE_LIST ? list->items[i] : *list;
        if (!need(evaluator, &item, what, rule) || !unify(evaluator, &column->sample, &item))
            return false;
        column->sample = value_fits_any_dimension(&item) ? column->sample : item;
        column->numbers[i] = item.number;
    }
    return true;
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
    return give(evaluator, arguments, made, values.sample.dimension, value);
}

static bool choose_column(const Evaluator *evaluator, const Table *table, const Value *arguments, TableColumn *column)
{
    Arena *arena = evaluator->arena;
    size_t count = evaluator->node->count;
    if (count == 1 && table->column_count > 1)
        return EVALUATOR_FAIL(evaluator, CODE_BAD_ARGUMENTS,
                              "%s has %zu columns; name one, as in empirical('%s', 'column')", table->path,
                              table->column_count, arguments[0].text);
    *column = count == 1 ? table_column(table, 0) : table_choose(table, value_string(arena, &arguments[1]));
    if (!column->found || count < 3)
        return column->found;
    const char *unit = value_string(arena, &arguments[2]);
    Quantity given, stated;
    if (!unit_parse(unit, &given))
        return EVALUATOR_FAIL(evaluator, CODE_UNKNOWN_UNIT,
                              "unknown unit '%s'; write one in quotes, such as 'ms' or 'kB'", unit);
    if (column->unit && unit_parse(column->unit, &stated) &&
        (stated.value != given.value || !dimension_equal(stated.dimension, given.dimension)))
        return EVALUATOR_FAIL(evaluator, CODE_WRONG_UNIT, "%s gives the unit as %s, not %s", table->path, column->unit,
                              unit);
    column->unit = unit;
    return true;
}

static bool read_empirical(const Evaluator *evaluator, const Value *arguments, Value *value)
{
    Place place = evaluator->node->place;
    if (arguments[0].kind != VALUE_TEXT)
        return EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE, "'empirical' needs a file's name in quotes, not %s",
                              value_description(evaluator->arena, arguments));
    const char *path = path_beside(evaluator->arena, place.line > 0 ? place.file : NULL, arguments[0].text);
    /* Only the distribution is kept: the file's text and cells are several times its size. */
    SCRATCH_ARENA(scratch);
    Table table;
    TableColumn column;
    Dimension dimension = DIMENSION_NONE;
    bool read = table_read(&table, &scratch, path, NULL, place, evaluator->diagnostics) &&
                choose_column(evaluator, &table, arguments, &column);
    const double *numbers = read ? table_numbers(&table, column, &dimension) : NULL;
    const Distribution *made = numbers ? distribution_discrete(evaluator->arena, numbers, NULL, table.row_count) : NULL;
    return made && give(evaluator, arguments, made, dimension, value);
}

static bool call_empirical(const Evaluator *evaluator, Value *arguments, Value *value)
{
    Memo *memo = evaluator->node->memo;
    if (memo->arena != evaluator->arena)
        return read_empirical(evaluator, arguments, value);
    Value given = {VALUE_LIST, .count = evaluator->node->count, .items = arguments};
    if (!value_equal(&given, &memo->arguments)) {
        if (!read_empirical(evaluator, arguments, value))
            return false;
        given.items = arena_copy(evaluator->arena, arguments, given.count, sizeof *arguments);
        *memo = (Memo){memo->arena, given, *value};
    }
    *value = memo->result;
    return true;
}

static bool call_clamp(const Evaluator *evaluator, Value *arguments, Value *value)
{
    Value *inner = &arguments[0], *low = &arguments[1], *high = &arguments[2];
    bool random = inner->kind == VALUE_DISTRIBUTION;
    if ((!random && !need_number(evaluator, inner)) || !need_number(evaluator, low) || !need_number(evaluator, high) ||
        !need_order(evaluator, low, high) || !unify(evaluator, inner, low) || !unify(evaluator, inner, high))
        return false;
    if (random)
        return give(evaluator, arguments,
                    distribution_clamp(evaluator->arena, inner->distribution, low->number, high->number),
                    inner->dimension, value);
    double number = isnan(inner->number) ? NAN : fmin(fmax(inner->number, low->number), high->number);
    return give_number(evaluator, number, inner->dimension, value);
}

static bool call_residual(const Evaluator *evaluator, Value *arguments, Value *value)
{
    bool random = arguments->kind == VALUE_DISTRIBUTION;
    if (!random && !need_number(evaluator, arguments))
        return false;
    const Distribution *inner =
        random ? arguments->distribution : distribution_constant(evaluator->arena, arguments->number);
    if (isinf(inner->low) && inner->low > 0)
        return give(evaluator, arguments, inner, arguments->dimension, value);
    if (inner->low < 0)
        return EVALUATOR_FAIL(evaluator, CODE_OUT_OF_RANGE,
                              "'residual' needs a lifetime, but %.80s can be negative; use clamp(..., 0, inf)",
                              value_string(evaluator->arena, arguments));
    if (!isfinite(inner->mean))
        return EVALUATOR_FAIL(evaluator, CODE_OUT_OF_RANGE, "'residual' needs a finite mean; clamp the distribution");
    return give(evaluator, arguments, distribution_residual(evaluator->arena, inner), arguments->dimension, value);
}

const Function distribution_functions[] = {
    {"exponential", "mean", 1, 1, .each = call_exponential, .doc = "Memoryless: the gaps of a Poisson stream"},
    {"uniform", "low, high", 2, 2, .each = call_uniform, .doc = "Every value between two ends is equally likely"},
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
    {"hyperexp", "[weights], [means]", 2, 2, call_weighted,
     .doc = "One of several exponential phases; it varies more than one"},
    {"discrete", "[values], [weights]", 2, 2, call_weighted, .doc = "One of the values, by their weights"},
    {"empirical", "'file', 'column', 'unit'", 1, 3, call_empirical, .doc = "Each of a file's values, equally likely"},
    {"clamp", "distribution, low, high", 3, 3, .each = call_clamp, .doc = "A value beyond a limit becomes that limit"},
    {"residual", "distribution", 1, 1, .each = call_residual, .doc = "What is left of a lifetime at a random instant"},
    {NULL},
};
