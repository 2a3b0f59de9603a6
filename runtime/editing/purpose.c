#include "editing/purpose.h"

#include "base/limits.h"
#include "editing/elements.h"
#include "expr/syntax.h"
#include "graph/machine.h"
#include "model/implementation.h"

/* The attribute of a <star> whose whole value is this name, or NULL. */
static const XmlAttribute *handing_on(const XmlElement *element, const char *name)
{
    for (size_t i = 0; makes_block(element) && i < element->attribute_count; i++)
        if (same(element->attributes[i].value, name) &&
            word_index(star_attribute_names, element->attributes[i].name) < 0)
            return &element->attributes[i];
    return NULL;
}

static const OrrParam *param_named(const OrrParam *params, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (same(params[i].name, name))
            return &params[i];
    return NULL;
}

NamedClass class_of_block(Library *library, const XmlElement *block)
{
    NamedClass class = same(block->name, "star") ? library_find_class(library, written_class(block), block->place)
                                                 : (NamedClass){registry_star(library->registry, written_class(block))};
    class.star = class.star ? star_completed(library, class.star) : NULL;
    return class;
}

/* NULL if there is no such class or parameter. `galaxy` becomes the class, or NULL for a star. */
static const OrrParam *param_of_block(Library *library, const XmlElement *block, const char *name,
                                      const Galaxy **galaxy)
{
    NamedClass class = class_of_block(library, block);
    const OrrStarClass *star = class.star;
    *galaxy = class.galaxy;
    return star      ? param_named(star->params.items, star->params.count, name)
           : *galaxy ? param_named((*galaxy)->params.items, (*galaxy)->params.count, name)
                     : NULL;
}

/* What a machine's formula is declared as, if it is just this name; or NULL. */
static const OrrParam *use_in_machine(const StateMachine *machine, const char *name)
{
    for (size_t i = 0; i < machine->formulas.count; i++) {
        const MachineFormula *formula = &machine->formulas.items[i];
        if (formula->expression->kind == SYNTAX_NAME && same(formula->expression->name, name))
            return &formula->param;
    }
    return NULL;
}

/* NULL if it is handed to a parameter that is not there. */
static const OrrParam *final_param(Library *library, const Galaxy *galaxy, const OrrParam *param)
{
    for (int depth = 0; galaxy && param && !param->field.type && depth < LIMIT_GALAXY_DEPTH; depth++) {
        if (galaxy->machine && use_in_machine(galaxy->machine, param->name))
            return use_in_machine(galaxy->machine, param->name);
        const XmlElement *user = next_within(galaxy->element, galaxy->element);
        while (user && !handing_on(user, param->name))
            user = next_within(galaxy->element, user);
        if (!user)
            break;
        param = param_of_block(library, user, handing_on(user, param->name)->name, &galaxy);
    }
    return param;
}

OrrType param_final_type(Library *library, const Galaxy *galaxy, const OrrParam *param)
{
    param = final_param(library, galaxy, param);
    return param ? param->field.type : ORR_TYPE_NONE;
}

bool param_takes_formula(Library *library, const Galaxy *galaxy, const OrrParam *param)
{
    param = final_param(library, galaxy, param);
    return param &&
           (param->per_particle || param->field.type == ORR_TYPE_FORMULA || param->field.type == ORR_TYPE_ASSIGNMENTS);
}

static Wording wording_of_param(Library *library, const XmlElement *block, const char *name)
{
    const Galaxy *galaxy = NULL;
    const OrrParam *param = param_of_block(library, block, name, &galaxy);
    OrrType type = param_final_type(library, galaxy, param);
    bool is_text = type == ORR_TYPE_TEXT || type == ORR_TYPE_SYMBOL || type == ORR_TYPE_SYMBOLS;
    return !param || is_text ? WORDING_LITERAL : type == ORR_TYPE_RESOURCES ? WORDING_RESOURCES : WORDING_EXPRESSION;
}

Wording wording_of(Library *library, const XmlElement *element, const char *attribute)
{
    if (makes_block(element))
        return wording_of_param(library, element, attribute);
    const char *type = same(element->name, "param") ? xml_value(element, "type") : NULL;
    if (type)
        return same(type, "resources") && same(attribute, "value") ? WORDING_RESOURCES : WORDING_LITERAL;
    return word_index("metric param var state on change", element->name) >= 0 &&
                   word_index("from value after if set", attribute) >= 0
               ? WORDING_EXPRESSION
               : WORDING_LITERAL;
}

bool labels_arcs(Library *library, const XmlElement *element, const char *attribute)
{
    if (!same(element->name, "star") || word_index("takes gives inhibit_at", attribute) < 0)
        return false;
    const OrrStarClass *star = class_of_block(library, element).star;
    return star && star->symbol && same(star->symbol, "transition");
}
