/* What a client does: it reads, fetches a page over one or more connections, and reads again (Below 3.1). */
#include "clients.h"

#include <math.h>
#include <string.h>

#define NOTHING_AWAITED UINT64_MAX

/* A wake-up names its client by flow and by number within the pool. */
static OrrTag tag_of(const HttpClients *pool, const PeerFlow *flow, uint32_t client)
{
    return (OrrTag){.number = (uint64_t)(flow - pool->flows) << 32 | client};
}

static uint64_t draw_object_size(HttpClients *pool)
{
    return (uint64_t)fmin(fmax(round(orr_draw(&pool->object_size)), 1), (double)TCP_ENDLESS);
}

static uint32_t request_size(const HttpClients *pool)
{
    return (uint32_t)(pool->request_size + 0.5);
}

/* Picks clients at even steps, so that every flow gets its share and no random number is used. */
static bool uses_ecn(const HttpClients *pool, uint32_t client)
{
    return floor((client + 1.0) * pool->ecn_share + 0.5) > floor(client * pool->ecn_share + 0.5);
}

/* Opens a connection, with its first request ready to follow the handshake. */
static ClientSocket *connect_for(HttpClients *pool, PageVisit *visit, Order order, OrrTime at)
{
    TcpSocket *socket = tcp_host_open(&pool->host, pool->host.variants.count - 1, uses_ecn(pool, visit->client));
    socket->connection = pool->connections++;
    socket->client = visit->client;
    socket->peer = visit->flow->peer;
    socket->client_slot = socket->slot;
    socket->server_slot = 0;
    socket->line_free_at = &visit->upload_free_at;
    socket->repairs = &visit->flow->repairs;

    ClientSocket *connection = (ClientSocket *)socket;
    connection->flow = visit->flow;
    connection->visit = visit;
    connection->order = order;
    connection->awaited = order.first_bytes;
    visit->sockets++;
    tcp_connect(&socket->tcp);
    tcp_write(&socket->tcp, order.request_size, at);
    tcp_host_transmit(&pool->host, socket, at);
    return connection;
}

static void fetch_one_object(HttpClients *pool, PageVisit *visit, OrrTime at)
{
    uint32_t request = pool->application == APPLICATION_FTP ? 0 : request_size(pool);
    visit->unrequested--;
    connect_for(pool, visit, (Order){draw_object_size(pool), 0, 1, request}, at);
}

static PageVisit *begin_visit(HttpClients *pool, OrrTag client)
{
    uint32_t slot = slab_take(&pool->visits, pool);
    PageVisit *visit = slab_at(&pool->visits, slot);
    *visit = (PageVisit){
        .started = orr_now(pool),
        .flow = &pool->flows[client.number >> 32],
        .slot = slot,
        .client = (uint32_t)client.number,
        .unfinished = 1,
    };
    return visit;
}

void browsing_begin_page(void *star, OrrTag client)
{
    HttpClients *pool = star;
    PageVisit *visit = begin_visit(pool, client);
    uint32_t objects = (uint32_t)orr_draw_count(&pool->objects), request = request_size(pool);
    if (pool->application == APPLICATION_HTTP11) {
        Order order = {draw_object_size(pool), 0, objects, request};
        for (uint32_t i = 1; i < objects; i++)
            order.later_bytes = lesser(order.later_bytes + draw_object_size(pool), TCP_ENDLESS);
        connect_for(pool, visit, order, visit->started);
        return;
    }
    visit->unrequested = visit->unfinished = objects;
    if (pool->application == APPLICATION_HTTP10) {
        fetch_one_object(pool, visit, visit->started);
    } else { /* a reply is as long as its command */
        Order commands = {request, (uint64_t)request * (objects - 1), objects, request};
        visit->control = connect_for(pool, visit, commands, visit->started);
    }
}

void browsing_begin_transfer(void *star, OrrTag client)
{
    HttpClients *pool = star;
    PageVisit *visit = begin_visit(pool, client);
    visit->endless = true;
    connect_for(pool, visit, (Order){TCP_ENDLESS, 0, 1, request_size(pool)}, visit->started);
}

