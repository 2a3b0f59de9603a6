/* Takes requests through their server's workers and cores and through the back end, and answers them in order. */
#include "requests.h"

#include <orrery/formula.h>

typedef enum { REQUEST_NEEDS_WORKER, REQUEST_NEEDS_CORE, REQUEST_UNDER_WAY, REQUEST_DONE } RequestStage;

typedef struct WebRequest {
    struct WebRequest *ahead, *behind; /* in its server's line */
    struct WebRequest *next;           /* of its connection */
    ServerSocket *connection;          /* NULL once that has gone */
    OrrTime asked_at;
    union {
        OrrTime service; /* until it is done */
        uint64_t answer_size;
    };
    uint32_t slot, server;
    uint32_t number; /* within its connection */
    RequestStage stage;
} WebRequest;

void requests_setup(HttpServers *pool, bool has_impatient_clients)
{
    bool has_back_end = orr_is_wired(&pool->request);
    if (has_back_end && orr_input_width(pool, "reply") == 0)
        orr_fail_as(pool, "bad-wire", NULL,
                    "nothing is wired to 'reply'; connect the end of the path that 'request' starts");
    if (!has_back_end && orr_input_width(pool, "reply") + orr_input_width(pool, "failed") > 0)
        orr_fail_as(pool, "bad-wire", NULL, "'request' is not wired, so no job can come back; lead it to the back end");
    pool->takes_time = orr_mean(&pool->service) > 0;
    pool->books_ahead = pool->cores == 1 && pool->workers == INT64_MAX && !has_back_end && !has_impatient_clients &&
                        !orr_block_is_read(orr_block(pool), NULL);
    pool->records.record_size = sizeof(WebRequest);
    if (pool->takes_time && pool->books_ahead)
        pool->bookings = orr_alloc(pool, (size_t)pool->servers, sizeof(Bookings));
    else if (pool->takes_time || has_back_end)
        pool->work = orr_alloc(pool, (size_t)pool->servers, sizeof(ServerWork));
    if (has_back_end) {
        pool->tickets = ticket_book(pool, TICKET_CALL, 1);
        pool->trip = audit_round_trip(pool, TRIP_WEB_REQUEST);
    }
}

/* ---- Answers ---- */

static void answer(HttpServers *pool, ServerSocket *connection, uint64_t bytes)
{
    if (connection->admission != ADMISSION_EXEMPT) {
        orr_count(&pool->all.requests, 1);
        if (pool->each)
            orr_count(&pool->each[server_number(pool, connection)].requests, 1);
    }
    tcp_write(&connection->socket.tcp, bytes, orr_now(pool));
    connection->answered++;
}

static void answer_as_ordered(HttpServers *pool, ServerSocket *connection)
{
    answer(pool, connection, order_answer_size(&connection->order, connection->answered));
}

static void tally_since(HttpServers *pool, OrrTally *tally, OrrTime from, OrrTime to)
{
    if (to != ORR_NEVER)
        orr_tally(tally, orr_seconds(pool, to - from));
}

/* An FTP file's time adds to that of its command, as the two are one request. */
static void tally_so_far(HttpServers *pool, OrrTally *tally, const WebRequest *request)
{
    if (request->connection->admission == ADMISSION_EXEMPT)
        tally->sum += orr_seconds(pool, orr_now(pool) - request->asked_at);
    else
        tally_since(pool, tally, request->asked_at, orr_now(pool));
}

/* ---- With one core and nothing else to wait for, a request's end is known when it arrives ---- */

static void count_booking(HttpServers *pool, uint32_t server, int64_t change)
{
    Bookings *bookings = &pool->bookings[server];
    if (bookings->count > 0) {
        double ticks = (double)(orr_now(pool) - bookings->since);
        bookings->busy += ticks;
        bookings->waited += ticks * (double)(bookings->count - 1);
    }
    bookings->since = orr_now(pool);
    bookings->count += change;
}

