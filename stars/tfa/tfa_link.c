/* TfaLink: a line under traffic-flow analysis. Its work is bytes, with their framing. */
#include "element.h"

#include "net/framing.h"
#include <orrery/wiring.h>

#include <string.h>

typedef struct {
    Element element;
    double rate, delay, cost, error_rate;
    OrrFraming framing;
    OrrModule discipline;
    bool down, refused_any;
    OrrTime last_exit;
    OrrGauge throughput, packets, throughput_quantiles[QUANTILES];
} TfaLink;

static void add_work(Element *element, Load *load, TransactionType type)
{
    const TfaLink *self = (TfaLink *)element;
    if (type.packets > 0)
        load_add(element, load,
                 (Stream){type.share, type.packets * orr_framed_bytes(self->framing, type.bytes / type.packets)});
}

static const void *warn_of_discipline(void *star)
{
    const TfaLink *self = star;
    orr_warn(star, "queue", "TFA has no model of '%s', and takes every queue as drop-tail", self->discipline.name);
    return self;
}

static void setup(void *star)
{
    TfaLink *self = star;
    self->element.speed = self->rate / 8;
    element_setup(&self->element, add_work);
    if (strcmp(self->discipline.name, "droptail") != 0)
        orr_shared(star, "tfa discipline warning", warn_of_discipline);
    if (self->element.measurement)
        orr_promise_delay(&self->element.out, orr_ticks(star, self->delay));
}

/* Drawn waits would reorder a connection's packets, which TCP takes for loss. So packets get the mean, in order. */
static void simulate(TfaLink *self, OrrParticle *particle)
{
    Element *element = &self->element;
    Measurement *measurement = element->measurement;
    if (!element_admit(element, particle) || orr_uniform(&measurement->random) < self->error_rate) {
        orr_drop(self, &element->dropped, particle);
        return;
    }
    bool in_order = particle->kind == ORR_PACKET;
    double wait = in_order ? measurement->answer.wait : element_draw_wait(element);
    double sending = orr_framed_bytes(self->framing, particle->size) / element->speed;
    OrrTime now = orr_now(self), exit = orr_time_add(now, orr_ticks(self, wait + sending + self->delay));
    if (in_order)
        exit = self->last_exit = exit > self->last_exit ? exit : self->last_exit;
    orr_send_after(&element->out, particle, exit - now);
}

static void receive(void *star, OrrParticle *particle)
{
    TfaLink *self = star;
    if (self->down) {
        self->refused_any = true;
        orr_drop(star, &self->element.dropped, particle);
    } else if (self->element.measurement) {
        simulate(self, particle);
    } else {
        Unit *unit = expect_unit(star, particle);
        if (unit->is_survey) {
            unit->survey.delay += self->delay;
            unit->survey.narrowest = fmin(unit->survey.narrowest, self->rate);
        }
        element_carry(&self->element, particle);
    }
}

static void settle(void *star)
{
    TfaLink *self = star;
    Element *element = &self->element;
    element_settle(element);
    const SlotAnswer *answer = &element->answer;
    double carried_share = answer->offered > 0 ? answer->carried / answer->offered : 1;
    double bits_for_work = answer->offered > 0 ? 8 * element->load.bytes / answer->offered : 0;
    set_answer(&self->throughput, 8 * element->load.bytes * carried_share);
    set_expected_count(star, &self->packets, element->load.packets * carried_share);
    for (size_t i = 0; i < QUANTILES; i++)
        set_answer(&self->throughput_quantiles[i], answer->carried_quantiles[i] * bits_for_work);
    element->loss.value = self->refused_any ? 1 : element->loss.value + carried_share * self->error_rate;
}

const OrrStarClass tfa_link_star = {
    .name = "TfaLink",
    .doc = "A line under traffic-flow analysis: adds up what crosses it, and gives its throughput and delay "
           "distributions.",
    .size = sizeof(TfaLink),
    .params = ORR_PARAMS(
        {"rate", ORR_FIELD(TfaLink, rate), "bit/s", NULL, "(0, inf]", "Speed of the line"},
        {"delay", ORR_FIELD(TfaLink, delay), "s", "0s", "[0, inf)", "Propagation time"},
        {"buffer", ORR_FIELD(TfaLink, element.buffer), NULL, "2500", "[0, inf]",
         "Limit of the backlog, in mean packets"},
        {"buffer_bytes", ORR_FIELD(TfaLink, element.work_limit), "B", "inf", "[0, inf]",
         "Limit of the backlog in bytes"},
        {"queue", ORR_FIELD(TfaLink, discipline), .value = "droptail", .family = "queue",
         .doc = "Any discipline is taken as drop-tail, with a warning"},
        {"framing", ORR_FIELD(TfaLink, framing), .value = "none", .choices = ORR_FRAMING_CHOICES,
         .doc = "The link layer, whose overhead takes capacity"},
        {"error_rate", ORR_FIELD(TfaLink, error_rate), NULL, "0", "[0, 1]",
         "Chance that a packet is corrupted; adds to the loss"},
        {"cost", ORR_FIELD(TfaLink, cost), NULL, NULL, "[0, inf)", "The link's length for routing", .optional = true},
        {"down", ORR_FIELD(TfaLink, down), .value = "false", .doc = "Has failed, so routers go round it"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Routing units, or particles to measure"}),
    .outputs = ELEMENT_OUTPUTS,
    .metrics = ORR_METRICS(
        {"throughput", ORR_FIELD(TfaLink, throughput), .unit = "bit/s", .doc = "Bits sent per second, without framing"},
        ELEMENT_METRICS,
        {"packets", ORR_FIELD(TfaLink, packets), .doc = "Packets expected between the warm-up and the stop"},
        {"throughput_p50", ORR_FIELD(TfaLink, throughput_quantiles[0]), .unit = "bit/s", .detail = true,
         .doc = "Median throughput of a slot"},
        {"throughput_p95", ORR_FIELD(TfaLink, throughput_quantiles[1]), .unit = "bit/s", .detail = true,
         .doc = "Its 95th percentile"},
        {"throughput_p99", ORR_FIELD(TfaLink, throughput_quantiles[2]), .unit = "bit/s", .detail = true,
         .doc = "Its 99th percentile"}),
    .setup = setup,
    .start = element_start,
    .settle = settle,
    .reset = element_reset,
    .finish = element_finish,
    .methods = ORR_TFA,
    .replaces = "Link",
    .symbol = "queue",
};
