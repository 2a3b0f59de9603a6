/* Finds the topology by walking from each router along main outputs, as far as the next star with an address. */
#include "net/topology.h"

#include <orrery/changes.h>
#include <orrery/roles.h>

/* A search from one slot of a router. */
typedef struct {
    NetMemory memory;
    Topology *topology;
    uint32_t from;
    size_t slot;
    const OrrBlock **trail;
    size_t *visits; /* for each star, the last search that met it */
    size_t number;
} HopSearch;

/* API 1.0 had no roles, so a block that declares none is known by its parameters. */
static const char *role_of(const OrrBlock *star)
{
    if (*orr_block_role(star))
        return orr_block_role(star);
    if (orr_block_text(star, "address") && orr_block_text(star, "routing"))
        return ORR_ROLE_ROUTER;
    return isnan(orr_block_number(star, "delay")) ? "" : ORR_ROLE_LINK;
}

/* 0 for a star that is neither a router nor a host. */
static uint32_t address_of(const Topology *topology, const OrrBlock *star)
{
    double address = orr_block_number(star, "address");
    return address >= 1 && address < (double)topology->node_count && orr_block_text(star, "address") ? (uint32_t)address
                                                                                                     : 0;
}

/* When parameters are read: at a time of a star's run, or without a star as the model starts. */
typedef struct {
    const void *star;
    OrrTime time, *until;
} When;

static double number_of(const OrrBlock *block, const char *param, When when)
{
    return when.star ? orr_block_number_at(when.star, block, param, when.time, when.until)
                     : orr_block_number(block, param);
}

static double delay_of(const OrrBlock *star, When when)
{
    const char *role = role_of(star);
    double delay = strcmp(role, ORR_ROLE_LINK) == 0    ? number_of(star, "delay", when)
                   : strcmp(role, ORR_ROLE_DELAY) == 0 ? number_of(star, "time", when)
                                                       : 0;
    return isnan(delay) ? 0 : delay;
}

static bool is_main(OrrConnection wire)
{
    return strcmp(wire.output, ORR_MAIN_OUTPUT) == 0;
}

static bool contains(const OrrBlock *outer, const OrrBlock *block)
{
    while (block && block != outer)
        block = orr_block_parent(block);
    return block != NULL;
}

bool follows_routes(const OrrBlock *router)
{
    return strcmp(role_of(router), ORR_ROLE_ROUTER) == 0 && !isnan(orr_block_number(router, "convergence"));
}

static bool has_failed(const OrrBlock *node, When when)
{
    return number_of(node, "down", when) > 0 && follows_routes(node);
}

/* Reads `down` and `cost` from the hop's stars and from the galaxies that hold them but neither of its ends. The
 * outermost cost counts, once. */
static void assess(OrrHop *hop, const OrrBlock *router, const OrrBlock *end, When when)
{
    const OrrBlock *counted = NULL;
    double cost = 0;
    hop->delay = 0;
    hop->down = has_failed(router, when) || has_failed(end, when);
    for (size_t i = 0; i < hop->star_count; i++) {
        const OrrBlock *priced = NULL;
        for (const OrrBlock *block = hop->stars[i]; !contains(block, router) && !contains(block, end);
             block = orr_block_parent(block)) {
            hop->down |= number_of(block, "down", when) > 0;
            if (!isnan(number_of(block, "cost", when)))
                priced = block;
        }
        if (priced && priced != counted) {
            cost += number_of(priced, "cost", when);
            counted = priced;
        }
        hop->delay += delay_of(hop->stars[i], when);
    }
    hop->cost = link_cost(counted ? cost : NAN, hop->delay);
}

static void add_hop(const HopSearch *search, size_t length, const OrrBlock *end)
{
    Topology *topology = search->topology;
    const OrrBlock **stars = NET_NEW(search->memory, const OrrBlock *, length + 1);
    memcpy(stars, search->trail, length * sizeof *stars);
    OrrHop hop = {search->from,   address_of(topology, end), search->slot,
                  .stars = stars, .star_count = length,      .reverse = ORR_NO_LINK};
    assess(&hop, topology->routers[search->from], end, (When){0});
    VECTOR_PUSH(net_grow, search->memory, topology->ends, end);
    VECTOR_PUSH(net_grow, search->memory, topology->hops, hop);
}

