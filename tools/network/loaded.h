/* A generated network read back from its model, with the user's --set and --config applied. */
#ifndef NETWORK_LOADED_H
#define NETWORK_LOADED_H

#include "model/model.h"
#include "network/workload.h"

/* One node's row of the store: the flows that its cells stand for. */
typedef VECTOR(size_t) StoreRow;

typedef struct {
    Network network; /* its arcs are in the order of the store */
    Workload workload;
    LoadOptions options;
    bool prescribed;
    uint64_t seed;
    StoreRow *rows;
} LoadedNetwork;

bool network_load(LoadedNetwork *loaded, const LoadOptions *options, Arena *arena, Diagnostics *diagnostics);

#endif
