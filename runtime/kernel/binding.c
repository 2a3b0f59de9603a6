#include "kernel/binding.h"

#include "base/text.h"
#include "expr/formula.h"
#include "graph/resource_uses.h"
#include "kernel/memory.h"
#include "kernel/program.h"
#include "kernel/run_state.h"

#include <math.h>

static Arena *arena_of(const Star *star)
{
    return &region_of(star)->arena;
}

static OrrList list_of(Star *star, const Value *value)
{
    double *items = ARENA_NEW(arena_of(star), double, value->count);
    for (size_t i = 0; i < value->count; i++)
        items[i] = value->items[i].number;
    return (OrrList){items, value->count};
}

static OrrMatrix matrix_of(Star *star, const Value *value)
{
    OrrList *rows = ARENA_NEW(arena_of(star), OrrList, value->count);
    for (size_t i = 0; i < value->count; i++)
        rows[i] = list_of(star, &value->items[i]);
    return (OrrMatrix){rows, value->count};
}

static OrrSymbols symbols_of(Star *star, const Value *value)
{
    OrrSymbol *items = ARENA_NEW(arena_of(star), OrrSymbol, value->count);
    for (size_t i = 0; i < value->count; i++)
        items[i] = *value->items[i].symbol;
    return (OrrSymbols){items, value->count};
}

static void warn_of_unknown_class(Star *star, const OrrParam *param, const char *label)
{
    orr_warn(star->state, param->name, "'%s' lists the class '%s', which no job has", param->name, label);
}

static OrrClassRandom class_random_of(Star *star, const OrrParam *param, const Value *value, const char *purpose)
{
    size_t classes = orr_symbol_count(star->state, "job_class");
    OrrRandom *of = ARENA_NEW(arena_of(star), OrrRandom, classes);
    const Value *fallback = value->kind == VALUE_LIST ? NULL : value;
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->count; i++) {
        const char *label = value->labels[i];
        uint32_t number = graph_symbol(region_of(star)->run->graph, "job_class", label);
        if (same(label, "default"))
            fallback = &value->items[i];
        else if (number || same(label, "0"))
            of[number] =
                random_create(star, param, &value->items[i], arena_format(arena_of(star), "%s[%s]", purpose, label));
        else
            warn_of_unknown_class(star, param, label);
    }
    OrrRandom others = random_create(star, param, fallback, purpose);
    for (size_t i = 0; i < classes; i++)
        if (!of[i].sampler)
            of[i] = others;
    return (OrrClassRandom){of};
}

static OrrNested nested_of(Star *star, const OrrParam *param, const Value *value, const char *purpose)
{
    Arena *arena = arena_of(star);
    if (value->kind == VALUE_FORMULA) {
        OrrFormula formula = formula_create(star, param, value, purpose);
        return (OrrNested){.number = value->formula->kind == FORMULA_CONSTANT ? value->formula->number : NAN,
                           .formula = arena_copy(arena, &formula, 1, sizeof formula)};
    }
    if (value->kind != VALUE_LIST)
        return (OrrNested){.number = value->number};
    OrrNested *items = ARENA_NEW(arena, OrrNested, value->count);
    for (size_t i = 0; i < value->count; i++) {
        const char *label = value->labels ? value->labels[i] : NULL;
        const char *own_purpose = !param->per_particle ? purpose
                                  : label              ? arena_format(arena, "%s[%s]", purpose, label)
                                                       : arena_format(arena, "%s[%zu]", purpose, i);
        items[i] = nested_of(star, param, &value->items[i], own_purpose);
        items[i].label = label;
    }
    return (OrrNested){.is_list = true, .items = items, .count = value->count, .number = NAN};
}

static OrrResources resources_of(Star *star, const OrrParam *param, const Value *value, const char *purpose)
{
    Arena *arena = arena_of(star);
    OrrResourceAmount *items = ARENA_NEW(arena, OrrResourceAmount, value->count);
    for (size_t i = 0; i < value->count; i++) {
        const char *path = listed_resource(value, i);
        items[i].resource = block_at(region_of(star)->run->graph->universe, path);
        if (value->labels)
            items[i].amount =
                class_random_of(star, param, &value->items[i], arena_format(arena, "%s[%s]", purpose, path));
    }
    return (OrrResources){items, value->count};
}

/* The loader has put a module's arguments in the order of its parameters. */
static OrrModule module_of(Star *star, const OrrParam *param, const Value *value, const char *label)
{
    Region *region = region_of(star);
    const OrrModuleClass *module = registry_module(region->run->graph->registry, param->family, value->text);
    void *state = state_create(region, star, module->size);
    PUSH(&region->arena, star->modules, (StateHeader *)state - 1);
    orr_add_metrics(state, &module->metrics, state, label);
    const char *stream = param->stream ? param->stream : param->name;
    if (param->on_demand && label)
        stream = arena_format(&region->arena, "%s[%s]", stream, label);
    for (size_t i = 0; i < module->params.count; i++)
        bind_parameter(star, state, &module->params.items[i], &value->arguments->items[i],
                       arena_format(&region->arena, "%s.", stream));
    return (OrrModule){module->operations, state, module->name};
}

