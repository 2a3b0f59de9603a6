/* JSIM's finite capacity regions. Each limit becomes a resource, of which a job needs its class's weight or size. */
#include "jmt_jsim.h"

#include <math.h>

enum { MOST_LIMITS = 100 };

typedef struct {
    JmtModel *model;
    JmtRegion *region;
    bool *comes; /* by class */
    const double *weights, *sizes;
    Strings needs;
} RegionReader;

static double number_of(JmtModel *model, const XmlElement *element, const char *attribute)
{
    return jmt_parse(model, element, jmt_attribute(element, attribute), -1, INT32_MAX);
}

static double *read_amounts(RegionReader *self, const char *tag, const char *attribute)
{
    JmtModel *model = self->model;
    double *amounts = ARENA_NEW(model->arena, double, model->classes.count);
    for (size_t c = 0; c < model->classes.count; c++)
        amounts[c] = 1;
    EACH_CHILD(element, self->region->element, tag) {
        const JmtClass *job_class = jmt_class_named(model, element, jmt_attribute(element, "jobClass"));
        if (job_class)
            amounts[job_class->index] = number_of(model, element, attribute);
    }
    return amounts;
}

/* The classes that a limit is on: the one that it names, those of its group, or else all. */
static const bool *limited_classes(RegionReader *self, const XmlElement *limit)
{
    JmtModel *model = self->model;
    const char *label = xml_value(limit, "jobClass"), *group = xml_value(limit, "jobGroup");
    if (!label && !group)
        return self->comes;
    bool *is_limited = ARENA_NEW(model->arena, bool, model->classes.count);
    const JmtClass *job_class = label ? jmt_class_named(model, limit, label) : NULL;
    if (job_class)
        is_limited[job_class->index] = self->comes[job_class->index];
    EACH_CHILD(list, group ? self->region->element : NULL, "groupClassList") {
        EACH_CHILD(member, list, "groupClass") {
            job_class = jmt_class_named(model, member, jmt_attribute(member, "jobClass"));
            if (job_class && same(jmt_attribute(member, "jobGroup"), group))
                is_limited[job_class->index] = self->comes[job_class->index];
        }
    }
    return is_limited;
}

static void read_limit(RegionReader *self, const XmlElement *limit, const char *attribute, bool is_of_memory)
{
    JmtModel *model = self->model;
    double units = number_of(model, limit, attribute);
    const bool *is_limited = units < 0 ? NULL : limited_classes(self, limit);
    if (!is_limited || !memchr(is_limited, true, model->classes.count))
        return;
    const double *amounts = is_of_memory ? self->sizes : self->weights;
    const char **needed = ARENA_NEW(model->arena, const char *, model->classes.count);
    for (size_t c = 0; c < model->classes.count; c++)
        needed[c] = self->comes[c] ? jmt_number(model, is_limited[c] ? amounts[c] : 0) : NULL;
    const char *amount = jmt_by_class(model, needed);
    const char *name =
        jmt_name(model, arena_format(model->arena, "%s %s%s %s", self->region->name, jmt_attribute(limit, "jobClass"),
                                     jmt_attribute(limit, "jobGroup"), is_of_memory ? "memory" : "places"));
    self->region->goes_by_class |= *amount == '[';
    PUSH(model->arena, self->region->limits, (JmtLimit){name, units});
    PUSH(model->arena, self->needs, arena_format(model->arena, "%s: %s", name, amount));
}

static void read_member(RegionReader *self, const XmlElement *element)
{
    JmtModel *model = self->model;
    JmtNode *node = jmt_node_named(model, element, jmt_attribute(element, "nodeName"));
    if (!node || !node->is_reached)
        return;
    if (node->region)
        jmt_refuse(model, element, "'%s' as part of two regions", node->label);
    if (node->kind == JMT_SOURCE || node->kind == JMT_SINK || node->kind == JMT_PLACE || node->kind == JMT_TRANSITION ||
        node->kind == JMT_FORK || node->kind == JMT_JOIN)
        jmt_refuse(model, element, "'%s' as part of the region '%s', as it makes or ends jobs", node->label,
                   self->region->label);
    node->region = self->region;
    for (size_t c = 0; c < model->classes.count; c++)
        self->comes[c] |= node->visits[c].arrives;
}

