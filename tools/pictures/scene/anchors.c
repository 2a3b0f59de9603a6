#include "anchors.h"

const Spot heading_steps[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};

static bool is_petri(const ScenePart *part)
{
    return part->shape.kind == SHAPE_PLACE || part->shape.kind == SHAPE_TRANSITION || part->shape.kind == SHAPE_BAR;
}

bool end_is_free(const LineEnd *end)
{
    const ScenePart *part = end->part;
    bool is_flow_in = end->pin->is_main && end->pin->is_input;
    return part->shape.kind == SHAPE_ROUTER || part->is_attached || is_petri(part) ||
           (part->shape.is_tall && !is_flow_in);
}

bool end_forks(const LineEnd *end)
{
    return end->pin->is_main && end->pin->is_bus && end->part->shape.kind != SHAPE_PORT;
}

bool end_branches(const LineEnd *end)
{
    return end_forks(end) && !end->pin->is_input && end->part->shape.kind == SHAPE_SWITCH;
}

bool part_can_turn(const ScenePart *part)
{
    for (size_t i = 0; i < part->pins.count; i++)
        if (part->pins.items[i].is_main && !part->pins.items[i].wires)
            return false;
    return part->shape.kind != SHAPE_ROUTER && part->shape.kind != SHAPE_FRAME;
}

/* The side and the offset along it are those of a part that faces right. */
static void offer(Anchors *anchors, const ScenePart *part, Heading side, double offset, int cost)
{
    if (anchors->count == MOST_ANCHORS)
        return;
    Box box = part->shape.box;
    Spot outward = heading_steps[side], rim = shape_rim(&part->shape, (Spot){offset, offset}, outward);
    Spot lead = {side == EAST   ? box.x + box.width + GRID
                 : side == WEST ? box.x - GRID
                                : offset,
                 side == SOUTH   ? box.y + box.height + GRID
                 : side == NORTH ? box.y - GRID
                                 : offset};
    double facing = part->facing.x < 0 ? -1 : 1;
    anchors->items[anchors->count++] = (Anchor){{part->at.x + facing * rim.x, part->at.y + rim.y},
                                                {facing * outward.x + 0.0, outward.y},
                                                {part->at.x + facing * lead.x, part->at.y + lead.y},
                                                cost};
}

/* The corners of a tall shape belong to its sides, unless they are square. */
static Box underside_of(const Shape *shape)
{
    return box_grown(shape->box,
                     shape->is_tall && shape->kind != SHAPE_BLOCK && shape->kind != SHAPE_GALAXY ? -GRID : 0);
}

/* What a station turns away leaves its queue. */
static void offer_underside(Anchors *anchors, const LineEnd *end, int cost)
{
    const Shape *shape = &end->part->shape;
    bool leaves_queue =
        shape->slots.width > 0 && end->pin->port && word_index("dropped abandoned", end->pin->port) >= 0;
    Box span = leaves_queue ? shape->slots : underside_of(shape);
    int count = (int)fmin(span.width / GRID - 1, 11);
    for (int i = 0; i < count; i++) {
        double x = snap(box_centre(span).x) + (i - floor((count - 1) / 2.0)) * GRID;
        offer(anchors, end->part, SOUTH, x, cost + (x != 0 && end->pin->is_main));
    }
}

static void offer_round(Anchors *anchors, const LineEnd *end, Heading usual)
{
    const ScenePart *part = end->part;
    ShapeKind kind = part->shape.kind;
    bool is_bar = kind == SHAPE_TRANSITION || kind == SHAPE_BAR;
    int pitch = part->shape.is_tall ? 2 * GRID : GRID;
    for (Heading side = EAST; side <= WEST; side += 2)
        for (int row = -1; row <= 1; row++)
            offer(anchors, part, side, row * pitch,
                  (row == 0  ? 0
                   : row > 0 ? 1
                             : 2) +
                      (side == usual || kind == SHAPE_ROUTER || part->is_attached ? 0
                       : is_bar                                                   ? 4
                                                                                  : 1));
    if (!is_bar)
        offer_underside(anchors, end, 2);
    for (int column = -1; part_stands_free(part) && column <= 1; column++)
        offer(anchors, part, NORTH, column * GRID, 2 + (column != 0));
}

void anchors_of(const LineEnd *end, Anchors *anchors)
{
    const Pin *pin = end->pin;
    Heading usual = pin->is_input ? WEST : EAST;
    double reach = underside_of(&end->part->shape).width / 2 - GRID;
    anchors->count = 0;
    if (pin->is_main)
        offer(anchors, end->part, usual, 0, 0);
    else
        offer(anchors, end->part, SOUTH, fmax(-reach, fmin(reach, pin->x)), end_is_free(end) ? 2 : 0);
    if (end_is_free(end))
        offer_round(anchors, end, usual);
    else if (end_forks(end) && !pin->is_input)
        offer(anchors, end->part, SOUTH, 0, 1);
    else if (!pin->is_main || end_forks(end))
        offer_underside(anchors, end, 1);
    if (end->part->has_top_exit && end_branches(end))
        offer(anchors, end->part, NORTH, 0, 1);
}
