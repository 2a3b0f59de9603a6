/* HttpServers: all the web servers of one node, and the distributor in front of them (Below 5.5). */
#include "servers.h"

#include "directory.h"

#include <orrery/roles.h>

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
    ServerSocket *connection = is_syn ? index_find(&pool->index, packet->source, header->connection) : NULL;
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

static void setup(void *star)
{
    HttpServers *pool = star;
    tcp_host_setup(&pool->host, &serving_role, pool->server_rate);
    pool->machines = orr_alloc(pool, (size_t)pool->servers, sizeof(WebServer));
    pool->takes_time = orr_mean(&pool->service) > 0;
    pool->choice = orr_stream(pool, "balance");

    const DirectoryEntry *entry = &directory_of(pool)[pool->host.address.number];
    check_sole_pool(pool, entry->server_pool);
    open_accounts(pool, entry);
    assign_variants(pool);
    check_options(pool, directory_of(pool));
    if (pool->tcp_trace_peer.number)
        named_account(pool, "tcp_trace_peer", pool->tcp_trace_peer);
    if (!*pool->tcp_trace && pool->tcp_trace_connection != 1)
        orr_fail_as(pool, "no-effect", "tcp_trace_connection",
                    "there is no trace to choose a connection for; name a file in tcp_trace");
    if (*pool->tcp_trace && !pool->account_count)
        orr_fail_as(pool, "no-traffic", "tcp_trace",
                    "nobody downloads from this node; set tcp_trace on the node that sends the data");
}

static void start(void *star)
{
    HttpServers *pool = star;
    if (*pool->tcp_trace)
        tcp_trace_open(&pool->host, "tcp_trace", pool->tcp_trace);
    pool->until_trace = pool->host.trace ? pool->tcp_trace_connection : 0;
}

static void finish(void *star)
{
    const HttpServers *pool = star;
    if (pool->until_trace)
        orr_warn_as(pool, "no-traffic", "tcp_trace",
                    "the connection to trace never came, so '%s' has no rows; lower "
                    "tcp_trace_connection or run for longer",
                    pool->tcp_trace);
}

const OrrStarClass http_servers_star = {
    .name = "HttpServers",
    .doc = "A node's web servers, which answer the HttpClients that list its address.",
    .size = sizeof(HttpServers),
    .params = ORR_PARAMS(
        TCP_HOST_PARAMS,
        {"tcp_for", ORR_FIELD(HttpServers, tcp_for), .optional = true, .family = "address",
         .doc = "Client nodes that get the first items of a list in tcp; its last item is for the rest"},
        {"servers", ORR_FIELD(HttpServers, servers), NULL, "2", "[1, 1e7]", "How many web servers"},
        {"server_rate", ORR_FIELD(HttpServers, server_rate), "bit/s", "100Mbit/s", "(0, inf]",
         "What each server can send"},
        {"service", ORR_FIELD(HttpServers, service), "s", "0s", "[0, inf)",
         "A server's time for one request; it takes them one at a time"},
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
    .inputs = ORR_INPUTS({"in", receive, "Packets for this node's servers"}),
    .outputs = ORR_OUTPUTS(TCP_HOST_OUTPUT),
    .timers = ORR_TIMERS(TCP_HOST_TIMERS, {ORR_FIELD(HttpServers, finished), serving_finish_request}),
    .metrics =
        ORR_METRICS({"requests", ORR_FIELD(HttpServers, requests), .doc = "Requests answered"},
                    {"connections", ORR_FIELD(HttpServers, connections), .doc = "Open connections, over all servers"},
                    {"refused", ORR_FIELD(HttpServers, refused), .doc = "SYNs dropped at a full backlog"},
                    {"request_wait", ORR_FIELD(HttpServers, request_wait), .unit = "s",
                     .doc = "Mean time from a request's arrival to the start of its service"}),
    .added_metrics = ORR_ADDITIONS({&repair_metrics, "flow[A:B].*", "at A, added to the clients' own"}),
    .setup = setup,
    .start = start,
    .finish = finish,
    .symbol = "server",
    .role = ORR_ROLE_WEB_SERVERS,
};
