#include "expr/evaluator_operators.h"

#include "expr/evaluator_arithmetic.h"
#include "expr/evaluator_formulas.h"

#include <math.h>

enum { MOST_OPERANDS = 3 };

static bool lists_match(const Evaluator *evaluator, const Value *a, const Value *b)
{
    if (a->count != b->count)
        return EVALUATOR_FAIL(evaluator, CODE_BAD_ARGUMENTS, "'%s' needs lists of one length, not %u and %u",
                              evaluator->node->name, a->count, b->count);
    for (size_t i = 0; a->labels && b->labels && i < a->count; i++)
        if (!same(a->labels[i], b->labels[i]))
            return EVALUATOR_FAIL(evaluator, CODE_BAD_ARGUMENTS,
                                  "'%s' needs the same labels in the same order, not '%s' and '%s'",
                                  evaluator->node->name, a->labels[i], b->labels[i]);
    return true;
}

static bool map_within(const Evaluator *evaluator, ScalarFunction *function, Value *operands, size_t count,
                       size_t *budget, Value *value)
{
    const Value *shape = NULL;
    for (size_t k = 0; k < count; k++) {
        if (operands[k].kind != VALUE_LIST)
            continue;
        if (shape && !lists_match(evaluator, shape, &operands[k]))
            return false;
        shape = shape && shape->labels ? shape : &operands[k];
    }
    if (!shape && any_formula(operands, count))
        return (evaluator->node->kind == SYNTAX_CALL ? formula_call : formula_operation)(evaluator, operands, value);
    if (!shape)
        return function(evaluator, operands, value);
    if (shape->count > *budget)
        return EVALUATOR_FAIL(evaluator, CODE_OVER_LIMIT, "'%s' would make more than %d items", evaluator->node->name,
                              LIMIT_LIST_ITEMS);
    *budget -= shape->count;
    Value *items = ARENA_NEW(evaluator->arena, Value, shape->count);
    for (size_t i = 0; i < shape->count; i++) {
        Value elements[MOST_OPERANDS];
        for (size_t k = 0; k < count; k++)
            elements[k] = operands[k].kind == VALUE_LIST ? operands[k].items[i] : operands[k];
        if (!map_within(evaluator, function, elements, count, budget, &items[i]))
            return false;
    }
    *value = (Value){VALUE_LIST, .count = shape->count, .items = items, .labels = shape->labels};
    return true;
}

bool map_over_lists(const Evaluator *evaluator, ScalarFunction *function, Value *operands, size_t count, Value *value)
{
    size_t budget = LIMIT_LIST_ITEMS;
    return map_within(evaluator, function, operands, count, &budget, value);
}

/* A truth is 0, 1 or NaN: a condition on an undefined metric is itself undefined. */
static bool give_truth(double truth, Value *value)
{
    *value = isnan(truth) ? value_number(NAN, DIMENSION_NONE) : value_boolean(truth != 0);
    return true;
}

static bool need_truth(const Evaluator *evaluator, const Value *value, double *truth)
{
    if (value->kind == VALUE_WORD && !value->arguments)
        return report_unknown_name(evaluator, value->text);
    if (value->kind != VALUE_BOOLEAN &&
        (value->kind != VALUE_NUMBER || !dimension_equal(value->dimension, DIMENSION_NONE)))
        return EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE, "'%s' needs true or false, not %s; compare it with something",
                              evaluator->node->name, value_description(evaluator->arena, value));
    *truth = isnan(value->number) ? NAN : (double)(value->number != 0);
    return true;
}

static bool scalar_not(const Evaluator *evaluator, Value *operands, Value *value)
{
    double truth = 0;
    return need_truth(evaluator, operands, &truth) && give_truth(1 - truth, value);
}

static bool scalar_logic(const Evaluator *evaluator, Value *operands, Value *value)
{
    double a = 0, b = 0, decisive = evaluator->node->operation == OPERATION_OR;
    return need_truth(evaluator, &operands[0], &a) && need_truth(evaluator, &operands[1], &b) &&
           give_truth(a == decisive || b == decisive ? decisive : a * b, value);
}

static bool scalar_choice(const Evaluator *evaluator, Value *operands, Value *value)
{
    double truth = 0;
    if (!need_truth(evaluator, operands, &truth))
        return false;
    if (operands[1].kind == VALUE_NUMBER && operands[2].kind == VALUE_NUMBER &&
        !unify(evaluator, &operands[1], &operands[2]))
        return false;
    *value = isnan(truth) ? value_number(NAN, operands[1].dimension) : operands[truth != 0 ? 1 : 2];
    return true;
}

