/* Gives every wire its way: through its bends if it has some, or else round the blocks and the wires before it. */
#include "maze.h"
#include "stages.h"

enum { MARGIN = 14 * GRID, STUB_LENGTH = 20, LANE_WIDTH = 16, FEW_WIRES = 80, MOST_UNTANGLED = 8 };
/* In steps of the grid: of an anchor that another port has, of one next to another, of a second for one port, and of
 * one that two ways of a branching share. */
enum { COST_TAKEN = 300, COST_CROWDED = 2, COST_SPLIT = 12, COST_JOIN = 8 };

/* Of the maze's work. Once it is spent, wires take the plain way. */
static const double most_work = 6e6;

typedef VECTOR(const LineEnd *) LineEnds;

typedef struct {
    SceneLine *line;
    Box bounds; /* of its points */
    double rank, cost;
    bool is_fixed; /* by its bends, or as a stub or a lane */
} Track;

typedef struct {
    Scene *scene;
    Maze maze;
    Boxes obstacles;
    LineEnds *ends; /* by part: those that have had an anchor */
    VECTOR(Track) tracks;
} Routing;

/* ---- Anchors ---- */

static bool spreads(const LineEnd *end)
{
    return end_forks(end) || (end_is_free(end) && (!end->part->shape.is_tall || end->part->shape.kind == SHAPE_ROUTER));
}

/* Two ports never share an anchor, and the wires of one port keep together unless it is a branching. */
static void price_anchors(const Routing *routing, const LineEnd *end, Anchors *anchors)
{
    anchors_of(end, anchors);
    const LineEnds *others = &routing->ends[end->part->number];
    for (Anchor *anchor = anchors->items; anchors->count > 1 && anchor < anchors->items + anchors->count; anchor++) {
        bool is_taken = false, is_crowded = false, has_sibling = false, joins = false;
        for (size_t i = 0; i < others->count; i++) {
            const LineEnd *other = others->items[i];
            double gap = distance_between(other->anchor.lead, anchor->lead);
            if (other == end || is_at(other->anchor.outward, (Spot){0, 0}))
                continue;
            is_taken |= (other->pin != end->pin || (end->slot && end->pin->is_input)) && gap == 0;
            is_crowded |= gap == GRID;
            has_sibling |= other->pin == end->pin;
            joins |= other->pin == end->pin && gap == 0;
        }
        anchor->cost += is_taken * COST_TAKEN + is_crowded * COST_CROWDED +
                        (spreads(end) ? joins * COST_JOIN : (has_sibling && !joins) * COST_SPLIT);
    }
}

static Anchor cheapest(const Anchors *anchors)
{
    Anchor best = anchors->items[0];
    for (size_t i = 1; i < anchors->count; i++)
        best = anchors->items[i].cost < best.cost ? anchors->items[i] : best;
    return best;
}

static Spot stub_of(Anchor anchor)
{
    return plus(anchor.lead, scaled(anchor.outward, GRID));
}

/* ---- Ways that need no search ---- */

static void lay(Arena *arena, SceneLine *line, const Spot *corners, size_t count)
{
    line->points = (Spots){0};
    extend_squarely(arena, &line->points, line->from.anchor.at);
    for (size_t i = 0; i < count; i++)
        extend_squarely(arena, &line->points, corners[i]);
    extend_squarely(arena, &line->points, line->to.anchor.at);
    if (line->points.count < 2)
        PUSH(arena, line->points, plus(line->to.anchor.at, line->from.anchor.outward));
}

/* It looks at nothing but its ends. */
static void lay_plainly(Arena *arena, SceneLine *line)
{
    Anchor from = line->from.anchor, to = line->to.anchor;
    Spot start = stub_of(from), end = stub_of(to);
    double x = snap((from.at.x + to.at.x) / 2);
    double y = fabs(start.y - end.y) > 12 * GRID ? snap((start.y + end.y) / 2) : fmax(start.y, end.y) + 6 * GRID;
    if (from.outward.x > 0 && to.outward.x < 0 && from.at.x <= to.at.x)
        lay(arena, line, (Spot[]){{x, from.at.y}, {x, to.at.y}}, 2);
    else
        lay(arena, line, (Spot[]){start, {start.x, y}, {end.x, y}, end}, 4);
}

