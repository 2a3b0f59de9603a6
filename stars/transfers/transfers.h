/* What the parts of stars/transfers share. A transfer belongs to its sender. The hosts note when one starts, arrives
 * and closes, and the census takes all notes in order of time, so that no figure or record depends on threads. */
#ifndef TRANSFERS_TRANSFERS_H
#define TRANSFERS_TRANSFERS_H

#include "base/containers.h"
#include "math/random.h"
#include "net/foresight.h"
#include "net/udp_flows.h"
#include "tcp/socket_index.h"

#include <orrery/transfers.h>
#include <orrery/wiring.h>

/* What is to be sent. */
typedef struct {
    uint32_t to;
    uint16_t job_class;
    size_t variant; /* among the sender's */
    double size;    /* bytes, or inf */
    OrrTime stop;   /* when it sends no more new data, or ORR_NEVER */
    OrrParticle *job;
} TransferOrder;

/* It lasts from its start until the census has seen it close. */
typedef struct Transfer {
    struct Transfer *next, *previous; /* at its sender, in order of start */
    TcpSocket *socket;                /* the sender's; NULL once that has ended */
    uint32_t slot, connection;
    uint32_t from, to;
    uint16_t job_class;
    const char *variant;
    double size, least_time; /* the second is NaN if the path does not tell it */
    OrrTime start;
    TcpRepairs repairs;
    uint64_t acknowledged; /* bytes, when the socket ended */

    /* The census's own. */
    bool is_listed, is_over;
    OrrTime end;                /* once it is over */
    OrrTime measured_since;     /* its start, or the end of the warm-up */
    uint64_t received, omitted; /* bytes: so far, and before `measured_since` */
    TcpRepairs counted;
} Transfer;

typedef enum { NOTE_STARTED, NOTE_ARRIVED, NOTE_CLOSED } TransferNoteKind;

typedef struct {
    OrrTime time;
    uint32_t from, connection, slot; /* name the transfer */
    TransferNoteKind kind;
    uint64_t received; /* bytes, on arrival */
} TransferNote;

typedef VECTOR(TransferNote) TransferNotes;

/* What a sender tells its receiver in the SYN. */
typedef struct {
    uint64_t size;
    uint32_t slot, variant;
} TransferOpening;

typedef struct {
    TcpSocket socket;
    TransferOpening opening;
    Transfer *transfer; /* NULL at the receiver */
    OrrParticle *job;
    OrrTime line_free_at;
    bool has_arrived;
} TransferSocket;

typedef struct Transfers Transfers;

/* One source of a host's transfers: its rows of a table, or a stream of arrivals. */
typedef struct {
    const Transfers *traffic;
    VECTOR(const OrrTransferRow *) rows;
    size_t next_row;

    OrrRandom size;
    const uint32_t *receivers; /* to choose from; the host itself may be among them */
    size_t receiver_count;
    double mean_gap; /* seconds; inf for one transfer */
    Stream gaps;     /* the senders of one incast have equal ones */
} TransferFeed;

typedef struct TransferNetwork TransferNetwork;

typedef struct {
    TcpHost host;
    TransferNetwork *network;
    UdpReceiver *udp;
    SocketIndex accepted;
    Slab transfers;
    Transfer *oldest, *newest;
    TransferNotes notes;
    VECTOR(TransferFeed) feeds;
    uint32_t serial, sending;
    TcpRepairs receivers_repairs;
    NextStop first_stop;
    OrrRandom choice, chance; /* of receivers, and of ECN */
    OrrTimer arrivals, stops;
    OrrOutput done, dropped;
    OrrCount started, useful_bits;

    OrrSymbol destination, job_class;
    OrrRandom size;
    double ecn_share;
    OrrList size_bands;
    const char *tcp_trace;
    int64_t tcp_trace_connection;
} TransferHost;

typedef enum { PATTERN_UNIFORM, PATTERN_PERMUTATION, PATTERN_INCAST } TransferPattern;

struct Transfers {
    const char *file;
    OrrRandom size;
    double load, start, stop;
    TransferPattern pattern;
    int64_t fan_in;
    OrrSymbols senders, receivers;
    OrrSymbol job_class;
    const OrrTransferTable *table; /* or NULL */
};

/* The run's assembly. */
struct TransferNetwork {
    TransferHost **at;            /* by address; NULL where there is none */
    VECTOR(TransferHost *) hosts; /* in order of address, once it is complete. The first keeps the census. */
    VECTOR(Transfers *) traffic;
    size_t feed_count;
    const struct TransferPaths *paths;
    struct Census *census;
};

extern const OrrStarClass transfer_host_star, transfers_star, demultiplexer_star;

static inline uint32_t address_of(const TransferHost *host)
{
    return host->host.address.number;
}

static inline const char *address_name(const void *star, uint32_t address)
{
    return orr_symbol_name(star, "address", address);
}

/* network.c. In setup. */
TransferNetwork *transfer_network(void *star);

/* connections.c */
extern const TcpRole transfer_role;
void transfer_start(TransferHost *self, TransferOrder order);
void transfer_stop(void *star, OrrTag tag);
void transfer_receive(void *star, OrrParticle *packet);
/* The last of the host's variants that has the name, or else `otherwise`. */
size_t variant_named(const TransferHost *self, const char *name, size_t otherwise);
/* While all are at rest: the bytes that the receiver has in order. */
uint64_t transfer_progress(const TransferNetwork *network, const Transfer *transfer);

/* planning.c. In setup: gives the hosts their feeds. */
void plan_transfers(TransferNetwork *network, Transfers *traffic);

/* feeds.c */
void feeds_check_routes(void *star);
void feeds_start(TransferHost *self);
void feeds_deliver(void *star, OrrTag feed);

#endif
