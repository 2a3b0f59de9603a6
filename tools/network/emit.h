/* The two files of a generated network: the universe, which is the same at any size, and the store of its numbers. */
#ifndef NETWORK_EMIT_H
#define NETWORK_EMIT_H

#include "model/library.h"
#include "model/model.h"
#include "network/back_end.h"
#include "network/transfers.h"

typedef struct {
    const char *name, *value;
    const char *usual; /* the default; `value` is this same pointer until it is set */
    const XmlElement *declaration;
    const char *group;         /* of the node's galaxy, by which it is declared and passed on; or NULL */
    bool for_nodes, for_links; /* the blocks to which it is passed */
} Parameter;

/* A network's parameters are those of its galaxies, so whatever they gain reaches every generated network. */
typedef struct {
    Arena *arena;
    VECTOR(Parameter) list;
    const char *stop, *warmup, *seed;
    BackEnd back_end;
    TransferPlan transfers;
} Parameters;

/* `load` says where the galaxies are. */
bool parameters_init(Parameters *parameters, Arena *arena, const LoadOptions *load, Diagnostics *diagnostics);
/* Adds the <param> elements that the text's root holds. */
void parameters_declare(Parameters *parameters, const char *text);
/* NULL if there is none. */
Parameter *parameters_find(const Parameters *parameters, const char *name);

const char *emit_universe(const Network *network, const Parameters *parameters, const char *name);
/* Two nodes and a link, with default values and no store: loading it with others checks them. */
const char *emit_specimen(const Parameters *parameters);

/* The keys that only some networks need. */
typedef struct {
    bool coordinates, bulk, buffers, costs, one_way, flows;
} StoreKeys;

StoreKeys store_keys(const Network *network);
/* `prescribed` says that the targets come from a matrix, and not from the clients. */
const char *emit_store(const Network *network, bool prescribed, const TransferPlan *transfers);

/* emit_transfers.c */
void declare_transfer_parameters(Parameters *parameters);
/* Inside the loop over the nodes. */
void write_transfer_host(Text *xml, const TransferPlan *plan);
void write_transfer_traffic(Text *xml, const TransferPlan *plan);
void write_transfer_keys(Text *cfg, const Network *network, const TransferPlan *plan);
const char *emit_transfer_table(Arena *arena, const OrrTransferTable *table);

#endif
