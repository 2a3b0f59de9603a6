/* Reads a model of JMVA. It has visits and no routes, so it is given routes that make those visits. Any such network
 * has the same means, as it is in product form. */
#include "jmt_model.h"

#include <math.h>

typedef struct {
    JmtModel *model;
    JmtNodes stations;
    VECTOR(double *) visits; /* by station and class */
    JmtNode *source, *sink;
} JmvaReader;

typedef VECTOR(double) Numbers;

static Numbers read_list(JmtModel *model, const XmlElement *element, const char *text)
{
    Numbers numbers = {0};
    while (*text && model->diagnostics->errors == 0) {
        size_t length = strcspn(text, ";");
        PUSH(model->arena, numbers, jmt_parse(model, element, trimmed(model->arena, text, length), 0, 1e100));
        text += length + (text[length] == ';');
    }
    return numbers;
}

/* A time for each number of jobs present is the first time, at a speed that follows that number. */
static const char *speeds_of(JmtModel *model, const XmlElement *element, Numbers times)
{
    Strings speeds = {0};
    while (times.count > 1 && times.items[times.count - 1] == times.items[times.count - 2])
        times.count--;
    for (size_t n = 0; times.count > 1 && n < times.count; n++) {
        if (times.items[n] == 0)
            jmt_refuse(model, element, "a load-dependent time that is 0 for some numbers of jobs");
        PUSH(model->arena, speeds, jmt_number(model, times.items[0] / times.items[n]));
    }
    return speeds.count ? jmt_joined(model, speeds) : "";
}

static void read_times(JmtModel *model, JmtNode *node, const double *visits)
{
    const XmlElement *times = xml_child(node->element, "servicetimes");
    const char *speed = NULL;
    for (const XmlElement *time = times ? times->children : NULL; time; time = time->next) {
        const JmtClass *job_class = jmt_class_named(model, time, jmt_attribute(time, "customerclass"));
        Numbers means = read_list(model, time, time->text);
        if (!job_class || visits[job_class->index] == 0 || means.count == 0)
            continue;
        const char *own = speeds_of(model, time, means);
        if (speed && means.items[0] > 0 && !same(speed, own))
            jmt_refuse(model, time, "times at '%s' that depend on the load differently for each class", node->label);
        speed = means.items[0] > 0 ? own : speed;
        node->visits[job_class->index].time = jmt_exponential(model, means.items[0]);
    }
    node->speed = speed && *speed ? speed : NULL;
    for (size_t c = 0; c < model->classes.count; c++)
        if (visits[c] > 0 && !node->visits[c].time.text)
            jmt_fault(model, node->element, "'%s' has no time for '%s'", node->label, model->classes.items[c]->label);
}

static bool read_station(JmvaReader *self, const XmlElement *element)
{
    JmtModel *model = self->model;
    if (word_index("listation ldstation delaystation", element->name) < 0)
        return jmt_refuse(model, element, "'%s', which is a <%s>", jmt_attribute(element, "name"), element->name);
    JmtKind kind = same(element->name, "delaystation") ? JMT_DELAY : JMT_STATION;
    JmtNode *node = jmt_add_node(model, element, jmt_attribute(element, "name"), kind);
    if (!node)
        return false;
    if (same(element->name, "listation") && xml_value(element, "servers"))
        node->servers = jmt_parse(model, element, xml_value(element, "servers"), 1, INT32_MAX);
    double *visits = ARENA_NEW(model->arena, double, model->classes.count);
    const XmlElement *list = xml_child(element, "visits");
    EACH_CHILD(visit, list, "visit") {
        const JmtClass *job_class = jmt_class_named(model, visit, jmt_attribute(visit, "customerclass"));
        double count = jmt_parse(model, visit, visit->text, 0, 1e100);
        if (job_class && (job_class->population > 0 || !job_class->is_closed))
            visits[job_class->index] = count;
    }
    read_times(model, node, visits);
    PUSH(model->arena, self->stations, node);
    PUSH(model->arena, self->visits, visits);
    return true;
}

