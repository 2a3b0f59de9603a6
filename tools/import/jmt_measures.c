/* JMT's measures, as expressions of Orrery's metrics. Each function gives NULL for what cannot be measured. */
#include "jmt_universe.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>

#define ZERO "0"

typedef struct {
    JmtModel *model;
    const JmtMeasure *measure;
    const JmtClass *job_class; /* NULL for all */
} MeasureSubject;

typedef const char *OfNode(MeasureSubject of, JmtNode *node);

static MeasureSubject of_class(MeasureSubject of, const JmtClass *job_class)
{
    of.job_class = job_class;
    return of;
}

static bool is_zero(const char *term)
{
    return term && same(term, ZERO);
}

static const char *grouped(MeasureSubject of, const char *term)
{
    int depth = 0;
    for (const char *at = term; *at; at++) {
        depth += (*at == '(') - (*at == ')');
        if (*at == ' ' && depth == 0)
            return arena_format(of.model->arena, "(%s)", term);
    }
    return term;
}

static const char *product(MeasureSubject of, const char *a, char operation, const char *b)
{
    if (!a || !b || is_zero(a) || is_zero(b))
        return a && b ? ZERO : NULL;
    return same(b, "1") ? a : arena_format(of.model->arena, "%s %c %s", grouped(of, a), operation, grouped(of, b));
}

/* sum() skips a term that is undefined, like the latency at a sink that no job came to. */
static const char *total(MeasureSubject of, Strings terms)
{
    Strings kept = {0};
    for (size_t i = 0; i < terms.count; i++) {
        if (!terms.items[i])
            return NULL;
        if (!is_zero(terms.items[i]))
            PUSH(of.model->arena, kept, terms.items[i]);
    }
    if (kept.count < 2)
        return kept.count ? kept.items[0] : ZERO;
    return arena_format(of.model->arena, "sum(%s)", jmt_joined(of.model, kept));
}

static const char *plus(MeasureSubject of, const char *a, const char *b)
{
    if (!a || !b || is_zero(a) || is_zero(b))
        return !a || !b ? NULL : is_zero(a) ? b : a;
    return arena_format(of.model->arena, "%s + %s", a, b);
}

static bool comes_to(MeasureSubject of, const JmtNode *node)
{
    return of.job_class ? node->visits[of.job_class->index].arrives : node->is_reached;
}

/* A metric of one of the node's blocks, which may be NULL. */
static const char *metric(MeasureSubject of, JmtNode *node, const char *block, const char *name)
{
    if (!block || !comes_to(of, node))
        return ZERO;
    node->is_measured = true;
    bool by_class = of.job_class && jmt_arriving_classes(of.model, node) > 1;
    return by_class ? arena_format(of.model->arena, "%s.%s[%s]", block, name, of.job_class->name)
                    : arena_format(of.model->arena, "%s.%s", block, name);
}

/* The sum over the nodes of the region, or with NULL over all. */
static const char *over_nodes(MeasureSubject of, const JmtRegion *region, OfNode *term)
{
    Strings terms = {0};
    for (size_t i = 0; i < of.model->reached.count; i++) {
        JmtNode *node = of.model->reached.items[i];
        const char *own = !region || node->region == region ? term(of, node) : ZERO;
        if (!is_zero(own))
            PUSH(of.model->arena, terms, own);
    }
    return total(of, terms);
}

static bool serves(const JmtNode *node)
{
    return (node->kind == JMT_STATION || node->kind == JMT_DELAY) && !node->is_population;
}

/* ---- One node ---- */

static const char *jobs_at(MeasureSubject of, JmtNode *node)
{
    if (serves(node) || node->is_population || node->kind == JMT_PLACE)
        return metric(of, node, node->name, serves(node) ? "in_system" : node->is_population ? "thinking" : "tokens");
    if (node->kind == JMT_JOIN && comes_to(of, node))
        return NULL;
    return node->is_blocking ? metric(of, node, node->meter, "in_system")
                             : metric(of, node, isfinite(node->capacity) ? node->gate : NULL, "queue_length");
}

static const char *made_at(MeasureSubject of, JmtNode *node)
{
    Strings rates = {0};
    for (size_t c = 0; node->kind == JMT_SOURCE && c < of.model->classes.count; c++)
        if (node->visits[c].arrives && (!of.job_class || of.job_class->index == c))
            PUSH(of.model->arena, rates, arena_format(of.model->arena, "%s.rate", node->visits[c].source));
    return total(of, rates);
}