static Spot in_line_with(Spot corner, Anchor anchor)
{
    return anchor.outward.x != 0 ? (Spot){corner.x, anchor.at.y} : (Spot){anchor.at.x, corner.y};
}

static bool leaves(Anchor anchor, Spot next)
{
    return (next.x - anchor.at.x) * anchor.outward.x + (next.y - anchor.at.y) * anchor.outward.y > 0;
}

/* The one that the corner need slide least to be in line with, along its segment to `next` if that is known. */
static Anchor anchor_towards(const Routing *routing, const LineEnd *end, Spot corner, const Spot *next)
{
    Anchors anchors;
    price_anchors(routing, end, &anchors);
    for (Anchor *anchor = anchors.items; anchor < anchors.items + anchors.count; anchor++) {
        double slide = distance_between(corner, in_line_with(corner, *anchor));
        bool is_along = next && (anchor->outward.x != 0 ? next->y == corner.y : next->x == corner.x);
        anchor->cost += (int)fmin(slide, 1e6) + (leaves(*anchor, corner) ? 0 : 4000000) + (is_along ? 2000000 : 0);
    }
    return cheapest(&anchors);
}

/* The first and last bend slide to stay in line with their ports. False if the wire would then start backwards. */
static bool lay_through_bends(const Routing *routing, SceneLine *line)
{
    Arena *arena = routing->scene->arena;
    size_t last = line->bends.count - 1;
    Spot *corners = arena_copy(arena, line->bends.items, line->bends.count, sizeof *corners);
    line->from.anchor = anchor_towards(routing, &line->from, corners[0], last ? &corners[1] : NULL);
    line->to.anchor = anchor_towards(routing, &line->to, corners[last], last ? &corners[last - 1] : NULL);
    corners[0] = in_line_with(corners[0], line->from.anchor);
    corners[last] = in_line_with(corners[last], line->to.anchor);
    lay(arena, line, corners, line->bends.count);
    return leaves(line->from.anchor, line->points.items[1]) &&
           leaves(line->to.anchor, line->points.items[line->points.count - 2]);
}

static int count_in_the_way(const Routing *routing, Box box)
{
    int count = 0;
    for (size_t i = 0; i < routing->obstacles.count; i++)
        count += boxes_meet(box, routing->obstacles.items[i]);
    for (size_t i = 0; i < routing->scene->lines.count; i++) {
        Spots points = routing->scene->lines.items[i]->points;
        for (size_t k = 1; k < points.count; k++)
            count += segment_meets_box(points.items[k - 1], points.items[k], box);
    }
    return count;
}

/* A level one is as long as its label. */
static Spot stub_tip(const LineEnd *end, Anchor anchor)
{
    double length = anchor.outward.y == 0 ? snap_up(text_width(end->label, LETTERS_LABEL) + GRID) : STUB_LENGTH;
    return plus(anchor.lead, scaled(anchor.outward, length));
}

static void lay_stub(const Routing *routing, SceneLine *line)
{
    LineEnd *own = stub_end(line), *far = own == &line->from ? &line->to : &line->from;
    Anchors anchors;
    price_anchors(routing, own, &anchors);
    for (Anchor *anchor = anchors.items; anchor < anchors.items + anchors.count; anchor++) {
        Box way = box_grown(box_between(stub_of(*anchor), stub_tip(own, *anchor)), GRID + 3);
        anchor->cost = anchor->cost / COST_TAKEN * COST_TAKEN + 30 * count_in_the_way(routing, way) +
                       (anchor->outward.y != 0              ? 20
                        : anchor->lead.y == own->part->at.y ? 10
                                                            : 0);
    }
    own->anchor = cheapest(&anchors);
    far->anchor = (Anchor){stub_tip(own, own->anchor)};
    lay(routing->scene->arena, line, NULL, 0);
}

