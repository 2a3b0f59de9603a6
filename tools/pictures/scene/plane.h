/* Points, boxes and lines on the page, with y growing downwards. Blocks and the corners of wires lie on one grid. */
#ifndef SCENE_PLANE_H
#define SCENE_PLANE_H

#include "base/arena.h"

#include <math.h>
#include <stdbool.h>

enum { GRID = 10 };

typedef struct {
    double x, y;
} Spot;

typedef VECTOR(Spot) Spots;

/* `x` and `y` are its top left corner. */
typedef struct {
    double x, y, width, height;
} Box;

typedef VECTOR(Box) Boxes;

/* What box_union() starts from. */
#define NO_BOX ((Box){0, 0, -1, -1})

/* Adding 0 turns -0 into 0. */
static inline double snap(double value)
{
    return floor(value / GRID + 0.5) * GRID + 0.0;
}

static inline double snap_up(double value)
{
    return ceil(value / GRID) * GRID + 0.0;
}

static inline Spot snapped(Spot spot)
{
    return (Spot){snap(spot.x), snap(spot.y)};
}

static inline Spot plus(Spot a, Spot b)
{
    return (Spot){a.x + b.x, a.y + b.y};
}

static inline Spot minus(Spot a, Spot b)
{
    return (Spot){a.x - b.x, a.y - b.y};
}

static inline Spot scaled(Spot spot, double factor)
{
    return (Spot){spot.x * factor, spot.y * factor};
}

static inline bool is_at(Spot a, Spot b)
{
    return a.x == b.x && a.y == b.y;
}

static inline double distance_between(Spot a, Spot b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static inline Spot between(Spot from, Spot to, double share)
{
    return plus(from, scaled(minus(to, from), share));
}

/* A unit step from one towards the other; none if they are the same. */
static inline Spot heading_of(Spot from, Spot to)
{
    double length = distance_between(from, to);
    return length > 0 ? (Spot){(to.x - from.x) / length, (to.y - from.y) / length} : (Spot){0, 0};
}

static inline Spot towards(Spot from, Spot to, double length)
{
    return plus(from, scaled(heading_of(from, to), length));
}

static inline Spot left_of(Spot heading)
{
    return (Spot){heading.y, -heading.x};
}

static inline Box box_around(Spot centre, double width, double height)
{
    return (Box){centre.x - width / 2, centre.y - height / 2, width, height};
}

static inline Box box_between(Spot a, Spot b)
{
    return (Box){a.x < b.x ? a.x : b.x, a.y < b.y ? a.y : b.y, fabs(a.x - b.x), fabs(a.y - b.y)};
}

static inline Box box_moved(Box box, Spot shift)
{
    return (Box){box.x + shift.x, box.y + shift.y, box.width, box.height};
}

static inline Box box_grown(Box box, double margin)
{
    return (Box){box.x - margin, box.y - margin, box.width + 2 * margin, box.height + 2 * margin};
}

static inline Spot box_centre(Box box)
{
    return (Spot){box.x + box.width / 2, box.y + box.height / 2};
}

/* Touching counts. */
static inline bool boxes_meet(Box a, Box b)
{
    return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height;
}

Box box_union(Box a, Box b);
Box bounds_of_spots(Spots spots);
/* A box of this size that lies off `at` in the direction `outward`, and touches it with a corner or an edge. */
Box box_beside(Spot at, Spot outward, double width, double height);
bool segment_meets_box(Spot from, Spot to, Box box);
/* Touching does not count. */
bool segments_cross(Spot a, Spot b, Spot c, Spot d);
double distance_to_segment(Spot spot, Spot from, Spot to);
/* Goes on with a right-angled line, keeping only its ends and real corners. A slanting step gets a corner. */
void extend_squarely(Arena *arena, Spots *line, Spot next);

#endif
