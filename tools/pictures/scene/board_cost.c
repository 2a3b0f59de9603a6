/* What an arrangement costs: the length, bends and crossings of a sketch of its wires, a flow that runs against the
 * way of reading, and a shape that fits no page. */
#include "board.h"
#include "stages.h"

#include <stdlib.h>

enum {
    COST_STEP = 10, /* from a cell to a channel */
    COST_BEND = 20,
    COST_CROSS = 110,
    COST_ALONGSIDE = 4,
    COST_ABOVE = 14,
    COST_SHARED_EXIT = 16,
    COST_NO_WAY = 400,
    COST_TURNED = 90,
    COST_TURNED_IN_LOOP = 50,
    COST_BACKWARD = 22,
    COST_LATE_START = 25,
    COST_DISORDER = 6,
    COST_STAGGER = 25,
    COST_SLANT = 30,
    COST_LANE_CROSS = 200,
    COST_EXCESS = 1200, /* of having to shrink it to nothing */
    COST_THIN = 320,
};

enum { LEFTWARD = 1, RIGHTWARD = 2, WAY_POINTS = 6, PIECES_ON_A_PAGE = 12 };

/* From one cell to another, by way of the channels next to them. */
typedef struct {
    Cell points[WAY_POINTS];
    Heading start, end;
    int cost;
} BoardWay;

static Cell centre_of(const Board *board, size_t piece)
{
    return (Cell){2 * board->cells[piece].column + 1, 2 * board->cells[piece].row + 1};
}

static Cell beside(Cell at, Heading side)
{
    return (Cell){at.column + (side == EAST) - (side == WEST), at.row + (side == SOUTH) - (side == NORTH)};
}

static int sign_of(int number)
{
    return (number > 0) - (number < 0);
}

static bool is_turned(const Piece *piece)
{
    return piece->can_turn && !piece->part->is_attached && piece->flows == LEFTWARD;
}

static int weight_of(const BoardWire *strand)
{
    return strand->is_main && !strand->is_return && !strand->from.end->slot ? 3 : 2;
}

/* ---- Wires ---- */

static bool are_siblings(const BoardWire *one, const BoardWire *other)
{
    return (one->from.end->pin == other->from.end->pin) != (one->to.end->pin == other->to.end->pin);
}

static bool are_neighbours(const BoardWire *one, const BoardWire *other)
{
    return one->from.piece == other->from.piece || one->from.piece == other->to.piece ||
           one->to.piece == other->from.piece || one->to.piece == other->to.piece;
}

static int meeting_cost(const Board *board, const BoardWire *strand, const Crossroads *point, int axis)
{
    const BoardWire *along = point->strands[axis] ? &board->strands.items[point->strands[axis] - 1] : NULL;
    const BoardWire *across = point->strands[!axis] ? &board->strands.items[point->strands[!axis] - 1] : NULL;
    int cost = !along                        ? 0
               : along->is_lane              ? COST_CROSS
               : are_siblings(strand, along) ? -COST_ALONGSIDE
                                             : COST_ALONGSIDE;
    /* Labels find no room between upright wires that leave one block side by side. */
    if (along && axis && (point - board->points) % (2 * board->columns + 1) % 2 && strand->from.end->label &&
        along->from.end->label && strand->to.end->label)
        cost += COST_CROSS;
    if (across && (across->is_lane || !are_siblings(strand, across)))
        cost += !across->is_lane && are_neighbours(strand, across) ? COST_CROSS / 2 : COST_CROSS;
    return cost;
}

/* Its length and bends; or -1 if it doubles back. */
static int shape_cost(const BoardWay *way)
{
    int cost = 0;
    Cell before = {0, 0};
    for (int i = 1; i < WAY_POINTS; i++) {
        int dx = way->points[i].column - way->points[i - 1].column, dy = way->points[i].row - way->points[i - 1].row;
        Cell step = {sign_of(dx), sign_of(dy)};
        int alike = step.column * before.column + step.row * before.row;
        if (alike < 0)
            return -1;
        cost += COST_STEP * (abs(dx) + abs(dy)) + ((dx || dy) && i > 1 && !alike ? COST_BEND : 0);
        before = dx || dy ? step : before;
    }
    return cost;
}

