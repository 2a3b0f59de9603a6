#include "curves.h"

#include "contour.h"

/* The last segment carries the arrow's head. */
enum { LAST_SEGMENT = 9, HALVINGS = 12 };

/* The sine and cosine of half the angle between a loop's two ends. */
static const Spot loop_spread = {0.847, 0.531};

typedef struct {
    Spot from, pull[2], to;
} Bezier;

static Spot point_of(const Bezier *cubic, double share)
{
    return cubic_at(cubic->from, cubic->pull, cubic->to, share);
}

/* A state is a box whose ends are half circles. */
static bool is_inside(Box state, Spot point)
{
    Spot reach = {fmax(0, state.width - state.height) / 2, 0}, centre = box_centre(state);
    return distance_to_segment(point, minus(centre, reach), plus(centre, reach)) < state.height / 2;
}

/* The share of the curve at which it meets the rim, between one that is inside and the middle. */
static double rim_of(const Bezier *cubic, Box state, double inside)
{
    double outside = 0.5;
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (inside + outside) / 2;
        *(is_inside(state, point_of(cubic, middle)) ? &inside : &outside) = middle;
    }
    return outside;
}

static WireCurve clipped(Bezier cubic, Box from, Box to)
{
    double first = rim_of(&cubic, from, 0), last = rim_of(&cubic, to, 1);
    WireCurve curve = {.count = CURVE_SEGMENTS};
    Spot tip = point_of(&cubic, last);
    for (int i = 0; i < CURVE_SEGMENTS; i++)
        curve.points[i] = point_of(&cubic, first + (last - first) * i / CURVE_SEGMENTS);
    while (curve.count > 1 && distance_between(curve.points[curve.count - 1], tip) < LAST_SEGMENT)
        curve.count--;
    curve.points[curve.count++] = tip;
    return curve;
}

/* The centre of the half circle that is nearer, or a point between the two. */
static Spot root_of(Box state, double toward)
{
    Spot centre = box_centre(state);
    double reach = fmax(0, state.width - state.height) / 2;
    return (Spot){centre.x + fmax(-reach, fmin(reach, (toward - centre.x) / 2)), centre.y};
}

WireCurve curve_between(Box from, Box to, double bow)
{
    Spot start = root_of(from, box_centre(to).x), end = root_of(to, box_centre(from).x);
    Spot aside = scaled(left_of(heading_of(start, end)), bow);
    return clipped(
        (Bezier){start, {plus(between(start, end, 0.25), aside), plus(between(start, end, 0.75), aside)}, end}, from,
        to);
}

WireCurve curve_round(Box state, int eighths, double reach)
{
    static const Spot steps[] = {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    Spot heading = heading_of((Spot){0, 0}, steps[eighths]);
    Spot root = plus(box_centre(state), (Spot){steps[eighths].x * (state.width - state.height) / 2, 0});
    Spot tip = plus(root, scaled(heading, reach * loop_spread.x)),
         aside = scaled(left_of(heading), reach * loop_spread.y);
    return clipped((Bezier){root, {plus(tip, aside), minus(tip, aside)}, root}, state, state);
}
