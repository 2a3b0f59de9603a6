/* Places a sheet's blocks: each connected group on its own, and then the groups beneath each other. */
#include "board.h"
#include "placement.h"
#include "sites.h"
#include "stages.h"

/* In steps of the grid. */
enum { COST_CROSSING = 40, COST_OVERLAP = 200 };
enum { GROUP_GAP = 40, MOST_ROUTERS_ON_A_BOARD = 12, SLACK = 2 * GRID, USUAL_WIDTH = 120, USUAL_HEIGHT = 100 };

/* A sheet's searches together judge about so many wires. */
static const double most_work = 1.8e6;

typedef struct {
    Scene scene;
    Box extent;
} Group;

typedef VECTOR(Group) Groups;

/* ---- One group ---- */

typedef struct {
    Scene *scene;
    Board board;
    Cell *layers; /* the first arrangement */
    VECTOR(const Cell *) entered;
    Spot *best; /* by piece */
    double least;
} Contest;

static double crossings_in(const Scene *scene)
{
    double count = 0;
    for (size_t i = 0; i < scene->lines.count; i++)
        for (size_t k = 0; k < i; k++)
            count += (double)count_crossings(scene->lines.items[i], scene->lines.items[k]);
    return count;
}

/* Links, which are small, may touch. */
static double overlaps_in(const Scene *scene)
{
    SCRATCH_ARENA(scratch);
    Boxes boxes = scene_obstacles(scene, &scratch);
    double count = 0;
    for (size_t i = 0; i < boxes.count; i++)
        for (size_t k = 0; k < i; k++)
            count += boxes.items[k].height > 2 * GRID && boxes_meet(box_grown(boxes.items[i], -0.5), boxes.items[k]) &&
                     boxes.items[i].height > 2 * GRID;
    return count;
}

/* The board only sketches the wires, so its winners are drawn in full and compared again. Gives the slack that
 * might do better: where words were in the way of something, or a diagram with loops is a thin strip. */
static Spot enter(Contest *contest, Spot slack)
{
    Board *board = &contest->board;
    board_spread(board, slack);
    double wires = draw_lines(contest->scene),
           clashes = label_wires(contest->scene) + COST_OVERLAP * overlaps_in(contest->scene);
    Box extent = scene_extent(contest->scene);
    double cost = board_judge(board) / 2.0 + wires + clashes + COST_CROSSING * crossings_in(contest->scene) +
                  board_shape_cost(board, extent.width, extent.height) / 2.0;
    for (size_t i = 0; cost < contest->least && i < board->pieces.count; i++)
        contest->best[i] = board->pieces.items[i].part->at;
    contest->least = fmin(contest->least, cost);
    double lack = board->strands.count > board->pieces.count && board->rows > 1 ? extent.width / 3 - extent.height : 0;
    return (Spot){clashes > 0 ? SLACK : 0,
                  fmax(clashes > 0 ? SLACK : 0, fmin(4 * SLACK, snap_up(lack / fmax(1, board->rows - 1))))};
}

/* The number of columns at which it fits the page best. */
static int fold_width(const Board *board)
{
    double width = 0;
    for (size_t i = 0; i < board->pieces.count; i++)
        width += (board->pieces.items[i].extent.width + 25) / (double)board->pieces.count;
    double height = (double)board->pieces.count / board->columns * 170, least = INFINITY;
    int best = board->columns;
    for (int lines = 1; lines <= board->columns / 2; lines++) {
        int columns = (board->columns + lines - 1) / lines;
        double excess = page_excess(columns * width, lines * height);
        if (excess < 0.95 * least) {
            best = columns;
            least = excess;
        }
    }
    return best;
}

static bool is_chain(const Board *board)
{
    for (size_t i = 0; i < board->strands.count; i++)
        if (!board->strands.items[i].is_main)
            return false;
    return board->rows == 1 && board->strands.count < board->pieces.count;
}

static bool is_new_arrangement(Contest *contest)
{
    const Board *board = &contest->board;
    for (size_t i = 0; i < contest->entered.count; i++)
        if (!memcmp(contest->entered.items[i], board->cells, board->pieces.count * sizeof(Cell)))
            return false;
    PUSH(board->arena, contest->entered, arena_copy(board->arena, board->cells, board->pieces.count, sizeof(Cell)));
    return true;
}

static void hold_contest(Contest *contest, double work)
{
    static const struct {
        int heat;
        bool folds, is_snake;
    } starts[] = {{6}, {50}, {20, true}, {40, true, true}, {25}, {80}};
    Board *board = &contest->board;
    size_t count = board->pieces.count, start_count = count > 6 ? COUNT_OF(starts) : count > 4 ? 3 : 2;
    int moves = (int)fmin(40.0 * (double)(count * count), work / (double)(start_count * board->strands.count));
    for (size_t i = 0; i < start_count; i++) {
        memcpy(board->cells, contest->layers, count * sizeof(Cell));
        board_compress(board);
        if (starts[i].folds)
            board_fold(board, fold_width(board), starts[i].is_snake);
        board_improve(board, moves, starts[i].heat, i + 1);
        Spot slack = is_new_arrangement(contest) ? enter(contest, (Spot){0, 0}) : (Spot){0, 0};
        if (slack.y > 0)
            enter(contest, slack);
    }
    for (size_t i = 0; i < count; i++)
        board->pieces.items[i].part->at = contest->best[i];
}

