/* The state of an HttpClients star. A client that is reading is one timer wake-up and nothing else. */
#ifndef WEB_CLIENTS_H
#define WEB_CLIENTS_H

#include "order.h"
#include "tcp/host.h"

typedef enum { APPLICATION_HTTP11, APPLICATION_HTTP10, APPLICATION_FTP } ClientApplication;

typedef struct {
    OrrHistogram time;
    OrrCount failed;
} PageStatistics;

/* What comes from one peer. */
typedef struct {
    uint32_t peer;
    OrrCount bits, useful_bits;
    TcpRepairs repairs;
    double target, clients, bulk;
    PageStatistics pages;
} PeerFlow;

/* A client from the start of a page until the last of that page's connections has gone. */
typedef struct {
    OrrTime download_free_at, upload_free_at; /* its access line */
    OrrTime started;
    PeerFlow *flow;
    struct ClientSocket *control; /* FTP's */
    uint32_t slot, client;
    uint32_t sockets;
    uint32_t unrequested, unfinished; /* objects that have a connection each */
    bool endless;
    bool over; /* the page is complete or has failed, and the client is reading */
} PageVisit;

typedef struct ClientSocket {
    TcpSocket socket;
    PeerFlow *flow;
    PageVisit *visit;
    uint64_t received; /* as far as it has been counted */
    uint64_t awaited;  /* the client acts when it has received this much */
    Order order;
} ClientSocket;

typedef struct {
    TcpHost host;
    OrrPace download;
    OrrTime longest_backlog; /* how long `client_buffer` takes to drain */
    PeerFlow *flows;         /* in order of address */
    Slab visits;
    uint32_t connections; /* opened so far */
    OrrTimer reading, restart;
    OrrRandom bulk_start;
    PageStatistics pages;
    OrrCount overflows;

    OrrSymbols peers;
    OrrList clients, bulk, targets;
    ClientApplication application;
    int64_t parallel;
    OrrRandom off_time, first_off_time, objects, object_size;
    double request_size, client_rate, client_upload_rate, client_buffer, ecn_share;
} HttpClients;

extern const OrrStarClass http_clients_star;
extern const TcpRole browsing_role;

/* Sets every client reading, and every endless transfer waiting for its start. */
void browsing_start(void *star);
/* The handlers of the timers `reading` and `restart`. */
void browsing_begin_page(void *star, OrrTag client);
void browsing_begin_transfer(void *star, OrrTag client);
/* A connection has received what it awaited. */
void browsing_proceed(HttpClients *pool, ClientSocket *connection, OrrTime at);

#endif
