/* The nodes and links of a galaxy that is drawn as a map. */
#ifndef SCENE_SITES_H
#define SCENE_SITES_H

#include "graph/graph.h"
#include "placement.h"

typedef struct {
    VECTOR(const Block *) nodes;
    VECTOR(const Block *) links; /* those that lead from one node to another */
    Placement placement;         /* a spot for each node, at its `x` and `y`, and a span for each link */
} Sites;

/* The galaxy is a generated network, or has linked routers: see graph/network_parts.h. */
Sites sites_read(const Block *galaxy, Arena *arena);
/* What stands in the brackets of node[...]; of any other block, its name. */
const char *site_name(Arena *arena, const Block *node);
/* Its `x` and `y`, or NaN. */
Spot site_of(const Block *node);
/* NaN unless the block has a number of this name. */
double number_setting(const Block *block, const char *name);
bool link_is_down(const Block *link);

#endif
