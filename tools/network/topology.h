/* From what a file lists to a network that can be simulated. Each repair is reported. */
#ifndef NETWORK_TOPOLOGY_H
#define NETWORK_TOPOLOGY_H

#include "import/import.h"

typedef struct {
    double link_rate, link_delay; /* for links that have none; NaN if not given */
    bool will_dimension;          /* rates may then stay NaN */
    bool all_duplex;              /* whatever direction the file gives its links */
    const NodeRow *node_rows;
    size_t node_row_count;
} TopologyOptions;

/* `network` has its arena and diagnostics. The result does not depend on the order of the file. */
bool topology_build(Network *network, const Import *import, const TopologyOptions *options);

#endif
