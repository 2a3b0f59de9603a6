/* Decides whether a block runs as drawn, or which alternative stands in for it. */
#include "base/limits.h"
#include "model/loader.h"

static const OrrParam *param_named(const Class *class, const char *name)
{
    for (size_t i = 0; i < class->param_count; i++)
        if (same(class->params[i].name, name))
            return &class->params[i];
    return NULL;
}

static bool holds_formula(const Value *value)
{
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->count; i++)
        if (holds_formula(&value->items[i]))
            return true;
    return value->kind == VALUE_FORMULA;
}

static bool refuses_formulas(const OrrParam *param)
{
    return (param->field.type == ORR_TYPE_RANDOM || param->field.type == ORR_TYPE_CLASS_RANDOM) && !param->per_particle;
}

static bool has_port(const Class *class, const Port *port)
{
    for (const Port *own = class->ports; own && own < class->ports + class->port_count; own++)
        if (same(own->name, port->name))
            return own->is_input == port->is_input && own->is_bus == port->is_bus;
    return false;
}

/* What the instance uses that the alternative cannot do, or NULL. Nothing is ever ignored silently. */
static const char *obstacle(Loader *loader, const Instance *instance, const Class *alternative)
{
    for (size_t i = 0; i < instance->class->param_count; i++) {
        const Setting *setting = &instance->settings[i];
        const OrrParam *param = param_named(alternative, setting->name);
        if (param ? refuses_formulas(param) && holds_formula(&setting->value) : !is_at_default(loader, instance, i))
            return arena_format(&loader->scratch, "with %s=\"%.80s\"", setting->name,
                                value_string(&loader->scratch, &setting->value));
    }
    for (size_t i = 0; i < instance->block.port_count; i++)
        if (instance->wired[i] && !has_port(alternative, &instance->ports[i]))
            return arena_format(&loader->scratch, "with its port '%s' wired", instance->ports[i].name);
    return NULL;
}

static bool applies(Loader *loader, const Instance *instance, const XmlElement *element)
{
    static const OrrParam test = {"test", {.type = ORR_TYPE_BOOLEAN}};
    Source source = source_of(element, "test");
    Frame frame;
    frame_init(&frame, loader, instance);
    Value value;
    return !source.attribute || (evaluate_as(loader, &test, source, &frame.scope, &value) && value.number != 0);
}

/* The first that fits. If none does, `reason` tells of one that was tried. */
static const Class *galaxy_alternative(Loader *loader, Instance *instance, OrrMethod method, const char **reason)
{
    for (const XmlElement *element = instance->class->galaxy->element->children; element; element = element->next) {
        OrrMethod own = 0;
        if (!same(element->name, "alternative"))
            continue;
        if (!method_parse(xml_value(element, "method"), &own))
            report_error(loader->diagnostics, CODE_OUT_OF_RANGE, element->place,
                         "'method' is one of: simulation analytic tfa");
        instance->block.has_twin |= own == ORR_SIMULATION;
        if (own != method || !applies(loader, instance, element))
            continue;
        const Class *alternative = find_class(loader, xml_value(element, "class"), element->place);
        if (alternative && !(*reason = obstacle(loader, instance, alternative)))
            return alternative;
    }
    return NULL;
}

static const Class *find_alternative(Loader *loader, Instance *instance, OrrMethod method, const char **reason)
{
    const Class *class = instance->class;
    if (class->galaxy) {
        const Class *alternative = galaxy_alternative(loader, instance, method, reason);
        if (is_overridden_inside(loader, &instance->block) || (method == ORR_SIMULATION && loader->options->as_drawn)) {
            *reason = NULL;
            return NULL;
        }
        if (alternative || *reason || method == ORR_SIMULATION)
            return alternative;
    } else if (star_works_under(class->star, method)) {
        return NULL;
    }
    const OrrStarClass *star = registry_replacement(loader->model->graph.registry, class->name, method);
    if (!star)
        return NULL;
    const Class *alternative = class_of_star(loader, star);
    return (*reason = obstacle(loader, instance, alternative)) ? NULL : alternative;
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
    for (unsigned swaps = 0; !instance->is_faulty; swaps++) {
        const char *reason = NULL;
        const Class *class = instance->class, *alternative = find_alternative(loader, instance, method, &reason);
        if (!alternative) {
            bool works = class->star ? star_works_under(class->star, method)
                                     : method == ORR_SIMULATION || (!reason && (swaps || !is_hybrid));
            if (!works)
                refuse(loader, instance, method, reason);
            return;
        }
        if (swaps == LIMIT_GALAXY_DEPTH) {
            instance->is_faulty = !report_error(loader->diagnostics, CODE_CIRCULAR_DEFINITION, instance->block.place,
                                                "the alternatives of %s lead round in a circle", class->name);
            return;
        }
        if (class->galaxy)
            define_replaced_metrics(loader, instance, alternative);
        else
            define_replaced_star_metrics(loader, instance, alternative);
        adopt_class(loader, instance, alternative);
    }
}
