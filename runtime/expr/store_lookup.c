#include "expr/store_lookup.h"

const Value *store_matrix(const Store *store, const char *key)
{
    return store ? map_get(&store->keys, key) : NULL;
}

void store_suggest(const Store *store, Suggestion *suggestion)
{
    for (size_t i = 0; store && i < store->keys.capacity; i++)
        if (store->keys.entries[i].key)
            suggestion_offer(suggestion, store->keys.entries[i].key);
}
