#include "expr/evaluator_percentile.h"

#include "expr/evaluator_arithmetic.h"
#include "expr/evaluator_names.h"

bool is_percentile_call(const Expression *node)
{
    return node->kind == SYNTAX_CALL && same(node->name, "percentile") && node->count == 2 && !node->labels;
}

static bool is_path(const Expression *node)
{
    while (node->kind == SYNTAX_MEMBER || node->kind == SYNTAX_INDEX)
        node = node->operands[0];
    return node->kind == SYNTAX_NAME;
}

static bool gather_paths(const Evaluator *evaluator, const Expression *node, Strings *paths)
{
    if (node->kind == SYNTAX_LIST && node->count > 0) {
        for (size_t i = 0; i < node->count; i++)
            if (!gather_paths(evaluator, node->operands[i], paths))
                return false;
        return true;
    }
    if (!is_path(node))
        return EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE,
                              "percentile() takes metrics by name, as in percentile([a.latency, b[*].latency], 95%%)");
    Text path = {evaluator->arena};
    if (!write_metric_path(evaluator, node, &path))
        return false;
    PUSH(evaluator->arena, *paths, text_string(&path));
    return true;
}

bool call_percentile(const Evaluator *evaluator, Value *value)
{
    const Scope *scope = evaluator->scope;
    if (!scope->percentile)
        return EVALUATOR_FAIL(evaluator, CODE_UNKNOWN_FUNCTION,
                              "percentile() can stand only in the value of a <metric>");
    Strings paths = {0};
    Scope without_metrics = *scope;
    without_metrics.metric = NULL;
    without_metrics.percentile = NULL;
    Value share;
    if (!gather_paths(evaluator, evaluator->node->operands[0], &paths) ||
        !expression_evaluate(evaluator->node->operands[1], &without_metrics, &share) ||
        !need_plain_number(evaluator, &share))
        return false;
    return scope->percentile(scope, evaluator->node, paths, share.number, value);
}
