#include "model/body.h"

#include "base/limits.h"
#include "model/attribute.h"
#include "model/changes.h"
#include "model/class.h"
#include "model/conform.h"
#include "model/frame.h"
#include "model/inquiry.h"
#include "model/overrides.h"
#include "model/path.h"
#include "model/settings.h"

#include <math.h>

enum { STEPS_OF_AN_ELEMENT = 8 };

static bool evaluate_attribute(Loader *loader, const XmlElement *element, const OrrParam *param,
                               const ScopeFrame *frame, Value *value)
{
    PlacedAttribute source = attribute_of(element, param->name);
    return evaluate_as(loader, param, source, &frame->scope, value) &&
           (value->kind != VALUE_NONE ||
            report_error(loader->diagnostics, CODE_WRONG_TYPE, source.place, "'%s' cannot be none", param->name));
}

static const char *evaluate_text(Loader *loader, const XmlElement *element, const char *name, const ScopeFrame *frame)
{
    const char *literal = xml_value(element, name);
    Value value;
    if (!literal || !strpbrk(literal, "{}"))
        return literal;
    return evaluate_attribute(loader, element, &(OrrParam){name, {.type = ORR_TYPE_TEXT}}, frame, &value) ? value.text
                                                                                                          : NULL;
}

/* ---- Stars ---- */

static void read_method(Loader *loader, Instance *instance, const XmlElement *element, const ScopeFrame *frame)
{
    static const OrrParam method = {"method", {.type = ORR_TYPE_CHOICE}, .choices = "simulation analytic tfa"};
    PlacedAttribute source = overridden(loader, &instance->block, element, "method");
    Value value;
    if (source.attribute && evaluate_as(loader, &method, source, &frame->scope, &value) && value.kind == VALUE_WORD)
        method_parse(value.text, &instance->method);
}

static void give_interface(Loader *loader, Instance *child, const XmlElement *element, const ScopeFrame *frame)
{
    const BlockClass *class = child->class;
    child->block.class_doc = class->doc;
    child->block.symbol = class->symbol;
    child->block.role = class->star ? class->star->role : xml_value(class->galaxy->element, "role");
    child->block.ports = child->ports = arena_copy(loader->arena, class->ports, class->port_count, sizeof(Port));
    child->block.port_count = class->port_count;
    child->wired = ARENA_NEW(&loader->scratch, bool, class->port_count);
    read_method(loader, child, element, frame);
    settle_parameters(loader, child, element, frame);
    offer_to_inquiry(loader, child, frame);
}

static bool is_resource_element(const XmlElement *element)
{
    return same(element->name, "resource");
}

static const BlockClass *class_of_element(Loader *loader, const XmlElement *element, const ScopeFrame *frame,
                                          const char **name)
{
    const OrrStarClass *resource = loader->model->graph.registry->resource;
    if (is_resource_element(element) && resource) {
        *name = resource->name;
        return class_of_star(loader, resource);
    }
    Place place = attribute_of(element, "class").place;
    *name = is_resource_element(element) ? element->name : evaluate_text(loader, element, "class", frame);
    const BlockClass *class = *name ? find_class(loader, *name, place) : NULL;
    if (!class || !class->star || !resource || class->star->setup != resource->setup)
        return class;
    report_error(loader->diagnostics, CODE_UNKNOWN_CLASS, place,
                 "a resource is no <star>; write <resource name=\"bed\" units=\"4\"/>");
    return NULL;
}

/* A child whose class is unknown is still added, so that the wires to it draw no further errors. */
static void add_child(GalaxyBody *body, const XmlElement *element, const ScopeFrame *frame, const char *name,
                      const char *array)
{
    Loader *loader = body->loader;
    const Block *parent = &body->galaxy->block;
    const char *path = *parent->path ? arena_format(loader->arena, "%s.%s", parent->path, name) : name;
    loader->diagnostics->block = path;
    const char *class_name = NULL;
    const BlockClass *class = class_of_element(loader, element, frame, &class_name);
    Instance *child = ARENA_NEW(loader->arena, Instance, 1);
    *child = (Instance){
        .block = {name, path, array, class_name, xml_value(element, "doc"), .place = element->place, .parent = parent},
        .element = element,
        .depth = body->galaxy->depth + 1,
        .is_faulty = !class,
        .class = class};
    PUSH(loader->arena, body->children, &child->block);
    if (is_resource_element(element))
        map_put(&loader->scratch, &loader->resources, path, &child->block);
    if (class)
        give_interface(loader, child, element, frame);
    loader->diagnostics->block = parent->path;
}

/* A draft shows one block in place of an array that has none, so that its count can be mended. */
static void add_placeholder(GalaxyBody *body, const XmlElement *element, const ScopeFrame *frame, const char *name)
{
    ScopeFrame own;
    frame_extend(&own, frame, "index", 0);
    add_child(body, element, &own, name, NULL);
    body->is_incomplete = true;
}

