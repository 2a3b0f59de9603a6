/* A key of the matrix store, for the modules that fill it. */
#ifndef MODEL_STORE_KEY_H
#define MODEL_STORE_KEY_H

#include "model/store.h"

typedef enum { STORE_INT, STORE_DOUBLE, STORE_STRING } StoreType;

typedef struct {
    Value matrix; /* first, for store_matrix() */
    const char *name;
    StoreType type;
    Place place;
    Value *rows;
    Quantity unit; /* of a table's column: what its heading states, or else 0 of its cells' dimension */
} StoreKey;

/* Whether a file may define a key of this name, as store_load() says. */
bool store_admits(const Store *store, const char *name, bool overlay, Place place, Diagnostics *diagnostics);
/* An overlay may add keys, but one that is nearly an existing key would silently change nothing. */
void store_warn_if_misspelt(const Store *store, const char *name, Place place, Diagnostics *diagnostics);
/* Gives the key as the store holds it. If it replaces one, it does so under each name that this had. */
StoreKey *store_put(Store *store, StoreKey *key, Diagnostics *diagnostics);
/* Always false. */
bool report_full_store(Place place, Diagnostics *diagnostics);

#endif
