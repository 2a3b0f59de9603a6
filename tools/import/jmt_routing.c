/* The blocks by which jobs leave a JMT node: as few as its classes' strategies allow. */
#include "jmt_universe.h"

#include <math.h>

typedef struct {
    JmtUniverse *universe;
    JmtModel *model;
    JmtNode *node;
    bool is_name_free; /* a router has no block of its own, so the first that routes takes its name */
    Map dispatchers;   /* by their settings */
} JmtRouter;

/* Where a class goes next: to a node, or to a block that picks one. */
typedef struct {
    JmtNode *node;
    const char *dispatcher;
} JmtWay;

static const char *take_name(JmtRouter *self, const char *job)
{
    bool is_free = self->is_name_free;
    self->is_name_free = false;
    return is_free ? self->node->name : jmt_name_beside(self->model, self->node, job);
}

static void link_slot(JmtRouter *self, const char *block, size_t slot, JmtNode *to)
{
    const char *port = arena_format(self->model->arena, "%s.out[%zu]", block, slot);
    self->universe->size += strlen(port); /* what its wire will take, at least */
    PUSH(self->model->arena, self->universe->links, (JmtLink){port, self->node, to});
}

/* The one link that the class takes, or the number of links if it takes several. */
static size_t only_link(const JmtNode *node, const JmtVisit *visit)
{
    size_t link = 0, taken = 0;
    for (size_t k = 0; k < node->links.count; k++) {
        link = visit->shares[k] > 0 ? k : link;
        taken += visit->shares[k] > 0;
    }
    return taken == 1 ? link : node->links.count;
}

static bool has_choice(const JmtNode *node, const JmtVisit *visit)
{
    return only_link(node, visit) == node->links.count;
}

static bool is_by_chance(const JmtNode *node, const JmtVisit *visit)
{
    return visit->leaves && (visit->rule == JMT_BY_CHANCE || !has_choice(node, visit));
}

/* The shares of the links that `is_slot` marks. NULL if they are equal. */
static const char *weights_of(JmtRouter *self, const JmtVisit *visit, const bool *is_slot, bool may_be_left_out)
{
    Strings weights = {0};
    bool are_equal = may_be_left_out;
    for (size_t k = 0; k < self->node->links.count; k++) {
        if (!is_slot[k])
            continue;
        PUSH(self->model->arena, weights, jmt_number(self->model, visit->shares[k]));
        are_equal &= same(weights.items[0], weights.items[weights.count - 1]);
    }
    return are_equal ? NULL : jmt_joined(self->model, weights);
}

static const char *add_dispatcher(JmtRouter *self, const char *job, const char *class_name, const bool *is_slot,
                                  JmtLine **star)
{
    const char *name = take_name(self, job);
    *star = jmt_star(self->universe, self->node, name, class_name);
    for (size_t k = 0, slot = 0; k < self->node->links.count; k++)
        if (is_slot[k])
            link_slot(self, name, slot++, self->node->links.items[k]);
    return name;
}

/* One Branch serves all the classes that go by chance. */
static const char *add_branch(JmtRouter *self)
{
    JmtModel *model = self->model;
    const JmtNode *node = self->node;
    bool *is_slot = ARENA_NEW(model->arena, bool, node->links.count);
    const char **rows = ARENA_NEW(model->arena, const char *, model->classes.count);
    for (size_t c = 0; c < model->classes.count; c++)
        for (size_t k = 0; is_by_chance(node, &node->visits[c]) && k < node->links.count; k++)
            is_slot[k] |= node->visits[c].shares[k] > 0;
    bool has_weights = false;
    for (size_t c = 0; c < model->classes.count; c++) {
        if (!is_by_chance(node, &node->visits[c]))
            continue;
        rows[c] = weights_of(self, &node->visits[c], is_slot, false);
        has_weights |= weights_of(self, &node->visits[c], is_slot, true) != NULL;
    }
    JmtLine *star = NULL;
    const char *name = add_dispatcher(self, "route", "Branch", is_slot, &star);
    jmt_set(self->universe, star, "weights", has_weights ? jmt_by_class(model, rows) : NULL);
    return name;
}

