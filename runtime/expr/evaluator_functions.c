#include "expr/evaluator_functions.h"

#include "expr/evaluator_arithmetic.h"
#include "expr/evaluator_config.h"
#include "expr/evaluator_distributions.h"
#include "expr/evaluator_formulas.h"
#include "expr/evaluator_operators.h"
#include "expr/evaluator_percentile.h"

#include <math.h>

static bool keeping_unit(const Evaluator *evaluator, double (*function)(double), Value *argument, Value *value)
{
    return need_number(evaluator, argument) &&
           give_number(evaluator, function(argument->number), argument->dimension, value);
}

static bool call_floor(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return keeping_unit(evaluator, floor, arguments, value);
}

static bool call_ceil(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return keeping_unit(evaluator, ceil, arguments, value);
}

static bool call_round(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return keeping_unit(evaluator, round, arguments, value);
}

static bool call_abs(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return keeping_unit(evaluator, fabs, arguments, value);
}

static bool has_only_literals(const Expression *node)
{
    for (size_t i = 0; node->kind == SYNTAX_OPERATION && i < node->count; i++)
        if (!has_only_literals(node->operands[i]))
            return false;
    return node->kind == SYNTAX_OPERATION || node->kind == SYNTAX_LITERAL;
}

static bool call_exp(const Evaluator *evaluator, Value *arguments, Value *value)
{
    if (!need_exponent(evaluator, arguments) || !need_plain_number(evaluator, arguments) ||
        !keeping_unit(evaluator, exp, arguments, value))
        return false;
    if (arguments->number > 0)
        value->exp_origin = has_only_literals(evaluator->node->operands[0]) ? EXP_OF_LITERALS : EXP_OF_NAMES;
    return true;
}

static bool call_log(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return need_plain_number(evaluator, arguments) && keeping_unit(evaluator, log, arguments, value);
}

static bool call_sqrt(const Evaluator *evaluator, Value *arguments, Value *value)
{
    return raise_to(evaluator, arguments[0], 0.5, value);
}

static bool call_defined(const Evaluator *evaluator, Value *arguments, Value *value)
{
    if (!need_number(evaluator, arguments))
        return false;
    *value = value_boolean(!isnan(arguments->number));
    return true;
}

typedef struct {
    Value sample; /* any item that shows the dimension */
    double sum, least, greatest;
    size_t items, defined;
} Summary;

static bool summarise(const Evaluator *evaluator, Value item, Summary *summary)
{
    if (item.kind == VALUE_LIST) {
        for (size_t i = 0; i < item.count; i++)
            if (!summarise(evaluator, item.items[i], summary))
                return false;
        return true;
    }
    if (!need_number(evaluator, &item) || !unify(evaluator, &summary->sample, &item))
        return false;
    summary->sample = value_fits_any_dimension(&item) ? summary->sample : item;
    summary->items++;
    if (!isnan(item.number)) {
        summary->defined++;
        summary->sum += item.number;
        summary->least = fmin(summary->least, item.number);
        summary->greatest = fmax(summary->greatest, item.number);
    }
    return true;
}

/* sum, mean, min and max. Undefined items of a list are left out; an undefined argument spreads. */
static bool call_summary(const Evaluator *evaluator, Value *arguments, Value *value)
{
    const char *name = evaluator->node->name;
    Summary summary = {value_number(0, DIMENSION_NONE), 0, INFINITY, -INFINITY};
    bool undefined = false;
    for (size_t i = 0; i < evaluator->node->count; i++) {
        if (!summarise(evaluator, arguments[i], &summary))
            return false;
        undefined |= arguments[i].kind == VALUE_NUMBER && isnan(arguments[i].number);
    }
    bool adds = same(name, "sum");
    if (summary.items == 0 && !adds && !evaluator->scope->metric)
        return EVALUATOR_FAIL(evaluator, CODE_UNDEFINED_VALUE, "'%s' of an empty list is undefined", name);
    undefined |= summary.defined == 0 && (summary.items > 0 || !adds);
    double number = undefined            ? NAN
                    : adds               ? summary.sum
                    : same(name, "mean") ? summary.sum / (double)summary.defined
                    : same(name, "min")  ? summary.least
                                         : summary.greatest;
    return give_number(evaluator, number, summary.sample.dimension, value);
}

