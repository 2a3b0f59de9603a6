/* Which classes come to which of JSIM's nodes, and how routers, class switches and forks send them on. */
#include "jmt_jsim.h"

#include <math.h>

typedef struct {
    JmtNode *node;
    const JmtClass *job_class;
} JsimArrival;

typedef struct {
    JmtModel *model;
    VECTOR(JsimArrival) arrivals;
} Follower;

static void arrive(Follower *self, JmtNode *node, const JmtClass *job_class)
{
    if (jmt_arrive(self->model, node, job_class->index))
        PUSH(self->model->arena, self->arrivals, (JsimArrival){node, job_class});
}

static const XmlElement *item_for(JmtModel *model, const XmlElement *array, const JmtClass *job_class)
{
    const XmlElement *items[JMT_MOST_CLASSES] = {0};
    jsim_fill_by_class(model, array, items);
    return items[job_class->index];
}

/* The link that an entry names by `stationName`. JMT keeps entries for links that are gone, and ignores them. */
static size_t link_of(const JmtModel *model, const JmtNode *node, const XmlElement *entry)
{
    return jmt_link_index(node, map_get(&model->nodes_by_label, jsim_value(jsim_part(entry, "stationName"))));
}

static void read_shares(JmtModel *model, const JmtNode *node, JmtVisit *visit, const XmlElement *strategy,
                        const char *name)
{
    const XmlElement *entries = jsim_part_at(strategy, 0);
    EACH_PART(entry, entries)
        if (link_of(model, node, entry) < node->links.count)
            visit->shares[link_of(model, node, entry)] = jsim_number(model, entry, name, 0, 1e100);
}

static const struct {
    const char *type;
    JmtRule rule;
    const char *difference;
} rules[] = {
    {"RandomStrategy", JMT_BY_CHANCE},
    {"EmpiricalStrategy", JMT_BY_CHANCE},
    {"RoundRobinStrategy", JMT_IN_TURN},
    {"WeightedRoundRobinStrategy", JMT_IN_TURN, "Orrery spreads each output's turns evenly over the round"},
    {"ShortestQueueLengthRoutingStrategy", JMT_SHORTEST_QUEUE},
    {"PowerOfKRoutingStrategy", JMT_SHORTEST_QUEUE},
    {"ShortestResponseTimeRoutingStrategy", JMT_SHORTEST_RESPONSE,
     "JMT goes by the mean response times so far, and Orrery by the jobs present times the mean service time"},
    {"FastestServiceRoutingStrategy", JMT_FASTEST_SERVICE,
     "JMT goes by the mean service times so far, and its later releases take an empty station first; Orrery goes by "
     "the true means alone"},
    {"LeastUtilizationRoutingStrategy", JMT_LEAST_UTILIZATION,
     "JMT goes by the utilizations so far, and Orrery by the shares of servers that are busy now"},
};

static void read_rule(JmtModel *model, const JmtNode *node, JmtVisit *visit, const XmlElement *strategy)
{
    size_t i = 0;
    while (i < COUNT_OF(rules) && !same(rules[i].type, jsim_type(strategy)))
        i++;
    if (i == COUNT_OF(rules) || same(jsim_value(jsim_part(strategy, "withMemory")), "true")) {
        jmt_refuse(model, strategy, "the %s of '%s'%s", jsim_type(strategy), node->label,
                   i < COUNT_OF(rules) ? ", as it has memory" : "");
        return;
    }
    visit->rule = rules[i].rule;
    if (same(rules[i].type, "PowerOfKRoutingStrategy"))
        visit->sample = jsim_number(model, strategy, "k", 1, INT32_MAX);
    if (rules[i].difference && node->links.count > 1)
        report_warning(model->diagnostics, CODE_NOT_MODELLED, strategy->place,
                       "the routing '%s' of '%s' is only approximated: %s", jmt_attribute(strategy, "name"),
                       node->label, rules[i].difference);
}

