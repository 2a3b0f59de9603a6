#include "expr/evaluator_names.h"

#include "expr/evaluator_arithmetic.h"
#include "expr/evaluator_formulas.h"

#include <math.h>

static Lookup look_up(const Evaluator *evaluator, bool metric, const char *name, Value *value)
{
    const Scope *scope = evaluator->scope;
    if (metric ? !scope->metric || evaluator->in_brackets : !scope->name)
        return LOOKUP_UNKNOWN;
    Lookup result = (metric ? scope->metric : scope->name)(scope, name, value);
    *evaluator->lookup_failed |= result == LOOKUP_FAILED;
    return result;
}

/* Where words are allowed, a unit's name stays a word until arithmetic needs it: a node may well be called B. */
bool evaluate_name(const Evaluator *evaluator, Value *value)
{
    const char *name = evaluator->node->name;
    Lookup result = look_up(evaluator, false, name, value);
    if (result == LOOKUP_UNKNOWN)
        result = look_up(evaluator, true, name, value);
    if (result != LOOKUP_UNKNOWN)
        return result == LOOKUP_FOUND;
    if (reads_particle(evaluator))
        return evaluate_particle_name(evaluator, value);
    *value = (Value){VALUE_WORD, .text = name};
    return evaluator->words || word_as_unit(value) || report_unknown_name(evaluator, name);
}

bool evaluate_subscript(const Evaluator *evaluator, Value *value)
{
    const Expression *node = evaluator->node;
    bool strict = node->value.number != 0;
    Evaluator inner = *evaluator;
    inner.diagnostics = strict ? evaluator->diagnostics : NULL;
    inner.words = inner.in_brackets = true;
    Value found = {VALUE_NONE};
    bool evaluated = node->count > 0 && evaluate(&inner, node->operands[0], &found);
    if (!evaluated && (strict || *evaluator->lookup_failed))
        return false;
    bool whole = found.kind == VALUE_NUMBER && dimension_equal(found.dimension, DIMENSION_NONE) &&
                 found.number == floor(found.number) && fabs(found.number) < 1e15;
    bool usable = evaluated && (whole || found.kind == VALUE_TEXT || (found.kind == VALUE_WORD && !found.arguments));
    if (!usable && strict)
        return EVALUATOR_FAIL(evaluator, CODE_BAD_SUBSCRIPT, "the subscript [%s] must be a whole number or a text",
                              node->name);
    *value = value_text(usable ? value_string(evaluator->arena, &found) : node->name);
    return true;
}

bool write_metric_path(const Evaluator *evaluator, const Expression *node, Text *path)
{
    if (node->kind != SYNTAX_NAME && !write_metric_path(evaluator, node->operands[0], path))
        return false;
    if (node->kind != SYNTAX_INDEX) {
        text_add(path, node->kind == SYNTAX_MEMBER ? "." : "");
        text_add(path, node->name);
        return true;
    }
    Value subscript;
    if (!evaluate(evaluator, node->operands[1], &subscript))
        return false;
    text_format(path, "[%s]", subscript.text);
    return true;
}

static bool evaluate_metric(const Evaluator *evaluator, Value *value)
{
    Text text = {evaluator->arena};
    if (!write_metric_path(evaluator, evaluator->node, &text))
        return false;
    const char *path = text_string(&text);
    const Scope *scope = evaluator->scope;
    if (scope->levels.read && evaluator->diagnostics && !evaluator->in_brackets)
        return scope->levels.read(scope, path, evaluator->node->place, value);
    Lookup result = look_up(evaluator, true, path, value);
    if (result != LOOKUP_UNKNOWN || !evaluator->diagnostics)
        return result == LOOKUP_FOUND;
    if (scope->metric)
        return EVALUATOR_FAIL(evaluator, CODE_UNKNOWN_METRIC, "unknown metric '%s'%s", path,
                              likely_name(evaluator, path));
    return EVALUATOR_FAIL(evaluator, CODE_UNKNOWN_NAME,
                          "unknown name '%s'; metrics cannot be read here, and text needs 'quotes'", path);
}

static const Value *item_labelled(const Value *list, const char *label)
{
    for (size_t i = 0; i < list->count; i++)
        if (same(list->labels[i], label))
            return &list->items[i];
    return NULL;
}

/* A number is a label if the list has numbers for labels, and otherwise a position. */
static bool wants_label(const Value *list, const Value *subscript)
{
    if (!list->labels || subscript->kind != VALUE_NUMBER)
        return list->labels && (subscript->kind == VALUE_TEXT || subscript->kind == VALUE_WORD);
    for (size_t i = 0; i < list->count; i++)
        if (list->labels[i][0] >= '0' && list->labels[i][0] <= '9')
            return true;
    return false;
}

static bool take_labelled(const Evaluator *evaluator, const Value *list, const char *label, Value *value)
{
    const Value *item = item_labelled(list, label);
    item = item ? item : item_labelled(list, "default");
    if (item) {
        *value = *item;
        return true;
    }
    Suggestion suggestion = {label};
    for (size_t i = 0; i < list->count; i++)
        suggestion_offer(&suggestion, list->labels[i]);
    return EVALUATOR_FAIL(evaluator, CODE_BAD_SUBSCRIPT, "the list has no label '%s'%s", label,
                          suggestion_text(evaluator->arena, &suggestion));
}

static bool take_item(const Evaluator *evaluator, Value *value)
{
    Value list;
    if (!evaluate_operand(evaluator, 0, false, &list))
        return false;
    if (is_pending(&list)) {
        *value = list;
        return true;
    }
    if (list.kind != VALUE_LIST)
        return EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE, "only a list takes a subscript, not %s",
                              value_description(evaluator->arena, &list));
    const Expression *brackets = evaluator->node->operands[1];
    Evaluator inner = *evaluator;
    inner.words = true;
    Value subscript = value_text(brackets->name);
    if (brackets->count > 0 && !evaluate(&inner, brackets->operands[0], &subscript))
        return false;
    if (wants_label(&list, &subscript))
        return take_labelled(evaluator, &list, value_string(evaluator->arena, &subscript), value);
    size_t position;
    if (!need_position(evaluator, subscript, &position))
        return false;
    if (position >= list.count)
        return EVALUATOR_FAIL(evaluator, CODE_BAD_SUBSCRIPT, "the list has no item %zu: it has %u, numbered from 0",
                              position, list.count);
    *value = list.items[position];
    return true;
}

bool evaluate_name_path(const Evaluator *evaluator, Value *value)
{
    const Expression *owner = evaluator->node;
    while (owner->kind == SYNTAX_INDEX)
        owner = owner->operands[0];
    if (owner->kind == SYNTAX_MEMBER)
        return (reads_particle(evaluator) ? evaluate_particle_name : evaluate_metric)(evaluator, value);
    /* wait[gold] is a metric, unless `wait` is a parameter. */
    Lookup result = owner->kind == SYNTAX_NAME ? look_up(evaluator, false, owner->name, value) : LOOKUP_FOUND;
    if (result == LOOKUP_UNKNOWN && reads_particle(evaluator))
        return evaluate_particle_name(evaluator, value);
    if (result == LOOKUP_UNKNOWN)
        return evaluator->scope->metric ? evaluate_metric(evaluator, value)
                                        : report_unknown_name(evaluator, owner->name);
    return result == LOOKUP_FOUND && take_item(evaluator, value);
}
