#include "expr/evaluator_arguments.h"

#include "expr/evaluator_arithmetic.h"

#include <math.h>

bool need_argument(const Evaluator *evaluator, Value *argument, const char *what, ArgumentRule rule)
{
    if (!(rule.plain ? need_plain_number : need_number)(evaluator, argument))
        return false;
    double number = argument->number;
    return (number >= rule.low && number <= rule.high && (!rule.whole || number == floor(number))) ||
           EVALUATOR_FAIL(evaluator, CODE_OUT_OF_RANGE, "the %s of '%s' must be %s, not %s", what,
                          evaluator->node->name, rule.text, value_string(evaluator->arena, argument));
}

bool give_call(const Evaluator *evaluator, const Value *arguments, const Distribution *distribution,
               Dimension dimension, Value *value)
{
    const char *list =
        value_string(evaluator->arena, &(Value){VALUE_LIST, .count = evaluator->node->count, .items = arguments});
    const char *source =
        arena_format(evaluator->arena, "%s(%.*s)", evaluator->node->name, (int)strlen(list) - 2, list + 1);
    return give_distribution(evaluator, distribution, dimension, source, value);
}

bool need_column(const Evaluator *evaluator, const Value *list, const char *what, ArgumentRule rule,
                 NumberColumn *column)
{
    size_t count = list->kind == VALUE_LIST ? list->count : 1;
    *column = (NumberColumn){ARENA_NEW(evaluator->arena, double, count), count, value_number(0, DIMENSION_NONE)};
    for (size_t i = 0; i < count; i++) {
        Value item = list->kind == VALUE_LIST ? list->items[i] : *list;
        if (!need_argument(evaluator, &item, what, rule) || !unify(evaluator, &column->sample, &item))
            return false;
        column->sample = value_fits_any_dimension(&item) ? column->sample : item;
        column->numbers[i] = item.number;
    }
    return true;
}