static bool scalar_order(const Evaluator *evaluator, Value *operands, Value *value)
{
    /* uniform(0, 1) < 0.3 is drawn for each particle. */
    if (!evaluator->scope->metric && (operands[0].kind == VALUE_DISTRIBUTION || operands[1].kind == VALUE_DISTRIBUTION))
        return formula_operation(evaluator, operands, value);
    if (!need_number(evaluator, &operands[0]) || !need_number(evaluator, &operands[1]) ||
        !unify(evaluator, &operands[0], &operands[1]))
        return false;
    double a = operands[0].number, b = operands[1].number;
    if (isnan(a) || isnan(b))
        return give_truth(NAN, value);
    switch (evaluator->node->operation) {
    case OPERATION_LESS:
        return give_truth(a < b, value);
    case OPERATION_AT_MOST:
        return give_truth(a <= b, value);
    case OPERATION_GREATER:
        return give_truth(a > b, value);
    case OPERATION_AT_LEAST:
        return give_truth(a >= b, value);
    default:
        return give_truth((a == b) == (evaluator->node->operation == OPERATION_EQUAL), value);
    }
}

static bool is_numeric(const Value *value)
{
    return value->kind == VALUE_NUMBER || value->kind == VALUE_BOOLEAN;
}

/* Whether an operand is a name that means nothing but itself. */
static bool is_bare_word(const Evaluator *evaluator, const Value *operands, size_t index)
{
    const Expression *node = evaluator->node->operands[index];
    return node->kind == SYNTAX_NAME && operands[index].kind == VALUE_WORD && operands[index].text == node->name;
}

static bool scalar_equality(const Evaluator *evaluator, Value *operands, Value *value)
{
    /* A bare word is fine against a word or a text that came from elsewhere. Otherwise it is a misspelt name. */
    bool bare[] = {is_bare_word(evaluator, operands, 0), is_bare_word(evaluator, operands, 1)};
    for (size_t i = 0; i < 2; i++) {
        const Value *other = &operands[1 - i];
        bool literal = bare[1 - i] || evaluator->node->operands[1 - i]->kind == SYNTAX_LITERAL;
        if (bare[i] && (literal || is_numeric(other)) && !need_number(evaluator, &operands[i]))
            return false;
    }
    if (is_numeric(&operands[0]) && is_numeric(&operands[1]))
        return scalar_order(evaluator, operands, value);
    /* A module, whose arguments have been filled in, equals its bare name. */
    if (operands[0].kind != VALUE_WORD || operands[1].kind != VALUE_WORD || !operands[0].arguments ||
        !operands[1].arguments)
        for (size_t i = 0; i < 2; i++)
            if (operands[i].kind == VALUE_WORD)
                operands[i].arguments = NULL;
    return give_truth(value_equal(&operands[0], &operands[1]) == (evaluator->node->operation == OPERATION_EQUAL),
                      value);
}

static bool scalar_negation(const Evaluator *evaluator, Value *operands, Value *value)
{
    if (operands->kind != VALUE_DISTRIBUTION)
        return need_number(evaluator, operands) &&
               give_number(evaluator, 0 - operands->number, operands->dimension, value);
    return give_distribution(evaluator, distribution_affine(evaluator->arena, operands->distribution, -1, 0),
                             operands->dimension,
                             arena_format(evaluator->arena, "-(%s)", value_string(evaluator->arena, operands)), value);
}

static ScalarFunction *const scalar_functions[] = {
    [OPERATION_NEGATE] = scalar_negation,  [OPERATION_NOT] = scalar_not,          [OPERATION_ADD] = scalar_sum,
    [OPERATION_SUBTRACT] = scalar_sum,     [OPERATION_MULTIPLY] = scalar_product, [OPERATION_DIVIDE] = scalar_product,
    [OPERATION_MODULO] = scalar_modulo,    [OPERATION_POWER] = scalar_power,      [OPERATION_EQUAL] = scalar_equality,
    [OPERATION_UNEQUAL] = scalar_equality, [OPERATION_LESS] = scalar_order,       [OPERATION_AT_MOST] = scalar_order,
    [OPERATION_GREATER] = scalar_order,    [OPERATION_AT_LEAST] = scalar_order,   [OPERATION_AND] = scalar_logic,
    [OPERATION_OR] = scalar_logic,         [OPERATION_CHOOSE] = scalar_choice,
};

bool evaluate_operation(const Evaluator *evaluator, Value *value)
{
    const Expression *node = evaluator->node;
    ScalarFunction *function = scalar_functions[node->operation];
    bool equality = function == scalar_equality;
    Value operands[MOST_OPERANDS] = {{VALUE_NONE}};
    if (!evaluate_operand(evaluator, 0, equality, &operands[0]))
        return false;
    if ((function == scalar_logic || function == scalar_choice) && operands[0].kind != VALUE_LIST &&
        operands[0].kind != VALUE_FORMULA) {
        double truth = 0;
        if (!need_truth(evaluator, &operands[0], &truth))
            return false;
        if (function == scalar_choice && !isnan(truth))
            return evaluate_operand(evaluator, truth != 0 ? 1 : 2, false, value);
        if (truth == (node->operation == OPERATION_OR))
            return give_truth(truth, value);
    }
    for (size_t i = 1; i < node->count; i++)
        if (!evaluate_operand(evaluator, i, equality, &operands[i]))
            return false;
    /* `list == none` asks about the list, not about its items. */
    if (equality && (operands[0].kind == VALUE_NONE || operands[1].kind == VALUE_NONE))
        return function(evaluator, operands, value);
    return map_over_lists(evaluator, function, operands, node->count, value);
}