/* ---- Searching ---- */

static bool is_within(const ScenePart *part, const ScenePart *frame)
{
    while (part && part != frame)
        part = part->enclosed;
    return part != NULL;
}

/* A wire that is not its own keeps out of it as far as it can. */
static void survey_frame(Maze *maze, const SceneLine *line, const ScenePart *frame)
{
    Box box = box_moved(frame->shape.box, frame->at);
    if (!is_within(line->from.part, frame) || !is_within(line->to.part, frame))
        maze_mark(maze, box, MAZE_LANE);
    for (int far = 0; far <= 1; far++) {
        maze_mark(maze, (Box){box.x, box.y + far * box.height, box.width, 0}, MAZE_FOREIGN);
        maze_mark(maze, (Box){box.x + far * box.width, box.y, 0, box.height}, MAZE_FOREIGN << 1);
    }
}

static void survey_lane(Maze *maze, Spot from, Spot to)
{
    int steps = (int)fmin(distance_between(from, to) / 4, 2000) + 1;
    for (int i = 0; i <= steps; i++)
        maze_mark(maze, box_around(between(from, to, (double)i / steps), LANE_WIDTH, LANE_WIDTH), MAZE_LANE);
}

static unsigned flag_of(const SceneLine *line, const SceneLine *other, Heading heading)
{
    bool starts_alike = other->from.pin == line->from.pin, ends_alike = other->to.pin == line->to.pin;
    unsigned axis = heading & 1U;
    /* Two wires between the same two ports must both be seen. */
    if (starts_alike == ends_alike || (ends_alike && line->to.slot))
        return (unsigned)MAZE_FOREIGN << axis;
    bool needs_own_stretch = starts_alike ? line->from.slot || line->to.label : line->from.label && !line->from.slot;
    return needs_own_stretch ? (unsigned)MAZE_SLOT << axis : (unsigned)MAZE_SIBLING << heading;
}

/* A named wire does not join another before its name has had room. */
static void survey_wire(Maze *maze, const SceneLine *line, const SceneLine *other, Spot from, Spot to)
{
    Heading heading = heading_along(minus(to, from));
    maze_mark(maze, box_between(from, to), flag_of(line, other, heading));
    if (!line->from.label || other->from.pin == line->from.pin || other->from.part != line->from.part ||
        other->to.pin != line->to.pin)
        return;
    Box room = box_grown(box_moved(line->from.part->shape.box, line->from.part->at),
                         text_width(line->from.label, LETTERS_LABEL) + 3 * GRID);
    Spot ends[] = {from, to};
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        ends[i] = (Spot){fmax(room.x, fmin(ends[i].x, room.x + room.width)),
                         fmax(room.y, fmin(ends[i].y, room.y + room.height))};
    if (boxes_meet(room, box_between(from, to)) && !boxes_meet(room, box_around(line->to.anchor.lead, 0, 0)))
        maze_mark(maze, box_between(ends[0], ends[1]), (unsigned)MAZE_FOREIGN << (heading & 1U));
}

/* Keeps the way to a port free until its wire has its turn. */
static void reserve(Maze *maze, const SceneLine *line, const SceneLine *other, const LineEnd *end)
{
    if (is_at(end->anchor.outward, (Spot){0, 0}))
        return;
    Heading outward = heading_along(end->anchor.outward);
    maze_mark(maze, box_between(end->anchor.at, stub_of(end->anchor)),
              flag_of(line, other, end->pin->is_input ? opposite(outward) : outward));
}

