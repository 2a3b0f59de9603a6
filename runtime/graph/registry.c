#include "graph/registry.h"

#include "base/text.h"
#include "base/units.h"
#include "graph/range.h"

#include <orrery/roles.h>

enum { MOST_PORTS = 250 };

static const char *const method_names[] = {"simulation", "analytic", "tfa"};

OrrRegistry *registry_create(Arena *arena, Diagnostics *diagnostics)
{
    OrrRegistry *registry = ARENA_NEW(arena, OrrRegistry, 1);
    *registry = (OrrRegistry){.arena = arena, .diagnostics = diagnostics};
    return registry;
}

static void add_star(OrrRegistry *registry, const OrrStarClass *star)
{
    PUSH(registry->arena, registry->stars, star);
    if (!registry->resource && star->role && same(star->role, ORR_ROLE_RESOURCE))
        registry->resource = star;
    map_put(registry->arena, &registry->stars_by_name, star->name, (void *)star);
}

/* Among the yielding names, a module's has a space in it, which no star's has. */
static const char *module_key(Arena *arena, const OrrModuleClass *module)
{
    return arena_format(arena, "%s %s", module->family, module->name);
}

OrrRegistry *registry_copy(const OrrRegistry *original, Arena *arena)
{
    OrrRegistry *copy = registry_create(arena, NULL);
    for (size_t i = 0; i < original->stars.count; i++) {
        const OrrStarClass *star = original->stars.items[i];
        add_star(copy, star);
        if (star_yields(original, star->name))
            map_put(arena, &copy->yielding, star->name, (void *)star);
    }
    for (size_t i = 0; i < original->modules.count; i++) {
        const char *key = module_key(arena, original->modules.items[i]);
        PUSH(arena, copy->modules, original->modules.items[i]);
        map_put(arena, &copy->yielding, key, map_get(&original->yielding, key));
    }
    for (size_t i = 0; i < original->galaxies.count; i++)
        PUSH(arena, copy->galaxies, original->galaxies.items[i]);
    for (size_t i = 0; i < original->plugins.count; i++)
        PUSH(arena, copy->plugins, original->plugins.items[i]);
    copy->built_in = original->built_in;
    copy->resource = original->resource;
    copy->impossibilities = original->impossibilities;
    return copy;
}

void registry_let_yield(OrrRegistry *registry, const char *kept_names)
{
    for (size_t i = 0; i < registry->stars.count; i++) {
        const OrrStarClass *star = registry->stars.items[i];
        map_put(registry->arena, &registry->built_in, star->name, (void *)star);
        if (word_index(kept_names, star->name) < 0)
            map_put(registry->arena, &registry->yielding, star->name, (void *)star);
    }
    for (size_t i = 0; i < registry->modules.count; i++) {
        const OrrModuleClass *module = registry->modules.items[i];
        if (word_index(kept_names, module->name) < 0)
            map_put(registry->arena, &registry->yielding, module_key(registry->arena, module), (void *)module);
    }
}

bool star_owns_resources(const OrrRegistry *registry, const OrrStarClass *star)
{
    const OrrStarClass *built_in = map_get(&registry->built_in, star->name);
    return star->finish && !(built_in && built_in->finish == star->finish);
}

bool star_yields(const OrrRegistry *registry, const char *name)
{
    return map_get(&registry->yielding, name) != NULL;
}

static void free_name(OrrRegistry *registry, const char *name)
{
    if (!name || !star_yields(registry, name))
        return;
    size_t kept = 0;
    for (size_t i = 0; i < registry->stars.count; i++) {
        const OrrStarClass *star = registry->stars.items[i];
        bool belongs_to_name = same(star->name, name) || (star->implements && same(star->implements, name));
        if (belongs_to_name && star_yields(registry, star->name)) {
            map_put(registry->arena, &registry->stars_by_name, star->name, NULL);
            map_put(registry->arena, &registry->yielding, star->name, NULL);
        } else {
            registry->stars.items[kept++] = star;
        }
    }
    registry->stars.count = kept;
}

static void free_module_name(OrrRegistry *registry, const OrrModuleClass *newcomer)
{
    const char *key = module_key(registry->arena, newcomer);
    const OrrModuleClass *yielding = map_get(&registry->yielding, key);
    if (!yielding)
        return;
    size_t kept = 0;
    for (size_t i = 0; i < registry->modules.count; i++)
        if (registry->modules.items[i] != yielding)
            registry->modules.items[kept++] = registry->modules.items[i];
    registry->modules.count = kept;
    map_put(registry->arena, &registry->yielding, key, NULL);
}