static void add_star(GalaxyBody *body, const XmlElement *element, const ScopeFrame *frame)
{
    static const OrrParam count_param = {"count", {.type = ORR_TYPE_INTEGER}, .range = "[0, inf)"};
    Loader *loader = body->loader;
    const char *name = evaluate_text(loader, element, "name", frame);
    bool is_array = xml_attribute(element, "count") != NULL;
    Value count = value_number(1, DIMENSION_NONE);
    bool is_counted = name && (!is_array || evaluate_attribute(loader, element, &count_param, frame, &count));
    if (name && loader->is_draft && (!is_counted || count.number == 0 || count.number > LIMIT_BLOCKS)) {
        add_placeholder(body, element, frame, name);
        return;
    }
    if (!is_counted || !within_limit(loader, &loader->blocks, count.number, LIMIT_BLOCKS, "blocks", element->place)) {
        body->is_incomplete = true;
        return;
    }
    size_t length = strlen(body->galaxy->block.path);
    if (!within_limit(loader, &length, (double)strlen(name), LIMIT_PATH_BYTES, "bytes in a block's path",
                      element->place))
        return;
    size_t stem = strcspn(name, "[]{}.*= \n\t");
    if (!stem || (name[stem] && (is_array || name[stem] != '[' || !ends_with(name, "]")))) {
        report_error(loader->diagnostics, CODE_BAD_NAME, element->place,
                     "'%s' cannot name a block: use a word such as desk%s", name,
                     is_array ? "" : ", or one with a label such as link[A:B]");
        body->is_incomplete = true;
        return;
    }
    const char *array = is_array ? name : name[stem] ? arena_substring(loader->arena, name, stem) : NULL;
    if (array)
        map_put(&loader->scratch, &body->arrays, array, body);
    if (!is_array)
        add_child(body, element, frame, name, array);
    for (size_t index = 0; is_array && index < (size_t)count.number && loader_goes_on(loader); index++) {
        ScopeFrame own;
        frame_extend(&own, frame, "index", (double)index);
        add_child(body, element, &own, arena_format(loader->arena, "%s[%zu]", name, index), array);
    }
}

/* ---- Wires and metrics ---- */

static void add_wire(GalaxyBody *body, const XmlElement *element, const ScopeFrame *frame)
{
    Loader *loader = body->loader;
    WireRequest wire = {.element = element};
    if (within_limit(loader, &loader->wires, 1, LIMIT_WIRES, "wires", element->place) &&
        evaluate_path(loader, attribute_of(element, "from"), &frame->scope, &wire.from) &&
        evaluate_path(loader, attribute_of(element, "to"), &frame->scope, &wire.to))
        PUSH(&loader->scratch, body->wires, wire);
}

static bool has_metric(const BlockClass *class, const char *name)
{
    for (size_t i = 0; class && class->star && i < class->star->metrics.count; i++)
        if (same(class->star->metrics.items[i].name, name))
            return true;
    return false;
}

static void add_metric(GalaxyBody *body, const XmlElement *element, const ScopeFrame *frame)
{
    Loader *loader = body->loader;
    MetricDefinition metric = {&body->galaxy->block, evaluate_text(loader, element, "name", frame),
                               .place = element->place};
    if (!metric.name || has_metric(body->alternative, metric.name) ||
        !within_limit(loader, &body->metrics, 1, LIMIT_METRICS_OF_A_BLOCK, "<metric> elements in one block",
                      element->place) ||
        !within_limit(loader, &loader->metrics, 1, LIMIT_METRICS, "<metric> elements", element->place))
        return;
    metric.unit = xml_value(element, "unit");
    metric.doc = xml_value(element, "doc");
    metric.detail = read_flag(element, "detail", false, loader->diagnostics);
    metric.is_replaced = body->alternative != NULL;
    BlockPath path;
    if (xml_attribute(element, "value")) {
        metric.value = attribute_parse(loader, attribute_of(element, "value"), false);
        metric.scope = frame_keep(loader, frame);
    } else if (!metric.is_replaced && evaluate_path(loader, attribute_of(element, "from"), &frame->scope, &path)) {
        metric.from = path_text(loader->arena, path);
    }
    PUSH(loader->arena, loader->model->metrics, metric);
}

static void define_replaced_star_metrics(Loader *loader, Instance *instance, const BlockClass *alternative)
{
    const OrrMetrics *metrics = &instance->class->star->metrics;
    for (const OrrMetric *own = metrics->items; own && own < metrics->items + metrics->count; own++)
        if (!has_metric(alternative, own->name))
            PUSH(loader->arena, loader->model->metrics,
                 (MetricDefinition){&instance->block, own->name, .unit = own->unit, .doc = own->doc,
                                    .detail = own->detail, .is_replaced = true, .place = instance->block.place});
}

/* ---- Loops and conditions ---- */

static void carry_out(GalaxyBody *body, const XmlElement *parent, const ScopeFrame *frame);

