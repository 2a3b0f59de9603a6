/* HttpServers: all the web servers of one node, and the distributor in front of them (Below 5.5). */
#include "servers.h"

#include "directory.h"
#include "requests.h"

#include <orrery/formula.h>
#include <orrery/roles.h>

#include <math.h>
#include <stdlib.h>

#define USUAL_BACKLOG 128 /* the parameter's default */

/* ---- Packets ---- */

static Account *account_of(HttpServers *pool, uint32_t address)
{
    return bsearch(&address, pool->accounts, pool->account_count, sizeof(Account), compare_addresses);
}

/* For a packet that no slot claims. Gives the connection of a SYN; otherwise it disposes of the packet. */
static ServerSocket *connection_of_stranger(HttpServers *pool, OrrParticle *packet)
{
    const OrrPacketHeader *header = orr_packet_read(packet);
    Account *account = account_of(pool, packet->source);
    if (!account || (packet->flags & ORR_PACKET_UDP))
        orr_fail_as(pool, "bad-wire", NULL,
                    "it received a packet from '%s' that no HttpClients sent; address that to the client side",
                    orr_symbol_name(pool, "address", packet->source));
    bool is_syn = header->control & ORR_TCP_SYN;
    ServerSocket *connection =
        is_syn ? (ServerSocket *)socket_index_find(&pool->index, packet->source, header->connection) : NULL;
    if (is_syn && !connection)
        connection = serving_accept(pool, account, packet);
    if (connection)
        return connection;
    orr_count(&account->bits, 8 * packet->size);
    if (is_syn) {
        orr_count(&pool->refused, 1);
        orr_log(pool, 1, "the backlog is full, so a SYN from %s is refused",
                orr_symbol_name(pool, "address", packet->source));
        orr_drop(pool, NULL, packet);
    } else {
        tcp_host_answer_stray(&pool->host, packet);
    }
    return NULL;
}

__attribute__((noinline)) static void receive_any(HttpServers *pool, ServerSocket *connection, OrrParticle *packet)
{
    if (!connection && !(connection = connection_of_stranger(pool, packet)))
        return;
    OrrTime now = orr_now(pool);
    Tcp *tcp = &connection->socket.tcp;
    orr_count(&connection->account->bits, 8 * packet->size);
    tcp_host_deliver(&pool->host, &connection->socket, packet, now);
    if (tcp->expected > connection->request_end)
        serving_take_requests(pool, connection);
    if (tcp_peer_closed(tcp))
        tcp_close(tcp);
    tcp_host_transmit(&pool->host, &connection->socket, now);
}

__attribute__((flatten)) static void receive(void *star, OrrParticle *packet)
{
    HttpServers *pool = star;
    tcp_host_check(&pool->host, packet);
    TcpSocket *socket = tcp_host_find(&pool->host, packet, false);
    ServerSocket *connection = (ServerSocket *)socket;
    if (socket && socket->calm && tcp_is_plain_ack(&socket->tcp, orr_packet_read(packet))) {
        orr_count(&connection->account->bits, 8 * packet->size);
        tcp_host_take_plain_ack(&pool->host, socket, packet, orr_now(pool));
    } else {
        receive_any(pool, connection, packet);
    }
}

/* ---- Setup ---- */

static const OrrMetrics repair_metrics = ORR_METRICS(REPAIR_METRICS(Account));
static const OrrMetrics return_metrics = ORR_METRICS(FLOW_METRICS(Account, bits, nothing, nothing));
/* Where this node's clients report the returning flow too, only the throughput has to be added to theirs. */
static const OrrMetrics throughput_alone = ORR_METRICS(THROUGHPUT_METRIC(Account, bits));

static void open_accounts(HttpServers *pool, const DirectoryEntry *entry)
{
    uint32_t here = pool->host.address.number;
    pool->account_count = entry->customer_count;
    pool->accounts = orr_alloc(pool, pool->account_count, sizeof(Account));
    for (size_t i = 0; i < pool->account_count; i++) {
        Account *account = &pool->accounts[i];
        account->address = entry->customers[i].address;
        account->variant = (uint32_t)pool->host.variants.count - 1;
        if (entry->has_back_end)
            account->object_size =
                orr_block_random(pool, directory_of(pool)[account->address].client_pool, "object_size");
        orr_share_metrics(pool, &repair_metrics, account, flow_name(pool, here, account->address));
        orr_share_metrics(pool, entry->customers[i].listed ? &throughput_alone : &return_metrics, account,
                          flow_name(pool, account->address, here));
    }
}

