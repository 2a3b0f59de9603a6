#include "graph/range.h"

#include <math.h>
#include <stdlib.h>

bool range_parse(const char *text, Range *range)
{
    *range = (Range){-INFINITY, INFINITY};
    if (!text)
        return true;
    if (*text != '[' && *text != '(')
        return false;
    char *comma = NULL, *end = NULL;
    range->has_low = *text == '[';
    range->low = strtod(text + 1, &comma);
    if (comma == text + 1 || *comma != ',')
        return false;
    range->high = strtod(comma + 1, &end);
    range->has_high = *end == ']';
    return end != comma + 1 && (*end == ']' || *end == ')') && !end[1] && range->low <= range->high;
}

bool range_holds(const Range *range, double value)
{
    return (value > range->low || (range->has_low && value == range->low)) &&
           (value < range->high || (range->has_high && value == range->high));
}
