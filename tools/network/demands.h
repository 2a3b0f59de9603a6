/* Filling in a network's flows: from listed demands, or by invention. */
#ifndef NETWORK_DEMANDS_H
#define NETWORK_DEMANDS_H

#include "import/import.h"
#include "network/routes.h"

#define DEMAND_NAMES                                                                                                  \
    "rate throughput demand traffic value volume bandwidth load capacity bitrate bit_rate bw data_rate traffic_rate " \
    "demand_value offered_load"

/* Gives the demands by flow_index(), adding up repeated ones; NULL after an error. */
double *demands_gather(const Network *network, Arena *arena, const ListedDemand *demands, size_t count);
/* Warns of demands that have no reverse, or with `mirror` gives them an equal one. */
void demands_check_directions(const Network *network, double *matrix, bool mirror, Place place);
/* Shares `total` bit/s among the pairs that are connected, in proportion to the product of their degrees. Only the
 * `most_nodes` of the highest degree take part; 0 stands for all. Switches never do. */
double *demands_by_gravity(const Network *network, const Routes *routes, double total, size_t most_nodes);

#endif