/* At a class switch, by the class that jobs come with. */
static const char *flow_through(MeasureSubject of, JmtNode *node)
{
    if (node->kind == JMT_SOURCE)
        return made_at(of, node);
    if (node->kind == JMT_TRANSITION || !comes_to(of, node))
        return node->kind == JMT_TRANSITION && node->is_reached ? NULL : ZERO;
    bool counts = serves(node) || node->is_population || node->kind == JMT_PLACE || node->kind == JMT_SINK;
    return metric(of, node, counts ? node->name : jmt_meter(of.model, node), "throughput");
}

static const char *switched_in(MeasureSubject of, JmtNode *node)
{
    Strings terms = {0};
    for (size_t c = 0; c < of.model->classes.count; c++) {
        const double *chances = node->visits[c].switches;
        if (chances && c != of.job_class->index && chances[of.job_class->index] > 0)
            PUSH(of.model->arena, terms,
                 product(of, flow_through(of_class(of, of.model->classes.items[c]), node), '*',
                         jmt_number(of.model, chances[of.job_class->index])));
    }
    return total(of, terms);
}

static const char *throughput_of(MeasureSubject of, JmtNode *node)
{
    if (node->kind != JMT_CLASS_SWITCH || !of.job_class)
        return flow_through(of, node);
    const double *chances = node->visits[of.job_class->index].switches;
    const char *staying = jmt_number(of.model, chances ? chances[of.job_class->index] : 0);
    return plus(of, product(of, flow_through(of, node), '*', staying), switched_in(of, node));
}

static const char *response_at(MeasureSubject of, JmtNode *node)
{
    if (serves(node) || node->kind == JMT_PLACE)
        return metric(of, node, node->name, "sojourn");
    const char *jobs = jobs_at(of, node);
    return !jobs || is_zero(jobs) ? jobs : product(of, jobs, '/', flow_through(of, node));
}

/* That of a delay is its number of jobs. */
static const char *utilization_of(MeasureSubject of, JmtNode *node)
{
    if (node->kind == JMT_DELAY || (node->kind == JMT_STATION && isinf(node->servers)))
        return jobs_at(of, node);
    return node->kind == JMT_STATION ? metric(of, node, node->name, "utilization") : NULL;
}

/* Under sharing, JMT counts all that a job takes beyond its own work. */
static const char *wait_at(MeasureSubject of, JmtNode *node)
{
    if (node->kind != JMT_STATION || !comes_to(of, node))
        return node->kind == JMT_DELAY || !comes_to(of, node) ? ZERO : response_at(of, node);
    if (!node->discipline || !ends_with(node->discipline, "ps"))
        return metric(of, node, node->name, "wait");
    const char *busy = product(of, utilization_of(of, node), '*', jmt_number(of.model, node->servers));
    return arena_format(of.model->arena, "%s - %s", response_at(of, node),
                        product(of, busy, '/', flow_through(of, node)));
}

static bool can_renege(MeasureSubject of, const JmtNode *node)
{
    for (size_t c = 0; c < of.model->classes.count; c++)
        if (node->visits[c].patience && (!of.job_class || of.job_class->index == c))
            return true;
    return false;
}

static bool can_drop(const JmtNode *node)
{
    return node->kind != JMT_FORK && node->when_full != JMT_BLOCKS &&
           (isfinite(node->capacity) || node->class_capacity);
}

static const char *arrivals_at(MeasureSubject of, JmtNode *node)
{
    Text served = {of.model->arena};
    text_add(&served, "1");
    if (can_drop(node))
        text_format(&served, " - %s", metric(of, node, node->name, "loss"));
    if (node->balk || can_renege(of, node))
        text_format(&served, " - %s", metric(of, node, node->name, "abandonment"));
    return product(of, flow_through(of, node), '/', text_string(&served));
}

static const char *turned_away_at(MeasureSubject of, JmtNode *node)
{
    return can_drop(node) ? product(of, metric(of, node, node->name, "loss"), '*', arrivals_at(of, node)) : ZERO;
}

static const char *drops_at(MeasureSubject of, JmtNode *node)
{
    return node->orbit ? ZERO : turned_away_at(of, node);
}

