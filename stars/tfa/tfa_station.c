/* TfaStation: one server under traffic-flow analysis, such as a switch's processor. Its work is seconds of service. */
#include "element_ports.h"
#include "methods/tfa/applications.h"

typedef struct {
    OrrOutput out, dropped;
    OrrRandom service;
    int64_t buffer;

    Atoms services;
    OrrTfaElement *element;
    bool is_hybrid;
    OrrRandom fate;
    OrrTfaMetrics metrics;
    OrrAnswer throughput, sojourn, in_system;
} TfaStation;

static void add_work(void *star, OrrTfaTransactions type)
{
    const TfaStation *self = star;
    for (size_t i = 0; i < self->services.count; i++) {
        double work = sum_like(type.packets, self->services.values[i], orr_mean(&self->service));
        orr_tfa_add_work(self->element, type.rate * self->services.shares[i], work);
    }
}

static void setup(void *star)
{
    TfaStation *self = star;
    if (!isfinite(orr_mean(&self->service)))
        orr_fail_as(star, "wrong-method", "service", "TFA needs a service time with a finite mean; use simulation");
    self->services = atoms_of(&self->service);
    OrrTfaResource server = {
        .size = sizeof server,
        .speed = 1,
        .work_limit = INFINITY,
        .packet_limit = packet_limit(self->buffer),
        .add_work = add_work,
        .metrics = &self->metrics,
    };
    self->element = orr_tfa_element(star, &server);
    self->is_hybrid = orr_method(star) == ORR_SIMULATION;
    if (self->is_hybrid)
        self->fate = orr_stream(star, "fate");
}

static void simulate(TfaStation *self, OrrParticle *job)
{
    const OrrTfaSolution *solution = orr_tfa_measure(self->element, job);
    if (orr_uniform(&self->fate) >= solution->loss) {
        double wait = orr_tfa_wait_quantile(self->element, orr_uniform(&self->fate));
        orr_send_after(&self->out, job, orr_ticks(self, wait + orr_draw(&self->service)));
    } else {
        orr_drop(self, &self->dropped, job);
    }
}

static void receive(void *star, OrrParticle *particle)
{
    TfaStation *self = star;
    if (self->is_hybrid) {
        simulate(self, particle);
    } else {
        orr_tfa_carry(self->element, orr_tfa_receive(star, particle));
        orr_send_after(&self->out, particle, ORR_TFA_STEP);
    }
}

static void settle(void *star)
{
    TfaStation *self = star;
    const OrrTfaSolution *solution = orr_tfa_settle(self->element);
    self->throughput = orr_tfa_answer(solution->packets * solution->carried_share);
    self->sojourn = self->metrics.wait;
    self->sojourn.value += orr_mean(&self->service);
    self->in_system = self->metrics.queue_length;
    self->in_system.value += self->metrics.utilization.value;
}

static void reset(void *star)
{
    const TfaStation *self = star;
    orr_tfa_reset(self->element);
}

const OrrStarClass tfa_station_star = {
    .name = "TfaStation",
    .doc = "A queue and one server under traffic-flow analysis, such as a switch of finite packet capacity.",
    .size = sizeof(TfaStation),
    .implements = "station",
    .bindings =
        ORR_BINDINGS({"service", ORR_FIELD(TfaStation, service)},
                     {"buffer", ORR_FIELD(TfaStation, buffer), .note = "the limit of the backlog, in mean jobs"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Routing units, or particles to measure"}),
    .outputs = ELEMENT_OUTPUTS(TfaStation),
    .metrics =
        ORR_METRICS({"throughput", ORR_FIELD(TfaStation, throughput), .unit = "1/s", .doc = "Jobs served per second"},
                    ORR_TFA_METRICS(TfaStation, metrics),
                    {"sojourn", ORR_FIELD(TfaStation, sojourn), .unit = "s", .doc = "Mean wait and service"},
                    {"in_system", ORR_FIELD(TfaStation, in_system), .doc = "Mean number that wait or are served"}),
    .setup = setup,
    .settle = settle,
    .reset = reset,
    .methods = ORR_TFA,
    .symbol = "server",
};
