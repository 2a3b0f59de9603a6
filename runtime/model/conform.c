/* Holds a value to its parameter's declaration: type, unit, range and choices. */
#include "base/limits.h"
#include "graph/range.h"
#include "model/loader.h"

#include <math.h>

typedef struct {
    const char *name; /* first, for sorting */
    OrrSymbol symbol;
} Symbol;

struct Family {
    const char *name;
    Map symbols;
};

typedef struct {
    Loader *loader;
    const OrrParam *param;
    Place place;
} Check;

static bool refuse(const Check *check, Code code, const char *wanted, const Value *value)
{
    Loader *loader = check->loader;
    return report_error(loader->diagnostics, code, check->place, "'%s' must be %s, not %s", check->param->name, wanted,
                        value_description(&loader->scratch, value));
}

static bool expected(const Check *check, const char *wanted, const Value *value)
{
    return refuse(check, CODE_WRONG_TYPE, wanted, value);
}

static const char *range_words(Arena *arena, const Range *range)
{
    const char *low = arena_format(arena, range->has_low ? "at least %g" : "above %g", range->low);
    const char *high = arena_format(arena, range->has_high ? "at most %g" : "below %g", range->high);
    if (isinf(range->high))
        return isinf(range->low) ? "finite" : range->has_high ? low : arena_format(arena, "finite and %s", low);
    return isinf(range->low) ? high : arena_format(arena, "%s and %s", low, high);
}

/* A law with no lower end, such as the normal, is held to the range only as it is drawn. */
static bool check_range(const Check *check, const Value *value)
{
    Range range;
    range_parse(check->param->range, &range);
    const Distribution *law = value->kind == VALUE_DISTRIBUTION ? value->distribution : NULL;
    if (law ? (isinf(law->mean) || range_holds(&range, law->mean)) && (isinf(law->low) || law->low >= range.low) &&
                  (isinf(law->high) || law->high <= range.high)
            : range_holds(&range, value->number) || (!check->param->range && !isnan(value->number)))
        return true;
    Arena *arena = &check->loader->scratch;
    return report_error(check->loader->diagnostics, CODE_OUT_OF_RANGE, check->place, "'%s' must be %s, %s %s",
                        check->param->name, range_words(arena, &range), law ? "which does not hold for" : "not",
                        value_string(arena, value));
}

static bool conform_quantity(const Check *check, Value *value, bool may_be_random)
{
    Arena *arena = &check->loader->scratch;
    Quantity unit;
    unit_parse(check->param->unit, &unit);
    const char *wanted = dimension_name(arena, unit.dimension);
    if (value->kind == VALUE_DISTRIBUTION && !may_be_random)
        return expected(check, arena_format(arena, "%s that is not random", wanted), value);
    if (value->kind != VALUE_NUMBER && value->kind != VALUE_DISTRIBUTION)
        return expected(check, wanted, value);
    if (unit.value != 1 && check->param->unit && !dimension_equal(unit.dimension, value->dimension) &&
        dimension_equal(value->dimension, DIMENSION_NONE)) {
        if (value->kind == VALUE_DISTRIBUTION)
            return refuse(check, CODE_WRONG_UNIT, arena_format(arena, "%s with its unit written out", wanted), value);
        value->number *= unit.value; /* a galaxy's unit="ms" */
    }
    return value_convert(check->loader->arena, value, unit.dimension) ? check_range(check, value)
                                                                      : refuse(check, CODE_WRONG_UNIT, wanted, value);
}

static bool conform_number(const Check *check, Value *value)
{
    return conform_quantity(check, value, false);
}

static bool conform_random(const Check *check, Value *value)
{
    if (value->kind == VALUE_FORMULA && check->param->per_particle)
        return conform_formula(check->loader, check->param, value, check->place);
    return conform_quantity(check, value, true);
}

static bool conform_integer(const Check *check, Value *value)
{
    /* 0.1 * 30 is meant as 3. */
    if (value->kind == VALUE_NUMBER && fabs(value->number - round(value->number)) < 1e-9)
        value->number = round(value->number);
    if (!conform_number(check, value))
        return false;
    if (isinf(value->number) ? check->param->range != NULL
                             : value->number == floor(value->number) && fabs(value->number) <= 0x1p53)
        return true;
    return report_error(check->loader->diagnostics, CODE_OUT_OF_RANGE, check->place,
                        "'%s' must be a whole number%s, not %s", check->param->name,
                        fabs(value->number) > 0x1p53 ? " below 9e15" : "",
                        value_string(&check->loader->scratch, value));
}

