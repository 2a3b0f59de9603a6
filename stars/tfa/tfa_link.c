/* TfaLink: a line under traffic-flow analysis. Its work is bytes, with their framing. */
#include "element_ports.h"
#include "net/framing.h"

/* A smaller one matters less than the method's other errors. */
#define TELLING_ERROR_RATE 0.01

typedef struct {
    OrrOutput out, dropped;
    double rate, delay, buffer_bytes, error_rate;
    int64_t buffer;
    OrrFraming framing;
    bool down;

    OrrTfaElement *element;
    bool is_hybrid, refused_any, has_warned;
    OrrRandom fate;
    OrrTime last_exit;
    OrrTfaMetrics metrics;
    OrrAnswer throughput, packets, throughput_quantiles[ORR_TFA_QUANTILES];
} TfaLink;

static void add_work(void *star, OrrTfaTransactions type)
{
    const TfaLink *self = star;
    if (type.packets > 0)
        orr_tfa_add_work(self->element, type.rate,
                         type.packets * orr_framed_bytes(self->framing, type.bytes / type.packets));
}

static void setup(void *star)
{
    TfaLink *self = star;
    OrrTfaResource line = {
        .size = sizeof line,
        .speed = self->rate / 8,
        .work_limit = self->buffer_bytes,
        .packet_limit = packet_limit(self->buffer),
        .add_work = add_work,
        .metrics = &self->metrics,
    };
    self->element = orr_tfa_element(star, &line);
    self->is_hybrid = orr_method(star) == ORR_SIMULATION;
    if (self->is_hybrid) {
        self->fate = orr_stream(star, "fate");
        orr_promise_delay(&self->out, orr_ticks(star, self->delay));
    }
}

static void carry(TfaLink *self, OrrParticle *particle)
{
    OrrTfaUnit *unit = orr_tfa_receive(self, particle);
    if (unit->is_survey) {
        unit->survey.delay += self->delay;
        unit->survey.narrowest = fmin(unit->survey.narrowest, self->rate);
    }
    if (self->error_rate > TELLING_ERROR_RATE && !self->has_warned)
        orr_warn_as(
            self, "not-modelled", "error_rate",
            "its 'error_rate' loses %.3g%% of its traffic, but in TFA no sender slows down, and later blocks still "
            "count what is lost; use another method for those",
            100 * self->error_rate);
    self->has_warned = true;
    orr_tfa_carry(self->element, unit);
    orr_send_after(&self->out, particle, ORR_TFA_STEP);
}

/* Drawn waits would reorder a connection's packets, which TCP takes for loss. So packets get the mean, in order. */
static void simulate(TfaLink *self, OrrParticle *particle)
{
    const OrrTfaSolution *solution = orr_tfa_measure(self->element, particle);
    bool admitted = orr_uniform(&self->fate) >= solution->loss;
    if (!admitted || orr_uniform(&self->fate) < self->error_rate) {
        orr_drop(self, &self->dropped, particle);
        return;
    }
    bool in_order = particle->kind == ORR_PACKET;
    double wait = in_order ? solution->wait : orr_tfa_wait_quantile(self->element, orr_uniform(&self->fate));
    double sending = orr_framed_bytes(self->framing, particle->size) / (self->rate / 8);
    OrrTime now = orr_now(self), exit = orr_time_add(now, orr_ticks(self, wait + sending + self->delay));
    if (in_order)
        exit = self->last_exit = exit > self->last_exit ? exit : self->last_exit;
    orr_send_after(&self->out, particle, exit - now);
}

static void receive(void *star, OrrParticle *particle)
{
    TfaLink *self = star;
    if (self->down) {
        self->refused_any = true;
        orr_drop(star, &self->dropped, particle);
    } else if (self->is_hybrid) {
        simulate(self, particle);
    } else {
        carry(self, particle);
    }
}

static void settle(void *star)
{
    TfaLink *self = star;
    const OrrTfaSolution *solution = orr_tfa_settle(self->element);
    double bits_for_work = solution->offered > 0 ? 8 * solution->bytes / solution->offered : 0;
    self->throughput = orr_tfa_answer(8 * solution->bytes * solution->carried_share);
    self->packets = orr_tfa_count(star, solution->packets * solution->carried_share);
    for (size_t i = 0; i < ORR_TFA_QUANTILES; i++)
        self->throughput_quantiles[i] = orr_tfa_answer(solution->carried_quantiles[i] * bits_for_work);
    OrrAnswer *loss = &self->metrics.loss;
    loss->value = self->refused_any ? 1 : loss->value + solution->carried_share * self->error_rate;
}

static void reset(void *star)
{
    const TfaLink *self = star;
    orr_tfa_reset(self->element);
}

const OrrStarClass tfa_link_star = {
    .name = "TfaLink",
    .doc = "A line under traffic-flow analysis: adds up what crosses it, and gives its throughput and delay "
           "distributions.",
    .size = sizeof(TfaLink),
    .implements = "routerPort",
    .bindings =
        ORR_BINDINGS({"rate", ORR_FIELD(TfaLink, rate)}, {"delay", ORR_FIELD(TfaLink, delay)},
                     {"buffer", ORR_FIELD(TfaLink, buffer), .note = "the limit of the backlog, in mean packets"},
                     {"buffer_bytes", ORR_FIELD(TfaLink, buffer_bytes)},
                     ORR_IGNORED("queue", "TFA has no model of '{}', and takes every queue as drop-tail",
                                 .note = "any is taken as drop-tail, with a warning"),
                     {"framing", ORR_FIELD(TfaLink, framing)},
                     {"error_rate", ORR_FIELD(TfaLink, error_rate), .note = "it adds to the loss"},
                     {"cost", .note = "the routers read it"}, {"down", ORR_FIELD(TfaLink, down)},
                     ORR_IRRELEVANT("wait_percentiles", .note = "it always gives them")),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Routing units, or particles to measure"}),
    .outputs = ELEMENT_OUTPUTS(TfaLink),
    .metrics = ORR_METRICS(
        {"throughput", ORR_FIELD(TfaLink, throughput), .unit = "bit/s", .doc = "Bits sent per second, without framing"},
        ORR_TFA_METRICS(TfaLink, metrics),
        {"packets", ORR_FIELD(TfaLink, packets), .doc = "Packets expected between the warm-up and the stop"},
        {"throughput_p50", ORR_FIELD(TfaLink, throughput_quantiles[0]), .unit = "bit/s", .detail = true,
         .doc = "Median throughput of a slot"},
        {"throughput_p95", ORR_FIELD(TfaLink, throughput_quantiles[1]), .unit = "bit/s", .detail = true,
         .doc = "Its 95th percentile"},
        {"throughput_p99", ORR_FIELD(TfaLink, throughput_quantiles[2]), .unit = "bit/s", .detail = true,
         .doc = "Its 99th percentile"}),
    .setup = setup,
    .settle = settle,
    .reset = reset,
    .methods = ORR_TFA,
};
