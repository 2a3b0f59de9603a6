#include "model/implementation.h"

#include <stdalign.h>

/* ---- Completing a descriptor ---- */

/* The class that declares an interface: one of the two is set. */
typedef struct {
    const OrrStarClass *star;
    const Galaxy *galaxy;
} Interface;

/* A user's galaxy may hide a registered one, but does not change what a star was written for. */
static const Galaxy *implemented_galaxy(Library *library, const char *name)
{
    const Galaxy *registered = library_find_registered(library, name);
    return registered ? registered : library_find(library, name);
}

static bool find_interface(Library *library, const OrrStarClass *star, Interface *interface)
{
    bool means_own = !star_yields(library->registry, star->name) && library_find_namesake(library, star->implements);
    interface->star = means_own ? NULL : registry_star(library->registry, star->implements);
    interface->galaxy = interface->star ? NULL : implemented_galaxy(library, star->implements);
    if (interface->galaxy)
        return !interface->galaxy->is_faulty;
    const char *fault = NULL;
    if (!interface->star)
        fault = "is no star or galaxy, so nothing can implement it";
    else if (interface->star->implements)
        fault = arena_format(library->arena, "declares no interface; implement %s", interface->star->implements);
    return check_descriptor_part(library->diagnostics, star->name, star->implements, fault);
}

/* A star's defaults are constants, and it has no default of `none` but an optional parameter. */
static OrrParam as_star_param(Arena *arena, const Galaxy *galaxy, OrrParam param)
{
    param.optional &= !param.choices || word_index(param.choices, "none") < 0;
    if (param.optional || has_dependent_default(arena, galaxy, &param))
        param.value = NULL;
    return param;
}

/* One without a name if the interface lacks it. */
static OrrParam declared_param(Arena *arena, Interface interface, const char *name)
{
    const OrrParam *params = interface.star ? interface.star->params.items : interface.galaxy->params.items;
    size_t count = interface.star ? interface.star->params.count : interface.galaxy->params.count;
    for (size_t i = 0; name && i < count; i++)
        if (same(params[i].name, name))
            return interface.star ? params[i] : as_star_param(arena, interface.galaxy, params[i]);
    return (OrrParam){0};
}

static const char *with_note(Arena *arena, const char *doc, const OrrBinding *binding)
{
    const char *note = binding->note;
    if (!note && !binding->field.type)
        note = binding->warning ? "ignored, with a warning" : "has no bearing on the answer";
    return doc && note ? arena_format(arena, "%s. Here: %s", doc, note) : doc ? doc : note;
}

/* What is not bound is still checked, and goes to a spare field at the end of the star. */
static bool complete_params(Library *library, OrrStarClass *star, Interface interface)
{
    size_t bound = star->bindings.count, spare = (star->size + alignof(OrrModule) - 1) & ~(alignof(OrrModule) - 1);
    OrrParam *params = ARENA_NEW(library->arena, OrrParam, bound + star->params.count);
    bool sound = true;
    for (size_t i = 0; i < bound; i++) {
        const OrrBinding *binding = &star->bindings.items[i];
        OrrParam *param = &params[i];
        *param = declared_param(library->arena, interface, binding->name);
        param->field = binding->field.type ? binding->field : (OrrField){(uint32_t)spare, param->field.type};
        param->doc = with_note(library->arena, param->doc, binding);
        param->range = binding->range ? binding->range : param->range;
        param->stream = binding->stream;
        param->per_particle = binding->per_particle;
        param->on_demand = binding->on_demand;
        param->value = binding->required ? NULL : param->value;
        param->optional &= !binding->required;
        const char *fault = binding->field.type && param->name ? param_fault(param) : NULL;
        if (!param->name)
            fault = arena_format(library->arena, "is no parameter of %s", star->implements);
        sound &= check_descriptor_part(library->diagnostics, star->name, binding->name ? binding->name : "", fault);
        if (!binding->field.type)
            star->size = spare + sizeof(OrrModule); /* the largest kind of field */
    }
    for (size_t i = 0; i < star->params.count; i++)
        params[bound + i] = star->params.items[i];
    star->params = (OrrParams){params, bound + star->params.count, sizeof *params};
    return sound;
}

static const char *port_doc(Interface interface, const char *name)
{
    const OrrStarClass *star = interface.star;
    for (size_t i = 0; star && i < star->inputs.count; i++)
        if (same(star->inputs.items[i].name, name))
            return star->inputs.items[i].doc;
    for (size_t i = 0; star && i < star->outputs.count; i++)
        if (same(star->outputs.items[i].name, name))
            return star->outputs.items[i].doc;
    for (const XmlElement *port = star ? NULL : interface.galaxy->element->children; port; port = port->next)
        if (word_index("input output", port->name) >= 0 && same(xml_value(port, "name"), name))
            return xml_value(port, "doc");
    return NULL;
}

