/* The stand-ins for Fork and Join. */
#include "methods/analytic/forks.h"
#include "stand_in.h"

/* ---- Fork ---- */

typedef struct {
    int64_t copies;
    OrrBus out;
} AnalyticFork;

static void setup_fork(void *star)
{
    static const OrrNodeClass node_class = {0};
    AnalyticFork *self = star;
    fork_declare(orr_join_network(star, &node_class), (size_t)self->copies);
    if (self->out.count == 0 || self->out.count * (size_t)self->copies > FORK_MOST_PIECES)
        orr_no_formula(star, "copies", orr_format(star, "a Fork into no pieces, or over %d", FORK_MOST_PIECES));
}

const OrrStarClass analytic_fork = {
    .name = "AnalyticFork",
    .doc = "A Fork by queueing theory: every branch gets the whole stream, in batches if it takes several pieces.",
    .size = sizeof(AnalyticFork),
    .bindings = ORR_BINDINGS({"copies", ORR_FIELD(AnalyticFork, copies)}),
    .inputs = ORR_INPUTS({"in", orr_release}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(AnalyticFork, out)}),
    .setup = setup_fork,
    STANDS_IN_FOR("Fork"),
};

/* ---- Join ---- */

typedef struct {
    int64_t quorum;
    OrrOutput out, dropped;
    OrrAnswer done, lost, wait, waiting;
} AnalyticJoin;

static void report_join(OrrNode *node)
{
    AnalyticJoin *self = node->star;
    Sums sums = sum_visits(node, ALL_CLASSES);
    OrrBasis rates = orr_rate_basis(node, &node->onward);
    OrrBasis times = isinf(sums.waited)
                         ? (OrrBasis){ORR_UNSTABLE, "some branch has no finite mean wait"}
                         : (OrrBasis){ORR_APPROXIMATE, "the order of gamma laws for the branches' times"};
    self->done = orr_answer(sums.served * orr_measured_seconds(self), rates);
    self->lost = orr_answer(0, rates);
    self->wait = orr_answer(sums.waited / sums.served, times);
    self->waiting = orr_answer(sums.waited, times);
}

static void setup_join(void *star)
{
    static const OrrNodeClass node_class = {.solve = join_solve, .report = report_join};
    join_declare(orr_join_network(star, &node_class), (size_t)((AnalyticJoin *)star)->quorum);
}

const OrrStarClass analytic_join = {
    .name = "AnalyticJoin",
    .doc = "A Join by queueing theory, approximately: from the mean and variance of each branch's time.",
    .size = sizeof(AnalyticJoin),
    .bindings = ORR_BINDINGS({"quorum", ORR_FIELD(AnalyticJoin, quorum), .note = "only for open streams"}),
    .inputs = ORR_INPUTS({"in", orr_release}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(AnalyticJoin, out)},
                           {"dropped", ORR_FIELD(AnalyticJoin, dropped), .optional = true}),
    .metrics = ORR_METRICS({"done", ORR_FIELD(AnalyticJoin, done), .doc = "Jobs expected to be put together"},
                           {"lost", ORR_FIELD(AnalyticJoin, lost)}, {"wait", ORR_FIELD(AnalyticJoin, wait)},
                           {"waiting", ORR_FIELD(AnalyticJoin, waiting)}),
    .setup = setup_join,
    STANDS_IN_FOR("Join"),
};