static Account *named_account(HttpServers *pool, const char *param, OrrSymbol address)
{
    Account *account = account_of(pool, address.number);
    if (!account)
        orr_fail_as(pool, "unknown-node", param,
                    "'%s' has no clients that download from this node; name a node that has",
                    orr_symbol_name(pool, "address", address.number));
    return account;
}

static void assign_variants(HttpServers *pool)
{
    if (pool->host.variants.count != pool->tcp_for.count + 1)
        orr_fail_as(
            pool, "out-of-range", "tcp",
            "'tcp' has %zu items and 'tcp_for' %zu; give a variant for each node of tcp_for, then one for the rest",
            pool->host.variants.count, pool->tcp_for.count);
    for (uint32_t i = 0; i < pool->tcp_for.count; i++) {
        Account *account = named_account(pool, "tcp_for", pool->tcp_for.items[i]);
        if (account->variant < i)
            orr_fail_as(pool, "duplicate-name", "tcp_for", "'%s' is in tcp_for twice; list it once",
                        orr_symbol_name(pool, "address", account->address));
        account->variant = i;
    }
}

static void check_options(HttpServers *pool, const DirectoryEntry *directory)
{
    if (pool->backlog != USUAL_BACKLOG && pool->max_connections == INT64_MAX)
        orr_fail_as(pool, "no-effect", "backlog",
                    "nothing waits without max_connections; give that too, or leave backlog out");
    bool sack_is_shared = false;
    for (size_t i = 0; i < pool->account_count && !sack_is_shared; i++)
        sack_is_shared = orr_block_number(directory[pool->accounts[i].address].client_pool, "sack") != 0;
    if (pool->host.sack && pool->account_count && !sack_is_shared)
        orr_warn_as(pool, "no-effect", "sack",
                    "sack has no effect, as none of this node's clients offers it; set it at both ends");
}

/* clang-format off */
#define LEVEL_FIELD(Struct, figures, level) ORR_FIELD(Struct, figures levels[level])
#define SERVER_METRICS(Struct, figures, is_detail) \
    {"requests", ORR_FIELD(Struct, figures requests), .doc = "Requests answered", .detail = is_detail}, \
    {"connections", LEVEL_FIELD(Struct, figures, LEVEL_CONNECTIONS), .doc = "Open connections", .detail = is_detail}, \
    {"utilization", LEVEL_FIELD(Struct, figures, LEVEL_BUSY), ORR_RATIO, LEVEL_FIELD(Struct, figures, LEVEL_CORES), \
     .unit = "%", .doc = "Share of the cores' time spent on service", .detail = is_detail}, \
    {"busy", LEVEL_FIELD(Struct, figures, LEVEL_BUSY), .doc = "Cores that give service", .detail = true}, \
    {"queue_length", LEVEL_FIELD(Struct, figures, LEVEL_QUEUE), .doc = "Requests that wait for a worker or a core", \
     .detail = true}, \
    {"in_system", LEVEL_FIELD(Struct, figures, LEVEL_IN_SYSTEM), \
     .doc = "Requests that wait, are in service, or are in the back end", .detail = true}
#define WORKER_METRICS(is_detail) \
    {"worker_utilization", LEVEL_FIELD(ServerFigures, , LEVEL_BUSY_WORKERS), ORR_RATIO, \
     LEVEL_FIELD(ServerFigures, , LEVEL_WORKERS), .unit = "%", \
     .doc = "Share of the workers' time for which a request holds them", .detail = is_detail}, \
    {"busy_workers", LEVEL_FIELD(ServerFigures, , LEVEL_BUSY_WORKERS), .doc = "Workers that a request holds", \
     .detail = true}
/* clang-format on */

static const OrrMetrics worker_metrics = ORR_METRICS(WORKER_METRICS(false));
static const OrrMetrics each_server_metrics = ORR_METRICS(SERVER_METRICS(ServerFigures, , true));
static const OrrMetrics each_worker_metrics = ORR_METRICS(WORKER_METRICS(true));

