/* Where the nodes of a network stand on the page. */
#ifndef SCENE_PLACEMENT_H
#define SCENE_PLACEMENT_H

#include "plane.h"

#include <stdint.h>

typedef struct {
    size_t from, to;
} Span;

typedef struct {
    Spot *spots; /* NaN where unknown */
    size_t count;
    const Span *spans;
    size_t span_count;
} Placement;

typedef VECTOR(size_t) Neighbours;

/* In points. */
typedef struct {
    double size;  /* of the longer side */
    double gap;   /* between two nodes, at least */
    double pitch; /* between two nodes of a tier */
} MapScale;

/* Gives every node its point on a page, with y growing upwards: by its coordinates, in its tier, or by springs. */
void placement_find(Placement *placement, MapScale scale, Arena *arena);
/* By node: each once, in order. */
Neighbours *placement_neighbours(const Placement *placement, Arena *arena);
/* Whether it is a fat tree or a leaf-spine. */
bool placement_has_tiers(const Placement *placement);
/* If so, gives every node a place, with the lowest 1 apart. */
bool placement_in_tiers(Placement *placement);
/* Whether at least two nodes stand at different known places. */
bool placement_is_known(const Placement *placement);
/* Turns coordinates into points on a page whose longer side is `size`. A node of unknown place goes among its
 * neighbours, and nodes that are less than `gap` apart are eased away from each other. */
void placement_fit(Placement *placement, double size, double gap, Arena *arena);
/* Gives every node a place, with links of about length 1. */
void placement_by_springs(Placement *placement);
/* Moves the nodes of a small network, all of whose places are known, so that fewer links cross. */
void placement_untangle(Placement *placement, Arena *arena);
double distance_to_span(const Placement *placement, Spot spot, Span span);

/* From 0 to 1. A fixed sequence, so that a network always looks the same. */
static inline double next_share(uint64_t *state)
{
    *state = *state * UINT64_C(6364136223846793005) + 1;
    return (double)(*state >> 11) * 0x1p-53;
}

#endif