static void place_on_board(Scene *scene, double work)
{
    SCRATCH_ARENA(scratch);
    Contest contest = {scene, board_create(&scratch, scene), .least = INFINITY};
    Board *board = &contest.board;
    if (!board->points || !board->strands.count || is_chain(board)) {
        board_fold(board, fold_width(board), false);
        board_spread(board, (Spot){0, 0});
        return;
    }
    contest.layers = arena_copy(&scratch, board->cells, board->pieces.count, sizeof(Cell));
    contest.best = ARENA_NEW(&scratch, Spot, board->pieces.count);
    hold_contest(&contest, work);
}

/* Routers that have coordinates, stand in tiers or are many go where a map would have them. False for any others. */
static bool place_as_map(Scene *scene)
{
    Arena *arena = scene->arena;
    SceneParts routers = {0};
    Spots spots = {0};
    VECTOR(Span) spans = {0};
    for (size_t i = 0; i < scene->parts.count; i++) {
        ScenePart *part = scene->parts.items[i];
        part->number = routers.count;
        if (part->has_lanes) {
            PUSH(arena, routers, part);
            PUSH(arena, spots, site_of(part->symbol->blocks[0]));
        }
    }
    for (size_t i = 0; i < scene->parts.count; i++) {
        SceneLine *const *lane = scene->parts.items[i]->lane;
        if (lane[0])
            PUSH(arena, spans, (Span){lane[0]->from.part->number, lane[1]->to.part->number});
    }
    Placement placement = {spots.items, spots.count, spans.items, spans.count};
    if (!routers.count || (routers.count <= MOST_ROUTERS_ON_A_BOARD && !placement_is_known(&placement) &&
                           !placement_has_tiers(&placement)))
        return false;
    placement_find(&placement, (MapScale){300 * sqrt((double)routers.count), 200, 130}, arena);
    for (size_t i = 0; i < routers.count; i++) {
        routers.items[i]->at = snapped((Spot){spots.items[i].x, -spots.items[i].y});
        routers.items[i]->is_placed = true;
    }
    place_rest(scene);
    return true;
}

/* ---- The groups ---- */

static size_t root_of(size_t *parents, size_t member)
{
    while (parents[member] != member)
        member = parents[member] = parents[parents[member]];
    return member;
}

/* In the order of their first parts. A stub goes with the part at which it is drawn. */
static Groups groups_of(const Scene *scene)
{
    size_t count = scene->parts.count;
    size_t *parents = ARENA_NEW(scene->arena, size_t, count), *numbers = ARENA_NEW(scene->arena, size_t, count);
    number_parts(scene);
    for (size_t i = 0; i < count; i++)
        parents[i] = i;
    for (size_t i = 0; i < scene->lines.count; i++) {
        const SceneLine *line = scene->lines.items[i];
        size_t one = root_of(parents, line->from.part->number), other = root_of(parents, line->to.part->number);
        if (line->kind != LINE_STUB)
            parents[one > other ? one : other] = one > other ? other : one;
    }
    Groups groups = {0};
    for (size_t i = 0; i < count; i++) {
        size_t root = root_of(parents, i);
        numbers[i] = root == i ? groups.count : numbers[root];
        if (root == i)
            PUSH(scene->arena, groups, (Group){{scene->arena, scene->draft}});
        PUSH(scene->arena, groups.items[numbers[i]].scene.parts, scene->parts.items[i]);
    }
    for (size_t i = 0; i < scene->lines.count; i++) {
        SceneLine *line = scene->lines.items[i];
        const LineEnd *end = line->kind == LINE_STUB ? stub_end(line) : &line->from;
        PUSH(scene->arena, groups.items[numbers[end->part->number]].scene.lines, line);
    }
    return groups;
}

static void move_group(const Group *group, Spot shift)
{
    for (size_t i = 0; i < group->scene.parts.count; i++)
        group->scene.parts.items[i]->at = plus(group->scene.parts.items[i]->at, shift);
}

