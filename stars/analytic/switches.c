/* The stand-ins for Branch, RoundRobin, Switch and Router, which give the share of a kind that takes a wire, and for
 * ClassSwitch and Assign. */
#include "logic/class_weights.h"
#include "methods/analytic/next_hops.h"
#include "stand_in.h"
#include "theory/queues/job_stream.h"

#include <stdlib.h>
#include <string.h>

typedef enum { BY_PRIORITY, BY_CLASS } AnalyticSwitchKey;

typedef struct {
    OrrBus out;
    OrrOutput other;
    OrrNested weights;
    ClassWeights shares;
    AnalyticSwitchKey key;
} Splitter;

/* clang-format off */
#define SPLITTER_INPUTS ORR_INPUTS({"in", orr_release})
#define SPLITTER_OUTPUT {"out", ORR_FIELD(Splitter, out)}
/* clang-format on */

static void join(Splitter *self, const OrrNodeClass *node_class)
{
    orr_join_network(self, node_class);
    if (self->out.count == 0)
        orr_fail(self, NULL, "nothing is wired to 'out'; connect out[0], out[1] and so on");
}

/* ---- Branch and RoundRobin ---- */

static double weighted_share(OrrNode *node, const OrrJobKind *kind, const char *output, size_t slot)
{
    (void)output;
    const Splitter *self = node->star;
    return weights_share(require_weights(self, &self->shares, kind->job_class), slot);
}

static void setup_branch(void *star)
{
    static const OrrNodeClass node_class = {.share = weighted_share};
    Splitter *self = star;
    join(self, &node_class);
    self->shares = read_output_weights(star, &self->weights, &self->out);
}

const OrrStarClass analytic_branch = {
    .name = "AnalyticBranch",
    .doc = "A Branch by queueing theory: it thins a stream at random.",
    .size = sizeof(Splitter),
    .bindings = ORR_BINDINGS({"weights", ORR_FIELD(Splitter, weights)}),
    .inputs = SPLITTER_INPUTS,
    .outputs = ORR_OUTPUTS(SPLITTER_OUTPUT),
    .setup = setup_branch,
    STANDS_IN_FOR("Branch"),
};

static void setup_round_robin(void *star)
{
    static const OrrNodeClass node_class = {.share = weighted_share, .takes_turns = true};
    Splitter *self = star;
    join(self, &node_class);
    self->shares = read_output_weights(star, &self->weights, &self->out);
}

const OrrStarClass analytic_round_robin = {
    .name = "AnalyticRoundRobin",
    .doc = "A RoundRobin by queueing theory: it makes Erlang streams of a Poisson one.",
    .size = sizeof(Splitter),
    .inputs = SPLITTER_INPUTS,
    .outputs = ORR_OUTPUTS(SPLITTER_OUTPUT),
    .setup = setup_round_robin,
    STANDS_IN_FOR("RoundRobin"),
};

/* ---- ClassSwitch ---- */

typedef struct {
    OrrNested matrix;
    OrrOutput out;
    ClassWeights new_classes;
} AnalyticClassSwitch;

static double class_share(OrrNode *node, const OrrJobKind *kind, uint32_t job_class)
{
    const AnalyticClassSwitch *self = node->star;
    return weights_share(weights_of_class(&self->new_classes, kind->job_class), job_class);
}

static void setup_class_switch(void *star)
{
    static const OrrNodeClass node_class = {.class_share = class_share};
    AnalyticClassSwitch *self = star;
    orr_join_network(star, &node_class);
    self->new_classes = read_class_matrix(star, &self->matrix);
}

const OrrStarClass analytic_class_switch = {
    .name = "AnalyticClassSwitch",
    .doc = "A ClassSwitch by queueing theory: the classes that a closed population can take make one chain.",
    .size = sizeof(AnalyticClassSwitch),
    .bindings = ORR_BINDINGS({"matrix", ORR_FIELD(AnalyticClassSwitch, matrix)}),
    .inputs = SPLITTER_INPUTS,
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(AnalyticClassSwitch, out)}),
    .setup = setup_class_switch,
    STANDS_IN_FOR("ClassSwitch"),
};

/* ---- Assign ---- */

typedef struct {
    OrrSymbol job_class;
    OrrOutput out;
} AnalyticAssign;

static double assigned_share(OrrNode *node, const OrrJobKind *kind, uint32_t job_class)
{
    (void)kind;
    return job_class == ((const AnalyticAssign *)node->star)->job_class.number;
}

static void setup_assign(void *star)
{
    static const OrrNodeClass changing = {.class_share = assigned_share}, passing = {0};
    orr_join_network(star, orr_given(star, "job_class") ? &changing : &passing);
}

const OrrStarClass analytic_assign = {
    .name = "AnalyticAssign",
    .doc = "An Assign by queueing theory: it changes the class of jobs, and nothing else.",
    .size = sizeof(AnalyticAssign),
    .bindings = ORR_BINDINGS({"job_class", ORR_FIELD(AnalyticAssign, job_class)}),
    .inputs = SPLITTER_INPUTS,
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(AnalyticAssign, out)}),
    .setup = setup_assign,
    STANDS_IN_FOR("Assign"),
};

/* ---- Switch ---- */

/* A class goes to the slot of its name, or else is read as a number. The slot count stands for none. */
static size_t slot_for(const Splitter *self, const OrrJobKind *kind)
{
    const char *name = orr_symbol_name(self, "job_class", kind->job_class);
    char *end = NULL;
    long long number = self->key == BY_PRIORITY ? kind->priority : strtoll(name, &end, 10);
    for (size_t slot = self->out.count; slot-- > 0;) {
        const char *label = self->out.labels ? self->out.labels[slot] : NULL;
        if (label ? self->key == BY_CLASS && strcmp(label, name) == 0 : (long long)slot == number && !(end && *end))
            return slot;
    }
    return self->out.count;
}

