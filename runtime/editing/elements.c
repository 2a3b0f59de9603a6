#include "editing/elements.h"

#include "base/text.h"

const XmlElement *next_within(const XmlElement *galaxy, const XmlElement *element)
{
    if (element->children && (element == galaxy || word_index("for if state layout", element->name) >= 0))
        return element->children;
    while (element != galaxy && !element->next)
        element = element->parent;
    return element == galaxy ? NULL : element->next;
}

const XmlElement *enclosing(const XmlElement *element, const char *name)
{
    for (element = element->parent; element && !defines_class(element); element = element->parent)
        if (same(element->name, name))
            return element;
    return NULL;
}

const ElementForm *form_named(const char *name)
{
    const ElementForm *form = element_forms;
    while (form->name && !same(form->name, name))
        form++;
    return form;
}

const char *class_of_element(const char *name)
{
    return same(name, "resource") ? "Resource" : NULL;
}

bool makes_block(const XmlElement *element)
{
    return word_index("star resource", element->name) >= 0;
}

bool makes_symbol(const XmlElement *element)
{
    return makes_block(element) || same(element->name, "state") ||
           (word_index("input output", element->name) >= 0 && !same(element->parent->name, "machine"));
}

const char *written_class(const XmlElement *element)
{
    return same(element->name, "star") ? xml_value(element, "class") : class_of_element(element->name);
}

bool is_member(const XmlElement *sheet, const char *kind)
{
    return word_index(same(sheet->name, "machine") ? "var input output field" : "field import", kind) >= 0 &&
           may_stand_in(form_named(kind), sheet->name);
}

const char *member_name(const XmlElement *member)
{
    return xml_value(member, same(member->name, "import") ? "src" : "name");
}

const char *element_key(Arena *arena, const XmlElement *element)
{
    return arena_format(arena, "%u", element->span.start);
}
