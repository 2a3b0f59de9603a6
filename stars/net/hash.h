/* A hash for connections and cells. */
#ifndef NET_HASH_H
#define NET_HASH_H

#include <stddef.h>
#include <stdint.h>

/* Every bit of the result depends on every bit of both arguments. */
static inline uint64_t hash_pair(uint64_t first, uint64_t second)
{
    const uint64_t golden_ratio = 0x9e3779b97f4a7c15;
    uint64_t hash = (first + 1) * golden_ratio;
    hash = ((hash ^ (hash >> 32)) + second) * golden_ratio;
    hash = (hash ^ (hash >> 29)) * golden_ratio;
    return hash ^ (hash >> 32);
}

/* Which of so many equal links ECMP gives a connection. The router's address is in the hash, or else all that went left
 * here would go left at the next router too. */
static inline size_t hash_choice(uint32_t from, uint32_t to, uint32_t connection, uint32_t router, size_t count)
{
    uint64_t hash = hash_pair((uint64_t)from << 32 | to, (uint64_t)router << 32 | connection);
    return (size_t)((hash >> 32) * count >> 32);
}

static inline uint32_t hash_of_path(const char *path)
{
    uint32_t hash = 0;
    for (const char *letter = path; *letter; letter++)
        hash = (uint32_t)hash_pair(hash, (unsigned char)*letter);
    return hash;
}

#endif
