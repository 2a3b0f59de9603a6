/* Which blocks of a galaxy a diagram takes for routers and links. */
#ifndef GRAPH_NETWORK_PARTS_H
#define GRAPH_NETWORK_PARTS_H

#include "graph/graph.h"

/* A sheet shows so many one by one. More make a map. */
enum { MOST_ROUTERS_ON_A_SHEET = 40 };

/* Whether it is an item of an array of this name. */
bool block_is_in(const Block *block, const char *array);
bool block_is_router(const Block *block);
bool block_is_link(const Block *block);
/* The number of its routers, or 0 unless a link leaves one and a link reaches one. */
size_t linked_routers(const Block *galaxy);
/* Whether it holds just node[...] blocks joined by link[...] blocks, as a generated network does. */
bool block_is_network(const Block *block);

#endif
