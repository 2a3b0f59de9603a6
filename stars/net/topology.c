/* Finds a model's routers, and the links between them, from its wiring. */
#include <orrery/network.h>
#include <orrery/star.h>

#include <math.h>
#include <string.h>

struct OrrNetwork {
    size_t node_count;
    const OrrBlock **routers;
    OrrNextHops *leaving;
    OrrHop *hops; /* in order of the node that they leave */
    OrrRouteLink *links;
    size_t hop_count, capacity;
    const OrrRoutes *routes;
};

/* A search from one slot of a router. */
typedef struct {
    void *star;
    OrrNetwork *network;
    uint32_t from;
    size_t slot;
    const OrrBlock **trail;
    size_t *visits; /* for each star, the last search that met it */
    size_t number;
} Walk;

static uint32_t address_of(const OrrBlock *star)
{
    double address = orr_block_number(star, "address");
    return address >= 1 && orr_block_text(star, "address") ? (uint32_t)address : 0;
}

static bool contains(const OrrBlock *outer, const OrrBlock *block)
{
    while (block && block != outer)
        block = orr_block_parent(block);
    return block != NULL;
}

static double delay_of(const OrrBlock *star)
{
    double delay = orr_block_number(star, strcmp(orr_block_class(star), "Delay") == 0 ? "time" : "delay");
    return isnan(delay) ? 0 : delay;
}

/* Reads `down` and `cost` from the hop's stars and from the galaxies that hold them but neither of its ends. The
 * outermost cost counts, once. Gives the cost, which is the delay if no block has one. */
static double assess(const Walk *walk, OrrHop *hop, const OrrBlock *end)
{
    const OrrBlock *router = walk->network->routers[walk->from], *counted = NULL;
    double cost = 0;
    for (size_t i = 0; i < hop->star_count; i++) {
        const OrrBlock *priced = NULL;
        for (const OrrBlock *block = hop->stars[i]; !contains(block, router) && !contains(block, end);
             block = orr_block_parent(block)) {
            hop->down |= orr_block_number(block, "down") > 0;
            if (!isnan(orr_block_number(block, "cost")))
                priced = block;
        }
        if (priced && priced != counted) {
            cost += orr_block_number(priced, "cost");
            counted = priced;
        }
        hop->delay += delay_of(hop->stars[i]);
    }
    cost = counted ? cost : hop->delay;
    if (cost < 0)
        orr_fail(walk->star, NULL, "the link through '%s' has a negative cost", orr_block_path(hop->stars[0]));
    return hop->down ? INFINITY : cost;
}

static void add_hop(const Walk *walk, size_t length, const OrrBlock *end)
{
    OrrNetwork *network = walk->network;
    if (network->hop_count == network->capacity) {
        network->capacity = 2 * network->capacity + 16;
        network->hops = orr_resize(walk->star, network->hops, network->capacity, sizeof *network->hops);
        network->links = orr_resize(walk->star, network->links, network->capacity, sizeof *network->links);
    }
    const OrrBlock **stars = orr_alloc(walk->star, length + 1, sizeof *stars);
    memcpy(stars, walk->trail, length * sizeof *stars);
    OrrHop *hop = &network->hops[network->hop_count];
    *hop = (OrrHop){walk->from, address_of(end), walk->slot, .stars = stars, .star_count = length};
    network->links[network->hop_count++] = (OrrRouteLink){hop->from, hop->to, assess(walk, hop, end)};
}

/* Goes from `out` to `out` until it meets a star with an address. */
static void follow(Walk *walk, const OrrBlock *star, size_t length)
{
    size_t *visit = &walk->visits[orr_block_index(star)];
    if (*visit == walk->number)
        return;
    *visit = walk->number;
    if (address_of(star)) {
        if (address_of(star) != walk->from)
            add_hop(walk, length, star);
        return;
    }
    walk->trail[length] = star;
    for (size_t i = 0; i < orr_connection_count(star); i++) {
        OrrConnection wire = orr_connection(star, i);
        if (strcmp(wire.output, "out") == 0)
            follow(walk, wire.to, length + 1);
    }
}

static void find_routers(void *star, OrrNetwork *network)
{
    for (size_t i = 0; i < orr_star_count(star); i++) {
        const OrrBlock *router = orr_star_at(star, i);
        uint32_t address = address_of(router);
        if (!address || !orr_block_text(router, "routing"))
            continue;
        if (network->routers[address])
            orr_fail(star, NULL, "the routers '%s' and '%s' both have the address '%s'; give each its own",
                     orr_block_path(network->routers[address]), orr_block_path(router),
                     orr_symbol_name(star, "address", address));
        network->routers[address] = router;
    }
}

static void find_hops(void *star, OrrNetwork *network)
{
    Walk walk = {star, network, .trail = orr_alloc(star, orr_star_count(star), sizeof *walk.trail),
                 .visits = orr_alloc(star, orr_star_count(star), sizeof *walk.visits)};
    for (walk.from = 0; walk.from < network->node_count; walk.from++) {
        const OrrBlock *router = network->routers[walk.from];
        size_t first = network->hop_count;
        for (size_t i = 0; router && i < orr_connection_count(router); i++) {
            OrrConnection wire = orr_connection(router, i);
            if (strcmp(wire.output, "out") != 0)
                continue;
            walk.slot = wire.slot;
            walk.number++;
            follow(&walk, wire.to, 0);
        }
        size_t count = network->hop_count - first;
        uint32_t *links = orr_alloc(star, count + 1, sizeof *links);
        for (size_t i = 0; i < count; i++)
            links[i] = (uint32_t)(first + i);
        network->leaving[walk.from] = (OrrNextHops){links, count};
    }
}

/* Parallel links pair off in order. */
static void pair_hops(OrrNetwork *network)
{
    for (size_t i = 0; i < network->hop_count; i++)
        network->hops[i].reverse = ORR_NO_LINK;
    for (uint32_t i = 0; i < network->hop_count; i++) {
        OrrHop *hop = &network->hops[i];
        OrrNextHops back = network->leaving[hop->to];
        for (size_t j = 0; j < back.count && hop->reverse == ORR_NO_LINK; j++) {
            OrrHop *other = &network->hops[back.links[j]];
            if (other->to == hop->from && other->reverse == ORR_NO_LINK) {
                hop->reverse = back.links[j];
                other->reverse = i;
            }
        }
    }
}

static const void *build_network(void *star)
{
    OrrNetwork *network = orr_alloc(star, 1, sizeof *network);
    network->node_count = orr_symbol_count(star, "address");
    network->routers = orr_alloc(star, network->node_count, sizeof *network->routers);
    network->leaving = orr_alloc(star, network->node_count, sizeof *network->leaving);
    find_routers(star, network);
    find_hops(star, network);
    pair_hops(network);
    network->routes = orr_routes_find(network->node_count, network->links, network->hop_count, orr_alloc, star);
    return network;
}

const OrrNetwork *orr_network(void *star)
{
    return orr_shared(star, "network", build_network);
}

const OrrRoutes *orr_network_routes(const OrrNetwork *network)
{
    return network->routes;
}

const OrrBlock *orr_network_router(const OrrNetwork *network, size_t node)
{
    return network->routers[node];
}

size_t orr_network_hop_count(const OrrNetwork *network)
{
    return network->hop_count;
}

const OrrHop *orr_network_hop(const OrrNetwork *network, size_t link)
{
    return &network->hops[link];
}

OrrNextHops orr_network_leaving(const OrrNetwork *network, size_t node)
{
    return network->leaving[node];
}
