/* The wires between JMT's nodes, with the blocks at the edges of regions and the wires that blocking needs. */
#include "jmt_universe.h"

#include <math.h>

static void add_door(JmtUniverse *self, const JmtNode *node, const char *door, const char *target)
{
    if (!door)
        return;
    JmtLine *star = jmt_star(self, node, door, "Acquire");
    jmt_set(self, star, "needs", node->region->needs);
    jmt_set(self, star, "buffer", door == node->dropping_door ? "0" : NULL);
    jmt_wire(self, node, door, target);
}

static const char *add_doors(JmtUniverse *self, const JmtNode *node, const char *target)
{
    JmtModel *model = self->model;
    add_door(self, node, node->waiting_door, target);
    add_door(self, node, node->dropping_door, target);
    if (!node->waiting_door || !node->dropping_door)
        return node->waiting_door ? node->waiting_door : node->dropping_door ? node->dropping_door : target;
    const char *name = jmt_name(model, arena_format(model->arena, "%s_by_class", node->region->name));
    jmt_set(self, jmt_star(self, node, name, "Switch"), "key", "job_class");
    for (size_t c = 0; c < model->classes.count; c++)
        if (node->visits[c].arrives)
            jmt_wire(self, node, arena_format(model->arena, "%s.out[%s]", name, model->classes.items[c]->name),
                     node->region->drops[c] ? node->dropping_door : node->waiting_door);
    return name;
}

static const char *way_out(JmtUniverse *self, const JmtNode *from, const char *target)
{
    JmtModel *model = self->model;
    const JmtRegion *region = from->region;
    const char *key = arena_format(model->arena, "from %s to %s", region->name, target);
    if (!map_get(&self->known, key)) {
        const char *name = jmt_name(model, arena_format(model->arena, "%s_leave", region->name));
        Strings limits = {0};
        for (size_t i = 0; i < region->limits.count; i++)
            PUSH(model->arena, limits, region->limits.items[i].name);
        JmtLine *star = jmt_star(self, from, name, "Release");
        /* Naming them keeps what a job holds for a fork. */
        jmt_set(self, star, "gives", jmt_has_kind(model, JMT_FORK) ? jmt_joined(model, limits) : NULL);
        jmt_wire(self, from, name, target);
        map_put(model->arena, &self->known, key, arena_string(model->arena, name));
    }
    return map_get(&self->known, key);
}

const char *jmt_way_in(JmtUniverse *self, const JmtNode *from, JmtNode *to)
{
    const JmtRegion *region = from ? from->region : NULL;
    if (!to->entry)
        to->entry = to->forward ? jmt_way_in(self, to, to->forward) : to->name;
    if (to->region == region)
        return to->entry;
    if (!to->outer_entry)
        to->outer_entry = add_doors(self, to, to->entry);
    /* A job that ends gives back its places by itself. */
    return region && region->needs && to->kind != JMT_SINK ? way_out(self, from, to->outer_entry) : to->outer_entry;
}

static void add_link(JmtUniverse *self, JmtLink link)
{
    Arena *arena = self->model->arena;
    const JmtNode *from = link.from;
    jmt_wire(self, from ? from : link.to, link.port, jmt_way_in(self, from, link.to));
    if (from && from->is_blocking)
        jmt_wire(self, from,
                 link.to->when_full == JMT_BLOCKS ? arena_format(arena, "%s.admitted", link.to->name) : link.port,
                 arena_format(arena, "%s.release", from->meter ? from->meter : from->name));
}

static void add_resources(JmtUniverse *self, const JmtRegion *region)
{
    for (size_t i = 0; i < region->limits.count; i++) {
        JmtLine *resource = jmt_line(self, &self->declarations, "resource", region->element);
        jmt_set(self, resource, "name", region->limits.items[i].name);
        jmt_set_number(self, resource, "units", region->limits.items[i].units, NAN);
        jmt_set(self, resource, "discipline", self->has_priorities ? "priority" : NULL);
    }
    if (region->limits.count && self->has_priorities && self->can_change_class)
        jmt_refuse(self->model, region->element, "entry to '%s' by priorities that change with the class",
                   region->label);
}

void jmt_add_wires(JmtUniverse *self)
{
    JmtModel *model = self->model;
    for (size_t i = 0; i < model->regions.count; i++)
        add_resources(self, model->regions.items[i]);
    for (size_t i = 0; i < self->links.count && !jmt_is_too_large(self); i++)
        add_link(self, self->links.items[i]);
    for (size_t i = 0; i < model->reached.count && !jmt_is_too_large(self); i++)
        if (model->reached.items[i]->kind == JMT_TRANSITION)
            jmt_add_transition(self, model->reached.items[i]);
}
