/* CallControl: gives each new connection its circuit, by adaptive routing. Real switches would tell each other their
 * loads; this one star stands for that signalling, and takes no time. */
#include "methods/tfa/adaptive_routing.h"

#include <orrery/packet.h>
#include <orrery/star.h>

#include <string.h>

typedef struct {
    OrrBus out;
    double switch_cost, connection_cost;
    const OrrNetwork *network;
    AdaptiveRouting *routing;
    bool warned;
    OrrTally hops;
} CallControl;

static void check_router(void *star, const OrrNetwork *network, size_t node)
{
    const OrrBlock *router = orr_network_router(network, node);
    const char *routing = router ? orr_block_text(router, "routing") : NULL;
    if (router && !(routing && strcmp(routing, "adaptive") == 0))
        orr_fail(star, NULL, "'%s' would not follow the routes chosen here; give it routing=\"adaptive\"",
                 orr_block_path(router));
    if (orr_network_leaving(network, node).count > UINT8_MAX)
        orr_fail(star, NULL, "'%s' has more than the %d links that adaptive routing allows", orr_block_path(router),
                 UINT8_MAX);
}

static void setup(void *star)
{
    CallControl *self = star;
    if (orr_input_width(star, "in") != self->out.count)
        orr_fail(star, NULL, "each Terminals needs its `call` wired to in[k], and out[k] wired back to its `route`");
    self->network = orr_network(star);
    for (size_t node = 0; node < orr_symbol_count(star, "address"); node++)
        check_router(star, self->network, node);
    self->routing = adaptive_routing_new(star, self->switch_cost, self->connection_cost);
}

static void lose_call(CallControl *self, OrrParticle *call)
{
    if (!self->warned)
        orr_warn_as(
            self, "no-route", NULL, "no path works in both directions between '%s' and '%s', so those calls are lost",
            orr_symbol_name(self, "address", call->source), orr_symbol_name(self, "address", call->destination));
    self->warned = true;
    orr_drop(self, NULL, call);
}

static void set_up_call(CallControl *self, OrrParticle *call)
{
    CircuitPath path;
    CircuitOutcome outcome = adaptive_routing_choose(self->routing, call->source, call->destination, &path);
    if (outcome == CIRCUIT_TOO_LONG)
        orr_fail(self, "switch_cost", "a route is longer than the %d links that a circuit holds", ORR_CIRCUIT_LINKS);
    if (outcome == CIRCUIT_UNREACHABLE) {
        lose_call(self, call);
        return;
    }
    adaptive_routing_connect(self->routing, &path, call->size);
    orr_tally(&self->hops, (double)path.count);
    circuit_set(self->network, call, &path);
    orr_send(&self->out.slots[orr_input_slot(self)], call);
}

static void clear_call(CallControl *self, OrrParticle *call)
{
    CircuitPath path = circuit_path(self->network, call);
    adaptive_routing_connect(self->routing, &path, -call->size);
    orr_release(self, call);
}

/* A call's `size` is the number of connections that it stands for. */
static void receive(void *star, OrrParticle *call)
{
    if (call->flags & ORR_PACKET_CIRCUIT)
        clear_call(star, call);
    else
        set_up_call(star, call);
}

const OrrStarClass call_control_star = {
    .name = "CallControl",
    .doc = "Gives each new connection the route that is then cheapest, by switches passed and connections met.",
    .size = sizeof(CallControl),
    .params = ORR_PARAMS(
        {"switch_cost", ORR_FIELD(CallControl, switch_cost), NULL, "10", "(0, 1e100]", "Cost of each switch on a path"},
        {"connection_cost", ORR_FIELD(CallControl, connection_cost), NULL, "1", "[0, 1e100]",
         "Cost of each connection that a line already has"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "From the `call` of each Terminals", .bus = true}),
    .outputs = ORR_OUTPUTS(
        {"out", ORR_FIELD(CallControl, out), .doc = "To the `route` of the Terminals on the same slot of `in`"}),
    .metrics =
        ORR_METRICS({"hops", ORR_FIELD(CallControl, hops), .detail = true, .doc = "Mean number of links on a route"}),
    .setup = setup,
    .methods = ORR_SIMULATION | ORR_TFA,
    .symbol = "switch",
};
