/* Reads the lists that go by mode or by class. */
#include "net.h"

#include <math.h>
#include <string.h>

const OrrNested *item_for(const OrrNested *list, const char *label)
{
    const OrrNested *fallback = NULL;
    for (size_t i = 0; i < list->count && list->items[i].label; i++) {
        if (strcmp(list->items[i].label, label) == 0)
            return &list->items[i];
        if (strcmp(list->items[i].label, "default") == 0)
            fallback = &list->items[i];
    }
    return fallback;
}

static bool is_mode(const PetriTransition *transition, const char *label)
{
    for (size_t i = 0; label && i < transition->mode_names.count; i++)
        if (strcmp(transition->modes[i].name, label) == 0)
            return true;
    return false;
}

const OrrNested *value_for_mode(const PetriMode *mode, const char *param, const OrrNested *value)
{
    const PetriTransition *transition = mode->transition;
    if (!orr_given(transition, param))
        return NULL;
    bool goes_by_mode = false;
    for (size_t i = 0; i < value->count && !goes_by_mode; i++)
        goes_by_mode = is_mode(transition, value->items[i].label);
    for (size_t i = 0; goes_by_mode && mode == transition->modes && i < value->count; i++) {
        const char *label = value->items[i].label;
        if (!is_mode(transition, label) && strcmp(label, "default") != 0)
            orr_fail_as(transition, "unknown-name", param, "'%s' goes by mode, but '%s' is not among 'modes'", param,
                        label);
    }
    return goes_by_mode ? item_for(value, mode->name) : value;
}

int64_t whole_number_of(const void *star, const char *param, const OrrNested *item)
{
    if (item->is_list)
        orr_fail_as(star, "wrong-type", param, "'%s' has a list where a number belongs", param);
    double whole = round(item->number);
    if (fabs(item->number - whole) > 1e-9)
        orr_fail_as(star, "out-of-range", param, "'%s' takes whole numbers, not %g", param, item->number);
    return whole >= 0x1p63 ? INT64_MAX : (int64_t)whole;
}

uint16_t class_of_label(const void *star, const char *param, const OrrNested *item)
{
    if (!item->label || strcmp(item->label, "default") == 0)
        orr_fail_as(star, "wrong-type", param,
                    "'%s' must name each class or block that it counts tokens for, as in [red: 2, blue: 1]", param);
    size_t job_class = orr_symbol_number(star, "job_class", item->label);
    if (job_class == 0 && strcmp(item->label, "0") != 0)
        orr_fail_as(star, "unknown-name", param,
                    "'%s' names '%s', which is no mode, no block at the end of such an arc, and no class; a Place "
                    "declares a class by tokens=\"[%s: 0]\"",
                    param, item->label, item->label);
    return (uint16_t)job_class;
}