/* Within the next second. */
static OrrTime draw_transfer_start(HttpClients *pool)
{
    return orr_ticks(pool, orr_uniform(&pool->bulk_start));
}

void browsing_start(void *star)
{
    HttpClients *pool = star;
    uint32_t client = 0;
    for (PeerFlow *flow = pool->flows; flow < pool->flows + pool->peers.count; flow++) {
        for (uint32_t i = 0; i < (uint32_t)flow->clients; i++)
            orr_wake_after(&pool->reading, orr_draw_time(&pool->first_off_time), tag_of(pool, flow, client++));
        for (uint32_t i = 0; i < (uint32_t)flow->bulk; i++)
            orr_wake_after(&pool->restart, draw_transfer_start(pool), tag_of(pool, flow, client++));
    }
}

static void count_page(PageStatistics *statistics, bool complete, double seconds)
{
    if (complete)
        orr_observe(&statistics->time, seconds);
    else
        orr_count(&statistics->failed, 1);
}

/* Connections of a failed page that are still at work finish their objects. */
static void end_page(HttpClients *pool, PageVisit *visit, bool complete, OrrTime at)
{
    double seconds = orr_seconds(pool, at - visit->started);
    count_page(&visit->flow->pages, complete, seconds);
    count_page(&pool->pages, complete, seconds);
    if (!complete)
        orr_log(pool, 1, "gives up a page from %s after %g s", orr_symbol_name(pool, "address", visit->flow->peer),
                seconds);
    visit->over = true;
    if (visit->control) {
        tcp_close(&visit->control->socket.tcp);
        tcp_host_transmit(&pool->host, &visit->control->socket, at);
    }
    OrrTime pause = visit->endless ? draw_transfer_start(pool) : orr_draw_time(&pool->off_time);
    orr_wake_after(visit->endless ? &pool->restart : &pool->reading, orr_time_add(at - orr_now(pool), pause),
                   tag_of(pool, visit->flow, visit->client));
}

static void ask_for_more(HttpClients *pool, PageVisit *visit, OrrTime at)
{
    ClientSocket *control = visit->control;
    if (control) {
        control->awaited = control->received + control->order.request_size;
        tcp_write(&control->socket.tcp, control->order.request_size, at);
        tcp_host_transmit(&pool->host, &control->socket, at);
        return;
    }
    while (visit->unrequested && visit->unfinished - visit->unrequested < pool->parallel)
        fetch_one_object(pool, visit, at);
}

void browsing_proceed(HttpClients *pool, ClientSocket *connection, OrrTime at)
{
    PageVisit *visit = connection->visit;
    const Order *order = &connection->order;
    uint64_t total = order->first_bytes + order->later_bytes;
    connection->awaited = NOTHING_AWAITED;
    if (connection == visit->control) {
        if (!visit->over)
            fetch_one_object(pool, visit, at);
    } else if (connection->received < total) { /* the main object names the others */
        connection->awaited = total;
        tcp_write(&connection->socket.tcp, (uint64_t)order->request_size * (order->requests - 1), at);
    } else {
        tcp_close(&connection->socket.tcp);
        if (visit->over)
            return;
        if (--visit->unfinished)
            ask_for_more(pool, visit, at);
        else
            end_page(pool, visit, true, at);
    }
}

static void connection_ended(TcpHost *host, TcpSocket *socket, OrrTime at)
{
    HttpClients *pool = (HttpClients *)host;
    ClientSocket *connection = (ClientSocket *)socket;
    PageVisit *visit = connection->visit;
    if (connection == visit->control)
        visit->control = NULL;
    if (!socket->tcp.closing && !visit->over)
        end_page(pool, visit, false, at);
    if (--visit->sockets == 0)
        slab_give_back(&pool->visits, visit->slot);
}

static void write_order(const TcpSocket *socket, OrrPacketHeader *syn)
{
    memcpy(syn->opening, &((const ClientSocket *)socket)->order, sizeof(Order));
}

const TcpRole browsing_role = {sizeof(ClientSocket), true, connection_ended, write_order};
