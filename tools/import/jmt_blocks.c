/* The blocks that stand for each kind of JMT's nodes. */
#include "jmt_universe.h"

#include <math.h>
#include <stddef.h>

enum { LOGGED_ROWS = 100000 };

/* A text of each class that comes to the node; `otherwise` for one that has none. NULL if no class has one. */
static const char *by_class(JmtModel *model, const JmtNode *node, size_t member, const char *otherwise)
{
    const char **values = ARENA_NEW(model->arena, const char *, model->classes.count);
    bool has_any = false;
    for (size_t c = 0; c < model->classes.count; c++) {
        const char *own = *(const char *const *)((const char *)&node->visits[c] + member);
        has_any |= node->visits[c].arrives && own;
        values[c] = !node->visits[c].arrives ? NULL : own ? own : otherwise;
    }
    return has_any ? jmt_by_class(model, values) : NULL;
}
#define BY_CLASS(model, node, member, otherwise) by_class(model, node, offsetof(JmtVisit, member), otherwise)

static void set_class(JmtUniverse *self, JmtLine *star, const JmtClass *job_class)
{
    jmt_set(self, star, "job_class", self->has_classes ? job_class->name : NULL);
    if (self->has_priorities && !self->can_change_class)
        jmt_set_number(self, star, "priority", job_class->priority, 0);
}

static const char *starting_jobs(JmtModel *model, const JmtNode *node, size_t job_class)
{
    const char *varied = model->classes.items[job_class]->varied_population;
    double preload = node->visits[job_class].preload;
    return varied && preload > 0 ? varied : jmt_number(model, preload);
}

static void add_sources(JmtUniverse *self, JmtNode *node)
{
    JmtModel *model = self->model;
    JmtNode shown = *node; /* each class's source is placed below the last */
    for (size_t c = 0; c < model->classes.count; c++) {
        const JmtVisit *visit = &node->visits[c];
        if (!visit->arrives)
            continue;
        shown.name = visit->source;
        shown.label = visit->source == node->name ? node->label : visit->source;
        JmtLine *star = jmt_star(self, &shown, shown.name, visit->time.rates ? "MmppSource" : "Source");
        shown.y += 50;
        jmt_set(self, star, "interval", visit->time.rates ? NULL : visit->time.text);
        jmt_set(self, star, "rates", visit->time.rates);
        jmt_set(self, star, "transitions", visit->time.transitions);
        set_class(self, star, model->classes.items[c]);
        PUSH(model->arena, node->exits, visit->source);
    }
}

static void add_preloads(JmtUniverse *self, JmtNode *node)
{
    JmtModel *model = self->model;
    for (size_t c = 0; c < model->classes.count; c++) {
        const JmtClass *job_class = model->classes.items[c];
        if (node->visits[c].preload == 0)
            continue;
        const char *name = jmt_name(model, arena_format(model->arena, "%s_at_%s", job_class->name, node->name));
        JmtLine *star = jmt_star(self, node, name, "Source");
        jmt_set(self, star, "interval", "0s");
        jmt_set(self, star, "limit", starting_jobs(model, node, c));
        set_class(self, star, job_class);
        PUSH(model->arena, self->links, (JmtLink){name, NULL, node});
    }
}

static void add_population(JmtUniverse *self, JmtNode *node)
{
    JmtModel *model = self->model;
    size_t c = 0;
    while (!node->visits[c].arrives)
        c++;
    JmtLine *star = jmt_star(self, node, node->name, "Population");
    jmt_set(self, star, "users", starting_jobs(model, node, c));
    jmt_set(self, star, "think", node->visits[c].time.text);
    set_class(self, star, model->classes.items[c]);
    jmt_append(self, node, node->name);
}