static void survey(Routing *routing, const SceneLine *line)
{
    Maze *maze = &routing->maze;
    for (size_t i = 0; i < routing->obstacles.count; i++) {
        maze_mark(maze, box_grown(routing->obstacles.items[i], 3), MAZE_BLOCKED);
        maze_mark(maze, box_grown(routing->obstacles.items[i], GRID), MAZE_NEAR);
    }
    for (size_t i = 0; i < routing->scene->frames.count; i++)
        survey_frame(maze, line, routing->scene->frames.items[i]);
    for (size_t i = 0; i < routing->tracks.count; i++) {
        const SceneLine *other = routing->tracks.items[i].line;
        const Spot *points = other->points.items;
        if (other != line && other->kind == LINE_WIRE && !other->points.count) {
            reserve(maze, line, other, &other->from);
            reserve(maze, line, other, &other->to);
        }
        if (other == line || !boxes_meet(routing->tracks.items[i].bounds, maze->area))
            continue;
        for (size_t k = 1; k < other->points.count; k++)
            if (other->kind == LINE_LANE)
                survey_lane(maze, points[k - 1], points[k]);
            else
                survey_wire(maze, line, other, points[k - 1], points[k]);
    }
    maze->work += (double)(routing->obstacles.count + routing->tracks.count) / 10;
}

/* Between two pins that face each other, with nothing in the way. */
static bool is_straight(const Routing *routing, Anchor from, Anchor to)
{
    if (from.at.y != to.at.y || from.outward.x * to.outward.x >= 0 || !leaves(from, to.at) || from.cost || to.cost)
        return false;
    Box way = box_grown(box_between(from.lead, to.lead), 3);
    for (size_t i = 0; i < routing->obstacles.count; i++)
        if (boxes_meet(way, routing->obstacles.items[i]))
            return false;
    return true;
}

static void route(Routing *routing, Track *track)
{
    SceneLine *line = track->line;
    Anchors starts, goals;
    price_anchors(routing, &line->from, &starts);
    price_anchors(routing, &line->to, &goals);
    Anchor from = line->from.anchor = cheapest(&starts), to = line->to.anchor = cheapest(&goals);
    double length = (fabs(from.at.x - to.at.x) + fabs(from.at.y - to.at.y)) / GRID;
    Box area = box_union(box_moved(line->from.part->shape.box, line->from.part->at),
                         box_moved(line->to.part->shape.box, line->to.part->at));
    for (size_t i = 0; i < routing->scene->frames.count; i++) {
        const ScenePart *frame = routing->scene->frames.items[i];
        if (boxes_meet(box_moved(frame->shape.box, frame->at), area))
            area = box_union(area, box_moved(frame->shape.box, frame->at));
    }
    track->cost = length;
    bool has_time = routing->maze.work < most_work;
    routing->maze.work += (double)routing->obstacles.count / 30;
    if (has_time && length * GRID < 3 * MARGIN && is_straight(routing, from, to)) {
        lay(routing->scene->arena, line, NULL, 0);
    } else {
        bool fits = has_time && maze_reset(&routing->maze, box_grown(area, MARGIN));
        if (fits)
            survey(routing, line);
        track->cost = fits ? maze_solve(&routing->maze, &starts, &goals, routing->scene->arena, line) : INFINITY;
    }
    if (isinf(track->cost)) {
        lay_plainly(routing->scene->arena, line);
        track->cost = 2 * length;
    }
    track->bounds = bounds_of_spots(line->points);
}

/* ---- All wires ---- */

static int by_rank(const void *a, const void *b)
{
    const Track *first = a, *second = b;
    return first->rank != second->rank ? (first->rank < second->rank ? -1 : 1)
                                       : strcmp(first->line->id, second->line->id);
}

/* The main flow gets the straight ways, inner loops lie inside outer ones, and a frame's own wires go first. */
static double rank_of(const SceneLine *line)
{
    Spot from = line->from.part->at, to = line->to.part->at;
    bool is_back = (to.x - from.x) * line->from.part->facing.x <= 0;
    return (line->from.part->enclosed != line->to.part->enclosed ? 4e6 : 0) + (is_back ? 2e6 : 0) +
           (line->is_signal ? 1e6 : 0) + 3 * fabs(from.y - to.y) + distance_between(from, to);
}

