/* The nodes and links of a galaxy that is drawn as a topology. None of this needs Graphviz. */
#ifndef DIAGRAM_SITES_H
#define DIAGRAM_SITES_H

#include "graph/graph.h"
#include "placement.h"

typedef struct {
    VECTOR(const Block *) nodes;
    VECTOR(const Block *) links;
    Placement placement; /* a spot for each node, at its `x` and `y`, and a span for each link */
} Sites;

/* The galaxy must be a network: see block_is_network(). */
Sites sites_read(const Block *galaxy, Arena *arena);
/* NaN unless the block has a number of this name. */
double number_setting(const Block *block, const char *name);
bool link_is_down(const Block *link);

#endif
