/* Reads a model of JSIMgraph or JSIMwiz: an <archive> of <sim>, <jmodel> and <results>, or a <sim> alone. */
#include "jmt_jsim.h"

#include <math.h>
#include <stdlib.h>

/* A node's kind shows only in its sections. Of those that tell it, it has one. */
static const struct {
    const char *section;
    JmtKind kind;
} kinds[] = {
    {"RandomSource", JMT_SOURCE},
    {"JobSink", JMT_SINK},
    {"Server", JMT_STATION},
    {"PSServer", JMT_STATION},
    {"PreemptiveServer", JMT_STATION},
    {"Delay", JMT_DELAY},
    {"ClassSwitch", JMT_CLASS_SWITCH},
    {"Fork", JMT_FORK},
    {"Join", JMT_JOIN},
    {"LogTunnel", JMT_LOGGER},
    {"Storage", JMT_PLACE},
    {"Timing", JMT_TRANSITION},
};

static bool read_node(JmtModel *model, const XmlElement *element)
{
    const char *label = jmt_attribute(element, "name");
    JmtKind kind = JMT_ROUTER;
    EACH_CHILD(section, element, "section") {
        const char *name = jmt_attribute(section, "className");
        size_t i = 0;
        while (i < COUNT_OF(kinds) && !same(kinds[i].section, name))
            i++;
        if (i == COUNT_OF(kinds) && word_index("Queue ServiceTunnel Router Linkage Enabling Firing", name) < 0)
            jmt_refuse(model, section, "the %s of '%s'", name, label);
        else if (i < COUNT_OF(kinds) && kind != JMT_ROUTER)
            jmt_refuse(model, section, "'%s', which joins and forks at once, as a Scaler does", label);
        else if (i < COUNT_OF(kinds))
            kind = kinds[i].kind;
    }
    return jmt_add_node(model, element, label, kind) != NULL;
}

static bool read_class(JmtModel *model, const XmlElement *element)
{
    JmtClass *job_class = jmt_add_class(model, element);
    if (!job_class)
        return false;
    job_class->is_closed = same(jmt_attribute(element, "type"), "closed");
    if (job_class->is_closed)
        job_class->population = jmt_parse(model, element, jmt_attribute(element, "customers"), 0, 5e6);
    if (xml_value(element, "priority"))
        job_class->priority = jmt_parse(model, element, xml_value(element, "priority"), INT32_MIN, INT32_MAX);
    return true;
}

static void read_connection(JmtModel *model, const XmlElement *element)
{
    JmtNode *from = jmt_node_named(model, element, jmt_attribute(element, "source"));
    JmtNode *to = jmt_node_named(model, element, jmt_attribute(element, "target"));
    if (!from || !to)
        return;
    if (to->kind == JMT_SOURCE || (to->kind == JMT_TRANSITION) != (from->kind == JMT_PLACE))
        jmt_fault(model, element, "'%s' cannot lead to '%s'", from->label, to->label);
    else
        jmt_add_link(model, element, from, to);
}

static void read_preload(JmtModel *model, const XmlElement *element)
{
    JmtNode *node = jmt_node_named(model, element, jmt_attribute(element, "stationName"));
    EACH_CHILD(jobs, node ? element : NULL, "classPopulation") {
        const JmtClass *job_class = jmt_class_named(model, jobs, jmt_attribute(jobs, "refClass"));
        double count = jmt_parse(model, jobs, jmt_attribute(jobs, "population"), 0, 5e6);
        if (count > 0 && (node->kind == JMT_SOURCE || node->kind == JMT_TRANSITION || node->kind == JMT_JOIN))
            jmt_refuse(model, jobs, "jobs that start at '%s'", node->label);
        else if (job_class)
            node->visits[job_class->index].preload = count;
    }
}

/* Jobs that the file places nowhere start at their reference station. */
static void place_population(JmtModel *model, JmtClass *job_class)
{
    const XmlElement *element = job_class->element;
    JmtNode *reference = jmt_node_named(model, element, jmt_attribute(element, "referenceSource"));
    double placed = 0;
    for (size_t i = 0; i < model->nodes.count; i++)
        placed += model->nodes.items[i]->visits[job_class->index].preload;
    job_class->reference = reference;
    if (placed > 0)
        job_class->population = placed;
    else if (reference && (reference->kind == JMT_SOURCE || reference->kind == JMT_TRANSITION))
        jmt_fault(model, element, "the jobs of '%s' cannot start at '%s'", job_class->label, reference->label);
    else if (reference)
        reference->visits[job_class->index].preload = job_class->population;
}

