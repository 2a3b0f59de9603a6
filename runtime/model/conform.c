#include "model/conform.h"

#include "graph/range.h"
#include "model/fields.h"
#include "model/resources.h"
#include "model/symbols.h"

#include <math.h>

typedef struct {
    Loader *loader;
    const OrrParam *param;
    Place place;
} ParamCheck;

static bool refuse(const ParamCheck *check, Code code, const char *wanted, const Value *value)
{
    Loader *loader = check->loader;
    return report_error(loader->diagnostics, code, check->place, "'%s' must be %s, not %s", check->param->name, wanted,
                        value_description(&loader->scratch, value));
}

static bool expected(const ParamCheck *check, const char *wanted, const Value *value)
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

/* A law with no lower end, such as the normal, is held to the range only as it is drawn: see doubts.h. */
static bool check_range(const ParamCheck *check, const Value *value)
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

static bool refuse_unit(const ParamCheck *check, Dimension wanted, const Value *value)
{
    Arena *arena = &check->loader->scratch;
    const char *hint = "";
    if (dimension_equal(wanted, DIMENSION_TIME) && dimension_equal(value->dimension, DIMENSION_FREQUENCY)) {
        bool is_random = value->kind == VALUE_DISTRIBUTION;
        QuantityText mean = quantity_text(1 / (is_random ? value->distribution->mean : value->number), "s", 6);
        hint =
            arena_format(arena,
                         is_random ? "; a distribution takes its mean, 1 / rate, so a Poisson stream at that rate is "
                                     "exponential(%s)"
                                   : "; at that rate it is %s",
                         mean.text);
    }
    return report_error(check->loader->diagnostics, CODE_WRONG_UNIT, check->place, "'%s' must be %s, not %s%s",
                        check->param->name, dimension_name(arena, wanted), value_description(arena, value), hint);
}

static bool conform_quantity(const ParamCheck *check, Value *value, bool may_be_random)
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
                                                                      : refuse_unit(check, unit.dimension, value);
}

static bool conform_number(const ParamCheck *check, Value *value)
{
    return conform_quantity(check, value, false);
}

static bool conform_random(const ParamCheck *check, Value *value)
{
    if (value->kind == VALUE_FORMULA && check->param->per_particle)
        return conform_formula(check->loader, check->param, value, check->place);
    return conform_quantity(check, value, true);
}

static bool conform_integer(const ParamCheck *check, Value *value)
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

static bool conform_each(const ParamCheck *check, Value *value, bool (*conform_item)(const ParamCheck *, Value *))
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

static bool conform_row(const ParamCheck *check, Value *value)
{
    return value->kind == VALUE_LIST ? conform_each(check, value, conform_number)
                                     : expected(check, "a list of lists, such as [[0, 1], [2, 0]]", value);
}

static bool conform_class_random(const ParamCheck *check, Value *value)
{
    if (value->kind != VALUE_LIST)
        return conform_random(check, value);
    return value->labels ? conform_each(check, value, conform_random)
                         : expected(check, "one value, or one for each class as in [gold: 1, default: 2]", value);
}

static const OrrSymbol *intern_name(const ParamCheck *check, const char *name)
{
    const char *family = check->param->family;
    return intern_symbol(check->loader, family, same(family, "job_class") && same(name, "0") ? "" : name);
}

static bool conform_nested(const ParamCheck *check, Value *value)
{
    const OrrParam *param = check->param;
    if (value->kind != VALUE_LIST && !param->per_particle)
        return conform_number(check, value);
    if (value->kind != VALUE_LIST)
        return (value->kind != VALUE_NUMBER || check_range(check, value)) &&
               conform_formula(check->loader, param, value, check->place);
    for (size_t i = 0; param->family && value->labels && i < value->count; i++)
        if (!same(value->labels[i], "default"))
            intern_name(check, value->labels[i]);
    return conform_each(check, value, conform_nested);
}

static bool conform_resources(const ParamCheck *check, Value *value)
{
    OrrParam amounts = *check->param;
    amounts.unit = "";
    amounts.per_particle = true;
    return find_resources(check->loader, check->param, value, check->place) &&
           (!value->labels ||
            conform_each(&(ParamCheck){check->loader, &amounts, check->place}, value, conform_class_random));
}