/* A pin that has no choice keeps its anchor. */
static void loosen(LineEnd *end)
{
    Anchors anchors;
    anchors_of(end, &anchors);
    end->anchor = anchors.count == 1 ? anchors.items[0] : (Anchor){0};
}

static void enter_end(Routing *routing, LineEnd *end)
{
    loosen(end);
    PUSH(routing->maze.arena, routing->ends[end->part->number], end);
}

static void add_tracks(Routing *routing)
{
    SceneLines lines = routing->scene->lines;
    for (size_t i = 0; i < lines.count; i++) {
        if (lines.items[i]->kind == LINE_LANE)
            continue;
        lines.items[i]->points = (Spots){0};
        enter_end(routing, lines.items[i]->kind == LINE_STUB ? stub_end(lines.items[i]) : &lines.items[i]->from);
        if (lines.items[i]->kind == LINE_WIRE)
            enter_end(routing, &lines.items[i]->to);
    }
    for (size_t i = 0; i < lines.count; i++) {
        SceneLine *line = lines.items[i];
        bool is_fixed = line->kind != LINE_WIRE || (line->bends.count && lay_through_bends(routing, line));

        if (!is_fixed)
            line->points = (Spots){0};
        PUSH(routing->maze.arena, routing->tracks,
             (Track){line, bounds_of_spots(line->points), rank_of(line), .is_fixed = is_fixed});
    }
    sort(routing->tracks.items, routing->tracks.count, sizeof(Track), by_rank);
}

static double route_pair(Routing *routing, Track *first, Track *second)
{
    second->line->points = (Spots){0};
    loosen(&second->line->from);
    loosen(&second->line->to);
    route(routing, first);
    route(routing, second);
    return first->cost + second->cost;
}

/* Two wires that cross may do better if the later one chooses first, or if the earlier one does so again. */
static void untangle_pair(Routing *routing, Track *earlier, Track *later)
{
    double swapped = route_pair(routing, later, earlier);
    const SceneLine lines[] = {*earlier->line, *later->line};
    const Track tracks[] = {*earlier, *later};
    if (!count_crossings(earlier->line, later->line) || route_pair(routing, earlier, later) <= swapped)
        return;
    *earlier = tracks[0];
    *later = tracks[1];
    *earlier->line = lines[0];
    *later->line = lines[1];
}

static bool is_searched(const Track *track)
{
    return !track->is_fixed && track->line->points.count != 2;
}

static void route_each(Routing *routing)
{
    for (size_t i = 0; i < routing->tracks.count; i++)
        if (is_searched(&routing->tracks.items[i]))
            route(routing, &routing->tracks.items[i]);
}

static void untangle(Routing *routing)
{
    Track *tracks = routing->tracks.items;
    for (size_t i = 0, pairs = 0; i < routing->tracks.count; i++)
        for (size_t k = 0; k < i && pairs < MOST_UNTANGLED; k++)
            if (is_searched(&tracks[i]) && is_searched(&tracks[k]) && count_crossings(tracks[i].line, tracks[k].line)) {
                untangle_pair(routing, &tracks[k], &tracks[i]);
                pairs++;
            }
}

/* Each takes the best way that the others have left; and if they are few, those that bend then choose once more. */
double route_wires(Scene *scene)
{
    SCRATCH_ARENA(scratch);
    Routing routing = {
        scene, {&scratch}, scene_obstacles(scene, &scratch), ARENA_NEW(&scratch, LineEnds, scene->parts.count)};
    number_parts(scene);
    add_tracks(&routing);
    route_each(&routing);
    if (scene->lines.count <= FEW_WIRES) {
        untangle(&routing);
        route_each(&routing);
    }
    double cost = 0;
    for (const Track *track = routing.tracks.items; track && track < routing.tracks.items + routing.tracks.count;
         track++) {
        cost += track->cost;
        if (track->line->kind == LINE_STUB)
            lay_stub(&routing, track->line);
    }
    return cost;
}
