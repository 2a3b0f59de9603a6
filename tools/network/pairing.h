/* From the lines of a file, each duplex or one-way and some parallel, to a pair of arcs for each two linked nodes. */
#ifndef NETWORK_PAIRING_H
#define NETWORK_PAIRING_H

#include "import/import.h"

typedef struct {
    Arc arc;
    LinkDirection direction;
} ListedArc;

/* Gives the network its arcs, and reorders `listed`. With `all_duplex`, no link is one-way. */
void pair_arcs(Network *network, ListedArc *listed, size_t count, bool all_duplex);

#endif