static void follow(HopSearch *search, const OrrBlock *star, size_t length)
{
    size_t *visit = &search->visits[orr_block_index(star)];
    if (*visit == search->number)
        return;
    *visit = search->number;
    uint32_t address = address_of(search->topology, star);
    if (address) {
        if (address != search->from)
            add_hop(search, length, star);
        return;
    }
    search->trail[length] = star;
    for (size_t i = 0; i < orr_connection_count(star); i++) {
        OrrConnection wire = orr_connection(star, i);
        if (is_main(wire))
            follow(search, wire.to, length + 1);
    }
}

static void find_routers(Topology *topology, const OrrBlock *const *stars, size_t star_count)
{
    for (size_t i = 0; i < star_count; i++) {
        uint32_t address = address_of(topology, stars[i]);
        if (!address || strcmp(role_of(stars[i]), ORR_ROLE_ROUTER) != 0)
            continue;
        if (!topology->routers[address])
            topology->routers[address] = stars[i];
        else if (!topology->rival)
            topology->rival = stars[i];
    }
}

static void find_hops(Topology *topology, size_t star_count, NetMemory memory)
{
    HopSearch search = {memory, topology, .trail = NET_NEW(memory, const OrrBlock *, star_count),
                        .visits = NET_NEW(memory, size_t, star_count)};
    for (search.from = 0; search.from < topology->node_count; search.from++) {
        const OrrBlock *router = topology->routers[search.from];
        size_t first = topology->hops.count;
        for (size_t i = 0; router && i < orr_connection_count(router); i++) {
            OrrConnection wire = orr_connection(router, i);
            if (!is_main(wire))
                continue;
            search.slot = wire.slot;
            search.number++;
            follow(&search, wire.to, 0);
        }
        size_t count = topology->hops.count - first;
        uint32_t *links = NET_NEW(memory, uint32_t, count + 1);
        for (size_t i = 0; i < count; i++)
            links[i] = (uint32_t)(first + i);
        topology->leaving[search.from] = (OrrNextHops){links, count};
    }
}

/* Parallel links pair off in order. */
static void pair_hops(Topology *topology)
{
    for (uint32_t i = 0; i < topology->hops.count; i++) {
        OrrHop *hop = &topology->hops.items[i];
        OrrNextHops back = topology->leaving[hop->to];
        for (size_t j = 0; j < back.count && hop->reverse == ORR_NO_LINK; j++) {
            OrrHop *other = &topology->hops.items[back.links[j]];
            if (other->to == hop->from && other->reverse == ORR_NO_LINK) {
                hop->reverse = back.links[j];
                other->reverse = i;
            }
        }
    }
}

Topology topology_find(const OrrBlock *const *stars, size_t star_count, size_t node_count, NetMemory memory)
{
    Topology topology = {node_count, NET_NEW(memory, const OrrBlock *, node_count),
                         NET_NEW(memory, OrrNextHops, node_count)};
    find_routers(&topology, stars, star_count);
    find_hops(&topology, star_count, memory);
    pair_hops(&topology);
    return topology;
}

OrrHop topology_hop_at(const Topology *topology, size_t link, const void *star, OrrTime time, OrrTime *until)
{
    OrrHop hop = topology->hops.items[link];
    assess(&hop, topology->routers[hop.from], topology->ends.items[link], (When){star, time, until});
    return hop;
}

RouteLink route_link_of(void *star, const OrrHop *hop)
{
    if (hop->cost < 0)
        orr_fail_as(star, "out-of-range", NULL, "the link through '%s' has a negative cost",
                    orr_block_path(hop->stars[0]));
    return (RouteLink){hop->from, hop->to, hop->down ? INFINITY : hop->cost};
}