/* In JMT a priority belongs to a class, and so changes with it. */
static void add_ranking(JmtUniverse *self, JmtNode *node)
{
    JmtModel *model = self->model;
    Text formula = {model->arena};
    for (size_t c = 0; c < model->classes.count; c++)
        if (node->visits[c].arrives && model->classes.items[c]->priority != 0)
            text_format(&formula, "job.job_class == %s ? %.12g : ", model->classes.items[c]->name,
                        model->classes.items[c]->priority);
    const char *name = jmt_name_beside(model, node, "rank");
    jmt_set(self, jmt_star(self, node, name, "Assign"), "set",
            arena_format(model->arena, "[priority: %s0]", text_string(&formula)));
    jmt_append(self, node, name);
}

static void add_orbit(JmtUniverse *self, const JmtNode *node)
{
    JmtLine *star = jmt_star(self, node, node->orbit, "station");
    jmt_set(self, star, "service", BY_CLASS(self->model, node, retrial, NULL));
    jmt_set(self, star, "servers", "inf");
    jmt_wire(self, node, arena_format(self->model->arena, "%s.dropped", node->name), node->orbit);
    jmt_wire(self, node, node->orbit, node->name);
}

static void add_station(JmtUniverse *self, JmtNode *node)
{
    JmtModel *model = self->model;
    if (self->can_change_class && node->discipline && same(node->discipline, "priority"))
        add_ranking(self, node);
    JmtLine *star = jmt_star(self, node, node->name, "station");
    jmt_set(self, star, "service", BY_CLASS(model, node, time.text, NULL));
    jmt_set_number(self, star, "servers", node->servers, 1);
    if (isfinite(node->capacity))
        jmt_set_number(self, star, "buffer", node->capacity - node->servers, INFINITY);
    jmt_set(self, star, "discipline", node->discipline);
    jmt_set(self, star, "preemptive", node->is_preemptive ? "true" : NULL);
    jmt_set(self, star, "weights", BY_CLASS(model, node, weight, NULL));
    jmt_set(self, star, "speed", node->speed);
    jmt_set(self, star, "patience", BY_CLASS(model, node, patience, "inf"));
    jmt_set(self, star, "balk", node->balk);
    jmt_set(self, star, "blocking", node->is_blocking ? "true" : NULL);
    jmt_append(self, node, node->name);
    if (node->orbit)
        add_orbit(self, node);
}

static void add_delay(JmtUniverse *self, JmtNode *node)
{
    bool is_plain = !node->is_measured && !node->is_blocking && !node->speed;
    for (size_t c = 0; c < self->model->classes.count; c++)
        is_plain &= !node->visits[c].time.is_formula;
    if (!is_plain) {
        add_station(self, node);
        return;
    }
    jmt_set(self, jmt_star(self, node, node->name, "Delay"), "time", BY_CLASS(self->model, node, time.text, NULL));
    jmt_append(self, node, node->name);
}

static void add_meter(JmtUniverse *self, JmtNode *node)
{
    if (!node->meter)
        return;
    JmtLine *star = jmt_star(self, node, node->meter, "station");
    jmt_set(self, star, "service", "0s");
    jmt_set(self, star, node->is_blocking ? "blocking" : "servers", node->is_blocking ? "true" : "inf");
    jmt_append(self, node, node->meter);
}

static void add_class_switch(JmtUniverse *self, JmtNode *node)
{
    JmtModel *model = self->model;
    Strings rows = {0};
    for (size_t c = 0; c < model->classes.count; c++) {
        const double *chances = node->visits[c].switches;
        Strings cells = {0};
        for (size_t k = 0; chances && chances[c] != 1 && k < model->classes.count; k++)
            if (chances[k] > 0)
                PUSH(model->arena, cells,
                     arena_format(model->arena, "%s: %.12g", model->classes.items[k]->name, chances[k]));
        if (cells.count)
            PUSH(model->arena, rows,
                 arena_format(model->arena, "%s: %s", model->classes.items[c]->name, jmt_joined(model, cells)));
    }
    if (rows.count == 0)
        return;
    jmt_set(self, jmt_star(self, node, node->name, "ClassSwitch"), "matrix", jmt_joined(model, rows));
    jmt_append(self, node, node->name);
}

