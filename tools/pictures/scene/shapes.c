#include "shapes.h"

const char *const shape_names[] = {"block",  "source",  "sink",  "server",     "queue",    "station",  "router",
                                   "switch", "delay",   "place", "transition", "resource", "activity", "machine",
                                   "galaxy", "unknown", "bar",   "port",       "state",    "link",     "frame"};

enum { QUEUE_WIDTH = 60, QUEUE_HEIGHT = 28, MOST_SEATS = 3 };

static const Spot origin = {0, 0};

ShapeKind shape_of_symbol(const char *symbol, bool is_galaxy)
{
    for (ShapeKind kind = SHAPE_SOURCE; symbol && kind <= SHAPE_MACHINE; kind++)
        if (same(shape_names[kind], symbol))
            return kind == SHAPE_QUEUE && is_galaxy ? SHAPE_STATION : kind;
    return is_galaxy ? SHAPE_GALAXY : SHAPE_BLOCK;
}

static void add_queue(Shape *shape, double width)
{
    shape->box = box_around(origin, width, shape->box.height);
    shape->slots = (Box){-width / 2, -QUEUE_HEIGHT / 2.0, QUEUE_WIDTH, QUEUE_HEIGHT};
}

/* Two or three side by side, between lines that fork and join. Dots stand for those that are left out. */
static void add_servers(Arena *arena, Shape *shape, double x, double servers)
{
    double radius = servers == MOST_SEATS ? 12.5 : 14, reach = servers == 2 ? 16 : servers == MOST_SEATS ? 27.5 : 26;
    shape->box.height = 2 * snap_up(reach + radius);
    shape->box.y = -shape->box.height / 2;
    for (int row = -1; row <= 1; row += servers == MOST_SEATS ? 1 : 2) {
        Spot seat = {x, row * reach};
        PUSH(arena, shape->seats, seat);
        contour_ellipse(arena, &shape->outline, box_around(seat, 2 * radius, 2 * radius));
        for (int side = -1; side <= 1; side += 2) {
            Spot end = {x + side * 30, 0};
            contour_line(arena, &shape->detail, end, towards(seat, end, radius));
        }
    }
    for (int row = -1; servers > MOST_SEATS && row <= 1; row++)
        contour_ellipse(arena, &shape->detail, box_around((Spot){x, 5.5 * row}, 1, 1));
}

static void draw_station(Arena *arena, Shape *shape, double servers)
{
    bool are_several = servers >= 2;
    double width = are_several ? 60 : 40, x = shape->kind == SHAPE_STATION ? QUEUE_WIDTH / 2.0 : 0;
    shape->box = box_around(origin, width, SHAPE_HEIGHT);
    if (shape->kind == SHAPE_STATION)
        add_queue(shape, QUEUE_WIDTH + width);
    if (are_several) {
        add_servers(arena, shape, x, floor(servers));
        return;
    }
    PUSH(arena, shape->seats, (Spot){x, 0});
    contour_ellipse(arena, &shape->outline, box_around((Spot){x, 0}, width, width));
}

static void draw_automaton(Arena *arena, Contour *detail)
{
    for (int side = -1; side <= 1; side += 2) {
        Spot from = {-12, 4.0 * side}, to = {12, 4.0 * side}, left = {-4, 10.7 * side}, right = {4, 10.7 * side};
        PUSH(arena, *detail, (Stroke){'M', from});
        PUSH(arena, *detail, (Stroke){'C', to, {left, right}});
        PUSH(arena, *detail, (Stroke){'C', from, {right, left}});
    }
    for (int side = -1; side <= 1; side += 2)
        contour_ellipse(arena, detail, box_around((Spot){14.0 * side, 0}, 10, 10));
}

/* Those that stretch. */
static void draw_box(Arena *arena, Shape *shape, ShapeNeeds needs)
{
    ShapeKind kind = shape->kind;
    double x = fmax(kind == SHAPE_PORT ? 20 : 30, snap_up(needs.width / 2));
    double y = kind == SHAPE_PORT ? 10 : needs.is_tall ? TALL_HEIGHT / 2 : SHAPE_HEIGHT / 2;
    double radius = kind == SHAPE_STATE || kind == SHAPE_SERVER ? 20
                    : kind == SHAPE_MACHINE                     ? 9
                                                                : 0,
           point = needs.is_tall ? 16 : 20;
    shape->box = box_around(origin, 2 * x, 2 * y);
    shape->is_tall = needs.is_tall;
    if (kind == SHAPE_PORT)
        CONTOUR_POLYGON(arena, &shape->outline, {-x, -y}, {x - 7, -y}, {x, 0}, {x - 7, y}, {-x, y});
    else if (kind == SHAPE_SWITCH)
        CONTOUR_POLYGON(arena, &shape->outline, {-x, 0}, {point - x, -y}, {x - point, -y}, {x, 0}, {x - point, y},
                        {point - x, y});
    else
        contour_box(arena, &shape->outline, shape->box, (Spot){radius, radius});
    if (kind == SHAPE_GALAXY)
        contour_box(arena, &shape->detail, box_grown(shape->box, -4), origin);
    if (kind == SHAPE_MACHINE)
        draw_automaton(arena, &shape->detail);
    for (int row = -1; kind == SHAPE_SERVER && needs.servers >= 2 && row <= 1; row += 2)
        contour_ellipse(arena, &shape->detail, box_around((Spot){0, 18.0 * row}, 16, 16));
}

