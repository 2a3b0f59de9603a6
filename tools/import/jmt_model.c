/* The parts of a JMT model, their names, and the wording of values. */
#include "jmt_model.h"

#include "model/language.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

enum { LONGEST_NAME = 100 };

const XmlElement *jmt_next(const XmlElement *element, const char *tag)
{
    while (element && !same(element->name, tag))
        element = element->next;
    return element;
}

bool jmt_refuse(JmtModel *model, const XmlElement *element, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *what = arena_vformat(model->arena, format, arguments);
    va_end(arguments);
    return report_error(model->diagnostics, CODE_NOT_MODELLED, element->place, "cannot carry over %s", what);
}

bool jmt_fault(JmtModel *model, const XmlElement *element, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *what = arena_vformat(model->arena, format, arguments);
    va_end(arguments);
    return report_error(model->diagnostics, CODE_BAD_XML, element->place, "%s", what);
}

double jmt_parse(JmtModel *model, const XmlElement *element, const char *text, double least, double most)
{
    char *end = NULL;
    double value = strtod(text, &end);
    if (end == text || *end)
        jmt_fault(model, element, "<%s> needs a number here, not '%.40s'", element->name, text);
    else if (!(value >= least && value <= most))
        report_error(model->diagnostics, CODE_OUT_OF_RANGE, element->place, "%.40s is outside the range from %g to %g",
                     text, least, most);
    else
        return value;
    return least;
}

const char *jmt_attribute(const XmlElement *element, const char *name)
{
    const char *value = element ? xml_value(element, name) : NULL;
    return value ? value : "";
}

double jmt_optional_number(const XmlElement *element, const char *name)
{
    double value = strtod(jmt_attribute(element, name), NULL);
    return value > 0 && isfinite(value) ? value : 0;
}

/* Letters lose their accents, and each run of other characters becomes one underscore. */
static const char *identifier_like(Arena *arena, const char *label)
{
    static const char latin[] = "AAAAAAACEEEEIIIIDNOOOOO OUUUUYTsaaaaaaaceeeeiiiidnooooo ouuuuyty"; /* from U+00C0 */
    Text name = {arena};
    bool has_gap = false;
    for (const unsigned char *at = (const unsigned char *)label; *at && name.count < LONGEST_NAME; at++) {
        char letter = (char)(*at < 0x80 ? *at : ' ');
        if (*at == 0xc3 && at[1])
            letter = latin[*++at & 0x3f];
        bool is_kept = isalnum((unsigned char)letter) || letter == '_';
        if (is_kept && (name.count ? has_gap : isdigit((unsigned char)letter)))
            text_add(&name, "_");
        if (is_kept)
            text_append(&name, &letter, 1);
        has_gap = !is_kept;
    }
    return name.count ? text_string(&name) : "unnamed";
}

const char *jmt_name(JmtModel *model, const char *label)
{
    const char *stem = identifier_like(model->arena, label);
    if (is_keyword(stem) || word_index("default self job input index mod measure", stem) >= 0)
        stem = arena_format(model->arena, "%s_", stem);
    const char *name = stem;
    for (size_t *uses = map_get(&model->names, stem); map_get(&model->names, name);)
        name = arena_format(model->arena, "%s_%zu", stem, ++*uses + 1);
    map_put(model->arena, &model->names, name, ARENA_NEW(model->arena, size_t, 1));
    return name;
}

const char *jmt_name_beside(JmtModel *model, const JmtNode *node, const char *job)
{
    return jmt_name(model, arena_format(model->arena, "%s_%s", node->name, job));
}

/* Twelve digits drop the noise of Java's arithmetic, as in 0.30000000000000004. */
const char *jmt_number(JmtModel *model, double value)
{
    return arena_format(model->arena, "%.12g", value);
}

const char *jmt_seconds(JmtModel *model, double value)
{
    return arena_format(model->arena, "%.12gs", value);
}

const char *jmt_joined(JmtModel *model, Strings items)
{
    Text text = {model->arena};
    for (size_t i = 0; i < items.count; i++)
        text_format(&text, "%s%s", i ? ", " : "", items.items[i]);
    return arena_format(model->arena, "[%s]", text_string(&text));
}

const char *jmt_by_class(JmtModel *model, const char *const *values)
{
    Strings items = {0};
    const char *first = NULL;
    bool are_alike = true;
    for (size_t c = 0; c < model->classes.count; c++) {
        if (!values[c])
            continue;
        first = first ? first : values[c];
        are_alike &= same(first, values[c]);
        PUSH(model->arena, items, arena_format(model->arena, "%s: %s", model->classes.items[c]->name, values[c]));
    }
    return are_alike ? first : jmt_joined(model, items);
}