static void repeat(GalaxyBody *body, const XmlElement *element, const ScopeFrame *frame)
{
    static const OrrParam from = {"from", {.type = ORR_TYPE_INTEGER}}, to = {"to", {.type = ORR_TYPE_INTEGER}};
    Loader *loader = body->loader;
    const char *variable = xml_value(element, "var");
    Value first, last;
    if (!evaluate_attribute(loader, element, &from, frame, &first) ||
        !evaluate_attribute(loader, element, &to, frame, &last) ||
        !((is_identifier(variable) && !is_keyword(variable)) ||
          report_error(loader->diagnostics, CODE_BAD_NAME, element->place, "'%s' cannot name a variable", variable))) {
        body->is_incomplete = true;
        if (!loader->is_draft)
            return;
        first = last = value_number(0, DIMENSION_NONE);
    }
    double turns = fmax(last.number - first.number + 1, 0);
    within_limit(loader, &loader->turns, turns, LIMIT_LOOP_TURNS, "turns of <for>", element->place);
    for (size_t turn = 0; (double)turn < turns && loader_goes_on(loader); turn++) {
        ScopeFrame inner;
        frame_extend(&inner, frame, variable, first.number + (double)turn);
        carry_out(body, element, &inner);
    }
}

/* It may read parameters that change during a run, if its outcome does not. */
static bool evaluate_test(Loader *loader, const XmlElement *element, const ScopeFrame *frame, Value *value)
{
    static const OrrParam test = {"test", {.type = ORR_TYPE_BOOLEAN}};
    Moment moment = moment_at(BEFORE_CHANGES);
    ScopeFrame timed;
    frame_at(&timed, frame, loader, &moment);
    timed.is_test = true;
    if (!evaluate_attribute(loader, element, &test, &timed, value))
        return false;
    while (moment.timeline && loader_goes_on(loader)) {
        const Timeline *timeline = moment.timeline;
        moment = moment_at(moment.until);
        Value later;
        if (!evaluate_attribute(loader, element, &test, &timed, &later))
            return false;
        if (later.number != value->number)
            return refuse_timeline(&loader->model->graph, timeline,
                                   arena_format(&loader->scratch, "it decides what %s is made of",
                                                frame->block->parent ? frame->block->path : "the universe"),
                                   loader->diagnostics);
    }
    return true;
}

static void branch(GalaxyBody *body, const XmlElement *element, const ScopeFrame *frame)
{
    Value value;
    bool is_known = evaluate_test(body->loader, element, frame, &value);
    body->is_incomplete |= !is_known;
    if (is_known ? value.number != 0 : body->loader->is_draft)
        carry_out(body, element, frame);
}

/* Whether it is an element of that name, or a loop or condition that holds one. */
static bool declares(const XmlElement *element, const char *name)
{
    bool is_found = same(element->name, name);
    bool has_body = element->children && word_index("for if", element->name) >= 0;
    for (const XmlElement *inner = has_body ? element->children : NULL; inner && !is_found; inner = inner->next)
        is_found = declares(inner, name);
    return is_found;
}

static void carry_out(GalaxyBody *body, const XmlElement *parent, const ScopeFrame *frame)
{
    for (const XmlElement *element = parent->children; element && !body->loader->has_given_up;
         element = element->next) {
        if ((body->is_adding_resources && !declares(element, "resource")) ||
            (body->is_adding_changes && !declares(element, "change")))
            continue;
        body->loader->place = element->place;
        body->loader->steps += STEPS_OF_AN_ELEMENT;
        if (same(element->name, "for"))
            repeat(body, element, frame);
        else if (same(element->name, "if"))
            branch(body, element, frame);
        else if (body->is_adding_changes)
            add_change_element(body->loader, element, frame);
        else if (same(element->name, "metric"))
            add_metric(body, element, frame);
        else if (body->is_adding_resources || (same(element->name, "star") && !body->alternative))
            add_star(body, element, frame);
        else if (same(element->name, "connect") && !body->alternative)
            add_wire(body, element, frame);
    }
}

static GalaxyBody carried_out(GalaxyBody body)
{
    ScopeFrame frame;
    frame_init(&frame, body.loader, body.galaxy);
    body.is_adding_resources = !body.alternative;
    if (body.is_adding_resources)
        carry_out(&body, body.galaxy->class->galaxy->element, &frame);
    body.is_adding_resources = false;
    carry_out(&body, body.galaxy->class->galaxy->element, &frame);
    return body;
}

GalaxyBody carry_out_galaxy(Loader *loader, Instance *galaxy)
{
    return carried_out((GalaxyBody){loader, galaxy, .is_incomplete = galaxy->class->galaxy->is_faulty});
}

void carry_out_changes(Loader *loader, Instance *universe)
{
    ScopeFrame frame;
    frame_init(&frame, loader, universe);
    carry_out(&(GalaxyBody){loader, universe, .is_adding_changes = true}, universe->class->galaxy->element, &frame);
}

void define_replaced_metrics(Loader *loader, Instance *instance, const BlockClass *alternative)
{
    if (instance->class->galaxy)
        carried_out((GalaxyBody){loader, instance, alternative});
    else
        define_replaced_star_metrics(loader, instance, alternative);
}