/* Modules of one name have metrics of one name, so the later ones are told apart by their place in the list. */
static OrrModules modules_of(Star *star, const OrrParam *param, const Value *value)
{
    OrrModule *items = ARENA_NEW(arena_of(star), OrrModule, value->count);
    Map seen = {0};
    for (size_t i = 0; i < value->count; i++) {
        const char *name = value->items[i].text;
        items[i] = module_of(star, param, &value->items[i],
                             map_get(&seen, name) ? arena_format(arena_of(star), "%zu", i) : NULL);
        map_put(arena_of(star), &seen, name, &items[i]);
    }
    return (OrrModules){items, value->count};
}

/* ---- Modules on demand ---- */

static OrrModule stateless_module(const Star *star, const OrrParam *param, const Value *value)
{
    const OrrModuleClass *module = registry_module(region_of(star)->run->graph->registry, param->family, value->text);
    return (OrrModule){module->operations, NULL, module->name};
}

static OrrModules stateless_modules(Star *star, const OrrParam *param, const Value *value)
{
    if (value->count && !value->labels)
        orr_fail_as(star->state, "wrong-type", param->name, "'%s' goes by class, as in [voice: %s]", param->name,
                    value->items[0].text);
    OrrModule *items = ARENA_NEW(arena_of(star), OrrModule, value->count);
    for (size_t i = 0; i < value->count; i++) {
        const char *label = value->labels[i];
        if (word_index("default 0", label) < 0 && !orr_symbol_number(star->state, "job_class", label))
            warn_of_unknown_class(star, param, label);
        items[i] = stateless_module(star, param, &value->items[i]);
    }
    return (OrrModules){items, value->count};
}

static const Value *labelled_item(const Value *list, const char *label)
{
    const Value *fallback = NULL;
    for (size_t i = 0; list->labels && i < list->count; i++) {
        if (label && same(list->labels[i], label))
            return &list->items[i];
        fallback = same(list->labels[i], "default") ? &list->items[i] : fallback;
    }
    return fallback;
}

OrrModule orr_module(void *star, const char *param, const char *label)
{
    const Block *block = block_of(star);
    for (size_t i = 0; i < block->star->params.count; i++) {
        const OrrParam *declared = &block->star->params.items[i];
        if (!declared->on_demand || !same(declared->name, param))
            continue;
        const Value *value = &block->star_settings[i].value;
        value = value->kind == VALUE_LIST ? labelled_item(value, label) : value;
        return value && value->kind == VALUE_WORD ? module_of(header_of(star)->star, declared, value, label)
                                                  : (OrrModule){0};
    }
    orr_fail_as(star, "bad-plugin", NULL, "it has no parameter '%s' of modules on demand", param);
}

/* ---- Any parameter ---- */

void bind_parameter(Star *star, void *state, const OrrParam *param, const Value *value, const char *stream_prefix)
{
    void *field = (char *)state + param->field.offset;
    const char *purpose = param->stream ? param->stream : param->name;
    if (*stream_prefix)
        purpose = arena_format(arena_of(star), "%s%s", stream_prefix, purpose);
    if (value->kind == VALUE_NONE) {
        if (param->field.type == ORR_TYPE_NUMBER)
            *(double *)field = NAN;
        return;
    }
    switch (param->field.type) {
    case ORR_TYPE_NUMBER:
        *(double *)field = value->number;
        break;
    case ORR_TYPE_INTEGER:
        *(int64_t *)field = isinf(value->number) ? value->number > 0 ? INT64_MAX : INT64_MIN : (int64_t)value->number;
        break;
    case ORR_TYPE_BOOLEAN:
        *(bool *)field = value->number != 0;
        break;
    case ORR_TYPE_TEXT:
        *(const char **)field = value->text;
        break;
    case ORR_TYPE_CHOICE:
        *(unsigned *)field = (unsigned)word_index(param->choices, value->text);
        break;
    case ORR_TYPE_SYMBOL:
        *(OrrSymbol *)field = *value->symbol;
        break;
    case ORR_TYPE_SYMBOLS:
        *(OrrSymbols *)field = symbols_of(star, value);
        break;
    case ORR_TYPE_RANDOM:
        *(OrrRandom *)field = random_create(star, param, value, purpose);
        break;
    case ORR_TYPE_CLASS_RANDOM:
        *(OrrClassRandom *)field = class_random_of(star, param, value, purpose);
        break;
    case ORR_TYPE_LIST:
        *(OrrList *)field = list_of(star, value);
        break;
    case ORR_TYPE_MATRIX:
        *(OrrMatrix *)field = matrix_of(star, value);
        break;
    case ORR_TYPE_MODULE:
        *(OrrModule *)field =
            param->on_demand ? stateless_module(star, param, value) : module_of(star, param, value, NULL);
        break;
    case ORR_TYPE_MODULES:
        *(OrrModules *)field = (param->on_demand ? stateless_modules : modules_of)(star, param, value);
        break;
    case ORR_TYPE_FORMULA:
        *(OrrFormula *)field = formula_create(star, param, value, purpose);
        break;
    case ORR_TYPE_ASSIGNMENTS:
        *(OrrAssignments *)field = assignments_create(star, param, value, purpose);
        break;
    case ORR_TYPE_NESTED:
        *(OrrNested *)field = nested_of(star, param, value, purpose);
        break;
    case ORR_TYPE_RESOURCES:
        *(OrrResources *)field = resources_of(star, param, value, purpose);
        break;
    default: /* the registry admits no other type for a parameter */
        break;
    }
}
