/* Links, as people name them in a table. */
#ifndef NETWORK_LINK_NAMES_H
#define NETWORK_LINK_NAMES_H

#include "network/network.h"

#define FROM_HEADINGS "from source src a node_a a_end end_a site_a node1 node_1"
#define TO_HEADINGS "to target destination dst b z node_b node_z b_end z_end end_b site_b node2 node_2"
#define LINK_HEADINGS "link links edge edges span spans circuit circuits"

/* Each gives the link's number, in whichever order its ends come. With no `place` it reports nothing. */
bool link_between(const Network *network, const char *from, const char *to, const Place *place, size_t *link);
/* "A:B", "A-B", "A <-> B", "A/B", "A to B" or "link[A:B]". */
bool link_named(const Network *network, const char *text, const Place *place, size_t *link);
/* network_find_node() that reports nothing. */
bool is_node_name(const Network *network, const char *name, uint32_t *node);

#endif