/* The figures are read only straight after this, so of a level they need just its area. */
static void add_bookings(ServerFigures *figures, const Bookings *bookings)
{
    figures->levels[LEVEL_BUSY].area += bookings->busy;
    figures->levels[LEVEL_QUEUE].area += bookings->waited;
    figures->levels[LEVEL_IN_SYSTEM].area += bookings->busy + bookings->waited;
}

void requests_settle(void *star)
{
    HttpServers *pool = star;
    if (!pool->work && !pool->bookings) /* a request is answered when its turn has come */
        pool->request_time = pool->request_wait;
    for (uint32_t server = 0; pool->bookings && server < pool->servers; server++) {
        count_booking(pool, server, 0);
        add_bookings(&pool->all, &pool->bookings[server]);
        if (pool->each)
            add_bookings(&pool->each[server], &pool->bookings[server]);
        pool->bookings[server].busy = pool->bookings[server].waited = 0;
    }
}

static void book(HttpServers *pool, ServerSocket *connection, OrrTime asked_at)
{
    WebServer *server = connection->server;
    OrrTime now = orr_now(pool), start = now > server->processor_free_at ? now : server->processor_free_at;
    server->processor_free_at = orr_time_add(start, orr_draw_time(&pool->service));
    OrrTag tag = {.number = (uint64_t)connection->serial << 32 | connection->socket.slot};
    if (server->processor_free_at != ORR_NEVER)
        orr_wake_after(&pool->booking_over, server->processor_free_at - now, tag);
    tally_since(pool, &pool->request_wait, asked_at, start);
    tally_since(pool, &pool->request_time, asked_at, server->processor_free_at);
    count_booking(pool, server_number(pool, connection), 1);
}

void requests_end_booking(void *star, OrrTag connection)
{
    HttpServers *pool = star;
    ServerSocket *asker = slab_at(&pool->host.sockets, (uint32_t)connection.number);
    if (!asker->socket.open || asker->serial != connection.number >> 32 || asker->socket.tcp.closing)
        return;
    count_booking(pool, server_number(pool, asker), -1);
    answer_as_ordered(pool, asker);
    tcp_host_transmit(&pool->host, &asker->socket, orr_now(pool));
}

/* ---- Otherwise it waits in lines ---- */

static RequestLine *line_of(const HttpServers *pool, const WebRequest *request)
{
    ServerWork *work = &pool->work[request->server];
    return request->stage == REQUEST_NEEDS_WORKER ? &work->for_worker : &work->for_core;
}

static void join_line(HttpServers *pool, WebRequest *request, RequestStage stage)
{
    request->stage = stage;
    RequestLine *line = line_of(pool, request);
    request->ahead = line->last;
    request->behind = NULL;
    *(line->last ? &line->last->behind : &line->first) = request;
    line->last = request;
    server_level_add(pool, request->server, LEVEL_QUEUE, 1);
}

static WebRequest *leave_line(HttpServers *pool, WebRequest *request)
{
    RequestLine *line = line_of(pool, request);
    *(request->ahead ? &request->ahead->behind : &line->first) = request->behind;
    *(request->behind ? &request->behind->ahead : &line->last) = request->ahead;
    server_level_add(pool, request->server, LEVEL_QUEUE, -1);
    return request;
}

static void count_worker(HttpServers *pool, uint32_t server, int change)
{
    pool->work[server].busy_workers += change;
    if (pool->workers != INT64_MAX)
        server_level_add(pool, server, LEVEL_BUSY_WORKERS, change);
}

static void count_core(HttpServers *pool, uint32_t server, int change)
{
    pool->work[server].busy_cores += change;
    server_level_add(pool, server, LEVEL_BUSY, change);
}

static void get_under_way(HttpServers *pool, WebRequest *request)
{
    request->stage = REQUEST_UNDER_WAY;
    tally_so_far(pool, &pool->request_wait, request);
}

static void begin_service(HttpServers *pool, WebRequest *request)
{
    get_under_way(pool, request);
    count_core(pool, request->server, 1);
    orr_wake_after(&pool->service_over, request->service, (OrrTag){.number = request->slot});
}

