/* Finding things in the trees of parameters that JSIM's sections hold. */
#include "jmt_jsim.h"

#include <math.h>

const XmlElement *jsim_section(const JmtNode *node, const char *class_name)
{
    size_t index = 0;
    EACH_CHILD(section, node->element, "section")
        if (class_name ? same(jmt_attribute(section, "className"), class_name) : index++ == 1)
            return section;
    return NULL;
}

const XmlElement *jsim_part(const XmlElement *parent, const char *name)
{
    for (const XmlElement *part = parent ? parent->children : NULL; part; part = part->next)
        if (same(jmt_attribute(part, "name"), name))
            return part;
    return NULL;
}

const XmlElement *jsim_part_at(const XmlElement *parent, size_t index)
{
    EACH_PART(part, parent)
        if (index-- == 0)
            return part;
    return NULL;
}

const char *jsim_type(const XmlElement *element)
{
    const char *path = jmt_attribute(element, "classPath"), *dot = strrchr(path, '.');
    return dot ? dot + 1 : path;
}

const char *jsim_value(const XmlElement *element)
{
    const XmlElement *value = element ? xml_child(element, "value") : NULL;
    return value ? value->text : "";
}

double jsim_number(JmtModel *model, const XmlElement *parent, const char *name, double least, double most)
{
    const XmlElement *part = jsim_part(parent, name);
    if (part)
        return jmt_parse(model, part, jsim_value(part), least, most);
    jmt_fault(model, parent, "the parameter '%s' is missing", name);
    return least;
}

double jsim_limit(JmtModel *model, const XmlElement *element)
{
    double count = element ? jmt_parse(model, element, jsim_value(element), -1, INT32_MAX) : -1;
    return count < 0 || count == INT32_MAX ? INFINITY : count;
}

void jsim_fill_by_class(JmtModel *model, const XmlElement *array, const XmlElement **items)
{
    size_t index = 0;
    for (const XmlElement *child = array ? array->children : NULL; child; child = child->next) {
        if (same(child->name, "refClass")) {
            const JmtClass *job_class = jmt_class_named(model, child, child->text);
            index = job_class ? job_class->index : index;
        } else if (same(child->name, "subParameter") && index < model->classes.count) {
            items[index++] = child;
        }
    }
}

const XmlElement **jsim_by_class(JmtModel *model, const XmlElement *array)
{
    const XmlElement **items = ARENA_NEW(model->arena, const XmlElement *, model->classes.count);
    jsim_fill_by_class(model, array, items);
    return items;
}

static bool is_idle(const XmlElement *element)
{
    bool idle = !same(element->name, "value") || word_index("null false 0 0.0", element->text) >= 0;
    for (const XmlElement *child = element->children; child && idle; child = child->next)
        idle = is_idle(child);
    return idle;
}

void jsim_refuse_others(JmtModel *model, const JmtNode *node, const XmlElement *section, const char *known)
{
    EACH_CHILD(parameter, section, "parameter")
        if (word_index(known, jmt_attribute(parameter, "name")) < 0 && !is_idle(parameter))
            jmt_refuse(model, parameter, "the setting '%s' of '%s'", jmt_attribute(parameter, "name"), node->label);
}

const XmlElement *jsim_common(JmtModel *model, const JmtNode *node, const XmlElement *array,
                              const char *(*key)(const XmlElement *item), const char *what)
{
    const XmlElement **items = jsim_by_class(model, array), *first = NULL;
    for (size_t c = 0; c < model->classes.count; c++) {
        if (!node->visits[c].arrives || !items[c])
            continue;
        first = first ? first : items[c];
        if (!same(key(first), key(items[c])))
            jmt_refuse(model, items[c], "%s that differ by class at '%s': '%s' and '%s'", what, node->label, key(first),
                       key(items[c]));
    }
    return first;
}
