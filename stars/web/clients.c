/* HttpClients: all the web clients of one node, each behind an access line of its own (Below 3.3 and 5.5). */
#include "clients.h"

#include "directory.h"

#include <orrery/roles.h>

#include <math.h>
#include <stdlib.h>

#define USUAL_PARALLEL 4 /* the parameter's default */

/* ---- Packets ---- */

__attribute__((noinline)) static void receive_without_connection(HttpClients *pool, OrrParticle *packet)
{
    PeerFlow *flow = bsearch(&packet->source, pool->flows, pool->peers.count, sizeof *flow, compare_addresses);
    if (!flow)
        orr_fail_as(pool, "unknown-node", "peers",
                    "it received a packet from '%s', which is not among its peers; add that to the list",
                    orr_symbol_name(pool, "address", packet->source));
    orr_count(&flow->bits, 8 * packet->size);
    if (packet->flags & ORR_PACKET_UDP)
        orr_release(pool, packet);
    else
        tcp_host_answer_stray(&pool->host, packet);
}

/* When a packet that enters the client's line now will have come out, or ORR_NEVER if it is lost or too late
 * for the clock. */
static OrrTime pass_line(HttpClients *pool, PageVisit *visit, const OrrParticle *packet, OrrTime now)
{
    OrrTime start = now > visit->download_free_at ? now : visit->download_free_at;
    if (start - now > pool->longest_backlog) {
        orr_count(&pool->overflows, 1);
        return ORR_NEVER;
    }
    return visit->download_free_at = orr_time_add(start, orr_pace_time(&pool->download, packet->size));
}

__attribute__((noinline)) static void receive_any(HttpClients *pool, ClientSocket *connection, OrrParticle *packet,
                                                  OrrTime at)
{
    TcpSocket *socket = &connection->socket;
    if (at == ORR_NEVER) {
        orr_drop(pool, NULL, packet);
        return;
    }
    if (pool->download.ticks_per_byte > 0 && !tcp_host_run_ahead(&pool->host, socket, at)) {
        receive_without_connection(pool, packet);
        return;
    }
    orr_count(&connection->flow->bits, 8 * packet->size);
    if (!tcp_established(&socket->tcp))
        socket->server_slot = orr_packet_read(packet)->server_slot;
    tcp_host_deliver(&pool->host, socket, packet, at);

    uint64_t received = tcp_received(&socket->tcp);
    orr_count(&connection->flow->useful_bits, 8 * (double)(int64_t)(received - connection->received));
    connection->received = received;
    if (received >= connection->awaited)
        browsing_proceed(pool, connection, at);
    tcp_host_transmit(&pool->host, socket, at);
}

/* Data that needs an ACK and nothing else. */
static bool is_more_of_the_same(const ClientSocket *connection, const OrrParticle *packet, OrrTime at)
{
    const Tcp *tcp = &connection->socket.tcp;
    return connection->socket.calm && !(packet->flags & ORR_PACKET_MARKED) &&
           tcp_is_next_data(tcp, orr_packet_read(packet)) && at < tcp_deadline(tcp) &&
           connection->received + orr_packet_read(packet)->length < connection->awaited;
}

/* A line keeps its packets in order, so nothing can overtake this one. The connection therefore takes it at once,
 * with its clock set to the time of delivery, and the line needs no event. */
__attribute__((flatten)) static void receive(void *star, OrrParticle *packet)
{
    HttpClients *pool = star;
    tcp_host_check(&pool->host, packet);
    const OrrPacketHeader *header = orr_packet_read(packet);
    TcpSocket *socket = packet->flags & ORR_PACKET_UDP ? NULL : tcp_host_find(&pool->host, packet, true);
    if (!socket) {
        receive_without_connection(pool, packet);
        return;
    }
    ClientSocket *connection = (ClientSocket *)socket;
    OrrTime at = orr_now(pool);
    if (pool->download.ticks_per_byte > 0)
        at = pass_line(pool, connection->visit, packet, at);
    if (!is_more_of_the_same(connection, packet, at)) {
        receive_any(pool, connection, packet, at);
        return;
    }
    orr_count(&connection->flow->bits, 8 * packet->size);
    orr_count(&connection->flow->useful_bits, 8 * header->length);
    connection->received += header->length;
    tcp_host_take_next_data(&pool->host, socket, packet, at);
}

/* ---- Setup ---- */

/* clang-format off */
#define PAGE_METRICS(Struct, is_detail) \
    {"pages", ORR_FIELD(Struct, pages.time), ORR_NUMBER, .doc = "Pages completed", .detail = is_detail}, \
    {"page_time", ORR_FIELD(Struct, pages.time), .unit = "s", .doc = "Mean time from a page's SYN to its last byte", \
     .detail = is_detail}, \
    {"page_time_p50", ORR_FIELD(Struct, pages.time), ORR_QUANTILE, .quantile = 0.5, .unit = "s", \
     .doc = "The median page time", .detail = true}, \
    {"page_time_p95", ORR_FIELD(Struct, pages.time), ORR_QUANTILE, .quantile = 0.95, .unit = "s", \
     .doc = "The page time that 95% stay within", .detail = is_detail}, \
    {"page_time_p99", ORR_FIELD(Struct, pages.time), ORR_QUANTILE, .quantile = 0.99, .unit = "s", \
     .doc = "The page time that 99% stay within", .detail = true}, \
    {"failed_pages", ORR_FIELD(Struct, pages.failed), \
     .doc = "Pages and endless transfers given up after 15 retries", .detail = is_detail}