/* A large network has many servers that only send, and those get no figures of their own unless they are read. */
static void add_figures(HttpServers *pool)
{
    enum { MOST_WITH_OWN_FIGURES = 1000 };
    bool has_workers = pool->workers != INT64_MAX;
    if (has_workers)
        orr_add_metrics(pool, &worker_metrics, &pool->all, NULL);
    if (pool->servers > MOST_WITH_OWN_FIGURES ||
        !(pool->work || pool->bookings || orr_block_is_read(orr_block(pool), "connections")))
        return;
    pool->each = orr_alloc(pool, (size_t)pool->servers, sizeof(ServerFigures));
    for (int i = 0; i < pool->servers; i++) {
        const char *label = orr_format(pool, "%d", i);
        orr_add_metrics(pool, &each_server_metrics, &pool->each[i], label);
        if (has_workers)
            orr_add_metrics(pool, &each_worker_metrics, &pool->each[i], label);
    }
}

static bool has_impatient_clients(const HttpServers *pool, const DirectoryEntry *directory)
{
    for (size_t i = 0; i < pool->account_count; i++)
        if (isfinite(orr_block_number(directory[pool->accounts[i].address].client_pool, "patience")))
            return true;
    return false;
}

static void setup(void *star)
{
    HttpServers *pool = star;
    tcp_host_setup(&pool->host, &serving_role, pool->server_rate);
    pool->machines = orr_alloc(pool, (size_t)pool->servers, sizeof(WebServer));
    if (pool->balance == BALANCE_LEAST_CONNECTIONS)
        pool->connections = least_tree_create(pool, (size_t)pool->servers, 0);
    pool->choice = orr_stream(pool, "balance");

    const DirectoryEntry *entry = &directory_of(pool)[pool->host.address.number];
    check_sole_pool(pool, entry->server_pool);
    open_accounts(pool, entry);
    assign_variants(pool);
    check_options(pool, directory_of(pool));
    requests_setup(pool, has_impatient_clients(pool, directory_of(pool)));
    add_figures(pool);
    if (pool->tcp_trace_peer.number)
        named_account(pool, "tcp_trace_peer", pool->tcp_trace_peer);
    if (!*pool->tcp_trace && pool->tcp_trace_connection != 1)
        orr_fail_as(pool, "no-effect", "tcp_trace_connection",
                    "there is no trace to choose a connection for; name a file in tcp_trace");
    if (*pool->tcp_trace && !pool->account_count)
        orr_fail_as(pool, "no-traffic", "tcp_trace",
                    "nobody downloads from this node; set tcp_trace on the node that sends the data");
}

/* Unlimited cores have no utilization. */
static void set_capacity(const HttpServers *pool, ServerFigures *figures, double servers)
{
    orr_level_set(&figures->levels[LEVEL_CORES], 0, pool->cores == INT64_MAX ? 0 : servers * (double)pool->cores);
    orr_level_set(&figures->levels[LEVEL_WORKERS], 0, servers * (double)pool->workers);
}

static void start(void *star)
{
    HttpServers *pool = star;
    set_capacity(pool, &pool->all, (double)pool->servers);
    for (int64_t i = 0; pool->each && i < pool->servers; i++)
        set_capacity(pool, &pool->each[i], 1);
    if (*pool->tcp_trace)
        tcp_trace_open(&pool->host, "tcp_trace", pool->tcp_trace);
    pool->until_trace = pool->host.trace ? pool->tcp_trace_connection : 0;
}

static void finish(void *star)
{
    const HttpServers *pool = star;
    requests_audit(pool);
    tcp_host_warn_of_phases(star);
    if (pool->until_trace)
        orr_warn_as(pool, "no-traffic", "tcp_trace",
                    "the connection to trace never came, so '%s' has no rows; lower "
                    "tcp_trace_connection or run for longer",
                    pool->tcp_trace);
}

