/* A plug-in with a block that can be simulated or answered by formula: one server that goes on vacation whenever it has
 * nothing to do, again and again until it finds a job waiting. */
#include <orrery/analytic.h>
#include <orrery/plugin.h>

#include <math.h>

/* ---- By simulation. This class declares the block's interface. ---- */

typedef struct {
    OrrRandom service, vacation;
    OrrOutput out;
    OrrTimer check;
    OrrTime free_at; /* when it will have ended its vacation and served all that have come */
    OrrTally waits;
} VacationServer;

static void check(void *star, OrrTag tag)
{
    VacationServer *self = star;
    OrrTime now = orr_now(self);
    if (self->free_at == now)
        self->free_at = orr_time_add(now, orr_draw_time(&self->vacation));
    orr_wake_after(&self->check, self->free_at - now, tag);
}

static void start(void *star)
{
    check(star, ORR_NO_TAG);
}

/* In order of arrival, a job's departure is known when it comes. */
static void receive(void *star, OrrParticle *job)
{
    VacationServer *self = star;
    OrrTime now = orr_now(self);
    orr_tally(&self->waits, orr_seconds(self, self->free_at - now));
    self->free_at = orr_time_add(self->free_at, orr_draw_time(&self->service));
    orr_send_after(&self->out, job, self->free_at - now);
}

static const OrrStarClass vacation_server = {
    .name = "VacationServer",
    .doc = "One server that takes vacations while no job waits.",
    .size = sizeof(VacationServer),
    .params = ORR_PARAMS({"service", ORR_FIELD(VacationServer, service), .unit = "s", .range = "[0, inf)",
                          .doc = "How long a job takes"},
                         {"vacation", ORR_FIELD(VacationServer, vacation), .unit = "s", .range = "(0, inf)",
                          .doc = "How long it stays away"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Arriving jobs"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(VacationServer, out), .delayed = true, .doc = "Jobs that are served"}),
    .timers = ORR_TIMERS({ORR_FIELD(VacationServer, check), check}),
    .metrics = ORR_METRICS({"wait", ORR_FIELD(VacationServer, waits), .unit = "s", .doc = "Mean time before service"}),
    .start = start,
    .symbol = "queue",
};

/* ---- By formula ---- */

typedef struct {
    OrrRandom service, vacation;
    OrrOutput out;
    OrrAnswer wait;
} VacationFormula;

static double second_moment(const OrrRandom *random)
{
    return orr_variance(random) + orr_mean(random) * orr_mean(random);
}

/* The wait in M/G/1, and on top of it the mean residual vacation. */
static OrrAnswer mean_wait(const VacationFormula *self, const OrrNode *node)
{
    double rate = node->arrivals.rate, load = rate * orr_mean(&self->service);
    if (load >= 1)
        return orr_answer(INFINITY, (OrrBasis){ORR_UNSTABLE, "the load is more than the server can carry"});
    double wait = rate * second_moment(&self->service) / (2 * (1 - load)) +
                  second_moment(&self->vacation) / (2 * orr_mean(&self->vacation));
    bool is_exact = node->arrivals.shape == ORR_POISSON && node->history.rates_exact;
    return orr_answer(wait, (OrrBasis){is_exact ? ORR_EXACT : ORR_APPROXIMATE, "M/G/1 with vacations"});
}

static void prepare(OrrNode *node)
{
    if (node->is_closed)
        orr_no_formula(node->star, NULL, "vacations in a closed network");
}

static void solve(OrrNode *node, bool is_last_round)
{
    (void)is_last_round;
    VacationFormula *self = node->star;
    double service = orr_mean(&self->service), served = fmin(1 / (node->arrivals.rate * service), 1);
    self->wait = mean_wait(self, node);
    for (size_t i = 0; i < node->visits.count; i++) {
        node->visits.items[i]->fate = (OrrFate){.served = served};
        node->visits.items[i]->time = self->wait.value + service;
    }
    /* Jobs leave in bunches, so what follows is approximate. */
    node->departures = (OrrJobStream){node->arrivals.rate * served, node->arrivals.scv, .shape = ORR_GENERAL};
    node->onward.ages_exact = node->history.ages_exact && self->wait.basis.accuracy == ORR_EXACT;
}

static void join(void *star)
{
    static const OrrNodeClass node_class = {.prepare = prepare, .solve = solve};
    orr_join_network(star, &node_class);
}

static const OrrStarClass vacation_formula = {
    .name = "AnalyticVacationServer",
    .doc = "A VacationServer by queueing theory.",
    .size = sizeof(VacationFormula),
    .implements = "VacationServer",
    .methods = ORR_ANALYTIC,
    .bindings = ORR_BINDINGS({"service", ORR_FIELD(VacationFormula, service)},
                             {"vacation", ORR_FIELD(VacationFormula, vacation)}),
    .inputs = ORR_INPUTS({"in", orr_release}), /* no particle comes */
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(VacationFormula, out), .delayed = true}),
    .metrics = ORR_METRICS({"wait", ORR_FIELD(VacationFormula, wait)}),
    .setup = join,
};

static void register_classes(OrrRegistry *registry)
{
    orr_register_star(registry, &vacation_server);
    orr_register_star(registry, &vacation_formula);
}

ORR_PLUGIN(register_classes);