static bool scalar_mean(const Evaluator *evaluator, Value *arguments, Value *value)
{
    if (arguments->kind == VALUE_DISTRIBUTION)
        return give_number(evaluator, arguments->distribution->mean, arguments->dimension, value);
    *value = *arguments;
    return true;
}

static bool call_mean(const Evaluator *evaluator, Value *arguments, Value *value)
{
    Value means;
    return map_over_lists(evaluator, scalar_mean, arguments, 1, &means) && call_summary(evaluator, &means, value);
}

static bool call_variance(const Evaluator *evaluator, Value *arguments, Value *value)
{
    bool random = arguments->kind == VALUE_DISTRIBUTION;
    if ((!random && !need_number(evaluator, arguments)) ||
        !raise_to(evaluator, value_number(1, arguments->dimension), 2, value))
        return false;
    value->number *= random ? arguments->distribution->variance : 0;
    return true;
}

static Value as_list(const Value *value)
{
    return value->kind == VALUE_LIST ? *value : (Value){VALUE_LIST, .count = 1, .items = value};
}

static bool call_pick(const Evaluator *evaluator, Value *arguments, Value *value)
{
    Value values = as_list(&arguments[0]), keys = as_list(&arguments[1]), best = value_number(NAN, DIMENSION_NONE);
    if (values.count != keys.count)
        return EVALUATOR_FAIL(evaluator, CODE_BAD_ARGUMENTS, "'pick' needs a key for each value, not %u for %u",
                              keys.count, values.count);
    if (keys.count == 0 && !evaluator->scope->metric)
        return EVALUATOR_FAIL(evaluator, CODE_UNDEFINED_VALUE, "'pick' has nothing to pick from");
    *value = value_number(NAN, values.count > 0 ? values.items[0].dimension : DIMENSION_NONE);
    for (size_t i = 0; i < keys.count; i++) {
        Value key = keys.items[i];
        if (!need_number(evaluator, &key) || !unify(evaluator, &best, &key))
            return false;
        if (!isnan(key.number) && !(key.number <= best.number)) {
            best = key;
            *value = values.items[i];
        }
    }
    return true;
}

/* Rounds each number and carries its remainder to the next, so that the sum is kept. */
static bool call_apportion(const Evaluator *evaluator, Value *arguments, Value *value)
{
    Value numbers = as_list(arguments);
    Value *items = arena_copy(evaluator->arena, numbers.items, numbers.count, sizeof *items);
    double remainder = 0;
    for (size_t i = 0; i < numbers.count; i++) {
        if (!need_plain_number(evaluator, &items[i]))
            return false;
        double wanted = items[i].number + remainder;
        items[i].number = floor(wanted + 0.5);
        remainder = isfinite(wanted) ? wanted - items[i].number : remainder;
    }
    *value = numbers;
    value->items = items;
    return true;
}

const Function number_functions[] = {
    {"floor", "x", 1, 1, .each = call_floor, .doc = "Rounds down, in the base unit"},
    {"ceil", "x", 1, 1, .each = call_ceil, .doc = "Rounds up, in the base unit"},
    {"round", "x", 1, 1, .each = call_round, .doc = "The nearest whole number, in the base unit"},
    {"abs", "x", 1, 1, .each = call_abs, .doc = "The value without its sign"},
    {"sqrt", "x", 1, 1, .each = call_sqrt, .doc = "The square root"},
    {"exp", "x", 1, 1, .each = call_exp, .doc = "The number e to this power; the distribution is exponential()"},
    {"log", "x", 1, 1, .each = call_log, .doc = "The natural logarithm"},
    {"mod", "a, b", 2, 2, .each = scalar_modulo, .doc = "The remainder, with the divisor's sign"},
    {"defined", "metric", 1, 1, .each = call_defined, .doc = "Whether a metric has a value"},
    {"min", "a, b, ...", 1, UINT32_MAX, call_summary, .doc = "The least of all the arguments and their items"},
    {"max", "a, b, ...", 1, UINT32_MAX, call_summary, .doc = "The greatest of all the arguments and their items"},
    {"sum", "list", 1, 1, call_summary, .doc = "The sum of all the items"},
    {"mean", "list or distribution", 1, 1, call_mean, .doc = "The mean of a list, or the exact one of a distribution"},
    {"percentile", "[metrics], share", 2, 2, .unevaluated = call_percentile,
     .doc = "In a metric, one percentile of all the observations behind several means"},
    {"variance", "distribution", 1, 1, call_variance, .doc = "The exact variance of a distribution"},
    {"draw", "distribution", 1, 1, call_draw, .doc = "A fresh value for each job, in a formula"},
    {"pick", "[values], [keys]", 2, 2, call_pick, .doc = "The value whose key is greatest"},
    {"apportion", "list", 1, 1, call_apportion, .doc = "Whole numbers with the same sum"},
    {"length", "list", 1, 1, .unevaluated = call_length, .doc = "The number of items"},
    {"has", "cfg.key", 1, 1, .unevaluated = call_has, .doc = "Whether the store has this key, row or cell"},
    {"rows", "cfg.key", 1, 1, .unevaluated = call_rows, .doc = "How many rows a key of the store has"},
    {"row", "cfg.key, number", 2, 2, .unevaluated = call_row, .doc = "One row of a key of the store, as a list"},
    {NULL},
};

