/* The queues, servers and joins of JSIM's nodes. */
#include "jmt_jsim.h"

#include <math.h>

enum { LONGEST_BALKING_LINE = 1000 };

static bool has_priorities(const JmtModel *model, const JmtNode *node)
{
    const JmtClass *first = NULL;
    for (size_t c = 0; c < model->classes.count; c++) {
        if (!node->visits[c].arrives)
            continue;
        first = first ? first : model->classes.items[c];
        if (first->priority != model->classes.items[c]->priority)
            return true;
    }
    return false;
}

/* JMT has each of these with "Priority" after its name too. */
static const struct {
    const char *type, *discipline;
    bool is_preemptive;
} disciplines[] = {
    {"TailStrategy", "fifo"},   {"FCFSPRStrategy", "fifo", true},
    {"HeadStrategy", "lifo"},   {"LCFSPRStrategy", "lifo", true},
    {"SJFStrategy", "sjf"},     {"SRPTStrategy", "sjf", true},
    {"RandStrategy", "random"}, {"SEPTStrategy", "sept"},
    {"LEPTStrategy", "lept"},   {"EPSStrategy", "ps"},
    {"DPSStrategy", "dps"},     {"GPSStrategy", "gps"},
};

static void read_discipline(JmtModel *model, JmtNode *node, const XmlElement *array)
{
    const XmlElement *strategy = jsim_common(model, node, array, jsim_type, "disciplines");
    const char *type = jsim_type(strategy);
    bool by_priority = ends_with(type, "Priority") && has_priorities(model, node);
    for (size_t i = 0; strategy && i < COUNT_OF(disciplines); i++) {
        bool is_fifo = same(disciplines[i].discipline, "fifo");
        if (starts_with(type, disciplines[i].type) && (is_fifo || !by_priority)) {
            node->discipline = by_priority ? "priority" : is_fifo ? NULL : disciplines[i].discipline;
            node->is_preemptive = node->discipline && disciplines[i].is_preemptive;
            return;
        }
    }
    if (strategy)
        jmt_refuse(model, strategy, "the discipline %s of '%s'", type, node->label);
}

static void read_weights(JmtModel *model, JmtNode *node, const XmlElement *array)
{
    const XmlElement **weights = jsim_by_class(model, array);
    for (size_t c = 0; c < model->classes.count; c++)
        if (node->visits[c].arrives)
            node->visits[c].weight =
                jmt_number(model, weights[c] ? jmt_parse(model, weights[c], jsim_value(weights[c]), 1e-12, 1e12) : 1);
}

static void require_ones(JmtModel *model, const JmtNode *node, const XmlElement *array, const char *one,
                         const char *what)
{
    const XmlElement **items = jsim_by_class(model, array);
    for (size_t c = 0; c < model->classes.count; c++)
        if (node->visits[c].arrives && items[c] && !same(jsim_value(items[c]), one))
            jmt_refuse(model, items[c], "%s, at '%s'", what, node->label);
}

static void read_servers(JmtModel *model, JmtNode *node, const XmlElement *section)
{
    const XmlElement *types = jsim_part(section, "serverNames"), *servers = jsim_part(section, "maxJobs");
    node->servers = servers ? jsim_limit(model, servers) : 1;
    if (jsim_part_at(types, 1))
        jmt_refuse(model, types, "servers of several types, at '%s'", node->label);
    else
        require_ones(model, node, jsim_part_at(jsim_part(section, "serverCompatibilities"), 0), "true",
                     "a class that its servers cannot serve");
    require_ones(model, node, jsim_part(section, "numberOfVisits"), "1", "a number of visits other than 1");
    require_ones(model, node, jsim_part(section, "classParallelism"), "1", "jobs that take several servers");
    if (same(jmt_attribute(section, "className"), "PSServer")) {
        node->discipline = "ps";
        read_discipline(model, node, jsim_part(section, "PSStrategy"));
        if (node->discipline && !same(node->discipline, "ps"))
            read_weights(model, node, jsim_part(section, "serviceWeights"));
    } else {
        read_discipline(model, node, jsim_part(jsim_section(node, "Queue"), "QueuePutStrategy"));
    }
}

void jsim_read_service(JmtModel *model, JmtNode *node)
{
    const XmlElement *section = jsim_section(node, NULL), *array = jsim_part(section, "ServiceStrategy");
    jsim_refuse_others(model, node, section,
                       "maxJobs numberOfVisits ServiceStrategy ServerStrategy PSStrategy serviceWeights serverNames "
                       "classParallelism serversPerServerType serverCompatibilities schedulingPolicy");
    if (node->kind == JMT_STATION)
        read_servers(model, node, section);
    /* A time can follow the load only if it is drawn once, when the job starts. */
    bool is_drawn_at_start =
        !node->is_preemptive && !(node->discipline && word_index("sjf sept lept", node->discipline) >= 0);
    JsimUse use = is_drawn_at_start ? JSIM_SERVICE : JSIM_ANY_TIME;
    const XmlElement **strategies = jsim_by_class(model, array ? array : jsim_part(section, "ServerStrategy"));
    for (size_t c = 0; c < model->classes.count; c++)
        if (node->visits[c].arrives)
            node->visits[c].time = jsim_law(model, node, strategies[c], use);
}

