/* The state of an HttpClients star. A client that is reading is one timer wake-up and nothing else. */
#ifndef WEB_CLIENTS_H
#define WEB_CLIENTS_H

#include "order.h"
#include "queueing/shifts.h"
#include "tcp/host.h"

typedef enum { APPLICATION_HTTP11, APPLICATION_HTTP10, APPLICATION_FTP } ClientApplication;

typedef struct {
    OrrHistogram time;
    OrrCount failed, abandoned;
} PageStatistics;

/* What comes from one peer. */
typedef struct {
    uint32_t peer;
    bool has_back_end, can_fetch;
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
    bool over; /* the page is complete, has failed or was abandoned */
} PageVisit;

/* What every visit is in a pool that `watches` them, as its clients may give up or stand for jobs. */
typedef struct {
    PageVisit visit;
    OrrTime deadline;
    OrrParticle *job; /* NULL for a standing client */
    struct ClientSocket *connections;
} WatchedVisit;

/* A flow's standing clients under shifts. They are numbered from `first`. */
typedef struct {
    uint32_t first, most, on;
} Attendance;

typedef struct ClientSocket {
    TcpSocket socket;
    PeerFlow *flow;
    PageVisit *visit;
    uint64_t received; /* as far as it has been counted */
    uint64_t awaited;  /* the client acts when it has received this much */
    Order order;
    struct ClientSocket *next, **link; /* among those of a WatchedVisit; `link` is what points to it */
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

    bool takes_jobs, watches;
    bool outgrows_orders; /* an Order cannot tell a back end each of its pages' sizes, so the servers draw them */
    PeerFlow *only_flow;  /* for jobs without a destination; NULL if several peers have servers */
    uint32_t next_client; /* a job's client gets a number after those of the standing ones */
    OrrOutput done, dropped;
    OrrTimer impatience, leaving;
    OrrLevel fetching;
    uint64_t jobs, sizeless_jobs;

    Attendance *attendance; /* for each flow; NULL without shifts */
    OrrTime
        *reads_until; /* for each client that is not loading; a wake-up at any other time is from an earlier shift */
    OrrTimer shift_change;
    OrrLevel active;

    OrrSymbols peers;
    OrrList clients, bulk, targets;
    ClientApplication application;
    int64_t parallel;
    OrrRandom off_time, first_off_time, objects, object_size, patience;
    OrrSymbol job_class;
    Shifts shifts; /* whose `servers` are the loads */
    double request_size, client_rate, client_upload_rate, client_buffer, ecn_share;
    struct UdpReceiver *udp;
} HttpClients;

extern const OrrStarClass http_clients_star;
extern const TcpRole browsing_role;

/* Sets every client reading, and every endless transfer waiting for its start. */
void browsing_start(void *star);
/* Sets one client reading for the first time. */
void browsing_start_client(HttpClients *pool, const PeerFlow *flow, uint32_t client);
/* Loads a page for a job, which is kept until then. */
void browsing_fetch(HttpClients *pool, PeerFlow *flow, OrrParticle *job);
/* The handlers of the timers `reading`, `restart`, `impatience` and `leaving`. */
void browsing_begin_page(void *star, OrrTag client);
void browsing_begin_transfer(void *star, OrrTag client);
void browsing_abandon(void *star, OrrTag visit);
void browsing_count_out(void *star, OrrTag tag);
/* A connection has received what it awaited. */
void browsing_proceed(HttpClients *pool, ClientSocket *connection, OrrTime at);

/* In setup, once there are flows. The others are only for a pool that then has `attendance`. */
void attendance_setup(HttpClients *pool);
void attendance_start(HttpClients *pool);
/* The handler of the timer `shift_change`. */
void attendance_change(void *star, OrrTag shift);
/* When a client wakes from reading. False if that shift of its has ended. */
bool attendance_goes_on(HttpClients *pool, const PeerFlow *flow, uint32_t client);

#endif