static void leave_track(const Board *board, const BoardWire *strand, Crossroads *point, int axis)
{
    const BoardWire *along = point->strands[axis] ? &board->strands.items[point->strands[axis] - 1] : NULL;
    if (!along || (along != strand && (!are_siblings(strand, along) || strand->from.end->slot)))
        point->counts[axis] = (uint8_t)(point->counts[axis] + (point->counts[axis] < UINT8_MAX));
    point->strands[axis] = (uint16_t)(strand - board->strands.items + 1);
}

/* Gives what it meets on the way, or leaves its tracks there. */
static int follow(const Board *board, const BoardWire *strand, const BoardWay *way, bool leaves_tracks)
{
    int cost = 0;
    for (int i = 1; i < WAY_POINTS; i++) {
        Cell at = way->points[i - 1], to = way->points[i];
        Cell step = {sign_of(to.column - at.column), sign_of(to.row - at.row)};
        int axis = step.row != 0;
        if (leaves_tracks && i > 1 && (step.column || step.row))
            leave_track(board, strand, board_point(board, at.column, at.row), axis);
        while (i + 1 < WAY_POINTS && (at.column != to.column || at.row != to.row)) {
            at = (Cell){at.column + step.column, at.row + step.row};
            Crossroads *point = board_point(board, at.column, at.row);
            if (leaves_tracks)
                leave_track(board, strand, point, axis);
            else if (point->is_taken)
                return COST_NO_WAY;
            else if (point->strands[0] || point->strands[1])
                cost += meeting_cost(board, strand, point, axis);
        }
    }
    return cost;
}

static void try_corners(const Board *board, const BoardWire *strand, BoardWay way, Cell first, Cell second,
                        BoardWay *best)
{
    way.points[2] = first;
    way.points[3] = second;
    int shape = shape_cost(&way);
    way.cost += shape * weight_of(strand) / 2;
    if (shape >= 0 && way.cost < best->cost && (way.cost += follow(board, strand, &way, false)) < best->cost)
        *best = way;
}

static void try_sides(const Board *board, const BoardWire *strand, Heading start, Heading end, BoardWay *best)
{
    Cell from = centre_of(board, strand->from.piece), to = centre_of(board, strand->to.piece);
    Cell p = beside(from, start), q = beside(to, end);
    const Crossroads *first = board_point(board, p.column, p.row);
    uint16_t before = first->strands[start & 1U];
    bool shares_exit = strand->from.kind == EXIT_FORK && before &&
                       board->strands.items[before - 1].from.end->pin == strand->from.end->pin;
    int base = shares_exit ? COST_SHARED_EXIT : 0;
    BoardWay way = {{from, p, p, q, q, to}, start, end, base};
    try_corners(board, strand, way, (Cell){q.column, p.row}, q, best);
    if (p.row != q.row && p.column != q.column)
        try_corners(board, strand, way, (Cell){p.column, q.row}, q, best);
    if (best->cost <= (abs(from.column - to.column) + abs(from.row - to.row) + 2) * COST_STEP * weight_of(strand) / 2)
        return;
    int high = p.row < q.row ? p.row : q.row, low = p.row + q.row - high;
    int lanes[] = {(high + 1) & ~1, (low + 1) & ~1, high & ~1}, aside = (p.column + 1) & ~1;
    for (int i = 0; i < 3; i++) {
        way.cost = base + (i == 2 ? COST_ABOVE : 0);
        if (!i || lanes[i] != lanes[0])
            try_corners(board, strand, way, (Cell){p.column, lanes[i]}, (Cell){q.column, lanes[i]}, best);
    }
    way.cost = base;
    if (aside != p.column)
        try_corners(board, strand, way, (Cell){aside, p.row}, (Cell){aside, q.row}, best);
}