static JmtNode *add_node(JmtModel *model, const XmlElement *element, const char *label, JmtKind kind)
{
    while (map_get(&model->nodes_by_label, label))
        label = arena_format(model->arena, "%s_", label);
    return jmt_add_node(model, element, label, kind);
}

static void send(JmtModel *model, JmtNode *from, JmtNode *to, size_t job_class, double share)
{
    JmtVisit *visit = &from->visits[job_class];
    jmt_arrive(model, from, job_class);
    jmt_arrive(model, to, job_class);
    jmt_add_link(model, from->element, from, to);
    if (!visit->shares)
        visit->shares = ARENA_NEW(model->arena, double, model->nodes.count + 1);
    visit->leaves = true;
    visit->shares[jmt_link_index(from, to)] = share;
}

/* With a hub, a job goes from there to a station and back, in proportion to its visits. Without, it takes its
 * stations in their order. */
static void route_class(JmvaReader *self, JmtClass *job_class, JmtNode *hub)
{
    JmtModel *model = self->model;
    size_t c = job_class->index;
    JmtNode *last = job_class->is_closed ? NULL : self->source;
    if (hub && last)
        send(model, last, hub, c, 1);
    for (size_t i = 0; i < self->stations.count; i++) {
        JmtNode *station = self->stations.items[i];
        if (self->visits.items[i][c] == 0)
            continue;
        job_class->reference = job_class->reference ? job_class->reference : station;
        if (hub || last)
            send(model, hub ? hub : last, station, c, self->visits.items[i][c]);
        if (hub)
            send(model, station, hub, c, 1);
        last = station;
    }
    if (last && !job_class->is_closed) {
        send(model, hub ? hub : last, self->sink, c, 1);
    } else if (last && job_class->reference) {
        job_class->reference->visits[c].preload = job_class->population;
        if (!hub)
            send(model, last, job_class->reference, c, 1);
    } else if (job_class->population > 0) {
        jmt_fault(model, job_class->element, "'%s' visits no station", job_class->label);
    }
}

static void lay_routes(JmvaReader *self, const XmlElement *element)
{
    JmtModel *model = self->model;
    bool needs_hub = false;
    for (size_t i = 0; i < self->stations.count; i++) {
        size_t classes = 0;
        for (size_t c = 0; c < model->classes.count; c++) {
            double visits = self->visits.items[i][c];
            needs_hub |= visits != 0 && visits != 1;
            classes += visits > 0;
            if (visits > 0 && model->classes.items[c]->is_closed && model->classes.items[c]->reference_visits == 0)
                model->classes.items[c]->reference_visits = visits;
        }
        if (classes > 1 && self->stations.items[i]->kind == JMT_STATION)
            self->stations.items[i]->discipline = "ps";
    }
    JmtNode *hub = needs_hub ? add_node(model, element, "next", JMT_ROUTER) : NULL;
    self->source = add_node(model, element, "arrivals", JMT_SOURCE);
    self->sink = add_node(model, element, "done", JMT_SINK);
    for (size_t c = 0; c < model->classes.count && !model->diagnostics->errors; c++) {
        JmtClass *job_class = model->classes.items[c];
        const XmlElement *own = job_class->element;
        if (!job_class->is_closed)
            self->source->visits[c].time =
                jmt_exponential(model, 1 / jmt_parse(model, own, jmt_attribute(own, "rate"), 1e-100, 1e100));
        route_class(self, job_class, hub);
    }
}

/* Later releases count a closed class's cycles at a station that the user names. */
static void read_references(JmtModel *model, const XmlElement *list)
{
    EACH_CHILD(element, list, "Class") {
        JmtClass *job_class = map_get(&model->classes_by_label, jmt_attribute(element, "name"));
        JmtNode *node = map_get(&model->nodes_by_label, jmt_attribute(element, "refStation"));
        if (job_class && node && job_class->is_closed && node->visits[job_class->index].time.text) {
            job_class->reference = node;
            job_class->reference_visits = 1;
        }
    }
}