/* Each range holds from its number of waiting jobs up to the next one's. Nobody balks at an empty line. */
static const char *read_balking(JmtModel *model, const JmtNode *node, const XmlElement *strategy)
{
    if (same(jsim_value(jsim_part(strategy, "priorityActivated")), "true") && has_priorities(model, node))
        jmt_refuse(model, strategy, "balking by priority, at '%s'", node->label);
    const XmlElement *ranges = jsim_part_at(jsim_part_at(strategy, 0), 0);
    Strings chances = {0};
    PUSH(model->arena, chances, "0");
    EACH_PART(range, ranges) {
        size_t from = (size_t)fmax(jsim_number(model, range, "from", 0, LONGEST_BALKING_LINE), 1);
        for (const char *last = chances.items[chances.count - 1]; chances.count < from;)
            PUSH(model->arena, chances, last);
        if (chances.count > from + 1)
            jmt_fault(model, range, "the ranges of balking at '%s' are not in order", node->label);
        chances.count = from;
        PUSH(model->arena, chances, jmt_number(model, jsim_number(model, range, "function", 0, 1)));
    }
    return jmt_joined(model, chances);
}

static void read_impatience(JmtModel *model, JmtNode *node, const XmlElement *array)
{
    const XmlElement **items = jsim_by_class(model, array);
    const char *balk = NULL;
    for (size_t c = 0; c < model->classes.count; c++) {
        if (!node->visits[c].arrives)
            continue;
        const char *type = jsim_part_at(items[c], 0) ? jsim_type(items[c]) : "", *own = "";
        const XmlElement *inner = jsim_part_at(items[c], 0);
        if (same(type, "Reneging"))
            node->visits[c].patience =
                jsim_law(model, node, ends_with(jsim_type(inner), "Strategy") ? inner : items[c], JSIM_ANY_TIME).text;
        else if (same(type, "Balking"))
            own = read_balking(model, node, items[c]);
        else if (*type)
            jmt_refuse(model, items[c], "the impatience %s at '%s'", type, node->label);
        if (balk && !same(balk, own))
            jmt_refuse(model, array, "balking that differs by class, at '%s'", node->label);
        balk = own;
    }
    node->balk = balk && *balk ? balk : NULL;
}

static void read_retrials(JmtModel *model, JmtNode *node, const XmlElement *array)
{
    const XmlElement **strategies = jsim_by_class(model, array);
    node->when_full = JMT_RETRIES;
    for (size_t c = 0; c < model->classes.count; c++)
        if (node->visits[c].arrives)
            node->visits[c].retrial = jsim_law(model, node, strategies[c], JSIM_ANY_TIME).text;
}

static void read_drop_rule(JmtModel *model, JmtNode *node, const XmlElement *queue, double size)
{
    const XmlElement *rule = jsim_common(model, node, jsim_part(queue, "dropStrategies"), jsim_value, "drop rules");
    const char *word = rule ? jsim_value(rule) : "drop";
    if (same(jsim_value(jsim_part(queue, "drop")), "false")) /* of the earliest releases */
        word = "waiting queue";
    /* What does not fit waits in a second line in front of the first, and counts as present. */
    if (same(word, "waiting queue") && !node->discipline && size >= node->servers)
        return;
    if (node->kind != JMT_STATION || size < node->servers) {
        jmt_refuse(model, queue, "a capacity of %g at '%s', which %s", size, node->label,
                   node->kind == JMT_STATION ? "has more servers than that" : "is no queueing station");
        return;
    }
    node->capacity = size;
    if (same(word, "BAS blocking"))
        node->when_full = JMT_BLOCKS;
    else if (same(word, "retrial"))
        read_retrials(model, node, jsim_part(queue, "retrialDistributions"));
    else if (!same(word, "drop"))
        jmt_refuse(model, rule ? rule : queue, "the drop rule '%s' of '%s', with the discipline %s", word, node->label,
                   node->discipline ? node->discipline : "fifo");
}

void jsim_read_queue(JmtModel *model, JmtNode *node)
{
    const XmlElement *queue = jsim_section(node, "Queue");
    jsim_refuse_others(model, node, queue,
                       "size drop dropStrategies retrialDistributions FCFSstrategy QueuePutStrategy Impatience");
    EACH_CHILD(parameter, queue, "parameter")
        if (strstr(jmt_attribute(parameter, "classPath"), "QueueGetStrategies") && node->kind == JMT_STATION &&
            !same(jsim_type(parameter), "FCFSstrategy"))
            jmt_refuse(model, parameter, "the %s of '%s'", jsim_type(parameter), node->label);
    double size = jsim_limit(model, jsim_part(queue, "size"));
    /* Nothing ever waits at a node that takes no time. */
    bool can_fill = node->kind == JMT_STATION || node->kind == JMT_DELAY || isfinite(node->capacity);
    if (isfinite(size) && can_fill)
        read_drop_rule(model, node, queue, size);
    if (node->kind == JMT_STATION)
        read_impatience(model, node, jsim_part(queue, "Impatience"));
}

static const char *required_tasks(const XmlElement *strategy)
{
    return same(jsim_type(strategy), "PartialJoin") ? jsim_value(jsim_part(strategy, "numRequired"))
                                                    : jsim_type(strategy);
}

void jsim_read_join(JmtModel *model, JmtNode *node)
{
    const XmlElement *array = jsim_part(jsim_section(node, "Join"), "JoinStrategy");
    const XmlElement *strategy = jsim_common(model, node, array, required_tasks, "joins");
    if (same(jsim_type(strategy), "PartialJoin"))
        node->quorum = fmax(jsim_number(model, strategy, "numRequired", -1, 1000), 0);
    else if (strategy && !same(jsim_type(strategy), "NormalJoin"))
        jmt_refuse(model, strategy, "the strategy '%s' of the join '%s'", jmt_attribute(strategy, "name"), node->label);
}
