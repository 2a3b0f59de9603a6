#include "study/search/space.h"

#include "math/random.h"
#include "study/scenario.h"

#include <math.h>
#include <stdlib.h>

static int by_number(const void *a, const void *b)
{
    return compare_numbers(&((const AxisValue *)a)->number, &((const AxisValue *)b)->number);
}

Variable variable_of_list(Axis axis)
{
    for (size_t i = 0; i < axis.values.count; i++)
        if (isnan(axis.values.items[i].number))
            return (Variable){axis, VARIABLE_WORDS, (int32_t)axis.values.count};
    sort(axis.values.items, axis.values.count, sizeof(AxisValue), by_number);
    size_t distinct = 1;
    for (size_t i = 1; i < axis.values.count; i++)
        if (axis.values.items[i].number != axis.values.items[distinct - 1].number)
            axis.values.items[distinct++] = axis.values.items[i];
    axis.values.count = distinct;
    return (Variable){axis, VARIABLE_NUMBERS, (int32_t)distinct};
}

/* The greatest of 1, 2 or 5 times a power of ten that is no more. */
static double round_down(double value)
{
    double power = pow(10, floor(log10(value) + 1e-9)), digit = value / power + 1e-9;
    return power * (digit >= 5 ? 5 : digit >= 2 ? 2 : 1);
}

void variable_divide(Variable *variable, bool is_whole, double fineness)
{
    double low = variable->axis.values.items[0].number, high = variable->axis.values.items[1].number;
    variable->kind = is_whole ? VARIABLE_WHOLE : VARIABLE_CONTINUOUS;
    if (!is_whole && low > 0 && high > 100 * low) {
        variable->count = 1 + (int32_t)fmin(ceil(fineness * log(high / low)), MOST_LEVELS);
        return;
    }
    variable->step = is_whole ? ceil((high - low) / MOST_LEVELS) : round_down((high - low) / fineness);
    variable->count = 1 + (int32_t)(ceil(high / variable->step - 1e-6) - floor(low / variable->step + 1e-6));
}

static double with_digits(double value, int digits)
{
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, value);
    return strtod(text, NULL);
}

double variable_number(const Variable *variable, int32_t level)
{
    const AxisValue *values = variable->axis.values.items;
    if (variable->kind >= VARIABLE_NUMBERS)
        return values[level].number;
    double low = values[0].number, high = values[1].number;
    if (level == 0 || level == variable->count - 1)
        return level ? high : low;
    if (variable->step > 0) {
        double number = (floor(low / variable->step + 1e-6) + level) * variable->step;
        return variable->kind == VARIABLE_WHOLE ? number : with_digits(number, 13);
    }
    double growth = log(high / low) / (variable->count - 1);
    return fmin(fmax(with_digits(low * exp(growth * level), 1 + (int)ceil(-log10(growth))), low), high);
}

AxisValue variable_value(const Variable *variable, int32_t level, Arena *arena)
{
    if (variable->kind >= VARIABLE_NUMBERS)
        return variable->axis.values.items[level];
    double number = variable_number(variable, level);
    return (AxisValue){setting_text(arena, number, variable->axis.unit), number};
}

double space_size(const Space *space)
{
    double size = 1;
    for (size_t i = 0; i < space->count; i++)
        size *= space->items[i].count;
    return space_has(space, VARIABLE_CONTINUOUS) ? INFINITY : size;
}

bool space_has(const Space *space, VariableKind kind)
{
    for (size_t i = 0; i < space->count; i++)
        if (space->items[i].kind == kind)
            return true;
    return false;
}

Strings space_changes(const Space *space, const Levels *levels, Arena *arena)
{
    Strings changes = {0};
    for (size_t i = 0; i < space->count; i++)
        PUSH(arena, changes,
             arena_format(arena, "%s=%s", space->items[i].axis.name,
                          variable_value(&space->items[i], levels->of[i], arena).text));
    return changes;
}

/* Each eight points are a Latin hypercube: every variable visits each eighth of its range once. */
static double scattered_share(size_t variable, size_t index)
{
    enum { STRATA = 8 };
    Stream stream = stream_create(variable, index / STRATA, 0);
    double keys[STRATA], rank = 0;
    for (size_t i = 0; i < STRATA; i++)
        keys[i] = stream_uniform(&stream);
    for (size_t i = 0; i < STRATA; i++)
        rank += keys[i] < keys[index % STRATA];
    return (rank + stream_uniform(&stream)) / STRATA;
}

Levels space_scatter(const Space *space, size_t index)
{
    static const double first[] = {0.5, 1, 0};
    Levels levels = {{0}};
    for (size_t i = 0; i < space->count; i++) {
        double share = index < COUNT_OF(first) ? first[index] : scattered_share(i, index - COUNT_OF(first));
        levels.of[i] = (int32_t)fmin(share * space->items[i].count, space->items[i].count - 1);
    }
    return levels;
}

bool space_next(const Space *space, Levels *levels)
{
    for (size_t i = space->count; i--; levels->of[i] = 0)
        if (++levels->of[i] < space->items[i].count)
            return true;
    return false;
}

bool same_levels(const Levels *a, const Levels *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}
