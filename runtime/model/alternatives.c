#include "model/alternatives.h"

#include "base/limits.h"
#include "model/attribute.h"
#include "model/body.h"
#include "model/changes.h"
#include "model/class.h"
#include "model/conform.h"
#include "model/frame.h"
#include "model/level_survey.h"
#include "model/overrides.h"
#include "model/settings.h"

static const OrrParam *param_named(const BlockClass *class, const char *name)
{
    for (size_t i = 0; i < class->param_count; i++)
        if (same(class->params[i].name, name))
            return &class->params[i];
    return NULL;
}

static bool refuses_formulas(const OrrParam *param)
{
    return (param->field.type == ORR_TYPE_RANDOM || param->field.type == ORR_TYPE_CLASS_RANDOM) && !param->per_particle;
}

static bool has_port(const BlockClass *class, const Port *port)
{
    for (const Port *own = class->ports; own && own < class->ports + class->port_count; own++)
        if (same(own->name, port->name))
            return own->is_input == port->is_input && own->is_bus == port->is_bus;
    return false;
}

/* What the instance uses that the alternative cannot do, or NULL. Nothing is ever ignored silently.
 * `excused` names a parameter that is not to count, or is NULL. */
static const char *obstacle(Loader *loader, const Instance *instance, const BlockClass *alternative,
                            const char *excused)
{
    for (size_t i = 0; i < instance->class->param_count; i++) {
        const Setting *setting = &instance->settings[i];
        if (excused && same(setting->name, excused))
            continue;
        const OrrParam *param = param_named(alternative, setting->name);
        if (setting->timeline && (!param || (alternative->star && !follows_changes(alternative->star, param->name))))
            return arena_format(&loader->scratch, "with a change of '%s' during the run", setting->name);
        if (param ? refuses_formulas(param) && value_holds_formula(&setting->value)
                  : !is_at_default(loader, instance, i))
            return arena_format(&loader->scratch, "with %s=\"%.80s\"", setting->name,
                                setting->value.kind == VALUE_WORD ? setting->value.text
                                                                  : value_string(&loader->scratch, &setting->value));
    }
    for (size_t i = 0; i < instance->block.port_count; i++)
        if (instance->wired[i] && !has_port(alternative, &instance->ports[i]))
            return arena_format(&loader->scratch, "with its port '%s' wired", instance->ports[i].name);
    return NULL;
}

static bool applies(Loader *loader, const Instance *instance, const XmlElement *element)
{
    static const OrrParam test = {"test", {.type = ORR_TYPE_BOOLEAN}};
    PlacedAttribute source = element ? attribute_of(element, "test") : (PlacedAttribute){0};
    ScopeFrame frame;
    frame_init(&frame, loader, instance);
    Value value;
    return !source.attribute || (evaluate_as(loader, &test, source, &frame.scope, &value) && value.number != 0);
}

/* If none fits, `reason` tells of one that was tried. */
static const BlockClass *first_that_fits(Loader *loader, Instance *instance, OrrMethod method, const char *excused,
                                         const char **reason)
{
    const BlockClass *class = instance->class;
    for (size_t i = 0; i < class->alternatives.count; i++) {
        const Alternative *offer = &class->alternatives.items[i];
        instance->block.has_twin |= class->galaxy && (offer->methods & ORR_SIMULATION);
        if (!(offer->methods & method) || !applies(loader, instance, offer->element))
            continue;
        const BlockClass *alternative =
            offer->element ? find_class(loader, offer->class_name, offer->element->place)
                           : class_of_star(loader, registry_star(loader->library.registry, offer->class_name));
        if (alternative && !(*reason = obstacle(loader, instance, alternative, excused)))
            return alternative;
    }
    return NULL;
}

