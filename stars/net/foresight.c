#include "foresight.h"

#include "base/containers.h"

#include <orrery/network.h>
#include <orrery/roles.h>

#include <math.h>

enum { LONGEST_WAY = 1000 }; /* in stars; a longer one is most likely a circle */

/* What is known of one address. */
typedef struct {
    NextStop landings[2]; /* beyond its router's `clients` and `servers` */
    bool is_unwired[2];
    uint32_t warned_of[MOST_ROUTE_WARNINGS]; /* destinations */
    size_t warnings;
} NodeOutlook;

typedef struct {
    const OrrBlock *block;
    Journey journey;
} JobSource;

struct Foresight {
    const OrrNetwork *network;
    NodeOutlook *nodes;
    VECTOR(JobSource) sources;
};

/* ---- Following wires ---- */

static bool passes_all_on(const OrrBlock *star)
{
    const OrrBlock *whole = orr_has_role(orr_block_parent(star), ORR_ROLE_LINK) ? orr_block_parent(star) : star;
    if (orr_block_number(whole, "down") > 0 || orr_block_number(whole, "error_rate") == 1)
        return false;
    return orr_has_role(whole, ORR_ROLE_LINK) || orr_has_role(star, ORR_ROLE_DELAY) ||
           orr_has_role(star, ORR_ROLE_QUEUE) || orr_has_role(star, ORR_ROLE_SERVER) ||
           orr_has_class(star, "station") || orr_has_class(star, "PacketQueue") || orr_has_class(star, "Transmitter") ||
           orr_has_class(star, "Probe");
}

/* Gives how many wires leave by the output, and in `receiver` the star that one of them enters. */
static size_t wires_from(const OrrBlock *star, const char *output, const OrrBlock **receiver)
{
    size_t count = 0;
    for (size_t i = 0; i < orr_connection_count(star); i++) {
        OrrConnection wire = orr_connection(star, i);
        if (strcmp(wire.output, output) == 0 && count++ == 0)
            *receiver = wire.to;
    }
    return count;
}

static NextStop as_stop(const OrrBlock *star)
{
    double address = orr_block_number(star, "address");
    NextStop stop = {star, address >= 1 && orr_block_text(star, "address") ? (uint32_t)address : 0};
    if (orr_has_class(star, "Router"))
        stop.kind = strcmp(orr_block_text(star, "routing"), "adaptive") == 0 ? STOP_ADAPTIVE_ROUTER : STOP_ROUTER;
    else if (orr_has_class(star, "HttpClients"))
        stop.kind = STOP_CLIENTS;
    else if (orr_has_class(star, "HttpServers"))
        stop.kind = STOP_SERVERS;
    else if (orr_has_class(star, "Reassembler"))
        stop.kind = STOP_REASSEMBLER;
    return stop;
}

static NextStop stop_beyond(void *star, const OrrBlock *block, const char *output)
{
    for (int steps = 0; steps < LONGEST_WAY && wires_from(block, output, &block) == 1; steps++) {
        output = ORR_MAIN_OUTPUT;
        if (passes_all_on(block))
            continue;
        NextStop stop = as_stop(block);
        stop.peers = orr_block_list(star, block, "peers");
        return stop;
    }
    return (NextStop){0};
}

NextStop next_stop(void *star, const OrrBlock *sender)
{
    return stop_beyond(star, sender, ORR_MAIN_OUTPUT);
}

static const char *local_output(bool is_for_servers)
{
    return is_for_servers ? "servers" : "clients";
}

static void find_landings(void *star, NodeOutlook *node, const OrrBlock *router)
{
    for (int side = 0; side < 2; side++) {
        const OrrBlock *receiver = NULL;
        node->landings[side] = stop_beyond(star, router, local_output(side));
        node->is_unwired[side] = wires_from(router, local_output(side), &receiver) == 0;
    }
}

static bool makes_jobs(const OrrBlock *star)
{
    if (!orr_has_class(star, "Source") || orr_block_number(star, "limit") == 0)
        return false;
    double start = orr_block_number(star, "start");
    return !isinf(isnan(start) ? orr_block_number(star, "interval") : start);
}

static const void *build_foresight(void *star)
{
    Foresight *foresight = orr_alloc(star, 1, sizeof *foresight);
    foresight->network = orr_network(star);
    foresight->nodes = orr_alloc(star, orr_symbol_count(star, "address"), sizeof(NodeOutlook));
    for (size_t i = 0; i < orr_star_count(star); i++) {
        const OrrBlock *block = orr_star_at(star, i);
        if (orr_has_class(block, "Router")) {
            find_landings(star, &foresight->nodes[as_stop(block).address], block);
        } else if (makes_jobs(block)) {
            Journey journey = {next_stop(star, block), (uint32_t)fmax(orr_block_number(block, "destination"), 0)};
            STAR_PUSH(star, foresight->sources, (JobSource){block, journey});
        }
    }
    return foresight;
}