/* Gives their number. */
static int sides_of(const Board *board, const Exit *own, const Exit *other, Heading sides[2])
{
    const Piece *piece = &board->pieces.items[own->piece];
    Cell here = board->cells[own->piece], there = board->cells[other->piece];
    Heading ahead = own->end->pin->is_input == is_turned(piece) ? EAST : WEST;
    bool is_free = own->kind == EXIT_FREE;
    sides[0] = own->kind == EXIT_UNDER                  ? SOUTH
               : is_free && there.column != here.column ? (there.column > here.column ? EAST : WEST)
                                                        : ahead;
    bool has_top = part_stands_free(piece->part) || end_branches(own->end);
    sides[1] = has_top && there.row < here.row ? NORTH : SOUTH;
    ShapeKind kind = piece->part->shape.kind;
    return own->kind == EXIT_FORK || (is_free && kind != SHAPE_TRANSITION && kind != SHAPE_BAR) ? 2 : 1;
}

static int wire_cost(const Board *board, BoardWire *strand)
{
    Heading starts[2], ends[2];
    int start_count = sides_of(board, &strand->from, &strand->to, starts);
    int end_count = sides_of(board, &strand->to, &strand->from, ends);
    BoardWay best = {.cost = INT32_MAX};
    for (int i = 0; i < start_count * end_count && best.cost > COST_STEP * weight_of(strand) + COST_ALONGSIDE; i++)
        try_sides(board, strand, starts[i % start_count], ends[i / start_count], &best);
    if (best.cost == INT32_MAX)
        return COST_NO_WAY;
    strand->from.side = best.start;
    strand->to.side = best.end;
    follow(board, strand, &best, true);
    int advance = board->cells[strand->to.piece].column - board->cells[strand->from.piece].column;
    bool is_late = !strand->is_return && (advance < 0 || (advance == 0 && strand->from.kind == EXIT_AHEAD));
    bool rises = board->cells[strand->to.piece].row < board->cells[strand->from.piece].row;
    return best.cost + (is_late && !strand->from.end->part->is_attached ? COST_BACKWARD * (1 + rises) : 0);
}

/* ---- Links between routers ---- */

static Spot spot_of(const Board *board, size_t piece)
{
    return (Spot){2 * board->cells[piece].column + 1, 2 * board->cells[piece].row + 1};
}

static int lane_cost(const Board *board, const BoardWire *lane)
{
    Spot from = spot_of(board, lane->from.piece), to = spot_of(board, lane->to.piece);
    int dx = abs((int)(to.x - from.x)), dy = abs((int)(to.y - from.y)), steps = dx > dy ? dx : dy;
    int cost = 4 * COST_STEP * steps + (dx && dy ? COST_SLANT * (dx + dy - steps) : 0) + (dy ? COST_DISORDER : 0);
    for (int i = 1; i < steps; i++) {
        Spot at = between(from, to, (double)i / steps);
        Crossroads *point = board_point(board, (int)(at.x + 0.5), (int)(at.y + 0.5));
        cost += point->is_taken ? COST_NO_WAY : 0;
        point->strands[0] = point->strands[1] = (uint16_t)(lane - board->strands.items + 1);
    }
    for (const BoardWire *other = board->strands.items; other < lane; other++)
        if (other->is_lane &&
            segments_cross(from, to, spot_of(board, other->from.piece), spot_of(board, other->to.piece)))
            cost += COST_LANE_CROSS;
    return cost;
}

/* ---- The whole ---- */

static int facing_cost(const Board *board)
{
    Piece *pieces = board->pieces.items;
    for (size_t i = 0; i < board->pieces.count; i++)
        pieces[i].flows = 0;
    for (size_t i = 0; i < board->strands.count; i++) {
        const BoardWire *strand = &board->strands.items[i];
        int shift = board->cells[strand->to.piece].column - board->cells[strand->from.piece].column;
        int flow = shift < 0 ? LEFTWARD : shift > 0 ? RIGHTWARD : 0;
        pieces[strand->from.piece].flows |= strand->from.end->pin->is_main ? flow : 0;
        pieces[strand->to.piece].flows |= strand->to.end->pin->is_main ? flow : 0;
    }
    int cost = 0;
    for (size_t i = 0; i < board->pieces.count; i++)
        cost += (is_turned(&pieces[i]) ? (pieces[i].is_in_loop ? COST_TURNED_IN_LOOP : COST_TURNED) : 0) +
                (pieces[i].is_first && !pieces[i].part->is_attached
                     ? COST_LATE_START * board->cells[i].column + COST_DISORDER * board->cells[i].row
                     : 0);
    return cost;
}

