/* What a web server does: it accepts connections up to a limit, and takes their requests as they arrive. */
#include "requests.h"

#include <string.h>

#define NO_MORE_REQUESTS UINT64_MAX

/* ---- Requests ---- */

void serving_take_requests(HttpServers *pool, ServerSocket *connection)
{
    const Tcp *tcp = &connection->socket.tcp;
    while (tcp_received(tcp) >= connection->request_end && tcp_established(tcp) && !tcp->closing) {
        if (connection->admission == ADMISSION_WAITING) {
            if (connection->asked_at == ORR_NEVER)
                connection->asked_at = orr_now(pool);
            return;
        }
        requests_take(pool, connection);
        bool more = ++connection->taken < connection->order.requests;
        connection->request_end = more ? connection->request_end + connection->order.request_size : NO_MORE_REQUESTS;
    }
}

/* ---- Admission ---- */

static void file_connections(HttpServers *pool, const WebServer *server)
{
    if (pool->balance == BALANCE_LEAST_CONNECTIONS)
        least_tree_set(&pool->connections, (size_t)(server - pool->machines), server->served + server->waiting);
}

static WebServer *choose_server(HttpServers *pool, const OrrParticle *syn)
{
    switch (pool->balance) {
    case BALANCE_ROUND_ROBIN:
        return &pool->machines[pool->turn++ % (uint64_t)pool->servers];
    case BALANCE_RANDOM:
        return &pool->machines[(size_t)(orr_uniform(&pool->choice) * (double)pool->servers)];
    case BALANCE_LEAST_CONNECTIONS:
        return &pool->machines[least_tree_find(&pool->connections, 0)];
    default: /* Below 5.5: the client's address, modulo the number of servers */
        return &pool->machines[((int64_t)syn->source + orr_packet_read(syn)->client) % pool->servers];
    }
}

static void join_backlog(WebServer *server, ServerSocket *connection)
{
    if (server->waiting++)
        server->last_waiting->next_waiting = connection;
    else
        server->first_waiting = connection;
    server->last_waiting = connection;
}

static void leave_backlog(WebServer *server, const ServerSocket *connection)
{
    ServerSocket **link = &server->first_waiting, *before = NULL;
    for (; *link != connection; link = &before->next_waiting)
        before = *link;
    *link = connection->next_waiting;
    if (server->last_waiting == connection)
        server->last_waiting = before;
    server->waiting--;
}

static bool is_to_be_traced(HttpServers *pool, uint32_t peer)
{
    bool counts = pool->until_trace && (!pool->tcp_trace_peer.number || pool->tcp_trace_peer.number == peer);
    return counts && --pool->until_trace == 0;
}

static ServerSocket *open_for(HttpServers *pool, Account *account, const OrrPacketHeader *syn, WebServer *server)
{
    TcpSocket *socket = tcp_host_open(&pool->host, account->variant, true);
    socket->connection = syn->connection;
    socket->client = syn->client;
    socket->peer = account->address;
    socket->client_slot = syn->client_slot;
    socket->server_slot = socket->slot;
    socket->line_free_at = &server->line_free_at;
    socket->repairs = &account->repairs;
    socket->traced = is_to_be_traced(pool, account->address);

    ServerSocket *connection = (ServerSocket *)socket;
    connection->account = account;
    connection->server = server;
    connection->serial = pool->accepted++;
    connection->asked_at = ORR_NEVER;
    socket_index_add(&pool->index, socket, pool);
    server_level_add(pool, server_number(pool, connection), LEVEL_CONNECTIONS, 1);
    return connection;
}

ServerSocket *serving_accept(HttpServers *pool, Account *account, const OrrParticle *syn)
{
    Order order;
    memcpy(&order, orr_packet_read(syn)->opening, sizeof order);
    WebServer *server = choose_server(pool, syn);
    Admission admission = server->served < pool->max_connections ? ADMISSION_SERVED : ADMISSION_WAITING;
    if (!order.request_size)
        admission = ADMISSION_EXEMPT;
    if (admission == ADMISSION_WAITING && server->waiting >= pool->backlog)
        return NULL;

    ServerSocket *connection = open_for(pool, account, orr_packet_read(syn), server);
    connection->order = order;
    connection->socket.job_class = syn->job_class;
    connection->request_end = order.requests ? order.request_size : NO_MORE_REQUESTS;
    connection->admission = admission;
    if (admission == ADMISSION_WAITING)
        join_backlog(server, connection);
    server->served += admission == ADMISSION_SERVED;
    file_connections(pool, server);
    return connection;
}

static void connection_ended(TcpHost *host, TcpSocket *socket, OrrTime at)
{
    HttpServers *pool = (HttpServers *)host;
    ServerSocket *connection = (ServerSocket *)socket;
    WebServer *server = connection->server;
    socket_index_remove(&pool->index, socket);
    server_level_add(pool, server_number(pool, connection), LEVEL_CONNECTIONS, -1);
    if (connection->answered < connection->taken)
        requests_forget(pool, connection);
    if (connection->admission == ADMISSION_WAITING)
        leave_backlog(server, connection);
    ServerSocket *successor =
        connection->admission == ADMISSION_SERVED && server->waiting ? server->first_waiting : NULL;
    if (successor)
        leave_backlog(server, successor);
    else
        server->served -= connection->admission == ADMISSION_SERVED;
    file_connections(pool, server);
    if (!successor)
        return;
    successor->admission = ADMISSION_SERVED;
    serving_take_requests(pool, successor);
    tcp_host_transmit(host, &successor->socket, at);
}

const TcpRole serving_role = {sizeof(ServerSocket), false, connection_ended, NULL};
