#include "maze.h"

#include <stdlib.h>

/* In hundredths of a step of the grid. */
enum {
    STEP = 100,
    COST_SHARED = 80,
    COST_SLOT = 130,
    COST_BLOCKED = 6000,
    COST_NEAR = 100,
    COST_LANE = 400,
    COST_MERGE = 4000,
    COST_CROSS = 900,
    COST_JOIN = 150,
    COST_BESIDE = 45,
    COST_BEND = 500,
    COST_CRAMPED = 300,
    COST_OVER = 25,
};

/* Beyond FEW_CELLS, a good way found soon is preferred to the best. */
enum { MOST_CELLS = 300000, FEW_CELLS = 12000, MOST_STEPS = 80000, HASTE = 140 };
enum { ORIGIN_START = HEADINGS, IS_DONE = 8 };

typedef struct MazeStep {
    int32_t estimate, state;
} MazeStep;

static inline bool is_sooner(const MazeStep *a, const MazeStep *b)
{
    return a->estimate != b->estimate ? a->estimate < b->estimate : a->state < b->state;
}

DEFINE_HEAP(steps, MazeStep, is_sooner)

typedef struct {
    Maze *maze;
    const Anchors *starts, *goals;
    int goal_cells[MOST_ANCHORS];
    int left, right, top, bottom; /* of the goals */
    int start_row, middle_column, haste;
    int32_t best_cost, best_state;
    size_t best_goal;
} MazeSearch;

bool maze_reset(Maze *maze, Box area)
{
    if ((area.width / GRID + 1) * (area.height / GRID + 1) > MOST_CELLS)
        return false;
    maze->area = area;
    maze->columns = (int)(area.width / GRID) + 1;
    maze->rows = (int)(area.height / GRID) + 1;
    size_t cells = (size_t)maze->columns * (size_t)maze->rows;
    if (cells > maze->capacity) {
        maze->capacity = 2 * cells;
        maze->flags = ARENA_NEW(maze->arena, uint16_t, maze->capacity);
        maze->costs = ARENA_NEW(maze->arena, int32_t, HEADINGS * maze->capacity);
        maze->origins = ARENA_NEW(maze->arena, uint8_t, HEADINGS * maze->capacity);
    }
    memset(maze->flags, 0, cells * sizeof *maze->flags);
    memset(maze->costs, 0x7f, HEADINGS * cells * sizeof *maze->costs);
    memset(maze->origins, 0, HEADINGS * cells);
    maze->queue.count = 0;
    maze->work += (double)cells / 20;
    return true;
}

void maze_mark(Maze *maze, Box box, unsigned flags)
{
    if (!boxes_meet(box, maze->area))
        return;
    double x = (box.x - maze->area.x) / GRID, y = (box.y - maze->area.y) / GRID;
    int left = (int)fmax(0, ceil(x)), right = (int)fmin(maze->columns - 1, floor(x + box.width / GRID));
    int bottom = (int)fmin(maze->rows - 1, floor(y + box.height / GRID));
    for (int row = (int)fmax(0, ceil(y)); row <= bottom; row++)
        for (int column = left; column <= right; column++)
            maze->flags[row * maze->columns + column] |= (uint16_t)flags;
}

static int cell_at(const Maze *maze, Spot spot)
{
    return (int)((spot.y - maze->area.y) / GRID) * maze->columns + (int)((spot.x - maze->area.x) / GRID);
}

static int offset_of(const Maze *maze, Heading heading)
{
    return (heading & 1U ? maze->columns : 1) * (heading < WEST ? 1 : -1);
}

/* Either way. */
static unsigned siblings_along(unsigned axis)
{
    return ((unsigned)MAZE_SIBLING << EAST | (unsigned)MAZE_SIBLING << WEST) << axis;
}

static int step_cost(const Maze *maze, int cell, Heading heading)
{
    unsigned flags = maze->flags[cell], axis = heading & 1U, parallel = (unsigned)MAZE_FOREIGN << axis;
    if (flags & MAZE_BLOCKED)
        return COST_BLOCKED;
    bool is_junction = flags & siblings_along(1 - axis);
    if (flags & parallel || (flags & (unsigned)MAZE_SIBLING << opposite(heading) && !is_junction))
        return COST_MERGE;
    /* Slots of a bus part early and named wires meet late, so that each has a stretch of its own for its name. */
    if (flags & (unsigned)MAZE_SLOT << axis)
        return COST_SLOT;
    if (flags & (unsigned)MAZE_SIBLING << heading)
        return COST_SHARED;
    int aside = axis ? 1 : maze->columns;
    unsigned neighbours = (unsigned)maze->flags[cell - aside] | maze->flags[cell + aside];
    return STEP + (flags & MAZE_NEAR ? COST_NEAR : 0) + (flags & MAZE_LANE ? COST_LANE : 0) +
           (flags & (unsigned)(MAZE_FOREIGN | MAZE_SLOT) << (1 - axis) ? COST_CROSS : 0) +
           (flags >= MAZE_SIBLING ? COST_JOIN : 0) +
           (neighbours & (parallel | (unsigned)MAZE_SLOT << axis) ? COST_BESIDE : 0);
}

static int gap_to(int at, int low, int high)
{
    return at < low ? low - at : at > high ? at - high : 0;
}

static void reach(MazeSearch *search, int column, int row, Heading heading, int32_t cost, unsigned origin)
{
    Maze *maze = search->maze;
    int state = HEADINGS * (row * maze->columns + column) + (int)heading;
    if (cost >= maze->costs[state] || maze->origins[state] & IS_DONE)
        return;
    maze->costs[state] = cost;
    maze->origins[state] = (uint8_t)origin;
    int rest = gap_to(column, search->left, search->right) + gap_to(row, search->top, search->bottom);
    RESERVE(maze->arena, maze->queue);
    steps_insert(maze->queue.items, &maze->queue.count, (MazeStep){cost + search->haste * rest, state});
}

