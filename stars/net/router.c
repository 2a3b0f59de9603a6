/* Router: passes each particle on toward its destination, at once. It finds its routes from the wiring. */
#include "foresight.h"
#include "hash.h"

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

static void setup(void *star)
{
    Router *self = star;
    if (self->address.number == 0)
        orr_fail_as(star, "missing-parameter", "address", "a router needs an address, such as address=\"A\"");
    size_t count = orr_symbol_count(star, "address");
    self->network = orr_network(star);
    self->destinations = orr_alloc(star, count, sizeof *self->destinations);
    self->ways = orr_alloc(star, orr_forwarding_key_count(star), sizeof *self->ways);
    for (size_t destination = 0; destination < count && self->routing != ADAPTIVE; destination++) {
        OrrNextHops next = next_hops(self, destination);
        if (next.count == 1 || (next.count > 1 && self->routing == SHORTEST))
            set_ways(self, (uint32_t)destination, output_of(self, next.links[0]), output_of(self, next.links[0]));
    }
    set_ways(self, self->address.number, &self->clients, &self->servers);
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

static void lose(Router *self, OrrParticle *particle)
{
    DestinationState *destination = &self->destinations[particle->destination];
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

/* A connection keeps to one link, so its packets stay in order. The router's address is in the hash, or else all that
 * went left here would go left at the next router too. Particles with no connection take the links in turn. */
static size_t choose_among(Router *self, const OrrParticle *particle, size_t count)
{
    if (particle->kind != ORR_PACKET) {
        uint32_t *turn = &self->destinations[particle->destination].turn;
        *turn = *turn + 1 < count ? *turn + 1 : 0;
        return *turn;
    }
    uint64_t ends = (uint64_t)particle->source << 32 | particle->destination;
    uint64_t hash = hash_pair(ends, (uint64_t)self->address.number << 32 | orr_packet_read(particle)->connection);
    return (hash >> 32) * count >> 32;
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

__attribute__((noinline)) static void route_by_choice(Router *self, OrrParticle *particle)
{
    OrrNextHops next = next_hops(self, particle->destination);
    if (next.count == 0)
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
                           "CallControl chose"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Packets from all links and from its own hosts"}),
    .outputs = ORR_OUTPUTS(
        {"out", ORR_FIELD(Router, out), .optional = true, .doc = "One slot for each link to a neighbour"},
        {"clients", ORR_FIELD(Router, clients), .optional = true,
         .doc = "What is addressed to this router, unless it is for a server"},
        {"servers", ORR_FIELD(Router, servers), .optional = true, .doc = "Packets for the servers at this address"}),
    .metrics = ORR_METRICS(
        {"unroutable", ORR_FIELD(Router, unroutable), .doc = "Packets lost here for want of a route", .detail = true}),
    .added_metrics = ORR_ADDITIONS({&network_metrics, "traffic.*", "for the whole network"}),
    .setup = setup,
    .after_setup = after_setup,
    .methods = ORR_SIMULATION | ORR_TFA,
    .symbol = "router",
    .role = ORR_ROLE_ROUTER,
};
