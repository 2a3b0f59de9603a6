/* Which resources a block's parameters name. */
#ifndef GRAPH_RESOURCE_USES_H
#define GRAPH_RESOURCE_USES_H

#include "base/text.h"
#include "graph/graph.h"

/* The path of one item in a value of ORR_TYPE_RESOURCES. */
static inline const char *listed_resource(const Value *list, size_t index)
{
    return list->labels ? list->labels[index] : list->items[index].text;
}

bool star_is_resource(const OrrStarClass *star);

typedef struct {
    const char *path;
    const Block *user;
    const char *param;
    const Value *amount; /* NULL if the resource is only named */
} ResourceUse;

typedef VECTOR(ResourceUse) ResourceUses;

/* Those of a star, or of all the stars in a galaxy. */
ResourceUses resources_used(Arena *arena, const Block *block);

#endif
