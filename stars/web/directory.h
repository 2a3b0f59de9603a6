/* Who downloads from whom, read once from the whole model, so that only the client pools need lists of peers. */
#ifndef WEB_DIRECTORY_H
#define WEB_DIRECTORY_H

#include "net/foresight.h"
#include "net/udp_flows.h"

/* In the whole model. */
enum { MOST_CLIENTS = 50000000, MOST_BULK_TRANSFERS = 1000000 };

/* A node whose clients use some server pool. */
typedef struct {
    uint32_t address;
    bool listed; /* the server's own node has it among its peers, and so reports the flow that comes from it */
} Customer;

/* One for each address. */
typedef struct {
    const struct OrrBlock *client_pool, *server_pool;
    NextStop after_servers;
    Customer *customers; /* in order of address */
    size_t customer_count;
    bool takes_jobs, has_back_end;      /* the clients' `fetch` is wired; the servers' `request` is */
    double clients_so_far, bulk_so_far; /* at this address and all lower ones */
} DirectoryEntry;

/* In setup. Indexed by address. */
const DirectoryEntry *directory_of(void *star);

/* Fails unless the star is the pool that the directory has for its address. */
void check_sole_pool(void *star, const struct OrrBlock *listed);

/* Lists go by `peers`, and a single value stands for all. */
static inline double value_for_peer(OrrList list, size_t peer)
{
    if (list.count == 1)
        return list.items[0];
    return peer < list.count ? list.items[peer] : 0;
}

/* Whether jobs at the `fetch` of these clients can load pages from that peer. */
static inline bool can_fetch(const DirectoryEntry *clients, const DirectoryEntry *peer)
{
    return clients->takes_jobs && peer->server_pool;
}

/* The greatest of a pool's `shift_load`; 1 if it has no shifts. */
double peak_load(OrrList loads);

/* Both ends report these, and their values add up. */
/* clang-format off */
#define THROUGHPUT_METRIC(Struct, bits) \
    {"throughput", ORR_FIELD(Struct, bits), ORR_RATE, .unit = "bit/s", .detail = true, \
     .doc = "IP bits delivered: data, and the ACKs and requests that go the same way"}
#define FLOW_METRICS(Struct, bits, target, clients) \
    THROUGHPUT_METRIC(Struct, bits), \
    {"target", ORR_FIELD(Struct, target), .unit = "bit/s", .detail = true, .doc = "What the matrix asks of the flow"}, \
    {"clients", ORR_FIELD(Struct, clients), .detail = true, .doc = "The clients that download over the flow"}
#define REPAIR_METRICS(Struct) \
    {"retransmissions", ORR_FIELD(Struct, repairs.retransmissions), .detail = true, \
     .doc = "Segments that either end of the flow's connections sent again"}, \
    {"timeouts", ORR_FIELD(Struct, repairs.timeouts), .detail = true, .doc = "Retransmission timeouts at either end"}
/* clang-format on */

/* For qsort() and bsearch(), over records that begin with an address. */
int compare_addresses(const void *a, const void *b);

#endif