static void complete_ports(Arena *arena, OrrStarClass *star, Interface interface)
{
    OrrInputPort *inputs = arena_copy(arena, star->inputs.items, star->inputs.count, sizeof *inputs);
    OrrOutputPort *outputs = arena_copy(arena, star->outputs.items, star->outputs.count, sizeof *outputs);
    for (size_t i = 0; i < star->inputs.count; i++)
        inputs[i].doc = inputs[i].doc ? inputs[i].doc : port_doc(interface, inputs[i].name);
    for (size_t i = 0; i < star->outputs.count; i++)
        outputs[i].doc = outputs[i].doc ? outputs[i].doc : port_doc(interface, outputs[i].name);
    star->inputs.items = inputs;
    star->outputs.items = outputs;
}

static void complete_metrics(Arena *arena, OrrStarClass *star, const OrrMetrics *declared)
{
    OrrMetric *metrics = arena_copy(arena, star->metrics.items, star->metrics.count, sizeof *metrics);
    for (OrrMetric *metric = metrics; metric < metrics + star->metrics.count; metric++) {
        for (size_t i = 0; !metric->doc && i < declared->count; i++) {
            if (same(declared->items[i].name, metric->name)) {
                metric->doc = declared->items[i].doc;
                metric->unit = metric->unit ? metric->unit : declared->items[i].unit;
            }
        }
    }
    star->metrics.items = metrics;
}

const OrrStarClass *star_completed(Library *library, const OrrStarClass *star)
{
    Interface interface;
    if (!star->implements)
        return star;
    OrrStarClass *whole = arena_copy(library->arena, star, 1, sizeof *star);
    if (!find_interface(library, star, &interface) || !complete_params(library, whole, interface))
        return NULL;
    complete_ports(library->arena, whole, interface);
    if (interface.star)
        complete_metrics(library->arena, whole, &interface.star->metrics);
    if (!whole->symbol)
        whole->symbol = interface.star ? interface.star->symbol : interface.galaxy->symbol;
    if (!whole->role)
        whole->role = interface.star ? interface.star->role : xml_value(interface.galaxy->element, "role");
    return whole;
}

/* ---- Alternatives ---- */

static bool is_named(const char *name, const char *wanted)
{
    return name && wanted && same(name, wanted);
}

/* A twin is replaced as its galaxy would be. A star of another method is not: whoever names it wants that one. */
Alternatives alternatives_of_star(const Library *library, const OrrStarClass *star)
{
    const char *shared = star_works_under(star, ORR_SIMULATION) ? star->implements : NULL;
    Alternatives alternatives = {0};
    for (size_t i = 0; i < library->registry->stars.count; i++) {
        const OrrStarClass *other = library->registry->stars.items[i];
        unsigned methods = star_methods(other) & ~star_methods(star);
        if (methods && (is_named(other->implements, star->name) || is_named(other->implements, shared) ||
                        is_named(other->replaces, star->name)))
            PUSH(library->arena, alternatives, (Alternative){methods, other->name});
    }
    return alternatives;
}

static Alternatives read_alternatives(const Library *library, const Galaxy *galaxy)
{
    Alternatives alternatives = {0};
    for (const XmlElement *element = galaxy->element->children; element; element = element->next) {
        OrrMethod method = 0;
        if (!same(element->name, "alternative"))
            continue;
        if (method_parse(xml_value(element, "method"), &method))
            PUSH(library->arena, alternatives, (Alternative){method, xml_value(element, "class"), element});
        else
            report_error(library->diagnostics, CODE_OUT_OF_RANGE, element->place,
                         "'method' is one of: simulation analytic tfa");
    }
    return alternatives;
}

static bool is_listed(const Alternatives *alternatives, const char *class_name)
{
    for (size_t i = 0; i < alternatives->count; i++)
        if (same(alternatives->items[i].class_name, class_name))
            return true;
    return false;
}

/* Those that the galaxy names come first, and only as it names them, so that their tests hold. Twins come next. */
Alternatives alternatives_of_galaxy(Library *library, const Galaxy *galaxy)
{
    const Alternatives named = read_alternatives(library, galaxy);
    Alternatives alternatives = named;
    for (OrrMethod method = ORR_SIMULATION; method <= ORR_TFA; method *= 2) {
        for (size_t i = 0; i < library->registry->stars.count; i++) {
            const OrrStarClass *star = library->registry->stars.items[i];
            bool is_for_built_in = star_yields(library->registry, star->name) && star->implements &&
                                   star_yields(library->registry, star->implements);
            if (!star_works_under(star, method) || is_for_built_in)
                continue;
            if ((is_named(star->implements, galaxy->name) && implemented_galaxy(library, galaxy->name) == galaxy &&
                 !is_listed(&named, star->name)) ||
                (is_named(star->replaces, galaxy->name) && method != ORR_SIMULATION))
                PUSH(library->arena, alternatives, (Alternative){method, star->name});
        }
    }
    return alternatives;
}
