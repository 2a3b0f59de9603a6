/* A JMT transition as a Transition, with its modes and arcs in the shortest form that says the same. */
#include "jmt_universe.h"

#include <stddef.h>

typedef struct {
    JmtUniverse *universe;
    JmtModel *model;
    const JmtNode *node;
    JmtLine *star;
    const char **values; /* by mode */
} TransitionWriter;

/* Sets a parameter to `values`. A list that all modes share cannot be mistaken for one by mode, as names differ. */
static void set_by_mode(TransitionWriter *self, const char *parameter, const char *usual)
{
    Strings items = {0};
    bool are_alike = true;
    for (size_t m = 0; m < self->node->modes.count; m++) {
        are_alike &= same(self->values[m], self->values[0]);
        PUSH(self->model->arena, items,
             arena_format(self->model->arena, "%s: %s", self->node->modes.items[m].name, self->values[m]));
    }
    if (!are_alike || !same(self->values[0], usual))
        jmt_set(self->universe, self->star, parameter, are_alike ? self->values[0] : jmt_joined(self->model, items));
}

static void set_numbers(TransitionWriter *self, const char *parameter, size_t member, const char *usual)
{
    for (size_t m = 0; m < self->node->modes.count; m++)
        self->values[m] =
            jmt_number(self->model, *(const double *)((const char *)&self->node->modes.items[m] + member));
    set_by_mode(self, parameter, usual);
}

static JmtArcs arcs_of(const JmtMode *mode, size_t member)
{
    return *(const JmtArcs *)((const char *)mode + member);
}

static const char *tokens_of(TransitionWriter *self, const JmtArc *arc, bool is_output)
{
    JmtModel *model = self->model;
    bool needs_classes = self->universe->has_classes && (is_output || jmt_arriving_classes(model, arc->node) > 1);
    Strings items = {0};
    for (size_t c = 0; c < model->classes.count; c++) {
        if (arc->tokens[c] > 0 && !needs_classes)
            return jmt_number(model, arc->tokens[c]);
        if (arc->tokens[c] > 0)
            PUSH(model->arena, items,
                 arena_format(model->arena, "%s: %.12g", model->classes.items[c]->name, arc->tokens[c]));
    }
    return jmt_joined(model, items);
}

static const char *end_of(TransitionWriter *self, const JmtArc *arc, bool is_output)
{
    return is_output ? jmt_way_in(self->universe, self->node, arc->node) : arc->node->name;
}

static const char *arcs_text(TransitionWriter *self, JmtArcs arcs, bool is_output, size_t wires)
{
    Arena *arena = self->model->arena;
    Strings items = {0};
    const char *first = arcs.count ? tokens_of(self, &arcs.items[0], is_output) : "0";
    bool has_all = arcs.count >= wires, are_alike = true;
    for (size_t i = 0; i < arcs.count; i++) {
        const char *tokens = tokens_of(self, &arcs.items[i], is_output);
        are_alike &= same(tokens, first);
        if (!has_all || !same(tokens, "1"))
            PUSH(arena, items, arena_format(arena, "%s: %s", end_of(self, &arcs.items[i], is_output), tokens));
    }
    if (arcs.count == 0 || (has_all && are_alike))
        return first;
    if (!has_all)
        PUSH(arena, items, "default: 0");
    return jmt_joined(self->model, items);
}

/* `port` is NULL for outputs. */
static void add_arcs(TransitionWriter *self, const char *parameter, size_t member, const char *port)
{
    const JmtNode *node = self->node;
    Map ends = {0};
    for (size_t m = 0; m < node->modes.count; m++) {
        JmtArcs arcs = arcs_of(&node->modes.items[m], member);
        for (size_t i = 0; i < arcs.count; i++) {
            const char *end = end_of(self, &arcs.items[i], !port);
            map_put(self->model->arena, &ends, end, arcs.items[i].node);
            jmt_wire(self->universe, node, port ? end : node->name, port ? port : end);
        }
    }
    if (ends.count == 0)
        return;
    for (size_t m = 0; m < node->modes.count; m++)
        self->values[m] = arcs_text(self, arcs_of(&node->modes.items[m], member), !port, ends.count);
    set_by_mode(self, parameter, "1");
}

void jmt_add_transition(JmtUniverse *self, const JmtNode *node)
{
    JmtModel *model = self->model;
    TransitionWriter writer = {self, model, node, jmt_star(self, node, node->name, "Transition"),
                               ARENA_NEW(model->arena, const char *, node->modes.count)};
    Strings names = {0};
    for (size_t m = 0; m < node->modes.count; m++) {
        PUSH(model->arena, names, node->modes.items[m].name);
        writer.values[m] = node->modes.items[m].time ? node->modes.items[m].time : "0s";
    }
    jmt_set(self, writer.star, "modes", names.count > 1 ? jmt_joined(model, names) : NULL);
    set_by_mode(&writer, "time", "0s");
    set_numbers(&writer, "servers", offsetof(JmtMode, servers), "1");
    set_numbers(&writer, "priority", offsetof(JmtMode, priority), "0");
    set_numbers(&writer, "weight", offsetof(JmtMode, weight), "1");
    add_arcs(&writer, "takes", offsetof(JmtMode, takes), node->name);
    add_arcs(&writer, "inhibit_at", offsetof(JmtMode, inhibitors),
             arena_format(model->arena, "%s.inhibit", node->name));
    add_arcs(&writer, "gives", offsetof(JmtMode, gives), NULL);
}
