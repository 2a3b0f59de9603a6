/* One-way TCP transfers. */
#include "transfers.h"

void register_transfers_stars(OrrRegistry *registry)
{
    orr_register_star(registry, &transfer_host_star);
    orr_register_star(registry, &transfers_star);
    orr_register_star(registry, &demultiplexer_star);
}
