#include "contour.h"

#include <stdlib.h>

enum { CORNER_RADIUS = 6, PIECES_OF_A_CURVE = 6 };

/* Of the way to the corner, for a cubic curve that is nearest to a quarter circle. */
static const double roundness = 0.5523;

void contour_line(Arena *arena, Contour *contour, Spot from, Spot to)
{
    PUSH(arena, *contour, (Stroke){'M', from});
    PUSH(arena, *contour, (Stroke){'L', to});
}

void contour_polygon(Arena *arena, Contour *contour, const Spot *corners, size_t count)
{
    for (size_t i = 0; i < count; i++)
        PUSH(arena, *contour, (Stroke){i ? 'L' : 'M', corners[i]});
    PUSH(arena, *contour, (Stroke){'Z', corners[0]});
}

static void round_corner(Arena *arena, Contour *contour, Spot from, Spot corner, Spot to)
{
    if (!is_at(contour->items[contour->count - 1].to, from))
        PUSH(arena, *contour, (Stroke){'L', from});
    if (!is_at(from, to))
        PUSH(arena, *contour, (Stroke){'C', to, {between(from, corner, roundness), between(to, corner, roundness)}});
}

void contour_box(Arena *arena, Contour *contour, Box box, Spot radii)
{
    double left = box.x, top = box.y, right = left + box.width, bottom = top + box.height;
    Spot start = {left + radii.x, top};
    PUSH(arena, *contour, (Stroke){'M', start});
    round_corner(arena, contour, (Spot){right - radii.x, top}, (Spot){right, top}, (Spot){right, top + radii.y});
    round_corner(arena, contour, (Spot){right, bottom - radii.y}, (Spot){right, bottom},
                 (Spot){right - radii.x, bottom});
    round_corner(arena, contour, (Spot){start.x, bottom}, (Spot){left, bottom}, (Spot){left, bottom - radii.y});
    round_corner(arena, contour, (Spot){left, top + radii.y}, (Spot){left, top}, start);
    PUSH(arena, *contour, (Stroke){'Z', start});
}

void contour_ellipse(Arena *arena, Contour *contour, Box box)
{
    contour_box(arena, contour, box, (Spot){box.width / 2, box.height / 2});
}

void contour_through(Arena *arena, Contour *contour, Spots points)
{
    for (size_t i = 0; i < points.count; i++) {
        Spot at = points.items[i];
        if (i == 0 || i + 1 == points.count) {
            PUSH(arena, *contour, (Stroke){i ? 'L' : 'M', at});
            continue;
        }
        Spot before = points.items[i - 1], after = points.items[i + 1];
        double radius = fmin(CORNER_RADIUS, fmin(distance_between(before, at), distance_between(at, after)) / 2);
        round_corner(arena, contour, towards(at, before, radius), at, towards(at, after, radius));
    }
}

static Spot spot_placed(Spot spot, Spot across, Spot shift)
{
    Spot down = across.x < 0 ? left_of(across) : scaled(left_of(across), -1);
    return plus(shift, plus(scaled(across, spot.x), scaled(down, spot.y)));
}

Contour contour_placed(Arena *arena, Contour contour, Spot across, Spot shift)
{
    Contour placed = {ARENA_NEW(arena, Stroke, contour.count), contour.count, contour.count};
    for (size_t i = 0; i < contour.count; i++) {
        const Stroke *own = &contour.items[i];
        placed.items[i] =
            (Stroke){own->verb,
                     spot_placed(own->to, across, shift),
                     {spot_placed(own->pull[0], across, shift), spot_placed(own->pull[1], across, shift)}};
    }
    return placed;
}

Spot cubic_at(Spot from, const Spot pull[2], Spot to, double share)
{
    Spot middle = between(pull[0], pull[1], share);
    return between(between(between(from, pull[0], share), middle, share),
                   between(middle, between(pull[1], to, share), share), share);
}

static double segment_reach(Spot a, Spot b, Spot from, Spot heading)
{
    Spot side = left_of(heading), first = minus(a, from), second = minus(b, from);
    double off_a = first.x * side.x + first.y * side.y, off_b = second.x * side.x + second.y * side.y;
    if (off_a * off_b > 0 || off_a == off_b)
        return INFINITY;
    Spot hit = between(first, second, off_a / (off_a - off_b));
    double reach = hit.x * heading.x + hit.y * heading.y;
    return reach < 0 ? INFINITY : reach;
}

double contour_reach(Contour contour, Spot from, Spot heading)
{
    double least = INFINITY;
    for (size_t i = 1; i < contour.count; i++) {
        const Stroke *stroke = &contour.items[i];
        Spot start = stroke[-1].to, last = start;
        for (int piece = stroke->verb == 'C' ? 1 : PIECES_OF_A_CURVE; stroke->verb != 'M' && piece <= PIECES_OF_A_CURVE;
             piece++) {
            double share = (double)piece / PIECES_OF_A_CURVE;
            Spot next = share < 1 ? cubic_at(start, stroke->pull, stroke->to, share) : stroke->to;
            least = fmin(least, segment_reach(last, next, from, heading));
            last = next;
        }
    }
    return least;
}

void add_coordinate(Text *text, double number)
{
    long long tenths = llround(10 * number);
    text_format(text, tenths % 10 ? "%s%lld.%lld" : "%s%lld", tenths < 0 ? "-" : "", llabs(tenths) / 10,
                llabs(tenths) % 10);
}

const char *contour_text(Arena *arena, Contour contour)
{
    Text text = {arena};
    for (size_t i = 0; i < contour.count; i++) {
        const Stroke *stroke = &contour.items[i];
        const Spot spots[] = {stroke->pull[0], stroke->pull[1], stroke->to};
        text_append(&text, &stroke->verb, 1);
        for (size_t k = stroke->verb == 'C' ? 0 : 2; stroke->verb != 'Z' && k < COUNT_OF(spots); k++) {
            add_coordinate(&text, spots[k].x);
            text_add(&text, " ");
            add_coordinate(&text, spots[k].y);
            text_add(&text, k < 2 ? " " : "");
        }
    }
    return text_string(&text);
}
