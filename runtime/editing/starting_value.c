#include "editing/starting_value.h"

#include "editing/purpose.h"
#include "graph/range.h"

#include <math.h>

static bool makes_jobs(const BlockClass *class)
{
    return (class->symbol && same(class->symbol, "source")) || !class->port_count || !class->ports[0].is_input;
}

/* In base units. A source gives 80% of what one server or line can take. */
static double usual_number(const BlockClass *class, Dimension dimension, bool is_whole)
{
    if (dimension_equal(dimension, DIMENSION_TIME))
        return makes_jobs(class) ? 1 : 0.8;
    if (dimension_equal(dimension, DIMENSION_BIT_RATE))
        return makes_jobs(class) ? 8e6 : 10e6;
    if (dimension_equal(dimension, DIMENSION_SIZE))
        return 1000;
    return is_whole && makes_jobs(class) ? 10 : 1;
}

static double within_range(const OrrParam *param, double wish, bool is_whole)
{
    Range range;
    if (!range_parse(param->range, &range))
        return wish;
    if (range.low == 0 && range.high == 1 && !is_whole)
        return 0.5;
    if (range_holds(&range, wish))
        return wish;
    double number = isinf(range.high)  ? range.low + 1
                    : isinf(range.low) ? range.high - 1
                                       : (range.low + range.high) / 2;
    return is_whole ? ceil(number) : number;
}

static const char *quantity_value(Arena *arena, const BlockClass *class, const OrrParam *param, OrrType type)
{
    Quantity unit = {1};
    if (!unit_parse(param->unit, &unit))
        return "1";
    bool is_whole = type == ORR_TYPE_INTEGER;
    double number = within_range(param, usual_number(class, unit.dimension, is_whole), is_whole);
    const char *name = dimension_unit(arena, unit.dimension);
    const char *text = dimension_equal(unit.dimension, DIMENSION_BIT_RATE)
                           ? arena_format(arena, "%gMbit/s", number / 1e6)
                           : arena_format(arena, "%g%s", number, name + starts_with(name, "1/"));
    Range range;
    bool is_random = (type == ORR_TYPE_RANDOM || type == ORR_TYPE_CLASS_RANDOM) &&
                     dimension_equal(unit.dimension, DIMENSION_TIME) && range_parse(param->range, &range) &&
                     range.low <= 0 && isinf(range.high);
    return arena_format(arena, is_random ? "exponential(%s)" : type == ORR_TYPE_MATRIX ? "[[%s]]" : "%s", text);
}

const char *starting_value(Library *library, const BlockClass *class, const OrrParam *param, const char *block_name)
{
    if (param->example)
        return param->example;
    if (param->choices)
        return arena_substring(library->arena, param->choices, strcspn(param->choices, " "));
    OrrType type = param_final_type(library, class->galaxy, param);
    for (size_t i = 0; param->family && i < library->registry->modules.count; i++)
        if (same(library->registry->modules.items[i]->family, param->family))
            return library->registry->modules.items[i]->name;
    switch (type) {
    case ORR_TYPE_BOOLEAN:
        return "false";
    case ORR_TYPE_ASSIGNMENTS:
    case ORR_TYPE_RESOURCES:
        return "[]";
    case ORR_TYPE_TEXT:
    case ORR_TYPE_SYMBOL:
    case ORR_TYPE_SYMBOLS:
    case ORR_TYPE_MODULE:
    case ORR_TYPE_MODULES:
        return block_name;
    default:
        return quantity_value(library->arena, class, param, type);
    }
}
