/* What a client does: it reads, fetches a page over one or more connections, and reads again (Below 3.1). */
#include "clients.h"

#include <math.h>
#include <string.h>

#define NOTHING_AWAITED UINT64_MAX

typedef enum { PAGE_COMPLETE, PAGE_FAILED, PAGE_ABANDONED } PageOutcome;

/* Only in a pool that watches its visits. */
static WatchedVisit *watched(PageVisit *visit)
{
    return (WatchedVisit *)visit;
}

/* NULL for a standing client. */
static OrrParticle *job_of_page(const HttpClients *pool, PageVisit *visit)
{
    return pool->watches ? watched(visit)->job : NULL;
}

/* A wake-up names its client by flow and by number within the pool. */
static OrrTag tag_of(const HttpClients *pool, const PeerFlow *flow, uint32_t client)
{
    return (OrrTag){.number = (uint64_t)(flow - pool->flows) << 32 | client};
}

static uint64_t draw_object_size(HttpClients *pool)
{
    return object_bytes(orr_draw(&pool->object_size));
}

/* A job that has a size asks for one object of that size. 0 for any other page. */
static uint64_t given_size(const HttpClients *pool, PageVisit *visit)
{
    const OrrParticle *job = job_of_page(pool, visit);
    return job && job->size > 0 ? object_bytes(job->size) : 0;
}

static uint64_t next_object_size(HttpClients *pool, PageVisit *visit)
{
    uint64_t size = given_size(pool, visit);
    return size ? size : draw_object_size(pool);
}

static uint32_t request_size(const HttpClients *pool)
{
    return (uint32_t)(pool->request_size + 0.5);
}

/* Picks clients at even steps, so that every flow gets its share and no random number is used. */
static bool uses_ecn(const HttpClients *pool, uint32_t client)
{
    return pool->ecn_share > 0 && floor((client + 1.0) * pool->ecn_share + 0.5) > floor(client * pool->ecn_share + 0.5);
}

static uint32_t class_of_page(const HttpClients *pool, PageVisit *visit)
{
    const OrrParticle *job = job_of_page(pool, visit);
    return pool->job_class.number || !job ? pool->job_class.number : job->job_class;
}

/* Endless transfers and FTP's commands are not ordered this way, and so pass the back end by. */
static Order order_objects(HttpClients *pool, PageVisit *visit, uint32_t objects, uint32_t request_bytes)
{
    Order order = {.requests = objects & ORDER_REQUESTS_MASK, .request_size = request_bytes};
    if (visit->flow->has_back_end) {
        order.visits_back_end = true;
        order.job_class = class_of_page(pool, visit) & ORDER_CLASS_MASK;
        if (pool->outgrows_orders && !given_size(pool, visit))
            return order;
    }
    order.first_bytes = next_object_size(pool, visit);
    for (uint32_t i = 1; i < objects; i++)
        order.later_bytes = lesser(order.later_bytes + draw_object_size(pool), TCP_ENDLESS);
    return order;
}

static void link_connection(WatchedVisit *page, ClientSocket *connection)
{
    connection->next = page->connections;
    connection->link = &page->connections;
    if (connection->next)
        connection->next->link = &connection->next;
    page->connections = connection;
}

static void unlink_connection(const ClientSocket *connection)
{
    *connection->link = connection->next;
    if (connection->next)
        connection->next->link = connection->link;
}

/* Opens a connection, with its first request ready to follow the handshake. */
static ClientSocket *connect_for(HttpClients *pool, PageVisit *visit, Order order, OrrTime at)
{
    TcpSocket *socket = tcp_host_open(&pool->host, pool->host.variants.count - 1, uses_ecn(pool, visit->client));
    socket->connection = pool->connections++;
    socket->client = visit->client;
    socket->job_class = (uint16_t)class_of_page(pool, visit);
    socket->peer = visit->flow->peer;
    socket->client_slot = socket->slot;
    socket->server_slot = 0;
    socket->line_free_at = &visit->upload_free_at;
    socket->repairs = &visit->flow->repairs;

    ClientSocket *connection = (ClientSocket *)socket;
    connection->flow = visit->flow;
    connection->visit = visit;
    connection->order = order;
    connection->awaited = order.visits_back_end ? NOTHING_AWAITED : order.first_bytes;
    visit->sockets++;
    if (pool->watches)
        link_connection(watched(visit), connection);
    tcp_connect(&socket->tcp);
    tcp_write(&socket->tcp, order.request_size, at);
    tcp_host_transmit(&pool->host, socket, at);
    return connection;
}

