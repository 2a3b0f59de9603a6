/* The one-way transfers of a generated network: its table, and the hosts of its pattern. */
#ifndef NETWORK_TRANSFERS_H
#define NETWORK_TRANSFERS_H

#include "base/text.h"
#include "network/workload.h"

#include <orrery/transfers.h>

#define TRANSFER_TABLE_FILE "network-flows.csv"

/* Texts may be NULL. The four expressions become parameters of the network. */
typedef struct {
    const char *table;
    const char *size, *load, *pattern, *fan_in;
    Strings senders, receivers; /* globs */
} TransferOptions;

typedef struct {
    bool has_table, has_pattern;
    OrrTransferTable table; /* with the nodes' own spellings */
    Strings variants;       /* of TCP, that the table names */
    bool *is_host;          /* by node; NULL in a network without transfers */
    bool *sends, *receives; /* in the pattern; NULL for all hosts */
    bool has_ties;          /* some transfer has two best routes */
} TransferPlan;

bool transfers_plan(TransferPlan *plan, const TransferOptions *options, const Network *network, const Routes *routes,
                    const OrrRegistry *registry);
/* Adds the IP bit/s that the pattern's load should cause, on average over its random pairings. */
void transfers_add_load(const TransferPlan *plan, const Network *network, const Workload *workload, double *matrix);
/* A stop that suits a network with no other traffic. */
const char *transfers_stop(const TransferPlan *plan, const Network *network, const Workload *workload);
size_t transfers_host_count(const TransferPlan *plan, const Network *network);

/* Of any model; NULL if it has no transfers. */
const Block *first_transfer_host(const Graph *graph);

#endif
