/* The state of an HttpServers star. */
#ifndef WEB_SERVERS_H
#define WEB_SERVERS_H

#include "base/least_tree.h"
#include "logic/ticket.h"
#include "order.h"
#include "tcp/socket_index.h"
#include "theory/tcp/server_model.h"

/* A node whose clients come here. */
typedef struct {
    uint32_t address;
    uint32_t variant; /* of TCP */
    OrrCount bits;    /* received from it */
    TcpRepairs repairs;
    OrrRandom object_size; /* of its clients, if there is a back end */
    double nothing;        /* the target and the clients of a flow that carries only ACKs and requests */
} Account;

typedef struct {
    OrrTime line_free_at, processor_free_at;
    int64_t served, waiting;                           /* connections */
    struct ServerSocket *first_waiting, *last_waiting; /* its backlog */
} WebServer;

typedef struct {
    struct WebRequest *first, *last;
} RequestLine;

/* What a server has in hand, if requests take it any time. */
typedef struct {
    RequestLine for_worker, for_core;
    int64_t busy_workers, busy_cores;
} ServerWork;

/* In place of that, where the pool `books_ahead`. The sums are in ticks, and go to the levels when those are read. */
typedef struct {
    int64_t count;
    OrrTime since;
    double busy, waited;
} Bookings;

typedef enum {
    LEVEL_CONNECTIONS,
    LEVEL_IN_SYSTEM,
    LEVEL_QUEUE,
    LEVEL_BUSY,
    LEVEL_BUSY_WORKERS,
    LEVEL_CORES, /* this and the next never change */
    LEVEL_WORKERS,
    SERVER_LEVELS,
} ServerLevel;

/* Of one server, or of all. */
typedef struct {
    OrrCount requests;
    OrrLevel levels[SERVER_LEVELS];
} ServerFigures;

typedef enum {
    ADMISSION_WAITING,
    ADMISSION_SERVED,
    ADMISSION_EXEMPT, /* an FTP data connection, whose control connection holds the place */
} Admission;

typedef struct ServerSocket {
    TcpSocket socket;
    Account *account;
    uint64_t request_end; /* the next request is complete when this much has arrived */
    Order order;
    uint32_t taken, answered; /* requests */
    uint32_t serial;          /* counted by this pool, so a late wake-up can tell that its connection has gone */
    Admission admission;
    OrrTime asked_at; /* when its request came, if that was in the backlog; otherwise ORR_NEVER */
    WebServer *server;
    struct ServerSocket *next_waiting;
    struct WebRequest *first_request, *last_request; /* that have yet to be answered */
} ServerSocket;

typedef struct {
    TcpHost host;
    Account *accounts; /* in order of address */
    size_t account_count;
    WebServer *machines;
    LeastTree connections; /* of each, if they are balanced by that */
    SocketIndex index;
    uint32_t accepted;
    uint64_t turn;       /* of round robin */
    int64_t until_trace; /* connections still to come, the traced one included; 0 if none will be */
    OrrRandom choice;

    bool takes_time, books_ahead;
    ServerWork *work;   /* for each server, or NULL */
    Bookings *bookings; /* likewise */
    Slab records;       /* of requests */
    OrrTimer booking_over, service_over;
    OrrOutput request;
    TicketBook tickets;
    TicketLedger in_back_end; /* `good` is the request's slot */
    RoundTrip *trip;

    ServerFigures all, *each; /* the second may be NULL */
    OrrCount refused, failed, wasted;
    OrrTally request_wait, request_time;

    int64_t servers, cores, workers, max_connections, backlog, tcp_trace_connection;
    double server_rate;
    OrrRandom service;
    Balance balance;
    OrrSymbols tcp_for;
    const char *tcp_trace;
    OrrSymbol tcp_trace_peer;
} HttpServers;

extern const OrrStarClass http_servers_star;
extern const TcpRole serving_role;

/* Gives the connection that a SYN opens, or NULL if its server has no room. */
ServerSocket *serving_accept(HttpServers *pool, Account *account, const OrrParticle *syn);
/* Starts on every request that has arrived whole. */
void serving_take_requests(HttpServers *pool, ServerSocket *connection);

static inline uint32_t server_number(const HttpServers *pool, const ServerSocket *connection)
{
    return (uint32_t)(connection->server - pool->machines);
}

static inline void server_level_add(HttpServers *pool, uint32_t server, ServerLevel level, int change)
{
    OrrTime now = orr_now(pool);
    orr_level_add(&pool->all.levels[level], now, change);
    if (pool->each)
        orr_level_add(&pool->each[server].levels[level], now, change);
}

#endif