static void read_routing(JmtModel *model, JmtNode *node, const JmtClass *job_class)
{
    JmtVisit *visit = &node->visits[job_class->index];
    const XmlElement *strategy = item_for(model, jsim_part(jsim_section(node, "Router"), "RoutingStrategy"), job_class);
    const char *type = jsim_type(strategy);
    if (!strategy || same(type, "DisabledRoutingStrategy"))
        return;
    read_rule(model, node, visit, strategy);
    if (same(type, "EmpiricalStrategy") || same(type, "WeightedRoundRobinStrategy"))
        read_shares(model, node, visit, strategy, visit->rule == JMT_IN_TURN ? "weight" : "probability");
    else
        for (size_t k = 0; k < node->links.count; k++)
            visit->shares[k] = 1;
    for (size_t k = 0; k < node->links.count; k++)
        if (job_class->is_closed && node->links.items[k]->kind == JMT_SINK)
            visit->shares[k] = 0;
}

static void read_branch(JmtModel *model, const JmtNode *node, JmtVisit *visit, const XmlElement *path)
{
    const XmlElement *taken = jsim_part_at(path, 0), *counts = jsim_part_at(path, 1);
    size_t link = link_of(model, node, taken), outcomes = 0;
    if (link == node->links.count)
        return;
    EACH_PART(count, counts) {
        if (jsim_number(model, count, "probability", 0, 1) > 0) {
            visit->pieces[link] = floor(jsim_number(model, count, "numbers", 0, 1000));
            outcomes++;
        }
    }
    visit->shares[link] = visit->pieces[link] > 0 ? jsim_number(model, taken, "probability", 0, 1) : 0;
    if (outcomes > 1 || (visit->pieces[link] > 1 && visit->shares[link] > 0 && visit->shares[link] < 1))
        jmt_refuse(model, path, "a random number of tasks on a branch of the fork '%s'", node->label);
}

static void read_fork(JmtModel *model, JmtNode *node, const JmtClass *job_class)
{
    JmtVisit *visit = &node->visits[job_class->index];
    const XmlElement *section = jsim_section(node, "Fork");
    const XmlElement *strategy = item_for(model, jsim_part(section, "ForkStrategy"), job_class);
    visit->pieces = ARENA_NEW(model->arena, double, node->links.count);
    node->capacity = jsim_limit(model, jsim_part(section, "block"));
    if (!same(jsim_value(jsim_part(section, "isSimplifiedFork")), "false")) {
        for (size_t k = 0; k < node->links.count; k++) {
            visit->shares[k] = 1;
            visit->pieces[k] = floor(jsim_number(model, section, "jobsPerLink", 1, 1000));
        }
    } else if (same(jsim_type(strategy), "ProbabilitiesFork")) {
        const XmlElement *paths = jsim_part_at(strategy, 0);
        EACH_PART(path, paths)
            read_branch(model, node, visit, path);
    } else {
        jmt_refuse(model, strategy ? strategy : section, "the strategy '%s' of the fork '%s'",
                   jmt_attribute(strategy, "name"), node->label);
    }
}

static void leave(Follower *self, JmtNode *node, const JmtClass *job_class)
{
    JmtModel *model = self->model;
    JmtVisit *visit = &node->visits[job_class->index];
    if (visit->leaves)
        return;
    visit->leaves = true;
    visit->shares = ARENA_NEW(model->arena, double, node->links.count);
    size_t errors = model->diagnostics->errors, ways = 0;
    (node->kind == JMT_FORK ? read_fork : read_routing)(model, node, job_class);
    for (size_t k = 0; k < node->links.count; k++) {
        if (visit->shares[k] > 0) {
            arrive(self, node->links.items[k], job_class);
            ways++;
        }
    }
    if (ways == 0 && errors == model->diagnostics->errors)
        report_error(model->diagnostics, CODE_NO_ROUTE, node->element->place,
                     "jobs of '%s' come to '%s', and have no way on from there", job_class->label, node->label);
}

