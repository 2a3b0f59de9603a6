/* Follows a path such as desk[*].in_system through the blocks that have been loaded, to the stars' levels. */
#ifndef MODEL_LEVEL_SEARCH_H
#define MODEL_LEVEL_SEARCH_H

#include "model/instance.h"

typedef struct {
    /* Open if a block on the way is faulty, or has yet to be drawn. */
    enum { FINDING_OPEN, FINDING_FOUND, FINDING_REFUSED } state;
    bool is_list;
    VECTOR(ReadLevel) levels;
    Code code; /* of a refusal */
    const char *message;
    VECTOR(const Block *) twins; /* galaxies on the way that have one */
} LevelFinding;

/* The first <metric> element of each block that has any, by its path. */
Map index_metric_definitions(const Model *model, Arena *arena);
/* What it gives lives in the loader's scratch arena. */
LevelFinding search_levels(Loader *loader, const Map *definitions, const LevelScope *scope, const char *path);

#endif