const Foresight *foresight_of(void *star)
{
    return orr_shared(star, "foresight", build_foresight);
}

/* ---- Losses ---- */

void warn_of_no_route(void *star, const char *param, uint32_t node, uint32_t destination, bool is_for_servers)
{
    const char *name = orr_symbol_name(star, "address", destination);
    if (destination == 0)
        orr_warn_as(star, "no-route", param,
                    "particles with no destination are lost %s; give their source a `destination`",
                    param ? "at the first router" : "here");
    else if (destination == node)
        orr_warn_as(star, "no-route", param, "traffic for '%s' is lost %s, as the router's output '%s' is not wired",
                    name, param ? "there" : "here", local_output(is_for_servers));
    else
        orr_warn_as(star, "no-route", param,
                    "there is no route from '%s' to '%s', so that traffic is lost; see traffic.unroutable",
                    orr_symbol_name(star, "address", node), name);
}

bool foresaw_loss(const Foresight *foresight, uint32_t node, uint32_t destination)
{
    const NodeOutlook *outlook = &foresight->nodes[node];
    for (size_t i = 0; i < outlook->warnings; i++)
        if (outlook->warned_of[i] == destination)
            return true;
    return false;
}

static NextStop lose_at(void *star, const char *param, uint32_t node, Journey journey)
{
    const Foresight *foresight = foresight_of(star);
    NodeOutlook *outlook = &foresight->nodes[node];
    if (outlook->warnings < MOST_ROUTE_WARNINGS && !foresaw_loss(foresight, node, journey.destination)) {
        outlook->warned_of[outlook->warnings++] = journey.destination;
        warn_of_no_route(star, param, node, journey.destination, journey.is_for_servers);
    }
    return (NextStop){0};
}

/* ---- Journeys ---- */

static NextStop cross_network(void *star, const char *param, Journey journey)
{
    const Foresight *foresight = foresight_of(star);
    if (journey.first.address != journey.destination) {
        if (orr_network_next(foresight->network, journey.first.address, journey.destination).count == 0)
            return lose_at(star, param, journey.first.address, journey);
        if (journey.first.kind == STOP_ADAPTIVE_ROUTER)
            orr_fail_as(star, "no-route", param,
                        "the traffic for '%s' meets adaptive routing at %s, which carries only calls, from Terminals "
                        "that are wired to a CallControl; use 'shortest' or 'ecmp' for other traffic",
                        orr_symbol_name(star, "address", journey.destination), orr_block_path(journey.first.block));
    }
    const NodeOutlook *end = &foresight->nodes[journey.destination];
    return end->is_unwired[journey.is_for_servers] ? lose_at(star, param, journey.destination, journey)
                                                   : end->landings[journey.is_for_servers];
}

static bool is_host(NextStop stop)
{
    return stop.kind == STOP_CLIENTS || stop.kind == STOP_SERVERS;
}

static bool is_router(NextStop stop)
{
    return stop.kind == STOP_ROUTER || stop.kind == STOP_ADAPTIVE_ROUTER;
}

NextStop check_journey(void *star, const char *param, Journey journey)
{
    if (journey.first.kind == STOP_REASSEMBLER)
        orr_fail_as(star, "bad-wire", NULL, "its packets reach %s, but are no cells; put a Segmenter before that star",
                    orr_block_path(journey.first.block));
    NextStop end = is_router(journey.first) ? cross_network(star, param, journey) : journey.first;
    if (!is_host(end))
        return end;
    const char *destination = orr_symbol_name(star, "address", journey.destination);
    if (end.address != journey.destination)
        orr_fail_as(star, "bad-wire", param,
                    "packets for '%s' reach %s, whose address is '%s'; check the wiring, or put a Router before it",
                    destination, orr_block_path(end.block), orr_symbol_name(star, "address", end.address));
    if ((end.kind == STOP_SERVERS) != journey.is_for_servers)
        orr_fail_as(star, "bad-wire", param,
                    "packets for the %s of '%s' reach %s; wire that from the router's output '%s'",
                    local_output(journey.is_for_servers), destination, orr_block_path(end.block),
                    local_output(!journey.is_for_servers));
    return end;
}

void check_sources_of(void *router)
{
    const Foresight *foresight = foresight_of(router);
    for (size_t i = 0; i < foresight->sources.count; i++) {
        const JobSource *source = &foresight->sources.items[i];
        if (source->journey.first.block != orr_block(router))
            continue;
        NextStop end = cross_network(router, "address", source->journey);
        if (is_host(end))
            orr_fail_as(router, "bad-wire", NULL,
                        "the jobs of %s reach %s, which takes only packets; send those with a UdpSource",
                        orr_block_path(source->block), orr_block_path(end.block));
    }
}
