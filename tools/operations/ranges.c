#include "ranges.h"

#include "study/scenario.h"

#include <math.h>
#include <stdlib.h>

/* Sets the axis's name, and gives what follows the equals sign; NULL if either is missing. */
static const char *split_name(Arena *arena, const char *text, Axis *axis)
{
    Strings sides = split_list(arena, text, '=');
    *axis = (Axis){sides.items[0], ""};
    if (sides.count < 2 || !*axis->name || !*sides.items[1])
        return NULL;
    return strchr(strstr(text, axis->name) + strlen(axis->name), '=') + 1;
}

/* A bare number goes with any unit. */
static bool read_numbers(Arena *arena, Strings texts, double *numbers, Axis *axis)
{
    for (size_t i = 0; i < texts.count; i++) {
        Quantity quantity;
        if (!quantity_parse(texts.items[i], &quantity) || !isfinite(quantity.value))
            return false;
        const char *unit = dimension_unit(arena, quantity.dimension);
        if (*unit && *axis->unit && !same(unit, axis->unit))
            return false;
        axis->unit = *unit ? unit : axis->unit;
        numbers[i] = quantity.value;
    }
    return true;
}

static void add_number(Arena *arena, Axis *axis, double number)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%.13g", number); /* 0.1 + 0.2 is meant as 0.3 */
    number = strtod(digits, NULL);
    PUSH(arena, axis->values, (AxisValue){setting_text(arena, number, axis->unit), number});
}

static Status add_range(Invocation *invocation, const char *text, Strings parts, Axis *axis)
{
    double numbers[3] = {0};
    bool by_ratio = parts.count == 3 && parts.items[2][0] == '*';
    if (by_ratio)
        parts.items[2]++;
    if (parts.count != 3 || !read_numbers(invocation->arena, parts, numbers, axis))
        return usage_error(invocation, "'%s' is not FROM:TO:STEP in one unit, such as 0.1:0.9:0.2 or 1ms:1s:*10", text);
    double from = numbers[0], to = numbers[1], step = numbers[2];
    double steps = floor((by_ratio ? log(to / from) / log(step) : (to - from) / step) + 1e-9);
    if (!(steps >= 0) || step == 0 || isinf(steps))
        return usage_error(invocation, "in '%s' the step does not lead from the first value to the second", text);
    if (steps + (double)axis->values.count >= MOST_SWEEP_POINTS)
        return usage_error(invocation, "'%s' gives more than %d values; take a longer step", text, MOST_SWEEP_POINTS);
    for (size_t i = 0; i <= (size_t)steps; i++) {
        double number = by_ratio ? from * pow(step, (double)i) : from + (double)i * step;
        add_number(invocation->arena, axis, !by_ratio && i && fabs(number) < 1e-9 * fabs(step) ? 0 : number);
    }
    return STATUS_DONE;
}

static void warn_if_also_set(Invocation *invocation, const Axis *axis)
{
    Strings sets = option_values(invocation, "set");
    for (size_t i = 0; i < sets.count; i++)
        if (same(split_list(invocation->arena, sets.items[i], '=').items[0], axis->name))
            report_warning(invocation->diagnostics, CODE_NO_EFFECT, (Place){OPTION("set")},
                           "%s has no effect, since " OPTION("vary") " sets '%s' too", sets.items[i], axis->name);
}

Status read_axis(Invocation *invocation, const char *text, Axis *axis)
{
    Arena *arena = invocation->arena;
    const char *values = split_name(arena, text, axis);
    if (!values)
        return usage_error(invocation, OPTION("vary") " takes NAME=FROM:TO:STEP or NAME=a,b,c, not '%s'", text);
    warn_if_also_set(invocation, axis);
    Strings items = split_list(arena, values, ',');
    for (size_t i = 0; i < items.count; i++) {
        Strings parts = split_list(arena, items.items[i], ':');
        Quantity start;
        AxisValue value = {items.items[i], NAN};
        if (!*value.text)
            return usage_error(invocation, OPTION("vary") " %s has an empty value", text);
        if (parts.count > 1 && quantity_parse(parts.items[0], &start)) {
            if (add_range(invocation, items.items[i], parts, axis) != STATUS_DONE)
                return STATUS_USAGE;
            continue;
        }
        if (parts.count == 1)
            read_numbers(arena, parts, &value.number, axis);
        PUSH(arena, axis->values, value);
    }
    return STATUS_DONE;
}

Status read_bounds(Invocation *invocation, const char *text, Axis *axis)
{
    const char *values = split_name(invocation->arena, text, axis);
    Strings parts = split_list(invocation->arena, values ? values : "", ':');
    double numbers[2] = {0};
    if (parts.count != 2 || !read_numbers(invocation->arena, parts, numbers, axis) || numbers[0] >= numbers[1])
        return usage_error(invocation, OPTION("vary") " takes NAME=LOW:HIGH, finite, rising and in one unit, not '%s'",
                           text);
    warn_if_also_set(invocation, axis);
    add_number(invocation->arena, axis, numbers[0]);
    add_number(invocation->arena, axis, numbers[1]);
    return STATUS_DONE;
}
