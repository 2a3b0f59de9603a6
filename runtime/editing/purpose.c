#include "editing/purpose.h"

#include "base/limits.h"
#include "editing/elements.h"
#include "model/implementation.h"

/* The attribute of a <star> whose whole value is this name, or NULL. */
static const XmlAttribute *handing_on(const XmlElement *element, const char *name)
{
    for (size_t i = 0; same(element->name, "star") && i < element->attribute_count; i++)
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

OrrType param_final_type(Library *library, const Galaxy *galaxy, const OrrParam *param)
{
    for (int depth = 0; galaxy && param && !param->field.type && depth < LIMIT_GALAXY_DEPTH; depth++) {
        const XmlElement *user = next_within(galaxy->element, galaxy->element);
        while (user && !handing_on(user, param->name))
            user = next_within(galaxy->element, user);
        if (!user)
            break;
        const char *name = handing_on(user, param->name)->name;
        const OrrStarClass *star = registry_star(library->registry, xml_value(user, "class"));
        star = star ? star_completed(library, star) : NULL;
        galaxy = star ? NULL : library_find(library, xml_value(user, "class"));
        param = star     ? param_named(star->params.items, star->params.count, name)
                : galaxy ? param_named(galaxy->params.items, galaxy->params.count, name)
                         : NULL;
    }
    return param ? param->field.type : ORR_TYPE_NONE;
}