static void read_limits(RegionReader *self)
{
    static const char *const attributes[] = {"maxJobs",   "maxJobsPerClass",   "maxJobsPerGroup",
                                             "maxMemory", "maxMemoryPerClass", "maxMemoryPerGroup"};
    static const char limits[] = "globalConstraint classConstraint groupConstraint globalMemoryConstraint "
                                 "classMemoryConstraint groupMemoryConstraint";
    static const char others[] =
        "regionNode dropRules classWeight classSize groupClassList classSoftDeadline classDueDate";
    JmtModel *model = self->model;
    for (const XmlElement *child = self->region->element->children; child; child = child->next) {
        int kind = word_index(limits, child->name);
        if (kind >= 0 && self->region->limits.count < MOST_LIMITS)
            read_limit(self, child, attributes[kind], strstr(child->name, "Memory") != NULL);
        else if (kind >= 0)
            jmt_refuse(model, self->region->element, "more than %d limits on '%s'", MOST_LIMITS, self->region->label);
        else if (word_index(others, child->name) < 0)
            jmt_refuse(model, child, "<%s> in the region '%s'", child->name, self->region->label);
    }
    self->region->needs = self->needs.count ? jmt_joined(model, self->needs) : NULL;
}

/* JMT admits any waiting job that fits. A resource keeps its units for the first, which may need more of them. */
static void warn_of_order(RegionReader *self)
{
    JmtModel *model = self->model;

    size_t classes = 0, waiting = 0;
    bool is_uneven = false;
    for (size_t c = 0; c < model->classes.count; c++) {
        classes += self->comes[c];
        waiting += self->comes[c] && !self->region->drops[c];
        is_uneven |= self->comes[c] && (self->weights[c] != 1 || self->sizes[c] != 1);
    }
    if (classes > 1 && waiting > 0 && is_uneven && self->region->goes_by_class)
        report_warning(model->diagnostics, CODE_NOT_MODELLED, self->region->element->place,
                       "the order of entry to '%s' is only approximated: in JMT a light job overtakes a heavy one that "
                       "does not fit, and in Orrery it does not",
                       self->region->label);
}

void jsim_read_region(JmtModel *model, const XmlElement *element)
{
    JmtRegion *region = ARENA_NEW(model->arena, JmtRegion, 1);
    const char *label = jmt_attribute(element, "name");
    *region = (JmtRegion){label, jmt_name(model, label), element};
    region->drops = ARENA_NEW(model->arena, bool, model->classes.count);
    RegionReader self = {model, region, ARENA_NEW(model->arena, bool, model->classes.count)};
    EACH_CHILD(member, element, "regionNode")
        read_member(&self, member);
    if (!memchr(self.comes, true, model->classes.count))
        return;
    EACH_CHILD(rule, element, "dropRules") {
        const JmtClass *job_class = jmt_class_named(model, rule, jmt_attribute(rule, "jobClass"));
        if (job_class)
            region->drops[job_class->index] = same(jmt_attribute(rule, "dropThisClass"), "true");
    }
    self.weights = read_amounts(&self, "classWeight", "weight");
    self.sizes = read_amounts(&self, "classSize", "size");
    read_limits(&self);
    warn_of_order(&self);
    PUSH(model->arena, model->regions, region);
    for (size_t i = 0; region->goes_by_class && i < model->reached.count; i++)
        if (model->reached.items[i]->region == region && model->reached.items[i]->kind == JMT_CLASS_SWITCH)
            jmt_refuse(model, element, "the class switch '%s' inside '%s', whose limits go by class",
                       model->reached.items[i]->label, label);
}
