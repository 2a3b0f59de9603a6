#include "cache_entries.h"

#include <string.h>

static inline bool expires_before(CacheEntry *const *a, CacheEntry *const *b)
{
    return (*a)->expiry < (*b)->expiry;
}

static inline void put_entry(CacheEntry **heap, size_t position, CacheEntry *entry)
{
    heap[position] = entry;
    entry->position = position;
}

typedef CacheEntry *EntryPointer;
DEFINE_TRACKING_HEAP(expiries, EntryPointer, expires_before, put_entry)

/* Whole numbers differ only in their high bits, so those are mixed down. */
static CacheEntry **bucket_of(const CacheEntries *entries, double key)
{
    uint64_t bits = 0;
    if (key != 0) /* -0 is 0 */
        memcpy(&bits, &key, sizeof bits);
    bits = (bits ^ bits >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    return &entries->buckets[bits >> 32 & (entries->heap.capacity - 1)];
}

CacheEntry *cache_find(const CacheEntries *entries, double key)
{
    CacheEntry *entry = entries->buckets ? *bucket_of(entries, key) : NULL;
    while (entry && entry->key != key)
        entry = entry->next;
    return entry;
}

static void put_in_bucket(CacheEntries *entries, CacheEntry *entry)
{
    CacheEntry **bucket = bucket_of(entries, entry->key);
    entry->next = *bucket;
    *bucket = entry;
}

static void grow(CacheEntries *entries)
{
    size_t held = entries->heap.count;
    STAR_RESERVE(entries->star, entries->heap);
    size_t room = entries->heap.capacity;
    entries->buckets = (CacheEntry **)orr_resize(entries->star, (void *)entries->buckets, room, sizeof(CacheEntry *));
    memset((void *)entries->buckets, 0, room * sizeof(CacheEntry *));
    for (size_t i = 0; i < held; i++)
        put_in_bucket(entries, entries->heap.items[i]);
    entries->spare = orr_alloc(entries->star, room - held, sizeof(CacheEntry));
    for (size_t i = 1; i < room - held; i++)
        entries->spare[i - 1].next = &entries->spare[i];
}

static void link_as_newest(CacheEntries *entries, CacheEntry *entry)
{
    entry->older = entries->newest;
    entry->newer = NULL;
    *(entry->older ? &entry->older->newer : &entries->oldest) = entry;
    entries->newest = entry;
}

static void unlink_entry(CacheEntries *entries, const CacheEntry *entry)
{
    *(entry->older ? &entry->older->newer : &entries->oldest) = entry->newer;
    *(entry->newer ? &entry->newer->older : &entries->newest) = entry->older;
}

void cache_add(CacheEntries *entries, double key, OrrTime expiry)
{
    if (!entries->spare)
        grow(entries);
    CacheEntry *entry = entries->spare;
    entries->spare = entry->next;
    *entry = (CacheEntry){key, expiry};
    put_in_bucket(entries, entry);
    link_as_newest(entries, entry);
    expiries_insert(entries->heap.items, &entries->heap.count, entry);
}

void cache_remove(CacheEntries *entries, CacheEntry *entry)
{
    CacheEntry **link = bucket_of(entries, entry->key);
    while (*link != entry)
        link = &(*link)->next;
    *link = entry->next;
    unlink_entry(entries, entry);
    expiries_remove(entries->heap.items, &entries->heap.count, entry->position);
    entry->next = entries->spare;
    entries->spare = entry;
}

void cache_make_newest(CacheEntries *entries, CacheEntry *entry)
{
    unlink_entry(entries, entry);
    link_as_newest(entries, entry);
}

void cache_set_expiry(CacheEntries *entries, CacheEntry *entry, OrrTime expiry)
{
    expiries_remove(entries->heap.items, &entries->heap.count, entry->position);
    entry->expiry = expiry;
    expiries_insert(entries->heap.items, &entries->heap.count, entry);
}
