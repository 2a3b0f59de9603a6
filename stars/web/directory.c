/* Finds every pool of clients and servers in the model, and the customers of each server pool. */
#include "directory.h"

#include <orrery/roles.h>

#include <math.h>
#include <stdlib.h>

int compare_addresses(const void *a, const void *b)
{
    uint32_t left = *(const uint32_t *)a, right = *(const uint32_t *)b;
    return (left > right) - (left < right);
}

/* Any block may claim the role of a pool, so what it gives as an address is checked. */
static size_t as_address(void *star, const OrrBlock *pool, const char *param, double number)
{
    if (!(number >= 0 && number < (double)orr_symbol_count(star, "address")))
        orr_fail_as(star, "bad-plugin", NULL,
                    "'%s' has the role '%s', so it needs '%s' in the symbols of the family 'address'",
                    orr_block_path(pool), orr_block_role(pool), param);
    return (size_t)number;
}

static DirectoryEntry *entry_of(void *star, DirectoryEntry *entries, const OrrBlock *pool)
{
    return &entries[as_address(star, pool, "address", orr_block_number(pool, "address"))];
}

static void find_pools(void *star, DirectoryEntry *entries)
{
    for (size_t i = 0; i < orr_star_count(star); i++) {
        const OrrBlock *block = orr_star_at(star, i);
        bool clients = orr_has_role(block, ORR_ROLE_WEB_CLIENTS);
        if (!clients && !orr_has_role(block, ORR_ROLE_WEB_SERVERS))
            continue;
        DirectoryEntry *entry = entry_of(star, entries, block);
        const OrrBlock **pool = clients ? &entry->client_pool : &entry->server_pool;
        if (*pool)
            continue;
        *pool = block;
        if (!clients)
            entry->after_servers = next_stop(star, block);
    }
}

static void find_job_wires(void *star, DirectoryEntry *entries)
{
    for (size_t i = 0; i < orr_star_count(star); i++) {
        const OrrBlock *block = orr_star_at(star, i);
        for (size_t k = 0; k < orr_connection_count(block); k++) {
            OrrConnection wire = orr_connection(block, k);
            if (strcmp(wire.output, "request") == 0 && orr_has_role(block, ORR_ROLE_WEB_SERVERS))
                entry_of(star, entries, block)->has_back_end = true;
            if (strcmp(wire.input, "fetch") == 0 && orr_has_role(wire.to, ORR_ROLE_WEB_CLIENTS))
                entry_of(star, entries, wire.to)->takes_jobs = true;
        }
    }
}

/* Counts the pool in with each server that it uses, and enters it where there is room. */
static void enrol(void *star, DirectoryEntry *entries, uint32_t address)
{
    const OrrBlock *pool = entries[address].client_pool;
    OrrList peers = orr_block_list(star, pool, "peers");
    OrrList clients = orr_block_list(star, pool, "clients"), bulk = orr_block_list(star, pool, "bulk");
    for (size_t i = 0; i < peers.count; i++) {
        DirectoryEntry *server = &entries[as_address(star, pool, "peers", peers.items[i])];
        if (value_for_peer(clients, i) + value_for_peer(bulk, i) == 0 && !can_fetch(&entries[address], server))
            continue;
        if (server->customers)
            server->customers[server->customer_count].address = address;
        server->customer_count++;
    }
}

static void mark_listed(void *star, DirectoryEntry *entry)
{
    OrrList peers = orr_block_list(star, entry->client_pool, "peers");
    for (size_t i = 0; i < peers.count; i++) {
        uint32_t peer = (uint32_t)peers.items[i];
        Customer *customer =
            bsearch(&peer, entry->customers, entry->customer_count, sizeof *customer, compare_addresses);
        if (customer)
            customer->listed = true;
    }
}

static void enrol_all(void *star, DirectoryEntry *entries, size_t count)
{
    for (uint32_t address = 0; address < count; address++)
        if (entries[address].client_pool)
            enrol(star, entries, address);
}

static double sum_over_peers(void *star, const OrrBlock *pool, const char *param)
{
    if (!pool)
        return 0;
    OrrList list = orr_block_list(star, pool, param);
    double sum = 0;
    for (size_t i = 0, peers = orr_block_list(star, pool, "peers").count; i < peers; i++)
        sum += value_for_peer(list, i);
    return sum;
}

double peak_load(OrrList loads)
{
    double peak = loads.count ? 0 : 1;
    for (size_t i = 0; i < loads.count; i++)
        peak = fmax(peak, loads.items[i]);
    return peak;
}

static void count_clients(void *star, DirectoryEntry *entries, size_t count)
{
    double clients = 0, bulk = 0;
    for (DirectoryEntry *entry = entries; entry < entries + count; entry++) {
        double peak = entry->client_pool ? peak_load(orr_block_list(star, entry->client_pool, "shift_load")) : 1;
        entry->clients_so_far = clients += peak * sum_over_peers(star, entry->client_pool, "clients");
        entry->bulk_so_far = bulk += sum_over_peers(star, entry->client_pool, "bulk");
    }
}

static const void *build_directory(void *star)
{
    size_t count = orr_symbol_count(star, "address");
    DirectoryEntry *entries = orr_alloc(star, count, sizeof *entries);
    find_pools(star, entries);
    find_job_wires(star, entries);
    count_clients(star, entries, count);
    enrol_all(star, entries, count);
    for (size_t i = 0; i < count; i++) {
        entries[i].customers = orr_alloc(star, entries[i].customer_count, sizeof(Customer));
        entries[i].customer_count = 0;
    }
    enrol_all(star, entries, count);
    for (size_t i = 0; i < count; i++)
        if (entries[i].client_pool)
            mark_listed(star, &entries[i]);
    return entries;
}

const DirectoryEntry *directory_of(void *star)
{
    return orr_shared(star, "web directory", build_directory);
}

void check_sole_pool(void *star, const OrrBlock *listed)
{
    if (!listed)
        orr_fail(star, NULL, "a pool cannot be the alternative of a galaxy; put it inside the galaxy as a star");
    if (listed != orr_block(star))
        orr_fail_as(star, "duplicate-name", "address",
                    "%s has the address '%s' too; give each node an address of its own", orr_block_path(listed),
                    orr_block_text(listed, "address"));
}
