/* Router: passes each particle on toward its destination, at once. It finds its routes from the wiring. */
#include "foresight.h"
#include "hash.h"
#include "outage.h"

#include <orrery/changes.h>
#include <orrery/network.h>
#include <orrery/packet.h>
#include <orrery/roles.h>
#include <orrery/shortcuts.h>
#include <orrery/star.h>

typedef enum { SHORTEST, ECMP, ADAPTIVE } RoutingRule;

/* What a router keeps for each destination, off the usual path. */
typedef struct {
    uint32_t turn; /* among equally good links */
    bool warned;
} DestinationState;

/* The links toward one destination, as the router knows them until some time. */
typedef struct {
    OrrNextHops next;
    OrrTime until;
} KnownRoute;

typedef struct {
    OrrOutput *ways; /* by orr_forwarding_key(); zero where the way is not always the same */
    OrrBus out;
    OrrOutput clients, servers;
    OrrSymbol address;
    RoutingRule routing;
    const OrrNetwork *network;
    const Foresight *foresight;
    DestinationState *destinations;
    unsigned warnings;
    OrrCount unroutable;

    double convergence_seconds;
    bool down;
    KnownRoute *known; /* by destination; NULL if it is never down, and its routes never change */
    OrrTime convergence, down_until;
    Outage outage;
} Router;

static OrrOutput *output_of(const Router *self, size_t link)
{
    return &self->out.slots[orr_network_hop(self->network, link)->slot];
}

static OrrNextHops next_hops(const Router *self, size_t destination)
{
    return orr_network_next(self->network, self->address.number, destination);
}

static void set_ways(Router *self, uint32_t destination, const OrrOutput *to_clients, const OrrOutput *to_servers)
{
    self->ways[orr_forwarding_key_for(destination, 0)] = orr_is_wired(to_clients) ? *to_clients : (OrrOutput){0};
    self->ways[orr_forwarding_key_for(destination, ORR_PACKET_TO_SERVER)] =
        orr_is_wired(to_servers) ? *to_servers : (OrrOutput){0};
}

/* Summed over all routers. */
static const OrrMetrics network_metrics = ORR_METRICS(
    {"unroutable", ORR_FIELD(Router, unroutable), .doc = "Packets lost for want of a route", .detail = true});

static OrrTime first_route_change(const Router *self, size_t destination)
{
    OrrTime first = ORR_NEVER;
    orr_network_next_at(self->network, self->address.number, destination, ORR_BEFORE_CHANGES, &first);
    return first;
}

/* The kernel looks a way up as a particle is sent to the router, so only those that hold for ever are in the table. */
static void find_ways(Router *self, size_t count)
{
    for (size_t destination = 0; destination < count && self->routing != ADAPTIVE; destination++) {
        OrrNextHops next = next_hops(self, destination);
        if (self->known && first_route_change(self, destination) != ORR_NEVER)
            continue;
        if (next.count == 1 || (next.count > 1 && self->routing == SHORTEST))
            set_ways(self, (uint32_t)destination, output_of(self, next.links[0]), output_of(self, next.links[0]));
    }
    set_ways(self, self->address.number, &self->clients, &self->servers);
}

static void prepare_for_changes(Router *self, size_t count)
{
    bool has_changes = self->down_until != ORR_NEVER;
    for (size_t destination = 0; destination < count && !has_changes; destination++)
        has_changes = first_route_change(self, destination) != ORR_NEVER;
    if (has_changes && self->routing == ADAPTIVE)
        orr_fail_as(self, "cannot-change", "routing",
                    "adaptive routing keeps to the links that it starts with, so no link or node can fail, return or "
                    "change its cost during the run; use 'shortest' or 'ecmp'");
    if (has_changes)
        outage_report(self, &self->outage);
    if (has_changes || self->down)
        self->known = orr_alloc(self, count, sizeof *self->known);
    self->convergence = orr_ticks(self, self->convergence_seconds);
}

static void setup(void *star)
{
    Router *self = star;
    if (self->address.number == 0)
        orr_fail_as(star, "missing-parameter", "address", "a router needs an address, such as address=\"A\"");
    size_t count = orr_symbol_count(star, "address");
    self->network = orr_network(star);
    self->ways = orr_alloc(star, orr_forwarding_key_count(star), sizeof *self->ways);
    self->down_until = orr_first_change(star, orr_block(star), "down");
    prepare_for_changes(self, count);
    if (!self->down && self->down_until == ORR_NEVER)
        find_ways(self, count);
    orr_pass_on_by(star, self->ways);
    orr_share_metrics(star, &network_metrics, self, "traffic");
}

static void after_setup(void *star)
{
    Router *self = star;
    self->foresight = foresight_of(star);
    if (orr_method(star) == ORR_SIMULATION)
        check_sources_of(star);
}

/* Most routers never need these, and a large network has many. */
static DestinationState *state_of(Router *self, const OrrParticle *particle)
{
    if (!self->destinations)
        self->destinations = orr_alloc(self, orr_symbol_count(self, "address"), sizeof *self->destinations);
    return &self->destinations[particle->destination];
}

static void lose(Router *self, OrrParticle *particle)
{
    DestinationState *destination = state_of(self, particle);
    if (!destination->warned && self->warnings < MOST_ROUTE_WARNINGS) {
        destination->warned = true;
        self->warnings++;
        if (!foresaw_loss(self->foresight, self->address.number, particle->destination))
            warn_of_no_route(self, NULL, self->address.number, particle->destination,
                             particle->flags & ORR_PACKET_TO_SERVER);
    }
    orr_count(&self->unroutable, 1);
    orr_drop(self, NULL, particle);
}