static bool has_room(JmtModel *model, const XmlElement *element, size_t count, size_t most, const char *what)
{
    return count < most || report_error(model->diagnostics, CODE_OVER_LIMIT, element->place,
                                        "a JMT model may have at most %zu %s", most, what);
}

static bool is_new(JmtModel *model, const XmlElement *element, const Map *known, const char *label)
{
    return !map_get(known, label) ||
           report_error(model->diagnostics, CODE_DUPLICATE_NAME, element->place, "the name '%s' is used twice", label);
}

JmtClass *jmt_add_class(JmtModel *model, const XmlElement *element)
{
    const char *label = jmt_attribute(element, "name");
    if (!has_room(model, element, model->classes.count, JMT_MOST_CLASSES, "classes") ||
        !is_new(model, element, &model->classes_by_label, label))
        return NULL;
    JmtClass *job_class = ARENA_NEW(model->arena, JmtClass, 1);
    *job_class = (JmtClass){label, jmt_name(model, label), element, model->classes.count};
    PUSH(model->arena, model->classes, job_class);
    map_put(model->arena, &model->classes_by_label, label, job_class);
    return job_class;
}

JmtNode *jmt_add_node(JmtModel *model, const XmlElement *element, const char *label, JmtKind kind)
{
    if (!has_room(model, element, model->nodes.count, JMT_MOST_NODES, "nodes") ||
        !is_new(model, element, &model->nodes_by_label, label))
        return NULL;
    JmtNode *node = ARENA_NEW(model->arena, JmtNode, 1);
    *node = (JmtNode){label, jmt_name(model, label), element, kind, .capacity = INFINITY};
    node->servers = kind == JMT_DELAY ? INFINITY : 1;
    node->visits = ARENA_NEW(model->arena, JmtVisit, model->classes.count);
    PUSH(model->arena, model->nodes, node);
    map_put(model->arena, &model->nodes_by_label, label, node);
    return node;
}

static void *named(JmtModel *model, const XmlElement *element, const Map *known, const char *label, const char *what)
{
    void *found = map_get(known, label);
    if (!found)
        report_error(model->diagnostics, CODE_UNKNOWN_NAME, element->place, "the model has no %s '%s'", what, label);
    return found;
}

JmtClass *jmt_class_named(JmtModel *model, const XmlElement *element, const char *label)
{
    return named(model, element, &model->classes_by_label, label, "class");
}

JmtNode *jmt_node_named(JmtModel *model, const XmlElement *element, const char *label)
{
    return named(model, element, &model->nodes_by_label, label, "node");
}

size_t jmt_link_index(const JmtNode *from, const JmtNode *to)
{
    size_t index = 0;
    while (index < from->links.count && from->links.items[index] != to)
        index++;
    return index;
}

void jmt_add_link(JmtModel *model, const XmlElement *element, JmtNode *from, JmtNode *to)
{
    if (jmt_link_index(from, to) == from->links.count &&
        has_room(model, element, model->link_count++, JMT_MOST_LINKS, "connections"))
        PUSH(model->arena, from->links, to);
}

bool jmt_arrive(JmtModel *model, JmtNode *node, size_t job_class)
{
    if (!node->is_reached) {
        node->rank = model->reached.count;
        PUSH(model->arena, model->reached, node);
    }
    node->is_reached = true;
    bool is_first = !node->visits[job_class].arrives;
    node->visits[job_class].arrives = true;
    return is_first;
}

bool jmt_add_measure(JmtModel *model, JmtMeasure measure)
{
    if (!has_room(model, measure.element, model->measures.count, JMT_MOST_MEASURES, "measures"))
        return false;
    PUSH(model->arena, model->measures, measure);
    return true;
}

bool jmt_is_used(const JmtModel *model, const JmtNode *node, size_t link)
{
    for (size_t c = 0; c < model->classes.count; c++)
        if (node->visits[c].leaves && node->visits[c].shares[link] > 0)
            return true;
    return false;
}

size_t jmt_arriving_classes(const JmtModel *model, const JmtNode *node)
{
    size_t count = 0;
    for (size_t c = 0; c < model->classes.count; c++)
        count += node->visits[c].arrives;
    return count;
}

bool jmt_has_kind(const JmtModel *model, JmtKind kind)
{
    for (size_t i = 0; i < model->reached.count; i++)
        if (model->reached.items[i]->kind == kind)
            return true;
    return false;
}

JmtLaw jmt_exponential(JmtModel *model, double mean)
{
    if (mean == 0)
        return (JmtLaw){"0s"};
    model->longest_time = fmax(model->longest_time, mean);
    const char *time = jmt_seconds(model, mean), *rate = jmt_number(model, 1 / mean);
    if (strlen(time) > strlen(rate) + strlen("1s / "))
        time = arena_format(model->arena, "1s / %s", rate);
    return (JmtLaw){arena_format(model->arena, "exponential(%s)", time), mean, .is_exponential = true};
}