static void fetch_one_object(HttpClients *pool, PageVisit *visit, OrrTime at)
{
    uint32_t request = pool->application == APPLICATION_FTP ? 0 : request_size(pool);
    visit->unrequested--;
    connect_for(pool, visit, order_objects(pool, visit, 1, request), at);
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
    if (pool->watches)
        *watched(visit) = (WatchedVisit){*visit, .deadline = ORR_NEVER};
    return visit;
}

static void set_deadline(HttpClients *pool, WatchedVisit *page)
{
    OrrTime patience = orr_draw_time(&pool->patience);
    page->deadline = orr_time_add(page->visit.started, patience);
    if (page->deadline != ORR_NEVER)
        orr_wake_after(&pool->impatience, patience, (OrrTag){.number = page->visit.slot});
}

static void load_page(HttpClients *pool, PageVisit *visit)
{
    if (pool->watches)
        set_deadline(pool, watched(visit));
    uint32_t objects = given_size(pool, visit) ? 1 : (uint32_t)orr_draw_count(&pool->objects);
    uint32_t request = request_size(pool);
    if (pool->application == APPLICATION_HTTP11) {
        connect_for(pool, visit, order_objects(pool, visit, objects, request), visit->started);
        return;
    }
    visit->unrequested = visit->unfinished = objects;
    if (pool->application == APPLICATION_HTTP10) {
        fetch_one_object(pool, visit, visit->started);
    } else { /* a reply is as long as its command */
        Order commands = {request, (uint64_t)request * (objects - 1), objects & ORDER_REQUESTS_MASK,
                          .request_size = request};
        visit->control = connect_for(pool, visit, commands, visit->started);
    }
}

void browsing_begin_page(void *star, OrrTag client)
{
    HttpClients *pool = star;
    if (!pool->attendance || attendance_goes_on(pool, &pool->flows[client.number >> 32], (uint32_t)client.number))
        load_page(pool, begin_visit(pool, client));
}

void browsing_fetch(HttpClients *pool, PeerFlow *flow, OrrParticle *job)
{
    PageVisit *visit = begin_visit(pool, tag_of(pool, flow, pool->next_client++));
    watched(visit)->job = job;
    orr_level_add(&pool->fetching, orr_now(pool), 1);
    load_page(pool, visit);
}

void browsing_begin_transfer(void *star, OrrTag client)
{
    HttpClients *pool = star;
    PageVisit *visit = begin_visit(pool, client);
    visit->endless = true;
    connect_for(pool, visit, (Order){TCP_ENDLESS, 0, 1, .request_size = request_size(pool)}, visit->started);
}

/* Within the next second. */
static OrrTime draw_transfer_start(HttpClients *pool)
{
    return orr_ticks(pool, orr_uniform(&pool->bulk_start));
}

static void read_for(HttpClients *pool, const PeerFlow *flow, uint32_t client, OrrTime time)
{
    if (pool->attendance)
        pool->reads_until[client] = orr_time_add(orr_now(pool), time);
    orr_wake_after(&pool->reading, time, tag_of(pool, flow, client));
}

void browsing_start_client(HttpClients *pool, const PeerFlow *flow, uint32_t client)
{
    read_for(pool, flow, client, orr_draw_time(&pool->first_off_time));
}

void browsing_start(void *star)
{
    HttpClients *pool = star;
    if (pool->attendance)
        attendance_start(pool);
    for (PeerFlow *flow = pool->flows; flow < pool->flows + pool->peers.count; flow++) {
        if (pool->attendance)
            pool->next_client += pool->attendance[flow - pool->flows].most;
        for (uint32_t i = 0; !pool->attendance && i < (uint32_t)flow->clients; i++)
            browsing_start_client(pool, flow, pool->next_client++);
        for (uint32_t i = 0; i < (uint32_t)flow->bulk; i++)
            orr_wake_after(&pool->restart, draw_transfer_start(pool), tag_of(pool, flow, pool->next_client++));
    }
}

static void count_page(PageStatistics *statistics, PageOutcome outcome, double seconds)
{
    if (outcome == PAGE_COMPLETE)
        orr_observe(&statistics->time, seconds);
    else
        orr_count(outcome == PAGE_FAILED ? &statistics->failed : &statistics->abandoned, 1);
}

void browsing_count_out(void *star, OrrTag tag)
{
    (void)tag;
    HttpClients *pool = star;
    orr_level_add(&pool->fetching, orr_now(pool), -1);
}

