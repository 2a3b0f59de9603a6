/* Decides which further blocks each node of a JMT model needs, and names them. */
#include "jmt_universe.h"

#include <math.h>

const char *jmt_meter(JmtModel *model, JmtNode *node)
{
    if (!node->meter)
        node->meter = jmt_name_beside(model, node, node->is_blocking ? "held" : "passing");
    return node->meter;
}

void jmt_need_permit(JmtModel *model, JmtNode *fork)
{
    if (fork->permit)
        return;
    fork->permit = jmt_name_beside(model, fork, "places");
    fork->gate = jmt_name_beside(model, fork, "enter");
}

static bool is_instant(const JmtNode *node)
{
    return node->kind == JMT_ROUTER || node->kind == JMT_CLASS_SWITCH || node->kind == JMT_FORK ||
           node->kind == JMT_JOIN || node->kind == JMT_LOGGER;
}

/* A loop of wires needs a block in it that can hold a job, if only for no time. */
static void break_loops(JmtModel *model, JmtNode *node, Map *states)
{
    static char is_open, is_done;
    if (map_get(states, node->name) == &is_open)
        jmt_meter(model, node);
    if (!is_instant(node) || map_get(states, node->name))
        return;
    map_put(model->arena, states, node->name, &is_open);
    for (size_t k = 0; k < node->links.count; k++)
        if (jmt_is_used(model, node, k))
            break_loops(model, node->links.items[k], states);
    map_put(model->arena, states, node->name, &is_done);
}

/* Finds the joins that a fork's pieces come to, `depth` forks further in. */
static void find_joins(JmtModel *model, JmtNode *fork, const JmtNode *node, size_t depth, Arena *arena, Map *seen)
{
    for (size_t k = 0; k < node->links.count; k++) {
        JmtNode *next = node->links.items[k];
        if (map_get(seen, next->name) || next == fork || !jmt_is_used(model, node, k))
            continue;
        map_put(arena, seen, next->name, next);
        if (next->kind == JMT_JOIN && depth == 0)
            PUSH(model->arena, fork->joins, next);
        else
            find_joins(model, fork, next, depth + (next->kind == JMT_FORK) - (next->kind == JMT_JOIN), arena, seen);
    }
}

static void plan_fork(JmtModel *model, JmtNode *fork)
{
    SCRATCH_ARENA(arena);
    find_joins(model, fork, fork, 0, &arena, &(Map){0});
    if (isfinite(fork->capacity))
        jmt_need_permit(model, fork);
}

static void plan_doors(JmtModel *model, JmtNode *node)
{
    if (!node->region || !node->region->needs)
        return;
    for (size_t c = 0; c < model->classes.count; c++) {
        const char **door = node->region->drops[c] ? &node->dropping_door : &node->waiting_door;
        if (node->visits[c].arrives && !*door)
            *door = jmt_name(model, arena_format(model->arena, "%s_%s", node->region->name,
                                                 node->region->drops[c] ? "admit" : "enter"));
    }
}

static void plan_link(JmtModel *model, JmtNode *from, JmtNode *to)
{
    if (to->region != from->region)
        plan_doors(model, to);
    if (to->when_full == JMT_BLOCKS) {
        if (from->kind == JMT_FORK || from->kind == JMT_TRANSITION || to->region != from->region)
            jmt_refuse(model, to->element, "blocking of '%s' by '%s'%s", from->label, to->label,
                       to->region != from->region ? " across the edge of a region" : "");
        from->is_blocking = true;
    }
    /* A transition names the block at the end of each arc, and waits for room in a place that it is wired to. */
    bool can_fill = to->kind == JMT_PLACE && (isfinite(to->capacity) || to->class_capacity);
    if (from->kind == JMT_TRANSITION && (to->kind == JMT_ROUTER || can_fill))
        jmt_meter(model, to);
}

static void name_sources(JmtModel *model, JmtNode *node)
{
    const char *own = node->name;
    bool is_alone = jmt_arriving_classes(model, node) == 1;
    for (size_t c = 0; c < model->classes.count; c++)
        if (node->visits[c].arrives)
            node->visits[c].source = is_alone ? own : jmt_name_beside(model, node, model->classes.items[c]->name);
}

static void plan_node(JmtModel *model, JmtNode *node)
{
    for (size_t k = 0; k < node->links.count; k++)
        if (jmt_is_used(model, node, k))
            plan_link(model, node, node->links.items[k]);
    for (size_t c = 0; c < model->classes.count; c++) {
        const JmtVisit *visit = &node->visits[c];
        model->classes.items[c]->is_started |= visit->preload > 0 || (node->kind == JMT_SOURCE && visit->arrives);
        if (visit->preload > 0)
            plan_doors(model, node);
    }
    if (node->is_blocking && node->kind != JMT_STATION && node->kind != JMT_DELAY)
        jmt_meter(model, node);
    if (node->when_full == JMT_RETRIES)
        node->orbit = jmt_name_beside(model, node, "orbit");
    if (node->kind == JMT_FORK)
        plan_fork(model, node);
    if (node->kind == JMT_SOURCE)
        name_sources(model, node);
}

/* A delay at which one closed class starts, and that no other comes to, is where its users think. */
static bool is_terminals(const JmtModel *model, const JmtClass *job_class)
{
    const JmtNode *node = job_class->reference;
    if (!node || node->kind != JMT_DELAY || node->region || node->is_blocking || job_class->is_changed)
        return false;
    const JmtVisit *visit = &node->visits[job_class->index];
    return visit->preload > 0 && visit->preload == job_class->population && !visit->time.is_formula &&
           jmt_arriving_classes(model, node) == 1 && !jmt_has_kind(model, JMT_TRANSITION);
}

void jmt_plan(JmtUniverse *self)
{
    JmtModel *model = self->model;
    self->has_classes = model->classes.count > 1;
    self->can_change_class = jmt_has_kind(model, JMT_CLASS_SWITCH) || jmt_has_kind(model, JMT_TRANSITION);
    for (size_t i = 0; i < model->reached.count; i++)
        plan_node(model, model->reached.items[i]);
    Map states = {0};
    for (size_t i = 0; i < model->reached.count; i++)
        break_loops(model, model->reached.items[i], &states);
    for (size_t c = 0; c < model->classes.count; c++) {
        self->has_priorities |= model->classes.items[c]->priority != model->classes.items[0]->priority;
        if (is_terminals(model, model->classes.items[c]))
            model->classes.items[c]->reference->is_population = true;
    }
}