static double switched_share(OrrNode *node, const OrrJobKind *kind, const char *output, size_t slot)
{
    const Splitter *self = node->star;
    size_t chosen = slot_for(self, kind);
    if (chosen == self->out.count && !orr_is_wired(&self->other))
        orr_fail(self, "key", "there is no output for jobs of priority %lld and class '%s'; wire 'other' to catch them",
                 (long long)kind->priority, orr_symbol_name(self, "job_class", kind->job_class));
    return chosen == (strcmp(output, "other") == 0 ? self->out.count : slot);
}

static void setup_switch(void *star)
{
    static const OrrNodeClass node_class = {.share = switched_share};
    join(star, &node_class);
}

const OrrStarClass analytic_switch = {
    .name = "AnalyticSwitch",
    .doc = "A Switch by queueing theory: it parts the kinds of job in a stream.",
    .size = sizeof(Splitter),
    .bindings = ORR_BINDINGS({"key", ORR_FIELD(Splitter, key), .required = true}),
    .inputs = SPLITTER_INPUTS,
    .outputs = ORR_OUTPUTS(SPLITTER_OUTPUT, {"other", ORR_FIELD(Splitter, other), .optional = true}),
    .setup = setup_switch,
    STANDS_IN_FOR("Switch"),
};

/* ---- Router ---- */

typedef struct {
    OrrSymbol address;
    enum { ROUTING_SHORTEST, ROUTING_ECMP, ROUTING_ADAPTIVE } routing;
    OrrBus out;
    OrrOutput clients, servers;
    const OrrNetwork *topology;
    OrrAnswer unroutable;
} AnalyticRouter;

static double routed_share(OrrNode *node, const OrrJobKind *kind, const char *output, size_t slot)
{
    const AnalyticRouter *self = node->star;
    if (kind->destination == self->address.number)
        return strcmp(output, "clients") == 0;
    OrrNextHops next =
        next_hops_taken(self->topology, self->address.number, kind->destination, self->routing == ROUTING_ECMP);
    for (size_t i = 0; i < next.count && strcmp(output, "out") == 0; i++)
        if (orr_network_hop(self->topology, next.links[i])->slot == slot)
            return 1 / (double)next.count;
    return 0;
}

static void report_router(OrrNode *node)
{
    AnalyticRouter *self = node->star;
    double lost = 0;
    for (size_t i = 0; i < node->visits.count; i++) {
        const OrrNodeVisit *visit = node->visits.items[i];
        if (visit->routed > 0 || visit->rate == 0)
            continue;
        if (lost == 0)
            orr_warn_as(self, "no-route", NULL,
                        "there is no route from '%s' to '%s', so that traffic is lost; see traffic.unroutable",
                        orr_symbol_name(self, "address", self->address.number),
                        orr_symbol_name(self, "address", visit->kind->destination));
        lost += visit->rate;
    }
    self->unroutable = orr_answer(lost * orr_measured_seconds(self), orr_rate_basis(node, &node->history));
}

/* Jobs take tied links in turn, which is smoother than the random split that the rounds assume. A flow of
 * packets takes just one of them, by a hash. */
static void solve_router(OrrNode *node, bool is_last_round)
{
    (void)is_last_round;
    if (((const AnalyticRouter *)node->star)->routing == ROUTING_ECMP)
        node->departures = job_stream_general(node->arrivals.rate, node->arrivals.scv);
    if (node_has_trait(node, TRAIT_TURNS) && node_has_trait(node, TRAIT_CONNECTIONS))
        node->onward.rates_exact = node->onward.ages_exact = false;
}

static const OrrNodeClass router_node = {.share = routed_share, .solve = solve_router, .report = report_router};

/* clang-format off */
#define ROUTER_METRICS ORR_METRICS({"unroutable", ORR_FIELD(AnalyticRouter, unroutable), .detail = true, \
                                    .doc = "Packets expected to be lost for want of a route"})
/* clang-format on */

static const OrrMetrics shared_metrics = ROUTER_METRICS;

static void setup_router(void *star)
{
    AnalyticRouter *self = star;
    OrrNode *node = orr_join_network(star, &router_node);
    if (self->routing == ROUTING_ECMP)
        node_add_trait(node, TRAIT_TURNS);
    if (self->address.number == 0)
        orr_fail(star, "address", "a router needs an address, such as address=\"A\"");
    if (self->routing == ROUTING_ADAPTIVE)
        orr_fail_as(star, "wrong-method", "routing",
                    "there is no formula for adaptive routing; use TFA, or simulation");
    self->topology = orr_network(star);
    orr_share_metrics(star, &shared_metrics, self, "traffic");
}

const OrrStarClass analytic_router = {
    .name = "AnalyticRouter",
    .doc = "A Router by queueing theory: flows follow its routes, and ECMP splits them evenly.",
    .size = sizeof(AnalyticRouter),
    .bindings = ORR_BINDINGS({"address", ORR_FIELD(AnalyticRouter, address)},
                             {"routing", ORR_FIELD(AnalyticRouter, routing), .note = "adaptive has no formula"},
                             ORR_IRRELEVANT("convergence")),
    .inputs = ORR_INPUTS({"in", orr_release}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(AnalyticRouter, out), .optional = true},
                           {"clients", ORR_FIELD(AnalyticRouter, clients), .optional = true},
                           {"servers", ORR_FIELD(AnalyticRouter, servers), .optional = true}),
    .metrics = ROUTER_METRICS,
    .setup = setup_router,
    STANDS_IN_FOR("Router"),
};