static void add_gate(JmtUniverse *self, JmtNode *fork)
{
    JmtLine *resource = jmt_line(self, &self->declarations, "resource", fork->element);
    jmt_set(self, resource, "name", fork->permit);
    jmt_set_number(self, resource, "units", fork->capacity, NAN);
    jmt_set(self, jmt_star(self, fork, fork->gate, "Acquire"), "needs", fork->permit);
    jmt_append(self, fork, fork->gate);
}

static void add_join(JmtUniverse *self, JmtNode *node)
{
    JmtModel *model = self->model;
    jmt_set_number(self, jmt_star(self, node, node->name, "Join"), "quorum", node->quorum, 0);
    jmt_append(self, node, node->name);
    Strings permits = {0};
    for (size_t i = 0; i < model->reached.count; i++) {
        const JmtNode *fork = model->reached.items[i];
        for (size_t k = 0; fork->permit && k < fork->joins.count; k++)
            if (fork->joins.items[k] == node)
                PUSH(model->arena, permits, fork->permit);
    }
    if (permits.count == 0)
        return;
    const char *name = jmt_name_beside(model, node, "leave");
    jmt_set(self, jmt_star(self, node, name, "Release"), "gives", jmt_joined(model, permits));
    jmt_append(self, node, name);
}

static void add_logger(JmtUniverse *self, JmtNode *node)
{
    JmtLine *star = jmt_star(self, node, node->name, "Recorder");
    jmt_set(self, star, "file", arena_format(self->model->arena, "%s.csv", node->name));
    jmt_set_number(self, star, "limit", LOGGED_ROWS, NAN);
    jmt_append(self, node, node->name);
}

/* A class that only transitions make is named here with no tokens, to make it a class of the model. */
static void add_place(JmtUniverse *self, JmtNode *node)
{
    JmtModel *model = self->model;
    Strings tokens = {0}, capacities = {0};
    for (size_t c = 0; c < model->classes.count; c++) {
        const JmtClass *job_class = model->classes.items[c];
        const char *label = self->has_classes ? arena_format(model->arena, "%s: ", job_class->name) : "";
        bool is_only_made = self->has_classes && node->visits[c].arrives && !job_class->is_started;
        if (node->visits[c].preload > 0 || is_only_made)
            PUSH(model->arena, tokens, arena_format(model->arena, "%s%s", label, starting_jobs(model, node, c)));
        if (node->class_capacity && node->visits[c].arrives)
            PUSH(model->arena, capacities, arena_format(model->arena, "%s%.12g", label, node->class_capacity[c]));
    }
    JmtLine *star = jmt_star(self, node, node->name, "Place");
    if (tokens.count)
        jmt_set(self, star, "tokens", self->has_classes ? jmt_joined(model, tokens) : tokens.items[0]);
    bool has_one_limit = node->class_capacity && !self->has_classes;
    jmt_set_number(self, star, "capacity", has_one_limit ? fmin(node->capacity, *node->class_capacity) : node->capacity,
                   INFINITY);
    if (capacities.count && self->has_classes)
        jmt_set(self, star, "class_capacity", jmt_joined(model, capacities));
    jmt_set(self, star, "discipline", node->discipline);
    jmt_append(self, node, node->name);
}

void jmt_add_blocks(JmtUniverse *self, JmtNode *node)
{
    if (node->kind != JMT_PLACE && !node->is_population)
        add_preloads(self, node);
    if (node->kind == JMT_SOURCE)
        add_sources(self, node);
    else if (node->kind == JMT_JOIN)
        add_join(self, node);
    else if (node->gate)
        add_gate(self, node);
    add_meter(self, node);
    if (node->is_population) {
        add_population(self, node);
    } else if (node->kind == JMT_STATION) {
        add_station(self, node);
    } else if (node->kind == JMT_DELAY) {
        add_delay(self, node);
    } else if (node->kind == JMT_CLASS_SWITCH) {
        add_class_switch(self, node);
    } else if (node->kind == JMT_LOGGER) {
        add_logger(self, node);
    } else if (node->kind == JMT_PLACE) {
        add_place(self, node);
    } else if (node->kind == JMT_SINK) {
        jmt_star(self, node, node->name, "Sink");
        jmt_append(self, node, node->name);
    }
}