static const char *cost_of(JmtRouter *self, const JmtNode *target, JmtRule rule, size_t job_class)
{
    Arena *arena = self->model->arena;
    bool is_station = target->kind == JMT_STATION;
    const char *level = target->is_population ? "thinking" : target->kind == JMT_PLACE ? "tokens" : "in_system";
    if (!is_station && target->kind != JMT_DELAY && target->kind != JMT_PLACE)
        return "0";
    const char *jobs = arena_format(arena, "%s.%s", target->name, level);
    if (rule == JMT_SHORTEST_QUEUE || rule == JMT_LEAST_UTILIZATION)
        return rule == JMT_LEAST_UTILIZATION && is_station ? arena_format(arena, "%s.utilization", target->name) : jobs;
    double mean = target->visits[job_class].time.mean;
    if (isnan(mean))
        jmt_refuse(self->model, self->node->element, "routing at '%s' by a time that has no fixed mean at '%s'",
                   self->node->label, target->label);
    if (rule == JMT_FASTEST_SERVICE || !is_station || isinf(target->servers))
        return jmt_seconds(self->model, mean);
    return arena_format(arena, "(%s + 1) * %.12gs", jobs, mean / target->servers);
}

static const char *add_chooser(JmtRouter *self, size_t job_class)
{
    JmtModel *model = self->model;
    const JmtNode *node = self->node;
    const JmtVisit *visit = &node->visits[job_class];
    bool *is_slot = ARENA_NEW(model->arena, bool, node->links.count);
    Strings costs = {0};
    Text key = {model->arena};
    for (size_t k = 0; k < node->links.count; k++) {
        is_slot[k] = visit->shares[k] > 0;
        if (is_slot[k] && visit->rule != JMT_IN_TURN)
            PUSH(model->arena, costs, cost_of(self, node->links.items[k], visit->rule, job_class));
        text_add(&key, is_slot[k] ? "1" : "0");
    }
    JmtLine *star = NULL;
    if (visit->rule == JMT_IN_TURN) { /* each class takes its own turns */
        const char *name = add_dispatcher(self, "turns", "RoundRobin", is_slot, &star);
        jmt_set(self->universe, star, "weights", weights_of(self, visit, is_slot, true));
        return name;
    }
    text_format(&key, " %g %s", visit->sample, jmt_joined(model, costs));
    if (!map_get(&self->dispatchers, text_string(&key))) {
        const char *name = add_dispatcher(self, "choose", "ShortestQueue", is_slot, &star);
        jmt_set(self->universe, star, "cost", jmt_joined(model, costs));
        jmt_set_number(self->universe, star, "sample", visit->sample, 0);
        map_put(model->arena, &self->dispatchers, text_string(&key), arena_string(model->arena, name));
    }
    return map_get(&self->dispatchers, text_string(&key));
}

static void take_way(JmtRouter *self, const char *port, JmtWay way)
{
    if (way.node)
        PUSH(self->model->arena, self->universe->links, (JmtLink){port, self->node, way.node});
    else
        jmt_wire(self->universe, self->node, port, way.dispatcher);
}

static void go_one_way(JmtRouter *self, JmtWay way)
{
    JmtNode *node = self->node;
    if (way.dispatcher)
        jmt_append(self->universe, node, way.dispatcher);
    else if (node->exits.count == 0)
        node->forward = way.node;
    for (size_t i = 0; way.node && i < node->exits.count; i++)
        take_way(self, node->exits.items[i], way);
}

static bool is_same_way(JmtWay a, JmtWay b)
{
    return a.node == b.node && a.dispatcher == b.dispatcher;
}

static bool has_several_rules(const JmtRouter *self)
{
    const JmtVisit *first = NULL;
    for (size_t c = 0; c < self->model->classes.count; c++) {
        const JmtVisit *visit = &self->node->visits[c];
        if (visit->leaves && first && (visit->rule != first->rule || visit->rule == JMT_IN_TURN))
            return true;
        first = first || !visit->leaves ? first : visit;
    }
    return false;
}

