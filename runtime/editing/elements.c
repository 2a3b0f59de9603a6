#include "editing/elements.h"

#include "base/text.h"

const XmlElement *next_within(const XmlElement *galaxy, const XmlElement *element)
{
    if (element->children && (element == galaxy || word_index("for if layout", element->name) >= 0))
        return element->children;
    while (element != galaxy && !element->next)
        element = element->parent;
    return element == galaxy ? NULL : element->next;
}

const XmlElement *enclosing(const XmlElement *element, const char *name)
{
    for (element = element->parent; element && !same(element->name, "galaxy"); element = element->parent)
        if (same(element->name, name))
            return element;
    return NULL;
}

const char *element_key(Arena *arena, const XmlElement *element)
{
    return arena_format(arena, "%u", element->span.start);
}
