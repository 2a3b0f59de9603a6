/* The matrix store as expressions see it. model/store.h fills it. */
#ifndef EXPR_STORE_LOOKUP_H
#define EXPR_STORE_LOOKUP_H

#include "base/map.h"
#include "base/text.h"
#include "expr/value.h"

typedef struct Store {
    Arena *arena;
    Map keys;     /* each to a struct that begins with its matrix */
    size_t cells; /* rows and gaps count too */
} Store;

/* Both accept NULL for an empty store. A key is a list of rows, each a list of cells; a gap is VALUE_NONE. NULL if
 * there is no such key. */
const Value *store_matrix(const Store *store, const char *key);
void store_suggest(const Store *store, Suggestion *suggestion);

#endif