/* clang-format on */

static const OrrMetrics flow_metrics = ORR_METRICS(FLOW_METRICS(PeerFlow, bits, target, clients));

static const OrrMetrics connection_metrics =
    ORR_METRICS({"goodput", ORR_FIELD(PeerFlow, useful_bits), ORR_RATE, .unit = "bit/s", .detail = true,
                 .doc = "Data that reached the clients in order, without headers or repeats"},
                REPAIR_METRICS(PeerFlow), PAGE_METRICS(PeerFlow, true));

static const OrrMetrics bulk_metrics =
    ORR_METRICS({"bulk", ORR_FIELD(PeerFlow, bulk), .doc = "Endless transfers", .detail = true});

static void check_list(HttpClients *pool, const char *param, OrrList list, bool whole)
{
    if (list.count > 1 && list.count != pool->peers.count)
        orr_fail_as(pool, "out-of-range", param,
                    "'%s' has %zu values for %zu peers; give one for each peer, or one for all", param, list.count,
                    pool->peers.count);
    for (size_t i = 0; i < list.count; i++) {
        if (whole && list.items[i] != floor(list.items[i]))
            orr_fail_as(pool, "wrong-type", param, "'%s' holds %g; it takes whole numbers", param, list.items[i]);
        if (!pool->peers.count && list.items[i] > 0)
            orr_fail_as(pool, "missing-parameter", param,
                        "'%s' is given but 'peers' is empty; name the nodes that send to this one", param);
    }
}

static void make_flows(HttpClients *pool)
{
    check_list(pool, "clients", pool->clients, true);
    check_list(pool, "bulk", pool->bulk, true);
    check_list(pool, "targets", pool->targets, false);
    pool->flows = orr_alloc(pool, pool->peers.count, sizeof(PeerFlow));
    for (size_t i = 0; i < pool->peers.count; i++) {
        pool->flows[i] = (PeerFlow){.peer = pool->peers.items[i].number,
                                    .target = value_for_peer(pool->targets, i),
                                    .clients = value_for_peer(pool->clients, i),
                                    .bulk = value_for_peer(pool->bulk, i)};
    }
    qsort(pool->flows, pool->peers.count, sizeof(PeerFlow), compare_addresses);
}

static void report_flow(HttpClients *pool, PeerFlow *flow, const DirectoryEntry *directory)
{
    const char *peer = orr_symbol_name(pool, "address", flow->peer);
    if (flow > pool->flows && flow[-1].peer == flow->peer)
        orr_fail_as(pool, "duplicate-name", "peers",
                    "'%s' is among the peers twice; list it once, with the sum of its clients", peer);
    const char *name = flow_name(pool, flow->peer, pool->host.address.number);
    orr_share_metrics(pool, &flow_metrics, flow, name);
    if (flow->clients + flow->bulk == 0)
        return;
    if (!directory[flow->peer].server_pool)
        orr_fail_as(pool, "unknown-node", "peers",
                    "no web servers have the address '%s'; check its spelling, or give that node servers", peer);
    orr_share_metrics(pool, &connection_metrics, flow, name);
    if (flow->bulk > 0)
        orr_share_metrics(pool, &bulk_metrics, flow, name);
}

static void check_options(HttpClients *pool)
{
    if (pool->parallel != USUAL_PARALLEL && pool->application != APPLICATION_HTTP10)
        orr_fail_as(pool, "no-effect", "parallel",
                    "only application=http10 has parallel connections; choose it, or leave parallel out");
    if (isfinite(pool->client_buffer) && isinf(pool->client_rate))
        orr_fail_as(pool, "no-effect", "client_buffer",
                    "nothing waits at client_rate=inf; give a rate, or leave client_buffer out");
}

static void check_population(HttpClients *pool, const DirectoryEntry *own)
{
    if (own->clients_so_far > MOST_CLIENTS)
        orr_fail_as(pool, "over-limit", "clients",
                    "the model would have more clients than the limit of %d; use fewer, busier ones", MOST_CLIENTS);
    if (own->bulk_so_far > MOST_BULK_TRANSFERS)
        orr_fail_as(pool, "over-limit", "bulk", "the model would have more bulk transfers than the limit of %d",
                    MOST_BULK_TRANSFERS);
}

