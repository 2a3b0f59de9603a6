/* HttpClients: all the web clients of one node, each behind an access line of its own (Below 3.3 and 5.5). */
#include "clients.h"

#include "audit/audit.h"
#include "directory.h"

#include <orrery/roles.h>

#include <math.h>
#include <stdlib.h>

#define USUAL_PARALLEL 4 /* the parameter's default */

enum { MOST_FETCHES = 500000 }; /* at once; each takes over 1 kB */

/* ---- Packets ---- */

__attribute__((noinline)) static void receive_without_connection(HttpClients *pool, OrrParticle *packet)
{
    PeerFlow *flow = bsearch(&packet->source, pool->flows, pool->peers.count, sizeof *flow, compare_addresses);
    if (!flow)
        orr_fail_as(pool, "unknown-node", "peers",
                    "it received a packet from '%s', which is not among its peers; add that to the list",
                    orr_symbol_name(pool, "address", packet->source));
    orr_count(&flow->bits, 8 * packet->size);
    if (packet->flags & ORR_PACKET_UDP) {
        udp_measure(pool->udp, packet);
        orr_release(pool, packet);
    } else {
        tcp_host_answer_stray(&pool->host, packet);
    }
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
    const OrrPacketHeader *header = orr_packet_read(packet);
    if (!tcp_established(&socket->tcp))
        socket->server_slot = header->server_slot;
    if ((header->control & ORR_TCP_END_OF_ANSWER) && header->sequence + header->length - 1 > connection->received)
        connection->awaited = header->sequence + header->length - 1;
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
           tcp_is_next_data(tcp, orr_packet_read(packet)) && at < tcp_calm_deadline(tcp) &&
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

/* ---- Jobs ---- */

static PeerFlow *flow_for(HttpClients *pool, const OrrParticle *job)
{
    if (!job->destination && !pool->only_flow)
        orr_fail_as(pool, "unexpected-job", "peers",
                    "a job at 'fetch' does not say which of the peers it is for; give it a 'destination', at its "
                    "source or by an Assign");
    if (!job->destination)
        return pool->only_flow;
    PeerFlow *flow = bsearch(&job->destination, pool->flows, pool->peers.count, sizeof *flow, compare_addresses);
    if (!flow || !flow->can_fetch)
        orr_fail_as(pool, "unknown-node", "peers", "a job at 'fetch' has the destination '%s', which %s",
                    orr_symbol_name(pool, "address", job->destination),
                    flow ? "has no web servers" : "is not among its peers; add that to the list");
    return flow;
}

static void receive_job(void *star, OrrParticle *job)
{
    HttpClients *pool = star;
    if (job->kind != ORR_JOB)
        orr_fail_as(pool, "bad-wire", NULL, "'fetch' takes jobs, but received a packet; wire the network to 'in'");
    if (pool->fetching.value >= MOST_FETCHES)
        orr_fail_as(pool, "over-limit", NULL,
                    "over %d jobs are waiting for their pages; lower the load, or let them give up with 'patience'",
                    MOST_FETCHES);
    pool->jobs++;
    pool->sizeless_jobs += !(job->size > 0);
    browsing_fetch(pool, flow_for(pool, job), job);
}

static bool replays_a_log(const void *star)
{
    for (size_t i = 0; i < orr_star_count(star); i++)
        if (orr_has_class(orr_star_at(star, i), "TraceSource"))
            return true;
    return false;
}

/* A web server logs many answers as empty, such as "304 Not Modified". */
static void warn_of_empty_answers(void *star)
{
    const HttpClients *pool = star;
    if (pool->sizeless_jobs > 0 && pool->sizeless_jobs < pool->jobs && replays_a_log(star))
        orr_warn_as(star, "unexpected-job", NULL,
                    "%.0f of %.0f jobs at 'fetch' had no size, so each loaded a whole page; if they are a log's empty "
                    "answers, send them through an Assign with set=\"[size: max(job.size, 1B)]\"",
                    (double)pool->sizeless_jobs, (double)pool->jobs);
}

static void finish(void *star)
{
    warn_of_empty_answers(star);
    tcp_host_warn_of_phases(star);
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
     .doc = "Pages that the back end refused, and pages and endless transfers given up after 15 retries", \
     .detail = is_detail}
#define ABANDONMENT_METRIC(Struct, is_detail) \
    {"abandoned_pages", ORR_FIELD(Struct, pages.abandoned), .doc = "Pages whose user ran out of patience", \
     .detail = is_detail}
/* clang-format on */

static const OrrMetrics flow_metrics = ORR_METRICS(FLOW_METRICS(PeerFlow, bits, target, clients));

static const OrrMetrics connection_metrics =
    ORR_METRICS({"goodput", ORR_FIELD(PeerFlow, useful_bits), ORR_RATE, .unit = "bit/s", .detail = true,
                 .doc = "Data that reached the clients in order, without headers or repeats"},
                REPAIR_METRICS(PeerFlow), PAGE_METRICS(PeerFlow, true));

static const OrrMetrics bulk_metrics =
    ORR_METRICS({"bulk", ORR_FIELD(PeerFlow, bulk), .doc = "Endless transfers", .detail = true});

static const OrrMetrics abandonment_metrics = ORR_METRICS(ABANDONMENT_METRIC(PeerFlow, true));
static const OrrMetrics shift_metrics =
    ORR_METRICS({"active_clients", ORR_FIELD(HttpClients, active), .doc = "Standing clients whose shift is on"});
static const OrrMetrics job_metrics =
    ORR_METRICS({"fetching", ORR_FIELD(HttpClients, fetching), .doc = "Jobs whose page is loading"});

static bool is_used(const PeerFlow *flow)
{
    return flow->clients + flow->bulk > 0 || flow->can_fetch;
}

static bool may_give_up(const HttpClients *pool)
{
    return isfinite(orr_least(&pool->patience));
}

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

static void make_flows(HttpClients *pool, const DirectoryEntry *directory)
{
    check_list(pool, "clients", pool->clients, true);
    check_list(pool, "bulk", pool->bulk, true);
    check_list(pool, "targets", pool->targets, false);
    pool->flows = orr_alloc(pool, pool->peers.count, sizeof(PeerFlow));
    for (size_t i = 0; i < pool->peers.count; i++) {
        const DirectoryEntry *peer = &directory[pool->peers.items[i].number];
        pool->flows[i] = (PeerFlow){.peer = pool->peers.items[i].number,
                                    .has_back_end = peer->has_back_end,
                                    .can_fetch = can_fetch(&directory[pool->host.address.number], peer),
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
    if (!is_used(flow))
        return;
    if (!directory[flow->peer].server_pool)
        orr_fail_as(pool, "unknown-node", "peers",
                    "no web servers have the address '%s'; check its spelling, or give that node servers", peer);
    orr_share_metrics(pool, &connection_metrics, flow, name);
    if (flow->bulk > 0)
        orr_share_metrics(pool, &bulk_metrics, flow, name);
    if (may_give_up(pool))
        orr_share_metrics(pool, &abandonment_metrics, flow, name);
}

static void prepare_for_jobs(HttpClients *pool)
{
    size_t choices = 0;
    for (PeerFlow *flow = pool->flows; flow < pool->flows + pool->peers.count; flow++)
        if (flow->can_fetch)
            pool->only_flow = choices++ ? NULL : flow;
    if (choices == 0)
        orr_fail_as(pool, "unknown-node", "peers",
                    "'fetch' is wired, but no peer has web servers; name a node that has in 'peers'");
    orr_add_metrics(pool, &job_metrics, pool, NULL);
    audit_fetches(pool, may_give_up(pool));
}

static double most_objects(const HttpClients *pool)
{
    return orr_variance(&pool->objects) == 0 ? ceil(orr_mean(&pool->objects)) : INFINITY;
}

/* The most requests that one client has at a server at once. */
static double most_requests(const HttpClients *pool)
{
    if (may_give_up(pool)) /* a request stays in the back end while its client asks anew */
        return INFINITY;
    if (pool->application == APPLICATION_FTP)
        return 1;
    double together = fmax(most_objects(pool) - 1, 1);
    return pool->application == APPLICATION_HTTP10 ? fmin(together, (double)pool->parallel) : together;
}

static void tell_of_requests(HttpClients *pool, const PeerFlow *flow, const OrrBlock *servers)
{
    int32_t job_class = (int32_t)pool->job_class.number;
    double clients = pool->attendance ? pool->attendance[flow - pool->flows].most : flow->clients;
    if (clients > 0)
        audit_web_requests(pool, servers, job_class, clients, most_requests(pool));
    if (flow->can_fetch)
        audit_web_requests(pool, servers, job_class ? job_class : ANY_CLASS, FETCHING_JOBS, most_requests(pool));
}

static void check_options(HttpClients *pool)
{
    if (pool->parallel != USUAL_PARALLEL && pool->application != APPLICATION_HTTP10)
        orr_fail_as(pool, "no-effect", "parallel",
                    "only application=http10 has parallel connections; choose it, or leave parallel out");
    if (isfinite(pool->client_buffer) && isinf(pool->client_rate))
        orr_fail_as(pool, "no-effect", "client_buffer",
                    "nothing waits at client_rate=inf; give a rate, or leave client_buffer out");
    if (orr_ticks(pool, orr_mean(&pool->patience)) == 0)
        orr_fail_as(pool, "out-of-range", "patience",
                    "a patience of %g s is less than a tick of the clock, so no page could begin; raise it",
                    orr_mean(&pool->patience));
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
    pool->takes_jobs = orr_input_width(pool, "fetch") > 0;
    pool->watches = pool->takes_jobs || may_give_up(pool);
    pool->outgrows_orders =
        pool->application == APPLICATION_HTTP11 && most_objects(pool) > 2 && orr_variance(&pool->object_size) != 0;
    pool->visits.record_size = pool->watches ? sizeof(WatchedVisit) : sizeof(PageVisit);
    pool->bulk_start = orr_stream(pool, "bulk_start");
    if (!orr_given(pool, "first_off_time"))
        pool->first_off_time = orr_residual(pool, &pool->off_time, "first_off_time");

    const DirectoryEntry *directory = directory_of(pool);
    check_sole_pool(pool, directory[pool->host.address.number].client_pool);
    make_flows(pool, directory);
    pool->udp = udp_receiver_at(pool, pool->host.address.number, true);
    check_population(pool, &directory[pool->host.address.number]);
    attendance_setup(pool);
    if (pool->attendance)
        orr_add_metrics(pool, &shift_metrics, pool, NULL);
    for (PeerFlow *flow = pool->flows; flow < pool->flows + pool->peers.count; flow++) {
        report_flow(pool, flow, directory);
        if (flow->has_back_end)
            tell_of_requests(pool, flow, directory[flow->peer].server_pool);
    }
    if (pool->takes_jobs)
        prepare_for_jobs(pool);
    else if (orr_is_wired(&pool->done) || orr_is_wired(&pool->dropped))
        orr_warn_as(pool, "no-effect", NULL,
                    "only jobs from 'fetch' leave by 'done' and 'dropped', but nothing is wired to it");
}

static void check_routes(void *star)
{
    HttpClients *pool = star;
    const DirectoryEntry *directory = directory_of(pool);
    NextStop first = next_stop(pool, orr_block(pool));
    for (const PeerFlow *flow = pool->flows; flow < pool->flows + pool->peers.count; flow++) {
        Journey there = {first, flow->peer, true},
                back = {directory[flow->peer].after_servers, pool->host.address.number};
        if (is_used(flow) && check_journey(pool, "peers", there).block)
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
         "The share of clients and endless transfers that use ECN"},
        {"patience", ORR_FIELD(HttpClients, patience), "s", "inf", "(0, inf]",
         "How long a user waits for a page before resetting its connections"},
        {"job_class", ORR_FIELD(HttpClients, job_class), .family = "job_class", .optional = true,
         .doc = "The class of its connections' packets both ways, and of its requests in a back end; by default none, "
                "or that of the job at `fetch`"},
        SHIFT_TIMES_PARAM(HttpClients, shifts),
        {"shift_load", ORR_FIELD(HttpClients, shifts.servers), .range = "[0, inf)", .optional = true,
         .doc = "What multiplies `clients` in each shift"},
        SHIFT_PERIOD_PARAM(HttpClients, shifts)),
    .inputs = ORR_INPUTS(
        {"in", receive, "Packets for this node's clients"},
        {"fetch", receive_job, "Jobs that each load a page from their destination, or one object if they have a size"}),
    .outputs = ORR_OUTPUTS(
        TCP_HOST_OUTPUT,
        {"done", ORR_FIELD(HttpClients, done), .delayed = true, .optional = true, .doc = "Jobs whose page is complete"},
        {"dropped", ORR_FIELD(HttpClients, dropped), .delayed = true, .optional = true,
         .doc = "Jobs whose page failed or was abandoned"}),
    .timers = ORR_TIMERS(TCP_HOST_TIMERS, {ORR_FIELD(HttpClients, reading), browsing_begin_page},
                         {ORR_FIELD(HttpClients, restart), browsing_begin_transfer},
                         {ORR_FIELD(HttpClients, impatience), browsing_abandon},
                         {ORR_FIELD(HttpClients, leaving), browsing_count_out},
                         {ORR_FIELD(HttpClients, shift_change), attendance_change}),
    .metrics = ORR_METRICS(PAGE_METRICS(HttpClients, false), ABANDONMENT_METRIC(HttpClients, false),
                           {"overflows", ORR_FIELD(HttpClients, overflows),
                            .doc = "Packets lost to a full client_buffer", .detail = true}),
    .added_metrics = ORR_ADDITIONS({&shift_metrics, "*", "with shifts"}, {&job_metrics, "*", "with `fetch` wired"},
                                   {&flow_metrics, "flow[A:B].*"}, {&connection_metrics, "flow[A:B].*", "with clients"},
                                   {&bulk_metrics, "flow[A:B].*", "with `bulk`"},
                                   {&abandonment_metrics, "flow[A:B].*", "with `patience`"}, UDP_FLOW_ADDITION),
    .setup = setup,
    .after_setup = check_routes,
    .start = browsing_start,
    .finish = finish,
    .symbol = "source",
    .role = ORR_ROLE_WEB_CLIENTS,
};