static bool conform_each(const Check *check, Value *value, bool (*conform_item)(const Check *, Value *))
{
    if (value->kind != VALUE_LIST)
        *value =
            (Value){.kind = VALUE_LIST, .count = 1, .items = arena_copy(check->loader->arena, value, 1, sizeof *value)};
    check->loader->steps += value->count;
    Value *copy = NULL; /* most lists conform as they are */
    for (size_t i = 0; i < value->count; i++) {
        Value item = value->items[i];
        if (!conform_item(check, &item))
            return false;
        bool is_unchanged = item.kind == VALUE_TEXT
                                ? item.symbol == value->items[i].symbol && value_equal(&item, &value->items[i])
                                : item.kind == VALUE_NUMBER && value->items[i].kind == VALUE_NUMBER &&
                                      item.number == value->items[i].number &&
                                      dimension_equal(item.dimension, value->items[i].dimension);
        if (!copy && !is_unchanged)
            copy = arena_copy(check->loader->arena, value->items, value->count, sizeof *copy);
        if (copy)
            copy[i] = item;
    }
    if (copy)
        value->items = copy;
    return true;
}

static bool conform_row(const Check *check, Value *value)
{
    return value->kind == VALUE_LIST ? conform_each(check, value, conform_number)
                                     : expected(check, "a list of lists, such as [[0, 1], [2, 0]]", value);
}

static bool conform_class_random(const Check *check, Value *value)
{
    if (value->kind != VALUE_LIST)
        return conform_random(check, value);
    return value->labels ? conform_each(check, value, conform_random)
                         : expected(check, "one value, or one for each class as in [gold: 1, default: 2]", value);
}

static bool conform_anything(const Check *check, Value *value)
{
    if (value->kind == VALUE_LIST)
        return conform_each(check, value, conform_anything);
    if (value->kind == VALUE_FORMULA && check->param->unit)
        return conform_formula(check->loader, check->param, value, check->place);
    if (check->param->unit)
        return conform_random(check, value);
    return (value->kind != VALUE_NUMBER && value->kind != VALUE_DISTRIBUTION) || check_range(check, value);
}

static bool conform_choice(const Check *check, Value *value)
{
    Arena *arena = &check->loader->scratch;
    const char *choices = check->param->choices, *word = value_string(check->loader->arena, value);
    if (value->kind != VALUE_LIST && word_index(choices, word) >= 0) {
        *value = (Value){.kind = VALUE_WORD, .text = word};
        return true;
    }
    Suggestion suggestion = {word};
    suggestion_offer_words(&suggestion, arena, choices);
    return report_error(check->loader->diagnostics, CODE_OUT_OF_RANGE, check->place,
                        "'%s' cannot be '%s'; it is one of: %s%s", check->param->name, word, choices,
                        suggestion_text(arena, &suggestion));
}

static const Symbol *intern(Loader *loader, const char *family_name, const char *name)
{
    size_t at = 0;
    while (at < loader->families.count && !same(loader->families.items[at].name, family_name))
        at++;
    if (at == loader->families.count)
        PUSH(&loader->scratch, loader->families, (struct Family){family_name});
    struct Family *family = &loader->families.items[at];
    Symbol *symbol = map_get(&family->symbols, name);
    if (!symbol) {
        symbol = ARENA_NEW(loader->arena, Symbol, 1);
        symbol->name = arena_string(loader->arena, name);
        map_put(&loader->scratch, &family->symbols, symbol->name, symbol);
    }
    return symbol;
}

static bool conform_symbol(const Check *check, Value *value)
{
    const char *family = check->param->family;
    bool is_whole = value->kind == VALUE_NUMBER && dimension_equal(value->dimension, DIMENSION_NONE) &&
                    value->number == floor(value->number);
    if (!is_whole && value->kind != VALUE_TEXT && value->kind != VALUE_WORD)
        return expected(check, "a name or a whole number", value);
    *value = value_text(is_whole ? arena_format(check->loader->arena, "%.0f", value->number) : value->text);
    if (family) {
        const Symbol *symbol =
            intern(check->loader, family, same(family, "job_class") && same(value->text, "0") ? "" : value->text);
        value->symbol = &symbol->symbol;
    }
    return true;
}

void number_symbols(Loader *loader)
{
    for (size_t i = 0; i < loader->families.count; i++) {
        const struct Family *family = &loader->families.items[i];
        intern(loader, family->name, "");
        SymbolFamily numbered = {family->name};
        for (size_t k = 0; k < family->symbols.capacity; k++)
            if (family->symbols.entries[k].key)
                PUSH(loader->arena, numbered.symbols, family->symbols.entries[k].key);
        sort(numbered.symbols.items, numbered.symbols.count, sizeof(const char *), by_natural_order);
        for (size_t k = 0; k < numbered.symbols.count; k++)
            ((Symbol *)map_get(&family->symbols, numbered.symbols.items[k]))->symbol.number = (uint32_t)k;
        if (same(family->name, "job_class") && numbered.symbols.count > LIMIT_JOB_CLASSES + 1)
            report_error(loader->diagnostics, CODE_OVER_LIMIT, loader->model->graph.universe->place,
                         "there are more job classes than the limit of %d", LIMIT_JOB_CLASSES);
        PUSH(loader->arena, loader->model->graph.families, numbered);
    }
}

