#include "plane.h"

Box box_union(Box a, Box b)
{
    if (a.width < 0 || b.width < 0)
        return a.width < 0 ? b : a;
    return box_between((Spot){fmin(a.x, b.x), fmin(a.y, b.y)},
                       (Spot){fmax(a.x + a.width, b.x + b.width), fmax(a.y + a.height, b.y + b.height)});
}

Box bounds_of_spots(Spots spots)
{
    Box bounds = NO_BOX;
    for (size_t i = 0; i < spots.count; i++)
        bounds = box_union(bounds, box_around(spots.items[i], 0, 0));
    return bounds;
}

Box box_beside(Spot at, Spot outward, double width, double height)
{
    Spot lean = {fmax(-1, fmin(1, 3 * outward.x)), fmax(-1, fmin(1, 3 * outward.y))};
    return box_around((Spot){at.x + lean.x * width / 2, at.y + lean.y * height / 2}, width, height);
}

/* Positive on one side of the line from `a` to `b`, and negative on the other. */
static double turn(Spot a, Spot b, Spot c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

bool segment_meets_box(Spot from, Spot to, Box box)
{
    return boxes_meet(box_between(from, to), box) &&
           2 * fabs(turn(from, to, box_centre(box))) <=
               fabs(to.x - from.x) * box.height + fabs(to.y - from.y) * box.width;
}

bool segments_cross(Spot a, Spot b, Spot c, Spot d)
{
    return turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;
}

double distance_to_segment(Spot spot, Spot from, Spot to)
{
    Spot step = minus(to, from);
    double share = ((spot.x - from.x) * step.x + (spot.y - from.y) * step.y) / (step.x * step.x + step.y * step.y);
    return distance_between(spot, between(from, to, share > 1 ? 1 : share > 0 ? share : 0));
}

static void add_corner(Arena *arena, Spots *line, Spot next)
{
    if (line->count > 1 && turn(line->items[line->count - 2], line->items[line->count - 1], next) == 0)
        line->count--;
    if (!line->count || !is_at(line->items[line->count - 1], next))
        PUSH(arena, *line, next);
}

void extend_squarely(Arena *arena, Spots *line, Spot next)
{
    Spot last = line->count ? line->items[line->count - 1] : next;
    if (last.x != next.x && last.y != next.y)
        add_corner(arena, line, (Spot){next.x, last.y});
    add_corner(arena, line, next);
}
