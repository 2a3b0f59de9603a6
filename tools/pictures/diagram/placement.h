/* Where the nodes of a network stand on the page. */
#ifndef DIAGRAM_PLACEMENT_H
#define DIAGRAM_PLACEMENT_H

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double x, y;
} Spot;

typedef struct {
    size_t from, to;
} Span;

typedef struct {
    Spot *spots; /* NaN where unknown */
    size_t count;
    const Span *spans;
    size_t span_count;
} Placement;

/* Whether at least two nodes stand at different known places. */
bool placement_is_known(const Placement *placement);
/* Turns coordinates into points on a page whose longer side is `size`. A node of unknown place goes among its
 * neighbours, and nodes that are less than `gap` apart are eased away from each other. */
void placement_fit(Placement *placement, double size, double gap, Arena *arena);
/* Gives every node a place, with links of about length 1. It takes time and memory in the square of the nodes. */
void placement_by_springs(Placement *placement);
/* Moves the nodes of a small network, all of whose places are known, so that fewer links cross. */
void placement_untangle(Placement *placement, Arena *arena);
/* Turns it so that its long axis lies across the page, with the first node on the left. */
void placement_lay_flat(Placement *placement);
double distance_to_span(const Placement *placement, Spot spot, Span span);
/* Narrows degrees of longitude as a map does, if the coordinates can be degrees. */
void placement_project(Placement *placement);

/* From 0 to 1. A fixed sequence, so that a network always looks the same. */
static inline double next_share(uint64_t *state)
{
    *state = *state * UINT64_C(6364136223846793005) + 1;
    return (double)(*state >> 11) * 0x1p-53;
}

#endif