const void *descriptor_items(Arena *arena, const void *items, size_t count, size_t item_size, size_t wanted_size)
{
    if (item_size == wanted_size)
        return items;
    char *copy = arena_alloc(arena, count, wanted_size);
    for (size_t i = 0; i < count; i++)
        memcpy(copy + i * wanted_size, (const char *)items + i * item_size,
               item_size < wanted_size ? item_size : wanted_size);
    return copy;
}

#define MODERNISE(arena, array)                                                                                       \
    ((array).items = descriptor_items(arena, (array).items, (array).count, (array).item_size, sizeof *(array).items), \
     (array).item_size = sizeof *(array).items)

const char *metric_fault(const OrrMetric *metric)
{
    OrrType type = metric->field.type;
    bool adds_up = type >= ORR_TYPE_COUNT && type <= ORR_TYPE_HISTOGRAM;
    bool observes = type == ORR_TYPE_TALLY || type == ORR_TYPE_HISTOGRAM;
    bool fits[] = {
        [ORR_USUAL] = adds_up || type == ORR_TYPE_GAUGE || type == ORR_TYPE_ANSWER || type == ORR_TYPE_NUMBER ||
                      type == ORR_TYPE_INTEGER,
        [ORR_RATE] = observes || type == ORR_TYPE_COUNT,
        [ORR_RATIO] = adds_up && metric->over.type >= ORR_TYPE_COUNT && metric->over.type <= ORR_TYPE_HISTOGRAM,
        [ORR_NUMBER] = observes,
        [ORR_MIN] = observes || type == ORR_TYPE_LEVEL,
        [ORR_MAX] = observes || type == ORR_TYPE_LEVEL,
        [ORR_QUANTILE] = type == ORR_TYPE_HISTOGRAM,
        [ORR_CV] = observes,
        [ORR_INITIAL] = type == ORR_TYPE_LEVEL,
        [ORR_FINAL] = type == ORR_TYPE_LEVEL,
    };
    return metric->statistic < COUNT_OF(fits) && fits[metric->statistic] ? NULL
                                                                         : "has a statistic that its field cannot give";
}

bool metric_is_level(const OrrMetric *metric)
{
    if (metric->field.type != ORR_TYPE_LEVEL)
        return metric->statistic == ORR_RATE && metric->instant;
    return metric->statistic == ORR_USUAL || metric->statistic == ORR_FINAL ||
           (metric->statistic == ORR_RATIO && metric->over.type == ORR_TYPE_LEVEL);
}

const char *param_fault(const OrrParam *param)
{
    OrrType type = param->field.type;
    Quantity unit;
    Range range;
    if (type == ORR_TYPE_NONE || type == ORR_TYPE_ANSWER || (type >= ORR_TYPE_OUTPUT && type <= ORR_TYPE_GAUGE))
        return "has a field that cannot hold a parameter";
    if (!unit_parse(param->unit, &unit))
        return "has an unknown unit";
    if (!range_parse(param->range, &range))
        return "has a range that is not an interval such as (0, inf]";
    if (type == ORR_TYPE_CHOICE && !param->choices)
        return "lacks .choices";
    if (!param->family &&
        (type == ORR_TYPE_SYMBOL || type == ORR_TYPE_SYMBOLS || type == ORR_TYPE_MODULE || type == ORR_TYPE_MODULES))
        return "lacks .family";
    return word_index("name class count doc method", param->name) >= 0 ? "has a name that <star> keeps for itself"
                                                                       : NULL;
}

bool check_descriptor_part(Diagnostics *diagnostics, const char *owner, const char *part, const char *fault)
{
    return !fault || report_error(diagnostics, CODE_BAD_PLUGIN, (Place){0}, "the descriptor of %s is faulty: '%s' %s",
                                  owner, part, fault);
}

static bool check_parts(OrrRegistry *registry, const char *owner, const OrrParams *params, const OrrMetrics *metrics)
{
    bool sound = true;
    for (size_t i = 0; i < params->count; i++)
        sound &=
            check_descriptor_part(registry->diagnostics, owner, params->items[i].name, param_fault(&params->items[i]));
    for (size_t i = 0; i < metrics->count; i++)
        sound &= check_descriptor_part(registry->diagnostics, owner, metrics->items[i].name,
                                       metric_fault(&metrics->items[i]));
    return sound;
}