static void add_measure(JmtModel *model, JmtNode *node, const JmtClass *job_class, const char *type)
{
    const char *name =
        arena_format(model->arena, "%s%s%s_%s", node ? node->label : "", node ? "_" : "", job_class->label, type);
    if (model->diagnostics->errors == 0)
        jmt_add_measure(model, (JmtMeasure){name, type, job_class->element, node, .job_class = job_class});
}

static void add_measures(JmvaReader *self)
{
    static const char *const types[] = {"Number of Customers", "Throughput", "Residence Time", "Utilization"};
    JmtModel *model = self->model;
    for (size_t i = 0; i < self->stations.count; i++)
        for (size_t c = 0; c < model->classes.count; c++)
            for (size_t k = 0; k < COUNT_OF(types); k++)
                add_measure(model, self->stations.items[i], model->classes.items[c], types[k]);
    for (size_t c = 0; c < model->classes.count; c++) {
        add_measure(model, NULL, model->classes.items[c], "System Throughput");
        add_measure(model, NULL, model->classes.items[c], "System Response Time");
    }
}

static void read_what_if(JmvaReader *self, const XmlElement *element)
{
    static const char *const types[] = {[JMT_VARY_ARRIVALS] = "Arrival Rates",
                                        [JMT_VARY_SERVICE] = "Service Demands",
                                        [JMT_VARY_CUSTOMERS] = "Customer Numbers",
                                        [JMT_VARY_MIX] = "Population Mix"};
    JmtModel *model = self->model;
    size_t type = 0;
    while (type < COUNT_OF(types) && !same(types[type], jmt_attribute(element, "type")))
        type++;
    if (type == COUNT_OF(types)) {
        report_warning(model->diagnostics, CODE_NOT_MODELLED, element->place, "the what-if analysis '%s' is left out",
                       jmt_attribute(element, "type"));
        return;
    }
    JmtWhatIf what_if = {(JmtVaried)type, element,
                         map_get(&model->classes_by_label, jmt_attribute(element, "className")),
                         map_get(&model->nodes_by_label, jmt_attribute(element, "stationName"))};
    double visits = 1; /* a demand is the time of all visits */
    for (size_t i = 0; type == JMT_VARY_SERVICE && what_if.job_class && i < self->stations.count; i++)
        if (self->stations.items[i] == what_if.node)
            visits = self->visits.items[i][what_if.job_class->index];
    Numbers values = read_list(model, element, jmt_attribute(element, "values"));
    for (size_t i = 0; i < values.count; i++)
        PUSH(model->arena, what_if.values, values.items[i] / visits);
    jmt_vary(model, &what_if);
}

static bool read_class(JmtModel *model, const XmlElement *element)
{
    JmtClass *job_class = jmt_add_class(model, element);
    if (!job_class)
        return false;
    job_class->is_closed = same(element->name, "closedclass");
    if (job_class->is_closed)
        job_class->population = jmt_parse(model, element, jmt_attribute(element, "population"), 0, 5e6);
    return true;
}

void jmva_read(JmtModel *model, const XmlElement *root)
{
    JmvaReader self = {model};
    const XmlElement *parameters = xml_child(root, "parameters"), *description = xml_child(root, "description");
    const XmlElement *classes = parameters ? xml_child(parameters, "classes") : NULL;
    const XmlElement *stations = parameters ? xml_child(parameters, "stations") : NULL;
    if (!classes || !classes->children || !stations) {
        jmt_fault(model, root, "a model of JMVA needs <classes> and <stations> in its <parameters>");
        return;
    }
    model->description = description ? description->text : NULL;
    for (const XmlElement *element = classes->children; element; element = element->next)
        if (!read_class(model, element))
            return;
    for (const XmlElement *element = stations->children; element; element = element->next)
        if (!read_station(&self, element))
            return;
    read_references(model, xml_child(parameters, "ReferenceStation"));
    EACH_CHILD(region, root, "blockingRegion")
        jmt_refuse(model, region, "the region '%s' of a JMVA model", jmt_attribute(region, "name"));
    add_measures(&self);
    if (model->diagnostics->errors == 0)
        lay_routes(&self, stations);
    if (model->diagnostics->errors == 0 && xml_child(root, "whatIf"))
        read_what_if(&self, xml_child(root, "whatIf"));
}
