#include "expr/evaluator_config.h"

#include "expr/evaluator_arithmetic.h"

static bool resolve(const Evaluator *evaluator, const Expression *node, CellReference *reference)
{
    *reference = (CellReference){node->name, store_matrix(evaluator->scope->store, node->name), node->count};
    for (size_t i = 0; i < node->count && i < COUNT_OF(reference->positions); i++) {
        Value subscript;
        if (!evaluate(evaluator, node->operands[i], &subscript) ||
            !need_position(evaluator, subscript, &reference->positions[i]))
            return false;
    }
    return true;
}

static bool resolve_existing(const Evaluator *evaluator, const Expression *node, CellReference *reference)
{
    if (!resolve(evaluator, node, reference))
        return false;
    if (reference->matrix)
        return true;
    Suggestion suggestion = {node->name};
    store_suggest(evaluator->scope->store, &suggestion);
    return EVALUATOR_FAIL(evaluator, CODE_UNKNOWN_KEY, "the matrix store has no key '%s'%s", node->name,
                          suggestion.best
                              ? suggestion_text(evaluator->arena, &suggestion)
                              : "; add it to a file that <config src=\"...\"/> or " OPTION("config") " loads");
}

/* A key with one row stands for that row, and with one cell for that cell. */
static CellReference with_implied_positions(CellReference reference)
{
    if (reference.matrix->count != 1 || reference.count == 2)
        return reference;
    reference.positions[1] = reference.positions[0];
    reference.positions[0] = 0;
    reference.count = reference.count == 1 || reference.matrix->items[0].count == 1 ? 2 : 1;
    return reference;
}

/* The cell may be a gap. */
static bool reach(const Evaluator *evaluator, CellReference reference, Value *value)
{
    size_t row = reference.positions[0], column = reference.positions[1];
    const Value *found = reference.matrix;
    if (reference.count > 0 && row >= found->count)
        return EVALUATOR_FAIL(evaluator, CODE_UNKNOWN_KEY, "cfg.%s has no row %zu: it has %u, numbered from 0",
                              reference.key, row, found->count);
    found = reference.count > 0 ? &found->items[row] : found;
    if (reference.count > 1 && column >= found->count)
        return EVALUATOR_FAIL(evaluator, CODE_UNKNOWN_KEY,
                              "row %zu of cfg.%s has no column %zu: it has %u, numbered from 0", row, reference.key,
                              column, found->count);
    *value = reference.count > 1 ? found->items[column] : *found;
    return true;
}

static bool fetch(const Evaluator *evaluator, CellReference reference, Value *value)
{
    if (!reach(evaluator, reference, value))
        return false;
    return value->kind != VALUE_NONE ||
           EVALUATOR_FAIL(evaluator, CODE_UNKNOWN_KEY, "cfg.%s[%zu][%zu] is a gap; fill it, or test it with has()",
                          reference.key, reference.positions[0], reference.positions[1]);
}

bool locate_config(const Expression *node, const Scope *scope, CellReference *reference)
{
    Evaluator evaluator = {scope, scope->arena, scope->diagnostics, node, .lookup_failed = &(bool){false}};
    if (!resolve_existing(&evaluator, node, reference))
        return false;
    if (reference->count > 0)
        *reference = with_implied_positions(*reference);
    return reach(&evaluator, *reference, &(Value){0});
}

bool evaluate_config(const Evaluator *evaluator, Value *value)
{
    CellReference reference;
    return resolve_existing(evaluator, evaluator->node, &reference) &&
           fetch(evaluator, with_implied_positions(reference), value);
}

static bool need_key(const Evaluator *evaluator, size_t most_subscripts)
{
    const Expression *argument = evaluator->node->operands[0];
    return (argument->kind == SYNTAX_CONFIG && argument->count <= most_subscripts) ||
           EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE, "'%s' needs a key of the matrix store, such as cfg.delay",
                          evaluator->node->name);
}

bool call_has(const Evaluator *evaluator, Value *value)
{
    CellReference reference;
    if (!need_key(evaluator, 2) || !resolve(evaluator, evaluator->node->operands[0], &reference))
        return false;
    Evaluator quiet = *evaluator;
    quiet.diagnostics = NULL;
    Value found;
    *value = value_boolean(reference.matrix && fetch(&quiet, with_implied_positions(reference), &found) &&
                           (found.kind != VALUE_LIST || found.count > 0 || reference.count == 0));
    return true;
}

bool call_rows(const Evaluator *evaluator, Value *value)
{
    CellReference reference;
    return need_key(evaluator, 0) && resolve_existing(evaluator, evaluator->node->operands[0], &reference) &&
           give_number(evaluator, reference.matrix->count, DIMENSION_NONE, value);
}

bool call_row(const Evaluator *evaluator, Value *value)
{
    CellReference reference;
    Value subscript;
    size_t row;
    if (!need_key(evaluator, 0) || !resolve_existing(evaluator, evaluator->node->operands[0], &reference) ||
        !evaluate_operand(evaluator, 1, false, &subscript) || !need_position(evaluator, subscript, &row))
        return false;
    *value = row < reference.matrix->count ? reference.matrix->items[row] : (Value){VALUE_LIST};
    return true;
}

bool call_length(const Evaluator *evaluator, Value *value)
{
    const Expression *argument = evaluator->node->operands[0];
    CellReference reference;
    Value list;
    /* Here a single subscript is the row, even of a key that has only one. */
    bool of_row = argument->kind == SYNTAX_CONFIG && argument->count == 1;
    if (of_row ? !resolve_existing(evaluator, argument, &reference) || !fetch(evaluator, reference, &list)
               : !evaluate(evaluator, argument, &list))
        return false;
    if (list.kind == VALUE_WORD && argument->kind == SYNTAX_NAME && same(list.text, argument->name))
        return report_unknown_name(evaluator, list.text);
    double length = list.kind == VALUE_LIST ? list.count : list.kind != VALUE_NONE;
    return give_number(evaluator, length, DIMENSION_NONE, value);
}
