/* Evaluates a syntax tree: the choice by kind of node, lists and templates. */
#include "expr/evaluator.h"

#include "expr/evaluator_config.h"
#include "expr/evaluator_functions.h"
#include "expr/evaluator_names.h"
#include "expr/evaluator_operators.h"

enum { LONGEST_TEXT = 1 << 20 };

/* Lists share their items, so a few parameters of the form [a, a] could make one that no walk would ever finish. */
static bool is_manageable(const Value *value, unsigned depth, size_t *budget)
{
    const Value *list = value->kind == VALUE_WORD ? value->arguments : value;
    if (!list || list->kind != VALUE_LIST)
        return true;
    if (depth > LIMIT_EXPRESSION_DEPTH || list->count > *budget)
        return false;
    *budget -= list->count;
    for (size_t i = 0; i < list->count; i++)
        if (!is_manageable(&list->items[i], depth + 1, budget))
            return false;
    return true;
}

bool check_list_size(const Evaluator *evaluator, const Value *list)
{
    size_t budget = LIMIT_LIST_ITEMS;
    bool fits = is_manageable(list, 0, &budget);
    if (evaluator->scope->steps)
        *evaluator->scope->steps += LIMIT_LIST_ITEMS - budget;
    return fits || EVALUATOR_FAIL(evaluator, CODE_OVER_LIMIT, "a list may hold %d items in all, nested %d deep",
                                  LIMIT_LIST_ITEMS, LIMIT_EXPRESSION_DEPTH);
}

const char *likely_name(const Evaluator *evaluator, const char *name)
{
    Suggestion suggestion = {name};
    if (evaluator->scope->suggest)
        evaluator->scope->suggest(evaluator->scope, &suggestion);
    suggestion_offer(&suggestion, "true");
    suggestion_offer(&suggestion, "false");
    suggestion_offer(&suggestion, "inf");
    if (!suggestion.best && store_matrix(evaluator->scope->store, name))
        suggestion.best = arena_format(evaluator->arena, "cfg.%s", name);
    return suggestion_text(evaluator->arena, &suggestion);
}

bool report_unknown_name(const Evaluator *evaluator, const char *name)
{
    return evaluator->diagnostics &&
           EVALUATOR_FAIL(evaluator, CODE_UNKNOWN_NAME, "unknown name '%s'%s", name, likely_name(evaluator, name));
}

bool evaluate_items(const Evaluator *evaluator, Value *list)
{
    const Expression *node = evaluator->node;
    Value *items = ARENA_NEW(evaluator->arena, Value, node->count);
    for (size_t i = 0; i < node->count; i++)
        if (!evaluate(evaluator, node->operands[i], &items[i]))
            return false;
    *list = (Value){VALUE_LIST, .count = node->count, .items = items, .labels = node->labels};
    return check_list_size(evaluator, list);
}

static bool evaluate_template(const Evaluator *evaluator, Value *value)
{
    Evaluator strict = *evaluator;
    strict.words = false;
    Text text = {evaluator->arena};
    for (size_t i = 0; i < evaluator->node->count; i++) {
        Value piece;
        if (!evaluate(&strict, evaluator->node->operands[i], &piece))
            return false;
        if (piece.kind == VALUE_FORMULA && piece.formula->reads_level)
            return EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE, "a text cannot be filled in with %s",
                                  value_description(evaluator->arena, &piece));
        text_add(&text, piece.kind == VALUE_NONE ? "" : value_string(evaluator->arena, &piece));
        if (text.count > LONGEST_TEXT)
            return EVALUATOR_FAIL(evaluator, CODE_OVER_LIMIT, "the text is longer than %d bytes", LONGEST_TEXT);
    }
    *value = value_text(text_string(&text));
    return true;
}

static bool recall_or_call(const Evaluator *evaluator, KnownCalls *known, Value *value)
{
    const char *key = arena_format(evaluator->arena, "%p %p", (const void *)evaluator->node, known->owner);
    const Value *number = map_get(&known->numbers, key);
    if (number) {
        *value = *number;
        return true;
    }
    size_t lists = known->lists, names = known->names;
    if (!evaluate_call(evaluator, value))
        return false;
    if (value->kind == VALUE_NUMBER && known->lists > lists && known->names == names)
        map_put(known->arena, &known->numbers, arena_string(known->arena, key),
                arena_copy(known->arena, value, 1, sizeof *value));
    return true;
}

bool evaluate(const Evaluator *outer, const Expression *node, Value *value)
{
    Evaluator evaluator = *outer;
    evaluator.node = node;
    if (outer->scope->steps && ++*outer->scope->steps > LIMIT_LOADING_STEPS)
        return EVALUATOR_FAIL(&evaluator, CODE_OVER_LIMIT,
                              "loading takes more than the limit of %d steps; shorten its loops, or take "
                              "work on long lists out of them",
                              LIMIT_LOADING_STEPS);
    switch (node->kind) {
    case SYNTAX_NAME:
        return evaluate_name(&evaluator, value);
    case SYNTAX_CONFIG:
        return evaluate_config(&evaluator, value);
    case SYNTAX_MEMBER:
    case SYNTAX_INDEX:
        return evaluate_name_path(&evaluator, value);
    case SYNTAX_SUBSCRIPT:
        return evaluate_subscript(&evaluator, value);
    case SYNTAX_TEMPLATE:
        return evaluate_template(&evaluator, value);
    case SYNTAX_LIST:
        return evaluate_items(&evaluator, value);
    case SYNTAX_CALL:
        return outer->scope->known_calls ? recall_or_call(&evaluator, outer->scope->known_calls, value)
                                         : evaluate_call(&evaluator, value);
    case SYNTAX_OPERATION:
        return evaluate_operation(&evaluator, value);
    default:
        *value = node->value;
        return true;
    }
}

bool evaluate_operand(const Evaluator *evaluator, size_t index, bool words, Value *value)
{
    Evaluator inner = *evaluator;
    inner.words |= words;
    return evaluate(&inner, evaluator->node->operands[index], value);
}

bool expression_evaluate(const Expression *expression, const Scope *scope, Value *value)
{
    bool lookup_failed = false;
    Evaluator evaluator = {scope, scope->arena, scope->diagnostics, expression, scope->words, false, &lookup_failed};
    return evaluate(&evaluator, expression, value);
}

static bool convert_items(Arena *arena, Value *list, Dimension dimension)
{
    Value *copy = NULL;
    for (size_t i = 0; i < list->count; i++) {
        const Value *before = &list->items[i];
        Value item = *before;
        if (!value_convert(arena, &item, dimension))
            return false;
        bool changed = item.kind == VALUE_LIST
                           ? item.items != before->items
                           : item.kind != before->kind || !dimension_equal(item.dimension, before->dimension);
        if (changed && !copy)
            copy = arena_copy(arena, list->items, list->count, sizeof *copy);
        if (changed)
            copy[i] = item;
    }
    list->items = copy ? copy : list->items;
    return true;
}

bool value_convert(Arena *arena, Value *value, Dimension dimension)
{
    if (value->kind == VALUE_LIST)
        return convert_items(arena, value, dimension);
    if (value->kind != VALUE_NUMBER && value->kind != VALUE_DISTRIBUTION && value->kind != VALUE_FORMULA)
        return false;
    if (dimension_equal(value->dimension, dimension))
        return true;
    if (!dimension_equal(value->dimension, DIMENSION_NONE))
        return false;
    value->dimension = dimension;
    return true;
}
