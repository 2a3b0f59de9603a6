/* The keys that a Cache holds: by key in a hash table, by use or age in a list, and by expiry in a heap. */
#ifndef LOGIC_CACHE_ENTRIES_H
#define LOGIC_CACHE_ENTRIES_H

#include "base/containers.h"

typedef struct CacheEntry {
    double key;
    OrrTime expiry;
    size_t position; /* in the heap */
    struct CacheEntry *older, *newer;
    struct CacheEntry *next; /* in its bucket, or among the spare ones */
} CacheEntry;

/* Set `star` and zero the rest. Its memory follows the most keys that it has held at once. */
typedef struct {
    void *star;
    VECTOR(CacheEntry *) heap; /* every entry, the first to expire in front */
    CacheEntry **buckets;      /* as many as the heap's capacity */
    CacheEntry *oldest, *newest, *spare;
} CacheEntries;

/* NULL if the key is not held. */
CacheEntry *cache_find(const CacheEntries *entries, double key);
/* For a key that is not held. It becomes the newest. */
void cache_add(CacheEntries *entries, double key, OrrTime expiry);
void cache_remove(CacheEntries *entries, CacheEntry *entry);
void cache_make_newest(CacheEntries *entries, CacheEntry *entry);
void cache_set_expiry(CacheEntries *entries, CacheEntry *entry, OrrTime expiry);

#endif