/* The job counts as inside until the page's last packet has crossed the client's line. */
static void pass_job_on(HttpClients *pool, OrrParticle *job, PageOutcome outcome, OrrTime delay)
{
    OrrOutput *output = outcome == PAGE_COMPLETE ? &pool->done : &pool->dropped;
    if (delay > 0)
        orr_wake_after(&pool->leaving, delay, ORR_NO_TAG);
    else
        browsing_count_out(pool, ORR_NO_TAG);
    if (outcome == PAGE_COMPLETE || delay > 0)
        orr_send_after(output, job, delay);
    else
        orr_drop(pool, output, job);
}

/* Connections of a failed page that are still at work finish their objects. */
static void end_page(HttpClients *pool, PageVisit *visit, PageOutcome outcome, OrrTime at)
{
    double seconds = orr_seconds(pool, at - visit->started);
    count_page(&visit->flow->pages, outcome, seconds);
    count_page(&pool->pages, outcome, seconds);
    if (outcome != PAGE_COMPLETE)
        orr_log(pool, 1, "gives up a page from %s after %g s", orr_symbol_name(pool, "address", visit->flow->peer),
                seconds);
    visit->over = true;
    if (visit->control) {
        tcp_close(&visit->control->socket.tcp);
        tcp_host_transmit(&pool->host, &visit->control->socket, at);
    }
    if (job_of_page(pool, visit)) {
        pass_job_on(pool, job_of_page(pool, visit), outcome, at - orr_now(pool));
        return;
    }
    OrrTime pause = visit->endless ? draw_transfer_start(pool) : orr_draw_time(&pool->off_time);
    pause = orr_time_add(at - orr_now(pool), pause);
    if (visit->endless)
        orr_wake_after(&pool->restart, pause, tag_of(pool, visit->flow, visit->client));
    else
        read_for(pool, visit->flow, visit->client, pause);
}

/* A connection's clock runs ahead by the client's line. What it finds after the deadline, the user never sees. */
static bool is_too_late(const HttpClients *pool, PageVisit *visit, OrrTime at)
{
    return pool->watches && !visit->over && at >= watched(visit)->deadline;
}

static void release_visit(HttpClients *pool, PageVisit *visit)
{
    if (visit->over && visit->sockets == 0)
        slab_give_back(&pool->visits, visit->slot);
}

void browsing_abandon(void *star, OrrTag visit)
{
    HttpClients *pool = star;
    WatchedVisit *page = slab_at(&pool->visits, (uint32_t)visit.number);
    OrrTime now = orr_now(pool);
    if (page->visit.over || page->deadline != now)
        return;
    page->visit.control = NULL; /* so that it is reset, and not closed */
    end_page(pool, &page->visit, PAGE_ABANDONED, now);
    release_visit(pool, &page->visit);
    while (page->connections) {
        tcp_abort(&page->connections->socket.tcp);
        tcp_host_transmit(&pool->host, &page->connections->socket, now);
    }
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
    bool has_asked_for_all = order->requests == 1 || connection->socket.tcp.end > 1 + (uint64_t)order->request_size;
    connection->awaited = NOTHING_AWAITED;
    if (is_too_late(pool, visit, at))
        return;
    if (connection == visit->control) {
        if (!visit->over)
            fetch_one_object(pool, visit, at);
    } else if (!has_asked_for_all) { /* the main object names the others */
        if (!order->visits_back_end)
            connection->awaited = order->first_bytes + order->later_bytes;
        tcp_write(&connection->socket.tcp, (uint64_t)order->request_size * (order->requests - 1U), at);
    } else {
        tcp_close(&connection->socket.tcp);
        if (visit->over)
            return;
        if (--visit->unfinished)
            ask_for_more(pool, visit, at);
        else
            end_page(pool, visit, PAGE_COMPLETE, at);
    }
}

static void connection_ended(TcpHost *host, TcpSocket *socket, OrrTime at)
{
    HttpClients *pool = (HttpClients *)host;
    ClientSocket *connection = (ClientSocket *)socket;
    PageVisit *visit = connection->visit;
    if (connection == visit->control)
        visit->control = NULL;
    if (pool->watches)
        unlink_connection(connection);
    if (!socket->tcp.closing && !visit->over && !is_too_late(pool, visit, at))
        end_page(pool, visit, PAGE_FAILED, at);
    visit->sockets--;
    release_visit(pool, visit);
}

static void write_order(const TcpSocket *socket, OrrPacketHeader *syn)
{
    memcpy(syn->opening, &((const ClientSocket *)socket)->order, sizeof(Order));
}

const TcpRole browsing_role = {sizeof(ClientSocket), true, connection_ended, write_order};