static bool conform_anything(const ParamCheck *check, Value *value)
{
    if (value->kind == VALUE_LIST)
        return conform_each(check, value, conform_anything);
    if (value->kind == VALUE_FORMULA && check->param->unit)
        return conform_formula(check->loader, check->param, value, check->place);
    if (check->param->unit)
        return conform_random(check, value);
    return (value->kind != VALUE_NUMBER && value->kind != VALUE_DISTRIBUTION) || check_range(check, value);
}

static bool conform_choice(const ParamCheck *check, Value *value)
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

static bool conform_symbol(const ParamCheck *check, Value *value)
{
    bool is_whole = value->kind == VALUE_NUMBER && dimension_equal(value->dimension, DIMENSION_NONE) &&
                    value->number == floor(value->number);
    if (!is_whole && value->kind != VALUE_TEXT && value->kind != VALUE_WORD)
        return expected(check, "a name or a whole number", value);
    *value = value_text(is_whole ? arena_format(check->loader->arena, "%.0f", value->number) : value->text);
    if (check->param->family)
        value->symbol = intern_name(check, value->text);
    return true;
}

static bool refuse_module(const ParamCheck *check, const char *name)
{
    const OrrRegistry *registry = check->loader->model->graph.registry;
    Text names = {&check->loader->scratch};
    for (size_t i = 0; i < registry->modules.count; i++)
        if (same(registry->modules.items[i]->family, check->param->family))
            text_format(&names, "%s%s", names.count ? " " : "", registry->modules.items[i]->name);
    OrrParam choice = {check->param->name, .choices = text_string(&names)};
    return conform_choice(&(ParamCheck){check->loader, &choice, check->place},
                          &(Value){.kind = VALUE_WORD, .text = name});
}

/* Leaves one argument for each of the module's parameters, in their order. */
static bool conform_arguments(const ParamCheck *check, const OrrModuleClass *module, Value *value)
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

static Lookup no_names(const Scope *scope, const char *name, Value *value)
{
    (void)scope, (void)name, (void)value;
    return LOOKUP_UNKNOWN;
}

/* A text, such as a cell of the store, may give a module's arguments too. */
static bool read_module_text(const ParamCheck *check, Value *value)
{
    Loader *loader = check->loader;
    const Expression *call = expression_parse(loader->arena, value->text, check->place, loader->diagnostics);
    return call && expression_evaluate(
                       call, &(Scope){loader->arena, loader->diagnostics, .name = no_names, .words = true}, value);
}

static bool conform_module(const ParamCheck *check, Value *value)
{
    if (value->kind == VALUE_TEXT && check->param->family && strchr(value->text, '(') &&
        !read_module_text(check, value))
        return false;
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
    const ParamCheck *check = &(ParamCheck){loader, param, place};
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
    case ORR_TYPE_NESTED:
        return conform_nested(check, value);
    case ORR_TYPE_RESOURCES:
        return conform_resources(check, value);
    default:
        return conform_anything(check, value);
    }
}

bool evaluate_as(Loader *loader, const OrrParam *param, PlacedAttribute source, const Scope *scope, Value *value)
{
    bool is_known = param->field.type == ORR_TYPE_RESOURCES ? evaluate_resources(loader, source, scope, value)
                                                            : attribute_evaluate(loader, param, source, scope, value);
    return is_known && conform(loader, param, value, source.place);
}

bool star_default(Loader *loader, const OrrParam *param, Place place, Value *value)
{
    *value = (Value){VALUE_NONE};
    Scope scope = {loader->arena, loader->diagnostics, .name = no_names};
    return !param->value ||
           evaluate_as(loader, param, (PlacedAttribute){&(XmlAttribute){param->name, param->value}, place}, &scope,
                       value);
}

const OrrParam *find_param(Loader *loader, const OrrParam *params, size_t count, const char *name, const char *owner,
                           Place place)
{
    for (size_t i = 0; i < count; i++)
        if (same(params[i].name, name))
            return &params[i];
    Suggestion suggestion = {name};
    Text names = {&loader->scratch};
    for (size_t i = 0; i < count; i++) {
        suggestion_offer(&suggestion, params[i].name);
        text_format(&names, "%s%s", i ? ", " : "", params[i].name);
    }
    report_error(loader->diagnostics, CODE_UNKNOWN_PARAMETER, place, "unknown parameter '%s'%s", name,
                 suggestion.best
                     ? suggestion_text(&loader->scratch, &suggestion)
                     : arena_format(&loader->scratch, "; %s takes %s", owner, count ? text_string(&names) : "none"));
    return NULL;
}
