#include "paths.h"

#include "net/framing.h"
#include "net/hash.h"

#include <orrery/network.h>
#include <orrery/roles.h>

#include <math.h>

enum { MOST_STEPS = 10000 }; /* of a walk; a longer one is a circle */

/* Where a packet is stored and forwarded. */
typedef struct {
    double rate;
    OrrFraming framing;
} PathStage;

/* The way from one star with an address to the next. */
typedef struct {
    VECTOR(PathStage) stages;
    double delay;
    uint32_t end; /* the address; 0 if the wiring does not show it */
} PathLeg;

typedef struct {
    bool has_router, spreads; /* the second under ECMP */
    PathLeg from_host;
    PathLeg to_host[2]; /* from the router's `clients` and `servers` */
} PathNode;

typedef struct TransferPaths {
    const OrrNetwork *network;
    PathLeg *hops;
    PathNode *nodes; /* by address */
} TransferPaths;

/* ---- Finding them ---- */

/* A port that is drawn as a galaxy counts as one line. */
static const OrrBlock *whole_line(const OrrBlock *star)
{
    for (const OrrBlock *block = star; block; block = orr_block_parent(block))
        if (orr_has_role(block, ORR_ROLE_LINK))
            return block;
    return star;
}

static OrrFraming framing_of(const OrrBlock *line)
{
    static const char *const names[] = {"none", "ethernet", "ppp", "aal5"};
    const char *name = orr_block_text(line, "framing");
    for (size_t i = 0; name && i < COUNT_OF(names); i++)
        if (strcmp(name, names[i]) == 0)
            return (OrrFraming)i;
    return ORR_FRAMING_NONE;
}

static void add_stage(void *star, PathLeg *leg, const OrrBlock *line)
{
    const char *trace = orr_block_text(line, "delivery_trace");
    double rate = orr_block_number(line, "rate");
    if (trace && *trace)
        STAR_PUSH(star, leg->stages, (PathStage){NAN});
    else if (!isnan(rate) && !orr_has_class(line, "PacketQueue")) /* whose Transmitter follows */
        STAR_PUSH(star, leg->stages, (PathStage){rate, framing_of(line)});
}

static const OrrBlock *receiver_of(const OrrBlock *block, const char *output)
{
    for (size_t i = 0; i < orr_connection_count(block); i++)
        if (strcmp(orr_connection(block, i).output, output) == 0)
            return orr_connection(block, i).to;
    return NULL;
}

static PathLeg walk(void *star, const OrrBlock *from, const char *output)
{
    PathLeg leg = {0};
    const OrrBlock *block = receiver_of(from, output), *last_line = NULL;
    for (int steps = 0; block && steps < MOST_STEPS; steps++) {
        if (orr_block_text(block, "address") && orr_block_number(block, "address") >= 1) {
            leg.end = (uint32_t)orr_block_number(block, "address");
            break;
        }
        const OrrBlock *line = whole_line(block);
        if (line != last_line) {
            add_stage(star, &leg, line);
            double delay = orr_block_number(line, orr_has_role(line, ORR_ROLE_DELAY) ? "time" : "delay");
            leg.delay += isnan(delay) ? 0 : delay;
        }
        last_line = line;
        block = receiver_of(block, orr_has_class(block, "Demultiplexer") ? "transfers" : ORR_MAIN_OUTPUT);
    }
    return leg;
}

static PathLeg leg_of_hop(void *star, const OrrHop *hop)
{
    PathLeg leg = {.delay = hop->delay, .end = hop->to};
    for (size_t i = 0; i < hop->star_count; i++)
        if (i == 0 || whole_line(hop->stars[i]) != whole_line(hop->stars[i - 1]))
            add_stage(star, &leg, whole_line(hop->stars[i]));
    return leg;
}

static PathNode node_at(void *star, const OrrBlock *router, const TransferHost *host)
{
    const char *routing = router ? orr_block_text(router, "routing") : NULL;
    PathNode node = {router != NULL, routing && strcmp(routing, "ecmp") == 0};
    if (host)
        node.from_host = walk(star, orr_block(host), ORR_MAIN_OUTPUT);
    if (host && router) {
        node.to_host[0] = walk(star, router, "clients");
        node.to_host[1] = walk(star, router, "servers");
    }
    return node;
}

