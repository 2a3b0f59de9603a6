/* TfaTerminals: sends a node's active terminals in routing units. Every node spreads its units over the same span, at
 * random, so adaptive routing meets them interleaved. */
#include "terminals.h"

#include <orrery/tfa.h>

#include <math.h>

#define MOST_UNITS 1e7

typedef struct {
    TerminalGroup group;
    const OrrTfaMix *mix, *reply_mix;
    double active, units, sent;
    unsigned parts;
    OrrRandom random;
    OrrTimer timer;
    OrrAnswer rate;
} TfaTerminals;

/* As in Lencse's model, all transactions of a type are of its mean size. */
static const OrrTfaMix *make_mix(TfaTerminals *self, OrrList packets, double packet_size, double empty_packets)
{
    const TerminalGroup *group = &self->group;
    size_t count = group->rates.count;
    OrrTfaTransactions *types = orr_alloc(self, count, sizeof *types);
    for (size_t type = 0; type < count; type++)
        types[type] = (OrrTfaTransactions){group->rates.items[type], for_type(packets, type) * packet_size,
                                           for_type(packets, type) + empty_packets};
    return orr_tfa_add_mix(self, NULL, types, count, INFINITY);
}

static void setup(void *star)
{
    TfaTerminals *self = star;
    TerminalGroup *group = &self->group;
    const OrrTfa *tfa = orr_tfa(star);
    terminal_group_setup(group);
    if (!isfinite(orr_mean(&group->packet_size) + group->reply_size))
        orr_fail_as(star, "wrong-method", "packet_size", "TFA needs packets of a finite mean size; use simulation");
    self->active = group->terminals * group->activity;
    self->units = self->active > 0 ? fmax(1, ceil(self->active / group->routing_unit * (1 - 1e-12))) : 0;
    if (self->units > MOST_UNITS)
        orr_fail_as(star, "out-of-range", "routing_unit", "that makes %.3g routing units; take at least %.3g",
                    self->units, self->active / MOST_UNITS);
    self->parts = orr_is_wired(&group->call) ? 1 : (unsigned)ceil(tfa->units_per_flow / fmax(self->units, 1));
    self->mix = make_mix(self, group->sent_packets, orr_mean(&group->packet_size), (double)group->setup_packets);
    self->reply_mix = make_mix(self, group->received_packets, group->reply_size, 0);
    self->random = orr_stream(star, "gaps");
    self->rate = orr_tfa_answer(self->active * group->terminal_rate);
}

static void await_unit(void *star)
{
    TfaTerminals *self = star;
    if (self->sent < self->units)
        orr_wake_after(&self->timer,
                       (OrrTime)((self->sent + orr_uniform(&self->random)) / self->units * ORR_TFA_DEPARTURE_SPAN) -
                           orr_now(star),
                       ORR_NO_TAG);
}

/* The mixes hold one terminal's rates, so a unit's rate is its number of terminals. */
static void send_unit(void *star, OrrTag tag)
{
    (void)tag;
    TfaTerminals *self = star;
    TerminalGroup *group = &self->group;
    double terminals = self->active / self->units;
    OrrParticle *particle = orr_tfa_unit_new(star, group->address.number, group->server.number, self->mix, terminals);
    orr_tfa_unit(particle)->reply_mix = self->reply_mix->number;
    particle->flags = ORR_PACKET_TO_SERVER;
    particle->size = terminals;
    orr_tfa_send(star, orr_is_wired(&group->call) ? &group->call : &group->out, particle, self->parts);
    self->sent++;
    await_unit(star);
}

static void receive_route(void *star, OrrParticle *particle)
{
    TerminalGroup *group = star;
    check_own_call(group, particle);
    orr_send_after(&group->out, particle, ORR_TFA_STEP);
}

const OrrStarClass tfa_terminals_star = {
    .name = "TfaTerminals",
    .doc = "Terminals under traffic-flow analysis: sends their traffic in routing units of a chosen size.",
    .size = sizeof(TfaTerminals),
    .implements = "Terminals",
    .bindings = ORR_BINDINGS(
        {"address", ORR_FIELD(TfaTerminals, group.address)}, {"server", ORR_FIELD(TfaTerminals, group.server)},
        {"terminals", ORR_FIELD(TfaTerminals, group.terminals)}, {"activity", ORR_FIELD(TfaTerminals, group.activity)},
        {"rate", ORR_FIELD(TfaTerminals, group.rates)}, {"sent_packets", ORR_FIELD(TfaTerminals, group.sent_packets)},
        {"received_packets", ORR_FIELD(TfaTerminals, group.received_packets)},
        {"packet_size", ORR_FIELD(TfaTerminals, group.packet_size)},
        {"setup_packets", ORR_FIELD(TfaTerminals, group.setup_packets)},
        {"routing_unit", ORR_FIELD(TfaTerminals, group.routing_unit)}),
    .inputs = ORR_INPUTS({"in", orr_release, .doc = "Units that the server sent back"}, {"route", receive_route}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(TfaTerminals, group.out), .delayed = true},
                           {"call", ORR_FIELD(TfaTerminals, group.call), .delayed = true, .optional = true}),
    .timers = ORR_TIMERS({ORR_FIELD(TfaTerminals, timer), send_unit}),
    .metrics = ORR_METRICS({"rate", ORR_FIELD(TfaTerminals, rate)}),
    .setup = setup,
    .start = await_unit,
    .methods = ORR_TFA,
};