static bool refuse_module(const Check *check, const char *name)
{
    const OrrRegistry *registry = check->loader->model->graph.registry;
    Text names = {&check->loader->scratch};
    for (size_t i = 0; i < registry->modules.count; i++)
        if (same(registry->modules.items[i]->family, check->param->family))
            text_format(&names, "%s%s", names.count ? " " : "", registry->modules.items[i]->name);
    OrrParam choice = {check->param->name, .choices = text_string(&names)};
    return conform_choice(&(Check){check->loader, &choice, check->place}, &(Value){.kind = VALUE_WORD, .text = name});
}

/* Leaves one argument for each of the module's parameters, in their order. */
static bool conform_arguments(const Check *check, const OrrModuleClass *module, Value *value)
{
    Loader *loader = check->loader;
    const OrrParams *params = &module->params;
    Value *items = ARENA_NEW(loader->arena, Value, params->count);
    const char **labels = ARENA_NEW(loader->arena, const char *, params->count);
    for (size_t i = 0; value->arguments && i < value->arguments->count; i++) {
        const OrrParam *param =
            find_param(loader, params->items, params->count, value->arguments->labels[i], module->name, check->place);
        if (!param)
            return false;
        items[param - params->items] = value->arguments->items[i];
    }
    for (size_t i = 0; i < params->count; i++) {
        labels[i] = params->items[i].name;
        if (items[i].kind == VALUE_NONE ? !star_default(loader, &params->items[i], check->place, &items[i])
                                        : !conform(loader, &params->items[i], &items[i], check->place))
            return false;
        if (items[i].kind == VALUE_NONE && !params->items[i].optional)
            return report_error(loader->diagnostics, CODE_MISSING_PARAMETER, check->place,
                                "%s needs '%s', as in %s(%s: ...)", module->name, labels[i], module->name, labels[i]);
    }
    Value arguments = {.kind = VALUE_LIST, .count = (uint32_t)params->count, .items = items, .labels = labels};
    value->arguments = arena_copy(loader->arena, &arguments, 1, sizeof arguments);
    return true;
}

static bool conform_module(const Check *check, Value *value)
{
    if (value->kind == VALUE_TEXT)
        *value = (Value){.kind = VALUE_WORD, .text = value->text};
    if (value->kind != VALUE_WORD)
        return !check->param->family || expected(check, "a word", value);
    if (!check->param->family)
        return true;
    const OrrModuleClass *module =
        registry_module(check->loader->model->graph.registry, check->param->family, value->text);
    return module ? conform_arguments(check, module, value) : refuse_module(check, value->text);
}

bool conform(Loader *loader, const OrrParam *param, Value *value, Place place)
{
    const Check *check = &(Check){loader, param, place};
    if (value->kind == VALUE_NONE && !(param->choices && word_index(param->choices, "none") >= 0))
        return true;
    switch (param->field.type) {
    case ORR_TYPE_NUMBER:
        return conform_number(check, value);
    case ORR_TYPE_INTEGER:
        return conform_integer(check, value);
    case ORR_TYPE_BOOLEAN:
        return value->kind == VALUE_BOOLEAN || expected(check, "true or false", value);
    case ORR_TYPE_TEXT:
        *value = value_text(value_string(loader->arena, value));
        return true;
    case ORR_TYPE_CHOICE:
        return conform_choice(check, value);
    case ORR_TYPE_SYMBOL:
        return conform_symbol(check, value);
    case ORR_TYPE_SYMBOLS:
        return conform_each(check, value, conform_symbol);
    case ORR_TYPE_RANDOM:
        return conform_random(check, value);
    case ORR_TYPE_CLASS_RANDOM:
        return conform_class_random(check, value);
    case ORR_TYPE_LIST:
        return conform_each(check, value, conform_number);
    case ORR_TYPE_MATRIX:
        return conform_each(check, value, conform_row);
    case ORR_TYPE_MODULE:
        return conform_module(check, value);
    case ORR_TYPE_MODULES:
        return conform_each(check, value, conform_module);
    case ORR_TYPE_FORMULA:
        return (value->kind != VALUE_NUMBER || check_range(check, value)) &&
               conform_formula(loader, param, value, place);
    case ORR_TYPE_ASSIGNMENTS:
        return conform_assignments(loader, param, value, place);
    default:
        return conform_anything(check, value);
    }
}