const OrrStarClass http_servers_star = {
    .name = "HttpServers",
    .doc = "A node's web servers, which answer the HttpClients that list its address, with or without a back end.",
    .size = sizeof(HttpServers),
    .params = ORR_PARAMS(
        TCP_HOST_PARAMS,
        {"tcp_for", ORR_FIELD(HttpServers, tcp_for), .optional = true, .family = "address",
         .doc = "Client nodes that get the first items of a list in tcp; its last item is for the rest"},
        {"servers", ORR_FIELD(HttpServers, servers), NULL, "2", "[1, 1e7]", "How many web servers"},
        {"server_rate", ORR_FIELD(HttpServers, server_rate), "bit/s", "100Mbit/s", "(0, inf]",
         "What each server can send"},
        {"service", ORR_FIELD(HttpServers, service), "s", "0s", "[0, inf)", "A core's time for one request"},
        {"cores", ORR_FIELD(HttpServers, cores), NULL, "1", "[1, inf]",
         "How many requests each server gives service at once"},
        {"workers", ORR_FIELD(HttpServers, workers), NULL, "inf", "[1, inf]",
         "How many requests each server has under way, at its cores or in the back end; the others wait"},
        {"max_connections", ORR_FIELD(HttpServers, max_connections), NULL, "inf", "[1, inf]",
         "How many connections each server serves at once"},
        {"backlog", ORR_FIELD(HttpServers, backlog), NULL, "128", "[0, inf]",
         "How many more may wait at each server; further SYNs are dropped"},
        {"balance", ORR_FIELD(HttpServers, balance), .value = "by_client",
         .choices = "by_client round_robin random least_connections", .doc = "How a connection gets its server"},
        {"tcp_trace", ORR_FIELD(HttpServers, tcp_trace), .value = "",
         .doc = "A CSV file for one connection's window, round trips and sequence numbers"},
        {"tcp_trace_peer", ORR_FIELD(HttpServers, tcp_trace_peer), .optional = true, .family = "address",
         .doc = "Trace a connection of this client node"},
        {"tcp_trace_connection", ORR_FIELD(HttpServers, tcp_trace_connection), NULL, "1", "[1, inf)",
         "Which connection to trace, in order of arrival"}),
    .inputs = ORR_INPUTS({"in", receive, "Packets for this node's servers"},
                         {"reply", requests_receive_reply,
                          "Requests to answer with the job's size; other pools' and Calls' are ignored"},
                         {"failed", requests_receive_failed, "Requests that were refused, whose pages then fail"}),
    .outputs = ORR_OUTPUTS(TCP_HOST_OUTPUT,
                           {"request", ORR_FIELD(HttpServers, request), .delayed = true, .optional = true,
                            .doc = "A job for each request after its service, with the object's size, the clients' "
                                   "class, and the server's number as its value"}),
    .timers = ORR_TIMERS(TCP_HOST_TIMERS, {ORR_FIELD(HttpServers, booking_over), requests_end_booking},
                         {ORR_FIELD(HttpServers, service_over), requests_end_service}),
    .metrics = ORR_METRICS(SERVER_METRICS(HttpServers, all., false),
                           {"refused", ORR_FIELD(HttpServers, refused), .doc = "SYNs dropped at a full backlog"},
                           {"request_wait", ORR_FIELD(HttpServers, request_wait), .unit = "s",
                            .doc = "Mean time from a request's arrival to the start of its service"},
                           {"request_time", ORR_FIELD(HttpServers, request_time), .unit = "s", .detail = true,
                            .doc = "Mean time from a request's arrival until its answer is handed to TCP"},
                           {"failed_requests", ORR_FIELD(HttpServers, failed), .detail = true,
                            .doc = "Requests that came back by `failed`"},
                           {"wasted_requests", ORR_FIELD(HttpServers, wasted), .detail = true,
                            .doc = "Requests that were worked on, but whose connection was reset before their answer"}),
    .added_metrics =
        ORR_ADDITIONS({&worker_metrics, "*", "with `workers`"},
                      {&each_server_metrics, "*[SERVER]", "with `service` or a back end, up to 1000 servers"},
                      {&each_worker_metrics, "*[SERVER]", "likewise, with `workers`"},
                      {&repair_metrics, "flow[A:B].*", "at A, added to the clients' own"}),
    .setup = setup,
    .start = start,
    .settle = requests_settle,
    .finish = finish,
    .symbol = "server",
    .role = ORR_ROLE_WEB_SERVERS,
};