const TransferPaths *paths_find(const TransferNetwork *network)
{
    void *star = network->hosts.items[0];
    TransferPaths *paths = orr_alloc(star, 1, sizeof *paths);
    paths->network = orr_network(star);
    size_t hop_count = orr_network_hop_count(paths->network), node_count = orr_symbol_count(star, "address");
    paths->hops = orr_alloc(star, hop_count, sizeof *paths->hops);
    for (size_t i = 0; i < hop_count; i++)
        paths->hops[i] = leg_of_hop(star, orr_network_hop(paths->network, i));
    paths->nodes = orr_alloc(star, node_count, sizeof *paths->nodes);
    for (size_t i = 0; i < node_count; i++)
        paths->nodes[i] = node_at(star, orr_network_router(paths->network, i), network->at[i]);
    return paths;
}

static double least_rate(const PathLeg *leg)
{
    double rate = INFINITY;
    for (size_t i = 0; i < leg->stages.count && !isnan(rate); i++)
        rate = leg->stages.items[i].rate >= rate ? rate : leg->stages.items[i].rate;
    return rate;
}

double paths_line_rate(const TransferNetwork *network, uint32_t host)
{
    const TransferPaths *paths = network->paths;
    const PathLeg *own = &paths->nodes[host].from_host;
    if (!isinf(least_rate(own)) || !paths->nodes[own->end].has_router)
        return least_rate(own);
    OrrNextHops leaving = orr_network_leaving(paths->network, own->end);
    double sum = 0;
    for (size_t i = 0; i < leaving.count; i++)
        sum += least_rate(&paths->hops[leaving.links[i]]);
    return sum;
}

/* ---- Crossing them ---- */

/* Packets that leave a host together: a bare ACK, so many full segments, and a last packet. The times are those at
 * which they have left the latest stage, without propagation. */
typedef struct {
    double ack_bytes, full_bytes, full_count, last_bytes;
    double ack, first_full, last_full, last;
    double delay;
} PacketTrain;

static double sending_time(PathStage stage, double bytes)
{
    return bytes > 0 ? 8 * orr_framed_bytes(stage.framing, bytes) / stage.rate : 0;
}

/* The gaps between full segments never shrink from one to the next, so only the first and the last can hold the last
 * one up. */
static void cross_leg(PacketTrain *train, const PathLeg *leg)
{
    train->delay += leg->delay;
    for (size_t i = 0; i < leg->stages.count; i++) {
        PathStage stage = leg->stages.items[i];
        double full = train->full_count > 0 ? sending_time(stage, train->full_bytes) : 0;
        train->ack += sending_time(stage, train->ack_bytes);
        train->first_full = fmax(train->first_full, train->ack) + full;
        train->last_full = fmax(train->last_full + full, train->first_full + (train->full_count - 1) * full);
        train->last = fmax(train->last, train->last_full) + sending_time(stage, train->last_bytes);
        train->delay += isnan(stage.rate) ? NAN : 0;
    }
}

static double crossing_time(const TransferPaths *paths, const Transfer *transfer, bool is_forward, PacketTrain train)
{
    uint32_t from = is_forward ? transfer->from : transfer->to, to = is_forward ? transfer->to : transfer->from;
    const PathLeg *leg = &paths->nodes[from].from_host;
    for (cross_leg(&train, leg); leg->end != to; cross_leg(&train, leg)) {
        const PathNode *node = &paths->nodes[leg->end];
        OrrNextHops next = node->has_router ? orr_network_next(paths->network, leg->end, to) : (OrrNextHops){0};
        if (!next.count)
            return NAN;
        size_t choice = node->spreads ? hash_choice(from, to, transfer->connection, leg->end, next.count) : 0;
        leg = &paths->hops[next.links[choice]];
    }
    cross_leg(&train, &paths->nodes[to].to_host[is_forward]);
    return train.last + train.delay;
}

static double syn_bytes(bool sack, uint32_t window)
{
    OrrPacketHeader syn = {.control = ORR_TCP_SYN, .sack_permitted = sack, .window = window};
    return ORR_TCP_HEADER_BYTES + orr_tcp_option_bytes(&syn);
}

double paths_least_time(const TransferNetwork *network, const Transfer *transfer, const TcpConfig *config)
{
    if (isinf(transfer->size))
        return NAN;
    const TcpConfig *far = &network->at[transfer->to]->host.configs[0];
    double mss = fmin(config->mss, far->window), full_count = ceil(transfer->size / mss) - 1;
    PacketTrain syn = {.last_bytes = syn_bytes(config->sack, config->window)};
    PacketTrain answer = {.last_bytes = syn_bytes(config->sack && far->sack, far->window)};
    PacketTrain data = {ORR_TCP_HEADER_BYTES, ORR_TCP_HEADER_BYTES + mss, full_count,
                        ORR_TCP_HEADER_BYTES + transfer->size - full_count * mss};
    return crossing_time(network->paths, transfer, true, syn) + crossing_time(network->paths, transfer, false, answer) +
           crossing_time(network->paths, transfer, true, data);
}