static const char *retrials_at(MeasureSubject of, JmtNode *node)
{
    return metric(of, node, node->orbit, "throughput");
}

static const char *orbit_of(MeasureSubject of, JmtNode *node)
{
    return metric(of, node, node->orbit, "in_system");
}

/* Orrery counts balking and reneging together. */
static const char *giving_up_at(MeasureSubject of, JmtNode *node, bool is_balking)
{
    if (node->balk && can_renege(of, node))
        return NULL;
    if (is_balking ? !node->balk : !can_renege(of, node))
        return ZERO;
    return product(of, metric(of, node, node->name, "abandonment"), '*', arrivals_at(of, node));
}

static const char *balking_at(MeasureSubject of, JmtNode *node)
{
    return giving_up_at(of, node, true);
}

static const char *reneging_at(MeasureSubject of, JmtNode *node)
{
    return giving_up_at(of, node, false);
}

static const char *firings_of(MeasureSubject of, JmtNode *node)
{
    if (node->kind != JMT_TRANSITION || !node->is_reached)
        return NULL;
    return of.measure->mode && node->modes.count > 1
               ? arena_format(of.model->arena, "%s.throughput[%s]", node->name, of.measure->mode->name)
               : arena_format(of.model->arena, "%s.throughput", node->name);
}

static const char *jobs_forked_at(MeasureSubject of, JmtNode *fork)
{
    if (fork->kind != JMT_FORK || fork->joins.count == 0 || !comes_to(of, fork) ||
        (of.job_class && jmt_arriving_classes(of.model, fork) > 1))
        return NULL;
    jmt_need_permit(of.model, fork);
    return plus(of, arena_format(of.model->arena, "%s.in_use", fork->permit), jobs_at(of, fork));
}

static const char *time_forked_at(MeasureSubject of, JmtNode *fork)
{
    const char *jobs = jobs_forked_at(of, fork);
    return jobs ? product(of, jobs, '/', metric(of, fork, fork->gate, "throughput")) : NULL;
}

static const char *ending_at(MeasureSubject of, JmtNode *node)
{
    return node->kind == JMT_SINK ? flow_through(of, node) : ZERO;
}

static const char *latency_at(MeasureSubject of, JmtNode *node)
{
    return node->kind == JMT_SINK ? metric(of, node, node->name, "latency") : ZERO;
}

/* By Little's law, the jobs that are on their way to it. */
static const char *bound_for(MeasureSubject of, JmtNode *node)
{
    return product(of, ending_at(of, node), '*', latency_at(of, node));
}

/* ---- Regions ---- */

static bool takes_door(MeasureSubject of, const JmtNode *node, bool drops)
{
    return node->region && (!of.job_class || node->region->drops[of.job_class->index] == drops);
}

static const char *waiting_outside(MeasureSubject of, JmtNode *node)
{
    return takes_door(of, node, false) ? metric(of, node, node->waiting_door, "queue_length") : ZERO;
}

static const char *admitted_at(MeasureSubject of, JmtNode *node)
{
    return takes_door(of, node, true) ? metric(of, node, node->dropping_door, "throughput") : ZERO;
}

static const char *entering_at(MeasureSubject of, JmtNode *node)
{
    if (!node->region->needs)
        return NULL;
    return plus(of, takes_door(of, node, false) ? metric(of, node, node->waiting_door, "throughput") : ZERO,
                admitted_at(of, node));
}

static const char *shut_out_at(MeasureSubject of, JmtNode *node)
{
    const char *admitted = admitted_at(of, node), *loss = metric(of, node, node->dropping_door, "loss");
    if (is_zero(admitted))
        return ZERO;
    return product(of, product(of, admitted, '*', loss), '/', arena_format(of.model->arena, "1 - %s", loss));
}

/* ---- The system ---- */

static bool can_be_lost(MeasureSubject of)
{
    for (size_t i = 0; i < of.model->reached.count; i++) {
        const JmtNode *node = of.model->reached.items[i];
        bool is_shut_out = node->dropping_door && node->region->drops[of.job_class->index];
        if (comes_to(of, node) &&
            (is_shut_out || (can_drop(node) && !node->orbit) || node->balk || can_renege(of, node)))
            return true;
    }
    return false;
}

