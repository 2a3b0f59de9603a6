/* Finds one wire a right-angled way among blocks and other wires, by A* on the grid. */
#ifndef SCENE_MAZE_H
#define SCENE_MAZE_H

#include "anchors.h"

/* What lies on a point of the grid. */
typedef enum {
    MAZE_BLOCKED = 1,
    MAZE_NEAR = 2,    /* a block or its words */
    MAZE_LANE = 4,    /* or a frame */
    MAZE_FOREIGN = 8, /* a wire that must be told from this one: level, and shifted by one if it is upright */
    MAZE_SLOT =
        32, /* a wire that shares a port with this one, but has another name at its far end or its slot: the same */
    MAZE_SIBLING = 128, /* a wire that shares a port with this one, shifted by its heading */
} MazeFlag;

/* Start with (Maze){arena}. Its memory serves one wire after another. */
typedef struct {
    Arena *arena;
    Box area;
    int columns, rows;
    size_t capacity;
    uint16_t *flags;
    int32_t *costs;   /* by state: four times a cell, plus the heading with which it is entered */
    uint8_t *origins; /* by state: the heading before */
    VECTOR(struct MazeStep) queue;
    double work; /* the cells that were cleared and visited, for all wires so far */
} Maze;

/* Clears it for a part of the grid; false if that is too large to search. */
bool maze_reset(Maze *maze, Box area);
void maze_mark(Maze *maze, Box box, unsigned flags);
/* Gives the line its points and anchors, and the cost in steps of the grid; or INFINITY. */
double maze_solve(Maze *maze, const Anchors *starts, const Anchors *goals, Arena *arena, SceneLine *line);

#endif