static void try_goals(MazeSearch *search, int state)
{
    Heading heading = (Heading)(state % HEADINGS);
    for (size_t i = 0; i < search->goals->count; i++) {
        const Anchor *goal = &search->goals->items[i];
        Heading outward = heading_along(goal->outward);
        if (search->goal_cells[i] != state / HEADINGS || heading == outward)
            continue;
        int32_t cost = search->maze->costs[state] + STEP * goal->cost +
                       (heading == opposite(outward) ? 0 : COST_BEND + 2 * COST_CRAMPED);
        if (cost < search->best_cost) {
            search->best_cost = cost;
            search->best_state = state;
            search->best_goal = i;
        }
    }
}

/* The wires of one port fork, or meet, at one point. */
static int bend_cost(const Maze *maze, int state)
{
    unsigned flags = maze->flags[state / HEADINGS];
    bool is_at_fork = flags & siblings_along(0) && flags & siblings_along(1);
    return COST_BEND - (is_at_fork ? 2 * COST_JOIN : 0) +
           (maze->origins[state] == (ORIGIN_START | IS_DONE) ? COST_CRAMPED : 0);
}

static void go_on(MazeSearch *search, int state)
{
    const Maze *maze = search->maze;
    int cell = state / HEADINGS, here_column = cell % maze->columns, here_row = cell / maze->columns;
    Heading before = (Heading)(state % HEADINGS);
    if (!gap_to(here_column, search->left, search->right) && !gap_to(here_row, search->top, search->bottom))
        try_goals(search, state);
    for (Heading heading = EAST; heading < HEADINGS; heading++) {
        int column = here_column + (heading == EAST) - (heading == WEST);
        int row = here_row + (heading == SOUTH) - (heading == NORTH);
        if (heading == opposite(before) || !column || !row || column == maze->columns - 1 || row == maze->rows - 1)
            continue;
        int32_t cost = maze->costs[state] + step_cost(maze, cell + offset_of(maze, heading), heading);
        if (heading != before)
            cost += bend_cost(maze, state);
        /* Returns run beneath the blocks, and a step up or down stands halfway. */
        if (heading == WEST && row < search->start_row - 2 && row < search->top - 2)
            cost += COST_OVER;
        if (heading & 1U)
            cost += abs(column - search->middle_column) > 8 ? 8 : abs(column - search->middle_column);
        reach(search, column, row, heading, cost, before);
    }
}

static void begin(MazeSearch *search)
{
    const Maze *maze = search->maze;
    for (size_t i = 0; i < search->goals->count; i++) {
        int cell = search->goal_cells[i] = cell_at(maze, search->goals->items[i].lead);
        int column = cell % maze->columns, row = cell / maze->columns;
        search->left = !i || column < search->left ? column : search->left;
        search->right = column > search->right ? column : search->right;
        search->top = !i || row < search->top ? row : search->top;
        search->bottom = row > search->bottom ? row : search->bottom;
    }
    int first = cell_at(maze, search->starts->items[0].lead);
    search->start_row = first / maze->columns;
    search->middle_column = (first % maze->columns + search->goal_cells[0] % maze->columns) / 2;
    search->haste = maze->columns * maze->rows > FEW_CELLS ? HASTE : STEP;
    for (size_t i = 0; i < search->starts->count; i++) {
        const Anchor *start = &search->starts->items[i];
        int cell = cell_at(maze, start->lead);
        Heading heading = heading_along(start->outward);
        reach(search, cell % maze->columns, cell / maze->columns, heading,
              STEP * start->cost + step_cost(maze, cell, heading), ORIGIN_START);
    }
}

static void trace_back(const MazeSearch *search, Arena *arena, SceneLine *line)
{
    const Maze *maze = search->maze;
    Spots way = {0};
    line->to.anchor = search->goals->items[search->best_goal];
    extend_squarely(arena, &way, line->to.anchor.at);
    int cell = search->best_state / HEADINGS;
    unsigned heading = (unsigned)search->best_state % HEADINGS;
    for (;;) {
        int column = cell % maze->columns, row = cell / maze->columns;
        extend_squarely(arena, &way, (Spot){maze->area.x + column * GRID, maze->area.y + row * GRID});
        unsigned before = maze->origins[HEADINGS * cell + (int)heading] & ~(unsigned)IS_DONE;
        if (before == ORIGIN_START)
            break;
        cell -= offset_of(maze, (Heading)heading);
        heading = before;
    }
    for (size_t i = 0; i < search->starts->count; i++)
        if (cell_at(maze, search->starts->items[i].lead) == cell)
            line->from.anchor = search->starts->items[i];
    extend_squarely(arena, &way, line->from.anchor.at);
    line->points = (Spots){0};
    while (way.count)
        PUSH(arena, line->points, way.items[--way.count]);
}

double maze_solve(Maze *maze, const Anchors *starts, const Anchors *goals, Arena *arena, SceneLine *line)
{
    MazeSearch search = {maze, starts, goals, .best_cost = INT32_MAX};
    begin(&search);
    int steps = 0;
    while (maze->queue.count && maze->queue.items[0].estimate < search.best_cost && steps < MOST_STEPS) {
        int state = steps_take(maze->queue.items, &maze->queue.count).state;
        if (maze->origins[state] & IS_DONE)
            continue;
        maze->origins[state] |= IS_DONE;
        steps++;
        go_on(&search, state);
    }
    maze->work += steps;
    if (search.best_cost == INT32_MAX)
        return INFINITY;
    trace_back(&search, arena, line);
    return (double)search.best_cost / STEP;
}