static const char *all_jobs_at(MeasureSubject of, JmtNode *node)
{
    return plus(of, plus(of, jobs_at(of, node), orbit_of(of, node)), waiting_outside(of, node));
}

/* The sum over the classes that are closed, or over those that are open. */
static const char *over_classes(MeasureSubject of, bool are_closed, const char *(*term)(MeasureSubject of))
{
    Strings terms = {0};
    for (size_t c = 0; c < of.model->classes.count; c++)
        if (of.model->classes.items[c]->is_closed == are_closed)
            PUSH(of.model->arena, terms, term(of_class(of, of.model->classes.items[c])));
    return total(of, terms);
}

static const char *system_jobs(MeasureSubject of)
{
    const JmtClass *own = of.job_class;
    if (!own)
        return plus(of, over_classes(of, false, system_jobs), over_classes(of, true, system_jobs));
    if (own->is_closed && !own->is_changed && !jmt_has_kind(of.model, JMT_TRANSITION) && !can_be_lost(of))
        return own->varied_population ? own->varied_population : jmt_number(of.model, own->population);
    if (jmt_has_kind(of.model, JMT_FORK)) /* the stations would count each piece */
        return own->is_closed || own->is_changed ? NULL : over_nodes(of, NULL, bound_for);
    return over_nodes(of, NULL, all_jobs_at);
}

static const char *cycles(MeasureSubject of)
{
    const JmtClass *own = of.job_class;
    if (!own->reference)
        return ZERO;
    return product(of, flow_through(of, own->reference), '/',
                   jmt_number(of.model, own->reference_visits > 0 ? own->reference_visits : 1));
}

/* Where classes change, a job or a cycle counts for each class that it has had. */
static const char *system_throughput(MeasureSubject of)
{
    const JmtClass *own = of.job_class;
    if (!own)
        return plus(of, over_nodes(of, NULL, ending_at), over_classes(of, true, cycles));
    if (!own->is_changed)
        return own->is_closed ? cycles(of) : over_nodes(of, NULL, ending_at);
    return plus(of, own->is_closed ? cycles(of) : over_nodes(of, NULL, made_at), over_nodes(of, NULL, switched_in));
}

static const char *system_response(MeasureSubject of)
{
    const JmtClass *own = of.job_class;
    if (own && (own->is_closed || own->is_changed))
        return product(of, system_jobs(of), '/', system_throughput(of));
    const char *closed = own ? ZERO : over_classes(of, true, system_jobs);
    const char *latencies = over_nodes(of, NULL, latency_at);
    if (is_zero(closed) && !starts_with(latencies, "sum("))
        return latencies;
    return product(of, plus(of, over_nodes(of, NULL, bound_for), closed), '/', system_throughput(of));
}

static const char *residence_at(MeasureSubject of, JmtNode *node)
{
    return product(of, jobs_at(of, node), '/', system_throughput(of));
}

static const char *system_drops(MeasureSubject of)
{
    return plus(of, over_nodes(of, NULL, drops_at), over_nodes(of, NULL, shut_out_at));
}

static const char *system_balking(MeasureSubject of)
{
    return over_nodes(of, NULL, balking_at);
}

static const char *system_reneging(MeasureSubject of)
{
    return over_nodes(of, NULL, reneging_at);
}

static const char *system_retrials(MeasureSubject of)
{
    return over_nodes(of, NULL, retrials_at);
}

static const char *system_power(MeasureSubject of)
{
    return product(of, system_throughput(of), '/', system_response(of));
}

static const char *region_jobs(MeasureSubject of)
{
    return over_nodes(of, of.measure->region, jobs_at);
}

static const char *region_throughput(MeasureSubject of)
{
    return over_nodes(of, of.measure->region, entering_at);
}

static const char *region_response(MeasureSubject of)
{
    return product(of, region_jobs(of), '/', region_throughput(of));
}

static const char *region_residence(MeasureSubject of)
{
    return product(of, region_jobs(of), '/', system_throughput(of));
}

static const char *region_drops(MeasureSubject of)
{
    return over_nodes(of, of.measure->region, shut_out_at);
}