static bool check_ports(OrrRegistry *registry, const OrrStarClass *star)
{
    bool sound = check_descriptor_part(registry->diagnostics, star->name, "inputs",
                                       star->inputs.count > MOST_PORTS ? "are too many" : NULL);
    for (size_t i = 0; i < star->inputs.count; i++)
        sound &= check_descriptor_part(registry->diagnostics, star->name, star->inputs.items[i].name,
                                       star->inputs.items[i].receive ? NULL : "has no handler");
    for (size_t i = 0; i < star->outputs.count; i++) {
        OrrType type = star->outputs.items[i].field.type;
        sound &=
            check_descriptor_part(registry->diagnostics, star->name, star->outputs.items[i].name,
                                  type == ORR_TYPE_OUTPUT || type == ORR_TYPE_BUS ? NULL : "is no OrrOutput or OrrBus");
    }
    return sound;
}

static void *own_copy(Arena *arena, const void *descriptor, size_t size, size_t wanted_size)
{
    return memcpy(arena_alloc(arena, 1, wanted_size), descriptor, size < wanted_size ? size : wanted_size);
}

void orr_register_star_sized(OrrRegistry *registry, const OrrStarClass *star_class, size_t size)
{
    Arena *arena = registry->arena;
    OrrStarClass *star = own_copy(arena, star_class, size, sizeof *star);
    MODERNISE(arena, star->params);
    MODERNISE(arena, star->bindings);
    MODERNISE(arena, star->inputs);
    MODERNISE(arena, star->outputs);
    MODERNISE(arena, star->timers);
    MODERNISE(arena, star->metrics);
    MODERNISE(arena, star->added_metrics);
    free_name(registry, star->name);
    if (!star->name || registry_star(registry, star->name)) {
        report_error(registry->diagnostics, CODE_BAD_PLUGIN, (Place){0},
                     "a star needs a name of its own, and '%s' is not one", star->name ? star->name : "");
    } else if (star->bindings.count && !star->implements) {
        check_descriptor_part(registry->diagnostics, star->name, "bindings", "need .implements");
    } else if (check_parts(registry, star->name, &star->params, &star->metrics) && check_ports(registry, star)) {
        add_star(registry, star);
    }
}

void orr_register_module_sized(OrrRegistry *registry, const OrrModuleClass *module_class, size_t size)
{
    OrrModuleClass *module = own_copy(registry->arena, module_class, size, sizeof *module);
    MODERNISE(registry->arena, module->params);
    MODERNISE(registry->arena, module->metrics);
    if (module->name && module->family)
        free_module_name(registry, module);
    if (!module->name || !module->family || registry_module(registry, module->family, module->name))
        report_error(registry->diagnostics, CODE_BAD_PLUGIN, (Place){0},
                     "a module needs a family and a name of its own, and '%s' is not one",
                     module->name ? module->name : "");
    else if (check_parts(registry, module->name, &module->params, &module->metrics))
        PUSH(registry->arena, registry->modules, module);
}

void orr_register_galaxy(OrrRegistry *registry, const char *name, const char *text)
{
    free_name(registry, name);
    if (!name || !text || registry_galaxy(registry, name) || registry_star(registry, name))
        report_error(registry->diagnostics, CODE_BAD_PLUGIN, (Place){0},
                     "a galaxy needs a text and a name of its own, and '%s' is not one", name ? name : "");
    else
        PUSH(registry->arena, registry->galaxies, (GalaxyText){name, text});
}

const OrrStarClass *registry_star(const OrrRegistry *registry, const char *name)
{
    return map_get(&registry->stars_by_name, name);
}

const GalaxyText *registry_galaxy(const OrrRegistry *registry, const char *name)
{
    for (size_t i = 0; i < registry->galaxies.count; i++)
        if (same(registry->galaxies.items[i].name, name))
            return &registry->galaxies.items[i];
    return NULL;
}

const OrrModuleClass *registry_module(const OrrRegistry *registry, const char *family, const char *name)
{
    for (size_t i = 0; i < registry->modules.count; i++)
        if (same(registry->modules.items[i]->name, name) && same(registry->modules.items[i]->family, family))
            return registry->modules.items[i];
    return NULL;
}

unsigned star_methods(const OrrStarClass *star)
{
    return star->methods ? star->methods : ORR_SIMULATION;
}

bool star_works_under(const OrrStarClass *star, OrrMethod method)
{
    return (star_methods(star) & method) != 0;
}

const char *method_name(OrrMethod method)
{
    return method_names[method ? __builtin_ctz(method) : 0];
}

bool method_parse(const char *name, OrrMethod *method)
{
    for (unsigned i = 0; i < COUNT_OF(method_names); i++) {
        if (same(name, method_names[i])) {
            *method = (OrrMethod)(1U << i);
            return true;
        }
    }
    return false;
}