static void add_router(JmtRouter *self)
{
    JmtModel *model = self->model;
    const JmtNode *node = self->node;
    JmtWay *ways = ARENA_NEW(model->arena, JmtWay, model->classes.count), *first = NULL;
    bool needs_branch = false, is_one_way = true;
    for (size_t c = 0; c < model->classes.count; c++)
        needs_branch |= is_by_chance(node, &node->visits[c]) && has_choice(node, &node->visits[c]);
    bool is_name_kept = self->is_name_free && has_several_rules(self); /* for the Switch */
    self->is_name_free &= !is_name_kept;
    const char *branch = needs_branch ? add_branch(self) : NULL;
    for (size_t c = 0; c < model->classes.count; c++) {
        const JmtVisit *visit = &node->visits[c];
        if (!visit->leaves)
            continue;
        if (!is_by_chance(node, visit))
            ways[c].dispatcher = add_chooser(self, c);
        else
            ways[c] = (JmtWay){branch ? NULL : node->links.items[only_link(node, visit)], branch};
        first = first ? first : &ways[c];
        is_one_way &= is_same_way(*first, ways[c]);
    }
    if (is_one_way) {
        if (first)
            go_one_way(self, *first);
        return;
    }
    const char *name = is_name_kept ? node->name : take_name(self, "by_class");
    jmt_set(self->universe, jmt_star(self->universe, node, name, "Switch"), "key", "job_class");
    jmt_append(self->universe, self->node, name);
    for (size_t c = 0; c < model->classes.count; c++)
        if (node->visits[c].leaves)
            take_way(self, arena_format(model->arena, "%s.out[%s]", name, model->classes.items[c]->name), ways[c]);
}

/* The chance, by class, that a job has so many pieces on the link. NULL if every job has. */
static const char *chance_of_piece(JmtRouter *self, size_t link, double piece)
{
    JmtModel *model = self->model;
    const char **rows = ARENA_NEW(model->arena, const char *, model->classes.count);
    bool is_sure = true;
    for (size_t c = 0; c < model->classes.count; c++) {
        const JmtVisit *visit = &self->node->visits[c];
        double chance = visit->leaves && visit->pieces[link] >= piece ? visit->shares[link] : 0;
        is_sure &= !visit->leaves || chance == 1;
        rows[c] = visit->leaves ? arena_format(model->arena, "[%.12g, %.12g]", chance, 1 - chance) : NULL;
    }
    return is_sure ? NULL : jmt_by_class(model, rows);
}

/* A Fork always makes the same pieces. One that JMT would not have made goes straight to the Join. */
static void add_piece(JmtRouter *self, size_t slot, size_t link, double piece)
{
    JmtNode *fork = self->node;
    const char *weights = chance_of_piece(self, link, piece);
    if (!weights) {
        link_slot(self, fork->name, slot, fork->links.items[link]);
    } else if (fork->joins.count != 1 || fork->joins.items[0]->quorum > 0) {
        jmt_refuse(self->model, fork->element, "branches of '%s' that not every job takes, without one standard join",
                   fork->label);
    } else {
        const char *name = jmt_name_beside(self->model, fork, "skip");
        jmt_set(self->universe, jmt_star(self->universe, fork, name, "Branch"), "weights", weights);
        jmt_wire(self->universe, fork, arena_format(self->model->arena, "%s.out[%zu]", fork->name, slot), name);
        link_slot(self, name, 0, fork->links.items[link]);
        link_slot(self, name, 1, fork->joins.items[0]);
    }
}

static void add_fork(JmtRouter *self)
{
    enum { MOST_PIECES = 1000 };
    JmtModel *model = self->model;
    JmtNode *fork = self->node;
    double *most = ARENA_NEW(model->arena, double, fork->links.count), copies = 0, total = 0;
    bool is_even = true;
    for (size_t k = 0; k < fork->links.count; k++) {
        for (size_t c = 0; c < model->classes.count; c++)
            if (fork->visits[c].leaves && fork->visits[c].shares[k] > 0)
                most[k] = fmax(most[k], fork->visits[c].pieces[k]);
        copies = copies > 0 ? copies : most[k];
        is_even &= most[k] == 0 || (most[k] == copies && !chance_of_piece(self, k, copies));
        total += most[k];
    }
    if (total > MOST_PIECES) {
        jmt_refuse(model, fork->element, "more than %d tasks for each job, at '%s'", MOST_PIECES, fork->label);
        return;
    }
    jmt_set_number(self->universe, jmt_star(self->universe, fork, fork->name, "Fork"), "copies", is_even ? copies : 1,
                   1);
    jmt_append(self->universe, fork, fork->name);
    for (size_t k = 0, slot = 0; k < fork->links.count; k++)
        for (size_t piece = 1; piece <= (size_t)(is_even ? fmin(most[k], 1) : most[k]); piece++)
            add_piece(self, slot++, k, (double)piece);
}

void jmt_add_routing(JmtUniverse *self, JmtNode *node)
{
    JmtRouter router = {self, self->model, node, node->kind == JMT_ROUTER};
    (node->kind == JMT_FORK ? add_fork : add_router)(&router);
}