/* With a suggestion, offers it every other function's name. */
static const Function *find_function(const char *name, Suggestion *suggestion)
{
    const Function *const tables[] = {number_functions, distribution_functions};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        for (const Function *function = tables[i]; function->name; function++) {
            if (same(function->name, name))
                return function;
            if (suggestion)
                suggestion_offer(suggestion, function->name);
        }
    }
    return NULL;
}

/* A call such as red(weight: 0.002) names a module, which the parameter's owner looks up. */
static bool call_unknown(const Evaluator *evaluator, Value *value)
{
    const Expression *node = evaluator->node;
    if (evaluator->words && (node->labels || node->count == 0)) {
        Value *arguments = node->count > 0 ? ARENA_NEW(evaluator->arena, Value, 1) : NULL;
        *value = (Value){VALUE_WORD, .text = node->name, .arguments = arguments};
        return !arguments || evaluate_items(evaluator, arguments);
    }
    Suggestion suggestion = {node->name};
    find_function(node->name, &suggestion);
    /* Other tools' names for it, of which most are nearer to `exp`. */
    if (word_index("Exp EXP expo Expo EXPO expon expovariate exprnd rexp negexp", node->name) >= 0)
        suggestion.best = "exponential";
    return EVALUATOR_FAIL(evaluator, CODE_UNKNOWN_FUNCTION, "unknown function '%s'%s", node->name,
                          suggestion.best || !evaluator->words
                              ? suggestion_text(evaluator->arena, &suggestion)
                              : "; a module's arguments have labels, as in red(weight: 0.002)");
}

bool evaluate_call(const Evaluator *evaluator, Value *value)
{
    const Expression *node = evaluator->node;
    const Function *function = find_function(node->name, NULL);
    /* A plug-in's module may be called percentile. */
    if (!function || (function->unevaluated == call_percentile && evaluator->words && (node->labels || !node->count)))
        return call_unknown(evaluator, value);
    if (node->labels || node->count < function->least || node->count > function->most)
        return EVALUATOR_FAIL(evaluator, CODE_BAD_ARGUMENTS, "%s; write %s(%s)",
                              node->labels ? "a function's arguments go in order, without labels"
                                           : "wrong number of arguments",
                              function->name, function->usage);
    if (function->unevaluated)
        return function->unevaluated(evaluator, value);
    Value few[4];
    Value *arguments = node->count <= COUNT_OF(few) ? few : ARENA_NEW(evaluator->arena, Value, node->count);
    for (size_t i = 0; i < node->count; i++)
        if (!evaluate_operand(evaluator, i, false, &arguments[i]))
            return false;
    for (size_t i = 0; evaluator->scope->steps && i < node->count; i++)
        if (!check_list_size(evaluator, &arguments[i]))
            return false;
    if ((function->whole == call_summary || function->whole == call_mean) &&
        value_holds_formula(&(Value){VALUE_LIST, .count = node->count, .items = arguments}))
        return formula_summary(evaluator, arguments, value);
    if (function->whole && any_formula(arguments, node->count))
        return formula_call(evaluator, arguments, value);
    return function->whole ? function->whole(evaluator, arguments, value)
                           : map_over_lists(evaluator, function->each, arguments, node->count, value);
}
