/* The input as an expression, a template and a subscript, in a scope with names, metrics, fields and a store. */
#include "expr/expression.h"
#include "model/store.h"

#include "targets.h"

static const Place place = {"input", 1};

static Lookup find_name(const Scope *scope, const char *name, Value *value)
{
    static const char *const meanings[] = {"2", "0.8", "none", "'Kiel'", "[gold: 1s, default: 2s]", "[[1, 2], [3]]"};
    int index = word_index("i load patience name times grid", name);
    if (index < 0)
        return LOOKUP_UNKNOWN;
    promise(expression_evaluate(expression_parse(scope->arena, meanings[index], place, NULL), scope, value));
    return LOOKUP_FOUND;
}

static Lookup find_metric(const Scope *scope, const char *path, Value *value)
{
    return strchr(path, '.') ? find_name(scope, strchr(path, '*') ? "times" : "load", value) : LOOKUP_UNKNOWN;
}

static bool evaluate(const Expression *expression, const Scope *scope)
{
    Value value;
    if (!expression || !expression_evaluate(expression, scope, &value))
        return false;
    promise(value_string(scope->arena, &value));
    value_convert(scope->arena, &value, DIMENSION_TIME);
    value_as_formula(scope->arena, &value);
    return true;
}

bool fuzz_expression(const FuzzInput *input)
{
    Store *store = store_create(input->arena);
    promise(
        store_parse(store, "int lanes 3\nstring node A B\ndouble gap.0 1 2\ndouble gap.2.1 4", "a.cfg", false, NULL));
    Fields fields = {&(Field){"due", DIMENSION_TIME}, 1};
    Scope scope = {input->arena, input->diagnostics, store, .name = find_name, .fields = &fields};
    const Expression *expression = expression_parse(input->arena, input->text, place, input->diagnostics);
    bool accepted = evaluate(expression, &scope);
    evaluate(template_parse(input->arena, input->text, place, NULL), &scope);
    evaluate(subscript_parse(input->arena, input->text, place, NULL), &scope);
    scope.words = true;
    accepted |= evaluate(expression, &scope);
    scope.metric = find_metric;
    return evaluate(expression, &scope) || accepted;
}