static const BlockClass *find_alternative(Loader *loader, Instance *instance, OrrMethod method, const char **reason)
{
    const BlockClass *alternative = first_that_fits(loader, instance, method, NULL, reason);
    bool is_wanted_as_drawn =
        instance->class->galaxy &&
        ((method == ORR_SIMULATION && (loader->options->as_drawn || is_read_inside(loader, &instance->block))) ||
         is_overridden_inside(loader, &instance->block) || is_changed_inside(loader, &instance->block));
    if (!is_wanted_as_drawn)
        return alternative;
    *reason = NULL;
    return NULL;
}

/* Whether a galaxy runs as drawn only because someone looks inside it. By convention, that is all that `probe` does. */
static bool is_only_looked_into(Loader *loader, Instance *instance)
{
    const char *reason = NULL;
    return instance->class->galaxy && instance->block.has_twin &&
           first_that_fits(loader, instance, ORR_SIMULATION, "probe", &reason);
}

static const char *warning_text(Arena *arena, const char *warning, const Value *value)
{
    const char *gap = strstr(warning, "{}");
    return gap ? arena_format(arena, "%.*s%s%s", (int)(gap - warning), warning,
                              value->kind == VALUE_WORD ? value->text : value_string(arena, value), gap + 2)
               : warning;
}

/* Once for each parameter of a class, however many blocks set it. */
static void warn_of_ignored(Loader *loader, const Instance *instance)
{
    const BlockClass *class = instance->class;
    for (size_t i = 0; i < class->star->bindings.count; i++) {
        const char *warning = class->star->bindings.items[i].warning;
        const Setting *setting = &instance->settings[i];
        if (!warning || class->has_warned[i] || value_equal(&setting->value, &class->defaults[i]))
            continue;
        class->has_warned[i] = true;
        report_warning(loader->diagnostics, CODE_BLOCK_WARNING, setting->place, "%s: %s", instance->block.path,
                       warning_text(&loader->scratch, warning, &setting->value));
    }
}

static void refuse(Loader *loader, Instance *instance, OrrMethod method, const char *reason)
{
    const Block *block = &instance->block;
    instance->is_faulty = true;
    if (method == ORR_SIMULATION)
        report_error(loader->diagnostics, CODE_WRONG_METHOD, block->place,
                     "%s: %s cannot be simulated; choose its method with " OPTION("method"), block->path,
                     block->class_name);
    else
        report_error(loader->diagnostics, CODE_WRONG_METHOD, block->place,
                     "%s: the %s method has no formula for %s%s%s; answer it by simulation", block->path,
                     method_name(method), block->class_name, reason ? " " : "", reason ? reason : "");
}

void choose_implementation(Loader *loader, Instance *instance)
{
    OrrMethod run_method = loader->model->graph.method;
    bool is_hybrid = run_method == ORR_SIMULATION && instance->method > ORR_SIMULATION;
    OrrMethod method = is_hybrid ? instance->method : run_method;
    instance->block.is_fused = instance->block.parent && instance->block.parent->is_fused;
    for (unsigned swaps = 0; !instance->is_faulty; swaps++) {
        const char *reason = NULL;
        const BlockClass *class = instance->class, *alternative = find_alternative(loader, instance, method, &reason);
        if (!alternative) {
            bool works = class->star ? star_works_under(class->star, method)
                                     : method == ORR_SIMULATION || (!reason && (swaps || !is_hybrid));
            if (!works)
                refuse(loader, instance, method, reason);
            else if (class->star)
                warn_of_ignored(loader, instance);
            else if (method == ORR_SIMULATION && instance->block.parent)
                instance->block.is_fused |= is_only_looked_into(loader, instance);
            return;
        }
        if (swaps == LIMIT_GALAXY_DEPTH) {
            instance->is_faulty = !report_error(loader->diagnostics, CODE_CIRCULAR_DEFINITION, instance->block.place,
                                                "the alternatives of %s lead round in a circle", class->name);
            return;
        }
        define_replaced_metrics(loader, instance, alternative);
        adopt_class(loader, instance, alternative);
    }
}