static void send_job(HttpServers *pool, const WebRequest *request)
{
    const Order *order = &request->connection->order;
    OrrParticle *job = orr_particle(pool);
    job->size = (double)(order->first_bytes ? order_answer_size(order, request->number)
                                            : object_bytes(orr_draw(&request->connection->account->object_size)));
    job->job_class = (uint16_t)order->job_class;
    orr_job(job)->value = request->server;
    uint64_t ticket = ticket_issue(&pool->tickets);
    ticket_ledger_enter(pool, &pool->in_back_end, ticket)->good = request->slot;
    ticket_replace_all(&pool->tickets, job, ticket);
    orr_send(&pool->request, job);
}

/* An FTP file has had its service as a command. */
static bool needs_service(const HttpServers *pool, const ServerSocket *connection)
{
    return pool->takes_time && connection->admission != ADMISSION_EXEMPT;
}

static void give_worker(HttpServers *pool, WebRequest *request)
{
    count_worker(pool, request->server, 1);
    if (!needs_service(pool, request->connection)) {
        get_under_way(pool, request);
        send_job(pool, request);
    } else if (pool->work[request->server].busy_cores < pool->cores) {
        begin_service(pool, request);
    } else {
        join_line(pool, request, REQUEST_NEEDS_CORE);
    }
}

static void give_idle_workers(HttpServers *pool, uint32_t server)
{
    ServerWork *work = &pool->work[server];
    while (work->for_worker.first && work->busy_workers < pool->workers)
        give_worker(pool, leave_line(pool, work->for_worker.first));
}

static void enter(HttpServers *pool, ServerSocket *connection, OrrTime asked_at)
{
    uint32_t slot = slab_take(&pool->records, pool);
    WebRequest *request = slab_at(&pool->records, slot);
    *request = (WebRequest){
        .connection = connection,
        .asked_at = asked_at,
        .service = needs_service(pool, connection) ? orr_draw_time(&pool->service) : 0,
        .slot = slot,
        .server = server_number(pool, connection),
        .number = connection->taken,
    };
    *(connection->first_request ? &connection->last_request->next : &connection->first_request) = request;
    connection->last_request = request;
    server_level_add(pool, request->server, LEVEL_IN_SYSTEM, 1);
    if (pool->work[request->server].busy_workers < pool->workers)
        give_worker(pool, request);
    else
        join_line(pool, request, REQUEST_NEEDS_WORKER);
}

void requests_take(HttpServers *pool, ServerSocket *connection)
{
    OrrTime now = orr_now(pool), asked_at = connection->asked_at < now ? connection->asked_at : now;
    connection->asked_at = ORR_NEVER;
    if (!needs_service(pool, connection) && !connection->order.visits_back_end) {
        answer_as_ordered(pool, connection);
        if (connection->admission == ADMISSION_EXEMPT)
            return;
        tally_since(pool, &pool->request_wait, asked_at, now);
        if (pool->work)
            tally_since(pool, &pool->request_time, asked_at, now);
    } else if (pool->books_ahead) {
        book(pool, connection, asked_at);
    } else {
        enter(pool, connection, asked_at);
    }
}

/* ---- Its end ---- */

/* An answer that is ready waits for those before it, but holds no worker. */
static void send_answers(HttpServers *pool, ServerSocket *connection)
{
    const Order *order = &connection->order;
    for (WebRequest *request; (request = connection->first_request) && request->stage == REQUEST_DONE;) {
        connection->first_request = request->next;
        slab_give_back(&pool->records, request->slot);
        if (connection->socket.tcp.closing)
            continue;
        answer(pool, connection, request->answer_size);
        tally_so_far(pool, &pool->request_time, request);
        connection->socket.marks_end =
            order->visits_back_end && (connection->answered == 1 || connection->answered == order->requests);
    }
    tcp_host_transmit(&pool->host, &connection->socket, orr_now(pool));
}

