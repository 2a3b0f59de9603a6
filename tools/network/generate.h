/* The generator: from a topology and its traffic to a universe and its store. */
#ifndef NETWORK_GENERATE_H
#define NETWORK_GENERATE_H

#include "model/model.h"
#include "network/transfers.h"

/* Paths and units may be NULL, and numbers NaN. */
typedef struct {
    const char *topology, *matrix, *clients, *bulk, *nodes, *back_end;
    const char *rate_unit, *delay_unit, *matrix_unit;
    double link_rate, link_delay, dimension, gravity, scale, reduce;
    uint64_t gravity_nodes, max_flows; /* 0 for no limit */
    bool duplex, both_ways, skip_unreachable;
    TransferOptions transfers;
    const char *preset;
    const char *folder; /* where the network will be saved */
    LoadOptions load;   /* its registry, library, sets, stop, warmup and seed */
} GenerateOptions;

typedef struct {
    Network network;
    Loads loads;
    bool prescribed;              /* by a matrix */
    const char *universe, *store; /* the two files' texts */
    const char *transfer_table;   /* the text of a third, or NULL */
    TransferPlan transfers;
    const char *trial_universe; /* the first, with paths that hold before its folder is made */
} Generated;

/* Whether the options ask for transfers, and for no web or UDP traffic. */
bool has_only_transfers(const GenerateOptions *options);
bool generate(Generated *generated, const GenerateOptions *options, Arena *arena, Diagnostics *diagnostics);
/* Writes the files, if they pass `check`. It keeps a copy of an edited network that they replace. */
bool generated_save(const Generated *generated, const LoadOptions *load, const char *folder);

#endif