static bool read_structure(JmtModel *model, const XmlElement *sim)
{
    EACH_CHILD(element, sim, "userClass")
        if (!read_class(model, element))
            return false;
    if (model->classes.count == 0)
        return jmt_fault(model, sim, "the model has no class of customers, so it has nothing to run");
    EACH_CHILD(element, sim, "node")
        if (!read_node(model, element))
            return false;
    EACH_CHILD(element, sim, "connection")
        read_connection(model, element);
    const XmlElement *preload = xml_child(sim, "preload");
    EACH_CHILD(element, preload, "stationPopulations")
        read_preload(model, element);
    for (size_t c = 0; c < model->classes.count; c++)
        if (model->classes.items[c]->is_closed)
            place_population(model, model->classes.items[c]);
    for (size_t i = 0; i < model->nodes.count; i++)
        if (model->nodes.items[i]->kind == JMT_TRANSITION)
            jsim_read_transition(model, model->nodes.items[i]);
    return model->diagnostics->errors == 0;
}

static void read_settings(JmtModel *model, JmtNode *node)
{
    if (!node->is_reached) {
        report_warning(model->diagnostics, CODE_NO_EFFECT, node->element->place,
                       "no job ever comes to '%s', so it is left out", node->label);
        return;
    }
    if (node->kind == JMT_STATION || node->kind == JMT_DELAY)
        jsim_read_service(model, node);
    else if (node->kind == JMT_JOIN)
        jsim_read_join(model, node);
    else if (node->kind == JMT_PLACE)
        jsim_read_place(model, node);
    jsim_read_queue(model, node);
}

/* False if it names what the model lacks, as happens when something was deleted after it was defined. */
static bool find_subject(JmtModel *model, JmtMeasure *measure, const char *place, const char *part)
{
    bool is_of_region = same(jmt_attribute(measure->element, "nodeType"), "region");
    for (size_t i = 0; is_of_region && i < model->regions.count; i++)
        if (same(model->regions.items[i]->label, place))
            measure->region = model->regions.items[i];
    measure->node = is_of_region ? NULL : map_get(&model->nodes_by_label, place);
    if (measure->node && same(measure->type, "Firing Throughput")) {
        for (size_t m = 0; m < measure->node->modes.count; m++)
            if (same(measure->node->modes.items[m].label, part))
                measure->mode = &measure->node->modes.items[m];
        return measure->mode || !*part;
    }
    measure->job_class = *part ? map_get(&model->classes_by_label, part) : NULL;
    return (measure->job_class || !*part) && (measure->node || measure->region || starts_with(measure->type, "System"));
}

static void read_measure(JmtModel *model, const XmlElement *element)
{
    JmtMeasure measure = {jmt_attribute(element, "name"), jmt_attribute(element, "type"), element};
    measure.name = *measure.name ? measure.name : measure.type;
    if (find_subject(model, &measure, jmt_attribute(element, "referenceNode"),
                     jmt_attribute(element, "referenceUserClass")))
        jmt_add_measure(model, measure);
    else
        report_warning(model->diagnostics, CODE_NO_EFFECT, element->place,
                       "the measure '%s' is left out, as the model lacks what it is about", measure.name);
}

static void read_position(JmtModel *model, const XmlElement *element)
{
    JmtNode *node = map_get(&model->nodes_by_label, jmt_attribute(element, "name"));
    const XmlElement *position = xml_child(element, "position");
    if (!node || !position)
        return;
    node->x = strtod(jmt_attribute(position, "x"), NULL);
    node->y = strtod(jmt_attribute(position, "y"), NULL);
    node->has_position = fabs(node->x) < 1e5 && fabs(node->y) < 1e5;
}

static void read_archive(JmtModel *model, const XmlElement *archive)
{
    const XmlElement *drawing = xml_child(archive, "jmodel"), *results = xml_child(archive, "results");
    EACH_CHILD(element, drawing, "station")
        read_position(model, element);
    EACH_CHILD(element, drawing, "parametric")
        if (same(jmt_attribute(element, "enabled"), "true") && !model->sweep)
            jsim_read_what_if(model, element);
    EACH_CHILD(measure, results, "measure")
        EACH_CHILD(sample, measure, "sample")
            model->time_taken = fmax(model->time_taken, jmt_optional_number(sample, "simulationTime"));
}

void jsim_read(JmtModel *model, const XmlElement *root)
{
    const XmlElement *sim = same(root->name, "sim") ? root : xml_child(root, "sim");
    if (!sim) {
        jmt_fault(model, root, "this archive holds no <sim>");
        return;
    }
    if (!read_structure(model, sim))
        return;
    jsim_follow_jobs(model);
    if (model->diagnostics->errors)
        return;
    for (size_t i = 0; i < model->nodes.count; i++)
        read_settings(model, model->nodes.items[i]);
    EACH_CHILD(element, sim, "blockingRegion")
        jsim_read_region(model, element);
    EACH_CHILD(element, sim, "measure")
        read_measure(model, element);
    model->time_permitted = jmt_optional_number(sim, "maxSimulated");
    if (!model->diagnostics->errors)
        read_archive(model, root);
}