static void draw_router(Arena *arena, Shape *shape, bool is_tall)
{
    double far = is_tall ? TALL_HEIGHT / 2 : SHAPE_HEIGHT / 2, near = far / 2;
    shape->box = box_around(origin, 2 * far, 2 * far);
    shape->is_tall = is_tall;
    CONTOUR_POLYGON(arena, &shape->outline, {-far, -near}, {-near, -far}, {near, -far}, {far, -near}, {far, near},
                    {near, far}, {-near, far}, {-far, near});
}

static void draw_fixed(Arena *arena, Shape *shape)
{
    Contour *outline = &shape->outline;
    switch (shape->kind) {
    case SHAPE_SOURCE:
        CONTOUR_POLYGON(arena, outline, {-20, -18}, {4, -18}, {20, 0}, {4, 18}, {-20, 18});
        break;
    case SHAPE_SINK:
        CONTOUR_POLYGON(arena, outline, {-22, -16}, {22, -16}, {13, 16}, {-13, 16});
        break;

    case SHAPE_SWITCH:
        CONTOUR_POLYGON(arena, outline, {-20, 0}, {0, -20}, {20, 0}, {0, 20});
        break;
    case SHAPE_DELAY:
        shape->box = box_around(origin, 60, SHAPE_HEIGHT);
        contour_box(arena, outline, box_around(origin, 60, 24), (Spot){12, 12});
        break;
    case SHAPE_TRANSITION:
    case SHAPE_BAR:
        shape->box = box_around(origin, 20, SHAPE_HEIGHT);
        contour_box(arena, outline, box_around(origin, shape->kind == SHAPE_BAR ? 5 : 14, SHAPE_HEIGHT), origin);
        break;
    case SHAPE_RESOURCE:
        contour_box(arena, outline, shape->box, (Spot){20, 6});
        contour_ellipse(arena, &shape->detail, (Box){-20, -20, 40, 12});
        PUSH(arena, shape->seats, (Spot){0, 5});
        break;
    case SHAPE_ACTIVITY:
        add_queue(shape, QUEUE_WIDTH + 40);
        PUSH(arena, shape->seats, (Spot){30, 0});
        contour_box(arena, outline, box_around(shape->seats.items[0], 40, 36), (Spot){8, 8});
        break;
    case SHAPE_QUEUE:
        add_queue(shape, QUEUE_WIDTH);
        break;
    case SHAPE_LINK:
        shape->box = box_around(origin, 20, 20);
        contour_box(arena, outline, box_around(origin, 24, 10), origin);
        for (int bar = -1; bar <= 1; bar++)
            contour_line(arena, &shape->detail, (Spot){6.0 * bar, -5}, (Spot){6.0 * bar, 5});
        break;
    default:
        contour_ellipse(arena, outline, shape->box);
    }
}

Shape shape_create(Arena *arena, ShapeKind kind, ShapeNeeds needs)
{
    Shape shape = {kind, box_around(origin, 40, SHAPE_HEIGHT)};
    bool stretches = word_index("block unknown galaxy machine state port", shape_names[kind]) >= 0 ||
                     (kind == SHAPE_SWITCH && (needs.is_tall || needs.width >= 80)) ||
                     (kind == SHAPE_SERVER && needs.is_tall);
    if (stretches)
        draw_box(arena, &shape, needs);
    else if (kind == SHAPE_STATION || kind == SHAPE_SERVER)
        draw_station(arena, &shape, needs.servers);
    else if (kind == SHAPE_ROUTER)
        draw_router(arena, &shape, needs.is_tall);
    else
        draw_fixed(arena, &shape);
    if (!shape.seats.count)
        PUSH(arena, shape.seats, (Spot){kind == SHAPE_SOURCE ? -3 : 0, 0});
    return shape;
}

Spot shape_rim(const Shape *shape, Spot through, Spot outward)
{
    Box box = shape->box, slots = shape->slots;
    Spot edge = {outward.x == 0 ? through.x : box.x + (outward.x > 0 ? box.width : 0),
                 outward.y == 0 ? through.y : box.y + (outward.y > 0 ? box.height : 0)};
    if (outward.y == 0 && (shape->seats.count > 1 || (slots.width > 0 && outward.x < 0)))
        return edge;
    if (outward.y != 0 && slots.width > 0 && through.x <= slots.x + slots.width)
        return (Spot){through.x, outward.y * slots.height / 2};
    Spot outside = plus(edge, scaled(outward, GRID)), inward = scaled(outward, -1);
    double reach = fmin(contour_reach(shape->outline, outside, inward), contour_reach(shape->detail, outside, inward));
    return isinf(reach) ? edge : plus(outside, scaled(inward, round(10 * reach) / 10));
}