/* A connection keeps to one link, so its packets stay in order. Particles with no connection take the links in turn. */
static size_t choose_among(Router *self, const OrrParticle *particle, size_t count)
{
    if (particle->kind != ORR_PACKET) {
        uint32_t *turn = &state_of(self, particle)->turn;
        *turn = *turn + 1 < count ? *turn + 1 : 0;
        return *turn;
    }
    return hash_choice(particle->source, particle->destination, orr_packet_read(particle)->connection,
                       self->address.number, count);
}

static size_t follow_circuit(Router *self, OrrParticle *particle)
{
    OrrCircuit *circuit = orr_circuit(particle);
    OrrNextHops leaving = orr_network_leaving(self->network, self->address.number);
    bool has_circuit = (particle->flags & ORR_PACKET_CIRCUIT) && circuit->length <= ORR_CIRCUIT_LINKS;
    if (!has_circuit || circuit->position >= circuit->length || circuit->turns[circuit->position] >= leaving.count)
        orr_fail_as(self, "no-route", "routing",
                    "adaptive routing carries only the calls of Terminals that are wired to a CallControl; "
                    "use 'shortest' or 'ecmp' for other traffic");
    return leaving.links[circuit->turns[circuit->position++]];
}

/* Those that suited the network `convergence` ago. */
static OrrNextHops known_hops(Router *self, uint32_t destination, OrrTime now)
{
    KnownRoute *route = &self->known[destination];
    if (now >= route->until) {
        OrrTime then = now >= self->convergence ? now - self->convergence : ORR_BEFORE_CHANGES, until = ORR_NEVER;
        route->next = orr_network_next_at(self->network, self->address.number, destination, then, &until);
        route->until = orr_time_add(until, self->convergence);
    }
    return route->next;
}

static bool is_down(Router *self, OrrTime now)
{
    if (now >= self->down_until) {
        self->down_until = ORR_NEVER;
        self->down = orr_block_number_at(self, orr_block(self), "down", now, &self->down_until) > 0;
    }
    return self->down;
}

__attribute__((noinline)) static void route_amid_changes(Router *self, OrrParticle *particle)
{
    OrrTime now = orr_now(self);
    OrrNextHops next = known_hops(self, particle->destination, now);
    OrrOutput *local = particle->flags & ORR_PACKET_TO_SERVER ? &self->servers : &self->clients;
    if (is_down(self, now) || (next.count == 0 && first_route_change(self, particle->destination) != ORR_NEVER)) {
        orr_count(&self->outage.lost, 1);
        orr_count(&self->unroutable, 1);
        orr_drop(self, NULL, particle);
    } else if (next.count > 0) {
        size_t choice = self->routing == ECMP ? choose_among(self, particle, next.count) : 0;
        orr_send(output_of(self, next.links[choice]), particle);
    } else if (particle->destination == self->address.number && orr_is_wired(local)) {
        orr_send(local, particle);
    } else {
        lose(self, particle);
    }
}

__attribute__((noinline)) static void route_by_choice(Router *self, OrrParticle *particle)
{
    OrrNextHops next = next_hops(self, particle->destination);
    if (self->known)
        route_amid_changes(self, particle);
    else if (next.count == 0)
        lose(self, particle);
    else if (self->routing == ADAPTIVE)
        orr_send(output_of(self, follow_circuit(self, particle)), particle);
    else
        orr_send(output_of(self, next.links[choose_among(self, particle, next.count)]), particle);
}

static void receive(void *star, OrrParticle *particle)
{
    Router *self = star;
    OrrOutput *way = &self->ways[orr_forwarding_key(particle)];
    if (way->wire)
        orr_send(way, particle);
    else
        route_by_choice(self, particle);
}

const OrrStarClass router_star = {
    .name = "Router",
    .doc = "Passes each packet on toward its destination, by routes that it finds from the wiring.",
    .size = sizeof(Router),
    .params =
        ORR_PARAMS({"address", ORR_FIELD(Router, address), .family = "address", .doc = "Its name as a destination"},
                   {"routing", ORR_FIELD(Router, routing), .value = "shortest", .choices = "shortest ecmp adaptive",
                    .doc = "The first of the best routes; connections spread over all of them; or the route that a "
                           "CallControl chose"},
                   {"down", ORR_FIELD(Router, down), .value = "false",
                    .doc = "Has failed: other routers go round it, and it loses whatever comes all the same"},
                   {"convergence", ORR_FIELD(Router, convergence_seconds), .unit = "s", .value = "0s",
                    .range = "[0, inf]", .doc = "How long it keeps to its old routes after a change in the network"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Packets from all links and from its own hosts"}),
    .outputs = ORR_OUTPUTS(
        {"out", ORR_FIELD(Router, out), .optional = true, .doc = "One slot for each link to a neighbour"},
        {"clients", ORR_FIELD(Router, clients), .optional = true,
         .doc = "What is addressed to this router, unless it is for a server"},
        {"servers", ORR_FIELD(Router, servers), .optional = true, .doc = "Packets for the servers at this address"}),
    .metrics = ORR_METRICS(
        {"unroutable", ORR_FIELD(Router, unroutable), .doc = "Packets lost here for want of a route", .detail = true}),
    .added_metrics = ORR_ADDITIONS({&network_metrics, "traffic.*", "for the whole network"}, OUTAGE_ADDITION),
    .setup = setup,
    .after_setup = after_setup,
    .methods = ORR_SIMULATION | ORR_TFA,
    .symbol = "router",
    .role = ORR_ROLE_ROUTER,
    .changeable = "down",
};
