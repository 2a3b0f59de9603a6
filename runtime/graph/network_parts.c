#include "graph/network_parts.h"

#include "base/text.h"

#include <orrery/roles.h>
#include <orrery/transfers.h>

bool block_is_in(const Block *block, const char *array)
{
    return block->array && same(block->array, array);
}

bool block_is_router(const Block *block)
{
    return (block->symbol && same(block->symbol, "router")) || (block->role && same(block->role, ORR_ROLE_ROUTER));
}

bool block_is_link(const Block *block)
{
    return block->role && same(block->role, ORR_ROLE_LINK);
}

size_t linked_routers(const Block *galaxy)
{
    bool has_departure = false, has_arrival = false;
    for (size_t i = 0; i < galaxy->connection_count; i++) {
        const Block *from = galaxy->connections[i].from.block, *to = galaxy->connections[i].to.block;
        has_departure |= from != galaxy && block_is_router(from) && block_is_link(to);
        has_arrival |= to != galaxy && block_is_link(from) && block_is_router(to);
    }
    size_t routers = 0;
    for (size_t i = 0; has_departure && has_arrival && i < galaxy->child_count; i++)
        routers += block_is_router(galaxy->children[i]);
    return routers > 1 ? routers : 0;
}

/* It counts as part of its node. */
static bool is_transfer_host(const Block *block)
{
    return block_is_in(block, "host") && block->role && same(block->role, ORR_ROLE_TRANSFER_HOST);
}

bool block_is_network(const Block *block)
{
    size_t departures = 0, arrivals = 0, links = 0, with_hosts = 0;
    for (size_t i = 0; i < block->connection_count; i++) {
        const Block *from = block->connections[i].from.block, *to = block->connections[i].to.block;
        departures += block_is_in(from, "node") && block_is_in(to, "link");
        arrivals += block_is_in(from, "link") && block_is_in(to, "node");
        with_hosts +=
            (is_transfer_host(from) && block_is_in(to, "node")) || (block_is_in(from, "node") && is_transfer_host(to));
    }
    for (size_t i = 0; i < block->child_count; i++)
        links += block_is_in(block->children[i], "link");
    return links > 0 && departures == links && arrivals == links && block->connection_count == 2 * links + with_hosts;
}
