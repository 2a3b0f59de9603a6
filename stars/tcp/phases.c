/* Warns of phase effects (Floyd and Jacobson, 1992). With nothing random on their way, transfers reach a full drop-tail
 * queue in a fixed rhythm, and fractions of a packet's time decide which of them loses. */
#include "host.h"

#include "base/containers.h"

#include <orrery/formula.h>
#include <orrery/network.h>
#include <orrery/roles.h>

#include <math.h>

enum {
    FEW_TRANSFERS = 20,      /* at one port; more break each other's rhythm */
    MOST_TRANSFERS = 1000,   /* in the model, for it to be looked into */
    OTHER_CONNECTIONS = 100, /* so many that come and go do it too */
    LONGEST_WAY = 200,       /* in stars */
};

struct TcpHosts {
    VECTOR(TcpHost *) list;
    const OrrNetwork *network;
};

/* An endless transfer, as it stands when the run has ended. */
typedef struct {
    TcpHost *sender;
    bool has_lost;
    bool meets_chance;              /* on its way, or a star that might bring it */
    VECTOR(const OrrBlock *) ports; /* a star of each */
    const OrrBlock *bottleneck;     /* the one that gives it the least */
} EndlessTransfer;

typedef VECTOR(EndlessTransfer) EndlessTransfers;

void tcp_host_enrol(TcpHost *host)
{
    host->all = orr_assembly(host, "tcp hosts", sizeof *host->all, NULL);
    host->all->network = orr_network(host);
    STAR_PUSH(host, host->all->list, host);
}

/* ---- The way of one transfer ---- */

static const OrrBlock *port_of(const OrrBlock *star)
{
    return orr_has_role(orr_block_parent(star), ORR_ROLE_LINK) ? orr_block_parent(star) : star;
}

static void pass(EndlessTransfer *transfer, const OrrBlock *star)
{
    const OrrBlock *port = port_of(star);
    size_t count = transfer->ports.count;
    if (orr_has_role(port, ORR_ROLE_LINK)) {
        transfer->meets_chance |= orr_block_number(port, "error_rate") > 0;
        if (!count || port_of(transfer->ports.items[count - 1]) != port)
            STAR_PUSH(transfer->sender, transfer->ports, star);
    } else if (orr_has_role(star, ORR_ROLE_DELAY)) {
        OrrRandom time = orr_block_random(transfer->sender, star, "time");
        transfer->meets_chance |= orr_variance(&time) != 0;
    } else {
        transfer->meets_chance = true;
    }
}

static const OrrBlock *star_beyond(const OrrBlock *star, const char *output)
{
    for (size_t i = 0; i < orr_connection_count(star); i++)
        if (strcmp(orr_connection(star, i).output, output) == 0)
            return orr_connection(star, i).to;
    return NULL;
}

/* Of equal routes, it takes the first. */
static const OrrBlock *cross_link(EndlessTransfer *transfer, size_t node, uint32_t destination)
{
    const OrrNetwork *network = transfer->sender->all->network;
    OrrNextHops next = orr_network_next(network, node, destination);
    if (!next.count)
        return NULL;
    const OrrHop *hop = orr_network_hop(network, next.links[0]);
    for (size_t i = 0; i < hop->star_count; i++)
        pass(transfer, hop->stars[i]);
    return orr_network_router(network, hop->to);
}

static void follow(EndlessTransfer *transfer, const TcpSocket *socket)
{
    const char *last_output = socket->packet_flags & ORR_PACKET_TO_SERVER ? "servers" : "clients";
    const OrrBlock *star = star_beyond(orr_block(transfer->sender), ORR_MAIN_OUTPUT);
    for (int steps = 0; star && steps < LONGEST_WAY; steps++) {
        double address = orr_block_number(star, "address");
        if (orr_has_role(star, ORR_ROLE_ROUTER) && address != socket->peer) {
            star = cross_link(transfer, (size_t)address, socket->peer);
        } else if (orr_has_role(star, ORR_ROLE_ROUTER)) {
            star = socket->packet_flags & ORR_PACKET_TRANSFER ? NULL : star_beyond(star, last_output);
        } else if (address == socket->peer) {
            return;
        } else {
            pass(transfer, star);
            star = star_beyond(star, ORR_MAIN_OUTPUT);
        }
    }
}

/* ---- All of them ---- */