/* Some have had several names. */
static const struct MeasureKind {
    const char *type, *zero;
    OfNode *of_node;
    const char *(*of_region)(MeasureSubject of), *(*of_system)(MeasureSubject of);
} measure_kinds[] = {
    {"Number of Customers", "0", jobs_at, region_jobs},
    {"Customer Number", "0", jobs_at, region_jobs},
    {"Queue Length", "0", jobs_at, region_jobs},
    {"Queue Time", "0s", wait_at},
    {"Response Time", "0s", response_at, region_response},
    {"Residence Time", "0s", residence_at, region_residence},
    {"Utilization", "0", utilization_of},
    {"Throughput", "0/s", throughput_of, region_throughput},
    {"Arrival Rate", "0/s", arrivals_at},
    {"Drop Rate", "0/s", drops_at, region_drops},
    {"Balking Rate", "0/s", balking_at},
    {"Reneging Rate", "0/s", reneging_at},
    {"Retrial Rate", "0/s", retrials_at},
    {"Retrial Orbit Size", "0", orbit_of},
    {"Firing Throughput", "0/s", firings_of},
    {"Response Time per Sink", "0s", latency_at},
    {"Throughput per Sink", "0/s", ending_at},
    {"Fork Join Number of Customers", "0", jobs_forked_at},
    {"Fork Join Response Time", "0s", time_forked_at},
    {"System Number of Customers", "0", .of_system = system_jobs},
    {"System Customer Number", "0", .of_system = system_jobs},
    {"System Response Time", "0s", .of_system = system_response},
    {"System Throughput", "0/s", .of_system = system_throughput},
    {"System Drop Rate", "0/s", .of_system = system_drops},
    {"System Balking Rate", "0/s", .of_system = system_balking},
    {"System Reneging Rate", "0/s", .of_system = system_reneging},
    {"System Retrial Rate", "0/s", .of_system = system_retrials},
    {"System Power", "0", .of_system = system_power},
};

static const char *value_of(MeasureSubject of)
{
    const JmtMeasure *measure = of.measure;
    for (size_t i = 0; i < COUNT_OF(measure_kinds); i++) {
        const struct MeasureKind *kind = &measure_kinds[i];
        if (strcasecmp(kind->type, measure->type) != 0)
            continue;
        const char *value = NULL;
        if (kind->of_system)
            value = kind->of_system(of);
        else if (measure->region && kind->of_region)
            value = kind->of_region(of);
        else if (measure->node)
            value = kind->of_node(of, measure->node);
        return is_zero(value) ? kind->zero : value;
    }
    return NULL;
}

/* A name is filled in where it has braces, so those are doubled. One that comes twice gets a number. */
static const char *metric_name(JmtUniverse *self, const char *label)
{
    Arena *arena = self->model->arena;
    Text text = {arena};
    for (; *label; label++)
        text_format(&text,
                    *label == '{'   ? "{{"
                    : *label == '}' ? "}}"
                                    : "%c",
                    (unsigned char)*label < ' ' ? ' ' : *label);
    const char *name = arena_format(arena, "measure[%s]", text_string(&text));
    for (size_t *uses = map_get(&self->known, name); map_get(&self->known, name);)
        name = arena_format(arena, "measure[%s %zu]", text_string(&text), ++*uses + 1);
    map_put(arena, &self->known, name, ARENA_NEW(arena, size_t, 1));
    return name;
}

/* An export keeps the note that says whether theory's answer is exact, but would bring a form for each class along. */
static bool is_export(const JmtUniverse *self, const char *value)
{
    bool is_path = strchr(value, '.') && !strpbrk(value, " (") && !isdigit((unsigned char)*value);
    return is_path && (!self->has_classes || ends_with(value, "]"));
}

void jmt_add_metrics(JmtUniverse *self)
{
    JmtModel *model = self->model;
    for (size_t i = 0; i < model->measures.count && !jmt_is_too_large(self); i++) {
        const JmtMeasure *measure = &model->measures.items[i];
        const char *value = value_of((MeasureSubject){model, measure, measure->job_class});
        if (!value) {
            report_warning(model->diagnostics, CODE_NOT_MODELLED, measure->element->place,
                           "the measure '%s' is left out: Orrery has nothing for JMT's '%s' there", measure->name,
                           measure->type);
            continue;
        }
        JmtLine *line = jmt_line(self, &self->metrics, "metric", measure->element);
        jmt_set(self, line, "name", metric_name(self, measure->name));
        jmt_set(self, line, is_export(self, value) ? "from" : "value", value);
    }
}
