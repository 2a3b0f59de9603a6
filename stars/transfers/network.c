/* Brings the hosts and their traffic together, once each has been set up. */
#include "census.h"
#include "paths.h"

static void complete(void *assembly)
{
    TransferNetwork *network = assembly;
    if (!network->at)
        orr_fail_as(network->traffic.items[0], "no-traffic", NULL,
                    "there are no hosts to send its transfers; give each end a TransferHost");
    TransferHost *any = network->hosts.items[0];
    network->hosts.count = 0;
    for (size_t address = 0, count = orr_symbol_count(any, "address"); address < count; address++)
        if (network->at[address])
            network->hosts.items[network->hosts.count++] = network->at[address];
    network->paths = paths_find(network);
    for (size_t i = 0; i < network->traffic.count; i++)
        plan_transfers(network, network->traffic.items[i]);
    network->census = census_create(network);
}

TransferNetwork *transfer_network(void *star)
{
    return orr_assembly(star, "transfers", sizeof(TransferNetwork), complete);
}