/* Those that are wired stand in stacks of about this height, with their first columns in line. Gives their bounds. */
static Box stack_groups(Groups groups, double height, bool moves)
{
    Box all = NO_BOX;
    for (size_t first = 0, end = 0; first < groups.count; first = end) {
        double overhang = 0, y = 0;
        for (; end < groups.count && (end == first || y + groups.items[end].extent.height <= height); end++) {
            bool is_wired = groups.items[end].scene.lines.count > 0;
            overhang = fmax(overhang, is_wired ? -groups.items[end].extent.x : 0);
            y += is_wired ? groups.items[end].extent.height + GROUP_GAP : 0;
        }
        Spot next = {snap_up(all.width < 0 ? overhang : all.x + all.width + GROUP_GAP + overhang), 0};
        for (const Group *group = &groups.items[first]; group < groups.items + end; group++) {
            Spot shift = {next.x, snap_up(next.y - group->extent.y)};
            if (!group->scene.lines.count)
                continue;
            if (moves)
                move_group(group, shift);
            all = box_union(all, box_moved(group->extent, shift));
            next.y = shift.y + group->extent.y + group->extent.height + GROUP_GAP;
        }
    }
    return all;
}

/* Blocks without wires, such as resources, stand in rows beneath the rest, or beside it if that is tall. */
static void line_up_loners(Groups groups, Box wired)
{
    bool is_beside = wired.height > 0.7 * fmax(wired.width, PAGE_HEIGHT);
    double left = is_beside ? wired.x + wired.width + GROUP_GAP : 0, rise = 0;
    double width = fmax(is_beside ? 0 : fmax(wired.width, PAGE_WIDTH * 0.7), 200 * sqrt((double)groups.count) - 200);
    for (size_t i = 0; i < groups.count; i++)
        rise = fmax(rise, groups.items[i].scene.lines.count ? 0 : -groups.items[i].extent.y);
    Spot next = {left, wired.width < 0 || is_beside ? 0 : wired.y + wired.height + GROUP_GAP};
    double bottom = next.y;
    for (const Group *group = groups.items; group < groups.items + groups.count; group++) {
        if (group->scene.lines.count)
            continue;
        if (next.x > left && next.x + group->extent.width > left + width)
            next = (Spot){left, bottom + GROUP_GAP};
        Spot shift = {snap_up(next.x - group->extent.x), snap_up(next.y + rise)};
        move_group(group, shift);
        next.x = shift.x + group->extent.x + group->extent.width + GROUP_GAP;
        bottom = fmax(bottom, shift.y + group->extent.y + group->extent.height);
    }
}

static void pack(Groups groups)
{
    double total = 0, best = INFINITY, least = INFINITY;
    for (size_t i = 0; i < groups.count; i++)
        total += groups.items[i].extent.height + GROUP_GAP;
    for (size_t stacks = 1; stacks * stacks <= 2 * groups.count; stacks++) {
        Box bounds = stack_groups(groups, total / (double)stacks + GROUP_GAP, false);
        double excess = page_excess(bounds.width, bounds.height);
        if (excess < 0.85 * least) {
            least = excess;
            best = total / (double)stacks + GROUP_GAP;
        }
    }
    line_up_loners(groups, stack_groups(groups, best, true));
}

static void place_all(const Scene *scene)
{
    Groups groups = groups_of(scene);
    for (Group *group = groups.items; group < groups.items + groups.count; group++) {
        Scene *own = &group->scene;
        if (!place_as_map(own))
            place_on_board(own, most_work * (double)own->parts.count / (double)scene->parts.count);
        if (groups.count == 1)
            return;
        draw_lines(own);
        Spot corner = {INFINITY, 0};
        for (size_t i = 0; i < own->parts.count; i++)
            corner.x = part_is_carried(own->parts.items[i]) ? corner.x : fmin(corner.x, own->parts.items[i]->at.x);
        group->extent = box_moved(scene_extent(own), scaled(corner, -1));
        move_group(group, scaled(corner, -1));
    }
    pack(groups);
}

/* ---- Among places that are given ---- */

/* A frame is larger than the symbol whose place it takes, so the others stand back, and the bends no longer fit. */
static void make_room(const Scene *scene, const ScenePart *frame)
{
    Box box = frame->shape.box;
    Spot before = {snap(box.x + USUAL_WIDTH / 4.0), snap(box.y + USUAL_HEIGHT / 4.0)};
    Spot after = {-before.x, snap(box.y + box.height - USUAL_HEIGHT / 4.0)};
    for (size_t i = 0; i < scene->parts.count; i++) {
        ScenePart *part = scene->parts.items[i];
        Spot off = minus(part->at, frame->at);
        part->at.x += off.x < 0 ? before.x : off.x > 0 ? after.x : 0;
        part->at.y += off.y < 0 ? before.y : off.y > 0 ? after.y : 0;
    }
    for (size_t i = 0; i < scene->lines.count; i++)
        scene->lines.items[i]->bends = (Spots){0};
}

void place_parts(Scene *scene)
{
    bool has_places = false;
    for (size_t i = 0; i < scene->parts.count; i++) {
        const ScenePart *part = scene->parts.items[i];
        has_places |= part->is_placed;
        if (part->is_placed && part->inside)
            make_room(scene, part);
    }
    if (has_places) {
        place_rest(scene);
    } else if (scene->parts.count) {
        for (size_t i = 0; i < scene->lines.count; i++)
            scene->lines.items[i]->bends = (Spots){0};
        place_all(scene);
    }
}