static void setup(void *star)
{
    HttpClients *pool = star;
    check_options(pool);
    tcp_host_setup(&pool->host, &browsing_role,
                   orr_given(pool, "client_upload_rate") ? pool->client_upload_rate : pool->client_rate);
    pool->download = orr_pace(pool, pool->client_rate);
    pool->longest_backlog =
        isinf(pool->client_buffer) ? ORR_NEVER : orr_ticks(pool, 8 * pool->client_buffer / pool->client_rate);
    pool->visits.record_size = sizeof(PageVisit);
    pool->bulk_start = orr_stream(pool, "bulk_start");
    if (!orr_given(pool, "first_off_time"))
        pool->first_off_time = orr_residual(pool, &pool->off_time, "first_off_time");

    const DirectoryEntry *directory = directory_of(pool);
    check_sole_pool(pool, directory[pool->host.address.number].client_pool);
    make_flows(pool);
    check_population(pool, &directory[pool->host.address.number]);
    for (size_t i = 0; i < pool->peers.count; i++)
        report_flow(pool, &pool->flows[i], directory);
}

static void check_routes(void *star)
{
    HttpClients *pool = star;
    const DirectoryEntry *directory = directory_of(pool);
    NextStop first = next_stop(pool, orr_block(pool));
    for (const PeerFlow *flow = pool->flows; flow < pool->flows + pool->peers.count; flow++) {
        Journey there = {first, flow->peer, true},
                back = {directory[flow->peer].after_servers, pool->host.address.number};
        if (flow->clients + flow->bulk > 0 && check_journey(pool, "peers", there).block)
            check_journey(pool, "peers", back);
    }
}

const OrrStarClass http_clients_star = {
    .name = "HttpClients",
    .doc = "A node's web clients: each fetches a page over TCP, reads it, and fetches the next.",
    .size = sizeof(HttpClients),
    .params = ORR_PARAMS(
        TCP_HOST_PARAMS,
        {"peers", ORR_FIELD(HttpClients, peers), .value = "[]", .family = "address",
         .doc = "The nodes that send to this one; the next three lists go by these"},
        {"clients", ORR_FIELD(HttpClients, clients), NULL, "0", "[0, inf)", "How many clients download from each peer"},
        {"bulk", ORR_FIELD(HttpClients, bulk), NULL, "0", "[0, inf)", "How many endless transfers come from each peer"},
        {"targets", ORR_FIELD(HttpClients, targets), "bit/s", "0", "[0, inf)", "What each peer is meant to deliver"},
        {"application", ORR_FIELD(HttpClients, application), .value = "http11", .choices = "http11 http10 ftp",
         .doc =
             "One pipelined connection for a page; one for each object; or those in turn, with a control connection"},
        {"parallel", ORR_FIELD(HttpClients, parallel), NULL, "4", "[1, inf]",
         "How many connections an http10 client has at once"},
        {"off_time", ORR_FIELD(HttpClients, off_time), "s", "exponential(40s)", "[0, inf]",
         "Reading time between pages"},
        {"first_off_time", ORR_FIELD(HttpClients, first_off_time), "s", NULL, "[0, inf]",
         "Time before a client's first page; by default the residual life of off_time", .optional = true},
        {"objects", ORR_FIELD(HttpClients, objects), NULL, "geometric(6)", "[1, 1e6]", "Objects in a page"},
        {"object_size", ORR_FIELD(HttpClients, object_size), "B", "clamp(tpt(10kB, 1.5, 20), 10B, 100MB)", "[0, inf]",
         "The size of one object, rounded to whole bytes and at least one"},
        {"request_size", ORR_FIELD(HttpClients, request_size), "B", "360B", "[1, 1e9]", "The size of one request"},
        {"client_rate", ORR_FIELD(HttpClients, client_rate), "bit/s", "10Mbit/s", "(0, inf]",
         "What each client can receive"},
        {"client_upload_rate", ORR_FIELD(HttpClients, client_upload_rate), "bit/s", NULL, "(0, inf]",
         "What each client can send; by default client_rate", .optional = true},
        {"client_buffer", ORR_FIELD(HttpClients, client_buffer), "B", "inf", "[0, inf]",
         "A packet that finds more than this ahead of it on a client's line is lost"},
        {"ecn_share", ORR_FIELD(HttpClients, ecn_share), NULL, "0", "[0, 1]",
         "The share of clients and endless transfers that use ECN"}),
    .inputs = ORR_INPUTS({"in", receive, "Packets for this node's clients"}),
    .outputs = ORR_OUTPUTS(TCP_HOST_OUTPUT),
    .timers = ORR_TIMERS(TCP_HOST_TIMERS, {ORR_FIELD(HttpClients, reading), browsing_begin_page},
                         {ORR_FIELD(HttpClients, restart), browsing_begin_transfer}),
    .metrics =
        ORR_METRICS(PAGE_METRICS(HttpClients, false), {"overflows", ORR_FIELD(HttpClients, overflows),
                                                       .doc = "Packets lost to a full client_buffer", .detail = true}),
    .added_metrics = ORR_ADDITIONS({&flow_metrics, "flow[A:B].*"}, {&connection_metrics, "flow[A:B].*", "with clients"},
                                   {&bulk_metrics, "flow[A:B].*", "with `bulk`"}),
    .setup = setup,
    .after_setup = check_routes,
    .start = browsing_start,
    .symbol = "source",
    .role = ORR_ROLE_WEB_CLIENTS,
};