/* Those that one block feeds, or that feed one, stand in a column, from top to bottom as they are written. */
static int order_cost(const Board *board, const BoardWire *strand)
{
    int cost = 0;
    for (const BoardWire *other = board->strands.items; other < strand; other++) {
        bool fans_out = other->from.piece == strand->from.piece;
        if (!fans_out && other->to.piece != strand->to.piece)
            continue;
        Cell own = board->cells[fans_out ? strand->to.piece : strand->from.piece];
        Cell its = board->cells[fans_out ? other->to.piece : other->from.piece];
        cost += own.column == its.column && own.row < its.row ? COST_DISORDER : 0;
        ShapeKind kind = (fans_out ? &strand->to : &strand->from)->end->part->shape.kind;
        bool are_alike = !strand->is_lane && (fans_out || kind == SHAPE_SOURCE) &&
                         kind == (fans_out ? &other->to : &other->from)->end->part->shape.kind;
        cost += are_alike && own.column != its.column ? COST_STAGGER : 0;
    }
    return cost;
}

/* A plain chain may be as thin as it likes. */
int board_shape_cost(const Board *board, double width, double height)
{
    double thinness = board->strands.count > board->pieces.count ? width / height - 2.9 : 0;
    double tallness = height > PAGE_HEIGHT / 2.0 ? height / width - 1.2 : 0;
    double page = sqrt(fmax(1, (double)board->pieces.count / PIECES_ON_A_PAGE));
    double excess = page_excess(width / page, height / page);
    return (int)(COST_EXCESS * (1 - 1 / excess + (page - 1) * (excess - 1)) +
                 COST_THIN * fmax(0, fmax(thinness, 2 * tallness)));
}

static int size_cost(const Board *board)
{
    double widths[MOST_SEARCHED_PARTS] = {0}, heights[MOST_SEARCHED_PARTS] = {0}, width = 0, height = 0;
    for (size_t i = 0; i < board->pieces.count; i++) {
        const Piece *piece = &board->pieces.items[i];
        double *wide = &widths[board->cells[i].column], *high = &heights[board->cells[i].row];
        double across = piece->part->has_lanes ? 190 : piece->extent.width + 40, down = piece->extent.height + 40;
        width += across > *wide ? across - *wide : 0;
        height += down > *high ? down - *high : 0;
        *wide = across > *wide ? across : *wide;
        *high = down > *high ? down : *high;
    }
    for (size_t i = 0; i < board->strands.count; i++)
        height += board->strands.items[i].is_return && !board->strands.items[i].is_lane ? 25 : 0;
    return board_shape_cost(board, width, height + 10 * board->rows);
}

int board_judge(Board *board)
{
    memset(board->points, 0, (size_t)(2 * board->columns + 1) * (size_t)(2 * board->rows + 1) * sizeof *board->points);
    for (size_t i = 0; i < board->pieces.count; i++)
        board_point(board, centre_of(board, i).column, centre_of(board, i).row)->is_taken = true;
    int cost = facing_cost(board) + size_cost(board);
    for (size_t i = 0; i < board->strands.count; i++)
        cost += board->strands.items[i].is_lane ? lane_cost(board, &board->strands.items[i]) : 0;
    for (int is_return = 0; is_return <= 1; is_return++)
        for (BoardWire *strand = board->strands.items; strand && strand < board->strands.items + board->strands.count;
             strand++)
            if (strand->is_return == is_return)
                cost += (strand->is_lane ? 0 : wire_cost(board, strand)) + order_cost(board, strand);
    return cost;
}
