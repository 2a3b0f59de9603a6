/* JSIM's places and transitions. */
#include "jmt_jsim.h"

#include <math.h>

enum { MOST_MODES = 1000 };

void jsim_read_place(JmtModel *model, JmtNode *node)
{
    const XmlElement *storage = jsim_section(node, "Storage"), *array = jsim_part(storage, "putStrategies");
    const XmlElement *order =
        jsim_common(model, node, array ? array : jsim_part(storage, "QueuePutStrategy"), jsim_type, "disciplines");
    if (same(jsim_type(order), "HeadStrategy"))
        node->discipline = "lifo";
    else if (order && !same(jsim_type(order), "TailStrategy"))
        jmt_refuse(model, order, "the discipline %s of the place '%s'", jsim_type(order), node->label);

    const XmlElement **capacities = jsim_by_class(model, jsim_part(storage, "capacities"));
    double *limits = ARENA_NEW(model->arena, double, model->classes.count);
    double capacity = jsim_limit(model, jsim_part(storage, "totalCapacity"));
    bool has_class_limit = false;
    for (size_t c = 0; c < model->classes.count; c++) {
        limits[c] = node->visits[c].arrives ? jsim_limit(model, capacities[c]) : INFINITY;
        has_class_limit |= isfinite(limits[c]);
    }
    if (isinf(capacity) && !has_class_limit)
        return;
    const XmlElement *rule = jsim_common(model, node, jsim_part(storage, "dropRules"), jsim_value, "drop rules");
    if (!rule || same(jsim_value(rule), "drop")) {
        node->capacity = capacity;
        node->class_capacity = has_class_limit ? limits : NULL;
    } else if (same(jsim_value(rule), "waiting queue")) {
        report_warning(model->diagnostics, CODE_NOT_MODELLED, rule->place,
                       "the capacity of '%s' is left out: tokens that JMT would keep waiting outside are in the place",
                       node->label);
    } else {
        jmt_refuse(model, rule, "the drop rule '%s' of the place '%s'", jsim_value(rule), node->label);
    }
}

/* A matrix has a vector for each node, and that has the tokens by class. */
static JmtArcs read_arcs(JmtModel *model, JmtNode *node, const XmlElement *matrix, bool are_outputs)
{
    JmtArcs arcs = {0};
    const XmlElement *vectors = jsim_part_at(matrix, 0);
    EACH_PART(vector, vectors) {
        const XmlElement **entries = jsim_by_class(model, jsim_part_at(vector, 1));
        JmtArc arc = {jmt_node_named(model, vector, jsim_value(jsim_part(vector, "stationName"))),
                      ARENA_NEW(model->arena, double, model->classes.count)};
        double sum = 0;
        for (size_t c = 0; c < model->classes.count; c++)
            sum += arc.tokens[c] = entries[c] ? jmt_parse(model, entries[c], jsim_value(entries[c]), 0, 1e6) : 0;
        if (!arc.node || sum == 0)
            continue;
        if (are_outputs ? arc.node->kind == JMT_SOURCE || arc.node->kind == JMT_TRANSITION
                        : arc.node->kind != JMT_PLACE)
            jmt_fault(model, vector, "'%s' cannot have this arc with '%s'", node->label, arc.node->label);
        else
            PUSH(model->arena, arcs, arc);
        if (are_outputs)
            jmt_add_link(model, vector, node, arc.node);
    }
    return arcs;
}

static double mode_number(JmtModel *model, const XmlElement *array, size_t index, double otherwise)
{
    const XmlElement *item = jsim_part_at(array, index);
    return item ? jmt_parse(model, item, jsim_value(item), -1, 1e9) : otherwise;
}

/* The same mode of several transitions keeps one name. */
static const char *mode_name(JmtModel *model, const char *label)
{
    const char *key = arena_format(model->arena, "mode %s", label);
    if (!map_get(&model->names, key))
        map_put(model->arena, &model->names, key, arena_string(model->arena, jmt_name(model, label)));
    return map_get(&model->names, key);
}

static JmtMode read_mode(JmtModel *model, JmtNode *node, const char *label, size_t index)
{
    const XmlElement *enabling = jsim_section(node, "Enabling"), *timing = jsim_section(node, "Timing");
    const XmlElement *firing = jsim_part(jsim_section(node, "Firing"), "firingOutcomes");
    const XmlElement *strategy = jsim_part_at(jsim_part(timing, "timingStrategies"), index);
    JmtMode mode = {label, mode_name(model, label), .servers = 1, .weight = 1};
    if (same(jsim_type(strategy), "ZeroServiceTimeStrategy")) {
        mode.priority = mode_number(model, jsim_part(timing, "firingPriorities"), index, 0);
        mode.weight = mode_number(model, jsim_part(timing, "firingWeights"), index, 1);
    } else {
        mode.time = jsim_law(model, node, strategy, JSIM_ANY_TIME).text;
        mode.servers = jsim_limit(model, jsim_part_at(jsim_part(timing, "numbersOfServers"), index));
    }
    mode.takes = read_arcs(model, node, jsim_part_at(jsim_part(enabling, "enablingConditions"), index), false);
    mode.inhibitors = read_arcs(model, node, jsim_part_at(jsim_part(enabling, "inhibitingConditions"), index), false);
    mode.gives = read_arcs(model, node, jsim_part_at(firing, index), true);
    return mode;
}

void jsim_read_transition(JmtModel *model, JmtNode *node)
{
    const XmlElement *timing = jsim_section(node, "Timing"), *names = jsim_part(timing, "modeNames");
    jsim_refuse_others(model, node, jsim_section(node, "Enabling"), "enablingConditions inhibitingConditions");
    jsim_refuse_others(model, node, timing,
                       "modeNames numbersOfServers timingStrategies firingPriorities firingWeights");
    if (jsim_part_at(names, MOST_MODES)) {
        jmt_refuse(model, names, "more than %d modes, at '%s'", MOST_MODES, node->label);
        return;
    }
    EACH_PART(name, names) {
        JmtMode mode = read_mode(model, node, jsim_value(name), node->modes.count);
        PUSH(model->arena, node->modes, mode);
    }
}