/* False if there are too many, or much other traffic. */
static bool find_transfers(const struct TcpHosts *all, EndlessTransfers *found)
{
    uint64_t ends = 0;
    for (size_t i = 0; i < all->list.count; i++) {
        TcpHost *host = all->list.items[i];
        ends += host->opened;
        for (uint32_t slot = 0; slot < host->sockets.count; slot++) {
            const TcpSocket *socket = slab_at(&host->sockets, slot);
            const Tcp *tcp = &socket->tcp;
            if (!socket->open || tcp->end < TCP_ENDLESS)
                continue;
            if (found->count == MOST_TRANSFERS)
                return false;
            EndlessTransfer transfer = {host, .has_lost = tcp->reduced_until && !tcp->reduced_by_mark};
            follow(&transfer, socket);
            STAR_PUSH(all->list.items[0], *found, transfer);
        }
    }
    return ends / 2 < found->count + OTHER_CONNECTIONS;
}

static bool has_word(const OrrBlock *block, const char *param, const char *usual)
{
    const char *word = orr_block_text(block, param);
    return word && strcmp(word, usual) == 0;
}

static bool has_random_datagrams(const void *star)
{
    for (size_t i = 0; i < orr_star_count(star); i++) {
        const OrrBlock *block = orr_star_at(star, i);
        if (orr_has_class(block, "UdpSource") && !has_word(block, "pattern", "constant"))
            return true;
    }
    return false;
}

static void find_bottlenecks(void *star, EndlessTransfers *transfers)
{
    unsigned *crossing = orr_alloc(star, orr_star_count(star), sizeof *crossing);
    for (size_t i = 0; i < transfers->count; i++)
        for (size_t k = 0; k < transfers->items[i].ports.count; k++)
            crossing[orr_block_index(transfers->items[i].ports.items[k])]++;
    for (EndlessTransfer *transfer = transfers->items; transfer < transfers->items + transfers->count; transfer++) {
        double least = INFINITY;
        for (size_t k = 0; k < transfer->ports.count; k++) {
            const OrrBlock *port = transfer->ports.items[k];
            double share = orr_block_number(port_of(port), "rate") / crossing[orr_block_index(port)];
            transfer->bottleneck = share < least ? port : transfer->bottleneck;
            least = fmin(least, share);
        }
    }
}

static bool is_plain_drop_tail(const OrrBlock *port)
{
    return has_word(port, "queue", "droptail") &&
           (!orr_block_text(port, "scheduler") || has_word(port, "scheduler", "fifo"));
}

/* Jitter helps once it is about as long as a packet takes. Gives whether it has warned. */
static bool judge_bottleneck(const EndlessTransfers *transfers, const EndlessTransfer *first)
{
    const OrrBlock *port = port_of(first->bottleneck);
    double packet_time = 8 * (first->sender->mss + ORR_TCP_HEADER_BYTES) / orr_block_number(port, "rate");
    unsigned count = 0;
    bool has_lost = false;
    for (const EndlessTransfer *other = transfers->items; other < transfers->items + transfers->count; other++) {
        if (other->bottleneck != first->bottleneck)
            continue;
        if (other->meets_chance || other->sender->jitter >= packet_time / 2)
            return false;
        count++;
        has_lost |= other->has_lost;
    }
    if (count < 2 || count > FEW_TRANSFERS || !has_lost || !is_plain_drop_tail(port))
        return false;
    bool is_short = packet_time < 1e-4;
    orr_warn_as(first->sender, "phase-effects", "jitter",
                "%u endless transfers fill the drop-tail queue of %s with %s random between them, so a slight change "
                "of a delay can upset their shares; set jitter=%.3g%s, the time of one packet there",
                count, orr_block_path(port), first->sender->jitter > 0 ? "too little" : "nothing",
                packet_time * (is_short ? 1e6 : 1e3), is_short ? "us" : "ms");
    return true;
}

void tcp_host_warn_of_phases(TcpHost *host)
{
    EndlessTransfers transfers = {0};
    if (orr_now(host) == 0) /* its setup may have failed */
        return;
    if (host != host->all->list.items[0] || !find_transfers(host->all, &transfers) || transfers.count < 2 ||
        has_random_datagrams(host))
        return;
    find_bottlenecks(host, &transfers);
    for (size_t i = 0; i < transfers.count; i++)
        if (transfers.items[i].bottleneck && judge_bottleneck(&transfers, &transfers.items[i]))
            return;
}