static void switch_class(Follower *self, JmtNode *node, const JmtClass *job_class)
{
    JmtModel *model = self->model;
    const XmlElement *row = item_for(model, jsim_part(jsim_section(node, NULL), "matrix"), job_class);
    const XmlElement **cells = jsim_by_class(model, row);
    double *chances = ARENA_NEW(model->arena, double, model->classes.count), sum = 0;
    for (size_t c = 0; c < model->classes.count; c++)
        sum += chances[c] = cells[c] ? jmt_parse(model, cells[c], jsim_value(cells[c]), 0, 1e100) : 0;
    if (sum == 0)
        sum = chances[job_class->index] = 1;
    node->visits[job_class->index].switches = chances;
    for (size_t c = 0; c < model->classes.count; c++) {
        chances[c] /= sum;
        if (chances[c] > 0 && c != job_class->index)
            model->classes.items[c]->is_changed = model->classes.items[job_class->index]->is_changed = true;
        if (chances[c] > 0)
            leave(self, node, model->classes.items[c]);
    }
}

static void start_at_source(Follower *self, JmtNode *node)
{
    JmtModel *model = self->model;
    const XmlElement *section = jsim_section(node, "RandomSource");
    const XmlElement **strategies = jsim_by_class(model, xml_child(section, "parameter"));
    for (size_t c = 0; c < model->classes.count; c++) {
        const JmtClass *job_class = model->classes.items[c];
        if (job_class->is_closed || !strategies[c] || same(jsim_value(strategies[c]), "null") ||
            same(jsim_type(strategies[c]), "DisabledServiceTimeStrategy"))
            continue;
        node->visits[c].time = jsim_law(model, node, strategies[c], JSIM_ARRIVALS);
        arrive(self, node, job_class);
    }
}

/* Every mode is taken to fire at some time. `transition` is NULL for arcs that lead to it. */
static void start_at_arcs(Follower *self, JmtNode *transition, JmtArcs arcs)
{
    JmtModel *model = self->model;
    for (size_t i = 0; i < arcs.count; i++) {
        for (size_t c = 0; c < model->classes.count; c++) {
            if (arcs.items[i].tokens[c] == 0)
                continue;
            arrive(self, arcs.items[i].node, model->classes.items[c]);
            JmtVisit *visit = transition ? &transition->visits[c] : NULL;
            if (visit && !visit->leaves)
                *visit = (JmtVisit){visit->arrives, true,
                                    .shares = ARENA_NEW(model->arena, double, transition->links.count)};
            if (visit)
                visit->shares[jmt_link_index(transition, arcs.items[i].node)] = 1;
        }
    }
}

static void start_at(Follower *self, JmtNode *node)
{
    JmtModel *model = self->model;

    for (size_t c = 0; c < model->classes.count; c++)
        if (node->visits[c].preload > 0)
            arrive(self, node, model->classes.items[c]);
    for (size_t m = 0; m < node->modes.count; m++) {
        start_at_arcs(self, NULL, node->modes.items[m].takes);
        start_at_arcs(self, NULL, node->modes.items[m].inhibitors);
        jmt_arrive(model, node, 0); /* only to mark it as reached */
        start_at_arcs(self, node, node->modes.items[m].gives);
    }
}

static void follow_arrivals(Follower *self)
{
    for (size_t i = 0; i < self->arrivals.count; i++) {
        JsimArrival arrival = self->arrivals.items[i];
        if (arrival.node->kind == JMT_CLASS_SWITCH)
            switch_class(self, arrival.node, arrival.job_class);
        else if (arrival.node->kind != JMT_SINK && arrival.node->kind != JMT_PLACE)
            leave(self, arrival.node, arrival.job_class);
    }
    self->arrivals.count = 0;
}

/* Sources go first, so that the universe is written in the order of their jobs' way. */
void jsim_follow_jobs(JmtModel *model)
{
    Follower self = {model};
    for (size_t i = 0; i < model->nodes.count; i++)
        if (model->nodes.items[i]->kind == JMT_SOURCE)
            start_at_source(&self, model->nodes.items[i]);
    follow_arrivals(&self);
    for (size_t i = 0; i < model->nodes.count; i++) {
        start_at(&self, model->nodes.items[i]);
        follow_arrivals(&self);
    }
}
