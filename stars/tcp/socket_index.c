/* A chained hash table. */
#include "socket_index.h"

#define GOLDEN_RATIO_64 0x9e3779b97f4a7c15U

static TcpSocket **bucket_of(const SocketIndex *index, uint32_t peer, uint32_t connection)
{
    uint64_t hash = ((uint64_t)peer << 32 | connection) * GOLDEN_RATIO_64;
    return &index->buckets[hash >> 32 & (index->bucket_count - 1)];
}

TcpSocket *socket_index_find(const SocketIndex *index, uint32_t peer, uint32_t connection)
{
    TcpSocket *found = index->count ? *bucket_of(index, peer, connection) : NULL;
    while (found && (found->peer != peer || found->connection != connection))
        found = found->next_in_bucket;
    return found;
}

static void link_in(SocketIndex *index, TcpSocket *socket)
{
    TcpSocket **bucket = bucket_of(index, socket->peer, socket->connection);
    socket->next_in_bucket = *bucket;
    *bucket = socket;
}

static void grow(SocketIndex *index, void *star)
{
    size_t old_count = index->bucket_count;
    index->bucket_count = old_count ? 2 * old_count : 16;
    index->buckets = orr_resize(star, index->buckets, index->bucket_count, sizeof *index->buckets);
    /* With one more bit of the hash, a connection stays in its bucket or moves to the new half. */
    for (size_t i = 0; i < old_count; i++) {
        TcpSocket *chain = index->buckets[i];
        index->buckets[i] = NULL;
        while (chain) {
            TcpSocket *next = chain->next_in_bucket;
            link_in(index, chain);
            chain = next;
        }
    }
}

void socket_index_add(SocketIndex *index, TcpSocket *socket, void *star)
{
    if (index->count++ == index->bucket_count)
        grow(index, star);
    link_in(index, socket);
}

void socket_index_remove(SocketIndex *index, const TcpSocket *socket)
{
    TcpSocket **link = bucket_of(index, socket->peer, socket->connection);
    while (*link != socket)
        link = &(*link)->next_in_bucket;
    *link = socket->next_in_bucket;
    index->count--;
}