static void free_worker(HttpServers *pool, uint32_t server)
{
    server_level_add(pool, server, LEVEL_IN_SYSTEM, -1);
    count_worker(pool, server, -1);
    give_idle_workers(pool, server);
}

static void complete(HttpServers *pool, WebRequest *request, uint64_t answer_size)
{
    request->stage = REQUEST_DONE;
    request->answer_size = answer_size;
    free_worker(pool, request->server);
    send_answers(pool, request->connection);
}

static void discard(HttpServers *pool, const WebRequest *request, OrrCount *outcome)
{
    orr_count(outcome, 1);
    free_worker(pool, request->server);
    slab_give_back(&pool->records, request->slot);
}

void requests_end_service(void *star, OrrTag request)
{
    HttpServers *pool = star;
    WebRequest *served = slab_at(&pool->records, (uint32_t)request.number);
    WebRequest *successor = pool->work[served->server].for_core.first;
    count_core(pool, served->server, -1);
    if (successor)
        begin_service(pool, leave_line(pool, successor));
    if (!served->connection)
        discard(pool, served, &pool->wasted);
    else if (served->connection->order.visits_back_end)
        send_job(pool, served);
    else
        complete(pool, served, order_answer_size(&served->connection->order, served->number));
}

/* Ends the job. NULL if it is another pool's or a Call's, or a further copy. */
static WebRequest *take_back(HttpServers *pool, OrrParticle *job)
{
    OpenTicket *entry = ticket_ledger_find(&pool->in_back_end, ticket_pop(&pool->tickets, job));
    orr_release(pool, job);
    if (!entry)
        return NULL;
    WebRequest *request = slab_at(&pool->records, (uint32_t)entry->good);
    ticket_ledger_close(&pool->in_back_end, entry);
    return request;
}

void requests_receive_reply(void *star, OrrParticle *job)
{
    HttpServers *pool = star;
    uint64_t size = object_bytes(job->size);
    WebRequest *request = take_back(pool, job);
    if (!request)
        return;
    if (request->connection)
        complete(pool, request, lesser(size, TCP_ENDLESS / request->connection->order.requests));
    else
        discard(pool, request, &pool->wasted);
}

/* The reset comes first, so that the worker does not go to another request of the same connection. */
void requests_receive_failed(void *star, OrrParticle *job)
{
    HttpServers *pool = star;
    WebRequest *request = take_back(pool, job);
    if (!request)
        return;
    if (request->connection) {
        TcpSocket *socket = &request->connection->socket;
        orr_log(pool, 1, "a request from %s has failed, so its connection is reset",
                orr_symbol_name(pool, "address", socket->peer));
        tcp_abort(&socket->tcp);
        tcp_host_transmit(&pool->host, socket, orr_now(pool));
    }
    discard(pool, request, &pool->failed);
}

void requests_forget(HttpServers *pool, ServerSocket *connection)
{
    uint32_t server = server_number(pool, connection);
    if (pool->bookings) {
        count_booking(pool, server, (int64_t)connection->answered - connection->taken);
        return;
    }
    for (WebRequest *request = connection->first_request; request; request = request->next) {
        request->connection = NULL;
        if (request->stage == REQUEST_UNDER_WAY)
            continue;
        slab_give_back(&pool->records, request->slot);
        if (request->stage == REQUEST_DONE) {
            orr_count(&pool->wasted, 1);
            continue;
        }
        leave_line(pool, request);
        server_level_add(pool, server, LEVEL_IN_SYSTEM, -1);
        if (request->stage == REQUEST_NEEDS_CORE)
            count_worker(pool, server, -1);
    }
    give_idle_workers(pool, server);
}

static bool is_forsaken(void *star, const OpenTicket *entry, size_t jobs)
{
    (void)star;
    (void)entry;
    return jobs == 0;
}

void requests_audit(const HttpServers *pool)
{
    ticket_ledger_audit(&pool->in_back_end, pool->trip, is_forsaken, "requests", "lead them to 'reply' or 'failed'");
}
